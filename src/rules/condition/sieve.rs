//! Testing many conditions at once.
//!
//! Most parts of most rules ask whether an item has some bits. Each such question is asked once,
//! and its answer strikes out up to 64 rules in one step.

use crate::rules::condition::evaluate::bind;
use crate::rules::condition::{Condition, MAX_VARIABLES, Path, Ref, Test, World};
use crate::rules::items::{Item, Mask};

#[derive(Debug, Default)]
pub(crate) struct Sieve {
    /// For each 64 conditions.
    blocks: Vec<Block>,
}

/// A mask, with the conditions that fail where an item lacks it, and where an item has it.
type Question = (Mask, [u64; 2]);

#[derive(Debug, Default)]
struct Block {
    /// By the item that they are about.
    questions: Vec<(Path, Vec<Question>)>,
    /// What is left to test of each condition.
    rests: Vec<Condition>,
    with_rest: u64,
}

impl Sieve {
    pub fn new<'c>(conditions: impl IntoIterator<Item = &'c Condition>) -> Self {
        Self::asking(conditions, &|_| true)
    }

    /// One that asks only about the paths that are `wanted`.
    pub fn asking<'c>(conditions: impl IntoIterator<Item = &'c Condition>, wanted: &dyn Fn(&Path) -> bool) -> Self {
        let conditions: Vec<&Condition> = conditions.into_iter().collect();
        Self { blocks: conditions.chunks(64).map(|conditions| Block::new(conditions, wanted)).collect() }
    }

    /// `set` has a bit for each condition. Clears the bits of some that do not hold, which is quick.
    #[inline]
    pub fn strike(&self, world: &impl World, values: &[Ref], set: &mut [u64]) {
        let (bindings, nothing) = (bind(values), Item::default());
        for (block, set) in self.blocks.iter().zip(set) {
            for (path, questions) in &block.questions {
                let item = path.item(world, &bindings).unwrap_or(&nothing);
                for (mask, failing) in questions {
                    *set &= !failing[usize::from(item.masked(*mask) != 0)];
                }
            }
        }
    }

    /// Clears the bits of all that do not hold of `at`. Each condition must have at most one free variable.
    pub fn sift(&self, world: &impl World, at: Ref, set: &mut [u64]) {
        self.strike(world, &[at; MAX_VARIABLES], set);
        for (block, set) in self.blocks.iter().zip(set) {
            let mut open = *set & block.with_rest;
            while let Some(rest) = block.rests.get(open.trailing_zeros() as usize) {
                *set ^= u64::from(!rest.holds(world, &[at; MAX_VARIABLES])) << open.trailing_zeros();
                open &= open - 1;
            }
        }
    }
}

impl Block {
    fn new(conditions: &[&Condition], wanted: &dyn Fn(&Path) -> bool) -> Self {
        let mut block = Self::default();
        for (number, condition) in conditions.iter().enumerate() {
            let mut rest = Vec::new();
            for part in condition.test().conjuncts() {
                let (test, is_denied) = if let Test::Not(body) = part { (&**body, true) } else { (part, false) };
                match test {
                    Test::Bits(path, mask) if wanted(path) => {
                        entry(entry(&mut block.questions, path), mask)[usize::from(is_denied)] |= 1 << number
                    }
                    _ => rest.push(part.clone()),
                }
            }
            block.with_rest |= u64::from(!rest.is_empty()) << number;
            block.rests.push(Test::all(rest).into());
        }
        block
    }
}

fn entry<'e, K: PartialEq + Clone, V: Default>(entries: &'e mut Vec<(K, V)>, key: &K) -> &'e mut V {
    let at = entries.iter().position(|(known, _)| known == key).unwrap_or(entries.len());
    if at == entries.len() {
        entries.push((key.clone(), V::default()));
    }
    &mut entries[at].1
}
