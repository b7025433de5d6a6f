//! Counting forms, tags and their neighbours in a corpus, as the texts that the splitter stores.

use std::collections::BTreeMap;
use std::fmt::Write;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Settings;
use super::contexts::{Context, OUTSIDE, TELLING_SOUNDS};
use super::vocabulary::HEADER;
use crate::morphology::Analyzer;
use crate::morphology::corpus::{Corpus, CorpusLine};
use crate::morphology::pieces::Tag;

/// Words that the corpus lacks are taken to be like those that it has at most this often.
const RARE: f32 = 2.0;
/// An ending keeps the tags that have this share of its forms.
const LEAST_SHARE: f32 = 0.03;

#[derive(Default)]
struct FormCounts<'c> {
    tags: BTreeMap<Tag, f32>,
    /// From lines in doubt. They count only where the lexicon agrees.
    doubtful: BTreeMap<Tag, f32>,
    lemmas: BTreeMap<&'c str, u32>,
    followers: [BTreeMap<&'c str, u32>; 2],
}

#[derive(Default)]
pub(super) struct Counts<'c> {
    forms: FxHashMap<&'c str, FormCounts<'c>>,
    pub lemmas: FxHashMap<&'c str, u32>,
    after: BTreeMap<usize, BTreeMap<Tag, f32>>,
}

fn listed<K: std::fmt::Display>(counts: impl IntoIterator<Item = (K, f32)>) -> String {
    counts.into_iter().map(|(key, count)| format!("{key}:{count:.0}")).collect::<Vec<_>>().join(" ")
}

impl<'c> Counts<'c> {
    pub fn add(&mut self, corpus: &'c Corpus, line: &'c CorpusLine) {
        let (mut context, mut words) = (Context::START, corpus.words_of(line).peekable());
        while let Some(word) = words.next() {
            *self.lemmas.entry(&word.lemma).or_default() += 1;
            *self.after.entry(context.number()).or_default().entry(word.tag).or_default() += 1.0;
            context = context.then(word.tag);
            if word.form.is_empty() || word.form.contains('\'') {
                continue;
            }
            let own = self.forms.entry(&word.form).or_default();
            *(if word.is_doubtful { &mut own.doubtful } else { &mut own.tags }).entry(word.tag).or_default() += 1.0;
            *own.lemmas.entry(&word.lemma).or_default() += 1;
            if let Some(next) = words.peek() {
                *own.followers[usize::from(word.tag == Tag::MEMBER)].entry(&next.lemma).or_default() += 1;
            }
        }
        *self.after.entry(context.number()).or_default().entry(Tag::PAUSE).or_default() += 1.0;
    }

    pub fn forms(&self, analyzer: &Analyzer, settings: &Settings) -> String {
        let mut forms: Vec<_> = self.forms.iter().collect();
        forms.par_sort_unstable_by_key(|(form, _)| **form);
        let lines: Vec<String> =
            forms.par_iter().filter_map(|(form, own)| self.line(form, own, analyzer, settings)).collect();
        HEADER.to_owned() + &lines.concat()
    }

    fn line(&self, form: &str, own: &FormCounts<'_>, analyzer: &Analyzer, settings: &Settings) -> Option<String> {
        let (mut tags, expected) = (own.tags.clone(), analyzer.expected(form, true, 0.0).tags);
        for (tag, _) in &expected {
            own.doubtful.get(tag).into_iter().for_each(|count| *tags.entry(*tag).or_default() += count);
        }
        let (seen, all): (f32, f32) = (tags.values().sum(), expected.iter().map(|(_, count)| count).sum());
        // A rare form shows only some of its tags, and the lexicon knows the others.
        let borrowed = (0.5 * all).min(0.6 + 0.01 * seen);
        for (tag, count) in expected.iter().filter(|(_, count)| *count > 0.0) {
            *tags.entry(*tag).or_default() += borrowed * count / all;
        }
        tags.retain(|_, count| *count >= 0.05_f32.max(seen / 2000.0));
        let member = tags.get(&Tag::MEMBER).copied().unwrap_or_default();
        let word = (tags.values().sum::<f32>() - member).max(0.0);
        let (lemma, _) = own.lemmas.iter().max_by_key(|(_, count)| **count).filter(|_| seen > 0.0)?;
        let [after_word, after_member] = own.followers.each_ref().map(|followers| {
            let frequent = followers.iter().filter(|(_, count)| **count >= settings.least_pair);
            listed(frequent.map(|(lemma, count)| (lemma, *count as f32)))
        });
        let tags = listed(tags.iter().map(|(tag, count)| (tag.0, 10.0 * count)));
        let (shown, count) = (if *lemma == form { "" } else { lemma }, 10 * self.lemmas[lemma]);
        let mut line = format!("{form}\t{:.0}\t{:.0}\t{tags}\t{shown}\t{count}", 10.0 * word, 10.0 * member);
        if after_word.len() + after_member.len() > 0 {
            let _ = write!(line, "\t{}\t{}\t{after_word}\t{after_member}", after_word.len(), after_member.len());
        }
        Some(line.trim_end().to_owned() + "\n")
    }

    pub fn contexts(&self) -> String {
        let (mut endings, mut sounds) =
            (BTreeMap::<&str, BTreeMap<Tag, f32>>::new(), BTreeMap::<_, BTreeMap<_, f32>>::new());
        for (form, own) in self.forms.iter().filter(|(_, own)| (1.0..=RARE).contains(&own.tags.values().sum())) {
            for (start, tag) in (form.len().saturating_sub(TELLING_SOUNDS)..form.len())
                .flat_map(|at| own.tags.keys().map(move |tag| (at, tag)))
            {
                *endings.entry(&form[start..]).or_default().entry(*tag).or_default() += 1.0;
            }
            for run in [&[OUTSIDE; 2], form.as_bytes(), &[OUTSIDE]].concat().windows(3) {
                *sounds.entry([run[0], run[1]].map(char::from)).or_default().entry(char::from(run[2])).or_default() +=
                    1.0;
            }
        }
        let mut text = HEADER.to_owned();
        for (context, tags) in &self.after {
            let _ = writeln!(text, "after\t{context}\t{}", listed(tags.iter().map(|(tag, count)| (tag.0, *count))));
        }
        for (ending, tags) in endings {
            let least = LEAST_SHARE * tags.values().sum::<f32>();
            let common = tags.into_iter().filter(|(_, count)| *count >= least);
            let _ = writeln!(text, "ending\t{ending}\t{}", listed(common.map(|(tag, count)| (tag.0, count))));
        }
        for ([a, b], next) in sounds {
            let _ = writeln!(text, "sounds\t{a}{b}\t{}", listed(next));
        }
        text
    }
}
