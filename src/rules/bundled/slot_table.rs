//! A hash table of 32-bit values that is used as it lies in memory, so that it can be built into the binary.
//!
//! Half of all look-ups find nothing, which a hash map pays for with a mispredicted branch. Here nearly every look-up
//! reads one cache line and has no branch that depends on the key. The build script shares this file.

use std::borrow::Cow;

const SLOTS: usize = 8;
const KEYS_PER_BUCKET: usize = 3;
/// A key whose bucket is full may be in one of the next, up to this many in all.
const REACH: usize = 4;

/// The low halves of its keys, and then their values, which are 0 in a free slot. The high half of a key chooses the bucket.
type Bucket = [u8; 2 * 4 * SLOTS];

/// Every bucket that a key could be in is full.
pub(crate) struct Full;

#[derive(Debug, Clone, Default)]
pub(crate) struct SlotTable(Cow<'static, [Bucket]>);

#[inline(always)]
fn word(bucket: &Bucket, at: usize) -> u32 {
    u32::from_le_bytes(bucket.as_chunks().0[at])
}

/// The key's value or 0, and whether the bucket has room.
#[inline(always)]
fn probe(bucket: &Bucket, key: u64) -> (u32, bool) {
    let is_own = |slot: usize| u32::from(word(bucket, slot) == key as u32).wrapping_neg();
    (
        (0..SLOTS).fold(0, |value, slot| value | (word(bucket, SLOTS + slot) & is_own(slot))),
        word(bucket, 2 * SLOTS - 1) == 0,
    )
}

impl SlotTable {
    /// No value may be 0. Of two for one key, the later counts.
    pub fn new(pairs: &[(u64, u32)]) -> Self {
        let mut buckets = pairs.len().div_ceil(KEYS_PER_BUCKET);
        loop {
            let mut table = Self(vec![[0; _]; buckets].into());
            if pairs.iter().all(|&(key, value)| table.set(key, value).is_ok()) {
                return table;
            }
            buckets += buckets / 4 + 1;
        }
    }

    /// Holds the bits of each number but 0.
    pub fn of_numbers(pairs: Vec<(u64, f32)>) -> Self {
        let pairs = pairs.into_iter().filter(|(_, number)| *number != 0.0);
        Self::new(&pairs.map(|(key, number)| (key, number.to_bits())).collect::<Vec<_>>())
    }

    /// From what [`SlotTable::bytes`] gave.
    pub fn in_place(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0.into())
    }

    #[allow(dead_code, reason = "the build script stores it")]
    pub fn bytes(&self) -> &[u8] {
        self.0.as_flattened()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    fn place(&self, key: u64) -> usize {
        (((key >> 32) * self.0.len() as u64) >> 32) as usize
    }

    fn places(&self, key: u64) -> impl Iterator<Item = usize> + use<> {
        let (first, count) = (self.place(key), self.0.len());
        (first..first + REACH.min(count)).map(move |place| if place < count { place } else { place - count })
    }

    pub fn set(&mut self, key: u64, value: u32) -> Result<(), Full> {
        for place in self.places(key) {
            let bucket = &mut self.0.to_mut()[place];
            if let Some(slot) = (0..SLOTS).find(|&it| word(bucket, SLOTS + it) == 0 || word(bucket, it) == key as u32) {
                let words = bucket.as_chunks_mut().0;
                (words[slot], words[SLOTS + slot]) = ((key as u32).to_le_bytes(), value.to_le_bytes());
                return Ok(());
            }
        }
        Err(Full)
    }

    /// 0 for a key that is not there. One in some billions of those gets another's value.
    #[inline(always)]
    pub fn get(&self, key: u64) -> Result<u32, Full> {
        let Some(bucket) = self.0.get(self.place(key)) else { return Ok(0) };
        let (value, has_room) = probe(bucket, key);
        if !has_room && value == 0 { self.spilt(key) } else { Ok(value) }
    }

    #[cold]
    fn spilt(&self, key: u64) -> Result<u32, Full> {
        let mut probes = self.places(key).map(|place| probe(&self.0[place], key));
        probes.find(|&(value, has_room)| value != 0 || has_room).map(|(value, _)| value).ok_or(Full)
    }
}
