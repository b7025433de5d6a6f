//! Refusing a grammar that `pest_meta` could not load in reasonable time, memory or stack.
//!
//! It writes out repetitions such as `x{9}` and `x+`, and follows each use of a rule afresh.

use pest::iterators::{Pair, Pairs};
use pest_meta::parser::Rule;
use rustc_hash::FxHashMap;

use super::loading::{Flaw, place};

/// Terms and operators: as the grammar is written, in one rule with its repetitions written out,
/// and in one rule with the rules that it uses written out too.
const MAX_WRITTEN: usize = 3_000;
const MAX_IN_RULE: usize = 1_000;
const MAX_WRITTEN_OUT: usize = 1_000_000;

pub(super) fn check(pairs: Pairs<'_, Rule>) -> Result<(), Flaw> {
    if let Some(excess) = pairs.clone().flatten().filter(is_part).nth(MAX_WRITTEN) {
        return Err((place(&excess), format!("a grammar can have {MAX_WRITTEN} terms and operators")));
    }
    let rules = pairs.filter(|pair| pair.as_rule() == Rule::grammar_rule).filter_map(|rule| {
        let mut parts = rule.into_inner();
        Some((parts.next()?, parts.find(|part| part.as_rule() == Rule::expression)?))
    });
    let rules: Vec<_> = rules.collect();
    let bodies = rules.iter().map(|(name, body)| (name.as_str(), body.clone())).collect();
    let mut written_out = Sizes { bodies, known: FxHashMap::default() };
    for (name, body) in &rules {
        if Sizes::default().of(body.clone()) > MAX_IN_RULE {
            return Err((
                place(name),
                format!("with its repetitions written out, the rule has over {MAX_IN_RULE} parts"),
            ));
        }
        if written_out.of(name.clone()) > MAX_WRITTEN_OUT {
            let cause = format!("with the rules that it uses written out, the rule has over {MAX_WRITTEN_OUT} parts");
            return Err((place(name), cause));
        }
    }
    Ok(())
}

fn is_part(pair: &Pair<'_, Rule>) -> bool {
    use Rule::*;
    let operators = [optional_operator, repeat_operator, positive_predicate_operator, negative_predicate_operator];
    pair.as_rule() == term || operators.contains(&pair.as_rule()) || copies(pair).is_some()
}

/// How many times a repetition writes out what it repeats.
fn copies(pair: &Pair<'_, Rule>) -> Option<usize> {
    let numbers = || pair.clone().into_inner().filter(|part| part.as_rule() == Rule::number);
    let largest = || numbers().map(|number| number.as_str().parse().unwrap_or(usize::MAX)).max().unwrap_or(1);
    match pair.as_rule() {
        Rule::repeat_once_operator => Some(2),
        Rule::repeat_min => Some(largest().saturating_add(1)),
        Rule::repeat_exact | Rule::repeat_max | Rule::repeat_min_max => Some(largest()),
        _ => None,
    }
}

/// Counts parts, with each of the rules in `bodies` written out where it is used.
#[derive(Default)]
struct Sizes<'g> {
    bodies: FxHashMap<&'g str, Pair<'g, Rule>>,
    known: FxHashMap<&'g str, usize>,
}

impl<'g> Sizes<'g> {
    fn of(&mut self, pair: Pair<'g, Rule>) -> usize {
        if pair.as_rule() == Rule::identifier {
            // The body is taken out, so a rule that uses itself counts for nothing the second time.
            if let Some(body) = self.bodies.remove(pair.as_str()) {
                let size = self.of(body);
                self.known.insert(pair.as_str(), size);
            }
            return self.known.get(pair.as_str()).copied().unwrap_or(0);
        }
        let mut size = usize::from(is_part(&pair));
        for part in pair.into_inner() {
            size = match copies(&part) {
                Some(copies) => size.saturating_mul(copies.max(1)),
                None => size.saturating_add(self.of(part)),
            };
        }
        size
    }
}
