//! Running `devs` in a directory of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A desk with one file on it.
    pub fn with(name: &str, content: &impl ToString) -> Self {
        let desk = Self::new();
        desk.write(name, content.to_string());
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at spaces.
    pub fn run_in(&self, directory: &str, line: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_devs"))
            .args(line.split(' '))
            .current_dir(self.path(directory))
            .output()
            .unwrap()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn devs(&self, line: &str) -> String {
        let output = self.run_in("", line);
        assert!(output.status.success(), "devs {line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Checks that a command is refused, with a message that holds `cause`.
    #[track_caller]
    pub fn refuses(&self, line: &str, cause: &str) {
        let output = self.run_in("", line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "devs {line}: {message}");
        assert!(message.contains(cause), "devs {line}: {message}");
    }
}
