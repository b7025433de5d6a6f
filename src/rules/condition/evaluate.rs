//! Running compiled conditions and terms on a world.

use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;

use crate::rules::condition::compiled::{Members, Number};
use crate::rules::condition::program::agree;
use crate::rules::condition::{
    Bindings, Condition, MAX_ARGUMENTS, MAX_VARIABLES, Path, Quantifier, Ref, Term, Test, World, trace,
};
use crate::rules::items::{Item, Mask};
use crate::rules::symbol::{Symbol, set_symbol, symbol};

/// What a template writes for a feature that an item lacks, and for a false and a true condition.
const NAMES: [&str; 3] = ["_", "no", "yes"];

/// A template sees a larger number as the nearest of these below it, so that rare values share a weight.
const STEPS: [i64; 10] = [0, 1, 2, 3, 4, 5, 7, 10, 15, 25];

const NAME_SYMBOLS: [Symbol; 3] = [symbol(NAMES[0]), symbol(NAMES[1]), symbol(NAMES[2])];

/// For each number from -25 to 25.
static NUMBER_SYMBOLS: LazyLock<[Symbol; 51]> =
    LazyLock::new(|| std::array::from_fn(|at| symbol(&stepped(at as i64 - 25).to_string())));

fn stepped(number: i64) -> i64 {
    number.signum() * STEPS.into_iter().rfind(|&step| step <= number.abs()).unwrap_or(0)
}

#[inline(always)]
pub(super) fn bind(values: &[Ref]) -> Bindings {
    std::array::from_fn(|at| values.get(at).copied().unwrap_or_default())
}

impl Condition {
    /// `values` are those of the variables, in the order in which they were declared.
    #[inline(always)]
    pub fn holds(&self, world: &impl World, values: &[Ref]) -> bool {
        self.holds_with(world, &bind(values))
    }

    #[inline(always)]
    fn holds_with(&self, world: &impl World, bindings: &Bindings) -> bool {
        self.program.holds(world, bindings)
    }
}

impl Path {
    #[inline(always)]
    fn resolve(&self, world: &impl World, bindings: &Bindings) -> Option<Ref> {
        let start = bindings[self.variable % MAX_VARIABLES];
        if self.links.is_empty() { Some(start) } else { self.follow(world, start) }
    }

    #[inline(never)]
    fn follow(&self, world: &impl World, mut at: Ref) -> Option<Ref> {
        for &link in &self.links {
            at = world.follow(link, at)?;
        }
        Some(at)
    }

    #[inline(always)]
    fn item<'w>(&self, world: &'w impl World, bindings: &Bindings) -> Option<&'w Item> {
        Some(world.item(self.resolve(world, bindings)?))
    }

    #[inline(always)]
    fn masked(&self, mask: Mask, world: &impl World, bindings: &Bindings) -> u64 {
        match self.item(world, bindings) {
            Some(item) => item.masked(mask),
            None => 0,
        }
    }

    #[inline(always)]
    pub(super) fn is_same(&self, other: &Self, world: &impl World, bindings: &Bindings) -> bool {
        let (Some(a), Some(b)) = (self.resolve(world, bindings), other.resolve(world, bindings)) else { return false };
        world.identity(a) == world.identity(b)
    }

    #[inline(always)]
    pub(super) fn is_before(&self, other: &Self, world: &impl World, bindings: &Bindings) -> bool {
        let (Some(a), Some(b)) = (self.resolve(world, bindings), other.resolve(world, bindings)) else { return false };
        world.extent(a).end <= world.extent(b).start
    }
}

#[inline(always)]
fn resolve_all(paths: &[Path], world: &impl World, bindings: &Bindings) -> Option<[Ref; MAX_ARGUMENTS]> {
    let mut arguments = [Ref::default(); MAX_ARGUMENTS];
    for (argument, path) in arguments.iter_mut().zip(paths) {
        *argument = path.resolve(world, bindings)?;
    }
    Some(arguments)
}

/// Marks a memo as filled in.
const KNOWN: u64 = 1 << 63;

impl Members {
    /// The members that pass `body`, as bits, if the world can remember them.
    #[inline(always)]
    fn passing(&self, body: &Condition, world: &impl World, bindings: &Bindings) -> Option<u64> {
        let memo = self.memo?;
        let (place, words) = world.memo(memo.number, memo.about.map(|variable| bindings[variable % MAX_VARIABLES]))?;
        let Some(arguments) = resolve_all(&self.arguments, world, bindings) else { return Some(0) };
        let members = world.words_in(self.range, &arguments[..self.arguments.len().min(MAX_ARGUMENTS)])?;
        if place.load(Relaxed) == 0 && members != 0 {
            place.store(self.try_all(words, body, world, bindings) | KNOWN, Relaxed);
        }
        Some(members & place.load(Relaxed))
    }

    #[inline(never)]
    fn try_all(&self, words: usize, body: &Condition, world: &impl World, bindings: &Bindings) -> u64 {
        let mut inner = *bindings;
        (0..words as u32).fold(0, |passing, word| {
            inner[self.variable % MAX_VARIABLES] = Ref(word);
            passing | u64::from(body.program.holds(world, &inner)) << word
        })
    }

    fn any(&self, world: &impl World, bindings: &Bindings, mut visit: impl FnMut(&Bindings) -> bool) -> bool {
        let Some(arguments) = resolve_all(&self.arguments, world, bindings) else { return false };
        let mut inner = *bindings;
        world.any(self.range, &arguments[..self.arguments.len().min(MAX_ARGUMENTS)], &mut |member| {
            inner[self.variable % MAX_VARIABLES] = member;
            visit(&inner)
        })
    }
}

impl Test {
    #[inline(never)]
    pub(super) fn holds(&self, world: &impl World, bindings: &Bindings) -> bool {
        let text = |path: &Path, slot: &usize| path.item(world, bindings)?.symbol(*slot);
        match self {
            Self::All(parts) => parts.iter().all(|part| part.holds(world, bindings)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(world, bindings)),
            Self::Agree(a, b, mask) => agree(a.masked(*mask, world, bindings), b.masked(*mask, world, bindings)),
            Self::Traced(id, clauses) => {
                let failing = clauses.iter().enumerate().filter(|(_, clause)| !clause.holds(world, bindings));
                let failed = failing.fold(0, |failed, (at, _)| failed | 1 << at.min(63));
                trace::report(*id, failed, || {
                    let read = self.variables();
                    (0..MAX_VARIABLES)
                        .filter(|at| read >> at & 1 == 1)
                        .map(|at| (at, world.extent(bindings[at])))
                        .collect()
                });
                failed == 0
            }
            Self::Not(body) => !body.holds(world, bindings),
            Self::Quantified(quantifier, members, body) => {
                let one_by_one = || members.any(world, bindings, |inner| body.program.holds(world, inner));
                members.passing(body, world, bindings).map_or_else(one_by_one, |passing| passing != 0)
                    == (*quantifier == Quantifier::Some)
            }
            Self::Bits(path, mask) => path.masked(*mask, world, bindings) != 0,
            Self::Share(a, b, mask) => a.masked(*mask, world, bindings) & b.masked(*mask, world, bindings) != 0,
            Self::HasText(path, slot) => text(path, slot).is_some(),
            Self::SameText(a, a_slot, b, b_slot) => text(a, a_slot).is_some_and(|own| text(b, b_slot) == Some(own)),
            Self::Exists(path) => path.resolve(world, bindings).is_some(),
            Self::Same(a, b) => a.is_same(b, world, bindings),
            Self::Before(a, b) => a.is_before(b, world, bindings),
            Self::Compare(left, orders, right) => {
                let numbers = left.value(world, bindings).zip(right.value(world, bindings));
                numbers.is_some_and(|(left, right)| orders.contains(&left.cmp(&right)))
            }
        }
    }
}

impl Number {
    fn value(&self, world: &impl World, bindings: &Bindings) -> Option<i64> {
        let extent = |path: &Path| path.resolve(world, bindings).map(|at| world.extent(at));
        let offset = |from: &Path, to: &Path| {
            let (from, to) = (extent(from)?, extent(to)?);
            Some((to.start - from.end + 1).max(0) - (from.start - to.end + 1).max(0))
        };
        match self {
            Self::Constant(number) => Some(*number),
            Self::Position(path) => extent(path).map(|words| words.start + 1),
            Self::Length(path) => extent(path).map(|words| words.end - words.start),
            Self::Distance(a, b) => offset(a, b).map(i64::abs),
            Self::Offset(from, to) => offset(from, to),
            Self::Count(members, body) => {
                if let Some(passing) = members.passing(body, world, bindings) {
                    return Some(passing.count_ones().into());
                }
                let mut count = 0;
                members.any(world, bindings, |inner| {
                    count += i64::from(body.program.holds(world, inner));
                    false
                });
                Some(count)
            }
            Self::Measure(measure, paths) => {
                let arguments = resolve_all(paths, world, bindings)?;
                Some(world.measure(*measure, &arguments[..paths.len().min(MAX_ARGUMENTS)]))
            }
        }
    }
}

impl Term {
    /// The value as a template writes it in a weights file.
    pub fn name(&self, world: &impl World, values: &[Ref]) -> String {
        let bindings = &bind(values);
        let name = match self {
            Self::Truth(condition) => Some(NAMES[1 + usize::from(condition.holds_with(world, bindings))].to_owned()),
            Self::Number(number) => number.value(world, bindings).map(|number| stepped(number).to_string()),
            Self::Text(path, slot) => path.item(world, bindings).and_then(|item| item.text(*slot)).map(str::to_owned),
            Self::Choice { path, first_bit, values, .. } => {
                let held = values
                    .iter()
                    .zip(*first_bit..)
                    .filter(|(_, bit)| path.masked(Mask::of_bit(*bit), world, bindings) != 0);
                held.map(|((_, name), _)| name.clone()).reduce(|names, name| names + "|" + &name)
            }
        };
        name.unwrap_or_else(|| NAMES[0].to_owned())
    }

    /// Like [`Term::name`], but a number is not rounded.
    pub fn exact_name(&self, world: &impl World, values: &[Ref]) -> String {
        match self {
            Self::Number(number) if let Some(number) = number.value(world, &bind(values)) => number.to_string(),
            _ => self.name(world, values),
        }
    }

    /// [`Term::value_symbol`] of [`Term::name`], without making the name.
    #[inline]
    pub fn symbol(&self, world: &impl World, values: &[Ref]) -> Symbol {
        self.symbol_with(world, &bind(values))
    }

    #[inline]
    fn symbol_with(&self, world: &impl World, bindings: &Bindings) -> Symbol {
        let found = match self {
            Self::Truth(condition) => Some(NAME_SYMBOLS[1 + usize::from(condition.program.holds(world, bindings))]),
            Self::Number(number) => {
                number.value(world, bindings).map(|number| NUMBER_SYMBOLS[(number.clamp(-25, 25) + 25) as usize])
            }
            Self::Text(path, slot) => path.item(world, bindings).and_then(|item| item.symbol(*slot)),
            Self::Choice { path, masks, first_bit, values } => path.item(world, bindings).and_then(|item| {
                let mut sum = None;
                for &mask in masks {
                    let mut bits = item.masked(mask);
                    while bits != 0 {
                        let at = mask.word * 64 + bits.trailing_zeros() as usize - first_bit;
                        sum = Some(values.get(at)?.0.wrapping_add(sum.unwrap_or(0)));
                        bits &= bits - 1;
                    }
                }
                sum
            }),
        };
        found.unwrap_or(NAME_SYMBOLS[0])
    }

    /// The symbol of a value as a weights file has it. The values of a choice, joined by `|`, count in any order.
    pub fn value_symbol(&self, name: &str) -> Symbol {
        match self {
            Self::Choice { .. } => set_symbol(name),
            _ => symbol(name),
        }
    }

    /// Whether `value`, from [`Term::symbol`], is that of a condition that holds.
    #[inline]
    pub fn is_true(value: Symbol) -> bool {
        value == NAME_SYMBOLS[2]
    }
}
