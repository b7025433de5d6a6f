//! Counting the nouns, members and indeclinables of a corpus, and listing the forms that nothing generates.

use rayon::prelude::*;

use super::{Learner, Place};
use crate::morphology::corpus::{Corpus, CorpusWord};
use crate::morphology::pieces::Tag;
use crate::morphology::tags::{NO_GENDER, Slot};
use crate::sanskrit::sounds::to_iast;

/// An analysis with less of its form's count is taken for a slip of the annotator.
const LEAST_SHARE: f64 = 0.2;

/// A form is listed for the sake of its lemma only if the corpus has it this often.
const LEAST_HOMONYM: f64 = 10.0;

impl Learner {
    pub(super) fn count_corpus_nouns(&mut self, corpus: &Corpus) {
        for word in &corpus.words {
            *self.attested.entry(word.form.clone()).or_default() += word.count();
            if word.tag == Tag::MEMBER && !word.is_doubtful {
                let is_regular = self.analyzer.grammar.member_form(&word.lemma) == word.form;
                let stem = if is_regular { &word.lemma } else { &word.form };
                *self.members.entry(stem.clone()).or_default() += word.count();
            } else if word.tag == Tag::INDECLINABLE && !word.is_doubtful {
                *self.indeclinables.entry(self.analyzer.grammar.sandhi.in_pause(&word.form)).or_default() +=
                    word.count();
            } else if word.verb_form.is_none() {
                let stem = self.stem_that_gives(&word.form, &word.lemma, &word.features);
                self.count_uses(stem.as_ref().unwrap_or(&word.lemma), word);
            }
        }
        self.members.remove("");
        self.indeclinables.remove("");
    }

    pub(super) fn count_uses(&mut self, stem: &str, word: &CorpusWord) {
        for (place, count) in [Place::Free, Place::LastMember].into_iter().zip(word.counts) {
            self.count_noun(stem.to_owned(), &word.features, place, count.into());
        }
    }

    /// The rows of the list of irregular forms, and of those that the counts would give to the wrong lemma.
    /// The lexicon must have all its other lists by now.
    pub(super) fn irregular_rows(&mut self, corpus: &Corpus) -> String {
        let (analyzer, least) = (&self.analyzer, f64::from(self.analyzer.grammar.sources.least_irregular));
        let (names, declensions) = (&analyzer.grammar.categories, &analyzer.grammar.declensions);
        let nouns = corpus.words.par_iter().filter(|word| word.verb_form.is_none() && !word.is_doubtful);
        let irregular = nouns.filter(|word| word.count() >= least).filter_map(|word| {
            let (case, number) = word.features.case.zip(word.features.number)?;
            let is_generated = analyzer.read_simple(&word.form).iter().any(|it| analyzer.has_features(it, word));
            let gender = word.features.gender.unwrap_or(NO_GENDER);
            let kind = declensions.of(&word.lemma, gender).map_or("", |at| &declensions.all[at].kind);
            let tag = analyzer.grammar.tags.nominal.fill(&[
                (Slot::Lemma, &to_iast(&word.lemma)),
                (Slot::Kind, kind),
                (Slot::Gender, names.gender(gender)),
                (Slot::Case, &names.cases[case]),
                (Slot::Number, &names.numbers[number]),
            ]);
            (!is_generated && word.counts[0] > word.counts[1]).then(|| ((word.form.clone(), tag), word.count()))
        });
        let common = corpus.words.par_iter().filter(|word| word.count() >= LEAST_HOMONYM && word.tag != Tag::MEMBER);
        let homonyms = common.filter(|word| !word.is_doubtful && word.count() > self.attested[&word.form] / 2.0);
        let homonyms =
            homonyms.filter_map(|word| Some(((word.form.clone(), analyzer.outranked_tag(word)?), word.count())));
        for (key, count) in irregular.chain(homonyms).collect::<Vec<_>>() {
            *self.irregular.entry(key).or_default() += count;
        }
        let is_common = |form: &String, count: f64| count >= least.max(LEAST_SHARE * self.attested[form]);
        let rows = self.irregular.iter().filter(|((form, _), count)| !form.is_empty() && is_common(form, **count));
        rows.map(|((form, tag), count)| format!("{}\t{tag}\t{count:.0}\n", to_iast(form))).collect()
    }
}
