//! The lines of a text, each with its script, and without the markup, header and notes of a published file.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;

use super::asides::{self, Kind};
use super::itx::Itx;
use super::markup::{self, Markup};
use super::{header, is_blank_or_comment};
use crate::error::Fault;
use crate::formats::input::{Input, Line, Listener};
use crate::formats::script::Script;
use crate::sorting::Sorting;

/// A line of IAST may have no marked letter, and is then known by so many lines at the top of its text.
const TELLING_LINES: usize = 60;
/// The lines that are read ahead to find a header hold no more than this.
const MAX_AHEAD_BYTES: usize = 4 << 20;
/// A file with markup is read whole.
const MAX_MARKUP_BYTES: usize = 256 << 20;
/// The message names the lines of so many notes.
const NAMED_NOTES: usize = 5;

/// One line of a text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct TextLine {
    pub line: Line,
    /// `None` for ASCII that nobody has named.
    pub script: Option<Script>,
    pub(super) labels: Labels,
}

/// The ids that markup gives a line and its verse.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Labels {
    pub line: Option<String>,
    pub verse: Option<String>,
}

impl From<Line> for TextLine {
    fn from(line: Line) -> Self {
        Self { line, script: None, labels: Labels::default() }
    }
}

/// What has been left out of a file.
#[derive(Default)]
pub(super) struct PassedOver {
    pub has_header: bool,
    /// The line and name of an element that is left out and never closed.
    pub unclosed: Option<(usize, String)>,
    notes: usize,
    first_notes: Vec<usize>,
}

impl PassedOver {
    pub fn note(&mut self, line: usize) {
        self.notes += 1;
        self.first_notes.push(line);
        self.first_notes.sort_unstable();
        self.first_notes.dedup();
        self.first_notes.truncate(NAMED_NOTES);
    }

    fn message(&self) -> Option<String> {
        let lines = self.first_notes.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
        let notes = match self.notes {
            0 => None,
            1 => Some(format!("a note (line {lines})")),
            count => {
                let more = if count > NAMED_NOTES { ", …" } else { "" };
                Some(format!("{count} notes (line{} {lines}{more})", if self.first_notes.len() > 1 { "s" } else { "" }))
            }
        };
        let parts: Vec<_> = self.has_header.then(|| "the header".to_owned()).into_iter().chain(notes).collect();
        (!parts.is_empty()).then(|| format!("passed over {}", parts.join(" and ")))
    }
}

fn extension(file: &str) -> String {
    Path::new(file).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn is_itx(file: &str) -> bool {
    extension(file) == "itx"
}

/// Whether the tabs and braces of `input` are those of a published text, and no sign of a table.
pub(crate) fn is_text_with_cells(input: &mut Input, named: Option<Script>) -> bool {
    let is_after_id = |line: &str| {
        let (id, text) = line.trim().split_once('\t').unwrap_or_default();
        let is_whole =
            |aside: &asides::Aside| aside.span.len() == id.len() && (aside.kind == Kind::Id || text.contains(' '));
        !text.contains(['\t', '{']) && asides::find(id, Script::Iast).first().is_some_and(is_whole)
    };
    is_itx(&input.name)
        || (named == Some(Script::Itrans) && input.peek(TELLING_LINES).any(|line| line.starts_with(['%', '\\'])))
        || Markup::detect(&extension(&input.name), input.peek(TELLING_LINES)).is_some()
        || input.peek(TELLING_LINES).any(is_after_id)
        || header::length(&input.peek(header::LONGEST).collect::<Vec<_>>(), named) > 0
}

/// Every line, blank ones and comments too, each with its script: the one `named`, or else the one that it shows.
///
/// The input's listener is told once, at the end, what was passed over.
pub(crate) fn lines(mut input: Input, named: Option<Script>) -> Lines {
    let (file, listener, mut passed_over) = (Arc::clone(&input.name), input.listener(), PassedOver::default());
    let markup = Markup::detect(&extension(&file), input.peek(TELLING_LINES));
    let is_itx = markup.is_none() && (is_itx(&file) || named == Some(Script::Itrans));
    let itx = is_itx.then(|| Itx::new(input.peek(header::LONGEST)));
    let source: Source = match markup {
        Some(markup) => Box::new(marked_up(input, markup, &mut passed_over).into_iter()),
        None => Box::new(input.map(|line| line.map(TextLine::from))),
    };
    let (ahead, usual, is_published) = (VecDeque::new(), is_itx.then_some(Script::Itrans), markup.is_some());
    let mut lines =
        Lines { file, listener, source, ahead, itx, named, usual, is_published, has_text: false, passed_over };
    lines.read_header();
    lines
}

fn marked_up(input: Input, markup: Markup, passed_over: &mut PassedOver) -> Vec<Result<TextLine, Fault>> {
    let (file, mut source, mut lines) = (Arc::clone(&input.name), String::new(), Vec::new());
    for line in input {
        match line {
            Ok(line) => source += &line.text,
            Err(fault) => lines.push(Err(fault)),
        }
        source.push('\n');
        if source.len() + lines.len() * 256 > MAX_MARKUP_BYTES {
            return vec![Err(Fault::in_file(file, format!("HTML and TEI can have {} MiB", MAX_MARKUP_BYTES >> 20)))];
        }
    }
    lines.extend(markup::lines(&source, markup, passed_over).into_iter().map(Ok));
    lines.order_by_key(|line| line.as_ref().map_or_else(Fault::line, |read| Some(read.line.number)));
    let unclosed = passed_over.unclosed.take();
    lines.extend(unclosed.map(|(line, name)| {
        Err(Fault::at_line(file, line, format!("this `<{name}>` is never closed, so the rest of the file is not read")))
    }));
    lines
}

type Source = Box<dyn Iterator<Item = Result<TextLine, Fault>>>;

pub(crate) struct Lines {
    file: Arc<str>,
    listener: Listener,
    source: Source,
    ahead: VecDeque<Result<TextLine, Fault>>,
    itx: Option<Itx>,
    named: Option<Script>,
    /// The script of the first lines.
    usual: Option<Script>,
    /// It has markup or GRETIL's header, so a line of English is a note and no mistake.
    pub(super) is_published: bool,
    has_text: bool,
    passed_over: PassedOver,
}

impl Lines {
    /// The lines at the top of the text, before their scripts are known.
    pub(super) fn first_lines(&self) -> impl Iterator<Item = &TextLine> {
        self.ahead.iter().flatten()
    }

    fn read_header(&mut self) {
        let mut bytes = 0;
        while self.ahead.len() < header::LONGEST
            && bytes < MAX_AHEAD_BYTES
            && let Some(read) = self.source.next()
        {
            bytes += read.as_ref().map_or(0, |read| read.line.text.len());
            self.ahead.push_back(read);
        }
        let texts: Vec<&str> = self.ahead.iter().map(|read| read.as_ref().map_or("", |read| &read.line.text)).collect();
        let length = if self.itx.is_some() { 0 } else { header::length(&texts, self.named) };
        let telling = texts[length..].iter().take(TELLING_LINES).filter(|line| !is_blank_or_comment(line));
        let shown: Vec<Script> = telling.filter_map(|line| Script::detect(line)).collect();
        let roman = [Script::Iso15919, Script::Iast].into_iter().find(|script| shown.contains(script));
        let is_mostly_indic = self.is_published && shown.iter().filter(|it| it.is_indic()).count() * 2 > shown.len();
        let indic = shown.iter().copied().find(|script| script.is_indic());
        self.usual = self.usual.or(roman.filter(|_| !is_mostly_indic)).or(indic);
        self.ahead.drain(..length);
        self.passed_over.has_header |= length > 0;
        self.is_published |= length > 0;
    }

    fn script_of(&self, text: &str) -> Option<Script> {
        self.named.or(match (Script::detect(text), self.usual) {
            (Some(Script::Iast), Some(Script::Iso15919)) => self.usual,
            // Latin letters in a text of another script could be anything, unless they are an id.
            (None, Some(usual)) if usual.is_indic() && !self.is_published => {
                (!super::cuts::has_words(text, usual)).then_some(usual)
            }
            (shown, usual) => shown.or(usual),
        })
    }

    /// `read` as it is handed on, unless all of it is passed over.
    fn edit(&mut self, mut read: TextLine) -> Option<TextLine> {
        if let Some(itx) =
            self.itx.as_mut().filter(|_| !read.line.text.trim().is_empty() && !read.line.text.starts_with("# "))
        {
            let (text, has_note) = itx.clean(&read.line.text);
            let is_left_out = text.trim().is_empty();
            self.has_text |= !is_left_out;
            self.passed_over.has_header |= has_note && !self.has_text;
            (has_note && self.has_text).then(|| self.passed_over.note(read.line.number));
            read.line.text = Some(text).filter(|_| !is_left_out)?;
        }
        read.script = self.script_of(&read.line.text);
        if self.is_published
            && header::is_note(&read.line, read.script.unwrap_or(Script::Iast))
            && read.script.is_some()
        {
            self.passed_over.note(read.line.number);
            return None;
        }
        Some(read)
    }
}

impl Iterator for Lines {
    type Item = Result<TextLine, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(read) = self.ahead.pop_front().or_else(|| self.source.next()) {
            if let Some(kept) = read.map(|read| self.edit(read)).transpose() {
                return Some(kept);
            }
        }
        if let Some(message) = std::mem::take(&mut self.passed_over).message() {
            (self.listener)(&Fault::in_file(&self.file, message));
        }
        None
    }
}
