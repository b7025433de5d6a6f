//! From a tree as written to the tree that rules see: words supplied and numbered, phrases moved home.

use super::items::Spoken;
use super::rules::RuleId;
use super::sections::Side;
use super::world::Tree;
use crate::formats::script::Script;
use crate::model::phrase::{NodeKind, PhraseTree};
use crate::rules::condition::Ref;

/// The node of an empty head, with the word for it and the rule that gives it.
type Supplied = (Ref, (String, RuleId));

fn at(node: usize) -> Ref {
    Ref(node as u32)
}

impl Tree<'_> {
    /// Numbers the words of `written` in spoken order, with those that rules supply.
    pub fn read_words(&mut self, written: &PhraseTree, script: Option<Script>) {
        // Each open phrase, with the word to supply at its end.
        let mut open: Vec<(usize, Option<Supplied>)> = Vec::new();
        for number in 0..=written.nodes.len() {
            while let Some((phrase, last)) = open.pop_if(|(phrase, _)| !written.span(*phrase).contains(&number)) {
                if let Some((node, word)) = last {
                    self.push_word(node, Some(word));
                }
                self.nodes[phrase].extent.end = self.words.len() as u32;
            }
            let Some(node) = written.nodes.get(number) else { break };
            match &node.kind {
                NodeKind::Phrase => {
                    let entry = self.items.phrase(self.rules, &node.label);
                    self.set_entry(at(number), entry);
                    self.nodes[number].parent = node.parent.map(at);
                    self.nodes[number].extent.start = self.words.len() as u32;
                    let mut supplied = self.supply(written, number, script);
                    if let Some((_, (node, word))) = supplied.take_if(|(side, _)| *side == Side::Left) {
                        self.push_word(node, Some(word));
                    }
                    open.push((number, supplied.map(|(_, last)| last)));
                }
                NodeKind::Word { form, .. } => {
                    let entry =
                        self.items.word(self.rules, Spoken { label: &node.label, form, script, ..Spoken::default() });
                    self.set_entry(at(number), entry);
                    self.push_word(at(number), None);
                }
                NodeKind::Site { displaced } => self.nodes[*displaced].is_displaced = true,
                NodeKind::Gap | NodeKind::EmptyHead => {}
            }
        }
    }

    /// The word for the empty head of `phrase`, and the side at which it goes.
    fn supply(&mut self, written: &PhraseTree, phrase: usize, script: Option<Script>) -> Option<(Side, Supplied)> {
        let empty = written.children(phrase).find(|&child| written.nodes[child].kind == NodeKind::EmptyHead)?;
        let rules = self.rules;
        let Some(rule) =
            rules.empty_heads.of(self.nodes[phrase].category).find(|rule| rule.when.holds(self, &[at(phrase)]))
        else {
            let label = &written.nodes[phrase].label;
            self.warnings
                .push((empty, format!("no rule supplies the empty head of `{label}`, so it is taken as a gap")));
            return None;
        };
        let form = rules.respelt(&rule.action.form, script);
        let entry =
            self.items.word(rules, Spoken { label: &rule.action.label, form: &form, script, ..Spoken::default() });
        self.set_entry(at(empty), entry);
        self.trace.fired.push(rule.number);
        Some((rule.action.at, (at(empty), (form, rule.number))))
    }

    /// Links the nodes that have words, each displaced phrase at its site. Gives the phrases, children first.
    pub fn link(&mut self, written: &PhraseTree) -> Vec<Ref> {
        let mut order = Vec::with_capacity(written.nodes.len());
        order.extend(written.nodes.first().map(|_| 0));
        let mut done = 0;
        while let Some(&phrase) = order.get(done) {
            done += 1;
            for child in written.children(phrase) {
                let child = match written.nodes[child].kind {
                    NodeKind::Site { displaced } => displaced,
                    _ if self.nodes[child].is_displaced => continue,
                    _ => child,
                };
                self.nodes[child].parent = Some(at(phrase));
                order.push(child);
            }
        }
        let mut phrases = Vec::with_capacity(order.len());
        for node in order.into_iter().rev().map(at) {
            if self[node].first.is_some() {
                phrases.push(node);
            } else if self[node].word.is_none() {
                continue;
            }
            let Some(parent) = self[node].parent else { continue };
            self[node].next = self[parent].first.replace(node);
            match self[node].next {
                Some(next) => self[next].prev = Some(node),
                None => self[parent].last = Some(node),
            }
        }
        phrases
    }
}
