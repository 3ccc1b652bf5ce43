//! The arguments that name a command's model: a file, or the cargo project here.

use std::path::PathBuf;

use anyhow::{Context, Result};
use devs_core::Description;

use super::{Contents, Program, open};

/// Where a command finds its model.
#[derive(Debug, clap::Args)]
pub struct Source {
    /// A description or a trace, or `-` for standard input [default: ask the cargo project here]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub program: Program,
}

impl Source {
    /// The description or the trace that the user named.
    pub fn open(&self) -> Result<Contents> {
        let Some(path) = &self.file else { return self.program.describe().map(Contents::Description) };
        self.program.refuse_beside_file()?;
        open(path)
    }

    /// As [`Self::open`], but a project is asked for a trace of its start, which tells more than its description.
    pub fn open_with_starts(&self) -> Result<Contents> {
        if self.file.is_some() { self.open() } else { self.program.trace_start() }
    }

    /// The validated description.
    pub fn description(&self) -> Result<Description> {
        self.open()?.into_description().with_context(|| self.name())
    }

    /// What to call the source in a message.
    pub fn name(&self) -> String {
        self.file.as_ref().map_or("the project's description".into(), |path| path.display().to_string())
    }
}
