//! Noticing that two files have the same sentences in different orders.

use rustc_hash::FxHashMap;

/// So many ids are remembered on each side, so that memory stays flat.
const REMEMBERED: usize = 20_000;

/// The ids that differed from their partner's, each with the number of its pair. Two files may simply name their
/// sentences differently, so a difference counts only when an id turns up on the other side of another pair.
#[derive(Default)]
pub(super) struct Ids {
    unmatched: [FxHashMap<String, usize>; 2],
    has_warned: bool,
}

impl Ids {
    /// Notes the source's and the target's id of pair `number`. Describes the first crossing in the files.
    pub fn crossing(&mut self, number: usize, ids: [&str; 2]) -> Option<String> {
        if self.has_warned || ids[0] == ids[1] {
            return None;
        }
        for (side, id) in ids.into_iter().enumerate() {
            if let Some(&earlier) = self.unmatched[1 - side].get(id) {
                self.has_warned = true;
                let (source, target) = if side == 0 { (number, earlier) } else { (earlier, number) };
                return Some(format!(
                    "the ids are crossed: sent_id `{id}` is sentence {source} of the source and {target} of the \
                     target; sentences are paired in order, so sort the files alike"
                ));
            }
            if self.unmatched[side].len() < REMEMBERED {
                self.unmatched[side].insert(id.to_owned(), number);
            }
        }
        None
    }
}
