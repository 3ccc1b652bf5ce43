//! A description's JSON, as another tool would write it and as a program does.

use std::fs;
use std::sync::LazyLock;

use crate::project::{Printed, Project, fixture};

static PLANT: LazyLock<Project> =
    LazyLock::new(|| Project::import(&fixture("plant.json"), "plant").unwrap().cargo("build"));

/// The stages take 1, 1 and 2.5 s, so the second part waits at the last.
const EVENTS: &str = "0 Part 7\n0.5 Part 8\n";
const OUTPUT: &str = "00:00:04:500 done 7\n00:00:07:000 done 8\n";

#[test]
fn graphs_and_arrays_run() {
    assert_eq!(PLANT.run(EVENTS, &["--format", "cdpp"]).success().out, OUTPUT);
    assert!(PLANT.source("src/plant.rs").contains("pub line: Vec<Stage>"));
}

#[test]
fn rust_is_not_copied_but_faults_when_it_is_reached() {
    PLANT.run("1 Sample 0", &[]).failure(1, &["inspector", "not written yet: self.log.note"]);
    PLANT.run("1 Sample 1", &[]).failure(1, &["not written yet: injected()"]);
    PLANT.run("1 Pick 1", &[]).failure(1, &["not written yet", "injected(part)"]);
    for left in ["`log: Log;", "via injected`", "the behaviour of `Archive`", "the fields of `Report`", "`spare` of"] {
        assert!(PLANT.report.contains(left), "{left}: {}", PLANT.report);
    }
    assert!(!PLANT.source("src/stage.rs").contains("```"));
}

#[test]
fn what_a_program_describes_imports_again() {
    let file = PLANT.directory.join("described.json");
    fs::write(&file, Printed::of(PLANT.program().arg("--describe")).success().out).unwrap();
    let again = Project::import(&file, "plant-again").unwrap().cargo("build");
    assert_eq!(again.run(EVENTS, &["--format", "cdpp"]).success().out, OUTPUT);
    assert_eq!(again.source("src/stage.rs"), PLANT.source("src/stage.rs"));
}
