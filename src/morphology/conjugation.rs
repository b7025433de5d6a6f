//! What the pack says about verbs: the forms that each root has, and the prefixes.

use serde::Deserialize;
use vidyut_prakriya::args::{BaseKrt, Lakara, Sanadi};

use super::declension::{Declensions, variants};
use super::tags::{Categories, VERB_CELLS, places};
use crate::rules::rule::Written;
use crate::rules::{Compiler, Text};
use crate::sanskrit::generator::Named;
use crate::sanskrit::junctions::{Between, Junction};
use crate::sanskrit::sandhi::Sandhi;
use crate::sanskrit::sounds::Sounds;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tense {
    pub tag: String,
    pub lakara: Named<Lakara>,
    passive: Option<bool>,
}

/// A root made from a root, such as the causative.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Secondary {
    pub tag: String,
    pub sanadi: Named<Sanadi>,
    with: Option<Vec<Text>>,
    #[serde(default)]
    without: Vec<Text>,
}

/// A stem or an indeclinable made from a root.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Derivation {
    pub tag: String,
    pub krt: Named<BaseKrt>,
    pub lakara: Option<Named<Lakara>>,
    #[serde(default)]
    pub passive: bool,
    /// Whether the verb must have a prefix, or must have none.
    pub prefixed: Option<bool>,
    #[serde(default, rename = "declensions")]
    declension_ids: Vec<Text>,
    #[serde(skip)]
    pub declensions: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenGuess {
    tense: Text,
    pada: Text,
    forms: String,
    likelihood: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenPada {
    row: Text,
    from: Text,
    ending: Sounds,
    forms: String,
}

/// The forms of a row that Pāṇini denies a root, made from the first form of a row that it has.
pub(super) struct OtherPada {
    pub row: usize,
    pub from: usize,
    pub ending: Sounds,
    pub forms: Vec<Vec<String>>,
}

/// Forms that the grammarians give to one root, and a dictionary to another.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Suppletion {
    pub root: String,
    pub containing: Vec<Sounds>,
}

/// How `tune` makes a root of a verb in the corpus that no listed root explains.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct NewRoot {
    pub ending: Sounds,
    pub class: u8,
    /// In SLP1, as roots are listed.
    pub taught: String,
}

pub(super) struct VerbGuess {
    pub recipe: usize,
    pub forms: Vec<Vec<String>>,
    pub weight: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Finite { tense: usize, is_passive: bool, pada: usize },
    Derived(usize),
}

/// One row of a root's paradigm.
pub(super) struct Recipe {
    /// Its name in computed files, such as `causative/present/active/1`.
    pub name: String,
    pub secondary: Option<usize>,
    pub shape: Shape,
    pub other_pada: Option<OtherPada>,
}

/// A prefix as it is written before a verb that begins with `restored`.
pub(super) struct PrefixSpelling {
    pub prefix: usize,
    pub written: String,
    pub restored: String,
    /// The sounds with which the verb must begin.
    pub before: Option<Sounds>,
}

pub(super) struct Conjugation {
    pub tenses: Vec<Written<Tense>>,
    pub secondaries: Vec<Written<Secondary>>,
    pub derivations: Vec<Written<Derivation>>,
    /// For each declension, whether a derivation has it.
    pub declines_participles: Vec<bool>,
    pub recipes: Vec<Recipe>,
    /// Each prefix's name in IAST, and its form.
    pub prefixes: Vec<(String, Sounds)>,
    /// By their first sound.
    pub prefix_spellings: Vec<Vec<PrefixSpelling>>,
    pub guesses: Vec<VerbGuess>,
    pub suppletions: Vec<Written<Suppletion>>,
    pub new_roots: Vec<Written<NewRoot>>,
}

impl Conjugation {
    pub fn load(compiler: &mut Compiler<'_>, names: &Categories, sandhi: &Sandhi, declensions: &Declensions) -> Self {
        let mut derivations: Vec<Written<Derivation>> = compiler.rules("derivation", "");
        let declension_ids: Vec<_> = declensions.all.iter().map(|declension| &declension.id).collect();
        for rule in &mut derivations {
            rule.declensions = places(compiler, "declension", &rule.declension_ids, &declension_ids);
        }
        let is_derived = |at: usize| derivations.iter().any(|rule| rule.declensions.contains(&at));
        let declines_participles = (0..declension_ids.len()).map(is_derived).collect();
        let prefixes: Vec<(String, Sounds)> =
            compiler.named("prefixes").into_iter().map(|(name, form)| (name.into_inner(), form)).collect();
        let (mut spellings, junctions) =
            (Vec::new(), sandhi.in_pause_between(&[Between::Prefixes]).collect::<Vec<_>>());
        for (prefix, (_, form)) in prefixes.iter().enumerate() {
            spellings.push(PrefixSpelling { prefix, written: form.0.clone(), restored: String::new(), before: None });
            spellings.extend(junctions.iter().filter_map(|Junction { join, before, .. }| {
                let written = [form.strip_suffix(&join.left)?, &join.written].concat();
                Some(PrefixSpelling { prefix, written, restored: join.right.clone(), before: before.clone() })
            }));
        }
        let (tenses, secondaries) = (compiler.rules("tense", ""), compiler.rules("secondary", ""));
        let (recipes, guesses) = Default::default();
        let mut prefix_spellings: Vec<Vec<PrefixSpelling>> = (0..=u8::MAX).map(|_| Vec::new()).collect();
        for spelling in spellings {
            prefix_spellings[usize::from(spelling.written.bytes().next().unwrap_or(0))].push(spelling);
        }
        let (suppletions, new_roots) = (compiler.rules("suppletion", ""), compiler.rules("new_root", ""));
        #[rustfmt::skip]
        let mut verbs = Self { tenses, secondaries, derivations, declines_participles, recipes, prefixes, prefix_spellings, guesses, suppletions, new_roots };
        verbs.recipes = verbs.list_recipes(compiler);
        let guesses = compiler.rules::<WrittenGuess>("verb_guess", "").into_iter();
        verbs.guesses = guesses.filter_map(|guess| verbs.compile_guess(compiler, &guess, names)).collect();
        verbs
    }

    fn list_recipes(&self, compiler: &mut Compiler<'_>) -> Vec<Recipe> {
        let mut rows = Vec::new();
        for (tense, rule) in self.tenses.iter().enumerate() {
            let voices = [("active-1", false, 0), ("active-2", false, 1), ("passive", true, 1)];
            for (voice, is_passive, pada) in voices.into_iter().take(if rule.passive == Some(false) { 2 } else { 3 }) {
                rows.push((&rule.id, format!("{}/{voice}", rule.id), Shape::Finite { tense, is_passive, pada }));
            }
        }
        rows.extend(
            self.derivations.iter().enumerate().map(|(at, rule)| (&rule.id, rule.id.clone(), Shape::Derived(at))),
        );
        let ids: Vec<_> = rows.iter().map(|(id, ..)| *id).collect();
        let mut recipes: Vec<_> = rows
            .iter()
            .map(|(_, name, shape)| Recipe { name: name.clone(), secondary: None, shape: *shape, other_pada: None })
            .collect();
        let names: Vec<_> = rows.iter().map(|(_, name, _)| name).collect();
        for Written { id, span, then: WrittenPada { row, from, ending, forms }, .. } in compiler.rules("other_pada", "")
        {
            let found = compiler.look_up("row", &row, &names).zip(compiler.look_up("row", &from, &names));
            let forms = forms.split_whitespace().map(variants).collect::<Result<Vec<_>, _>>();
            let forms = compiler.keep(forms.map_err(|cause| compiler.pack.fault(span.clone(), cause)));
            let Some(((row, from), forms)) = found.zip(forms) else { continue };
            let shape = rows[row].2;
            if forms.len() != if matches!(shape, Shape::Derived(_)) { 1 } else { VERB_CELLS } {
                compiler.reject(span.clone(), "`forms` needs nine cells for a tense, and one for a derivation");
            }
            let other_pada = Some(OtherPada { row, from, ending, forms });
            recipes.push(Recipe { name: id, secondary: None, shape, other_pada });
        }
        for (at, rule) in self.secondaries.iter().enumerate() {
            for names in rule.with.iter().chain([&rule.without]) {
                places(compiler, "tense or derivation", names, &ids);
            }
            let has = |names: &[Text], id: &str| names.iter().any(|name| name.get_ref() == id);
            let is_wanted = |id: &str| !has(&rule.without, id) && rule.with.as_ref().is_none_or(|with| has(with, id));
            recipes.extend(rows.iter().filter(|(id, ..)| is_wanted(id)).map(|(_, name, shape)| Recipe {
                name: format!("{}/{name}", rule.id),
                secondary: Some(at),
                shape: *shape,
                other_pada: None,
            }));
        }
        recipes
    }

    fn compile_guess(
        &self,
        compiler: &mut Compiler<'_>,
        rule: &Written<WrittenGuess>,
        names: &Categories,
    ) -> Option<VerbGuess> {
        let tense = compiler.look_up("tense", &rule.tense, &self.tenses.iter().map(|it| &it.id).collect::<Vec<_>>())?;
        let shape =
            Shape::Finite { tense, is_passive: false, pada: compiler.look_up("pada", &rule.pada, &names.padas)? };
        let forms = rule.forms.split_whitespace().map(variants).collect::<Result<Vec<_>, _>>().and_then(|forms| {
            if forms.len() == VERB_CELLS { Ok(forms) } else { Err("`forms` needs nine cells".to_owned()) }
        });
        let forms = compiler.keep(forms.map_err(|cause| compiler.pack.fault(rule.span.clone(), cause)))?;
        Some(VerbGuess {
            recipe: self.recipes.iter().position(|it| it.shape == shape)?,
            forms,
            weight: rule.likelihood,
        })
    }

    pub fn derivation(&self, recipe: usize) -> Option<&Derivation> {
        match self.recipes[recipe].shape {
            Shape::Derived(at) => Some(&self.derivations[at]),
            Shape::Finite { .. } => None,
        }
    }

    /// The id of the recipe's tense or derivation.
    pub fn kind(&self, recipe: usize) -> &str {
        match self.recipes[recipe].shape {
            Shape::Derived(at) => &self.derivations[at].id,
            Shape::Finite { tense, .. } => &self.tenses[tense].id,
        }
    }

    /// How a list of verbs names `verb` with the secondary root of `recipe`.
    pub fn listed_name(&self, verb: &str, recipe: usize) -> String {
        match self.recipes[recipe].secondary {
            Some(at) => [verb, "+", &self.secondaries[at].id].concat(),
            None => verb.to_owned(),
        }
    }
}
