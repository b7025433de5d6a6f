//! The target's phrase structure, read off its finished tree.

use super::pdpa::Phrase;
use super::rules::Labels;
use crate::formats::brackets::TOP;
use crate::model::phrase::{NodeKind, PhraseTree};
use crate::model::sentence::Sentence;

struct Builder<'a> {
    sentence: &'a Sentence,
    labels: &'a [Option<&'a Labels>],
    phrases: &'a [Phrase],
    heads: Vec<Option<usize>>,
    tree: PhraseTree,
}

/// Each word that has `labels` heads a phrase with all that hangs from it. `sentence` must be a tree.
pub(super) fn build(sentence: &Sentence, labels: &[Option<&Labels>], phrases: &[Phrase]) -> PhraseTree {
    let heads = uncrossed(sentence.words.iter().map(|word| word.head?.checked_sub(1)).collect());
    let root = heads.iter().position(Option::is_none);
    let mut builder = Builder { sentence, labels, phrases, heads, tree: PhraseTree::default() };
    builder.tree.fields.extend(sentence.comment("sent_id").map(|id| ("sent_id".to_owned(), id.to_owned())));
    builder.tree.open(TOP);
    root.into_iter().for_each(|root| builder.add(root));
    builder.tree.close();
    builder.tree
}

/// Brackets cannot cross, so a word that is parted from its head moves up until it is not.
fn uncrossed(mut heads: Vec<Option<usize>>) -> Vec<Option<usize>> {
    loop {
        let is_under =
            |word: usize, head: usize| std::iter::successors(Some(word), |&at| heads[at]).any(|at| at == head);
        let arcs = heads.iter().enumerate().filter_map(|(dep, head)| Some((dep, (*head)?)));
        let parted = arcs.filter(|&(dep, head)| (dep.min(head)..dep.max(head)).any(|word| !is_under(word, head)));
        let parted: Vec<(usize, usize)> = parted.collect();
        if parted.is_empty() {
            return heads;
        }
        parted.into_iter().for_each(|(dep, head)| heads[dep] = heads[head]);
    }
}

impl Builder<'_> {
    /// Recurses at most once for each word, and a sentence has few.
    fn add(&mut self, head: usize) {
        let parts: Vec<usize> =
            (0..self.heads.len()).filter(|&at| at == head || self.heads[at] == Some(head)).collect();
        let is_attached_within = self.heads[head].is_some_and(|above| self.phrases[above] == self.phrases[head]);
        // Inside a phrase of the set P, a word needs brackets only for what hangs from it outside that.
        let own = self.phrases[head].first..=self.phrases[head].last;
        let is_plain = is_attached_within && parts.iter().all(|part| own.contains(part));
        let labels = self.labels[head].filter(|_| !is_plain);
        let core = labels.and_then(|labels| labels.core.as_ref());
        let inner: Vec<usize> = parts.iter().copied().filter(|part| own.contains(part)).collect();
        let whole = labels.map(|labels| &labels.whole).filter(|_| core.is_none() || inner.len() < parts.len());
        if let Some(whole) = whole {
            self.tree.open(whole);
        }
        for part in parts {
            if let Some(core) = core.filter(|_| inner.first() == Some(&part)) {
                self.tree.open(core);
            }
            if part == head {
                let word = &self.sentence.words[head];
                self.tree.leaf(&word.upos, NodeKind::word(&word.form));
            } else {
                self.add(part);
            }
            if core.is_some() && inner.last() == Some(&part) {
                self.tree.close();
            }
        }
        if whole.is_some() {
            self.tree.close();
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_crossing_arc_is_lifted() {
        let heads = vec![Some(1), None, Some(0), Some(2)];
        assert_eq!(super::uncrossed(heads), [Some(1), None, Some(1), Some(2)]);
    }
}
