//! `[punctuation]`: which tokens are marks, and where they hang once the words have their tree.

use regex::Regex;
use serde::Deserialize;

use crate::formats::lattices::describe_row;
use crate::model::lattice::{Lattice, Slot};
use crate::model::sentence::{Sentence, Word};
use crate::parse::marks::tokens_between;
use crate::rules::{Compiler, Text};
use crate::solver::chart::cross;
use crate::solver::relations::main_type;
use crate::sorting::Sorting;

pub(super) const SECTION: &str = "punctuation";
/// CoNLL-U's part of speech for a mark.
const PUNCT: &str = "PUNCT";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    marks: Text,
    #[serde(default)]
    pairs: Vec<(String, String)>,
    #[serde(default)]
    leading: Vec<Text>,
}

pub(super) struct Punctuation {
    /// What a token without a part of speech must match to be a mark.
    marks: Regex,
    /// Marks that open and close.
    pairs: Vec<(String, String)>,
    /// Relations whose phrase takes the mark before it, and never the one after.
    leading: Vec<String>,
}

impl Punctuation {
    pub fn compile(compiler: &mut Compiler<'_>) -> Option<Self> {
        let Written { marks, pairs, leading } = compiler.settings(SECTION)?;
        let relations = compiler.schema.declared_values(compiler.schema.feature("relation")?).to_vec();
        leading.iter().for_each(|name| _ = compiler.look_up("relation", name, &relations));
        let marks = compiler.regex(&marks);
        Some(Self { marks: compiler.keep(marks)?, pairs, leading: leading.into_iter().map(Text::into_inner).collect() })
    }

    pub fn is_mark(&self, form: &str) -> bool {
        self.marks.is_match(form)
    }

    /// Makes tokens of the marks at either end of the words of plain text, except in a form that `is_known` with them.
    pub fn cut_off(&self, Lattice { sentence, slots, .. }: &mut Lattice, is_known: impl Fn(&str) -> bool) {
        let is_mark = |letter: char| self.is_mark(letter.encode_utf8(&mut [0; 4]));
        slots.clear();
        for word in std::mem::take(&mut sentence.words) {
            let (mut before, mut form, mut after) = (Vec::new(), word.form.as_str(), Vec::new());
            // A run of one mark, such as `...`, is one token.
            while !self.is_mark(form) && (form.starts_with(is_mark) || form.ends_with(is_mark)) && !is_known(form) {
                let rest = match (form.chars().next().filter(|&it| is_mark(it)), form.chars().next_back()) {
                    (Some(first), _) => {
                        let rest = form.trim_start_matches(first);
                        before.push(&form[..form.len() - rest.len()]);
                        rest
                    }
                    (None, last) => {
                        let rest = form.trim_end_matches(|it| Some(it) == last);
                        after.insert(0, &form[rest.len()..]);
                        rest
                    }
                };
                form = rest;
            }
            let mut pieces = before.into_iter().chain([form]).chain(after).filter(|it| !it.is_empty()).peekable();
            while let Some(form) = pieces.next() {
                let misc = if pieces.peek().is_some() { "SpaceAfter=No" } else { "" };
                sentence.words.push(Word { form: form.to_owned(), misc: misc.to_owned(), ..Word::default() });
            }
        }
    }

    /// Makes words of the other tokens that are no marks, such as numbers and symbols.
    pub fn admit_words(&self, Lattice { sentence, slots, .. }: &mut Lattice, is_conllu: bool) {
        let is_word = |word: &Word| match word.upos.as_str() {
            upos if is_conllu && !upos.is_empty() => upos != PUNCT,
            _ => !self.is_mark(&word.form),
        };
        let others = tokens_between(slots, sentence.words.len()).map(|(token, _)| token);
        let mut admitted: Vec<usize> = others.filter(|&token| is_word(&sentence.words[token])).collect();
        if !is_conllu {
            admitted.iter().for_each(|&token| sentence.words[token].upos.clear());
        }
        // A row of stars is a sentence in a treebank, and needs a root.
        if slots.is_empty() && admitted.is_empty() && !sentence.words.is_empty() {
            admitted.push(0);
        }
        if !admitted.is_empty() {
            slots.extend(
                admitted.into_iter().map(|token| Slot { token, description: describe_row(&sentence.words[token]) }),
            );
            slots.order_by_key(|slot| slot.token);
        }
    }

    /// Hangs each mark from the phrase that it sets off, so that it makes no arc non-projective.
    pub fn attach(&self, sentence: &mut Sentence, slots: &[Slot]) {
        let marks: Vec<usize> = tokens_between(slots, sentence.words.len()).map(|(token, _)| token).collect();
        if marks.is_empty() {
            return;
        }
        let mut tree = Shape::of(sentence, &marks);
        for (open, close) in self.paired(sentence, &marks) {
            let leaves = |word: &usize| tree.heads[*word].is_none_or(|head| head < open || close < head);
            let tops: Vec<usize> = (open..close).filter(|word| !tree.is_mark[*word]).filter(leaves).collect();
            tree.hang(open, tops.first().copied());
            tree.hang(close, tops.last().copied());
        }
        for &mark in &marks {
            let wanted = self.heads_for(sentence, &tree, mark);
            tree.hang(mark, wanted.iter().copied());
            let word = &mut sentence.words[mark];
            word.head = tree.heads[mark].or(wanted.last().copied()).map(|head| head + 1);
            if word.upos.is_empty() {
                PUNCT.clone_into(&mut word.upos);
            }
        }
    }

    /// The marks that open and close, the inner ones first.
    fn paired(&self, sentence: &Sentence, marks: &[usize]) -> Vec<(usize, usize)> {
        let (mut open, mut pairs) = (Vec::<usize>::new(), Vec::new());
        let form = |token: usize| &sentence.words[token].form;
        for &mark in marks {
            let closes = |&first: &usize| self.pairs.iter().any(|(a, b)| b == form(mark) && a == form(first));
            if let Some(depth) = open.iter().rposition(closes) {
                pairs.push((open[depth], mark));
                open.truncate(depth);
            } else if self.pairs.iter().any(|(opening, _)| opening == form(mark)) {
                open.push(mark);
            }
        }
        pairs
    }

    /// The words from which a mark may hang, the best first.
    fn heads_for(&self, sentence: &Sentence, tree: &Shape, mark: usize) -> Vec<usize> {
        let is_word = |token: &usize| !tree.is_mark[*token];
        let (before, after) = ((0..mark).rfind(is_word), (mark..tree.heads.len()).find(is_word));
        // The phrases that end at the mark, and those that start there, the largest first.
        let [ending, starting] = [before, after].map(|neighbour| {
            let is_aside = |word: &usize| tree.spans[*word].1 < mark || mark < tree.spans[*word].0;
            let mut phrases: Vec<usize> = tree.ancestors(neighbour).take_while(is_aside).collect();
            phrases.reverse();
            phrases
        });
        let leads = |word: usize| self.leading.iter().any(|name| name == main_type(&sentence.words[word].relation));
        let follows_head = |word: &usize| tree.heads[*word].is_some_and(|head| head < mark);
        let is_opened_alike = |word: &usize| {
            let opening =
                tree.spans[*word].0.checked_sub(1).filter(|&it| tree.is_mark[it] && tree.heads[it] == Some(*word));
            !leads(*word) && opening.is_some_and(|it| sentence.words[it].form == sentence.words[mark].form)
        };
        let postposed = starting.first().copied().filter(follows_head);
        let closed = ending.iter().copied().find(is_opened_alike).filter(|_| after.is_some());
        let best = [postposed.filter(|&word| leads(word)), closed, postposed].into_iter().flatten();
        best.chain(ending).chain(starting).chain(tree.ancestors(before)).chain(after).chain(before).collect()
    }
}

/// A sentence's tree over its tokens, in which a mark has no head until it is hung.
struct Shape {
    heads: Vec<Option<usize>>,
    is_mark: Vec<bool>,
    /// The first and the last word under each word.
    spans: Vec<(usize, usize)>,
}

impl Shape {
    fn of(sentence: &Sentence, marks: &[usize]) -> Self {
        let count = sentence.words.len();
        let heads = sentence.words.iter().map(|word| word.head?.checked_sub(1)).collect();
        let mut tree = Self { heads, is_mark: vec![false; count], spans: Vec::new() };
        marks.iter().for_each(|&mark| (tree.heads[mark], tree.is_mark[mark]) = (None, true));
        let mut spans: Vec<(usize, usize)> = (0..count).map(|token| (token, token)).collect();
        for word in 0..count {
            tree.ancestors(Some(word)).for_each(|it| spans[it] = (spans[it].0.min(word), spans[it].1.max(word)));
        }
        Self { spans, ..tree }
    }

    /// A word itself, and then those above it.
    fn ancestors(&self, word: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(word, |&word| self.heads[word]).take(self.heads.len())
    }

    /// Hangs a mark that has no head yet from the first of `heads` that it reaches without crossing an arc.
    fn hang(&mut self, mark: usize, heads: impl IntoIterator<Item = usize>) {
        let span = |a: usize, b: usize| (a.min(b) as u32, a.max(b) as u32);
        let is_clear = |&head: &usize| {
            // An arc between words that does not pass over the mark is no fault of the mark's.
            let counts = |dep: usize, other: usize| self.is_mark[dep] || (dep < mark) != (other < mark);
            let crosses = |(dep, other): (usize, &Option<usize>)| {
                other.is_some_and(|it| counts(dep, it) && cross(span(dep, it), span(mark, head)))
            };
            let is_under = |word: usize| self.is_mark[word] || self.ancestors(Some(word)).any(|it| it == head);
            !self.heads.iter().enumerate().any(crosses) && (mark.min(head)..mark.max(head)).all(is_under)
        };
        self.heads[mark] = self.heads[mark].or_else(|| heads.into_iter().find(is_clear));
    }
}
