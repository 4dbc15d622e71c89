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
use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
pub(crate) const ARDUPILOT_EXPORT: &str = "convert the `.bin` file with pymavlink: `mavlogdump.py --format csv --types GPS FILE > drone.csv`";
pub(crate) const TELEMETRY_EXPORT: &str = "convert the `.tlog` file with pymavlink: `mavlogdump.py \
     --format csv --types GLOBAL_POSITION_INT FILE > drone.csv`";

/// For a file that users may take for text, what it is and what to do with it.
fn other_than_text(start: &[u8]) -> Option<(&'static str, &'static str)> {
    const AS_CSV: &str = "save it as CSV";
    const REPACK: &str = "unpack it, or pack it with gzip";
    const ROS: &str = "export the topic of the position as CSV";
    let holds = |mark: &[u8]| memchr::memmem::find(start, mark).is_some();
    Some(match start {
        [b'U', b'L', b'o', b'g', 1, ..] => (
            "a binary log of PX4",
            "convert it with pyulog: `ulog2csv -m vehicle_gps_position FILE`",
        ),
        [0xa3, 0x95, ..] => ("a binary log of ArduPilot", ARDUPILOT_EXPORT),
        // A Unix time in microseconds, and then the first packet.
        [0, 4..=7, _, _, _, _, _, _, 0xfd | 0xfe, ..] => {
            ("a binary log of MAVLink telemetry", TELEMETRY_EXPORT)
        }
        [12 | 14, _, _, _, _, _, _, _, b'.', b'F', b'I', b'T', ..] => (
            "a binary FIT file",
            "convert it with `gpsbabel -i garmin_fit -f FILE -o gpx -F track.gpx`",
        ),
        [0xb5, 0x62, ..] => ("a binary log of a u-blox receiver", "have it write NMEA"),
        [_, _, _, _, 0, 0, 0, 0, 0x90 | 0xb4, 1, 1..=20, ..] => (
            "a binary flight record of DJI",
            "have Airdata convert it to CSV",
        ),
        [b'P', b'K', 3, 4, ..] if holds(b".kml") => (
            "KML in a zip archive",
            "unpack it, and convert it with `gpsbabel -i kml -f doc.kml -o gpx -F track.gpx`",
        ),
        [b'P', b'K', 3, 4, ..] => (
            "a workbook or a zip archive",
            "save it as CSV, or unpack it",
        ),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an Excel workbook", AS_CSV),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("packed with xz", REPACK),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("packed with bzip2", REPACK),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("packed with zstd", REPACK),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7-Zip archive", "unpack it"),
        _ if start.starts_with(b"PAR1") => ("a Parquet file", AS_CSV),
        _ if start.starts_with(b"MATLAB 5") || start.starts_with(b"MATLAB 7") => {
            ("a binary file of MATLAB", AS_CSV)
        }
        _ if start.starts_with(b"#ROSBAG") || start.starts_with(b"\x89MCAP") => {
            ("a bag of ROS", ROS)
        }
        _ if start.starts_with(b"SQLite format") => ("a database, or a bag of ROS", ROS),
        _ => return None,
    })
}

/// Reads a file of at most `max_bytes` (after gunzip), and ends every line with LF.
///
/// Text in a legacy code page is refused, since nothing in it says which one that is.
pub fn read_to_string(path: &Path, max_bytes: u64) -> Result<String, FileError> {
    let (mut text, mut lines) = (String::new(), Lines::open(path, max_bytes)?);
    while lines.advance()? {
        text += str::from_utf8(&lines.line).map_err(|_| {
            let shown = quote(&String::from_utf8_lossy(&lines.line));
            lines.error(format!(
                "{shown} is not Unicode text; save the file as UTF-8"
            ))
        })?;
        text.push('\n');
    }
    Ok(text)
}

/// Streams the lines of a trace file to `visit`, and returns the SHA-256 of the decoded text.
pub(crate) fn for_each_line(
    path: &Path,
    visit: impl FnMut(u64, &str) -> Result<(), String>,
) -> Result<String, FileError> {
    let mut text = Text::open(path)?;
    text.for_each_line(visit)?;
    Ok(text.sha256())
}

/// A trace file as a stream. As a [`BufRead`] it gives one line at a time, so that an error can
/// name the line that a parser has reached.
pub(crate) struct Text {
    lines: Lines,
    hash: Sha256,
    /// Lines that [`Text::head`] has read in advance.
    ahead: VecDeque<String>,
    /// With its LF.
    line: String,
    number: u64,
    consumed: usize,
    failure: Option<FileError>,
}

impl Text {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        Ok(Self {
            lines: Lines::open(path, MAX_FILE_BYTES)?,
            hash: Sha256::new(),
            ahead: VecDeque::new(),
            line: String::new(),
            number: 0,
            consumed: 0,
            failure: None,
        })
    }

    /// The lines of about the first mebibyte, which the stream will still give.
    pub fn head(&mut self) -> Result<Vec<String>, FileError> {
        let mut bytes = 0;
        while bytes < 1 << 20 && self.ahead.len() < 20_000 && self.decode_line()? {
            bytes += self.line.len();
            self.ahead.push_back(std::mem::take(&mut self.line));
        }
        let without_end = |line: &String| line.trim_end_matches('\n').to_owned();
        Ok(self.ahead.iter().map(without_end).collect())
    }

    /// Goes on to the next line. False at the end.
    pub fn advance(&mut self) -> Result<bool, FileError> {
        match self.ahead.pop_front() {
            Some(line) => self.line = line,
            None if self.decode_line()? => {}
            None => return Ok(false),
        }
        self.number += 1;
        self.consumed = self.line.len();
        Ok(true)
    }

    pub fn for_each_line(
        &mut self,
        mut visit: impl FnMut(u64, &str) -> Result<(), String>,
    ) -> Result<(), FileError> {
        while self.advance()? {
            let line = &self.line[..self.line.len() - 1];
            visit(self.number, line).map_err(|message| self.error(message))?;
        }
        Ok(())
    }

    /// Blames the current line, unless reading itself has failed.
    pub fn error(&self, message: String) -> FileError {
        let here = || FileError::new(&self.lines.path, Some(self.number), message);
        self.failure.clone().unwrap_or_else(here)
    }

    /// Blames the whole file.
    pub fn refusal(&self, message: String) -> FileError {
        FileError::new(self.path(), None, message)
    }

    pub fn path(&self) -> &Path {
        &self.lines.path
    }

    pub fn sha256(self) -> String {
        format!("{:x}", self.hash.finalize())
    }

    fn decode_line(&mut self) -> Result<bool, FileError> {
        if !self.lines.advance()? {
            return Ok(false);
        }
        self.lines.line.push(b'\n');
        let bytes = &self.lines.line;
        self.hash.update(bytes);
        self.line.clear();
        match str::from_utf8(bytes) {
            Ok(text) => self.line += text,
            // Only comments and names are not ASCII, and any code page keeps names apart.
            Err(_) => self.line.extend(bytes.iter().copied().map(char::from)),
        }
        if !self.line.is_ascii() {
            // Pasted text brings no-break spaces, and joined files a second byte-order mark.
            let is_blank = |c: char| !c.is_ascii() && c.is_whitespace() || c == '\u{feff}';
            self.line = self.line.replace(is_blank, " ").replace('\u{2212}', "-");
        }
        Ok(true)
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.line.len() {
            match self.advance() {
                Ok(true) => self.consumed = 0,
                Ok(false) => {}
                Err(error) => return Err(io::Error::other(self.failure.insert(error).clone())),
            }
        }
        Ok(&self.line.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, bytes: usize) {
        self.consumed += bytes;
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.fill_buf()?.read(buffer)?;
        self.consume(bytes);
        Ok(bytes)
    }
}

/// A piece of input, made short and printable for a message.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = chars.by_ref().take(SHOWN).collect();
    let more = if chars.next().is_some() { "..." } else { "" };
    format!("`{shown}{more}`")
}

/// The first few of `names`, quoted, and how many more there are.
pub(crate) fn some_of(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 5;
    let mut names = names.fuse();
    let shown: Vec<String> = names
        .by_ref()
        .take(SHOWN)
        .map(|it| quote(it.as_ref()))
        .collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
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
    let start = head(&mut file, 8)?;
    file.rewind()?;
    if !start.starts_with(GZIP_MAGIC) {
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
    if let Some((what, advice)) = other_than_text(&head) {
        return Err(io::Error::other(format!("it seems to be {what}; {advice}")));
    }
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

struct Lines {
    path: PathBuf,
    reader: BufReader<Box<dyn Read>>,
    after_carriage_return: bool,
    /// Without its end.
    line: Vec<u8>,
    number: u64,
}

pub(crate) fn unreadable(path: &Path, error: io::Error) -> FileError {
    FileError::new(path, None, format!("cannot be read: {error}"))
}

impl Lines {
    fn open(path: &Path, max_bytes: u64) -> Result<Self, FileError> {
        let decoded = open(path, max_bytes).and_then(decode);
        let decoded = decoded.map_err(|error| unreadable(path, error))?;
        Ok(Self {
            path: path.to_owned(),
            reader: BufReader::with_capacity(1 << 16, Box::new(decoded)),
            after_carriage_return: false,
            line: Vec::new(),
            number: 0,
        })
    }

    /// False at the end.
    fn advance(&mut self) -> Result<bool, FileError> {
        if !self.read().map_err(|e| unreadable(&self.path, e))? {
            return Ok(false);
        }
        self.number += 1;
        if memchr::memchr(0, &self.line).is_some() {
            Err(self.error("this is not text (it has a zero byte). If it is a binary log, export it as CSV; else save the file as UTF-8".into()))
        } else if self.line.len() > MAX_LINE_BYTES {
            let limit = size(MAX_LINE_BYTES as u64);
            Err(self.error(format!("the line is longer than the limit of {limit}")))
        } else {
            Ok(true)
        }
    }

    fn error(&self, message: String) -> FileError {
        FileError::new(&self.path, Some(self.number), message)
    }

    /// Reads a line, or somewhat more than the limit of it. False when done.
    fn read(&mut self) -> io::Result<bool> {
        let line = &mut self.line;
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
