//! Labelling arcs and re-attaching them.

use std::iter::successors;

use super::indexed::Indexed;
use super::rules::{Move, Name, Reattachment, Rule};
use super::world::{Relation, Tree, Word};
use crate::rules::condition::{Candidates, Condition, Ref, Screen};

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
            let (values, own, around) = ([parent, child], self[child].category, self[parent].category);
            let rule = rules
                .labelling
                .among(|block| block.candidates(own, Some(around), self, &values))
                .find(|rule| rule.when.holds(self, &values));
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
        let Indexed { rules, blocks } = &self.rules.reattachments;
        for block in blocks {
            let of_word = |tree: &Self, word: &Word| {
                word.governor
                    .map_or(0, |head| block.candidates(tree[word.node].category, None, tree, &[word.node, head]))
            };
            let mut candidates: Vec<Candidates> = self.words.iter().map(|word| of_word(self, word)).collect();
            let mut of_any = candidates.iter().fold(0, |all, own| all | own);
            for (number, (_, rule)) in rules[block.first..].iter().take(Screen::SIZE).enumerate() {
                if of_any >> number & 1 == 0 {
                    continue;
                }
                let mut next = 0;
                while let Some(skipped) = candidates[next..].iter().position(|own| own >> number & 1 == 1) {
                    next += skipped + 1;
                    let Some(ends) = self.try_rule(rule, next - 1) else { continue };
                    for (own, word) in candidates.iter_mut().zip(&self.words) {
                        if ends.contains(&word.node) || word.governor.is_some_and(|head| ends.contains(&head)) {
                            *own = of_word(self, word);
                            of_any |= *own;
                        }
                    }
                }
            }
        }
    }

    /// Gives the word and its former head if the rule has applied.
    fn try_rule(&mut self, rule: &Rule<Reattachment>, place: usize) -> Option<[Ref; 2]> {
        let Word { node: dep, top, governor, .. } = self.words[place];
        let head = governor.filter(|&head| rule.when.holds(self, &[dep, head]))?;
        if self[top].parent.is_some_and(|phrase| self.is_marked(phrase)) {
            return None;
        }
        self.apply(rule, place, head)?;
        self.words[place].trace.reattached.push(rule.number);
        self.trace.fired.push(rule.number);
        Some([dep, head])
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
        for distance in 1..=place.max(self.words.len() - place) {
            for place in [place.wrapping_sub(distance), place + distance] {
                let Some(&Word { node: target, .. }) = self.words.get(place) else { continue };
                if fits.holds(self, &[dep, head, target]) && !is_under_dep(target) {
                    return Some(target);
                }
            }
        }
        None
    }
}
