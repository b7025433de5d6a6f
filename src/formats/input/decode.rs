//! From the bytes that people save to UTF-8, or to the reason why that cannot be done.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::workbook;

/// The kind of a file is told from so many bytes at its start.
const TELLING_BYTES: u64 = 512;

/// How files start that are taken for text by mistake, and what to tell their owner.
const NOT_TEXT: [(&[u8], &str); 5] = [
    (b"\xd0\xcf\x11\xe0", "this is an old Excel or Word file; save it as .xlsx or as UTF-8 text"),
    (b"\x1f\x8b", "this file is compressed; unpack it, or pipe it through `gzip -dc`"),
    (b"%PDF-", "this is a PDF file; save its text as UTF-8"),
    (b"{\\rtf", "this is rich text; save it as plain text in UTF-8"),
    (b"\xff\xfe\0\0", "this is UTF-32; save the file as UTF-8"),
];

/// What Devanagari and the marked letters of IAST turn into when UTF-8 is opened as Windows-1252.
const GARBLED: [&str; 8] = ["à¤", "à¥", "Ä\u{81}", "Å›", "á¸¥", "á¹ƒ", "á¹‡", "á¹£"];

/// The text of a file in UTF-8 or UTF-16, or of a workbook, as UTF-8 that is not yet checked.
/// What is left out of a workbook is named in `passed_over`.
pub(super) fn as_utf8(mut bytes: impl Read + 'static, passed_over: &mut Vec<String>) -> io::Result<Box<dyn BufRead>> {
    // A pipe may hand over fewer bytes at a time than a signature has.
    let mut start = Vec::with_capacity(TELLING_BYTES as usize);
    bytes.by_ref().take(TELLING_BYTES).read_to_end(&mut start)?;
    if let Some((_, advice)) = NOT_TEXT.iter().find(|(signature, _)| start.starts_with(signature)) {
        return Err(io::Error::other(*advice));
    }
    let (is_workbook, utf16) = (start.starts_with(workbook::SIGNATURE), utf16_order(&start));
    // A terminal gives the end of its input only once.
    let rest = bytes.take(if start.len() < TELLING_BYTES as usize { 0 } else { u64::MAX });
    let whole = Cursor::new(start).chain(rest);
    Ok(match utf16 {
        _ if is_workbook => {
            let (text, messages) = workbook::as_text(whole)?;
            *passed_over = messages;
            Box::new(Cursor::new(text))
        }
        Some(_) => Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(utf16).build(whole))),
        None => Box::new(BufReader::new(whole)),
    })
}

/// The byte order, if `start` is UTF-16. Without a mark, the spaces and line ends show it.
fn utf16_order(start: &[u8]) -> Option<&'static Encoding> {
    let is_text_in = |unit: fn([u8; 2]) -> u16| {
        let mut units = start.as_chunks().0.iter().map(|&pair| unit(pair));
        units.clone().all(|unit| unit >= 0x20 || [0x09, 0x0a, 0x0d].contains(&unit))
            && units.any(|unit| [0x09, 0x0a, 0x0d, 0x20].contains(&unit))
    };
    // One stray NUL in UTF-8 must not turn the whole file into other characters.
    let nuls = memchr::memchr_iter(0, start).count();
    match start {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if nuls < 2 + start.len() / 256 => None,
        _ => match (is_text_in(u16::from_le_bytes), is_text_in(u16::from_be_bytes)) {
            (true, false) => Some(UTF_16LE),
            (false, true) => Some(UTF_16BE),
            _ => None,
        },
    }
}

/// One line as text.
pub(super) fn line(bytes: &[u8]) -> Result<String, String> {
    const ADVICE: &str = "save the file as UTF-8";
    if memchr::memchr(0, bytes).is_some() {
        return Err(format!("a NUL byte: this is a binary file, or UTF-16 with no byte-order mark; {ADVICE}"));
    }
    let text = simdutf8::compat::from_utf8(bytes).map_err(|cause| {
        let byte = bytes.get(cause.valid_up_to()).copied().unwrap_or(0);
        format!("the byte 0x{byte:02X} is not UTF-8; {ADVICE}")
    })?;
    if let Some(sign) = garbled(text) {
        return Err(format!(
            "`{sign}` is UTF-8 that was opened as Windows-1252 and saved again; open the original as UTF-8"
        ));
    }
    // Files joined by `cat` have byte-order marks in the middle.
    Ok(text.strip_prefix('\u{feff}').unwrap_or(text).to_owned())
}

fn garbled(text: &str) -> Option<&'static str> {
    // Each sign starts with this byte.
    let mut places = memchr::memchr_iter(0xc3, text.as_bytes());
    places.find_map(|at| GARBLED.into_iter().find(|sign| text[at..].starts_with(sign)))
}

/// A whole file's bytes as text, if reading it line by line would change nothing and find no fault.
pub(super) fn clean(bytes: &[u8]) -> Option<&str> {
    let text = simdutf8::basic::from_utf8(bytes).ok()?;
    (memchr::memchr2(b'\r', 0, bytes).is_none() && garbled(text).is_none()).then_some(text)
}
