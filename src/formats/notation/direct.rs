//! Running a simple grammar without `pest_vm`, which looks up every rule by its name and prepares an error at every step.
//!
//! It only says what a text that fits has matched. Anything else is left to the machine.

use std::ops::Range;

use pest_meta::ast::RuleType;
use pest_meta::optimizer::{OptimizedExpr, OptimizedRule};

const MAX_DEPTH: usize = 100;
const MAX_STEPS: usize = 100_000;

/// A rule's number, and the bytes that it matched.
pub(crate) type Match = (usize, Range<usize>);

enum Expr {
    Text(String),
    Between(char, char),
    Start,
    End,
    Rule(usize),
    /// Whether the inner one must match, and it.
    Ahead(bool, Box<Expr>),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    Repeated(Box<Expr>),
    /// Up to one of these texts, with whether each byte begins one.
    Until(Vec<String>, Box<[bool; 256]>),
}

pub(super) struct Direct {
    rules: Vec<(RuleType, Expr)>,
    start: usize,
}

struct Run<'a> {
    rules: &'a [(RuleType, Expr)],
    text: &'a str,
    matches: Vec<Match>,
    /// 0 once it has given up.
    steps_left: usize,
}

impl Direct {
    /// `None` for a grammar with implicit white space, a stack, or other built-in rules than a few.
    pub fn new(rules: &[OptimizedRule], start: &str) -> Option<Self> {
        // Capitals may name a rule that pest treats in its own way.
        let compile = |rule: &OptimizedRule| {
            Some((rule.ty, Expr::of(&rule.expr, rules, 0)?)).filter(|_| rule.name.contains(char::is_lowercase))
        };
        let start = rules.iter().position(|rule| rule.name == start)?;
        Some(Self { rules: rules.iter().map(compile).collect::<Option<_>>()?, start })
    }

    /// Outer matches come before inner ones. `None` if the text does not fit, or takes long.
    pub fn matches(&self, text: &str) -> Option<Vec<Match>> {
        let mut run = Run { rules: &self.rules, text, matches: Vec::with_capacity(12), steps_left: MAX_STEPS };
        run.end_of(&Expr::Rule(self.start), 0, true, 0)?;
        (run.steps_left > 0).then_some(run.matches)
    }
}

impl Expr {
    fn of(expr: &OptimizedExpr, rules: &[OptimizedRule], depth: usize) -> Option<Self> {
        let inner = |expr| Self::of(expr, rules, depth + 1).filter(|_| depth < MAX_DEPTH);
        Some(match expr {
            OptimizedExpr::Str(text) => Self::Text(text.clone()),
            OptimizedExpr::Range(first, last) => Self::Between(first.chars().next()?, last.chars().next()?),
            OptimizedExpr::Ident(name) => match name.as_str() {
                "ANY" => Self::Between(char::MIN, char::MAX),
                "ASCII_DIGIT" => Self::Between('0', '9'),
                "SOI" => Self::Start,
                "EOI" => Self::End,
                _ => Self::Rule(rules.iter().position(|rule| rule.name == *name)?),
            },
            OptimizedExpr::PosPred(body) => Self::Ahead(true, inner(body)?.into()),
            OptimizedExpr::NegPred(body) => Self::Ahead(false, inner(body)?.into()),
            OptimizedExpr::Seq(first, rest) => Self::Sequence(match (inner(first)?, inner(rest)?) {
                (first, Self::Sequence(rest)) => [first].into_iter().chain(rest).collect(),
                both => <[_; 2]>::from(both).into(),
            }),
            OptimizedExpr::Choice(first, rest) => Self::Choice(match (inner(first)?, inner(rest)?) {
                (first, Self::Choice(rest)) => [first].into_iter().chain(rest).collect(),
                both => <[_; 2]>::from(both).into(),
            }),
            OptimizedExpr::Opt(body) => Self::Optional(inner(body)?.into()),
            OptimizedExpr::Rep(body) => Self::Repeated(inner(body)?.into()),
            OptimizedExpr::Skip(ends) if ends.iter().all(|end| !end.is_empty()) => {
                let begins = |byte: usize| ends.iter().any(|end| usize::from(end.as_bytes()[0]) == byte);
                Self::Until(ends.clone(), std::array::from_fn(begins).into())
            }
            _ => return None,
        })
    }
}

fn begins_with(rest: &[u8], start: &str) -> bool {
    rest.len() >= start.len() && rest.iter().zip(start.bytes()).all(|(a, b)| *a == b)
}

impl Run<'_> {
    /// Where `expr` ends if it matches from `at`. The rules in it are noted if it `is_noted`.
    fn end_of(&mut self, expr: &Expr, at: usize, is_noted: bool, depth: usize) -> Option<usize> {
        self.steps_left = if depth > MAX_DEPTH { 0 } else { self.steps_left.saturating_sub(1) };
        let rest = self.text.as_bytes().get(at..).filter(|_| self.steps_left > 0)?;
        let (noted, depth) = (self.matches.len(), depth + 1);
        let end = match expr {
            Expr::Text(text) => return begins_with(rest, text).then_some(at + text.len()),
            Expr::Between(first, last) => {
                let next = self.text.get(at..)?.chars().next().filter(|next| (first..=last).contains(&next));
                return next.map(|next| at + next.len_utf8());
            }
            Expr::Start => return (at == 0).then_some(at),
            Expr::End => return rest.is_empty().then_some(at),
            Expr::Until(ends, begins) => {
                let is_end = |skipped: &usize| {
                    begins[usize::from(rest[*skipped])] && ends.iter().any(|end| begins_with(&rest[*skipped..], end))
                };
                return Some(at + (0..rest.len()).find(is_end).unwrap_or(rest.len()));
            }
            Expr::Rule(number) => {
                let (kind, body) = &self.rules[*number];
                // These two kinds are noted even inside an atomic rule.
                let is_noted = is_noted || matches!(kind, RuleType::CompoundAtomic | RuleType::NonAtomic);
                let is_own_noted = is_noted && *kind != RuleType::Silent;
                self.matches.extend(is_own_noted.then_some((*number, at..at)));
                let end = self.end_of(body, at, is_noted && *kind != RuleType::Atomic, depth);
                end.inspect(|&end| {
                    self.matches.get_mut(noted).filter(|_| is_own_noted).map_or((), |own| own.1.end = end)
                })
            }
            Expr::Ahead(must_match, body) => {
                let has_matched = self.end_of(body, at, false, depth).is_some();
                self.matches.truncate(noted);
                return (has_matched == *must_match).then_some(at);
            }
            Expr::Sequence(parts) => parts.iter().try_fold(at, |at, part| self.end_of(part, at, is_noted, depth)),
            Expr::Choice(parts) => parts.iter().find_map(|part| self.end_of(part, at, is_noted, depth)),
            Expr::Optional(body) => Some(self.end_of(body, at, is_noted, depth).unwrap_or(at)),
            Expr::Repeated(body) => {
                std::iter::successors(Some(at), |&at| self.end_of(body, at, is_noted, depth)).last()
            }
        };
        if end.is_none() {
            self.matches.truncate(noted);
        }
        end
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::notation::Notation;

    #[test]
    fn it_matches_what_the_machine_matches() {
        let nested = "a = { (b | c | \"x\")* ~ EOI }\nb = @{ \"(\" ~ c? ~ d* ~ \")\" }\nc = ${ &d ~ d ~ \";\" }\nd = { '1'..'4' }";
        let tags = include_str!("../../../rules/sa-karaka/tags.pest");
        let pieces = ["rāma", "x", "(", ")", "{", "}", ";", "1", "4", "#", " ", "{kartari", "{kṛt_dhātu", "ā"];
        let (mut random, mut fitting) = (fastrand::Rng::with_seed(1), 0);
        for (grammar, start) in [(nested, "a"), (tags, "analysis")] {
            let notation = Notation::new("grammar", grammar, start).unwrap();
            for _ in 0..3_000 {
                let text: String = (0..random.usize(..7)).map(|_| random.choice(pieces).unwrap()).collect();
                let direct = notation.direct.as_ref().unwrap().matches(&text);
                fitting += usize::from(direct.is_some());
                assert_eq!(direct, notation.matches_by_machine(&text).ok(), "{text}");
            }
        }
        assert!(fitting > 1_000);
    }
}
