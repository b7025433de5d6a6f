//! The Direct Projection Algorithm (Hwa et al. 2005), as a baseline. It uses no rule of the target language.

use super::pdpa::{self, Projection, SourceTree};
use super::rules::Side;
use crate::model::alignment::Pair;
use crate::model::sentence::Sentence;
use crate::solver::relations::ROOT;

/// Copies each source relation onto the aligned words. Words that get none hang by `fragment`, an
/// unaligned one from the nearest aligned word on `side`.
///
/// The algorithm's empty words cannot be printed. So the first word of a one-to-many alignment heads
/// the others, and the dependents of an unaligned source word go to the next head above it.
pub(super) fn project(pair: &Pair, source: &Sentence, fragment: &str, side: Side) -> Sentence {
    let count = pair.target.words.len();
    let links: Vec<_> = pair.links.iter().map(|&link| (link, 0)).collect();
    let found = Projection::new(&SourceTree::new(source), &links, &pdpa::phrases(count, |_| None), Side::Left);
    let is_aligned = |word: &usize| found.source_of[*word].is_some();
    let is_source_root = |word: usize| found.source_of[word].is_some_and(|at| source.words[at].head == Some(0));
    let tops = (0..count).filter(|word| is_aligned(word) && found.heads[*word].is_none());
    let root = tops.min_by_key(|&word| !is_source_root(word)).unwrap_or(0);
    let mut sentence = pair.target.clone();
    for (at, word) in sentence.words.iter_mut().enumerate() {
        let (head, relation, rule) = match found.source_of[at] {
            _ if at == root => (None, ROOT, "dpa-root"),
            Some(from) if found.counterparts[from] != Some(at) => (found.heads[at], fragment, "dpa-one-to-many"),
            Some(from) if source.words[from].head == Some(0) => (Some(root), fragment, "dpa-fragment"),
            Some(from) => (found.heads[at].or(Some(root)), source.words[from].relation.as_str(), "dpa-copy"),
            None if side == Side::Left => ((0..at).rfind(is_aligned).or(Some(root)), fragment, "dpa-unaligned"),
            None => ((at..count).find(is_aligned).or(Some(root)), fragment, "dpa-unaligned"),
        };
        word.head = Some(head.map_or(0, |head| head + 1));
        word.relation = if relation.is_empty() { fragment } else { relation }.to_owned();
        word.rule = Some(rule.to_owned());
    }
    sentence
}
