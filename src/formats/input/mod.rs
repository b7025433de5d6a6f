//! The one way in: files, folders, standard input and inline text, as decoded lines.

mod decode;
mod folders;
mod workbook;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, Cursor, Read};
use std::path::Path;
use std::sync::Arc;

pub(crate) use folders::{Found, find_files};
pub(crate) use workbook::NEW_SHEET;

use crate::error::Fault;
use crate::formats::unicode::normalize_unicode;

/// A longer line is refused, so that a binary file cannot fill the memory.
const MAX_LINE_BYTES: usize = 16 << 20;
/// No sentence has more rows or bytes, so a larger one is refused before it fills the memory.
const MAX_SENTENCE_ROWS: usize = 20_000;
const MAX_SENTENCE_BYTES: usize = 4 << 20;

/// One line without its line ending.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Line {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
}

/// Is told what is passed over in an input.
pub(crate) type Listener = Arc<dyn Fn(&Fault) + Send + Sync>;

/// A stream of lines. It reads UTF-8, UTF-16 and `.xlsx`, drops a byte-order mark, and takes LF, CRLF and CR.
pub(crate) struct Input {
    /// What messages call it.
    pub name: Arc<str>,
    reader: Option<Box<dyn BufRead>>,
    peeked: VecDeque<Result<Line, Fault>>,
    /// The bytes of the line that was read last.
    line: Vec<u8>,
    lines_read: usize,
    after_carriage_return: bool,
    listener: Listener,
    /// What was passed over when it was opened, until there is a listener.
    passed_over: Vec<String>,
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
        let (mut peeked, mut passed_over) = (VecDeque::new(), Vec::new());
        let reader = decode::as_utf8(bytes, &mut passed_over)
            .map_err(|cause| peeked.push_back(Err(Fault::in_file(name, cause))))
            .ok();
        Self {
            name: name.into(),
            reader,
            peeked,
            line: Vec::new(),
            lines_read: 0,
            after_carriage_return: false,
            listener: Arc::new(|_| ()),
            passed_over,
        }
    }

    /// Has `listener` told what the input's readers pass over.
    pub fn heard_by(mut self, listener: Listener) -> Self {
        self.passed_over.drain(..).for_each(|message| listener(&Fault::in_file(&self.name, message)));
        Self { listener, ..self }
    }

    pub fn listener(&self) -> Listener {
        Arc::clone(&self.listener)
    }

    /// The file's name without folder and extension.
    pub fn stem(&self) -> String {
        Path::new(&*self.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The next `count` lines, or fewer if they are very long. They stay in the stream. For detecting a format.
    pub fn peek(&mut self, count: usize) -> impl Iterator<Item = &str> {
        let mut bytes: usize = self.peeked.iter().take(count).flatten().map(|line| line.text.len()).sum();
        while self.peeked.len() < count && bytes < MAX_SENTENCE_BYTES {
            let Some(line) = self.read_line() else { break };
            bytes += line.as_ref().map_or(0, |line| line.text.len());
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
        let text = match self.fill_line() {
            Ok(false) => return None,
            Ok(true) => decode::line(&self.line),
            Err(cause) => {
                self.reader = None;
                Err(cause.to_string())
            }
        };
        self.lines_read += 1;
        let number = self.lines_read;
        Some(text.map(|text| Line { number, text }).map_err(|cause| Fault::at_line(&self.name, number, cause)))
    }

    /// Reads the bytes of the next line, and tells whether there is one.
    fn fill_line(&mut self) -> io::Result<bool> {
        let (Some(reader), line) = (&mut self.reader, &mut self.line) else { return Ok(false) };
        line.clear();
        loop {
            let buffer = reader.fill_buf()?;
            let Some(&first) = buffer.first() else {
                self.reader = None;
                return Ok(!line.is_empty());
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
                return Ok(true);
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

/// How much of one sentence has been read, in a format that gives each word a row.
#[derive(Default)]
pub(crate) struct SentenceSize {
    rows: usize,
    bytes: usize,
}

impl SentenceSize {
    /// Counts one more row, and fails if the sentence is then too large.
    pub fn add(&mut self, row: &str) -> Result<(), String> {
        (self.rows, self.bytes) = (self.rows + 1, self.bytes + row.len());
        if self.rows > MAX_SENTENCE_ROWS || self.bytes > MAX_SENTENCE_BYTES {
            return Err(format!("a sentence can have {MAX_SENTENCE_ROWS} rows and {} MiB", MAX_SENTENCE_BYTES >> 20));
        }
        Ok(())
    }
}

/// A whole file as normalised text with LF endings, as rule packs are read. A file that is so already is not copied.
pub(crate) fn decode_file(name: &str, bytes: Cow<'static, [u8]>) -> Result<Cow<'static, str>, Fault> {
    let text = match bytes {
        Cow::Borrowed(bytes) if let Some(text) = decode::clean(bytes) => Cow::Borrowed(text),
        bytes => Cow::Owned(match decode::clean(&bytes) {
            Some(text) => text.to_owned(),
            None => Input::new(name, Cursor::new(bytes)).into_text()?,
        }),
    };
    Ok(match normalize_unicode(&text) {
        Cow::Borrowed(_) => text,
        Cow::Owned(normalized) => Cow::Owned(normalized),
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
        for bytes in texts.into_iter().chain([utf16.as_slice(), &utf16[2..]]) {
            assert_eq!(lines(bytes), ["ā", "", "b"].map(|line| Ok(line.to_owned())));
        }
    }

    #[test]
    fn a_bad_byte_costs_only_its_line() {
        let error = "in:2: the byte 0xE9 is not UTF-8; save the file as UTF-8".to_owned();
        assert_eq!(lines(b"a\n\xe9\nb"), [Ok("a".to_owned()), Err(error), Ok("b".to_owned())]);
    }
}
