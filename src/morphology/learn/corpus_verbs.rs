//! Counting the verbs of a corpus, whose lemmas are a dictionary's and have to be matched with our roots.
//!
//! A form goes to the verb whose headword is the lemma, or else to the one that explains most of the lemma's forms.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Learner;
use crate::morphology::Analyzer;
use crate::morphology::conjugation::Shape;
use crate::morphology::corpus::{Corpus, CorpusWord};
use crate::morphology::lexicon::bare_root;
use crate::morphology::pieces::Tag;
use crate::morphology::reading::{Form, Reading, Standing, Verb};
use crate::morphology::tags::{NUMBERS, Slot};
use crate::morphology::verb_forms::{self, VerbForms, conjugate};
use crate::sanskrit::generator::Root;
use crate::sanskrit::sounds::to_iast;

/// A lemma is a verb of its own if listed roots explain less than this share of its forms.
const EXPLAINED_SHARE: f64 = 0.3;

/// A word of the corpus, and the verb and cell that it is taken for.
type Explained<'c> = (&'c CorpusWord, Option<(Verb, usize)>);

impl Analyzer {
    /// The verbs that have the word's form with its features, each with the cell.
    fn verbs_with(&self, word: &CorpusWord) -> Vec<(Verb, usize)> {
        let (mut readings, mut found) = (Vec::new(), Vec::new());
        if word.tag == Tag::MEMBER {
            self.each_root(&word.form, "", |hit, prefixes| found.push((self.weigh(hit, prefixes).0, 0)));
        } else {
            self.read_verbs(&word.form, "", &mut readings);
        }
        let fitting = readings.iter().filter(|reading| self.has_features(reading, word));
        found.extend(fitting.filter_map(|reading| {
            Some((reading.verb()?.clone(), if let Form::Verbal { cell, .. } = reading.form { cell } else { 0 }))
        }));
        found.retain(|(verb, _)| self.is_in_row(verb.recipe, word));
        found
    }
}

impl Learner {
    /// Gives the rows of the roots that were missing, and their stored forms.
    pub(super) fn count_corpus_verbs(&mut self, corpus: &Corpus) -> Result<(String, String), String> {
        let mut lemmas: BTreeMap<&str, Vec<&CorpusWord>> = BTreeMap::new();
        for word in corpus.words.iter().filter(|word| word.verb_form.is_some() && !word.form.is_empty()) {
            lemmas.entry(&word.lemma).or_default().push(word);
        }
        let rows: String = lemmas.par_iter().filter_map(|(lemma, words)| self.new_root(lemma, words)).collect();
        let Analyzer { grammar, lexicon, .. } = &mut self.analyzer;
        let listed = lexicon.roots.len();
        rows.lines().try_for_each(|row| lexicon.add_root(row, grammar))?;
        let new: Vec<&Root> = lexicon.roots[listed..].iter().collect();
        let forms = verb_forms::generate(&new, grammar).map_err(|at| format!("`{}` has no forms", new[at].name))?;
        lexicon.forms.push(VerbForms::read(forms.clone().into(), None, &lexicon.roots, grammar)?);

        let explained: Vec<_> = lemmas.par_iter().map(|(lemma, words)| self.explain(lemma, words)).collect();
        for words in explained {
            let found = words.iter().filter_map(|(word, found)| Some((word.count(), &found.as_ref()?.0)));
            let usual = found.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, verb)| verb);
            let usual = usual
                .filter(|verb| words.iter().take(1).any(|(it, _)| self.analyzer.is_lemma_of(&verb.name, &it.lemma)));
            for (word, found) in &words {
                match found {
                    Some((verb, cell)) => self.count_verb(verb, *cell, word.count()),
                    None if word.is_doubtful || word.tag == Tag::MEMBER => {}
                    None => _ = self.count_ungenerated(word, usual),
                }
            }
        }
        Ok((rows, forms))
    }

    fn explain<'c>(&self, lemma: &str, words: &[&'c CorpusWord]) -> Vec<Explained<'c>> {
        let (analyzer, mut votes) = (&self.analyzer, BTreeMap::<String, (bool, f64, f64)>::new());
        let listed = |verb: &Verb| analyzer.grammar.verbs.listed_name(&verb.name, verb.recipe);
        let found: Vec<Vec<(Verb, usize)>> = words.iter().map(|word| analyzer.verbs_with(word)).collect();
        for (word, verbs) in words.iter().zip(&found) {
            for (name, verb) in verbs.iter().map(|(verb, _)| (listed(verb), verb)).collect::<BTreeMap<_, _>>() {
                // Roots that sound alike have the same causative, which goes to the one that is more usual by itself.
                let in_tables =
                    [&name, &verb.name].map(|name| self.verbs.get(name).copied().unwrap_or_default()).iter().sum();
                let fresh = || (analyzer.is_lemma_of(&verb.name, lemma), 0.0, in_tables);
                votes.entry(name).or_insert_with(fresh).1 += word.count().sqrt();
            }
        }
        // Of equals the first is taken, so a root's own pada comes before the one of the epics.
        let best = |verbs: Vec<(Verb, usize)>| {
            verbs.into_iter().reduce(|a, b| if votes[&listed(&b.0)] > votes[&listed(&a.0)] { b } else { a })
        };
        words.iter().copied().zip(found.into_iter().map(best)).collect()
    }

    /// The row of a root for `lemma`, if the listed ones do not explain it and a rule of the pack does.
    fn new_root(&self, lemma: &str, words: &[&CorpusWord]) -> Option<String> {
        let verbs = &self.analyzer.grammar.verbs;
        let mut rules =
            verbs.new_roots.iter().filter_map(|rule| Some((rule, lemma.strip_suffix(&*rule.ending)?))).peekable();
        rules.peek()?;
        let explained = words.iter().filter(|word| !self.analyzer.verbs_with(word).is_empty()).count();
        let uses: f64 = words.iter().map(|word| word.count()).sum();
        if explained as f64 >= EXPLAINED_SHARE * words.len() as f64 || uses < 2.0 {
            return None;
        }
        rules.find_map(|(rule, base)| {
            let row = format!("{}1\t{}\t{base}{}\n", to_iast(lemma), rule.class, rule.taught);
            let forms = conjugate(&Root::parse(&row).ok()?, verbs)?.into_iter().flat_map(|(_, cells)| cells).flatten();
            let mut starts = forms.map(|form| form[..form.len().saturating_sub(1)].to_owned());
            starts.any(|start| words.iter().any(|word| word.form.starts_with(&start))).then_some(row)
        })
    }

    fn count_verb(&mut self, verb: &Verb, cell: usize, count: f64) {
        let name = self.analyzer.grammar.verbs.listed_name(&verb.name, verb.recipe);
        *self.verb_rows.entry(name.clone()).or_default().entry(verb.recipe).or_default() += count;
        *self.verbs.entry(name).or_default() += count;
        self.cells.verb_cells[verb.recipe][cell] += count;
    }

    /// A participle becomes a stem, and any other form an irregular one. `usual` is the verb of the lemma's other forms.
    fn count_ungenerated(&mut self, word: &CorpusWord, usual: Option<&Verb>) -> Option<()> {
        let (analyzer, features) = (&self.analyzer, &word.features);
        let (names, verbs) = (&analyzer.grammar.categories, &analyzer.grammar.verbs);
        let secondary = usual.and_then(|verb| verbs.recipes[verb.recipe].secondary);
        let rows = &analyzer.grammar.sources.verb_forms[word.verb_form?].rows;
        let in_row = |row: &'_ String| (0..verbs.recipes.len()).find(|&recipe| verbs.kind(recipe) == row);
        let mut recipes = rows.iter().filter_map(in_row);
        let name = usual.map_or_else(|| to_iast(&word.lemma) + "1", |verb| verb.name.clone());
        if features.case.is_some() {
            let (stem, suffix) = recipes.filter_map(|recipe| verbs.derivation(recipe)).find_map(|rule| {
                let mut found = None;
                analyzer.each_stem(&word.form, |stem, declension, cell| {
                    let form = |&gender: &usize| Form::Nominal { declension, gender, cell, verb: None };
                    let mut forms = analyzer.grammar.declensions.all[declension].genders.iter().map(form);
                    let has_features = |form| analyzer.has_features(&Reading::new("", form, 0.0, Standing::Seen), word);
                    let fits = rule.declensions.contains(&declension)
                        && analyzer.grammar.declensions.all[declension].fits(stem);
                    found =
                        found.take().or((fits && forms.any(has_features)).then(|| (stem.to_owned(), rule.tag.clone())));
                });
                found
            })?;
            let is_root = analyzer.lexicon.root_names.contains_key(bare_root(&name));
            self.note_origin(stem.clone(), is_root.then(|| format!("{name};{suffix}")));
            self.count_uses(&stem, word);
            return Some(());
        }
        let mut values = vec![(Slot::Lemma, name.as_str())];
        values.extend(secondary.map(|at| (Slot::Secondary, &*verbs.secondaries[at].tag)));
        let tag = match verbs.recipes[recipes.next()?].shape {
            Shape::Derived(at) => {
                values.push((Slot::Suffix, &verbs.derivations[at].tag));
                analyzer.grammar.tags.indeclinable.fill(&values)
            }
            Shape::Finite { tense, .. } => {
                values.extend([
                    (Slot::Voice, &*names.voices[features.voice.unwrap_or(0)]),
                    (Slot::Tense, &verbs.tenses[tense].tag),
                    (Slot::Person, &names.persons[features.person?]),
                    (Slot::Number, &names.numbers[features.number? % NUMBERS]),
                ]);
                analyzer.grammar.tags.finite.fill(&values)
            }
        };
        let is_listed = analyzer.lexicon.irregular.has(&word.form);
        *self.irregular.entry((word.form.clone(), tag)).or_default() += if is_listed { 0.0 } else { word.count() };
        Some(())
    }
}
