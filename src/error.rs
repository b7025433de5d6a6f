//! What can go wrong, and where.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Level, Renderer, Snippet};

/// Why a job could not be done.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A rule pack is broken. Holds every fault found in it.
    #[error("{}", .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
    Pack(Vec<Fault>),
    /// An input could not be read, or an output could not be written.
    #[error("{0}")]
    Input(Fault),
    /// The request itself is wrong, such as a pack that does not exist.
    #[error("{0}")]
    Usage(String),
}

impl Error {
    /// The error for a terminal, with the marked text of each fault.
    pub(crate) fn report(&self) -> String {
        match self {
            Self::Input(fault) => fault.report(false),
            Self::Pack(faults) => faults.iter().map(|fault| fault.report(false)).collect::<Vec<_>>().join("\n"),
            Self::Usage(message) => format!("error: {message}"),
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Input(fault)
    }
}

/// One problem at one place in a file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq, Default)]
struct Details {
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    help: Option<String>,
    /// The text of the line, and the bytes of it to mark.
    excerpt: Option<(String, Range<usize>)>,
}

impl Fault {
    /// The file, as the user named it.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, counted from 1, if the fault has one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn in_file(file: impl fmt::Display, message: impl fmt::Display) -> Self {
        // A message may quote its input, and that may be megabytes long.
        const LONGEST: usize = 2_000;
        let (file, mut message) = (file.to_string(), message.to_string());
        if message.len() > LONGEST {
            let cut =
                message.floor_char_boundary(LONGEST / 4)..message.floor_char_boundary(message.len() - LONGEST / 4);
            message.replace_range(cut, "…");
        }
        Self(Box::new(Details { file, message, ..Details::default() }))
    }

    pub(crate) fn at_line(file: impl fmt::Display, line: usize, message: impl fmt::Display) -> Self {
        let mut fault = Self::in_file(file, message);
        fault.0.line = Some(line);
        fault
    }

    /// Marks the bytes `span` of `text`, which starts on line `first_line` of `file`.
    pub(crate) fn marking(
        file: impl fmt::Display,
        (text, first_line): (&str, usize),
        span: Range<usize>,
        message: impl fmt::Display,
    ) -> Self {
        let start = text.floor_char_boundary(span.start);
        let (before, after) = text.as_bytes().split_at(start);
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        let line_end = memchr::memchr(b'\n', after).map_or(text.len(), |at| start + at);
        let end = text.floor_char_boundary(span.end.clamp(start, line_end));
        let mut fault = Self::at_line(file, first_line + memchr::memchr_iter(b'\n', before).count(), message);
        fault.0.column = Some(text[line_start..start].chars().count() + 1);
        // A very long line would bury the message.
        const CONTEXT: usize = 160;
        let from = text.floor_char_boundary(start.saturating_sub(CONTEXT)).max(line_start);
        let to = text.floor_char_boundary(start + 2 * CONTEXT).min(line_end);
        fault.0.excerpt = Some((text[from..to].to_owned(), start - from..end.min(to) - from));
        fault
    }

    pub(crate) fn with_help(mut self, help: impl fmt::Display) -> Self {
        self.0.help = Some(help.to_string());
        self
    }

    /// Adds "did you mean", or a short list of what is allowed.
    pub(crate) fn suggesting<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match advice(wrong, known) {
            Some(help) => self.with_help(help),
            None => self,
        }
    }

    /// The characters of its line that it marks, counted from 0.
    pub(crate) fn columns(&self) -> Option<Range<usize>> {
        let ((text, span), start) = (self.0.excerpt.as_ref()?, self.0.column? - 1);
        Some(start..start + text.get(span.clone())?.chars().count())
    }

    pub(crate) fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    fn place(&self) -> String {
        let numbers = [self.0.line, self.0.column].into_iter().flatten();
        numbers.fold(self.0.file.clone(), |place, number| format!("{place}:{number}"))
    }

    /// The fault for a terminal, with the marked text under it.
    pub(crate) fn report(&self, is_warning: bool) -> String {
        let (level, word) = if is_warning { (Level::Warning, "warning") } else { (Level::Error, "error") };
        let (Some((text, span)), Some(line)) = (&self.0.excerpt, self.0.line) else {
            return format!("{word}: {self}");
        };
        let title = format!("{}: {}", self.place(), self.0.message);
        let snippet = Snippet::source(text).line_start(line).annotation(level.span(span.clone()));
        let help = self.0.help.iter().map(|help| Level::Help.title(help));
        let message = level.title(&title).snippet(snippet).footers(help);
        Renderer::plain().render(message).to_string()
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.place(), self.0.message)?;
        self.0.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

impl std::error::Error for Fault {}

/// What to try instead of the unknown name `wrong`.
pub(crate) fn advice<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    advice_among(wrong, &mut known.into_iter())
}

#[inline(never)]
fn advice_among(wrong: &str, known: &mut dyn Iterator<Item = &str>) -> Option<String> {
    let mut known: Vec<&str> = known.collect();
    known.sort_unstable();
    known.dedup();
    // Comparing takes time that grows with both lengths.
    let wrong = &wrong[..wrong.floor_char_boundary(200)];
    let distances = known.iter().map(|name| (strsim::damerau_levenshtein(wrong, name), *name));
    let (distance, nearest) = distances.min()?;
    if distance <= wrong.chars().count().div_ceil(3) {
        Some(format!("did you mean `{nearest}`?"))
    } else {
        (known.len() <= 16).then(|| format!("expected one of: {}", known.join(", ")))
    }
}
