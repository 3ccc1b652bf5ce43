//! Reading a text file as people save it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::failure::{Failure, note, quoted};

const MIB: u64 = 1 << 20;
/// The most bytes in a file of inputs.
pub(crate) const INPUT_LIMIT: u64 = 256 * MIB;
/// The most bytes in a file of parameters.
pub(crate) const PARAMETER_LIMIT: u64 = 16 * MIB;
/// The most bytes in a results file or a checkpoint.
pub(crate) const STORED_LIMIT: u64 = 16 * 1024 * MIB;
/// The most bytes in a line of inputs.
pub(crate) const LINE_LIMIT: usize = 1 << 20;

/// The bytes of a file that has at most `limit`. The file `-` is standard input.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("it is larger than the limit of {} MiB", limit / MIB));
    let file: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else if fs::metadata(path)?.len() > limit {
        return Err(too_large());
    } else {
        Box::new(File::open(path)?)
    };
    // A pipe has no length to check beforehand.
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// The text of a file, with every line ending in `\n`.
pub(crate) fn read(path: &Path, limit: u64) -> Result<String, Failure> {
    let bytes = read_bytes(path, limit).map_err(|cause| Failure::in_file(path, format!("cannot be read: {cause}")))?;
    let text = decode(&bytes).map_err(|(line, cause)| Failure::at_line(path, line, cause))?;
    // Any bytes are Windows-1252, so another code page would pass unnoticed.
    if declared_encoding(&bytes).is_none()
        && str::from_utf8(&bytes).is_err()
        && let Some((at, line)) = text.lines().enumerate().find(|(_, line)| !line.is_ascii())
    {
        let cause = format!("the file is not UTF-8, and is read as Windows-1252: {}", quoted(line));
        note(format_args!("warning: {}", Failure::at_line(path, at + 1, cause)));
    }
    Ok(text)
}

/// Goes by the byte-order mark, or else takes UTF-16, UTF-8 or Windows-1252, whichever fits first.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, (usize, &'static str)> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err((1, "this is a workbook or an archive, not text: save the sheet as CSV"));
    }
    let (text, is_damaged) = match (declared_encoding(bytes), str::from_utf8(bytes)) {
        (Some((encoding, mark)), _) => encoding.decode_without_bom_handling(&bytes[mark..]),
        (None, Ok(text)) => (text.into(), false),
        (None, Err(_)) if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) => {
            WINDOWS_1252.decode_without_bom_handling(bytes)
        }
        // Part of it is UTF-8, so no one code page is right for all of it.
        (None, Err(_)) => (String::from_utf8_lossy(bytes), true),
    };
    // Joining files leaves marks inside, and DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace(['\u{feff}', '\u{200b}'], "");
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find('\0') {
        return Err((line_of(at), "this is not text in UTF-8, UTF-16 or Windows-1252: save it as UTF-8"));
    }
    match text.find('\u{fffd}').filter(|_| is_damaged) {
        Some(at) => Err((line_of(at), "a character does not fit the encoding of the rest: save the file as UTF-8")),
        None => Ok(text),
    }
}

/// The encoding that a file shows, and the length of its byte-order mark.
fn declared_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)))
}

/// In UTF-16, every other byte of digits and separators is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |first: usize| start.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(first, _)| zeros(*first) * 4 > start.len()).map(|(_, it)| it)
}

/// Whether a line holds nothing, or only a comment.
pub(crate) fn is_blank_or_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("//")
}

/// A JSON error's cause, without the place that `serde_json` appends.
pub(crate) fn json_cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause);
    match cause {
        "recursion limit exceeded" => "values are nested deeper than the limit of 127".to_owned(),
        _ => format!("{cause} (column {})", error.column()),
    }
}

/// Names what a line that does not parse has from a web page or a word processor, since it looks right.
pub(crate) fn typography_hint(line: &str) -> &'static str {
    if line.contains(['\u{a0}', '\u{202f}']) {
        "; the line has a no-break space: type a plain one"
    } else if line.contains(['“', '”', '„', '‘', '’']) {
        "; the line has curly quotes: type straight ones"
    } else {
        ""
    }
}
