//! Imports a file, builds the project and runs its program.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/import/files").join(path)
}

/// What a command printed.
#[derive(Debug)]
pub struct Printed {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Printed {
    pub fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: status.code(), out: text(stdout), err: text(stderr) }
    }

    #[track_caller]
    pub fn success(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self
    }

    /// Asserts the exit status, and that the message has all these parts.
    #[track_caller]
    pub fn failure(&self, status: i32, parts: &[&str]) {
        assert!(self.status == Some(status) && parts.iter().all(|part| self.err.contains(part)), "{parts:?}: {self:?}");
    }
}

pub fn import(file: &Path, directory: &Path, options: &[&str]) -> Printed {
    let mut devs = Command::new(env!("CARGO_BIN_EXE_devs"));
    Printed::of(devs.arg("import").arg(file).arg("-o").arg(directory).arg("--library").arg(repository()).args(options))
}

pub struct Project {
    name: String,
    pub directory: PathBuf,
    /// What the import said.
    pub report: String,
}

fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects")
}

impl Project {
    /// The project, or else why the file was refused. The name must be the test's own.
    pub fn import(file: &Path, name: &str) -> Result<Self, Printed> {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("imported").join(name);
        let _ = fs::remove_dir_all(&directory);
        let printed = import(file, &directory, &[]);
        if printed.status != Some(0) {
            return Err(printed);
        }
        // With the library's versions, cargo has nothing to fetch.
        fs::copy(repository().join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();
        Ok(Self { name: name.into(), directory, report: printed.err })
    }

    /// Runs `cargo build` or `cargo check`, which must find nothing to warn of in the project.
    #[track_caller]
    pub fn cargo(self, action: &str) -> Self {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([action, "--offline"]).current_dir(&self.directory);
        let printed =
            Printed::of(cargo.env("CARGO_TARGET_DIR", target()).env("CARGO_PROFILE_DEV_DEBUG", "0")).success();
        assert!(!printed.err.contains(&format!("warning: `{}`", self.name)), "{}", printed.err);
        self
    }

    pub fn program(&self) -> Command {
        let mut program = Command::new(target().join("debug").join(&self.name));
        program.current_dir(&self.directory);
        program
    }

    /// Runs the program on these events.
    pub fn run(&self, events: &str, options: &[&str]) -> Printed {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, events).unwrap();
        Printed::of(self.program().arg("--input").arg(file.path()).args(options))
    }

    pub fn source(&self, path: &str) -> String {
        fs::read_to_string(self.directory.join(path)).unwrap()
    }
}
