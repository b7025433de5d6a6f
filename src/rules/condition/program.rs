//! A condition as a row of checks, each of which names the check that comes next.
//!
//! So `and`, `or` and `not` cost nothing when it runs, and the commonest tests need no call.

use crate::rules::condition::{Bindings, MAX_VARIABLES, Path, Test, World};
use crate::rules::items::{Item, Mask};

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

/// The first three look at variables themselves, which are given by their numbers.
#[derive(Debug, Clone, PartialEq)]
enum Check {
    Bits(u8, Mask),
    Share(u8, u8, Mask),
    Agree(u8, u8, Mask),
    LinkedBits(ShortPath, Mask),
    Same(Box<[Path; 2]>),
    Before(Box<[Path; 2]>),
    Other(Box<Test>),
}

/// A path of a few links, which lies where it is used.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct ShortPath {
    variable: u8,
    length: u8,
    links: [u8; 4],
}

impl ShortPath {
    pub fn of(path: &Path) -> Option<Self> {
        let mut links = [0; _];
        for (at, &link) in path.links.iter().enumerate() {
            *links.get_mut(at)? = link.try_into().ok()?;
        }
        Some(Self { variable: path.variable.try_into().ok()?, length: path.links.len() as u8, links })
    }

    #[inline(always)]
    pub fn item<'w>(&self, world: &'w impl World, bindings: &Bindings) -> Option<&'w Item> {
        let mut at = bindings[usize::from(self.variable) % MAX_VARIABLES];
        for &link in self.links.get(..self.length.into())? {
            at = world.follow(link.into(), at)?;
        }
        Some(world.item(at))
    }
}

impl Check {
    fn of(test: &Test) -> Self {
        let own = |path: &Path| u8::try_from(path.variable).ok().filter(|_| path.links.is_empty());
        match test {
            Test::Bits(path, mask) if let Some(variable) = own(path) => Self::Bits(variable, *mask),
            Test::Share(a, b, mask) if let (Some(a), Some(b)) = (own(a), own(b)) => Self::Share(a, b, *mask),
            Test::Agree(a, b, mask) if let (Some(a), Some(b)) = (own(a), own(b)) => Self::Agree(a, b, *mask),
            Test::Bits(path, mask) if let Some(path) = ShortPath::of(path) => Self::LinkedBits(path, *mask),
            Test::Same(a, b) => Self::Same(Box::new([a.clone(), b.clone()])),
            Test::Before(a, b) => Self::Before(Box::new([a.clone(), b.clone()])),
            _ => Self::Other(Box::new(test.clone())),
        }
    }
}

#[inline(always)]
fn masked(variable: u8, mask: Mask, world: &impl World, bindings: &Bindings) -> u64 {
    world.item(bindings[usize::from(variable) % MAX_VARIABLES]).masked(mask)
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

    #[inline(never)]
    pub fn holds(&self, world: &impl World, bindings: &Bindings) -> bool {
        let mut next = self.start;
        while let Some(step) = self.steps.get(next as usize) {
            let holds = match step.check {
                Check::Bits(own, mask) => masked(own, mask, world, bindings) != 0,
                Check::Share(a, b, mask) => masked(a, mask, world, bindings) & masked(b, mask, world, bindings) != 0,
                Check::Agree(a, b, mask) => agree(masked(a, mask, world, bindings), masked(b, mask, world, bindings)),
                Check::LinkedBits(ref path, mask) => path.item(world, bindings).is_some_and(|it| it.masked(mask) != 0),
                Check::Same(ref paths) => paths[0].is_same(&paths[1], world, bindings),
                Check::Before(ref paths) => paths[0].is_before(&paths[1], world, bindings),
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
