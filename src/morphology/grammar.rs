//! A morphology pack's rules: everything in its TOML files.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::conjugation::Conjugation;
use super::declension::Declensions;
use super::tags::{Categories, Gender, NUMBERS, Tags, required};
use crate::error::Error;
use crate::formats::script::Script;
use crate::rules::condition::Vocabulary;
use crate::rules::rule::Written;
use crate::rules::{Compiler, Pack, Text};
use crate::sanskrit::cuts::Undoing;
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sandhi::{self, Sandhi};
use crate::sanskrit::sounds::{Pair, Sounds, has, without_end};

#[rustfmt::skip]
const SECTIONS: [&str; 22] = [
    "lexicon", "categories", "tags", "ranking", "patterns", "declension", "related_stem", "tense", "secondary",
    "derivation", "other_pada", "suppletion", "new_root", "prefixes", "verb_guess", "adverb", "compounds", "sources",
    "spellings", "lemmas", "split", "tune",
];

/// The files of each kind of word list.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Lists {
    pub stems: Vec<Text>,
    pub indeclinables: Vec<Text>,
    pub irregular: Vec<Text>,
    pub roots: Vec<Text>,
    pub verbs: Vec<Text>,
    pub members: Vec<Text>,
}

/// The pack's `ranking.toml` says what each of these means.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Ranking {
    pub cut: f64,
    pub cut_unseen: f64,
    pub rare_forms: Vec<[String; 2]>,
    pub rare_cases_of_participles: Vec<String>,
    pub trusted: f64,
    pub new_gender_of_noun: f64,
    pub new_gender_of_adjective: f64,
    pub new_gender_in_compound: f64,
    pub free_as_last_member: f64,
    pub odd_last_member: f64,
    pub new_member: f64,
    pub new_root: f64,
    pub new_prefix: f64,
    pub new_secondary: f64,
    #[serde(default)]
    pub rows_of_any_verb: f64,
    pub passive_like_middle: f64,
    pub prefer_participle: f64,
    pub unknown_stems: f64,
    pub unknown_sound: f64,
}

impl Ranking {
    /// The count to expect of one unknown stem of `length` sounds.
    pub fn unknown(&self, length: usize) -> f64 {
        self.unknown_stems * self.unknown_sound.powf(length as f64)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Adverb {
    pub ending: Sounds,
    pub tag: String,
    pub likelihood: f64,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Compounds {
    pub member_forms: Vec<Pair>,
    pub suffixes: Vec<Sounds>,
    pub negations: Vec<Sounds>,
    pub adverbial: Vec<Sounds>,
    adverbial_form: Option<[Text; 3]>,
    pub preverb_endings: Vec<Sounds>,
    pub preverb_roots: Vec<String>,
}

/// How annotated data spells its tags.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Sources {
    pub list_script: Option<crate::Script>,
    pub treebank_script: Option<crate::Script>,
    pub treebank_tag: Option<Text>,
    pub treebank_minimum: u32,
    pub member: Vec<String>,
    pub indeclinable: Vec<String>,
    pub participle: Vec<String>,
    pub noun_suffixes: Vec<String>,
    pub bound: Vec<Sounds>,
    pub verb_forms: Vec<VerbFeatures>,
    pub least_irregular: u32,
}

/// The tenses or derivations that a corpus means by some FEATS.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct VerbFeatures {
    pub feats: Vec<String>,
    pub rows: Vec<String>,
}

pub(super) struct Grammar {
    pub lists: Lists,
    pub categories: Categories,
    pub tags: Tags,
    pub ranking: Ranking,
    pub sandhi: Sandhi,
    /// The junctions to undo in a compound that no hyphen divides.
    pub in_compounds: Undoing,
    pub declensions: Declensions,
    pub verbs: Conjugation,
    pub adverbs: Vec<Written<Adverb>>,
    pub compounds: Compounds,
    /// The gender and cell that an adverbial compound looks like.
    pub adverbial_form: Option<(Gender, usize)>,
    pub sources: Sources,
    pub spellings: BTreeMap<String, String>,
    pub lemmas: BTreeMap<String, String>,
}

impl Grammar {
    pub fn load(pack: &Pack) -> Result<Self, Error> {
        let mut owned =
            Compiler::new(pack, &[&SECTIONS[..], &sandhi::SECTIONS].concat(), &Vocabulary::NONE, Vec::new());
        let compiler = &mut owned;
        let categories: Categories = required(compiler, "categories");
        let sandhi = Sandhi::load(compiler);
        let declensions = Declensions::load(compiler, &categories, &sandhi);
        let compounds: Compounds = compiler.settings("compounds").unwrap_or_default();
        let adverbial_form = compounds.adverbial_form.as_ref().and_then(|[gender, case, number]| {
            let cell = compiler.look_up("case", case, &categories.cases)? * NUMBERS
                + compiler.look_up("number", number, &categories.numbers)?;
            Some((compiler.look_up("gender", gender, &categories.genders)?, cell))
        });
        let [spellings, lemmas] = ["spellings", "lemmas"]
            .map(|section| compiler.named(section).into_iter().map(|(key, value)| (key.into_inner(), value)).collect());
        let grammar = Self {
            lists: required(compiler, "lexicon"),
            tags: required(compiler, "tags"),
            ranking: required(compiler, "ranking"),
            verbs: Conjugation::load(compiler, &categories, &sandhi, &declensions),
            adverbs: compiler.rules("adverb", ""),
            sources: compiler.settings("sources").unwrap_or_default(),
            in_compounds: Undoing::new(sandhi.in_pause_between(&[Between::Members]).cloned(), []),
            categories,
            sandhi,
            declensions,
            compounds,
            adverbial_form,
            spellings,
            lemmas,
        };
        owned.finish().map(|_| grammar)
    }

    /// A word of a list, in IAST, as it is looked up.
    pub fn listed(&self, iast: &str) -> Result<String, String> {
        let sounds = crate::sanskrit::sounds::from_iast(iast).or_else(|cause| match Script::is_other_than_iast(iast) {
            true => Err(cause),
            false => crate::sanskrit::sounds::from_iast(&iast.to_lowercase()),
        });
        sounds.map(|sounds| self.sandhi.respell(sounds))
    }

    /// Calls `take` with each stem whose [`Grammar::member_form`] may be `form`.
    pub fn each_stem_of_member(&self, form: &str, mut take: impl FnMut(&str)) {
        for Pair(of_stem, of_member) in &self.compounds.member_forms {
            without_end(form, of_member).inspect(|base| take(&[base, of_stem.as_str()].concat()));
        }
        take(form);
    }

    /// The form of `stem` before another member of a compound.
    pub fn member_form(&self, stem: &str) -> String {
        let changed = self.compounds.member_forms.iter().find_map(|pair| pair.at_end(stem));
        changed.filter(|_| !has(&self.compounds.negations, stem)).unwrap_or_else(|| stem.to_owned())
    }
}
