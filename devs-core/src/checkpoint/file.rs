//! Writing a file so that it is either whole or as it was.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// The file that a path stands for, through any links, whether it exists yet or not.
pub fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// Whether the path is a device or a pipe, which must be written to and never replaced.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

fn create_draft(target: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    if target.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let mut draft = target.as_os_str().to_owned();
    draft.push(format!(".{}-{}.part", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed)));
    let file = File::create(&draft)?;
    Ok((draft.into(), file))
}

/// Finds out before a long run whether its file can be written after it.
pub fn probe(path: &Path) -> io::Result<()> {
    if is_stream(path) { Ok(()) } else { fs::remove_file(create_draft(&resolved(path))?.0) }
}

/// Writes a draft beside the file, and renames it once it is on the disk.
pub fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return fs::write(path, content);
    }
    let target = resolved(path);
    let (draft, mut file) = create_draft(&target)?;
    let written = (fs::metadata(&target).map_or(Ok(()), |old| file.set_permissions(old.permissions())))
        .and_then(|()| file.write_all(content))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &target));
    if written.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft);
    }
    written
}

/// A file's bytes. If it does not begin with `start` it is read no further, however large it is.
pub(super) fn read_if_it_begins(path: &Path, start: &[u8]) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    (&mut file).take(start.len() as u64).read_to_end(&mut bytes)?;
    if bytes == start {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
