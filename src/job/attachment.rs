//! Scoring dependency trees against gold ones.

use std::collections::BTreeMap;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::model::sentence::Word;
use crate::sorting::Sorting;

/// A word's head (0 for the root) and relation.
pub(crate) type Attachment<'a> = (usize, &'a str);

/// Counts over many sentences.
#[derive(Debug, Default)]
pub(crate) struct Scores {
    pub sentences: usize,
    pub words: usize,
    heads: usize,
    labelled: usize,
    exact: usize,
    /// Sentences with every head right, and those with just one wrong head or relation.
    pub exact_unlabelled: usize,
    pub one_wrong: usize,
    /// How often each is in the gold, is found, and both.
    relations: BTreeMap<String, [usize; 3]>,
}

/// Subtypes, as in `nmod:poss`, are left out, as in the CoNLL shared tasks.
pub(crate) fn attachment(word: &Word) -> Attachment<'_> {
    (word.head.unwrap_or(usize::MAX), word.relation.split(':').next().unwrap_or_default())
}

pub(crate) fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

impl Scores {
    /// Adds a sentence: for each word, the gold attachment and the one found.
    pub fn add<'a>(&mut self, words: impl IntoIterator<Item = (Attachment<'a>, Attachment<'a>)>) {
        let (mut wrong_heads, mut wrong) = (0, 0);
        for (gold, found) in words {
            self.words += 1;
            self.heads += usize::from(gold.0 == found.0);
            self.labelled += usize::from(gold == found);
            wrong_heads += usize::from(gold.0 != found.0);
            wrong += usize::from(gold != found);
            self.relations.entry(found.1.to_owned()).or_default()[1] += 1;
            let counts = self.relations.entry(gold.1.to_owned()).or_default();
            counts[0] += 1;
            counts[2] += usize::from(gold == found);
        }
        self.sentences += 1;
        self.exact += usize::from(wrong == 0);
        self.exact_unlabelled += usize::from(wrong_heads == 0);
        self.one_wrong += usize::from(wrong == 1);
    }

    /// Words with the right head, in percent.
    pub fn uas(&self) -> f64 {
        percent(self.heads, self.words)
    }

    /// Words with the right head and relation, in percent.
    pub fn las(&self) -> f64 {
        percent(self.labelled, self.words)
    }

    /// Sentences with every head and relation right, in percent.
    pub fn exact(&self) -> f64 {
        percent(self.exact, self.sentences)
    }

    /// Precision, recall and F of each relation, the most frequent first.
    pub fn by_relation(&self) -> String {
        let width = self.relations.keys().map(|name| name.width()).chain(["relation".len()]).max().unwrap_or(0);
        let mut table = format!("{:width$}    gold   found  precision  recall       F\n", "relation");
        let mut rows: Vec<_> = self.relations.iter().collect();
        rows.order_by_key(|(_, counts)| std::cmp::Reverse(counts[0]));
        for (name, &[gold, found, right]) in rows {
            let padding = " ".repeat(width - name.width());
            let (precision, recall, f) =
                (percent(right, found), percent(right, gold), percent(2 * right, gold + found));
            let _ = writeln!(table, "{name}{padding} {gold:7} {found:7} {precision:10.1} {recall:7.1} {f:7.1}");
        }
        table
    }
}

/// How many of some things hold, in percent.
pub(crate) fn share(holds: impl Iterator<Item = bool>) -> String {
    let (all, true_ones) = holds.fold((0_usize, 0), |(all, sum), it| (all + 1, sum + usize::from(it)));
    format!("{:.1}", percent(true_ones, all))
}
