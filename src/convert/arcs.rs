//! Labelling arcs and re-attaching them.

use std::iter::successors;

use super::rules::{Move, Name, Reattachment, Rule};
use super::world::{Relation, Tree};
use crate::rules::condition::{Condition, Ref};

impl Tree<'_> {
    /// Gives each arc the relation of the first label rule that fits its phrase and that phrase's parent.
    pub fn label(&mut self) {
        let rules = self.rules;
        for place in 0..self.words.len() {
            let child = self.words[place].top;
            let Some(parent) = self[child].parent else {
                self.words[place].relation = Some(Relation::Named(rules.root_relation));
                continue;
            };
            let rule = rules
                .labelling
                .of(self[child].category)
                .find(|rule| rule.action.parent.has(self[parent].category) && rule.when.holds(self, &[parent, child]));
            let relation = match rule.map(|rule| &rule.action.relation) {
                Some(Name::Fixed(relation)) => Relation::Named(*relation),
                Some(Name::From(term)) => match term.name(self, &[parent, child]).as_str() {
                    "_" => Relation::Named(rules.default_relation),
                    name => Relation::Read(self.items.arc(rules, name)),
                },
                None => Relation::Named(rules.default_relation),
            };
            (self.words[place].relation, self.words[place].trace.label) =
                (Some(relation), rule.map(|rule| rule.number));
            self.trace.fired.extend(rule.map(|rule| rule.number));
        }
    }

    /// Each rule in turn sees each word once, so the rules end however they undo each other.
    pub fn reattach(&mut self) {
        let spoken: Vec<usize> = self.words.iter().map(|word| self[word.node].category).collect();
        for (categories, rule) in &self.rules.reattachments.rules {
            for place in (0..spoken.len()).filter(|&place| categories.has(spoken[place])) {
                let (dep, top) = (self.words[place].node, self.words[place].top);
                if let Some(head) = self.words[place].governor
                    && rule.when.holds(self, &[dep, head])
                    && !self[top].parent.is_some_and(|phrase| self.is_marked(phrase))
                    && self.apply(rule, place, head).is_some()
                {
                    self.words[place].trace.reattached.push(rule.number);
                    self.trace.fired.push(rule.number);
                }
            }
        }
    }

    /// `None` if the rule finds nowhere to put the word.
    fn apply(&mut self, rule: &Rule<Reattachment>, place: usize, head: Ref) -> Option<()> {
        let dep = self.words[place].node;
        match &rule.action.how {
            Move::Stay => {}
            Move::To(fits) => self.words[place].governor = Some(self.nearest(place, head, fits)?),
            Move::Promote(demoted) => {
                let old = self.word_mut(head)?;
                old.trace.reattached.push(rule.number);
                let inherited = (old.governor.replace(dep), old.relation.replace(Relation::Named(*demoted)));
                (self.words[place].governor, self.words[place].relation) = inherited;
            }
        }
        // The root keeps its relation, whichever word it is.
        if let Some(relation) = rule.action.relation.filter(|_| self.words[place].governor.is_some()) {
            self.words[place].relation = Some(Relation::Named(relation));
        }
        Some(())
    }

    /// The nearest new head that `fits`, the left one of two. A word's own descendants would make a cycle.
    fn nearest(&self, place: usize, head: Ref, fits: &Condition) -> Option<Ref> {
        let dep = self.words[place].node;
        let is_under_dep = |word| successors(Some(word), |&word| self.word(word)?.governor).any(|word| word == dep);
        let places = (1..self.words.len()).flat_map(|distance| [place.wrapping_sub(distance), place + distance]);
        let mut targets = places.filter_map(|place| self.words.get(place)).map(|word| word.node);
        targets.find(|&target| fits.holds(self, &[dep, head, target]) && !is_under_dep(target))
    }
}
