//! What the splitter asks of the lexicon: whether a run of sounds can be a word or a member, and how often.

use super::Analyzer;
use super::conjugation::Shape;
use super::learn::gold::Features;
use super::nominal::Position;
use super::reading::{Form, Reading, Standing};
use super::tags::{GENDERS, NO_GENDER, NOUN_CELLS, NUMBERS, VERB_CELLS};
use crate::sanskrit::sandhi::Sandhi;

const FIRST_VERB: usize = (GENDERS + 1) * NOUN_CELLS;

/// An analysis without its lemma: a gender, case and number; a voice, person and number; or one of the constants.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tag(pub u8);

impl Tag {
    pub const INDECLINABLE: Self = Self((FIRST_VERB + 2 * VERB_CELLS) as u8);
    /// An absolutive or an infinitive.
    pub const CONVERB: Self = Self(Self::INDECLINABLE.0 + 1);
    /// A member of a compound that is not its last.
    pub const MEMBER: Self = Self(Self::INDECLINABLE.0 + 2);
    /// The start or the end of a sentence.
    pub const PAUSE: Self = Self(Self::INDECLINABLE.0 + 3);
    pub const COUNT: usize = Self::PAUSE.0 as usize + 1;

    fn noun(gender: usize, cell: usize) -> Self {
        Self((gender * NOUN_CELLS + cell) as u8)
    }

    fn verb(is_passive: bool, cell: usize) -> Self {
        Self((FIRST_VERB + usize::from(is_passive) * VERB_CELLS + cell) as u8)
    }

    pub(super) fn of(features: &Features, is_verb: bool) -> Self {
        match (features.case, features.person, features.number) {
            _ if features.is_member => Self::MEMBER,
            (Some(case), _, Some(number)) => Self::noun(features.gender.unwrap_or(NO_GENDER), case * NUMBERS + number),
            (_, Some(person), Some(number)) => Self::verb(features.voice == Some(1), person * NUMBERS + number),
            _ if is_verb => Self::CONVERB,
            _ => Self::INDECLINABLE,
        }
    }

    /// A broader class, for what holds of all nouns or of all verbs.
    pub fn role(self) -> &'static str {
        match self {
            Self::MEMBER => "member",
            Self::INDECLINABLE => "indeclinable",
            Self::CONVERB => "converb",
            Self::PAUSE => "pause",
            _ if usize::from(self.0) < FIRST_VERB => "noun",
            _ => "verb",
        }
    }
}

/// What the lexicon expects of a form.
#[derive(Debug, Default)]
pub(crate) struct Expected {
    /// Its count in each tag.
    pub tags: Vec<(Tag, f32)>,
    /// The stem of its likeliest reading.
    pub stem: String,
    best: f32,
}

impl Expected {
    fn add(&mut self, tag: Tag, count: f32, stem: &str) {
        match self.tags.iter_mut().find(|(own, _)| *own == tag) {
            Some((_, own)) => *own = own.max(count),
            None => self.tags.push((tag, count)),
        }
        if count > self.best {
            self.best = count;
            stem.clone_into(&mut self.stem);
        }
    }
}

impl Analyzer {
    pub(crate) fn sandhi(&self) -> &Sandhi {
        &self.grammar.sandhi
    }

    /// In the pack's own terms, such as `puṃ;1;eka`.
    pub(crate) fn tag_name(&self, tag: Tag) -> String {
        let (names, at) = (&self.grammar.categories, usize::from(tag.0));
        let number = &names.numbers[at % NUMBERS];
        match (tag.role(), at.saturating_sub(FIRST_VERB)) {
            ("noun", _) => {
                format!("{};{};{number}", names.gender(at / NOUN_CELLS), names.cases[at % NOUN_CELLS / NUMBERS])
            }
            ("verb", at) => {
                format!("{};{};{number}", names.voices[at / VERB_CELLS], names.persons[at % VERB_CELLS / NUMBERS])
            }
            (role, _) => role.to_owned(),
        }
    }

    fn tag_of(&self, reading: &Reading<'_>) -> Tag {
        match &reading.form {
            Form::Nominal { gender, cell, .. } => Tag::noun(*gender, *cell),
            Form::Verbal { verb, cell } => match self.grammar.verbs.recipes[verb.recipe].shape {
                Shape::Finite { is_passive, .. } => Tag::verb(is_passive, *cell),
                Shape::Derived(_) => Tag::CONVERB,
            },
            Form::Indeclinable { .. } => Tag::INDECLINABLE,
            Form::Irregular { tag } => {
                Some(self.features(tag)).map_or(Tag::INDECLINABLE, |it| Tag::of(&it, it.verb.is_some()))
            }
        }
    }

    /// `form` as a word in pause or as a member. Looking for verbs takes most of the time. A word that is listed
    /// with no count is expected at least `pinned` times, since someone wants it found.
    pub(crate) fn expected(&self, form: &str, with_verbs: bool, pinned: f32) -> Expected {
        let (mut readings, mut expected) = (Vec::new(), Expected::default());
        self.read_indeclinables(form, &mut readings);
        self.read_nouns(form, Position::Any, &mut readings);
        self.read_adverbs(form, &mut readings);
        if with_verbs {
            self.read_verbs(form, "", &mut readings);
        }
        for reading in &readings {
            let least = if reading.standing == Standing::Pinned { pinned } else { 0.0 };
            expected.add(self.tag_of(reading), (reading.count as f32).max(least), &reading.stem);
        }
        let member = self.earlier_member(form, with_verbs);
        self.grammar.each_stem_of_member(form, |stem| {
            let Some(entry) = self.stem(stem).filter(|_| self.grammar.member_form(stem) == form) else { return };
            let uses: f32 = entry.free.iter().map(|count| count.seen).chain(entry.last).sum();
            let least = if entry.free.iter().any(|count| count.is_pinned) { pinned } else { 0.0 };
            expected.add(Tag::MEMBER, (uses.sqrt() * self.grammar.ranking.new_member as f32).max(least), stem);
        });
        if member.count > 0.0 {
            expected.add(Tag::MEMBER, member.count, &member.stem);
        }
        expected
    }

    /// The stems that are listed with no count.
    pub(crate) fn pinned_stems(&self) -> impl Iterator<Item = &String> {
        let pinned = self.lexicon.stems.read.iter().filter(|(_, entry)| entry.free.iter().any(|count| count.is_pinned));
        pinned.map(|(stem, _)| stem)
    }

    /// Drops the counted stems and members that `is_unseen`, and their feminines, as if the corpus lacked them.
    pub(crate) fn forget(&mut self, is_unseen: impl Fn(&str) -> bool) {
        let declensions = &self.grammar.declensions;
        let is_known = |stem: &str| {
            !is_unseen(stem) && !declensions.sources(stem).any(|(it, weight)| weight >= 1.0 && is_unseen(&it))
        };
        self.lexicon.stems.read_all(&self.grammar).retain(|stem, _| is_known(stem));
        self.lexicon.members.read_all(&self.grammar).retain(|stem, _| is_known(stem));
    }
}
