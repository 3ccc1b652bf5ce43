//! `devs import`, from the files to the output of the programs that it writes.

mod description;
mod meaning;
mod project;
mod public_files;
mod refusals;
