//! A converted tree laid open for a search: each of its nodes, with what the variables of rules would be there.

use std::ops::Range;

use super::items::Spoken;
use super::world::{ARC, Tree};
use super::{Converter, Options, sentence};
use crate::error::Fault;
use crate::formats::brackets::Written;
use crate::model::sentence::Sentence;
use crate::rules::condition::{Ref, World};

/// A word or phrase.
pub(crate) struct Place<'a> {
    pub node: Ref,
    pub label: &'a str,
    pub is_word: bool,
    pub parent: Option<Ref>,
    /// The word that heads it, that word's arc, and the word that the arc hangs from.
    pub word: Ref,
    pub arc: Ref,
    pub governor: Option<Ref>,
    /// The words that it covers, counted from 0.
    pub span: Range<usize>,
}

pub(crate) trait Visitor {
    fn visit(&mut self, world: &impl World, place: Place<'_>);
}

impl Converter {
    /// Converts the tree that has `number` in the file `stem`, and shows `visitor` its nodes in order.
    pub(crate) fn search(
        &self,
        written: &Written,
        (stem, number): (&str, usize),
        options: Options,
        visitor: &mut impl Visitor,
    ) -> Result<Sentence, Fault> {
        let located = self.build(written)?;
        let nodes = &located.tree.nodes;
        let look = |tree: &mut Tree<'_>, sentence: &Sentence, script| {
            for (place, word) in sentence.words.iter().enumerate() {
                let node = tree.words[place].node;
                let label =
                    if tree.words[place].supplied.is_some() { &word.xpos } else { &nodes[node.0 as usize].label };
                let spoken = Spoken { label, form: &word.form, upos: &word.upos, feats: &word.feats, script };
                let entry = tree.items.word(tree.rules, spoken);
                tree.set_entry(node, entry);
            }
            for (node, written) in (0..).map(Ref).zip(nodes) {
                let Some(word) = tree.word(node) else { continue };
                let (own, label) = (&tree[node], written.label.as_str());
                let span = own.extent.start as usize..own.extent.end as usize;
                let (is_word, parent, governor) = (word.node == node, own.parent, word.governor);
                let (word, arc) = (word.node, Ref(word.node.0 | ARC));
                visitor.visit(&*tree, Place { node, label, is_word, parent, word, arc, governor, span });
            }
        };
        let converted = self.convert_and_look(&located.tree, options, look);
        let (mut sentence, ..) = converted.ok_or_else(|| located.fault(0, "the tree has no words"))?;
        sentence::add_comments(&mut sentence, &located.tree, &sentence::id_of(&located.tree, stem, number));
        Ok(sentence)
    }
}
