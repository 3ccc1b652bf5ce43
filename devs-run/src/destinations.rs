//! The files that a call writes. They are checked before the run, so that none of its work is lost.

use std::path::Path;

use devs_core::__private::file;

use crate::failure::{Failure, refuse};
use crate::input;
use crate::options::Options;
use crate::results::Results;
use crate::shard::Shard;

/// Settles this process's share. All ranks get the same command line, so each adds its share to the
/// names of its files.
pub(crate) fn share_out(options: &mut Options) -> Result<(), Failure> {
    const USUAL: &str = "results.json";
    if let Some(shard) = options.shard {
        if shard.count > 1 {
            options.results.get_or_insert_with(|| shard.file(Path::new(USUAL)));
        }
    } else if let Some(shard) = Shard::from_environment()? {
        options.shard = Some(shard);
        options.results.get_or_insert_with(|| USUAL.into());
        let files = [&mut options.results, &mut options.checkpoint, &mut options.resume, &mut options.trace];
        files.into_iter().flatten().filter(|path| !file::is_stream(path)).for_each(|path| *path = shard.file(path));
    }
    Ok(())
}

pub(crate) fn check(options: &Options) -> Result<(), Failure> {
    let inputs = options.input.iter().map(|it| ("--input", input::split_argument(it).1));
    let mut used: Vec<_> = inputs.chain(options.params.iter().map(|it| ("--params", it.as_path()))).collect();
    let written = [("--results", &options.results), ("--checkpoint", &options.checkpoint), ("--trace", &options.trace)];
    for (flag, path) in written {
        let Some(path) = path else { continue };
        check_one(flag, path, &used)?;
        used.push((flag, path));
    }
    if let (Some(path), Some(shard)) = (&options.results, options.shard)
        && path.is_file()
        && let Ok(Results { shard: Some(held), .. }) = Results::read(path)
        && held.count == shard.count
        && held.index != shard.index
    {
        refuse!("{} holds share {held}: give each share a results file of its own", path.display());
    }
    Ok(())
}

/// Refuses a file that cannot be written, or that the call uses for something else.
pub(crate) fn check_one(flag: &str, path: &Path, used: &[(&str, &Path)]) -> Result<(), Failure> {
    if path == Path::new("-") {
        refuse!("{flag} -: standard output holds the results, so name a file or a pipe");
    }
    if let Some((other, _)) = used.iter().find(|(_, other)| is_same(path, other)) {
        refuse!("{flag} would overwrite {}, the file of {other}: give another name", path.display());
    }
    file::probe(path).map_err(|cause| Failure::writing(path, &cause))
}

pub(crate) fn is_same(path: &Path, other: &Path) -> bool {
    !file::is_stream(path) && file::resolved(path) == file::resolved(other)
}

/// A name for a file that holds in any working directory.
pub(crate) fn lasting_name(path: &Path) -> String {
    file::resolved(path).display().to_string()
}
