//! The shape that constraints and pruning rules share: `for` one thing, `require` something of the others.

use crate::rules::condition::{Condition, Quantifier, Test, Variables};
use crate::rules::{Compiler, Text};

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
        let (shape, test) = match whole.test() {
            Test::Quantified(quantifier, members, body) if members.range == range => {
                (if *quantifier == Quantifier::Some { Shape::Partner } else { Shape::Rival }, (**body).clone())
            }
            _ => (Shape::Itself, whole),
        };
        let requirement = Self { applies: compiler.optional(applies, variables), shape, test };
        for (condition, written) in [(&requirement.applies, applies), (&requirement.test, Some(require))] {
            let Some(written) = written else { continue };
            if condition.test().ranges_over(range) {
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
