//! Values by the ends of words, found in one walk back from a word's last sound.

use rustc_hash::FxHashMap;

/// A trie of reversed endings. Node 0 is the empty ending.
pub(super) struct Endings<T> {
    /// From a node and the sound before it to the longer ending's node.
    longer: FxHashMap<(u32, u8), u32>,
    values: Vec<Vec<T>>,
}

impl<T> Default for Endings<T> {
    fn default() -> Self {
        Self { longer: FxHashMap::default(), values: vec![Vec::new()] }
    }
}

impl<T> Endings<T> {
    pub fn add(&mut self, ending: &str, value: T) {
        let mut node = 0;
        for sound in ending.bytes().rev() {
            node = *self.longer.entry((node, sound)).or_insert_with(|| {
                self.values.push(Vec::new());
                self.values.len() as u32 - 1
            });
        }
        self.values[node as usize].push(value);
    }

    /// The values of the empty ending and then of each longer one that `word` has, as far as any goes.
    #[inline]
    pub fn of<'a>(&'a self, word: &'a str) -> impl Iterator<Item = &'a [T]> {
        let mut sounds = word.bytes().rev();
        let nodes = std::iter::successors(Some(0), move |&node| self.longer.get(&(node, sounds.next()?)).copied());
        nodes.map(|node| &self.values[node as usize][..])
    }
}
