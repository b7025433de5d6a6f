//! Computing a pack's word lists from frequency lists and annotated data, and measuring its lattices.

mod corpus_nouns;
mod corpus_verbs;
pub(super) mod gold;
mod stems;
mod verbs;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use self::gold::Features;
use self::stems::StemCounts;
use super::corpus::Corpus;
use super::grammar::Grammar;
use super::lexicon::{self, Lexicon};
use super::priors::{self, Priors};
use super::verb_forms::{self, VerbForms};
use super::{Analyzer, Script};
use crate::error::{Error, Fault};
use crate::rules::Pack;
use crate::sanskrit::sounds::{sounds_of, to_iast};

/// The folder of the files that are computed. The others are never written.
const COMPUTED: &str = "computed/";

/// Where a word was seen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Free,
    LastMember,
    EarlierMember,
}

/// Gathers counts, and turns them into the files under `computed/`.
pub(crate) struct Learner {
    /// It starts with the pack's edited lists alone.
    analyzer: Analyzer,
    treebank_tag: Option<Regex>,
    /// The text of the verb forms, if the stored one was out of date.
    verb_forms: Option<String>,
    stems: BTreeMap<String, StemCounts>,
    indeclinables: BTreeMap<String, f64>,
    members: BTreeMap<String, f64>,
    /// Verbs that annotators named.
    verbs: BTreeMap<String, f64>,
    /// Words with no analysis given.
    forms: BTreeMap<String, f64>,
    /// Finite verbs with their right analyses.
    finite: Vec<(String, Features)>,
    cells: Priors,
    /// The forms of a corpus, which tell the stems of a feminine apart.
    attested: FxHashMap<String, f64>,
    /// What a corpus has of each verb in each recipe.
    verb_rows: BTreeMap<String, BTreeMap<usize, f64>>,
    /// Forms that nothing generates, with their tags.
    irregular: BTreeMap<(String, String), f64>,
}

impl Analyzer {
    /// With only the word lists that people edit.
    pub(crate) fn without_computed(pack: &Pack) -> Result<Self, Error> {
        let grammar = Grammar::load(pack)?;
        let lexicon = Lexicon::read(pack, &grammar, |path| !path.starts_with(COMPUTED))?;
        Ok(Self { grammar, lexicon, stem_ends: OnceLock::new() })
    }
}

impl Learner {
    /// Conjugates all roots if the stored forms lack any, and calls `on_slow_start` before that.
    pub fn new(pack: &Pack, on_slow_start: impl FnOnce()) -> Result<Self, Error> {
        let broken = |fault: Fault| Error::Pack(vec![fault]);
        let Analyzer { grammar, mut lexicon, .. } = Analyzer::without_computed(pack)?;
        let read = |text| VerbForms::read(text, None, &lexicon.roots, &grammar);
        let stored = pack.file_if_any(verb_forms::FILE).and_then(|file| read(file.ok()?.text).ok());
        let stored = stored.filter(|it| it.missing_recipe.is_none() && it.roots().count() == lexicon.roots.len());
        let (forms, verb_forms) = match stored {
            Some(forms) => (forms, None),
            None => {
                on_slow_start();
                let text =
                    lexicon::generate(&lexicon.roots.iter().collect::<Vec<_>>(), pack, &grammar).map_err(broken)?;
                (read(text.clone().into()).map_err(|cause| broken(pack.general_fault(cause)))?, Some(text))
            }
        };
        lexicon.forms.push(forms);
        lexicon.priors = Priors::zero(&grammar).into_shares(&grammar);
        let pattern = grammar.sources.treebank_tag.as_ref();
        let treebank_tag =
            pattern.map(|it| Regex::new(it.get_ref()).map_err(|cause| broken(pack.fault(it.span(), cause))));
        let (stems, indeclinables, members, verbs, forms, finite, attested, verb_rows, irregular) = Default::default();
        Ok(Self {
            treebank_tag: treebank_tag.transpose()?,
            cells: Priors::zero(&grammar),
            analyzer: Analyzer { grammar, lexicon, stem_ends: OnceLock::new() },
            verb_forms,
            stems,
            indeclinables,
            members,
            verbs,
            forms,
            finite,
            attested,
            verb_rows,
            irregular,
        })
    }

    pub fn analyzer(&self) -> &Analyzer {
        &self.analyzer
    }

    pub fn list_script(&self) -> Option<Script> {
        self.analyzer.grammar.sources.list_script
    }

    pub fn treebank_script(&self) -> Option<Script> {
        self.analyzer.grammar.sources.treebank_script
    }

    pub fn is_member_tag(&self, tag: &str) -> bool {
        self.analyzer.features(tag).is_member
    }

    /// One word with no hyphens, as it is looked up.
    fn sounds(&self, word: &str, script: Script) -> Option<String> {
        let sounds = sounds_of(word.trim_matches(['(', ')', '-', ' ']), script)?;
        (!sounds.is_empty() && !sounds.contains(['-', '\''])).then(|| self.analyzer.grammar.sandhi.respell(sounds))
    }

    fn lemma(&self, lemma: &str, script: Script) -> Option<String> {
        let grammar = &self.analyzer.grammar;
        let sounds = self.sounds(lemma.trim_end_matches('-').rsplit('-').next()?, script)?;
        grammar.lemmas.get(&to_iast(&sounds)).map_or(Some(sounds), |usual| grammar.listed(usual).ok())
    }

    /// A row of a list of words.
    pub fn add_form(&mut self, word: &str, script: Script, count: f64) {
        if let Some(word) = self.sounds(word, script) {
            *self.forms.entry(self.analyzer.grammar.sandhi.in_pause(&word)).or_default() += count;
        }
    }

    /// A row of a list of analyses.
    pub fn add_listed(&mut self, lemma: &str, script: Script, tag: &str, place: Place, count: f64) {
        let features = self.analyzer.features(tag);
        let Some(stem) = self.lemma(lemma, script) else { return };
        if features.is_member {
            *self.members.entry(stem).or_default() += count;
        } else if features.is_indeclinable && place == Place::Free {
            *self.indeclinables.entry(self.analyzer.grammar.sandhi.in_pause(&stem)).or_default() += count;
        } else {
            self.count_noun(stem, &features, place, count);
        }
    }

    /// A row of an analysis table, with its right analysis.
    pub fn add_annotated(&mut self, word: &str, analysis: &str, script: Script, place: Place) {
        let features = self.analyzer.features(&script.convert(analysis, Script::Iast));
        let (stem, word) = (self.lemma(&features.lemma, Script::Iast), self.sounds(word, script));
        if place == Place::EarlierMember {
            stem.or(word).into_iter().for_each(|stem| *self.members.entry(stem).or_default() += 1.0);
            return;
        }
        if let Some(verb) = features.verb.as_ref().filter(|_| features.case.is_none() || features.is_participle) {
            *self.verbs.entry(verb.clone()).or_default() += 1.0;
        }
        let Some(word) = word.map(|word| self.analyzer.grammar.sandhi.in_pause(&word)) else { return };
        if features.is_indeclinable && features.verb.is_none() && place == Place::Free {
            *self.indeclinables.entry(word).or_default() += 1.0;
        } else if features.person.is_some() {
            self.finite.push((word, features));
        } else if let Some(stem) = stem.and_then(|stem| self.stem_that_gives(&word, &stem, &features)) {
            self.count_origin(stem.clone(), &features);
            self.count_noun(stem, &features, place, 1.0);
        }
    }

    /// A word of a treebank, whose tags may be wrong.
    pub fn add_treebank_word(&mut self, word: &str, lemma: &str, tag: &str, script: Script) {
        if let Some(verb) = self.analyzer.features(&script.convert(lemma, Script::Iast)).verb {
            *self.verbs.entry(verb).or_default() += 1.0;
        }
        let Some(word) = self.sounds(word, script).map(|it| self.analyzer.grammar.sandhi.in_pause(&it)) else { return };
        match self.treebank_tag.as_ref().and_then(|pattern| pattern.captures(tag)) {
            Some(parts) => {
                let parts: Vec<_> = parts.iter().skip(1).flatten().map(|part| part.as_str()).collect();
                let features = self.analyzer.features(&parts.join(" "));
                let stem = self.lemma(lemma, script).and_then(|stem| self.stem_that_gives(&word, &stem, &features));
                if let Some((stem, gender)) = stem.zip(features.gender) {
                    self.stems.entry(stem).or_default().doubtful[gender] += 1.0;
                }
            }
            None => *self.forms.entry(word).or_default() += 1.0,
        }
    }

    /// The files to write, each with its path in the pack, and an analyser that has them.
    pub fn finish(mut self, corpus: &Corpus) -> Result<(Vec<(String, String)>, Analyzer), String> {
        let (roots, new_forms) = self.count_corpus_verbs(corpus)?;
        self.count_corpus_nouns(corpus);
        let (stems, indeclinables) = (self.stem_rows(), counted_rows(&self.indeclinables, to_iast));
        let members = counted_rows(&self.members, to_iast);
        let Analyzer { grammar, lexicon, .. } = &mut self.analyzer;
        stems.lines().try_for_each(|row| lexicon.add_stem(row, grammar))?;
        indeclinables.lines().try_for_each(|row| lexicon.add_indeclinable(row, grammar))?;
        members.lines().try_for_each(|row| lexicon.add_member(row, grammar))?;
        let verbs = self.count_verbs()?;
        let irregular = self.irregular_rows(corpus);
        let lists = [
            ("stems.txt", "A stem, and for each gender its count alone + as a last member.", stems),
            ("indeclinables.txt", "An indeclinable and its count.", indeclinables),
            ("members.txt", "A stem and its count as an earlier member of a compound.", members),
            ("verbs.txt", "A verb, the count of all its forms, and that of each row.", verbs),
            ("roots.txt", "Denominatives and other verbs that no listed root explains.", roots),
            (
                "irregular.txt",
                "A form that nothing generates or that another lemma would take, its analysis and its count.",
                irregular,
            ),
            (
                &priors::FILE[COMPUTED.len()..],
                "A gender or a row of the verb, and the count of each cell.",
                self.cells.write(&self.analyzer.grammar),
            ),
        ];
        let file =
            |(name, about, rows)| (format!("{COMPUTED}{name}"), format!("# Written by `yojana tune`. {about}\n{rows}"));
        let forms = [(verb_forms::FILE, self.verb_forms), (verb_forms::FILE_OF_NEW_ROOTS, Some(new_forms))];
        let forms = forms.into_iter().filter_map(|(path, text)| Some((path.to_owned(), text?)));
        Ok((lists.map(file).into_iter().chain(forms).collect(), self.analyzer))
    }
}

fn counted_rows(counts: &BTreeMap<String, f64>, spell: impl Fn(&str) -> String) -> String {
    counts
        .iter()
        .filter(|(_, count)| **count > 0.5)
        .map(|(word, count)| format!("{}\t{count:.0}\n", spell(word)))
        .collect()
}
