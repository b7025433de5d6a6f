//! The shape that constraints and pruning rules share: `for` one thing, `require` something of the others.

use crate::rules::condition::{Condition, Quantifier, Test, Variables};
use crate::rules::{Compiler, Text};
use crate::solver::chart::names::ARCS;
use crate::solver::formula::{Formula, MAX_DEPTH};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// The thing itself must pass the test.
    Itself,
    /// Some other must pass it.
    Partner,
    /// No other may pass it.
    Rival,
}

#[derive(Debug)]
pub(crate) struct Requirement {
    pub applies: Condition,
    pub shape: Shape,
    /// The thing is variable 0 and, unless the shape is `Itself`, the other is variable 1.
    pub test: Condition,
    /// What a constraint on more than two arcs requires. Its `test` is then empty.
    pub formula: Option<Formula>,
}

impl Requirement {
    /// `others` is the range, and its name, that stands for the rest of a parse.
    pub fn compile(
        compiler: &mut Compiler<'_>,
        applies: Option<&Text>,
        require: &Text,
        variables: Variables<'_>,
        others: (usize, &str),
    ) -> Self {
        let (range, name) = others;
        let whole = compiler.condition(require, variables);
        let mut formula = None;
        let (shape, test) = match whole.test() {
            Test::Quantified(quantifier, members, body) if members.range == range && !body.test().ranges_over(ARCS) => {
                (if *quantifier == Quantifier::Some { Shape::Partner } else { Shape::Rival }, (**body).clone())
            }
            test if range == ARCS && test.ranges_over(ARCS) => {
                let fault = compiler.pack.fault(require.span(), "`arcs` cannot be used in this way").with_help(format!(
                    "put the count before a number, as in `count(other in arcs: …) <= 2`, and `arcs` inside no other range; \
                     it can stand {MAX_DEPTH} deep"
                ));
                formula = compiler.keep(Formula::of(test, MAX_DEPTH).ok_or(fault));
                (Shape::Itself, Condition::default())
            }
            _ => (Shape::Itself, whole),
        };
        let requirement = Self { applies: compiler.optional(applies, variables), shape, test, formula };
        for (condition, written) in [(&requirement.applies, applies), (&requirement.test, Some(require))] {
            let Some(written) = written else { continue };
            if range != ARCS && condition.test().ranges_over(range) {
                let fault = compiler
                    .pack
                    .fault(written.span(), format!("`{name}` can only be used once, at the start of `require`"));
                compiler.faults.push(fault.with_help(format!(
                    "write `some other in {name}: …` or `no other in {name}: …`, and split the rest off"
                )));
            } else {
                super::chart::refuse_arcs(compiler, condition, written);
            }
        }
        requirement
    }
}
