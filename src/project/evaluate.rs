//! Scoring projected trees against gold ones: by attachment, and by links as the paper counts them.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::Projector;
use crate::job::attachment::{Scores, attachment, percent};
use crate::job::{Confusions, Scored};
use crate::model::sentence::{Sentence, Word};

/// Counts over many sentences.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub scores: Scores,
    /// Words that have a gold tag, and those of them that got it.
    tags: (usize, usize),
    links: Links,
    confusions: Confusions,
}

#[derive(Debug, Default)]
struct Links {
    gold: usize,
    correct: usize,
    wrong_suffix: usize,
    wrong: usize,
    missing: usize,
}

/// The capitals that start a link's name. The rest is its suffix.
fn link_type(name: &str) -> &str {
    name.split(|c: char| !c.is_ascii_uppercase()).next().unwrap_or_default()
}

impl Report {
    pub fn add(&mut self, projector: &Projector, gold: &Sentence, found: &Sentence) {
        self.confusions.add_trees(gold, found);
        let words = || gold.words.iter().zip(&found.words);
        self.scores.add(words().map(|(gold, found)| (attachment(gold), attachment(found))));
        for (gold, found) in words().filter(|(gold, _)| !gold.upos.is_empty()) {
            self.tags = (self.tags.0 + 1, self.tags.1 + usize::from(gold.upos == found.upos));
        }
        let (gold, found) = (links(projector, gold), links(projector, found));
        self.links.gold += gold.len();
        self.links.missing += gold.keys().filter(|ends| !found.contains_key(ends)).count();
        for (ends, name) in found {
            *match gold.get(&ends) {
                Some(&right) if right == name => &mut self.links.correct,
                Some(right) if link_type(right) == link_type(name) => &mut self.links.wrong_suffix,
                _ => &mut self.links.wrong,
            } += 1;
        }
    }

    /// `shows_tags` where the tags were the job's to find.
    pub fn scored(self, projector: &Projector, shows_tags: bool) -> Scored {
        let scores = &self.scores;
        let mut text = format!("sentences     {:7}\nwords         {:7}\n", scores.sentences, scores.words);
        let tags = (shows_tags && self.tags.0 > 0).then(|| ("UPOS", percent(self.tags.1, self.tags.0)));
        let figures: Vec<_> =
            [("UAS", scores.uas()), ("LAS", scores.las()), ("exact", scores.exact())].into_iter().chain(tags).collect();
        for (name, figure) in &figures {
            let _ = writeln!(text, "{name:13} {figure:7.1}");
        }
        if projector.is_for_links() {
            let Links { gold, correct, wrong_suffix, wrong, missing } = self.links;
            let _ = writeln!(text, "\ngold links    {gold:7}");
            for (name, count) in
                [("correct", correct), ("wrong suffix", wrong_suffix), ("wrong", wrong), ("missing", missing)]
            {
                let _ = writeln!(text, "{name:13} {count:7} {:6.1}%", percent(count, gold));
            }
        }
        Scored { text: text + "\n" + &scores.by_relation(), figures, confusions: self.confusions }
    }
}

/// The name of each link by its two words. A link has no direction, and roots, punctuation and fragments have none.
fn links<'a>(projector: &Projector, sentence: &'a Sentence) -> BTreeMap<(usize, usize), &'a str> {
    let search = &projector.grammar.search;
    let link = |(word, number): (&'a Word, usize)| {
        let head =
            word.head.filter(|&head| head > 0 && ![&search.punctuation, &search.fragment].contains(&&word.relation))?;
        Some(((number.min(head), number.max(head)), word.relation.as_str()))
    };
    sentence.words.iter().zip(1..).filter_map(link).collect()
}
