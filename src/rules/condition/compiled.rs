//! Compiled conditions, and what can be told from their shape without evaluating them.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::rules::condition::program::Program;
use crate::rules::items::{Item, Mask, Symbol};

/// A checked and compiled condition. The default one always holds.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Condition {
    test: Test,
    pub(super) program: Program,
}

/// A variable, and the links followed from it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Path {
    pub variable: usize,
    pub links: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Some,
    No,
}

/// The members of a range, each bound in turn to `variable`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Members {
    pub variable: usize,
    pub range: usize,
    pub arguments: Vec<Path>,
    pub memo: Option<Memo>,
}

/// Where a world can keep which of its words pass the body of a quantifier. Equal bodies have the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Memo {
    /// Counted apart for the bodies that are about a variable, and for the others.
    pub number: usize,
    /// The one variable that the body reads beside its own.
    pub about: Option<usize>,
}

/// A test on a path that leads nowhere, such as the word after the last, is false.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    /// `every x: c` is compiled as `no x: not c`.
    Quantified(Quantifier, Members, Arc<Condition>),
    /// Any of these bits is set.
    Bits(Path, Mask),
    /// The two have one of these bits in common.
    Share(Path, Path, Mask),
    /// The two have one of these bits in common, or one of them has none.
    Agree(Path, Path, Mask),
    HasText(Path, usize),
    SameText(Path, usize, Path, usize),
    Exists(Path),
    Same(Path, Path),
    Before(Path, Path),
    /// The first number compares to the second in one of these two ways.
    Compare(Number, [Ordering; 2], Number),
    /// Like `All`, but every part is evaluated, and the result is reported under this condition's id.
    Traced(usize, Vec<Test>),
}

impl Default for Test {
    fn default() -> Self {
        Self::All(Vec::new())
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Number {
    Constant(i64),
    Position(Path),
    Length(Path),
    Distance(Path, Path),
    Offset(Path, Path),
    Count(Members, Arc<Condition>),
    Measure(usize, Vec<Path>),
}

/// Anything whose value a feature template can take.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Term {
    Truth(Condition),
    Number(Number),
    Text(Path, usize),
    /// The bits of a choice feature, and the name and symbol of each from `first_bit` on.
    Choice {
        path: Path,
        masks: Vec<Mask>,
        first_bit: usize,
        values: Vec<(Symbol, String)>,
    },
}

impl Test {
    pub(in crate::rules) fn all(tests: impl IntoIterator<Item = Self>) -> Self {
        let conjuncts = |test| if let Self::All(inner) = test { inner } else { vec![test] };
        let mut parts: Vec<Self> = tests.into_iter().flat_map(conjuncts).collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::All(parts) }
    }

    pub(super) fn any(tests: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = Vec::new();
        for test in tests.into_iter().flat_map(|test| if let Self::Any(inner) = test { inner } else { vec![test] }) {
            match (parts.last_mut(), &test) {
                (Some(Self::Bits(a, all)), Self::Bits(b, new)) if a == b && all.word == new.word => {
                    all.bits |= new.bits
                }
                _ => parts.push(test),
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::Any(parts) }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Not(test) => *test,
            test => Self::Not(Box::new(test)),
        }
    }

    /// The parts joined by `and` at the top.
    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(parts) => parts,
            single => std::slice::from_ref(single),
        }
    }

    /// Calls `visit` on this test and every test inside it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match self {
            Self::All(parts) | Self::Any(parts) | Self::Traced(_, parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            Self::Not(body) => body.walk(visit),
            Self::Quantified(_, _, body) => body.test.walk(visit),
            Self::Compare(left, _, right) => {
                for number in [left, right] {
                    if let Number::Count(_, body) = number {
                        body.test.walk(visit);
                    }
                }
            }
            _ => {}
        }
    }

    /// Whether a quantifier or a count anywhere in the test runs over `range`.
    pub fn ranges_over(&self, range: usize) -> bool {
        let counts = |number: &Number| matches!(number, Number::Count(members, _) if members.range == range);
        let mut found = false;
        self.walk(&mut |test| match test {
            Self::Quantified(_, members, _) => found |= members.range == range,
            Self::Compare(left, _, right) => found |= counts(left) || counts(right),
            _ => {}
        });
        found
    }

    /// The free variables, one bit for each.
    pub fn variables(&self) -> u8 {
        match self {
            Self::All(parts) | Self::Any(parts) | Self::Traced(_, parts) => {
                parts.iter().fold(0, |all, part| all | part.variables())
            }
            Self::Not(body) => body.variables(),
            Self::Quantified(_, members, body) => members.variables(body),
            Self::Bits(path, _) | Self::HasText(path, _) | Self::Exists(path) => path.bit(),
            Self::Share(a, b, _)
            | Self::Agree(a, b, _)
            | Self::SameText(a, _, b, _)
            | Self::Same(a, b)
            | Self::Before(a, b) => a.bit() | b.bit(),
            Self::Compare(left, _, right) => left.variables() | right.variables(),
        }
    }

    /// Calls `visit` on each path in the test, with whether the test reads the features of what it leads to.
    pub fn each_path(&self, visit: &mut dyn FnMut(&Path, bool)) {
        self.walk(&mut |test| match test {
            Self::Bits(path, _) | Self::HasText(path, _) => visit(path, true),
            Self::Share(a, b, _) | Self::Agree(a, b, _) | Self::SameText(a, _, b, _) => {
                [a, b].into_iter().for_each(|it| visit(it, true))
            }
            Self::Exists(path) => visit(path, false),
            Self::Same(a, b) | Self::Before(a, b) => [a, b].into_iter().for_each(|it| visit(it, false)),
            Self::Quantified(_, members, _) => members.arguments.iter().for_each(|it| visit(it, false)),
            Self::Compare(left, _, right) => left.paths().chain(right.paths()).for_each(|it| visit(it, false)),
            Self::All(_) | Self::Any(_) | Self::Not(_) | Self::Traced(..) => {}
        });
    }

    /// The test's value if `known` settles it, where `known` answers for some of its parts.
    pub fn given(&self, known: &dyn Fn(&Self) -> Option<bool>) -> Option<bool> {
        let joined = |parts: &[Self], deciding: bool| {
            let mut all = Some(!deciding);
            for value in parts.iter().map(|part| part.given(known)) {
                if value == Some(deciding) {
                    return value;
                }
                all = all.and(value);
            }
            all
        };
        match self {
            Self::All(parts) => joined(parts, false),
            Self::Any(parts) => joined(parts, true),
            Self::Not(body) => body.given(known).map(|value| !value),
            part => known(part),
        }
    }

    /// This test's value, if it looks only at the features of `variable`, which is `item`.
    pub fn value_on(&self, variable: usize, item: &Item) -> Option<bool> {
        match self {
            Self::Bits(path, mask) if path.variable == variable && path.links.is_empty() => {
                Some(item.masked(*mask) != 0)
            }
            _ => None,
        }
    }
}

impl From<Test> for Condition {
    fn from(test: Test) -> Self {
        Self { program: Program::of(&test), test }
    }
}

impl Condition {
    pub fn test(&self) -> &Test {
        &self.test
    }

    /// Takes out the parts, joined by `and`, that use no variables but `variables` (one bit each).
    /// The condition held where both what is taken and what is left hold.
    pub fn take_about(&mut self, variables: u8) -> Self {
        let parts = match std::mem::take(&mut self.test) {
            Test::All(parts) => parts.into_iter(),
            single => vec![single].into_iter(),
        };
        let (taken, left): (Vec<_>, Vec<_>) = parts.partition(|part| part.variables() & !variables == 0);
        *self = Test::all(left).into();
        Test::all(taken).into()
    }
}

impl Path {
    fn bit(&self) -> u8 {
        1 << self.variable
    }
}

fn variables_of(paths: &[Path]) -> u8 {
    paths.iter().fold(0, |all, path| all | path.bit())
}

impl Members {
    fn variables(&self, body: &Condition) -> u8 {
        variables_of(&self.arguments) | (body.test.variables() & !(1 << self.variable))
    }
}

impl Number {
    fn paths(&self) -> impl Iterator<Item = &Path> {
        let (some, last): (&[Path], _) = match self {
            Self::Constant(_) => (&[], None),
            Self::Position(path) | Self::Length(path) => (&[], Some(path)),
            Self::Distance(a, b) | Self::Offset(a, b) => (std::slice::from_ref(a), Some(b)),
            Self::Count(Members { arguments, .. }, _) | Self::Measure(_, arguments) => (arguments, None),
        };
        some.iter().chain(last)
    }

    fn variables(&self) -> u8 {
        match self {
            Self::Count(members, body) => members.variables(body),
            _ => self.paths().fold(0, |all, path| all | path.bit()),
        }
    }
}

impl Term {
    /// Whether it only tests features of the variables themselves: no link, place or range.
    pub fn reads_only_features(&self) -> bool {
        let mut is_plain = true;
        match self {
            Self::Number(_) => is_plain = false,
            Self::Text(path, _) | Self::Choice { path, .. } => is_plain = path.links.is_empty(),
            Self::Truth(condition) => condition.test.walk(&mut |part| match part {
                Test::All(_) | Test::Any(_) | Test::Not(_) => {}
                Test::Bits(path, _) => is_plain &= path.links.is_empty(),
                _ => is_plain = false,
            }),
        }
        is_plain
    }

    /// Whether it reads a feature of one of `variables` (one bit each) itself, and not through a link.
    pub fn reads_features_of(&self, variables: u8) -> bool {
        let is_own = |path: &Path| path.links.is_empty() && path.bit() & variables != 0;
        let test = match self {
            Self::Text(path, _) | Self::Choice { path, .. } => return is_own(path),
            Self::Truth(condition) => &condition.test,
            Self::Number(Number::Count(_, body)) => &body.test,
            Self::Number(_) => return false,
        };
        let mut reads = false;
        test.walk(&mut |part| match part {
            Test::Bits(path, _) | Test::HasText(path, _) => reads |= is_own(path),
            Test::Share(a, b, _) | Test::Agree(a, b, _) | Test::SameText(a, _, b, _) => reads |= is_own(a) || is_own(b),
            _ => {}
        });
        reads
    }

    /// The free variables, one bit for each.
    pub fn variables(&self) -> u8 {
        match self {
            Self::Truth(condition) => condition.test.variables(),
            Self::Number(number) => number.variables(),
            Self::Text(path, _) | Self::Choice { path, .. } => path.bit(),
        }
    }
}
