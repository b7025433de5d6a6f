//! The condition of a search and the values that it notes, compiled.

use crate::formats::unicode::normalize_unicode;
use crate::rules::condition::{Condition, Ref, Term, Test, Variables, World};
use crate::rules::{Compiler, Pack, Text};

/// What a value is if its variable stands for nothing.
const MISSING: &str = "_";

pub(super) struct Written {
    condition: Text,
    values: Option<Text>,
}

pub(super) struct Pattern {
    /// The condition for each set of variables that stand for nothing, such as `head` at the root.
    conditions: Vec<Condition>,
    values: Vec<Term>,
}

impl Written {
    pub fn in_pack(pack: &mut Pack, condition: &str, values: Option<&str>) -> Self {
        let mut adopt = |name, text| pack.adopt(name, &normalize_unicode(text));
        Self { condition: adopt("condition", condition), values: values.map(|values| adopt("values", values)) }
    }

    pub fn compile(&self, compiler: &mut Compiler<'_>, variables: Variables<'_>) -> Pattern {
        let whole = compiler.condition(&self.condition, variables);
        let conditions =
            (0..1 << variables.len()).map(|missing| without(whole.test(), missing, false).into()).collect();
        let values = self.values.iter().flat_map(|values| compiler.terms(values, variables)).collect();
        Pattern { conditions, values }
    }
}

/// `test` with `value` for each part that asks about one of the `missing` variables. No rule is tried where one of its
/// variables stands for nothing, so such a part never helps a match, under `not` or otherwise.
fn without(test: &Test, missing: u8, value: bool) -> Test {
    let each = |parts: &[Test]| parts.iter().map(|part| without(part, missing, value)).collect();
    match test {
        _ if test.variables() & missing == 0 => test.clone(),
        Test::All(parts) => Test::All(each(parts)),
        Test::Any(parts) => Test::Any(each(parts)),
        Test::Not(body) => without(body, missing, !value).negated(),
        _ if value => Test::All(Vec::new()),
        _ => Test::Any(Vec::new()),
    }
}

impl Pattern {
    /// The variables that the condition reads, one bit for each.
    pub fn variables(&self) -> u8 {
        self.conditions[0].test().variables()
    }

    /// The values that are noted, if the condition holds where the variables are `bound`.
    pub fn test<const N: usize>(&self, world: &impl World, bound: [Option<Ref>; N]) -> Option<Vec<String>> {
        let missing = bound.iter().rfold(0, |missing, value| missing << 1 | u8::from(value.is_none()));
        let bound = bound.map(Option::unwrap_or_default);
        let value = |term: &Term| match term.variables() & missing {
            0 => term.exact_name(world, &bound),
            _ => MISSING.to_owned(),
        };
        self.conditions[usize::from(missing)].holds(world, &bound).then(|| self.values.iter().map(value).collect())
    }
}
