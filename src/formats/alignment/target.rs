//! The sentences to parse: CoNLL-U, or the lines that an aligner was given.

use std::sync::Arc;

use super::{BARS, LINES_TO_DETECT, Stream, giza, is_conllu, spells};
use crate::formats::input::Input;
use crate::formats::{conllu, text};
use crate::model::alignment::Source;
use crate::model::sentence::{Sentence, Word};

/// A target as it stands in its file. Telling which part of a line is the sentence can take the source.
pub(super) enum Target {
    Conllu(Sentence),
    Line {
        /// What stands before the first tab, in a file whose lines all start with an id.
        id: Option<String>,
        /// Whether the ids only count the lines from 0, as SimAlign's do, and so name nothing.
        is_counted: bool,
        text: String,
    },
    Giza(giza::Record),
}

pub(super) fn read(mut input: Input) -> Stream<Target> {
    if giza::is_a3(&mut input) {
        return Box::new(giza::read(input).map(|read| read.map(|(line, record)| (line, Target::Giza(record)))));
    }
    if is_conllu(&mut input) {
        return Box::new(conllu::read(input).map(|read| read.map(|(line, words)| (line, Target::Conllu(words)))));
    }
    let lines = input.peek(LINES_TO_DETECT).filter(|line| !line.trim().is_empty());
    let ids: Option<Vec<Arc<str>>> = lines.map(|line| Some(with_id(line)?.0.into())).collect();
    let is_counted = ids.iter().flatten().zip(0..).all(|(id, number)| id.parse() == Ok(number));
    let has_ids = ids.is_some();
    Box::new(input.map(move |line| {
        let line = line?;
        let (id, text) = with_id(&line.text).filter(|_| has_ids).unzip();
        let (id, text) = (id.map(str::to_owned), text.unwrap_or(&line.text).to_owned());
        Ok((line.number, Target::Line { id, is_counted, text }))
    }))
}

/// An id has a digit in it and a tab after it. If tabs part all the words, the first is a word too.
fn with_id(line: &str) -> Option<(&str, &str)> {
    let (id, rest) = line.split_once('\t').map(|(id, rest)| (id.trim(), rest))?;
    let is_id = id.contains(|c: char| c.is_ascii_digit()) && id.bytes().all(|byte| byte.is_ascii_graphic());
    (is_id && (rest.contains(' ') || !rest.trim().contains('\t'))).then_some((id, rest))
}

impl Target {
    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Line { text, .. } if text::words(text).is_ok_and(|words| words.is_empty()))
    }

    /// The id that the file gives it.
    pub fn id(&self) -> Option<&str> {
        match self {
            Self::Conllu(sentence) => sentence.comment("sent_id"),
            Self::Line { id, is_counted, .. } => id.as_deref().filter(|_| !is_counted),
            Self::Giza(_) => None,
        }
    }

    /// The sentence, and a warning if its line has a source that is not split like `source`.
    pub fn sentence(self, source: &Source, number: usize) -> Result<(Sentence, Option<String>), String> {
        let id = self.id().map_or_else(|| number.to_string(), str::to_owned);
        let (own_source, text) = match self {
            Self::Conllu(sentence) => return Ok((sentence, None)),
            Self::Line { ref text, .. } => sides(text, source)?,
            Self::Giza(ref record) if record.is_reversed(source) => (None, record.annotated.as_str()),
            Self::Giza(ref record) => (None, record.plain.as_str()),
        };
        let forms = text::words(text)?;
        if forms.is_empty() {
            let empty = if own_source.is_some() { "its target side" } else { "the line" };
            return Err(format!("{empty} is empty, and plain text has one sentence on each line"));
        }
        let word = |&form: &&str| Word { form: form.to_owned(), ..Word::default() };
        let mut sentence = Sentence { words: forms.iter().map(word).collect(), ..Sentence::default() };
        sentence.set_comment("sent_id", &id);
        sentence.set_comment("text", &forms.join(" "));
        let (aligned, parsed) = (own_source.map(|text| text.split_whitespace().count()), source.word_count());
        let warning = aligned.filter(|&aligned| aligned != parsed).map(|aligned| {
            format!(
                "the source has {aligned} words on this line and {parsed} in its parse, so links may miss their words"
            )
        });
        Ok((sentence, warning))
    }
}

/// The source, if the line has it, and the target. Links and a score may follow them.
fn sides<'t>(line: &'t str, source: &Source) -> Result<(Option<&'t str>, &'t str), String> {
    let has_bars = line.contains(BARS);
    let parts: Vec<&str> = line.split(if has_bars { BARS } else { "\t" }).collect();
    match parts[..] {
        [left, right, ..] if spells(left, source) && !right.trim().is_empty() => Ok((Some(left), right)),
        [_, left, right, ..] if spells(left, source) => Ok((Some(left), right)),
        [_, right] if spells(right, source) && (has_bars || right.contains(' ')) => {
            Err("the source stands second on this line; swap the sides, and the links if they are swapped too".into())
        }
        [left, right, ..] if has_bars => Ok((Some(left), right)),
        _ => Ok((None, line)),
    }
}
