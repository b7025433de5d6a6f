//! The text of an HTML or TEI file, as lines. One tokenizer reads both, since old HTML is seldom well formed.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::asides;
use super::lines::{Labels, PassedOver, TextLine};
use crate::formats::input::Line;

/// These end a paragraph, and so a sentence.
const PARAGRAPHS: [&str; 24] = [
    "p",
    "div",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "pre",
    "table",
    "ul",
    "ol",
    "blockquote",
    "body",
    "lg",
    "ab",
    "head",
    "sp",
    "speaker",
    "trailer",
    "label",
    "item",
    "title",
];
const LINES: [&str; 6] = ["br", "l", "tr", "li", "dt", "dd"];
const SPACES: [&str; 5] = ["td", "th", "caesura", "space", "gap"];
const NOTES: [&str; 8] = ["note", "rdg", "del", "fw", "witdetail", "sup", "aside", "footer"];
/// Of a `<choice>`, these are left out for the editor's reading.
const REJECTED: [&str; 3] = ["sic", "orig", "abbr"];
/// Elements of HTML that have no end tag.
const EMPTY: [&str; 6] = ["br", "hr", "img", "meta", "link", "input"];
/// Each line of a verse holds a copy of its id.
const MAX_ID_BYTES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    Html,
    Tei,
}

impl Markup {
    /// Tells the markup from a file's extension and its first lines.
    pub fn detect<'a>(extension: &str, lines: impl Iterator<Item = &'a str>) -> Option<Self> {
        const TELLING_CHARACTERS: usize = 4_000;
        let start = lines.flat_map(|line| line.chars().chain([' '])).take(TELLING_CHARACTERS);
        let start = start.collect::<String>().trim_start().to_lowercase();
        let has =
            |tag: &str| start.match_indices(tag).any(|(at, _)| start[at + tag.len()..].starts_with([' ', '>', '.']));
        match extension {
            "htm" | "html" | "xhtml" if start.contains('<') => Some(Self::Html),
            _ if !start.starts_with('<') => None,
            _ if has("<html") || has("<!doctype html") => Some(Self::Html),
            _ => (extension == "xml" || has("<?xml") || has("<tei") || has("<lg")).then_some(Self::Tei),
        }
    }
}

/// The lines of `source`, each numbered by the line on which its text starts. A blank one follows each paragraph.
pub(super) fn lines(source: &str, markup: Markup, passed_over: &mut PassedOver) -> Vec<TextLine> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    // The content of `<script>` and `<title>` is raw text in HTML alone.
    emitter.naively_switch_states(markup == Markup::Html);
    let mut page = Page { is_tei: markup == Markup::Tei, number: 1, ..Page::default() };
    let mut counted = 0;
    let mut line_at = |page: &mut Page, at: usize| {
        let bytes = source.as_bytes().get(counted..at).unwrap_or_default();
        counted += bytes.len();
        page.number += memchr::memchr_iter(b'\n', bytes).count();
    };
    for token in Tokenizer::new_with_emitter(source, emitter).flatten() {
        match token {
            Token::StartTag(tag) => {
                line_at(&mut page, tag.span.start);
                page.open(&tag, passed_over);
            }
            Token::EndTag(tag) => page.close(&local_name(&tag.name)),
            Token::String(text) if page.skipped.is_none() => {
                line_at(&mut page, text.span.start);
                page.add(&String::from_utf8_lossy(&text.value));
            }
            _ => {}
        }
    }
    page.end_line();
    // What an unclosed element has swallowed would be missed in silence.
    passed_over.unclosed = page.skipped.map(|skipped| (skipped.line, skipped.name));
    page.lines
}

fn local_name(name: &[u8]) -> String {
    String::from_utf8_lossy(name.rsplit(|&byte| byte == b':').next().unwrap_or(name)).into_owned()
}

/// An element whose content is left out.
struct Skipped {
    name: String,
    line: usize,
    /// How many of its name are open.
    depth: usize,
}

#[derive(Default)]
struct Page {
    is_tei: bool,
    lines: Vec<TextLine>,
    /// The line of the source at which the last token starts.
    number: usize,
    current: Option<Line>,
    labels: Labels,
    skipped: Option<Skipped>,
    is_preformatted: bool,
    is_in_choice: bool,
    is_in_verse_line: bool,
    /// A word goes on after a line break of the print.
    is_in_word: bool,
}

impl Page {
    fn open(&mut self, tag: &StartTag<usize>, passed_over: &mut PassedOver) {
        let name = local_name(&tag.name);
        let name = name.as_str();
        let attribute =
            |key: &str| tag.attributes.get(key.as_bytes()).map(|it| String::from_utf8_lossy(&it.value).into_owned());
        let is_empty = tag.self_closing || (!self.is_tei && EMPTY.contains(&name));
        // HTML lets these be closed by what follows.
        self.skipped.take_if(|it| !self.is_tei && (name == "body" || (it.name == name && ["p", "li"].contains(&name))));
        if let Some(skipped) = &mut self.skipped {
            skipped.depth += usize::from(skipped.name == name && !is_empty);
            return;
        }
        let is_header = if self.is_tei { name == "teiheader" } else { name == "head" };
        let is_note = NOTES.contains(&name)
            || (self.is_in_choice && REJECTED.contains(&name))
            || attribute("class").is_some_and(|classes| {
                classes.split([' ', '-']).any(|class| ["note", "notes", "footnote"].contains(&class))
            });
        if !is_empty && (is_header || is_note || ["script", "style", "nav"].contains(&name)) {
            passed_over.has_header |= is_header;
            is_note.then(|| passed_over.note(self.number));
            self.skipped = Some(Skipped { name: name.to_owned(), line: self.number, depth: 1 });
            return;
        }
        self.border(name);
        let label =
            |key| attribute(key).map(|id| asides::name(&id)).filter(|id| (1..=MAX_ID_BYTES).contains(&id.len()));
        let (id, number) = (|| label("xml:id"), || label("n"));
        match name {
            "lb" | "pb" if attribute("break").as_deref() == Some("no") => {
                self.current
                    .iter_mut()
                    .for_each(|line| line.text.truncate(line.text.trim_end_matches([' ', '-']).len()));
                self.is_in_word = true;
            }
            "lb" if self.is_in_verse_line => self.add(" "),
            "lb" => self.end_line(),
            _ if is_empty => {}
            "lg" | "p" | "ab" if self.is_tei => self.labels.verse = id().or_else(number).or(self.labels.verse.take()),
            "l" => {
                let in_verse = |number: String| match &self.labels.verse {
                    Some(verse) if number.starts_with(char::is_alphabetic) => format!("{verse}{number}"),
                    Some(verse) if !number.contains('.') => format!("{verse}/{number}"),
                    _ => number,
                };
                (self.labels.line, self.is_in_verse_line) = (id().or_else(|| number().map(in_verse)), true);
            }
            "pre" => self.is_preformatted = true,
            "choice" => self.is_in_choice = true,
            _ => {}
        }
    }

    fn close(&mut self, name: &str) {
        if let Some(skipped) = &mut self.skipped {
            skipped.depth -= usize::from(skipped.name == name);
            self.skipped.take_if(|skipped| skipped.depth == 0);
            return;
        }
        self.border(name);
        match name {
            "lg" | "p" | "ab" => self.labels = Labels::default(),
            "l" => (self.labels.line, self.is_in_verse_line) = (None, false),
            "pre" => self.is_preformatted = false,
            "choice" => self.is_in_choice = false,
            _ => {}
        }
    }

    /// What the start or end of an element does to the line.
    fn border(&mut self, name: &str) {
        // In TEI a title is a name inside a sentence.
        let is_paragraph = PARAGRAPHS.contains(&name) && !(self.is_tei && name == "title");
        if is_paragraph || (name == "br" && self.current.is_none()) {
            self.end_paragraph();
        } else if LINES.contains(&name) {
            self.end_line();
        } else if SPACES.contains(&name) {
            self.add(" ");
        }
    }

    fn add(&mut self, text: &str) {
        let mut number = self.number;
        for c in text.chars() {
            match (&mut self.current, c) {
                (None, '\n') if self.is_preformatted => self.end_paragraph(),
                (_, '\n') if self.is_preformatted => self.end_line(),
                (Some(line), _) if c.is_whitespace() => {
                    line.text.extend((!line.text.ends_with(' ') && !self.is_in_word).then_some(' '))
                }
                (None, _) if c.is_whitespace() => {}
                (line, _) => line.get_or_insert_with(|| Line { number, text: String::new() }).text.push(c),
            }
            self.is_in_word &= c.is_whitespace();
            number += usize::from(c == '\n');
        }
    }

    fn end_line(&mut self) {
        if let Some(mut line) = self.current.take() {
            line.text.truncate(line.text.trim_end().len());
            self.lines.push(TextLine { line, script: None, labels: self.labels.clone() });
        }
    }

    fn end_paragraph(&mut self) {
        self.end_line();
        if let Some(last) = self.lines.last().filter(|last| !last.line.text.is_empty()) {
            self.lines.push(TextLine::from(Line { number: last.line.number, text: String::new() }));
        }
    }
}
