//! Published CD++ projects, which are not ours to ship. They are read from `shared/public-files` beside
//! the checkout, and these tests are skipped without it. The ignored ones compile every project.

use std::fs;
use std::path::{Path, PathBuf};

use crate::project::{Printed, Project, import, repository};

/// The files that are broken as published, and why.
const BROKEN: [(&str, &str); 3] = [
    ("Evehicle.ma", "no section [top]"),
    ("epspMA.ma", "`ServiceDesign` is not a component of [CustomerService]"),
    ("productionBuffer.cdd", "`done` is not declared"),
];

fn public_files() -> Option<PathBuf> {
    let directory = repository().join("../shared/public-files");
    if !directory.is_dir() {
        eprintln!("skipped: there is no {}", directory.display());
    }
    directory.is_dir().then_some(directory)
}

/// Every .ma, and the .cdd files of a folder that has none.
fn models(directory: &Path) -> Vec<PathBuf> {
    let mut models = Vec::new();
    for folder in fs::read_dir(directory).unwrap().flatten().filter(|entry| entry.path().is_dir()) {
        let files: Vec<_> = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()).collect();
        let named =
            |wanted| files.iter().filter(move |it| it.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted)));
        models.extend(named(if named("ma").count() > 0 { "ma" } else { "cdd" }).cloned());
    }
    assert!(!models.is_empty());
    models.sort();
    models
}

fn flaw(model: &Path) -> Option<&'static str> {
    BROKEN.iter().find(|(name, _)| model.ends_with(name)).map(|(_, cause)| *cause)
}

#[test]
fn every_model_imports_or_is_refused_for_its_flaw() {
    let Some(directory) = public_files() else { return };
    for model in models(&directory) {
        let printed = import(&model, &tempfile::tempdir().unwrap().path().join("model"), &[]);
        match flaw(&model) {
            Some(cause) => printed.failure(2, &[cause]),
            None => drop(printed.success()),
        }
    }
}

#[test]
#[ignore = "compiles many projects"]
fn every_imported_model_compiles() {
    let Some(directory) = public_files() else { return };
    let models: Vec<_> = models(&directory).into_iter().filter(|model| flaw(model).is_none()).collect();
    for (number, model) in models.iter().enumerate() {
        Project::import(model, &format!("public-{number}")).unwrap().cargo("check");
    }
    println!("{} models compile", models.len());
}

#[test]
#[ignore = "compiles many projects"]
fn every_recorded_run_is_reproduced() {
    let Some(directory) = public_files() else { return };
    let table = fs::read_to_string(directory.join("runs.tsv")).unwrap();
    let (mut runs, mut lines) = (0, 0);
    for row in table.lines().skip(1) {
        let [case, model, events, stop, expected] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let folder = directory.join(case);
        let mut program = Project::import(&folder.join(model), case).unwrap().cargo("build").program();
        program.args(["--format", "cdpp"]);
        if events != "-" {
            program.arg("--input").arg(folder.join(events));
        }
        if stop != "-" {
            program.args(["--through", stop]);
        }
        let (printed, expected) =
            (Printed::of(&mut program).success(), fs::read_to_string(folder.join(expected)).unwrap());
        assert_eq!(printed.out.lines().collect::<Vec<_>>(), expected.lines().collect::<Vec<_>>(), "{row}");
        (runs, lines) = (runs + 1, lines + expected.lines().count());
    }
    assert!(runs > 0);
    println!("{runs} runs give their {lines} recorded lines");
}
