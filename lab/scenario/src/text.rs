//! The one place where files become text, however they were saved.
//!
//! It reads UTF-8 and UTF-16 with or without a byte-order mark, LF, CRLF and CR line ends, and
//! any of these inside gzip.

use crate::FileError;
use crate::limits::{MAX_FILE_BYTES, MAX_LINE_BYTES};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use sha2::{Digest, Sha256};
use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Reads a file of at most `max_bytes` (after gunzip), and ends every line with LF.
///
/// Text in a legacy code page is refused, since nothing in it says which one that is.
pub fn read_to_string(path: &Path, max_bytes: u64) -> Result<String, FileError> {
    let mut text = String::new();
    for_each_raw_line(path, max_bytes, |_, line| {
        text += str::from_utf8(line).map_err(|_| {
            let shown = quote(&String::from_utf8_lossy(line));
            format!("{shown} is not Unicode text; save the file as UTF-8")
        })?;
        text.push('\n');
        Ok(())
    })?;
    Ok(text)
}

/// Streams the lines of a trace file to `visit`, and returns the SHA-256 of the decoded text.
///
/// Only comments can hold anything but ASCII, so their code page does not matter.
pub(crate) fn for_each_line(
    path: &Path,
    mut visit: impl FnMut(u64, &str) -> Result<(), String>,
) -> Result<String, FileError> {
    let mut hash = Sha256::new();
    for_each_raw_line(path, MAX_FILE_BYTES, |number, line| {
        hash.update(line);
        hash.update(b"\n");
        let mut text = String::from_utf8_lossy(line);
        if !text.is_ascii() {
            // Pasted text brings no-break spaces, and joined files a second byte-order mark.
            text = Cow::Owned(text.replace(|c: char| c.is_whitespace() || c == '\u{feff}', " "));
        }
        visit(number, &text)
    })?;
    Ok(format!("{:x}", hash.finalize()))
}

/// A piece of input, made short and printable for a message.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = chars.by_ref().take(SHOWN).collect();
    let more = if chars.next().is_some() { "..." } else { "" };
    format!("`{shown}{more}`")
}

fn for_each_raw_line(
    path: &Path,
    max_bytes: u64,
    mut visit: impl FnMut(u64, &[u8]) -> Result<(), String>,
) -> Result<(), FileError> {
    let unreadable = |error| FileError::new(path, None, format!("cannot be read: {error}"));
    let bytes = open(path, max_bytes).map_err(unreadable)?;
    let mut lines = Lines {
        reader: BufReader::with_capacity(1 << 16, decode(bytes).map_err(unreadable)?),
        after_carriage_return: false,
    };
    let (mut line, mut number) = (Vec::new(), 0);
    while lines.read(&mut line).map_err(unreadable)? {
        number += 1;
        let visited = if memchr::memchr(0, &line).is_some() {
            Err("this is not text (it has a zero byte); save the file as UTF-8".into())
        } else if line.len() > MAX_LINE_BYTES {
            let limit = size(MAX_LINE_BYTES as u64);
            Err(format!("the line is longer than the limit of {limit}"))
        } else {
            visit(number, &line)
        };
        visited.map_err(|message| FileError::new(path, Some(number), message))?;
    }
    Ok(())
}

/// The unpacked bytes. Their size is checked first, so nothing is stored of too large a file.
fn open(path: &Path, max_bytes: u64) -> io::Result<Box<dyn Read>> {
    let too_large = |when| {
        let limit = size(max_bytes);
        io::Error::other(format!("it is larger than the limit of {limit}{when}"))
    };
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.len() > max_bytes {
        return Err(too_large(""));
    }
    let mut file = File::open(path)?;
    let packed = head(&mut file, 2)? == GZIP_MAGIC;
    file.rewind()?;
    if !packed {
        return Ok(Box::new(file.take(max_bytes)));
    }
    let mut unpacked = MultiGzDecoder::new(&file).take(max_bytes.saturating_add(1));
    let length = io::copy(&mut unpacked, &mut io::sink())
        .map_err(|error| io::Error::other(format!("its gzip data is damaged ({error})")))?;
    if length > max_bytes {
        return Err(too_large(" after gunzip"));
    }
    file.rewind()?;
    Ok(Box::new(MultiGzDecoder::new(file).take(max_bytes)))
}

fn decode(mut bytes: impl Read) -> io::Result<impl Read> {
    let head = head(&mut bytes, 1024)?;
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(unmarked_utf16(&head))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(head).chain(bytes)))
}

/// In UTF-16, every ASCII character has a zero byte, always on the same side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    if Encoding::for_bom(head).is_some() {
        return None;
    }
    let zeros = |side| head.chunks_exact(2).filter(|unit| unit[side] == 0).count();
    let (encoding, most) = match (zeros(0), zeros(1)) {
        (first, second) if first > second => (UTF_16BE, first),
        (_, second) => (UTF_16LE, second),
    };
    (most > head.len() / 16).then_some(encoding)
}

fn head(bytes: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    bytes.take(length).read_to_end(&mut head)?;
    Ok(head)
}

fn size(bytes: u64) -> String {
    match bytes % (1 << 20) {
        0 => format!("{} MiB", bytes >> 20),
        _ => format!("{bytes} bytes"),
    }
}

struct Lines<R> {
    reader: R,
    after_carriage_return: bool,
}

impl<R: BufRead> Lines<R> {
    /// Reads a line without its end, or somewhat more than the limit of it. False when done.
    fn read(&mut self, line: &mut Vec<u8>) -> io::Result<bool> {
        line.clear();
        while line.len() <= MAX_LINE_BYTES {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok(!line.is_empty());
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
            } else if let Some(end) = memchr::memchr2(b'\n', b'\r', buffer) {
                line.extend_from_slice(&buffer[..end]);
                self.after_carriage_return = buffer[end] == b'\r';
                self.reader.consume(end + 1);
                break;
            } else {
                line.extend_from_slice(buffer);
                let length = buffer.len();
                self.reader.consume(length);
            }
        }
        Ok(true)
    }
}
