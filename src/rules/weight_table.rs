//! Fitted weights laid out for the parser's inner loop.

use rustc_hash::FxHashMap;

use crate::rules::bundled::slot_table::{Full, SlotTable};
use crate::rules::templates::Key;

/// Where a weight is looked up: in a pack's table, or among those that are being fitted.
pub(crate) trait Weights {
    fn weight(&self, key: Key) -> f32;
}

impl Weights for WeightTable {
    #[inline(always)]
    fn weight(&self, key: Key) -> f32 {
        self.get(key)
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct WeightTable {
    slots: SlotTable,
    /// Weights that were added later, and found no room.
    overflow: FxHashMap<Key, f32>,
    count: usize,
}

impl WeightTable {
    pub(super) fn of_slots(slots: SlotTable, count: usize) -> Self {
        Self { slots, overflow: FxHashMap::default(), count }
    }

    /// The table with `changes` added to it. If it is empty, the later of two for one key counts.
    pub fn plus(&self, changes: Vec<(Key, f32)>) -> Self {
        if self.slots.is_empty() {
            let count = changes.len();
            return Self::of_slots(SlotTable::of_numbers(changes), count);
        }
        let mut table = self.clone();
        for (key, change) in changes {
            let old = table.get(key);
            table.count += usize::from(old == 0.0);
            // A weight of 0 would mark its slot as free.
            let sum = Some(old + change).filter(|sum| *sum != 0.0).unwrap_or(f32::MIN_POSITIVE);
            if let Err(Full) = table.slots.set(key, sum.to_bits()) {
                table.overflow.insert(key, sum);
            }
        }
        table
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> f32 {
        self.slots.get(key).map_or_else(|Full| self.overflowed(key), f32::from_bits)
    }

    #[cold]
    fn overflowed(&self, key: Key) -> f32 {
        self.overflow.get(&key).copied().unwrap_or(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::WeightTable;

    #[test]
    fn every_weight_is_found_even_in_a_full_table_and_nothing_else_is() {
        let mut random = fastrand::Rng::with_seed(1);
        let weights: Vec<(u64, f32)> = (1..20_000).map(|weight| (random.u64(..), weight as f32)).collect();
        let table = WeightTable::default().plus(weights[..6_000].to_vec()).plus(weights[6_000..].to_vec());
        assert!(!table.overflow.is_empty());
        assert!(weights.iter().all(|&(key, weight)| table.get(key) == weight && table.get(random.u64(..)) == 0.0));
        assert_eq!(WeightTable::default().get(7), 0.0);
    }
}
