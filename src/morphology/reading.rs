//! A candidate analysis, and how the candidates of a word become its lattice.

use super::conjugation::Shape;
use super::lexicon::bare_root;
use super::tags::{Gender, NUMBERS, Slot};
use super::word_list::Count;
use super::{Analysis, Analyzer};
use crate::sanskrit::sounds::to_iast;

/// What speaks for a reading, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Guessed,
    /// Its parts are known, but the corpus lacks them together.
    Unseen,
    Seen,
    Pinned,
}

impl Standing {
    pub fn of(count: Count) -> Self {
        match (count.is_pinned, count.seen > 0.0) {
            (true, _) => Self::Pinned,
            (_, true) => Self::Seen,
            _ => Self::Unseen,
        }
    }
}

/// A root with its prefixes, in one row of its paradigm.
#[derive(Debug, Clone)]
pub(super) struct Verb {
    /// In IAST: `pra_āp1`.
    pub name: String,
    /// A guessed verb has none.
    pub class: Option<usize>,
    pub recipe: usize,
}

#[derive(Debug, Clone)]
pub(super) enum Form<'a> {
    Nominal {
        declension: usize,
        gender: Gender,
        cell: usize,
        verb: Option<Verb>,
    },
    /// A finite verb, or an indeclinable such as an absolutive.
    Verbal {
        verb: Verb,
        cell: usize,
    },
    Indeclinable {
        suffix: &'a str,
    },
    Irregular {
        tag: String,
    },
}

#[derive(Debug, Clone)]
pub(super) struct Reading<'a> {
    /// The earlier members of a compound, each with a hyphen after it.
    pub front: String,
    /// Empty where the lemma is a verb.
    pub stem: String,
    pub form: Form<'a>,
    /// The count to expect of it in the corpus.
    pub count: f64,
    pub standing: Standing,
}

impl<'a> Reading<'a> {
    pub fn new(stem: impl Into<String>, form: Form<'a>, count: f64, standing: Standing) -> Self {
        Self { front: String::new(), stem: stem.into(), form, count, standing }
    }

    pub fn verb(&self) -> Option<&Verb> {
        match &self.form {
            Form::Nominal { verb, .. } => verb.as_ref(),
            Form::Verbal { verb, .. } => Some(verb),
            _ => None,
        }
    }

    /// Scales the count by `weight`, and lowers the standing to `at_most`.
    pub fn weaken(&mut self, weight: f64, at_most: Standing) {
        self.count *= weight;
        self.standing = self.standing.min(at_most);
    }
}

pub(super) fn best_count(readings: &[Reading<'_>]) -> f64 {
    readings.iter().map(|reading| reading.count).fold(0.0, f64::max)
}

impl Analyzer {
    /// The readings that are worth a parser's time, most likely first.
    pub(super) fn kept<'a>(&self, mut readings: Vec<Reading<'a>>) -> Vec<Reading<'a>> {
        let (ranking, best) = (&self.grammar.ranking, best_count(&readings));
        readings.retain(|reading| reading.standing == Standing::Pinned || reading.count >= best * ranking.cut / 10.0);
        readings.sort_by(|a, b| b.count.total_cmp(&a.count));
        let mut kept: Vec<Reading<'a>> = Vec::new();
        for reading in readings {
            match kept.iter_mut().find(|other| self.says_the_same(other, &reading)) {
                Some(other) if other.stem != reading.stem && reading.standing == Standing::Pinned => kept.push(reading),
                Some(other) if other.stem == reading.stem => {
                    let is_participle = reading.verb().is_some() && reading.standing >= Standing::Seen;
                    let is_likely = reading.count * ranking.prefer_participle >= other.count;
                    other.standing = other.standing.max(reading.standing);
                    if other.verb().is_none() && is_participle && is_likely {
                        other.form = reading.form;
                    }
                }
                Some(_) => {}
                None => kept.push(reading),
            }
        }
        kept.retain(|reading| match reading.standing {
            Standing::Pinned => true,
            Standing::Seen => reading.count >= best * ranking.cut,
            Standing::Unseen | Standing::Guessed => reading.count >= best * ranking.cut_unseen,
        });
        kept
    }

    pub(super) fn lattice(&self, readings: Vec<Reading<'_>>) -> Vec<Analysis> {
        let kept = self.kept(readings);
        let total = kept.iter().map(|reading| reading.count).sum::<f64>().max(f64::MIN_POSITIVE);
        let mut analyses: Vec<Analysis> = Vec::with_capacity(kept.len());
        for reading in &kept {
            let (tag, is_guessed) = (self.tag(reading), reading.standing == Standing::Guessed);
            if analyses.iter().all(|other| other.tag != tag) {
                analyses.push(Analysis { tag, is_guessed, count: reading.count, share: reading.count / total });
            }
        }
        analyses
    }

    /// Whether two readings differ only in their lemma, which is too little to keep both.
    fn says_the_same(&self, a: &Reading<'_>, b: &Reading<'_>) -> bool {
        let kind = |declension: &usize| &self.grammar.declensions.all[*declension].kind;
        match (&a.form, &b.form) {
            (
                Form::Nominal { declension, gender, cell, .. },
                Form::Nominal { declension: d, gender: g, cell: c, .. },
            ) => (gender, cell, kind(declension)) == (g, c, kind(d)),
            (Form::Verbal { verb, cell }, Form::Verbal { verb: v, cell: c }) => {
                let shape = |verb: &Verb| self.grammar.verbs.recipes[verb.recipe].shape;
                (shape(verb), cell) == (shape(v), c)
            }
            (Form::Indeclinable { .. }, Form::Indeclinable { .. }) => true,
            _ => false,
        }
    }

    pub(super) fn tag(&self, reading: &Reading<'_>) -> String {
        let (names, tags, verbs) = (&self.grammar.categories, &self.grammar.tags, &self.grammar.verbs);
        let mut lemma = to_iast(&[reading.front.as_str(), &reading.stem].concat());
        let stem = matches!(reading.form, Form::Nominal { verb: None, .. }).then(|| self.stem(&reading.stem)).flatten();
        let mut values: Vec<(Slot, &str)> = Vec::with_capacity(10);
        if let Some(verb) = reading.verb() {
            values.push((Slot::Root, &verb.name));
            values.extend(verb.class.map(|class| (Slot::Class, &*names.root_classes[class])));
            values
                .extend(verbs.recipes[verb.recipe].secondary.map(|at| (Slot::Secondary, &*verbs.secondaries[at].tag)));
            values.extend(verbs.derivation(verb.recipe).map(|rule| (Slot::Suffix, &*rule.tag)));
        }
        let template = match &reading.form {
            Form::Irregular { tag } => return lemma + tag,
            Form::Indeclinable { suffix } => {
                values.push((Slot::Suffix, suffix));
                &tags.indeclinable
            }
            Form::Nominal { declension, gender, cell, verb } => {
                values.extend([
                    (Slot::Kind, &*self.grammar.declensions.all[*declension].kind),
                    (Slot::Gender, names.gender(*gender)),
                    (Slot::Case, &names.cases[cell / NUMBERS]),
                    (Slot::Number, &names.numbers[cell % NUMBERS]),
                ]);
                let origin = stem.as_ref().and_then(|stem| stem.origin.as_deref());
                if let (None, Some((root, suffix))) = (verb, origin) {
                    let listed = self.lexicon.roots.iter().find(|listed| listed.name == bare_root(root));
                    values.extend([(Slot::Root, root.as_str()), (Slot::Suffix, suffix)]);
                    values.extend(listed.map(|root| (Slot::Class, &*names.root_classes[root.class])));
                }
                if verb.is_some() || origin.is_some() { &tags.derived } else { &tags.nominal }
            }
            Form::Verbal { verb, cell } => {
                lemma += &verb.name;
                match verbs.recipes[verb.recipe].shape {
                    Shape::Derived(_) => &tags.indeclinable,
                    Shape::Finite { tense, is_passive, pada } => {
                        values.extend([
                            (Slot::Voice, &*names.voices[usize::from(is_passive)]),
                            (Slot::Tense, &verbs.tenses[tense].tag),
                            (Slot::Person, &names.persons[cell / NUMBERS]),
                            (Slot::Number, &names.numbers[cell % NUMBERS]),
                            (Slot::Pada, &names.padas[pada]),
                        ]);
                        &tags.finite
                    }
                }
            }
        };
        values.push((Slot::Lemma, &lemma));
        template.fill(&values)
    }
}
