//! Writing a cargo project that depends on DEVS-MS.

mod library;

use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::files::save;
pub use library::Library;

/// Words that cannot name a module, a type or a package.
pub const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro",
    "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Names that cargo refuses for a program, or that would hide a crate which the project uses.
const TAKEN: &[&str] = &[
    "alloc",
    "build",
    "core",
    "deps",
    "devs_core",
    "devs_macros",
    "devs_models",
    "devs_run",
    "examples",
    "incremental",
    "proc_macro",
    "serde",
    "std",
    "test",
];

/// The files of a project, gathered before any is written.
#[derive(Default)]
pub struct Project {
    files: Vec<(PathBuf, String)>,
}

impl Project {
    /// A project with a manifest and a `.gitignore`. Each dependency is a line of TOML, as from
    /// [`Library::dependency`].
    pub fn new(name: &str, library: &Library, dependencies: &[String]) -> Result<Self> {
        check_name(name)?;
        let code_name = name.replace('-', "_");
        ensure!(!TAKEN.contains(&&*code_name), "`{name}` cannot name a project, since Rust or DEVS-MS uses that name");
        let dependencies = dependencies.join("\n");
        let patches = library.patches(&dependencies);
        let manifest = include_str!("../../templates/new/manifest.toml")
            .replace("__package__", name)
            .replace("# __dependencies__", &(dependencies + &patches));
        Ok(Self { files: vec![("Cargo.toml".into(), manifest), (".gitignore".into(), "/target\n".into())] })
    }

    /// Adds a file, by its path inside the project.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) {
        self.files.push((path.into(), text.into()));
    }

    /// Writes every file, or none if one of them exists.
    pub fn write(&self, directory: &Path) -> Result<()> {
        self.write_all(directory, false, "")
    }

    /// Writes every file as a command's `-o` and `--force` say.
    pub fn write_output(&self, directory: &Path, force: bool) -> Result<()> {
        self.write_all(directory, force, "; name another directory with -o, or add --force")
    }

    fn write_all(&self, directory: &Path, overwrite: bool, advice: &str) -> Result<()> {
        for (path, _) in &self.files {
            let inside = path.components().all(|part| matches!(part, Component::Normal(_)));
            ensure!(inside, "{} would lie outside the project", path.display());
            let target = directory.join(path);
            ensure!(overwrite || target.symlink_metadata().is_err(), "{} already exists{advice}", target.display());
        }
        for (path, text) in &self.files {
            save(&directory.join(path), text)?;
        }
        Ok(())
    }
}

/// Checks that a name of the user's can become a Rust identifier.
pub fn check_name(name: &str) -> Result<()> {
    ensure!(
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-'),
        "{name:?} cannot be a name: begin with a letter, and use only ASCII letters, digits, `-` and `_`"
    );
    ensure!(!KEYWORDS.contains(&name), "`{name}` cannot be a name, since it is a keyword of Rust");
    Ok(())
}

/// The directory of the cargo project that the current directory lies in.
pub fn enclosing() -> Result<PathBuf> {
    let here = std::env::current_dir()?;
    match here.ancestors().find(|directory| directory.join("Cargo.toml").is_file()) {
        Some(directory) => Ok(directory.into()),
        None => bail!("{} is not inside a cargo project", here.display()),
    }
}
