//! Why a checkpoint could not be made or used.

use alloc::string::String;
use core::fmt;

use crate::Error;

/// Why a [`Checkpoint`](crate::Checkpoint) could not be made, stored or resumed.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The bytes are something else.
    NotACheckpoint,
    /// The bytes were changed, or cut short.
    Damaged,
    /// A later release wrote the checkpoint.
    #[non_exhaustive]
    Version {
        /// The version of its format.
        version: u32,
    },
    /// The checkpoint is of another model, formalism or type of time.
    #[non_exhaustive]
    OtherModel {
        /// What differs.
        difference: String,
    },
    /// serde cannot write the state or a queued input, or cannot read back what it wrote.
    Unsavable,
    /// The run has faulted or finished, or the resumed model's structure is wrong.
    Simulator(Error),
    /// A file cannot be written or read, or does not hold a sound checkpoint.
    #[non_exhaustive]
    File {
        /// The file.
        path: String,
        /// What is wrong with it.
        cause: String,
    },
}

impl CheckpointError {
    #[cfg(feature = "std")]
    pub(super) fn file(path: &std::path::Path, lead: &str, cause: impl fmt::Display) -> Self {
        Self::File { path: path.display().to_string(), cause: format!("{lead}{cause}") }
    }
}

impl fmt::Display for CheckpointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACheckpoint => f.write_str("this is not a checkpoint"),
            Self::Damaged => f.write_str("the checkpoint is damaged or cut short"),
            Self::Version { version } => {
                write!(f, "the checkpoint has format version {version}: use the later release that wrote it")
            }
            Self::OtherModel { difference } => write!(f, "the checkpoint is from another model: {difference}"),
            Self::Unsavable => f.write_str(
                "the state cannot be saved and read back: a checkpoint stores no field names, so use none of serde's \
                 `flatten`, `untagged`, `tag` and `skip_serializing_if` in a state or an input",
            ),
            Self::Simulator(error) => error.fmt(f),
            Self::File { path, cause } => write!(f, "{path}: {cause}"),
        }
    }
}

impl core::error::Error for CheckpointError {}

impl From<Error> for CheckpointError {
    fn from(error: Error) -> Self {
        Self::Simulator(error)
    }
}
