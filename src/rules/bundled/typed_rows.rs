//! The weights and counts of a compound pack, in forms that are used as they lie. The build script shares this file.

use std::borrow::Cow;

use super::slot_table::SlotTable;
use super::symbol::{Symbol, combine};

/// Stands for any member on one side of a pair that is counted.
pub(crate) const ANY: Symbol = 0;

#[inline]
pub(crate) fn pair_key(first: Symbol, second: Symbol) -> Symbol {
    combine(combine(1, first), second)
}

/// The keys that a count of the pair adds to.
pub(crate) fn keys_of_pair(first: Symbol, second: Symbol) -> [Symbol; 3] {
    [pair_key(first, second), pair_key(first, ANY), pair_key(ANY, second)]
}

/// The number of a slot, and a weight.
pub(crate) type Entry = [u8; 5];

/// One look-up of a feature gives its weights for all types.
#[derive(Debug, Clone, Default)]
pub(crate) struct TypedRows {
    /// Where each feature's row begins in `bytes`.
    pub places: SlotTable,
    /// A line with the names of the slots, and then the rows: each the number of its entries, and those.
    pub bytes: Cow<'static, [u8]>,
}

impl TypedRows {
    /// Each weight comes with its feature and its place among `slots`, of which there are at most 255.
    /// `merge` makes one of two weights for the same.
    pub fn new(slots: &[&str], mut weights: Vec<(Symbol, u8, f32)>, merge: impl Fn(f32, f32) -> f32) -> Self {
        // The rows of a sorted file stay in its order, so those of one template lie together.
        let is_same = |a: &(Symbol, u8, f32), b: &(Symbol, u8, f32)| a.0 == b.0;
        let mut features: Vec<Symbol> = weights.chunk_by(is_same).map(|row| row[0].0).collect();
        features.sort_unstable();
        if features.windows(2).any(|pair| pair[0] == pair[1]) {
            weights.sort_by_key(|weight| weight.0);
        }
        let (mut bytes, mut places) = ((slots.join("\t") + "\n").into_bytes(), Vec::with_capacity(features.len()));
        let mut row: Vec<(u8, f32)> = Vec::new();
        for written in weights.chunk_by(is_same) {
            for &(_, slot, weight) in written {
                match row.iter_mut().find(|(own, _)| *own == slot) {
                    Some((_, earlier)) => *earlier = merge(*earlier, weight),
                    None => row.push((slot, weight)),
                }
            }
            places.push((written[0].0, bytes.len() as u32));
            bytes.push(row.len() as u8);
            bytes.extend(row.drain(..).flat_map(|(slot, weight)| [slot].into_iter().chain(weight.to_le_bytes())));
        }
        Self { places: SlotTable::new(&places), bytes: bytes.into() }
    }

    pub fn slots(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes.split(|&byte| byte == b'\n').take(1).flat_map(|line| line.split(|&byte| byte == b'\t'))
    }

    #[inline]
    pub fn row(&self, feature: Symbol) -> &[Entry] {
        let row = || {
            let place = self.places.get(feature).ok().filter(|&place| place > 0)?;
            let (&length, rest) = self.bytes.get(place as usize..)?.split_first()?;
            rest.as_chunks().0.get(..length.into())
        };
        row().unwrap_or_default()
    }
}
