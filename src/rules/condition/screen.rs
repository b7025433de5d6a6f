//! Ruling out most of a list of conditions before any is evaluated.
//!
//! Most conditions can hold only if the item at some path has one of a few bits, as with `dep.arc.relation = obj and …`.
//! So each of those bits lists the conditions that want it, and a look at a few items leaves a few conditions.

use crate::rules::condition::evaluate::bind;
use crate::rules::condition::program::ShortPath;
use crate::rules::condition::{Condition, Path, Ref, Test, World};
use crate::rules::items::{Mask, bits};

/// Some of the conditions of one screen, a bit for each.
pub(crate) type Candidates = u64;

/// A look at a path costs about as much as evaluating so many conditions.
const WORTH_A_LOOK: u32 = 3;

#[derive(Debug)]
pub(crate) struct Screen(Vec<Look>);

#[derive(Debug)]
struct Look {
    path: ShortPath,
    /// The conditions that want a bit of the item there.
    wanting: Candidates,
    /// The bits that are wanted, and for each the conditions that it satisfies.
    wanted: Vec<(Mask, [Candidates; 64])>,
}

impl Screen {
    /// The most conditions that a screen takes.
    pub const SIZE: usize = Candidates::BITS as usize;

    /// It looks only along the paths that `may_follow` allows.
    pub fn new(conditions: &[&Condition], may_follow: impl Fn(&Path) -> bool) -> Self {
        let mut looks: Vec<Look> = Vec::new();
        for (number, condition) in conditions.iter().enumerate().take(Self::SIZE) {
            for (path, masks) in wants(condition.test()).into_iter().filter(|(path, _)| may_follow(path)) {
                let Some(path) = ShortPath::of(path) else { continue };
                let at = looks.iter().position(|look| look.path == path).unwrap_or(looks.len());
                if at == looks.len() {
                    looks.push(Look { path, wanting: 0, wanted: Vec::new() });
                }
                masks.into_iter().for_each(|mask| looks[at].add(number, mask));
            }
        }
        looks.retain(|look| look.wanting.count_ones() >= WORTH_A_LOOK);
        Self(looks)
    }

    /// `candidates` without some that do not hold. `values` are those of the variables.
    #[inline]
    pub fn narrow(&self, mut candidates: Candidates, world: &impl World, values: &[Ref]) -> Candidates {
        let bindings = bind(values);
        for look in &self.0 {
            let at_stake = candidates & look.wanting;
            if at_stake & at_stake.wrapping_sub(1) == 0 {
                continue;
            }
            let mut kept = !look.wanting;
            if let Some(item) = look.path.item(world, &bindings) {
                for (mask, satisfied) in &look.wanted {
                    bits(item.masked(*mask)).for_each(|bit| kept |= satisfied[bit % 64]);
                }
            }
            candidates &= kept;
        }
        candidates
    }
}

impl Look {
    fn add(&mut self, condition: usize, mask: Mask) {
        let at = self.wanted.iter().position(|(known, _)| known.word == mask.word).unwrap_or(self.wanted.len());
        if at == self.wanted.len() {
            self.wanted.push((mask, [0; 64]));
        }
        let (all, satisfied) = &mut self.wanted[at];
        all.bits |= mask.bits;
        bits(mask.bits).for_each(|bit| satisfied[bit] |= 1 << condition);
        self.wanting |= 1 << condition;
    }
}

/// Paths, each once, at which the item must have one of some bits for `test` to hold.
fn wants(test: &Test) -> Vec<(&Path, Vec<Mask>)> {
    match test {
        Test::Bits(path, mask) => vec![(path, vec![*mask])],
        Test::All(parts) => parts.iter().flat_map(wants).fold(Vec::new(), |mut all, want| {
            if all.iter().all(|(path, _)| *path != want.0) {
                all.push(want);
            }
            all
        }),
        Test::Any(parts) => {
            let mut alternatives = parts.iter().map(wants);
            let mut shared = alternatives.next().unwrap_or_default();
            for own in alternatives {
                shared.retain_mut(|(path, masks)| {
                    own.iter().find(|(other, _)| other == path).inspect(|(_, more)| masks.extend(more)).is_some()
                });
            }
            shared
        }
        _ => Vec::new(),
    }
}
