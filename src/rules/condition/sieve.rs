//! Testing many conditions on one item at once.
//!
//! Most parts of most rules ask whether the item has some bits. Each such question is asked once,
//! and its answer strikes out up to 64 rules in one step.

use crate::rules::condition::{Condition, MAX_VARIABLES, Ref, Test, World};
use crate::rules::items::Mask;

#[derive(Debug, Default)]
pub(crate) struct Sieve {
    /// For each 64 conditions.
    blocks: Vec<Block>,
}

#[derive(Debug, Default)]
struct Block {
    /// Each mask, with the conditions that fail where an item lacks it, and where an item has it.
    questions: Vec<(Mask, [u64; 2])>,
    /// What is left to test of each condition.
    rests: Vec<Condition>,
    with_rest: u64,
}

impl Sieve {
    /// Each of `conditions` must have at most one free variable.
    pub fn new<'c>(conditions: impl IntoIterator<Item = &'c Condition>) -> Self {
        let conditions: Vec<&Condition> = conditions.into_iter().collect();
        Self { blocks: conditions.chunks(64).map(Block::new).collect() }
    }

    /// `set` has a bit for each condition. Clears the bits of those that do not hold of `at`.
    pub fn sift(&self, world: &impl World, at: Ref, set: &mut [u64]) {
        let item = world.item(at);
        for (block, set) in self.blocks.iter().zip(set) {
            let failing = block.questions.iter().map(|(mask, failing)| failing[usize::from(item.masked(*mask) != 0)]);
            *set &= !failing.fold(0, |all, failing| all | failing);
            let mut open = *set & block.with_rest;
            while let Some(rest) = block.rests.get(open.trailing_zeros() as usize) {
                *set ^= u64::from(!rest.holds(world, &[at; MAX_VARIABLES])) << open.trailing_zeros();
                open &= open - 1;
            }
        }
    }
}

impl Block {
    fn new(conditions: &[&Condition]) -> Self {
        let mut block = Self::default();
        for (number, condition) in conditions.iter().enumerate() {
            let mut rest = Vec::new();
            for part in condition.test().conjuncts() {
                let (test, is_denied) = if let Test::Not(body) = part { (&**body, true) } else { (part, false) };
                match test {
                    Test::Bits(path, mask) if path.links.is_empty() => {
                        block.question(*mask)[usize::from(is_denied)] |= 1 << number;
                    }
                    _ => rest.push(part.clone()),
                }
            }
            block.with_rest |= u64::from(!rest.is_empty()) << number;
            block.rests.push(Test::all(rest).into());
        }
        block
    }

    fn question(&mut self, mask: Mask) -> &mut [u64; 2] {
        let at = self.questions.iter().position(|(known, _)| *known == mask).unwrap_or(self.questions.len());
        if at == self.questions.len() {
            self.questions.push((mask, [0; 2]));
        }
        &mut self.questions[at].1
    }
}
