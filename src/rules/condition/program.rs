//! A condition as a row of checks, each of which names the check that comes next.
//!
//! So `and`, `or` and `not` cost nothing when it runs, and the commonest tests need no call.

use crate::rules::condition::{Bindings, MAX_VARIABLES, Path, Test, World};
use crate::rules::items::Mask;

/// Where a program ends, in place of the number of a step.
const HOLDS: u32 = u32::MAX;
const FAILS: u32 = u32::MAX - 1;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Program {
    steps: Vec<Step>,
    start: u32,
}

#[derive(Debug, Clone, PartialEq)]
struct Step {
    check: Check,
    if_true: u32,
    if_false: u32,
}

#[derive(Debug, Clone, PartialEq)]
enum Check {
    Bits(Near, Mask),
    Share(Near, Near, Mask),
    Agree(Near, Near, Mask),
    Other(Box<Test>),
}

/// A path with at most one link.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Near {
    variable: u8,
    link: Option<u8>,
}

impl Near {
    fn of(path: &Path) -> Option<Self> {
        let link = match path.links[..] {
            [] => None,
            [link] => Some(link.try_into().ok()?),
            _ => return None,
        };
        Some(Self { variable: path.variable.try_into().ok()?, link })
    }

    #[inline(always)]
    fn masked(self, mask: Mask, world: &impl World, bindings: &Bindings) -> u64 {
        let start = bindings[usize::from(self.variable) % MAX_VARIABLES];
        let end = self.link.map_or(Some(start), |link| world.follow(link.into(), start));
        end.map_or(0, |end| world.item(end).masked(mask))
    }
}

impl Check {
    fn of(test: &Test) -> Self {
        let quick = || match test {
            Test::Bits(path, mask) => Some(Self::Bits(Near::of(path)?, *mask)),
            Test::Share(a, b, mask) => Some(Self::Share(Near::of(a)?, Near::of(b)?, *mask)),
            Test::Agree(a, b, mask) => Some(Self::Agree(Near::of(a)?, Near::of(b)?, *mask)),
            _ => None,
        };
        quick().unwrap_or_else(|| Self::Other(Box::new(test.clone())))
    }
}

impl Default for Program {
    fn default() -> Self {
        Self { steps: Vec::new(), start: HOLDS }
    }
}

impl Program {
    pub fn of(test: &Test) -> Self {
        let mut program = Self::default();
        program.start = program.add(test, HOLDS, FAILS);
        program
    }

    /// Adds the steps of `test`, the last one first, and gives the step at which it starts.
    fn add(&mut self, test: &Test, if_true: u32, if_false: u32) -> u32 {
        match test {
            Test::All(parts) => parts.iter().rfold(if_true, |rest, part| self.add(part, rest, if_false)),
            Test::Any(parts) => parts.iter().rfold(if_false, |rest, part| self.add(part, if_true, rest)),
            Test::Not(body) => self.add(body, if_false, if_true),
            _ => {
                self.steps.push(Step { check: Check::of(test), if_true, if_false });
                self.steps.len() as u32 - 1
            }
        }
    }

    #[inline(always)]
    pub fn holds(&self, world: &impl World, bindings: &Bindings) -> bool {
        let mut next = self.start;
        while let Some(step) = self.steps.get(next as usize) {
            let holds = match step.check {
                Check::Bits(path, mask) => path.masked(mask, world, bindings) != 0,
                Check::Share(a, b, mask) => a.masked(mask, world, bindings) & b.masked(mask, world, bindings) != 0,
                Check::Agree(a, b, mask) => agree(a.masked(mask, world, bindings), b.masked(mask, world, bindings)),
                Check::Other(ref test) => test.holds(world, bindings),
            };
            next = if holds { step.if_true } else { step.if_false };
        }
        next == HOLDS
    }
}

/// Two sets of values have one in common, or one of them is empty.
#[inline(always)]
pub(super) fn agree(a: u64, b: u64) -> bool {
    (a & b != 0) | (a == 0) | (b == 0)
}
