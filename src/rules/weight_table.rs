//! Fitted weights laid out for the parser's inner loop.
//!
//! Half of all look-ups find nothing, which a hash map pays for with a mispredicted branch. Here a
//! look-up reads one cache line and has no branch that depends on the key.

use rustc_hash::FxHashMap;

use crate::rules::templates::Key;

const SLOTS: usize = 8;
const KEYS_PER_BUCKET: usize = 3;

/// The high half of a key chooses the bucket, and the low half tells its keys apart.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Bucket {
    marks: [u32; SLOTS],
    /// The bits of each weight, and 0 in a free slot.
    weights: [u32; SLOTS],
}

#[derive(Debug, Clone, Default)]
pub(crate) struct WeightTable {
    buckets: Vec<Bucket>,
    /// The few keys that find their bucket full.
    overflow: FxHashMap<Key, f32>,
    count: usize,
}

impl WeightTable {
    /// Of two weights for one key, the later counts.
    pub fn new(weights: &[(Key, f32)]) -> Self {
        let buckets = vec![Bucket::default(); weights.len().div_ceil(KEYS_PER_BUCKET)];
        let mut table = Self { buckets, overflow: FxHashMap::default(), count: weights.len() };
        weights.iter().filter(|(_, weight)| *weight != 0.0).for_each(|&(key, weight)| table.set(key, weight));
        table
    }

    /// The table with `changes` added to it.
    pub fn plus(&self, changes: Vec<(Key, f32)>) -> Self {
        let mut table = if self.buckets.is_empty() { return Self::new(&changes) } else { self.clone() };
        for (key, change) in changes {
            let old = table.get(key);
            table.count += usize::from(old == 0.0);
            // A weight of 0 would mark its slot as free.
            table.set(key, Some(old + change).filter(|sum| *sum != 0.0).unwrap_or(f32::MIN_POSITIVE));
        }
        table
    }

    #[inline]
    fn set(&mut self, key: Key, weight: f32) {
        let place = self.place(key);
        let bucket = &mut self.buckets[place];
        match (0..SLOTS).find(|&slot| bucket.weights[slot] == 0 || bucket.marks[slot] == key as u32) {
            Some(slot) => (bucket.marks[slot], bucket.weights[slot]) = (key as u32, weight.to_bits()),
            None => _ = self.overflow.insert(key, weight),
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    fn place(&self, key: Key) -> usize {
        (((key >> 32) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline]
    pub fn get(&self, key: Key) -> f32 {
        let Some(bucket) = self.buckets.get(self.place(key)) else { return 0.0 };
        let slots = bucket.marks.iter().zip(&bucket.weights);
        let bits =
            slots.fold(0, |bits, (&mark, &weight)| bits | (weight & u32::from(mark == key as u32).wrapping_neg()));
        if bucket.weights[SLOTS - 1] != 0 && bits == 0 { self.overflowed(key) } else { f32::from_bits(bits) }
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
    fn every_weight_is_found_even_in_a_full_bucket_and_nothing_else_is() {
        let mut random = fastrand::Rng::with_seed(1);
        let weights: Vec<(u64, f32)> = (1..20_000).map(|weight| (random.u64(..), weight as f32)).collect();
        let table = WeightTable::new(&weights);
        assert!(!table.overflow.is_empty());
        assert!(weights.iter().all(|&(key, weight)| table.get(key) == weight && table.get(random.u64(..)) == 0.0));
        assert_eq!(WeightTable::default().get(7), 0.0);
    }
}
