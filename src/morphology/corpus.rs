//! Lines as printed with their annotated words, as the Digital Corpus of Sanskrit has them in CoNLL-U.

use rustc_hash::FxHashMap;

use super::Analyzer;
use super::conjugation::Shape;
use super::learn::gold::Features;
use super::pieces::Tag;
use super::reading::{Form, Reading, Verb};
use super::tags::{NO_GENDER, NUMBERS};
use crate::formats::script::Script;
use crate::model::sentence::Sentence;
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sounds::{from_iast, has, sounds_of, to_iast};
use crate::sorting::Sorting;

/// A word or a member, with one annotation. All its uses share it.
pub(crate) struct CorpusWord {
    /// In pause. Empty if the corpus does not show it.
    pub form: String,
    /// It is the form as printed in a line whose plain forms are in doubt, so sandhi may have changed its edges.
    pub is_doubtful: bool,
    pub lemma: String,
    pub tag: Tag,
    pub(super) features: Features,
    /// A place in the pack's `verb_forms`.
    pub(super) verb_form: Option<usize>,
    /// How often it stands after no member, and after one.
    pub counts: [u32; 2],
}

pub(crate) struct CorpusLine {
    /// Empty if the line is in doubt, or its words are not given in their plain form.
    pub text: String,
    pub script: Script,
    /// Places in [`Corpus::words`].
    pub words: Vec<u32>,
}

/// One analysis beside the annotation.
pub(crate) struct Judgement {
    pub has_features: bool,
    pub has_lemma: bool,
    pub is_guessed: bool,
}

#[derive(Default)]
pub(crate) struct Corpus {
    pub words: Vec<CorpusWord>,
    pub lines: Vec<CorpusLine>,
    places: FxHashMap<String, Option<u32>>,
}

impl Corpus {
    /// Whether `sentence` has its morphology in FEATS, and not only in tags of its own.
    pub fn takes(sentence: &Sentence) -> bool {
        sentence.words.iter().any(|word| !word.feats.is_empty() || word.noted("Unsandhied").is_some())
    }

    pub fn add(&mut self, sentence: &Sentence, script: Script, analyzer: &Analyzer) {
        let (is_doubtful, mut key) = (sentence.comment("doubtful").is_some(), String::new());
        let (mut words, mut follows_member, mut is_whole) = (Vec::new(), false, !is_doubtful);
        for (at, word) in sentence.words.iter().enumerate().filter(|(_, word)| word.upos != "PUNCT") {
            let plain = word.noted("Unsandhied").filter(|_| !is_doubtful);
            let form = plain.unwrap_or(if is_doubtful && sentence.range_over(at).is_some() { "" } else { &word.form });
            key.clear();
            key.extend([form, "\t", &word.lemma, "\t", &word.feats, if plain.is_some() { "" } else { "\t" }]);
            let place = self.places.get(&key).copied().unwrap_or_else(|| {
                let new = analyzer.corpus_word([form, &word.lemma, &word.feats], plain.is_none(), script);
                let place = new.is_some().then_some(self.words.len() as u32);
                self.words.extend(new);
                *self.places.entry(key.clone()).or_insert(place)
            });
            is_whole &= plain.is_some() && place.is_some_and(|place| !self.words[place as usize].form.is_empty());
            let Some(place) = place else { continue };
            let own = &mut self.words[place as usize];
            own.counts[usize::from(follows_member)] += 1;
            follows_member = own.tag == Tag::MEMBER;
            words.push(place);
        }
        let text = sentence.comment("text").filter(|_| is_whole && !follows_member).unwrap_or_default();
        self.lines.push(CorpusLine { text: text.to_owned(), script, words });
    }

    pub fn words_of<'c>(&'c self, line: &'c CorpusLine) -> impl Iterator<Item = &'c CorpusWord> + Clone {
        line.words.iter().map(|&place| &self.words[place as usize])
    }
}

impl CorpusWord {
    pub fn count(&self) -> f64 {
        f64::from(self.counts[0] + self.counts[1])
    }
}

impl Analyzer {
    fn corpus_word(&self, [form, lemma, feats]: [&str; 3], is_doubtful: bool, script: Script) -> Option<CorpusWord> {
        let grammar = &self.grammar;
        let sounds = |word| Some(grammar.sandhi.respell(sounds_of(word, script).filter(|it| !it.contains('-'))?));
        let written = sounds(form).unwrap_or_default().replace('\'', grammar.sandhi.elided());
        let lemma = sounds(lemma).filter(|lemma| !lemma.is_empty())?;
        let is_bare_stem = written == lemma;
        let lemma = grammar.lemmas.get(&to_iast(&lemma)).map_or(Some(lemma), |usual| grammar.listed(usual).ok())?;
        let mut features = self.features(&feats.replace('|', " "));
        let has_all = |wanted: &[String]| wanted.iter().all(|wanted| feats.split('|').any(|own| own == wanted));
        let verb_form = grammar.sources.verb_forms.iter().position(|row| has_all(&row.feats));
        let mut form = grammar.sandhi.in_pause(&written);
        // A corpus may give the stem for a form such as vāk, whose last sound is then no sandhi.
        if is_bare_stem && form != written {
            let cell = features.case.zip(features.number).map(|(case, number)| case * NUMBERS + number);
            let declined = cell.zip(grammar.declensions.of(&written, features.gender.unwrap_or(NO_GENDER)));
            let forms = declined
                .map(|(cell, declension)| grammar.declensions.inflect(&written, declension, cell, &grammar.sandhi));
            let declined = forms.and_then(|forms| forms.into_iter().find(|it| it.len() == written.len()));
            form = declined.unwrap_or_else(|| grammar.member_form(&written));
        }
        features.is_member |= has(&grammar.sources.bound, &form) && !features.is_inflected();
        features.is_indeclinable = !features.is_inflected() && !features.is_member;
        let tag = Tag::of(&features, verb_form.is_some());
        Some(CorpusWord { form, is_doubtful, lemma, tag, features, verb_form, counts: [0; 2] })
    }

    /// Whether `reading` has the annotated case, number and gender, or person, number, voice and tense.
    pub(super) fn has_features(&self, reading: &Reading<'_>, word: &CorpusWord) -> bool {
        let Features { gender, case, number, person, voice, .. } = word.features;
        let cell = case.or(person).zip(number).map(|(row, number)| row * NUMBERS + number);
        match &reading.form {
            Form::Nominal { gender: own, cell: own_cell, .. } => {
                case.is_some() && cell == Some(*own_cell) && gender.is_none_or(|it| [it, NO_GENDER].contains(own))
            }
            Form::Verbal { verb, cell: own_cell } => {
                let is_voice = match self.grammar.verbs.recipes[verb.recipe].shape {
                    Shape::Finite { is_passive, .. } => cell == Some(*own_cell) && is_passive == (voice == Some(1)),
                    Shape::Derived(_) => true,
                };
                is_voice && self.is_in_row(verb.recipe, word)
            }
            Form::Indeclinable { .. } => word.tag == Tag::INDECLINABLE,
            Form::Irregular { tag } => word.features.is_met_by(&self.features(tag)),
        }
    }

    /// Whether `recipe` is among the tenses or derivations that the word's FEATS mean.
    pub(super) fn is_in_row(&self, recipe: usize, word: &CorpusWord) -> bool {
        let rows = word.verb_form.iter().flat_map(|&at| &self.grammar.sources.verb_forms[at].rows);
        rows.into_iter().any(|row| row == self.grammar.verbs.kind(recipe))
    }

    /// The verb `name` as a dictionary heads it, with its prefixes joined to it and no retroflexion.
    pub(super) fn headword(&self, name: &str) -> String {
        let prefixes = &self.grammar.verbs.prefixes;
        let sounds = |part: &str| match prefixes.iter().find(|(name, _)| name == part) {
            Some((_, form)) => form.0.clone(),
            None => from_iast(part.trim_end_matches(|c: char| c.is_ascii_digit())).unwrap_or_default(),
        };
        let parts: Vec<String> = name.split('_').map(sounds).collect();
        let joined = self.grammar.sandhi.junctions.join(parts.iter().map(String::as_str), Between::Prefixes, |_| ());
        without_retroflexes(&self.grammar.sandhi.respell(joined))
    }

    /// Whether `lemma` is the headword of `verb`, or the stem of its present as the corpus names causatives and the like.
    pub(super) fn is_lemma_of(&self, name: &str, lemma: &str) -> bool {
        let mut is_present = false;
        let guesses = self.grammar.verbs.guesses.iter();
        for ending in guesses.filter(|it| it.recipe < PRESENT_ROWS).filter_map(|it| it.forms.first()?.first()) {
            self.each_root(&[lemma, ending].concat(), "", |hit, prefixes| {
                is_present |= name.strip_prefix(prefixes) == Some(&self.lexicon.roots[hit.root].name);
            });
        }
        is_present || self.headword(name) == without_retroflexes(lemma)
    }

    /// A feminine stem counts as its masculine, under which a dictionary has it.
    fn has_lemma(&self, reading: &Reading<'_>, word: &CorpusWord) -> bool {
        let irregular = if let Form::Irregular { tag } = &reading.form { Some(self.features(tag)) } else { None };
        let stem = irregular.as_ref().and_then(|it| self.grammar.listed(&it.lemma).ok());
        let stem = stem.as_ref().unwrap_or(&reading.stem);
        let entry = self.stem(stem);
        let origin = entry.as_ref().and_then(|it| Some(&it.origin.as_ref()?.0));
        let verb = reading
            .verb()
            .map(|Verb { name, .. }| name)
            .or(irregular.as_ref().map(|it| it.verb.as_ref().unwrap_or(&it.lemma)));
        let is_of_verb = |name: &String| self.is_lemma_of(name.split('+').next().unwrap_or(name), &word.lemma);
        self.grammar.sandhi.in_pause(stem) == self.grammar.sandhi.in_pause(&word.lemma)
            || self.grammar.declensions.sources(stem).any(|(source, _)| source == word.lemma)
            || verb.into_iter().chain(origin).any(is_of_verb)
    }

    /// The tag of a verb's form, if the lexicon has it but prefers another verb's, as it takes *udite* for *vad*.
    pub(super) fn outranked_tag(&self, word: &CorpusWord) -> Option<String> {
        let is_right = |it: &&Reading<'_>| self.has_features(it, word);
        let mut readings = self.read_simple(Some(&word.form).filter(|_| word.verb_form.is_some())?);
        readings.order_by(|a, b| b.count.total_cmp(&a.count));
        self.kept(readings.clone())
            .iter()
            .find(is_right)
            .filter(|it| it.verb().is_some() && !self.has_lemma(it, word))?;
        readings
            .iter()
            .filter(is_right)
            .find(|it| it.verb().is_some() && self.has_lemma(it, word))
            .map(|it| self.tag(it))
    }

    /// Each analysis of the word after the members `front`, the likeliest first.
    pub(crate) fn judge(&self, word: &CorpusWord, front: &str) -> Vec<Judgement> {
        let judgement = |reading: &Reading<'_>| Judgement {
            has_features: self.has_features(reading, word),
            has_lemma: reading.front.len() <= front.len() + 1 && self.has_lemma(reading, word),
            is_guessed: reading.standing == super::Standing::Guessed,
        };
        self.kept(self.read_written(front, &word.form)).iter().map(judgement).collect()
    }
}

/// The first tense of a pack is its present, and it has a row for each pada.
const PRESENT_ROWS: usize = 2;

fn without_retroflexes(sounds: &str) -> String {
    sounds.replace('R', "n").replace('z', "s").replace('w', "t").replace('W', "T")
}
