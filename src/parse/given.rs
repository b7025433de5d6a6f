//! The annotation that a sentence comes with, and a reader's corrections to it. The parser's guesses stay out of it.

use crate::formats::lattices::{Read, attached_row};
use crate::formats::script::Script;
use crate::formats::table::{Column, Filling};
use crate::model::lattice::{Answer, is_word};
use crate::model::sentence::{Sentence, Word};
use crate::parse::choices::Choice;
use crate::parse::output::Parse;
use crate::parse::{Parser, Prepared};
use crate::solver::relations::ROOT;

impl Parser {
    /// The sentence with all that its input says of it. A word that nobody has attached has no head.
    pub(crate) fn as_given(&self, read: &Read) -> Sentence {
        let (mut sentence, slots) = (read.lattice.sentence.clone(), &read.lattice.slots);
        let Some(table) = &read.table else { return sentence };
        let answers = read.answers();
        let is_head = |word: usize| answers.iter().any(|it| matches!(it.arc, Some((Some(head), _)) if head == word));
        for (at, (slot, answer)) in slots.iter().zip(&answers).enumerate() {
            let word = &mut sentence.words[slot.token];
            self.describe_as_given(word, read, at, &answer.tag);
            match &answer.arc {
                Some((Some(head), name)) => (word.head, word.relation) = (Some(slots[*head].token + 1), name.clone()),
                Some((None, _)) if is_head(at) => (word.head, word.relation) = (Some(0), ROOT.to_owned()),
                _ => {}
            }
            // Second heads, and the arcs inside a compound, have no column in CoNLL-U.
            let notes = table.arc_notes(slot.token);
            if notes.len() > usize::from(word.head.is_some_and(|head| head > 0)) {
                word.note("Annotation", &notes.join(";"));
            }
        }
        let root = sentence.words.iter().position(|word| word.head == Some(0));
        for (word, root) in sentence.words.iter_mut().filter(|word| !is_word(&word.form)).zip(root.iter().cycle()) {
            (word.head, word.relation) = (Some(root + 1), self.grammar.search.punctuation.clone());
        }
        sentence
    }

    /// Gives the word in slot `at` the analysis `tag` of its table, unless that cell is empty.
    fn describe_as_given(&self, word: &mut Word, read: &Read, at: usize, tag: &str) {
        if !is_word(tag) {
            return;
        }
        clear_analysis(word);
        match self.settled(&read.lattice.slots[at].description, tag, read.script) {
            Some(given) => self.describe(word, &given.list[0]),
            None => word.xpos = self.reader.in_own_script(tag, read.script).replace(char::is_whitespace, ","),
        }
    }

    /// Whether `written`, in the input's `script`, says the same as `tag`, in the pack's.
    pub(crate) fn is_same_analysis(&self, (written, script): (&str, Option<Script>), tag: &str) -> bool {
        let read = |tag, script| self.reader.tagged(tag, script, &self.grammar.schema);
        read(written, script).is_some_and(|written| Some(written) == read(tag, self.reader.script))
    }

    /// Whether two arcs have one head, and one relation in any of its spellings.
    pub(crate) fn is_same_arc(&self, a: &Answer, b: &Answer) -> bool {
        a.arc.as_ref().zip(b.arc.as_ref()).is_some_and(|((a_head, a), (b_head, b))| {
            a_head == b_head && (a_head.is_none() || self.printed_name(a) == self.printed_name(b))
        })
    }

    /// The tree that stands once `choices` are made, of which `parse` is the best parse. It is also put into the table
    /// of `read`. A sentence with arcs of its own keeps all that was not chosen; one without gets the parser's.
    pub(super) fn corrected(
        &self,
        read: &mut Read,
        prepared: &Prepared,
        parse: &Parse<'_>,
        choices: &[Choice],
    ) -> Sentence {
        let (given, slots, script) = (read.answers(), &prepared.lattice.slots, read.script);
        let has_new_analysis = |word: usize| {
            choices.iter().any(|choice| choice.word() == word && !choice.is_of_arc())
                && !self.is_same_analysis((&given[word].tag, script), parse.slots[word].tag)
        };
        if !read.has_arcs() {
            let mut tree = parse.sentence.clone();
            let Some(table) = &mut read.table else { return tree };
            self.filled(table, prepared, parse);
            for word in (0..slots.len()).filter(|&word| is_word(&given[word].tag) && !has_new_analysis(word)) {
                self.describe_as_given(&mut tree.words[slots[word].token], read, word, &given[word].tag);
                read.table
                    .iter_mut()
                    .for_each(|table| table.fill_word(slots[word].token, Column::Chosen, &given[word].tag));
            }
            return tree;
        }
        let mut roots = Vec::new();
        for (word, slot) in slots.iter().enumerate() {
            let (filling, chosen) = (self.filling(prepared, parse, word), &parse.slots[word]);
            if has_new_analysis(word) {
                match &mut read.table {
                    Some(table) => table.fill_word(slot.token, Column::Chosen, &filling.analysis),
                    None if chosen.tag.is_empty() => {}
                    None => {
                        clear_analysis(&mut read.lattice.sentence.words[slot.token]);
                        self.describe(&mut read.lattice.sentence.words[slot.token], chosen.analysis);
                    }
                }
            }
            if !choices.iter().any(|choice| choice.word() == word && choice.is_of_arc()) {
                continue;
            }
            roots.extend(filling.head.is_none().then_some(slot.token));
            let arc = Some((chosen.attachment.head, filling.relation.to_owned()));
            if self.is_same_arc(&given[word], &Answer { arc, ..Answer::default() }) {
                continue;
            }
            let old_head = given[word].arc.as_ref().and_then(|(head, _)| Some(slots[(*head)?].token));
            match &mut read.table {
                Some(table) => table.correct_arc(&filling, old_head, script.unwrap_or(Script::Iast)),
                None => {
                    let row = attached_row(&read.lattice.sentence, slot);
                    attach(&mut read.lattice.sentence.words[row], &filling, &parse.sentence.words[slot.token]);
                }
            }
        }
        let mut tree = self.as_given(read);
        // A table has no way to tell a root without dependents from a word that is not annotated.
        for root in roots.into_iter().filter(|_| read.table.is_some()) {
            (tree.words[root].head, tree.words[root].relation) = (Some(0), ROOT.to_owned());
        }
        tree
    }
}

fn clear_analysis(word: &mut Word) {
    [&mut word.lemma, &mut word.upos, &mut word.xpos, &mut word.feats].into_iter().for_each(String::clear);
}

/// Gives a row of CoNLL-U a new arc, which `parsed` has too.
fn attach(word: &mut Word, arc: &Filling<'_>, parsed: &Word) {
    let head = arc.head.map_or(0, |head| head + 1);
    let (old, new) = (format!("{}:{}", word.head.unwrap_or(0), word.relation), format!("{head}:{}", arc.relation));
    word.deps = word.deps.split('|').map(|it| if it == old { &new } else { it }).collect::<Vec<_>>().join("|");
    (word.head, word.relation) = (Some(head), arc.relation.to_owned());
    ["Rule", "Margin", "CloseCall"].into_iter().for_each(|name| word.remove_note(name));
    parsed.rule.iter().for_each(|rule| word.note("Rule", rule));
}
