//! The tokens of the two built-in notations.

use std::ops::Range;
use std::sync::Arc;

use super::surroundings::{Log, before_tree, markup_length};
use super::{ID_COMMENT, Kind, Style, TOP, Token, bracket_words};
use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::formats::unicode::is_invisible;

const FIELDS: [&str; 4] = ["Example", "Source", "Gloss", "Comment"];
const MAX_FIELD_BYTES: usize = 1 << 20;

pub(super) struct Lexer {
    input: Input,
    style: Style,
    line: Arc<Line>,
    at: usize,
    after_open: bool,
    /// Where the last token stands, if it is a label on this line.
    label: Option<Range<usize>>,
    /// How many phrases are open. A broken tree makes it wrong until the next top.
    depth: usize,
    log: Log,
}

impl Lexer {
    pub fn new(input: Input, style: Style) -> Self {
        let line = Arc::new(Line { number: 0, text: String::new() });
        Self { input, style, line, at: 0, after_open: false, label: None, depth: 0, log: Log::default() }
    }

    #[inline(always)]
    fn take(&mut self, kind: Kind, length: usize) -> Token {
        self.after_open = kind == Kind::Open;
        self.label = (kind == Kind::Label).then_some(self.at..self.at + length);
        self.depth = (self.depth + usize::from(self.after_open)).saturating_sub(usize::from(kind == Kind::Close));
        self.at += length;
        Token { kind, line: Arc::clone(&self.line), span: self.at - length..self.at }
    }

    fn next_line(&mut self) -> Option<Result<(), Fault>> {
        Some(self.input.next()?.map(|line| {
            (self.line, self.at, self.label) = (Arc::new(line), 0, None);
            if self.style == Style::Penn {
                self.start_penn_line();
            }
        }))
    }

    fn start_penn_line(&mut self) {
        let line = self.line.text.as_str();
        let is_top = line.strip_prefix('(').is_some_and(|rest| ["(", " (", TOP].iter().any(|it| rest.starts_with(it)));
        let is_markup = markup_length(line) == Some(line.trim_end().len());
        if is_markup || self.log.holds(line, self.depth > 0) {
            (self.at, self.depth) = (line.len(), 0);
        } else if is_top {
            self.depth = 0;
        }
    }

    /// The token that starts here, or `None` after passing over a comment or markup.
    fn penn(&mut self) -> Option<Token> {
        let rest = &self.line.text[self.at..];
        let tag = self.label.clone().map(|label| &self.line.text[label]);
        let tagged = tag.map_or(0, |tag| bracket_words::word_length(rest, tag));
        let (kind, length) = match rest.as_bytes()[0] {
            _ if tagged > 0 => (Kind::Word, tagged),
            b'(' => (Kind::Open, 1),
            b')' => (Kind::Close, 1),
            b'#' | b'*' if self.at == 0 && !self.after_open && is_penn_comment(rest) => {
                let field = rest.strip_prefix('#').and_then(|comment| comment.split_once('='));
                let Some((name, value)) = field else { return self.skip_line() };
                (Kind::Field(Box::new((name.trim().to_owned(), value.trim().to_owned()))), rest.len())
            }
            _ if self.depth == 0 => match markup_length(rest) {
                Some(length) => {
                    self.at += length;
                    return None;
                }
                // Brackets in stray text open no tree.
                None => (Kind::Word, rest[..before_tree(rest)].trim_end().len()),
            },
            _ => (if self.after_open { Kind::Label } else { Kind::Word }, bracket_words::letters(rest)),
        };
        Some(self.take(kind, length))
    }

    fn skip_line(&mut self) -> Option<Token> {
        self.at = self.line.text.len();
        None
    }

    fn gillon(&mut self) -> Option<Token> {
        let rest = &self.line.text[self.at..];
        if let Some(brace) = field_start(rest) {
            return Some(self.field(brace));
        }
        let (kind, length) = match rest.as_bytes()[0] {
            b'[' => (Kind::Open, 1),
            b']' => (Kind::Close, 1),
            b'%' => match rest.strip_prefix(ID_COMMENT).filter(|_| self.at == 0) {
                Some(id) => (Kind::Field(Box::new(("sent_id".to_owned(), id.trim().to_owned()))), rest.len()),
                None => return self.skip_line(),
            },
            _ => {
                let atom = &rest[..atom_length(rest)];
                let kind = match atom {
                    _ if self.after_open && atom.starts_with(char::is_alphabetic) => Kind::Label,
                    "0" => Kind::EmptyHead,
                    "__" => Kind::Gap,
                    "Parse" => Kind::Parse,
                    _ if is_marker(atom, '!') => Kind::Site,
                    _ if is_marker(atom, '$') => Kind::Displaced,
                    _ => Kind::Word,
                };
                (kind, atom.len())
            }
        };
        Some(self.take(kind, length))
    }

    /// Reads `Name{…}`, which may hold braces and run over lines. `brace` is the offset of its `{`.
    fn field(&mut self, brace: usize) -> Token {
        let mut token = self.take(Kind::Parse, brace + 1);
        let name = token.text().trim_end_matches(['{', ' ']).to_lowercase();
        let (mut value, mut depth) = (String::new(), 1);
        let unreadable = loop {
            let rest = &self.line.text[self.at..];
            let end = rest.find(|c| {
                depth += i32::from(c == '{') - i32::from(c == '}');
                depth == 0
            });
            value.extend([&rest[..end.unwrap_or(rest.len())], " "]);
            self.at += end.map_or(rest.len(), |end| end + 1);
            if end.is_some() {
                let value = value.split_whitespace().collect::<Vec<_>>().join(" ");
                token.kind = Kind::Field(Box::new((name, value)));
                return token;
            }
            let was_blank = self.line.text.trim().is_empty();
            match self.next_line() {
                Some(Ok(())) if value.len() < MAX_FIELD_BYTES && !starts_part(&self.line.text, was_blank) => {}
                other => break other.and_then(Result::err),
            }
        };
        let unclosed = || token.fault(&self.input.name, format!("the brace of `{}` is never closed", token.text()));
        token.kind = Kind::Bad(unreadable.unwrap_or_else(unclosed));
        token
    }

    /// The kind and length of the next token, if it is a plain one on this line of a Penn tree. Most are.
    #[inline(always)]
    fn inside_penn_tree(&mut self) -> Option<(Kind, usize)> {
        let line = self.line.text.as_bytes();
        if self.style != Style::Penn || self.depth == 0 || self.at == 0 {
            return None;
        }
        self.at += usize::from(line.get(self.at) == Some(&b' '));
        match line.get(self.at..)? {
            [b'(', b'*'..=b'~', ..] => Some((Kind::Open, 1)),
            [b')', ..] if self.label.is_none() => Some((Kind::Close, 1)),
            rest => {
                let length = rest.iter().position(|byte| !(b'*'..=b'~').contains(byte)).filter(|&length| length > 0)?;
                matches!(rest[length], b' ' | b')')
                    .then(|| (if self.after_open { Kind::Label } else { Kind::Word }, length))
            }
        }
    }

    fn any_token(&mut self) -> Option<Token> {
        loop {
            let mut rest = self.line.text[self.at..].trim_ascii_start();
            if !rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) {
                rest = rest.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
            }
            self.at = self.line.text.len() - rest.len();
            let token = match self.style {
                _ if rest.is_empty() => self.next_line()?.err().map(|fault| self.take(Kind::Bad(fault), 0)),
                Style::Penn => self.penn(),
                Style::Gillon => self.gillon(),
            };
            if token.is_some() {
                return token;
            }
        }
    }
}

impl Iterator for Lexer {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        match self.inside_penn_tree() {
            Some((kind, length)) => Some(self.take(kind, length)),
            None => self.any_token(),
        }
    }
}

/// `*x*` starts each line of the notice at the top of the Penn Treebank's files.
fn is_penn_comment(line: &str) -> bool {
    line.starts_with("*x*") || (line.starts_with('#') && !line.starts_with("#)"))
}

/// Whether `line` starts a new part of a record, and so cannot be the rest of a field.
fn starts_part(line: &str, follows_blank: bool) -> bool {
    let line = line.trim();
    line == "Parse"
        || (follows_blank && line.starts_with('['))
        || FIELDS.iter().any(|name| line.strip_prefix(name).is_some_and(|rest| rest.starts_with('{')))
}

/// The offset of the brace, if `text` starts with a field. Velthuis has `{}` inside words.
fn field_start(text: &str) -> Option<usize> {
    let name = &text[..text.find(|c: char| !c.is_ascii_alphabetic())?];
    let rest = text[name.len()..].trim_start_matches(' ');
    let is_other = name.starts_with(|c: char| c.is_ascii_uppercase()) && !rest.starts_with("{}");
    (rest.starts_with('{') && (FIELDS.contains(&name) || is_other)).then_some(text.len() - rest.len())
}

fn is_marker(text: &str, sign: char) -> bool {
    text.strip_prefix(sign).is_some_and(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// A word ends at a space, except inside a compound's brackets. A backslash takes the next character as it is.
fn atom_length(text: &str) -> usize {
    let (mut depth, mut is_escaped) = (0, false);
    let ends = |&(at, c): &(usize, char)| {
        if std::mem::take(&mut is_escaped) {
            return false;
        }
        is_escaped = c == '\\';
        depth += i32::from(c == '(') - i32::from(c == ')');
        let starts_marker =
            at > 0 && matches!(c, '!' | '$') && text[at + 1..].starts_with(|c: char| c.is_ascii_digit());
        matches!(c, '[' | ']' | '%') || starts_marker || (c.is_whitespace() && depth <= 0)
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}
