//! The brackets of Kulkarni and Kumar (2011), and their baseline.

use std::ops::Range;
use std::sync::Arc;

use super::counts::{ANY, Table, View};
use super::members::Member;
use crate::model::compound::{Bracket, Compound};

/// Makes every bracket of `given` that has no type binary, by shifting and reducing.
///
/// `joins_left` is asked about the last members of three parts in a row, and says whether the
/// middle part goes with the one before it.
pub(super) fn bracket(given: &mut Compound, joins_left: impl Fn([usize; 3]) -> bool) {
    let mut added = Vec::new();
    for (at, parts) in given.parts().into_iter().enumerate() {
        if given.brackets.get(at).is_some_and(|bracket| bracket.tag.is_some()) {
            continue;
        }
        let mut stack: Vec<Range<usize>> = Vec::new();
        let mut left = parts.len();
        for next in parts.iter().map(|&part| Some(given.span(part))).chain([None]) {
            while let [.., a, b] = &stack[..]
                && left > 2
                && next.as_ref().is_none_or(|c| joins_left([a.end - 1, b.end - 1, c.end - 1]))
            {
                let joined = a.start..b.end;
                stack.truncate(stack.len() - 2);
                stack.push(joined.clone());
                added.push(Bracket::new(joined, None));
                left -= 1;
            }
            stack.extend(next);
        }
    }
    given.brackets.extend(added);
    given.sort_brackets();
}

/// The paper's rule for `a-b-c`.
pub(super) fn joins_left(members: &[Arc<Member>], places: [usize; 3], counts: View<'_>, threshold: f32) -> bool {
    let [a, b, c] = places.map(|at| members[at].form);
    let count = |first, second| counts.get(Table::Forms, first, second);
    let share = |part: f32, whole: f32| if whole > 0.0 { part / whole } else { 0.0 };
    let by_pairs = share(count(a, b), count(a, ANY)) - share(count(b, c), count(ANY, c));
    let (as_final, as_initial) = (count(ANY, b), count(b, ANY));
    let by_itself = share(as_final - as_initial, as_final + as_initial);
    [by_pairs, by_itself].into_iter().find(|lead| lead.abs() > threshold).is_none_or(|lead| lead > 0.0)
}
