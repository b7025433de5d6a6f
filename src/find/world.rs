//! An annotated sentence as conditions see it: as the rules of a parser would, with its arcs already there.
//!
//! The item of a word or an arc is made when a condition first looks at it, and most never are.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::sync::Arc;

use crate::formats::lattices::describe_row;
use crate::formats::script::Script;
use crate::model::lattice::{Description, Slot};
use crate::model::sentence::Sentence;
use crate::parse::{Analyses, Parser, marks};
use crate::rules::condition::{Ref, World};
use crate::rules::items::Item;
use crate::solver::chart::names::*;
use crate::solver::chart::{VOCABULARY, cross};

/// Set in a reference to the arc of a token, and not to the token.
const ARC: u32 = 1 << 30;

enum Held<'a> {
    Analysed(Arc<Analyses>),
    Bare(Item),
    Given(&'a Item),
}

#[derive(Default)]
struct Token<'a> {
    /// The word that it is or is a member of. A mark has the empty range between its neighbours.
    words: Range<usize>,
    item: OnceCell<Held<'a>>,
    arc: OnceCell<Arc<Item>>,
}

pub(super) struct Annotation<'a> {
    parser: &'a Parser,
    pub sentence: &'a Sentence,
    slots: &'a [Slot],
    script: Option<Script>,
    tokens: Vec<Token<'a>>,
    /// The token at which the condition is tried. As in a constraint, `arcs` are those of the others.
    pub tried: Cell<usize>,
}

impl<'a> Annotation<'a> {
    pub fn new(parser: &'a Parser, sentence: &'a Sentence, slots: &'a [Slot], script: Option<Script>) -> Self {
        let mut tokens: Vec<Token<'a>> = Vec::with_capacity(sentence.words.len());
        let token = |words: Range<usize>| move || Token { words: words.clone(), ..Token::default() };
        for (word, slot) in slots.iter().enumerate() {
            tokens.resize_with(slot.tokens().start, token(word..word));
            tokens.resize_with(slot.tokens().end, token(word..word + 1));
        }
        tokens.resize_with(sentence.words.len(), token(slots.len()..slots.len()));
        Self { parser, sentence, slots, script, tokens, tried: Cell::default() }
    }

    /// Gives the words these analyses, in place of those that the input has.
    pub fn with_items(mut self, items: impl Iterator<Item = &'a Item>) -> Self {
        self.slots.iter().zip(items).for_each(|(slot, item)| self.tokens[slot.token].item = Held::Given(item).into());
        self
    }

    pub fn head_of(&self, token: usize) -> Option<usize> {
        self.sentence.words[token].head?.checked_sub(1).filter(|&head| head < self.tokens.len())
    }

    pub fn arc_of(&self, token: usize) -> Option<Ref> {
        let word = &self.sentence.words[token];
        (word.head.is_some() || !word.relation.is_empty()).then_some(Ref(ARC | token as u32))
    }

    fn make(&self, token: usize) -> Held<'a> {
        let (row, parser) = (&self.sentence.words[token], self.parser);
        let make = |word: &Description| {
            let bare = || parser.reader.unanalysed(&word.form, &row.lemma, self.script, &parser.grammar.schema);
            parser.word_as_annotated(word, self.script).map_or_else(|| Held::Bare(bare()), Held::Analysed)
        };
        match self.slots.get(self.tokens[token].words.start).filter(|slot| slot.token == token) {
            Some(slot) => make(&slot.description),
            None => make(&describe_row(row)),
        }
    }

    fn word(&self, word: usize) -> Option<Ref> {
        self.slots.get(word).map(|slot| Ref(slot.token as u32))
    }

    fn mark(&self, token: usize) -> Option<Ref> {
        self.tokens.get(token).filter(|own| own.words.is_empty()).map(|_| Ref(token as u32))
    }

    /// The tokens of the word that `token` belongs to, or the mark alone.
    fn tokens_of(&self, token: usize) -> Range<usize> {
        self.tokens[token].words.clone().next().map_or(token..token + 1, |word| self.slots[word].tokens())
    }

    fn ends(&self, arc: Ref) -> Option<(u32, u32)> {
        let (dep, head) = (token(arc), self.head_of(token(arc))?);
        Some((dep.min(head) as u32, dep.max(head) as u32))
    }
}

fn token(at: Ref) -> usize {
    (at.0 & !ARC) as usize
}

impl World for Annotation<'_> {
    fn item(&self, at: Ref) -> &Item {
        let (own, row) = (&self.tokens[token(at)], &self.sentence.words[token(at)]);
        if at.0 & ARC != 0 {
            return own
                .arc
                .get_or_init(|| self.parser.arc_as_annotated(&row.relation, row.noted("Rule").unwrap_or("")));
        }
        match own.item.get_or_init(|| self.make(token(at))) {
            Held::Analysed(analyses) => &analyses.any,
            Held::Bare(item) => item,
            Held::Given(item) => item,
        }
    }

    fn extent(&self, at: Ref) -> Range<i64> {
        let (first, last) = self.ends(at).filter(|_| at.0 & ARC != 0).unwrap_or((at.0 & !ARC, at.0 & !ARC));
        self.tokens[first as usize].words.start as i64..self.tokens[last as usize].words.end as i64
    }

    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        let (own, words) = (token(from), &self.tokens[token(from)].words);
        match link {
            PREV => self.word(words.start.checked_sub(1)?),
            NEXT => self.word(words.end),
            WORD | DEP => Some(Ref(own as u32)),
            HEAD => self.head_of(own).map(|head| Ref(head as u32)),
            added if added == VOCABULARY.links.len() + marks::BEFORE => {
                self.mark(self.tokens_of(own).start.checked_sub(1)?)
            }
            _ => self.mark(self.tokens_of(own).end),
        }
    }

    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        let words = |at: Ref| &self.tokens[token(at)].words;
        let members = match (range, arguments) {
            (WORDS | ANALYSES, _) => 0..self.slots.len(),
            (BETWEEN, &[a, b]) => words(a).end.min(words(b).end)..words(a).start.max(words(b).start),
            (LEFT, &[of]) => 0..words(of).start,
            (RIGHT, &[of]) => words(of).end..self.slots.len(),
            (ANALYSES_OF, &[of]) => return visit(of),
            (ARCS, _) => {
                let others = (0..self.tokens.len()).filter(|&other| other != self.tried.get());
                return others.filter_map(|other| self.arc_of(other)).any(visit);
            }
            (_, &[a, b]) => {
                return (token(a).min(token(b)) + 1..token(a).max(token(b))).filter_map(|it| self.mark(it)).any(visit);
            }
            _ => 0..0,
        };
        members.filter_map(|word| self.word(word)).any(visit)
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        match (measure, arguments) {
            (CROSSES, &[a, b]) => self.ends(a).zip(self.ends(b)).is_some_and(|(a, b)| cross(a, b)).into(),
            (WORD_COUNT, _) => self.slots.len() as i64,
            _ => 0,
        }
    }
}
