//! Wrong models, each with the errors that `cargo check` gives for it.
//!
//! A case marks the line of each mistake with `//~` and words that its error must contain. After a
//! change, `TRYBUILD=overwrite cargo test -p devs-tests --test ui` writes the `.stderr` files anew, and
//! the marks keep a follow-on error or a warning from being accepted with them.
//!
//! There is no passing case here, since with one trybuild would run `cargo build` for all.

use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn each_mistake_gives_one_error() {
    // The cases run when this is dropped.
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
    let cases: Vec<_> = entries(Path::new("ui")).flat_map(|topic| entries(&topic)).collect();
    let cases = cases.iter().filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    let problems: Vec<_> = cases.flat_map(|case| problems(case)).collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// Where the errors of a case differ from its marks.
fn problems(case: &Path) -> Vec<String> {
    let source = fs::read_to_string(case).unwrap();
    let stderr = fs::read_to_string(case.with_extension("stderr")).unwrap();
    let mut marks: Vec<_> = (1..)
        .zip(source.lines())
        .flat_map(|(number, line)| line.split("//~").skip(1).map(move |words| (number, words.trim())))
        .collect();
    let mut problems = Vec::new();
    for diagnostic in diagnostics(&stderr) {
        let meets = |&(number, words): &(usize, &str)| line(&diagnostic) == Some(number) && diagnostic.contains(words);
        match marks.iter().position(meets).filter(|_| diagnostic.starts_with("error")) {
            Some(mark) => _ = marks.remove(mark),
            None => problems.push(format!("no mark is left for\n{diagnostic}")),
        }
    }
    problems.extend(marks.iter().map(|(number, words)| format!("line {number} has no error with: {words}")));
    if stderr.contains("$RUST") {
        problems.push("an error shows the standard library, and so changes when rust-src is installed".into());
    }
    problems.iter().map(|problem| format!("{}: {problem}", case.display())).collect()
}

/// The errors and warnings, without the marks in the lines that they quote.
fn diagnostics(stderr: &str) -> Vec<String> {
    let mut diagnostics: Vec<String> = Vec::new();
    for line in stderr.lines() {
        if line.starts_with("error") || line.starts_with("warning") {
            diagnostics.push(String::new());
        }
        let text = line.split_once("//~").map_or(line, |(code, _)| code);
        diagnostics.last_mut().expect("the output begins with an error").extend([text, "\n"]);
    }
    diagnostics
}

/// The line of the case that an error points at.
fn line(diagnostic: &str) -> Option<usize> {
    let place = diagnostic.split_once("--> ")?.1.strip_prefix("ui/")?;
    place.split(':').nth(1)?.parse().ok()
}
