//! The one way in: files, folders, standard input and inline text, as decoded lines.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::Fault;
use crate::formats::workbook;

/// A longer line is refused, so that a binary file cannot fill the memory.
const MAX_LINE_BYTES: usize = 16 << 20;

/// One line without its line ending.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Line {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
}

/// A stream of lines. It reads UTF-8, UTF-16 and `.xlsx`, drops a byte-order mark, and takes LF, CRLF and CR.
pub(crate) struct Input {
    /// What messages call it.
    pub name: Arc<str>,
    reader: Option<Box<dyn BufRead>>,
    peeked: VecDeque<Result<Line, Fault>>,
    lines_read: usize,
    after_carriage_return: bool,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Fault> {
        if path == Path::new("-") {
            return Ok(Self::new("stdin", io::stdin()));
        }
        let file = File::open(path).map_err(|cause| Fault::in_file(path.display(), cause))?;
        Ok(Self::new(&path.to_string_lossy(), file))
    }

    pub fn from_text(name: &str, text: &str) -> Self {
        Self::new(name, Cursor::new(text.to_owned()))
    }

    pub fn new(name: &str, bytes: impl Read + 'static) -> Self {
        let (mut bytes, mut peeked) = (BufReader::new(bytes), VecDeque::new());
        let reader: Option<Box<dyn BufRead>> =
            if bytes.fill_buf().is_ok_and(|start| start.starts_with(workbook::SIGNATURE)) {
                let text = workbook::as_text(bytes).map_err(|cause| peeked.push_back(Err(Fault::in_file(name, cause))));
                text.ok().map(|text| Box::new(Cursor::new(text)) as _)
            } else {
                Some(Box::new(BufReader::new(
                    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes),
                )))
            };
        Self { name: name.into(), reader, peeked, lines_read: 0, after_carriage_return: false }
    }

    /// The file's name without folder and extension.
    pub fn stem(&self) -> String {
        Path::new(&*self.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The next `count` lines, which stay in the stream. For detecting a format.
    pub fn peek(&mut self, count: usize) -> impl Iterator<Item = &str> {
        while self.peeked.len() < count {
            let Some(line) = self.read_line() else { break };
            self.peeked.push_back(line);
        }
        self.peeked.iter().take(count).flatten().map(|line| line.text.as_str())
    }

    /// Everything that is left, with LF after each line.
    pub fn into_text(self) -> Result<String, Fault> {
        let mut text = String::new();
        for line in self {
            text.extend([&line?.text, "\n"]);
        }
        Ok(text)
    }

    fn read_line(&mut self) -> Option<Result<Line, Fault>> {
        let bytes = self.read_bytes().transpose()?;
        self.lines_read += 1;
        let number = self.lines_read;
        let bytes = bytes.inspect_err(|_| self.reader = None);
        let text = bytes.map_err(|cause| cause.to_string()).and_then(decode_line);
        Some(text.map(|text| Line { number, text }).map_err(|cause| Fault::at_line(&self.name, number, cause)))
    }

    fn read_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        let Some(reader) = &mut self.reader else { return Ok(None) };
        let mut line = Vec::new();
        loop {
            let buffer = reader.fill_buf()?;
            let Some(&first) = buffer.first() else {
                self.reader = None;
                return Ok((!line.is_empty()).then_some(line));
            };
            if std::mem::take(&mut self.after_carriage_return) && first == b'\n' {
                reader.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..length]);
            if line.len() > MAX_LINE_BYTES {
                return Err(io::Error::other("the line is longer than 16 MiB; the rest of the file is not read"));
            }
            self.after_carriage_return = buffer.get(length) == Some(&b'\r');
            reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}

impl Iterator for Input {
    type Item = Result<Line, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.peeked.pop_front().or_else(|| self.read_line())
    }
}

fn decode_line(bytes: Vec<u8>) -> Result<String, String> {
    const ADVICE: &str = "save the file as UTF-8";
    if memchr::memchr(0, &bytes).is_some() {
        return Err(format!("a NUL byte: this is a binary file, or UTF-16 with no byte-order mark; {ADVICE}"));
    }
    let text = String::from_utf8(bytes).map_err(|cause| {
        let byte = cause.as_bytes().get(cause.utf8_error().valid_up_to()).copied().unwrap_or(0);
        format!("the byte 0x{byte:02X} is not UTF-8; {ADVICE}")
    })?;
    // Files joined by `cat` have byte-order marks in the middle.
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

/// A whole file's bytes as text in composed Unicode with LF endings, as rule packs are read.
pub(crate) fn decode_file(name: &str, bytes: &[u8]) -> Result<String, Fault> {
    let text = match std::str::from_utf8(bytes) {
        Ok(text) if !text.starts_with('\u{feff}') && memchr::memchr2(b'\r', 0, bytes).is_none() => text.to_owned(),
        _ => Input::new(name, Cursor::new(bytes.to_vec())).into_text()?,
    };
    if is_plain_latin(&text) || text.lines().all(|line| is_plain_latin(line) || is_nfc(line)) {
        Ok(text)
    } else {
        Ok(text.nfc().collect())
    }
}

/// Whether every character is below the combining marks or a composed Latin letter such as `ṃ`.
/// Such text needs no composing, and this is much quicker to tell.
pub(crate) fn is_plain_latin(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_other = |(&lead, &next): (&u8, &u8)| (lead >= 0xcc) & !((lead == 0xe1) & (next & 0xfc == 0xb8));
    // With no early exit the loop runs on vectors.
    !bytes.iter().zip(bytes.get(1..).unwrap_or_default()).fold(false, |found, pair| found | is_other(pair))
}

/// One thing found among the paths a user named.
pub(crate) enum Found {
    File(PathBuf),
    /// A file in a folder whose extension is not the job's.
    Stray(PathBuf),
}

/// The files under `paths`, folders in name order. A folder's hidden files are passed over.
pub(crate) fn find_files<'a>(
    paths: &'a [PathBuf],
    extensions: &'a [&str],
) -> impl Iterator<Item = Result<Found, Fault>> + 'a {
    paths.iter().flat_map(move |path| -> Box<dyn Iterator<Item = _>> {
        if !path.is_dir() {
            return Box::new(std::iter::once(Ok(Found::File(path.clone()))));
        }
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with(['.', '~'])
        };
        let entries = walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        Box::new(entries.filter_entry(is_shown).filter_map(move |entry| match entry {
            Err(cause) => Some(Err(Fault::in_file(path.display(), cause))),
            Ok(entry) if entry.file_type().is_dir() => None,
            Ok(entry) => {
                let extension = entry.path().extension().unwrap_or_default();
                let is_wanted = extensions.iter().any(|wanted| extension.eq_ignore_ascii_case(wanted));
                Some(Ok(if is_wanted { Found::File(entry.into_path()) } else { Found::Stray(entry.into_path()) }))
            }
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> Vec<Result<String, String>> {
        let input = Input::new("in", Cursor::new(bytes.to_vec()));
        input.map(|line| line.map(|line| line.text).map_err(|fault| fault.to_string())).collect()
    }

    #[test]
    fn every_line_ending_and_encoding_gives_the_same_lines() {
        let utf16: Vec<u8> = "\u{feff}ā\r\n\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let texts = ["ā\n\nb\n", "ā\r\n\r\nb\r\n", "ā\r\rb", "\u{feff}ā\n\nb"].map(str::as_bytes);
        for bytes in texts.into_iter().chain([utf16.as_slice()]) {
            assert_eq!(lines(bytes), ["ā", "", "b"].map(|line| Ok(line.to_owned())));
        }
    }

    #[test]
    fn a_bad_byte_costs_only_its_line() {
        let error = "in:2: the byte 0xE9 is not UTF-8; save the file as UTF-8".to_owned();
        assert_eq!(lines(b"a\n\xe9\nb"), [Ok("a".to_owned()), Err(error), Ok("b".to_owned())]);
    }
}
