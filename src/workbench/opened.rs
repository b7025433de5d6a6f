//! A stored sentence as the parser reads it, and the tree that stands for it.

use super::store::Stored;
use super::work::Work;
use crate::error::Fault;
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::formats::lattices::{Raw, Read, answers_in};
use crate::formats::script::Script;
use crate::job::case::fingerprint;
use crate::job::drawing::Display;
use crate::model::lattice::Answer;
use crate::model::sentence::Sentence;
use crate::parse::output::Parse;
use crate::parse::summary::Narrowed;
use crate::parse::{Parser, Prepared};

/// A sentence with the reader's own split, if there is one, and with its id in the work.
pub(super) fn read(parser: &Parser, raw: &Raw, id: &str, work: &Work) -> Result<Read, Fault> {
    let mut read = parser.read_as(raw.clone(), work.splits())?;
    work.split.iter().try_for_each(|words| parser.split_as(&mut read, words))?;
    read.lattice.sentence.set_comment("sent_id", id);
    Ok(read)
}

pub(super) fn prepare(parser: &Parser, raw: &Raw, id: &str, work: &Work) -> Result<(Read, Prepared), Fault> {
    let read = read(parser, raw, id, work)?;
    let prepared = parser.prepare(read.lattice.clone(), read.script)?;
    Ok((read, prepared))
}

impl Stored {
    pub(super) fn read(&self, parser: &Parser, work: &Work) -> Result<Read, Fault> {
        read(parser, &self.wording().raw, &self.id, work)
    }

    pub(super) fn prepare(&self, parser: &Parser, work: &Work) -> Result<(Read, Prepared), Fault> {
        prepare(parser, &self.wording().raw, &self.id, work)
    }
}

impl Work {
    pub(super) fn accepted_tree(&self) -> Option<Sentence> {
        Some(conllu::read(Input::from_text("work", &self.accepted.as_ref()?.conllu)).next()?.ok()?.1)
    }
}

pub(super) fn analyses_fingerprint(prepared: &Prepared) -> String {
    fingerprint(prepared.words.iter().flat_map(|word| &word.list).map(|analysis| analysis.tag.as_str()))
}

/// A sentence under its saved choices.
pub(super) struct Opened<'a> {
    pub prepared: &'a Prepared,
    pub narrowed: Narrowed<'a>,
    /// Those that the rules still allow.
    pub choices: Vec<String>,
    pub notes: Vec<String>,
    /// The parser's best.
    pub parse: Parse<'a>,
    /// The sentence with the annotation that it came with.
    pub given: Sentence,
    /// The accepted tree; else the given one with the reader's corrections; else the parser's.
    pub tree: Sentence,
}

impl<'a> Opened<'a> {
    pub fn new(
        parser: &'a Parser,
        (mut read, prepared): (Read, &'a Prepared),
        work: &Work,
        with_margins: bool,
    ) -> Result<Self, Fault> {
        let (mut choices, mut notes) = (work.choices.clone(), Vec::new());
        if !choices.is_empty() && work.fingerprint != analyses_fingerprint(prepared) {
            notes.push("The analyses have changed since these choices were made. Check them.".to_owned());
        }
        let narrowed = parser.narrow(prepared, &choices).or_else(|_| {
            // The rules have changed under the choices. They stay saved, in case the rules change back.
            choices.clear();
            for choice in &work.choices {
                choices.push(choice.clone());
                if parser.narrow(prepared, &choices).is_err() {
                    notes.extend(choices.pop().map(|choice| format!("The rules no longer allow the choice {choice}.")));
                }
            }
            parser.narrow(prepared, &choices)
        })?;
        let (parse, given) = (narrowed.best(with_margins), parser.as_given(&read));
        let tree = work.accepted_tree().unwrap_or_else(|| narrowed.correct(&mut read, &parse));
        Ok(Self { prepared, narrowed, choices, notes, parse, given, tree })
    }

    /// The arc that `sentence` has for each word. A tree that was accepted under another split has none for them.
    pub fn arcs(&self, sentence: &Sentence) -> Vec<Answer> {
        let lattice = &self.prepared.lattice;
        match sentence.words.len() == lattice.sentence.words.len() {
            true => answers_in(sentence, &lattice.slots),
            false => vec![Answer::default(); lattice.slots.len()],
        }
    }

    /// For each word, whether the parser has the arc that the tree has.
    pub fn agreement(&self, parser: &Parser) -> Vec<bool> {
        let (own, parsed) = (self.arcs(&self.tree), self.arcs(&self.parse.sentence));
        own.iter().zip(&parsed).map(|(own, parsed)| parser.is_same_arc(own, parsed)).collect()
    }
}

/// How a sentence's forms are shown, and the pack's own words.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    parser: &'a Parser,
    pub forms: Display,
    pub own: Display,
}

impl<'a> Shown<'a> {
    pub fn new(parser: &'a Parser, from: Option<Script>, to: Option<Script>) -> Self {
        Self { parser, forms: Display { from, to }, own: Display { from: parser.reader.script, to } }
    }

    /// A relation that is not the pack's is no word of its language.
    pub fn relation(&self, name: &str) -> String {
        if self.parser.relation_named(name) > Some(0) { self.own.text(name) } else { name.to_owned() }
    }
}

/// A word from which the heads lead round in a circle, counted from 1.
pub(super) fn circle_in(tree: &Sentence) -> Option<usize> {
    let above = |word: usize| std::iter::successors(Some(word), |&word| tree.words.get(word.checked_sub(1)?)?.head);
    (1..=tree.words.len()).find(|&word| above(word).skip(1).take(tree.words.len()).any(|head| head == word))
}
