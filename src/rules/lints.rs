//! What is legal in a pack but almost surely a mistake.

use std::cmp::Ordering;

use crate::error::Fault;
use crate::rules::catalogue::WrittenRule;
use crate::rules::condition::{Number, Test};
use crate::rules::inspection::Clause;
use crate::rules::items::{Mask, Schema, Storage};
use crate::rules::{JobKind, Pack, Text};
use crate::sorting::Sorting;

impl Pack {
    /// Warnings about an inspected pack that has been compiled.
    pub fn warnings(&self) -> Vec<Fault> {
        let mut warnings = Vec::new();
        if let Some(Ok(impossible)) = self.inspection.as_ref().map(|inspection| inspection.impossible.lock()) {
            warnings.extend(
                impossible
                    .iter()
                    .map(|(clause, why)| self.fault(clause.span(), format!("the condition cannot hold: {why}"))),
            );
        }
        let rules = self.catalogue();
        let tests = |rule: &WrittenRule| -> Vec<Test> {
            let clauses = rule.when.iter().flat_map(|condition| self.clauses(condition));
            clauses.flat_map(|clause| clause.test.conjuncts().to_vec()).collect()
        };
        let tests: Vec<Vec<Test>> = rules.iter().map(tests).collect();
        for (at, rule) in rules.iter().enumerate().filter(|(at, rule)| rule.when.is_none() || !tests[*at].is_empty()) {
            let shadows = |&other: &usize| {
                let is_compiled = rules[other].when.is_none() || !tests[other].is_empty();
                is_compiled
                    && tests[other].iter().all(|test| tests[at].contains(test))
                    && outranks(&rules[other], rule, other < at)
            };
            if let Some(other) = (0..rules.len()).filter(|&other| other != at).find(shadows).map(|other| &rules[other])
            {
                let message =
                    format!("`{}` is shadowed: wherever it holds, `{}` does the same first", rule.id, other.id);
                warnings.push(self.fault(rule.span.clone(), message).with_help(format!(
                    "`{}` is at {}",
                    other.id,
                    self.place(other.span.clone())
                )));
            }
        }
        if self.job != JobKind::Shared {
            let unused = self.unused_names().into_iter();
            warnings.extend(
                unused.map(|(kind, name)| {
                    self.fault(name.span(), format!("the {kind} `{}` is never used", name.get_ref()))
                }),
            );
        }
        warnings.order_by_key(|fault| (fault.file().to_owned(), fault.line()));
        warnings.dedup();
        warnings
    }

    /// For each old spelling in the pack's own files, what to write now.
    pub fn advice(&self) -> Vec<String> {
        let mut advice = Vec::new();
        let templates = self.named::<Text>("templates", &mut Vec::new()).into_iter();
        for (name, _) in templates.filter(|(name, parts)| {
            parts.get_ref().contains("arc.rule") && self.is_own(&name.span()) && !self.has_retired(name)
        }) {
            advice.push(format!("{}: weights on `arc.rule` are lost to an arc that a new or renamed rule takes over; use `arc.relation`", self.place(name.span())));
        }
        for entry in self.entries.iter().filter(|entry| entry.layer + 1 == self.sources().len()) {
            self.respelt(entry, &mut |span, message| advice.push(format!("{}: {message}", self.place(span))));
        }
        advice
    }
}

/// Whether `first` does what `second` does, and is chosen where both apply.
fn outranks(first: &WrittenRule, second: &WrittenRule, is_earlier: bool) -> bool {
    // The costs of two constraints add up, and so neither hides the other.
    let is_priced = |rule: &WrittenRule| rule.contains_key("require") && rule.cost.is_some();
    (&first.section, first.force, &first.then) == (&second.section, second.force, &second.then)
        && !is_priced(first)
        && !is_priced(second)
        && (first.precedence(second).is_lt() || (first.precedence(second).is_eq() && is_earlier))
}

/// The first clause that cannot hold together with those before it, and why.
pub(super) fn contradiction<'c>(clauses: &'c [Clause], schema: &Schema) -> Option<(&'c Clause, &'static str)> {
    let mut earlier: Vec<&Test> = Vec::new();
    for clause in clauses {
        for test in clause.test.conjuncts() {
            let alone = matches!(test, Test::Bits(_, mask) if words_of(*mask, schema).is_some_and(|(_, words)| words.is_empty()));
            let why = alone.then_some("the class is empty");
            if let Some(why) = why.or_else(|| {
                earlier.iter().find_map(|other| clash(other, test, schema).or_else(|| clash(test, other, schema)))
            }) {
                return Some((clause, why));
            }
            earlier.push(test);
        }
    }
    None
}

fn clash(a: &Test, b: &Test, schema: &Schema) -> Option<&'static str> {
    const DENIED: &str = "it both requires and denies the same thing";
    match (a, b) {
        (_, Test::Not(denied)) if **denied == *a => Some(DENIED),
        (Test::Bits(path, required), Test::Not(denied)) => {
            let covers = |mask: &Mask| mask.word == required.word && required.bits & !mask.bits == 0;
            matches!(&**denied, Test::Bits(other, mask) if other == path && covers(mask)).then_some(DENIED)
        }
        // What a link leads to may be a word with several analyses, and so with several values.
        (Test::Bits(path, a), Test::Bits(other, b)) if path == other && path.links.is_empty() => {
            are_exclusive(*a, *b, schema).then_some("it requires two different values of one feature")
        }
        (Test::Before(a, b), Test::Before(c, d)) => (a == d && b == c).then_some("it requires both orders"),
        (
            Test::Compare(a, a_orders, Number::Constant(a_limit)),
            Test::Compare(b, b_orders, Number::Constant(b_limit)),
        ) if a == b => {
            let fits = |value: i64, orders: &[Ordering; 2], limit: &i64| orders.contains(&value.cmp(limit));
            let mut near =
                [a_limit, b_limit].into_iter().flat_map(|limit| [-1, 0, 1].map(|step| limit.saturating_add(step)));
            (!near.any(|value| fits(value, a_orders, a_limit) && fits(value, b_orders, b_limit)))
                .then_some("no number fits both comparisons")
        }
        _ => None,
    }
}

fn are_exclusive(a: Mask, b: Mask, schema: &Schema) -> bool {
    if let Some(((a_slot, a), (b_slot, b))) = words_of(a, schema).zip(words_of(b, schema)) {
        return a_slot == b_slot && !a.iter().any(|word| b.contains(word));
    }
    let is_within =
        |mask: Mask, all: &[Mask]| all.iter().any(|all| all.word == mask.word && mask.bits & !all.bits == 0);
    let share_a_feature = schema.features.iter().any(|feature| match &feature.storage {
        Storage::Choice { first_bit, values } => {
            let all = Mask::covering(*first_bit..first_bit + values.len());
            is_within(a, &all) && is_within(b, &all)
        }
        _ => false,
    });
    share_a_feature && (a.word != b.word || a.bits & b.bits == 0)
}

/// The text slot and the words that set `mask`, if it is the bit of one list of words.
fn words_of(mask: Mask, schema: &Schema) -> Option<(usize, Vec<&str>)> {
    let &(bit, slot) = schema.word_list_bits.iter().find(|(bit, _)| Mask::of_bit(*bit) == mask)?;
    let words = schema.text_tests[slot].words.iter().filter(|(_, bits)| bits.contains(&bit));
    Some((slot, words.map(|(word, _)| word.as_str()).collect()))
}
