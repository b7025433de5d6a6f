//! The sentences of a text, each with its id.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::asides::{is_letter, verse_of};
use super::cuts::{self, Piece};
use super::lines::{Lines, TextLine, lines};
use super::{is_blank_or_comment, read};
use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::formats::script::Script;

/// A text with no daṇḍas is cut at the first line's end past this, so that it cannot fill the memory.
const MAX_JOINED_BYTES: usize = 1 << 16;
/// So many ids are remembered, in order to number those that come again.
const REMEMBERED_IDS: usize = 200_000;

/// What ends a sentence of plain text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
#[non_exhaustive]
pub enum SentenceEnd {
    /// Each line is a sentence
    #[default]
    Line,
    /// A sentence runs up to a daṇḍa or a full stop
    Danda,
    /// A sentence runs up to a double daṇḍa, or to the end of its verse
    Verse,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Sentence {
    /// Its text, in which a line feed stands for each line break, and the line on which it starts.
    pub line: Line,
    /// `None` for ASCII that nobody has named.
    pub script: Option<Script>,
    /// The id or number of its verse, or else `place`.
    pub id: String,
    /// `id` is that of its verse.
    pub has_own_id: bool,
    /// The number of its line, with `#2` for the second sentence that starts there.
    pub place: String,
}

/// The sentences of `input`, each with its script: the one `named`, or else the one that it shows.
pub(crate) fn sentences(
    input: Input,
    named: Option<Script>,
    end: SentenceEnd,
) -> impl Iterator<Item = Result<Sentence, Fault>> {
    let lines = lines(input, named);
    let has_bare_number = |line: &TextLine| {
        let ids = cuts::pieces(&line.line.text, line.script.or(named).or(Some(Script::Iast)), SentenceEnd::Line);
        ids.iter().filter_map(|piece| piece.id.as_ref().or(line.labels.verse.as_ref())).any(|id| is_bare_number(id))
    };
    let has_bare_numbers = lines.first_lines().filter(|it| !is_blank_or_comment(&it.line.text)).any(has_bare_number);
    let names = Names { has_bare_numbers, ..Names::default() };
    Sentences { lines, end, open: None, heading: None, done: VecDeque::new(), names }
}

/// A sentence to which more may be added.
struct Open {
    line: Line,
    last_line: usize,
    script: Option<Script>,
    id: Option<String>,
    /// Only its verse number can still follow.
    is_complete: bool,
}

impl Open {
    fn add(&mut self, text: &str, number: usize) {
        let own = self.line.text.trim_end();
        if own.strip_suffix('-').is_some_and(|word| word.ends_with(is_letter)) && text.starts_with(is_letter) {
            // A compound runs on over the line's end.
            self.line.text.truncate(own.len());
        } else {
            // Messages count these to find the line.
            self.line.text += &"\n".repeat(number.saturating_sub(self.last_line).clamp(1, MAX_JOINED_BYTES));
            self.last_line = number;
        }
        self.line.text += text;
    }
}

struct Sentences {
    lines: Lines,
    end: SentenceEnd,
    open: Option<Open>,
    /// A line that has only an id, which is the next sentence's.
    heading: Option<Open>,
    done: VecDeque<Result<Sentence, Fault>>,
    names: Names,
}

impl Sentences {
    fn add(&mut self, read: &TextLine, piece: Piece) {
        let (text, number) = (&read.line.text[piece.span.clone()], read.line.number);
        let (line, labels) = (Line { number, text: text.to_owned() }, read.labels.clone());
        let id = match self.end {
            SentenceEnd::Verse => labels.verse.or_else(|| piece.id.or(labels.line).map(|id| verse_of(&id).to_owned())),
            _ => piece.id.or(labels.line).or(labels.verse),
        };
        let mut new = Open { line, last_line: number, script: read.script, id, is_complete: piece.is_last };
        if !piece.has_words {
            return self.add_marks(new);
        }
        let starts_verse = |open: &Open| {
            let is_labelled = piece.is_id_first || read.labels != Default::default();
            is_labelled
                && open.id.as_deref().zip(new.id.as_deref()).is_some_and(|(old, new)| verse_of(old) != verse_of(new))
        };
        match &mut self.open {
            Some(open)
                if !open.is_complete
                    && open.script == new.script
                    && open.line.text.len() < MAX_JOINED_BYTES
                    && !(self.end == SentenceEnd::Verse && starts_verse(open)) =>
            {
                open.add(text, number);
                (open.id, open.is_complete) = (open.id.take().or(new.id), new.is_complete);
            }
            _ => {
                self.close();
                new.id = new.id.or(self.heading.take().and_then(|heading| heading.id));
                if !new.is_complete && names_speaker(&new) {
                    // The verse's id is kept for the verse.
                    (new.is_complete, new.id) = (true, new.id.filter(|_| piece.is_id_first));
                }
                self.open = Some(new);
            }
        }
    }

    /// Adds a line that has no words.
    fn add_marks(&mut self, new: Open) {
        let is_closing =
            cuts::is_stop(new.line.text.trim_start()) && (new.id.is_some() || self.end != SentenceEnd::Line);
        match &mut self.open {
            Some(open) if is_closing && open.line.text.len() < MAX_JOINED_BYTES => {
                open.add(&new.line.text, new.line.number);
                (open.id, open.is_complete) = (open.id.take().or(new.id), open.is_complete || new.is_complete);
            }
            _ => {
                self.close();
                if new.id.is_some() {
                    self.heading = Some(new);
                } else if self.end == SentenceEnd::Line && !self.lines.is_published {
                    // Its reader will say that it has no words.
                    self.open = Some(new);
                }
            }
        }
    }

    fn close(&mut self) {
        if let Some(Open { line, script, id, .. }) = self.open.take() {
            let (has_own_id, (id, place)) = (id.is_some(), self.names.next(id, line.number));
            self.done.push_back(Ok(Sentence { line, script, id, has_own_id, place }));
        }
    }
}

impl Iterator for Sentences {
    type Item = Result<Sentence, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.done.is_empty() {
            match self.lines.next() {
                Some(Ok(read)) if read.line.text.trim_start().starts_with('#') => {}
                Some(Ok(read)) if is_blank_or_comment(&read.line.text) => self.close(),
                Some(Ok(read)) => {
                    cuts::pieces(&read.line.text, read.script, self.end).into_iter().for_each(|it| self.add(&read, it))
                }
                Some(Err(fault)) => {
                    self.close();
                    self.done.push_back(Err(fault));
                }
                None => {
                    // An input of numbers alone must not pass for an empty one.
                    self.open = self.open.take().or(self.heading.take().filter(|_| self.names.line == 0));
                    self.close();
                    break;
                }
            }
        }
        self.done.pop_front()
    }
}

/// Whether a line is like `arjuna uvāca`, which editions set above a verse with no daṇḍa.
fn names_speaker(open: &Open) -> bool {
    const MOST_WORDS: usize = 3;
    let Some(script) = open.script else { return false };
    let tokens = read("", &open.line, script).unwrap_or_default();
    let words: Vec<_> = tokens.iter().filter(|token| !token.is_punctuation).collect();
    let last = words.last().filter(|_| words.len() <= MOST_WORDS).map(|word| script.convert(&word.bare, Script::Slp1));
    last.is_some_and(|last| ["uvAca", "ovAca", "UvAca", "UcuH", "UcatuH"].iter().any(|verb| last.ends_with(verb)))
}

/// Gives each sentence of a file an id of its own.
#[derive(Default)]
struct Names {
    /// The line of the last sentence, and how many have started there.
    line: usize,
    on_line: usize,
    uses: FxHashMap<String, usize>,
    /// Verses are numbered as lines are.
    has_bare_numbers: bool,
}

impl Names {
    /// The id and the place of the next sentence.
    fn next(&mut self, id: Option<String>, line: usize) -> (String, String) {
        let numbered = |name: &str, count: usize| if count > 1 { format!("{name}#{count}") } else { name.to_owned() };
        (self.line, self.on_line) = (line, if line == self.line { self.on_line + 1 } else { 1 });
        let place = numbered(&line.to_string(), self.on_line);
        let Some(id) = id else {
            // The number of a line must not be taken for that of a verse.
            return (if self.has_bare_numbers { format!("line-{place}") } else { place.clone() }, place);
        };
        self.has_bare_numbers |= is_bare_number(&id);
        if self.uses.len() == REMEMBERED_IDS {
            self.uses.clear();
        }
        let count = self.uses.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
        (numbered(&id, *count), place)
    }
}

fn is_bare_number(id: &str) -> bool {
    id.bytes().all(|digit| digit.is_ascii_digit())
}
