//! `[linkage]`: giving Link Grammar's links a direction, so that each source phrase has a head.

use serde::Deserialize;

use super::words::CONSTITUENT;
use crate::model::alignment::Linkage;
use crate::model::sentence::{Sentence, Word};
use crate::sorting::Sorting;

/// Lists of link names. `M` stands for `M` with any suffix, and `Mp` for those whose suffix starts with `p`.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Directions {
    /// The right word is the head. Of any other link, the left word is.
    head_right: Vec<String>,
    /// From an auxiliary to its verb, which takes the auxiliary's place and its dependents.
    auxiliary: Vec<String>,
    /// Used only for a word that the other links leave without a head.
    weak: Vec<String>,
    ignore: Vec<String>,
}

fn is_among(name: &str, listed: &[String]) -> bool {
    let is_suffix = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_uppercase());
    listed.iter().any(|start| name.strip_prefix(start).is_some_and(is_suffix))
}

impl Directions {
    /// The linkage as dependency trees: one, unless some words are unlinked.
    pub fn trees(&self, linkage: &Linkage) -> Sentence {
        let mut arcs: Vec<Option<(usize, &str)>> = vec![None; linkage.words.len()];
        let mut links: Vec<_> = linkage.links.iter().filter(|(.., name)| !is_among(name, &self.ignore)).collect();
        links.order_by_key(|(left, right, name)| (is_among(name, &self.weak), right - left));
        // The main verb that stands for each word.
        let mut verbs: Vec<usize> = (0..arcs.len()).collect();
        let mut auxiliaries: Vec<_> = links.iter().filter(|(.., name)| is_among(name, &self.auxiliary)).collect();
        auxiliaries.order_by_key(|(left, ..)| std::cmp::Reverse(*left));
        for (left, right, name) in auxiliaries {
            verbs[*left] = verbs[*right];
            arcs[*left] = Some((verbs[*right], name));
        }
        for (left, right, name) in links {
            let (left, right) = (verbs[*left], verbs[*right]);
            let (dep, head) = if is_among(name, &self.head_right) { (left, right) } else { (right, left) };
            let mut above = std::iter::successors(Some(head), |&word| Some(arcs[word]?.0));
            if arcs[dep].is_none() && !above.any(|word| word == dep) {
                arcs[dep] = Some((head, name));
            }
        }
        let words = linkage.words.iter().zip(arcs).map(|(linked, arc)| {
            let (head, relation) = arc.map_or((0, ""), |(head, name)| (head + 1, name));
            let (form, xpos) = (linked.form.clone(), linked.subscript.clone());
            let mut word = Word { form, xpos, head: Some(head), relation: relation.to_owned(), ..Word::default() };
            word.note(CONSTITUENT, &linked.constituent);
            word
        });
        Sentence { words: words.collect(), ..Sentence::default() }
    }
}
