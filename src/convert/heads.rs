//! Finding the head of each phrase, and hanging its other children from it.

use super::indexed::Block;
use super::rules::{Row, RuleId};
use super::sections::Side;
use super::world::Tree;
use crate::rules::condition::Ref;

impl Tree<'_> {
    /// `phrases` has children before their parents, so a rule can ask for the head word of a child.
    pub fn find_heads(&mut self, phrases: &[Ref]) {
        for &phrase in phrases {
            let Some((head, rule)) = self.choose(phrase) else { continue };
            self.trace.fired.extend(rule);
            let governor = self[head].word;
            (self[phrase].head, self[phrase].word) = (Some(head), governor);
            let is_choice = self[phrase].first != self[phrase].last;
            let mut next = self[phrase].first;
            while let Some(child) = next {
                next = self[child].next;
                let Some(word) = self.word_mut(child) else { continue };
                if child == head {
                    word.top = phrase;
                } else {
                    word.governor = governor;
                }
                if is_choice || word.trace.head.is_none() {
                    word.trace.head = rule;
                }
            }
        }
    }

    /// Whether `phrase` has a child that is marked as its head.
    pub fn is_marked(&self, phrase: Ref) -> bool {
        self[phrase].head.is_some_and(|head| Some(self[head].category) == self.rules.labels.head_mark)
    }

    /// The head child and the rule that chose it. A mark outranks a supplied word, that the rules, and they the table.
    fn choose(&mut self, phrase: Ref) -> Option<(Ref, Option<RuleId>)> {
        let (rules, category) = (self.rules, self[phrase].category);
        let row = rules.table[category].as_ref();
        if row.is_none() && Some(category) != rules.labels.head_mark {
            let name = &self.items.entries[self[phrase].entry].text;
            let message = format!("the head table has no row for `{name}`, so its default is used");
            self.warnings.push((phrase.0 as usize, message));
        }
        let row = row.unwrap_or(&rules.default_row);
        let mut supplied = None;
        for child in self.children(phrase, Side::Left) {
            if Some(self[child].category) == rules.labels.head_mark {
                return Some((child, None));
            }
            if self[child].head.is_none() {
                supplied = supplied.or(self.word(child)?.supplied.as_ref().map(|(_, rule)| (child, Some(*rule))));
            }
        }
        let only = self[phrase].first.filter(|_| self[phrase].first == self[phrase].last);
        let by_rule = || {
            let for_some_child = |block: &Block| {
                let own = |child: Ref| block.candidates(category, Some(self[child].category), self, &[phrase, child]);
                self.children(phrase, Side::Left).fold(0, |all, child| all | own(child))
            };
            rules.heads.among(for_some_child).find_map(|rule| {
                let fits = |&child: &Ref| {
                    rule.action.among.has(self[child].category) && rule.when.holds(self, &[phrase, child])
                };
                self.children(phrase, rule.action.from).find(fits).map(|child| (child, Some(rule.number)))
            })
        };
        let by_table = || self.by_table(phrase, row).map(|child| (child, Some(row.id)));
        if let Some(given) = supplied.or(only.map(|child| (child, Some(row.id)))) {
            return Some(given);
        }
        by_rule().or_else(by_table).map(|chosen| self.pass_on(phrase, chosen))
    }

    /// Each rule in turn moves the head for as long as it fits. It moves it one way only, so it ends.
    fn pass_on(&mut self, phrase: Ref, (mut head, mut decider): (Ref, Option<RuleId>)) -> (Ref, Option<RuleId>) {
        for rule in self.rules.passing.of(self[phrase].category) {
            while rule.when.holds(self, &[phrase, head]) {
                let step =
                    |&child: &Ref| if rule.action.toward == Side::Left { self[child].prev } else { self[child].next };
                let mut siblings = std::iter::successors(step(&head), step);
                let Some(target) = siblings.find(|&target| rule.action.to.holds(self, &[phrase, head, target])) else {
                    break;
                };
                self.trace.fired.extend(decider.replace(rule.number));
                head = target;
            }
        }
        (head, decider)
    }

    fn by_table(&self, phrase: Ref, row: &Row) -> Option<Ref> {
        let never = &self.rules.labels.never_head;
        let mut found = None::<(usize, Ref)>;
        for child in self.children(phrase, Side::Left) {
            let Some((rank, from)) = row.ranks[self[child].category] else { continue };
            if found.is_none_or(|(best, _)| rank < best || (rank == best && from == Side::Right)) {
                found = Some((rank, child));
            }
        }
        found
            .map(|(_, child)| child)
            .or_else(|| self.children(phrase, row.otherwise).find(|&child| !never.has(self[child].category)))
            .or_else(|| self.children(phrase, row.otherwise).next())
    }
}
