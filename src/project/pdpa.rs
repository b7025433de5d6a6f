//! The pseudo Direct Projection Algorithm (Goyal and Chatterjee 2006).
//!
//! From the outermost source phrase inward, it finds the target phrase and its head, and links that
//! to the head of the phrase around it. The links are evidence: rules name them, and the solver chooses.

use super::rules::Side;
use crate::model::alignment::Link;
use crate::model::sentence::Sentence;
use crate::sorting::Sorting;

/// The shape of a source parse. A word with all that hangs from it is a source phrase.
pub(super) struct SourceTree {
    pub parents: Vec<Option<usize>>,
    depths: Vec<usize>,
    outermost_first: Vec<usize>,
}

impl SourceTree {
    /// The heads of `sentence` must have no cycle.
    pub fn new(sentence: &Sentence) -> Self {
        let parents = sentence.words.iter().map(|word| word.head?.checked_sub(1)).collect();
        let mut tree = Self { parents, depths: Vec::new(), outermost_first: (0..sentence.words.len()).collect() };
        tree.depths = (0..tree.parents.len()).map(|word| tree.ancestors(word).count()).collect();
        tree.outermost_first.order_by_key(|&word| tree.depths[word]);
        tree
    }

    fn ancestors(&self, word: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[word], |&word| self.parents[word])
    }

    /// Widens each word's span of target words to hold those of its whole phrase.
    pub fn widened(&self, mut spans: Vec<Option<(usize, usize)>>) -> Vec<Option<(usize, usize)>> {
        for &source in self.outermost_first.iter().rev() {
            if let Some((parent, inner)) = self.parents[source].zip(spans[source]) {
                let outer = spans[parent].unwrap_or(inner);
                spans[parent] = Some((outer.0.min(inner.0), outer.1.max(inner.1)));
            }
        }
        spans
    }

    /// The steps up from `from` to the head of the smallest phrase that also holds `other`.
    pub fn climb(&self, mut from: usize, mut other: usize) -> Option<usize> {
        let start = self.depths[from];
        while from != other {
            let deeper = if self.depths[from] > self.depths[other] { &mut from } else { &mut other };
            *deeper = self.parents[*deeper]?;
        }
        Some(start - self.depths[from])
    }
}

/// A target phrase that is parsed on its own: one of the paper's set P, or a single word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Phrase {
    pub first: usize,
    pub last: usize,
    pub head: usize,
}

/// Each word's phrase. `join` says whether a word and the next are in one, and on which side its head is.
pub(super) fn phrases(word_count: usize, join: impl Fn(usize) -> Option<Side>) -> Vec<Phrase> {
    let mut phrases: Vec<Phrase> = Vec::with_capacity(word_count);
    for word in 0..word_count {
        let mut phrase = Phrase { first: word, last: word, head: word };
        if let Some((open, side)) = phrases.last().and_then(|open| Some((*open, join(word - 1)?))) {
            phrase = Phrase { first: open.first, last: word, head: if side == Side::Left { open.head } else { word } };
            phrases[open.first..].fill(phrase);
        }
        phrases.push(phrase);
    }
    phrases
}

/// What the alignments say of a target sentence.
pub(super) struct Projection {
    /// For each target word: the source words aligned with it,
    pub sources: Vec<Vec<usize>>,
    /// the one that it stands for,
    pub source_of: Vec<Option<usize>>,
    /// its projected head,
    pub heads: Vec<Option<usize>>,
    /// and the head of the smallest target phrase around it that it does not head itself.
    pub enclosing: Vec<Option<usize>>,
    /// For each source word, the head of its target phrase.
    pub counterparts: Vec<Option<usize>>,
}

impl Projection {
    /// Each link comes with its rank, lower for a more trusted one. `side` settles ties between target words.
    pub fn new(tree: &SourceTree, links: &[(Link, usize)], phrases: &[Phrase], side: Side) -> Self {
        let nothing = vec![None; phrases.len()];
        let mut projection = Self {
            sources: vec![Vec::new(); phrases.len()],
            source_of: nothing.clone(),
            heads: nothing.clone(),
            enclosing: nothing,
            counterparts: vec![None; tree.parents.len()],
        };
        let mut best_ranks = vec![usize::MAX; phrases.len()];
        let mut targets = vec![Vec::new(); tree.parents.len()];
        let mut by_trust = links.to_vec();
        by_trust.order_by_key(|&((source, _), rank)| (rank, tree.depths[source]));
        for ((source, target), rank) in by_trust {
            projection.sources[target].push(source);
            best_ranks[target] = best_ranks[target].min(rank);
            // A doubtful link must not take a word from a better one that lies further in.
            if rank == best_ranks[target] {
                targets[source].push((rank, target));
            }
        }
        for &source in &tree.outermost_first {
            projection.find_head(tree, source, &targets[source], phrases, side);
        }
        // The other words of a one-to-many alignment hang from the one that was chosen.
        for word in 0..phrases.len() {
            if let (None, Some(&source)) = (projection.source_of[word], projection.sources[word].first()) {
                projection.source_of[word] = Some(source);
                projection.heads[word] = projection.counterparts[source];
            }
        }
        projection.find_extents(tree, phrases);
        projection
    }

    /// Chooses the head of one source phrase's translation among `targets`, and links it upward.
    fn find_head(
        &mut self,
        tree: &SourceTree,
        source: usize,
        targets: &[(usize, usize)],
        phrases: &[Phrase],
        side: Side,
    ) {
        let is_free = |word: usize| self.source_of[word].is_none();
        let candidates = targets.iter().map(|&(rank, word)| {
            let head = Some(phrases[word].head).filter(|&head| is_free(head)).unwrap_or(word);
            (!is_free(head), rank, if side == Side::Left { word } else { phrases.len() - word }, head)
        });
        // One-to-none: the phrases inside link to the nearest outer one that has a head.
        let Some((is_taken, .., head)) = candidates.min() else { return };
        self.counterparts[source] = Some(head);
        // Many-to-one: the outermost source word has the target word, and the others merge with it.
        if !is_taken {
            self.source_of[head] = Some(source);
            self.heads[head] = tree.ancestors(source).find_map(|outer| self.counterparts[outer]);
        }
    }

    /// A target phrase is the widest span of its parts. Inner phrases are marked last, and so prevail.
    fn find_extents(&mut self, tree: &SourceTree, phrases: &[Phrase]) {
        let own = |head: &Option<usize>| head.map(|head| (phrases[head].first, phrases[head].last));
        let spans = tree.widened(self.counterparts.iter().map(own).collect());
        for &source in &tree.outermost_first {
            if let Some((head, (first, last))) = self.counterparts[source].zip(spans[source]) {
                (first..=last).filter(|&word| word != head).for_each(|word| self.enclosing[word] = Some(head));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::sentence::Word;

    /// The projected head of each target word, where the source is the chain 0 ← 1 ← 2.
    fn heads(links: &[(Link, usize)], phrases: &[Phrase]) -> Vec<Option<usize>> {
        let words = (0..3).map(|head| Word { head: Some(head), ..Word::default() }).collect();
        Projection::new(&SourceTree::new(&Sentence { words, ..Sentence::default() }), links, phrases, Side::Right).heads
    }

    #[test]
    fn every_kind_of_alignment_gives_its_links() {
        let project =
            |links: &[Link]| heads(&links.iter().map(|&link| (link, 0)).collect::<Vec<_>>(), &phrases(3, |_| None));
        assert_eq!(project(&[(0, 2), (1, 1), (2, 0)]), [Some(1), Some(2), None], "one-to-one");
        assert_eq!(project(&[(0, 2), (2, 0)]), [Some(2), None, None], "one-to-none");
        assert_eq!(project(&[(0, 1), (0, 2), (1, 0)]), [Some(2), Some(2), None], "one-to-many");
        assert_eq!(project(&[(0, 1), (1, 1), (2, 0)]), [Some(1), None, None], "many-to-one");
        assert_eq!(project(&[(0, 1), (0, 2), (1, 1), (1, 2), (2, 0)]), [Some(1), Some(2), None], "many-to-many");
    }

    #[test]
    fn a_doubtful_link_yields_to_a_better_one() {
        let links = [((0, 0), 5), ((1, 1), 0), ((2, 0), 0)];
        assert_eq!(heads(&links, &phrases(2, |_| None)), [Some(1), None]);
    }

    #[test]
    fn an_unaligned_head_of_a_phrase_takes_its_link() {
        let phrases = phrases(3, |left| (left == 0).then_some(Side::Right));
        assert_eq!(heads(&[((0, 2), 0), ((1, 0), 0)], &phrases), [Some(1), Some(2), None]);
    }
}
