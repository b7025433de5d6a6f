//! Where the line of each key begins in a text. The build script shares this file.

use std::borrow::Cow;

use super::slot_table::SlotTable;
use super::symbol::combine;

/// The filter of starts has at least this many bits for each key. About one in twelve is then set.
const FILTER_BITS_PER_KEY: usize = 24;

#[derive(Debug, Clone, Default)]
pub(crate) struct LineIndex {
    lines: SlotTable,
    /// A bit for the hash of each start of a key, if keys are looked for letter by letter.
    starts: Cow<'static, [u8]>,
}

/// The letters read so far.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Cursor {
    hash: u64,
    pub depth: usize,
}

impl Cursor {
    #[inline]
    pub fn after(key: &str) -> Self {
        key.bytes().fold(Self::default(), Self::then)
    }

    #[inline]
    fn then(self, letter: u8) -> Self {
        Self { hash: combine(self.hash, letter.into()), depth: self.depth + 1 }
    }

    /// Its byte in a filter of so many, and its bit there.
    #[inline]
    fn bit(self, bytes: usize) -> (usize, u8) {
        let bit = ((self.hash >> 32) * 8 * bytes as u64) >> 32;
        ((bit / 8) as usize, 1 << (bit % 8))
    }
}

impl LineIndex {
    /// Each key with where its line begins, which is less than 4 GiB into the text.
    pub fn new(keyed: &[(impl AsRef<str>, usize)]) -> Self {
        let pair = |(key, start): &(_, usize)| (Cursor::after(AsRef::as_ref(key)).hash, *start as u32 + 1);
        Self { lines: SlotTable::new(&keyed.iter().map(pair).collect::<Vec<_>>()), starts: Cow::default() }
    }

    /// One that can also [`LineIndex::walk`].
    pub fn with_starts(keyed: &[(&str, usize)]) -> Self {
        let bytes = (keyed.len() * FILTER_BITS_PER_KEY).next_power_of_two().div_ceil(8);
        let mut starts = vec![0; bytes];
        for (key, _) in keyed {
            key.bytes().fold(Cursor::default(), |cursor, letter| {
                let (byte, bit) = cursor.then(letter).bit(bytes);
                starts[byte] |= bit;
                cursor.then(letter)
            });
        }
        Self { starts: starts.into(), ..Self::new(keyed) }
    }

    /// From what [`LineIndex::table_bytes`] and [`LineIndex::starts`] gave.
    pub fn in_place(table: &'static [u8], starts: &'static [u8]) -> Self {
        Self { lines: SlotTable::in_place(table), starts: starts.into() }
    }

    #[allow(dead_code, reason = "the build script stores it")]
    pub fn table_bytes(&self) -> &[u8] {
        self.lines.bytes()
    }

    #[allow(dead_code, reason = "the build script stores it")]
    pub fn starts(&self) -> &[u8] {
        &self.starts
    }

    /// `None` if no key goes on with `letters`. Now and then it is `Some` all the same.
    #[inline]
    pub fn walk(&self, cursor: Cursor, letters: &[u8]) -> Option<Cursor> {
        letters.iter().try_fold(cursor, |cursor, &letter| {
            let (byte, bit) = cursor.then(letter).bit(self.starts.len());
            (self.starts.get(byte)? & bit != 0).then_some(cursor.then(letter))
        })
    }

    /// Where the line begins, if the letters read so far are a whole key.
    #[inline]
    pub fn line(&self, cursor: Cursor) -> Option<usize> {
        (self.lines.get(cursor.hash).ok()? as usize).checked_sub(1)
    }
}
