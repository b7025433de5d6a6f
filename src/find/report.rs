//! How matches are shown: in their sentences, as marked trees, or counted.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use super::{Found, Match};
use crate::formats::spreadsheet;
use crate::formats::trees::terminal::printable;
use crate::formats::trees::{Document, TreeFormat};
use crate::job::counted;
use crate::model::lattice::Lattice;

/// No more unknown relations are named.
const NAMED: usize = 8;

impl Found {
    /// A line for each match: the file, the line, the id, and the sentence with the match marked.
    pub(crate) fn lines(&self) -> String {
        let id = self.sentence.comment("sent_id").map(|id| format!(" {id}:")).unwrap_or_default();
        let line = |found| printable(&format!("{}:{}:{id} {}", self.file, self.line, self.marked(found))) + "\n";
        self.matches.iter().map(line).collect()
    }

    /// The words with `[…]_label` around the match, and `{…}` around its head.
    fn marked(&self, found: &Match) -> String {
        let mut text = String::new();
        for (word, number) in self.sentence.words.iter().zip(1..) {
            text += if number == 1 { "" } else { " " };
            text += if number == *found.span.start() { "[" } else { "" };
            text.extend(if found.head == Some(number) { ["{", &word.form, "}"] } else { ["", &word.form, ""] });
            if number == *found.span.end() {
                text.extend(["]", if found.label.is_empty() { "" } else { "_" }, &found.label]);
            }
        }
        text
    }

    /// The sentence with comments that name its place and its matches. A drawing has the words in brackets.
    pub(crate) fn piece(mut self, format: TreeFormat) -> String {
        let mut words: Vec<usize> = self.matches.iter().map(|found| found.word).collect();
        words.sort_unstable();
        words.dedup();
        self.sentence.set_comment("found_in", &format!("{}:{}", self.file, self.line));
        self.sentence.set_comment("matches", &words.iter().map(usize::to_string).collect::<Vec<_>>().join(" "));
        if matches!(format, TreeFormat::Tree | TreeFormat::Svg | TreeFormat::Dot) {
            for number in words {
                let form = &mut self.sentence.words[number - 1].form;
                *form = format!("[{form}]");
            }
        }
        format.piece(&self.sentence)
    }

    /// A line with the values of each match, for [`Counts`].
    pub(crate) fn rows(&self) -> String {
        let row = |found: &Match| found.values.iter().map(|it| printable(it)).collect::<Vec<_>>().join("\t") + "\n";
        self.matches.iter().map(row).collect()
    }
}

/// How often each row has come, written at the end with the commonest first.
#[derive(Default)]
pub(crate) struct Counts(FxHashMap<String, usize>);

impl Document for Counts {
    fn add(&mut self, piece: &str, _: &mut dyn Write) -> io::Result<()> {
        piece.lines().for_each(|row| *self.0.entry(row.to_owned()).or_default() += 1);
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows: Vec<(&String, &usize)> = self.0.iter().collect();
        rows.sort_unstable_by_key(|&(values, count)| (std::cmp::Reverse(count), values));
        rows.into_iter().try_for_each(|(values, count)| {
            out.write_all(spreadsheet::row(values.split('\t').chain([count.to_string().as_str()])).as_bytes())
        })
    }
}

/// What a whole search has met.
#[derive(Default)]
pub(crate) struct Tally {
    sentences: AtomicUsize,
    matching: AtomicUsize,
    matches: AtomicUsize,
    without_arcs: AtomicUsize,
    without_analyses: AtomicUsize,
    /// The first few by name.
    unknown_relations: Mutex<BTreeSet<String>>,
}

impl Tally {
    pub(super) fn add(&self, found: Option<&Found>) {
        self.sentences.fetch_add(1, Relaxed);
        if let Some(found) = found {
            self.matching.fetch_add(1, Relaxed);
            self.matches.fetch_add(found.matches.len(), Relaxed);
        }
    }

    /// Notes what could make a search of the sentence miss a case in silence.
    pub(super) fn notice(&self, Lattice { sentence, slots, .. }: &Lattice, is_known: impl Fn(&str) -> bool) {
        if sentence.words.iter().all(|word| word.head.is_none()) {
            self.without_arcs.fetch_add(1, Relaxed);
        } else if !slots.iter().any(|slot| slot.description.is_analysed()) {
            self.without_analyses.fetch_add(1, Relaxed);
        }
        for word in sentence.words.iter().filter(|word| !word.relation.is_empty() && !is_known(&word.relation)) {
            if let Ok(mut unknown) = self.unknown_relations.lock()
                && unknown.insert(word.relation.clone())
                && unknown.len() > NAMED + 1
            {
                unknown.pop_last();
            }
        }
    }

    /// The messages for the end of a search with the names of `pack`.
    pub fn summary(&self, pack: &str) -> Vec<String> {
        let [sentences, matching, matches] =
            [&self.sentences, &self.matching, &self.matches].map(|count| count.load(Relaxed));
        let mut lines = Vec::new();
        if let Some(unknown) = self.unknown_relations.lock().ok().filter(|unknown| !unknown.is_empty()) {
            let names = unknown.iter().enumerate().map(|(at, name)| if at < NAMED { name } else { "…" });
            let names = names.collect::<Vec<_>>().join(", ");
            lines.push(format!("warning: only `arc.deprel` finds the relations that {pack} lacks: {names}"));
        }
        for (what, count) in [("arcs", &self.without_arcs), ("analyses of words", &self.without_analyses)] {
            if let count @ 1.. = count.load(Relaxed) {
                lines.push(format!("warning: no {what} in {}; --parse searches a parse", counted(count, "sentence")));
            }
        }
        let all = counted(sentences, "sentence");
        lines.push(match matches {
            0 => format!("no match in {all}"),
            1 => format!("1 match in {all}"),
            _ => format!("{matches} matches in {matching} of {all}"),
        });
        lines
    }
}
