//! Ending tables for nouns, and which table a stem takes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::endings::Endings;
use super::tags::{Categories, Gender, NO_GENDER, NOUN_CELLS, NUMBERS, places};
use crate::rules::{Compiler, Text, rule};
use crate::sanskrit::sandhi::Sandhi;
use crate::sanskrit::sounds::{Pair, Sounds, from_iast, without_end};

type Grades = BTreeMap<char, String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pattern {
    forms: Vec<String>,
    #[serde(default)]
    defaults: Grades,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    genders: Vec<Text>,
    ending: Sounds,
    #[serde(default)]
    stems: Vec<Sounds>,
    among: Option<Text>,
    #[serde(default)]
    kind: String,
    #[serde(default)]
    forms: Vec<String>,
    like: Option<Text>,
    #[serde(default)]
    grades: Grades,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RelatedStem {
    /// The ending of a stem, and that of the stem that it comes from.
    pub pairs: Vec<Pair>,
    pub likelihood: f64,
}

pub(super) struct Declension {
    pub id: String,
    pub genders: Vec<Gender>,
    /// The end of the stem, which the forms replace.
    pub ending: String,
    /// Whole stems, and ends of stems after a hyphen.
    stems: Vec<String>,
    /// Not empty for a closed class, such as pronouns.
    pub kind: String,
    /// The variants in each cell.
    pub forms: Vec<Vec<String>>,
}

impl Declension {
    pub fn whole_stems(&self) -> impl Iterator<Item = &String> {
        self.stems.iter().filter(|stem| !stem.starts_with('-'))
    }

    pub fn fits(&self, stem: &str) -> bool {
        self.stems
            .iter()
            .any(|own| own.strip_prefix('-').map_or_else(|| own == stem, |end| without_end(stem, end).is_some()))
    }
}

pub(super) struct Declensions {
    pub all: Vec<Declension>,
    pub related: Vec<rule::Written<RelatedStem>>,
    /// Each ending with its declensions and cells.
    endings: Endings<(usize, usize)>,
    by_whole_stem: FxHashMap<String, Vec<usize>>,
    by_end_of_stem: Endings<usize>,
}

impl Declensions {
    pub fn load(compiler: &mut Compiler<'_>, categories: &Categories, sandhi: &Sandhi) -> Self {
        let patterns: Vec<(Text, Pattern)> = compiler.named("patterns");
        let written = compiler.rules::<Written>("declension", "examples").into_iter();
        let all: Vec<_> = written.filter_map(|rule| compile(compiler, rule, &patterns, categories)).collect();
        let (mut endings, mut by_end_of_stem) = (Endings::default(), Endings::default());
        let mut by_whole_stem: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (at, declension) in all.iter().enumerate() {
            for (cell, variants) in declension.forms.iter().enumerate() {
                variants.iter().for_each(|ending| endings.add(ending, (at, cell)));
                let retroflex = variants.iter().filter_map(|ending| sandhi.retroflex_ending(ending));
                retroflex.for_each(|ending| endings.add(&ending, (at, cell)));
            }
            for stem in &declension.stems {
                match stem.starts_with('-') {
                    true => by_end_of_stem.add(stem.trim_start_matches('-'), at),
                    false => by_whole_stem.entry(stem.clone()).or_default().push(at),
                }
            }
        }
        Self { related: compiler.rules("related_stem", ""), all, endings, by_whole_stem, by_end_of_stem }
    }

    /// Calls `take` with each way to cut an ending off `word`: the ending's length, its declension and its cell.
    #[inline]
    pub fn each_cut(&self, word: &str, mut take: impl FnMut(usize, usize, usize)) {
        for (length, uses) in self.endings.of(word).enumerate() {
            uses.iter().for_each(|&(declension, cell)| take(length, declension, cell));
        }
    }

    /// The declension that fits `stem` most closely among those of `gender`.
    pub fn of(&self, stem: &str, gender: Gender) -> Option<usize> {
        let first = |fitting: &[usize]| fitting.iter().copied().find(|&at| self.all[at].genders.contains(&gender));
        let by_end = || self.by_end_of_stem.of(stem).skip(1).filter_map(first).last();
        self.by_whole_stem.get(stem).and_then(|fitting| first(fitting)).or_else(by_end)
    }

    pub fn is_closed(&self, stem: &str) -> bool {
        self.by_whole_stem.get(stem).is_some_and(|own| own.iter().any(|&at| !self.all[at].kind.is_empty()))
    }

    /// The stems that `stem` may come from, each with the weight of the relation.
    pub fn sources<'a>(&'a self, stem: &'a str) -> impl Iterator<Item = (String, f64)> + 'a {
        self.related
            .iter()
            .flat_map(move |rule| rule.pairs.iter().filter_map(move |pair| Some((pair.at_end(stem)?, rule.likelihood))))
    }

    /// The stems of `gender` that `source` gives, in the order of the rules.
    pub fn derived<'a>(&'a self, source: &'a str, gender: Gender) -> impl Iterator<Item = String> + 'a {
        let pairs = self.related.iter().flat_map(|rule| &rule.pairs);
        let stems = pairs.filter_map(move |Pair(own, from)| Some([source.strip_suffix(from)?, own].concat()));
        stems.filter(move |stem| self.of(stem, gender).is_some())
    }

    /// The forms of `stem` in one cell of a declension.
    pub fn inflect(&self, stem: &str, declension: usize, cell: usize, sandhi: &Sandhi) -> Vec<String> {
        let declension = &self.all[declension];
        let Some(base) = stem.strip_suffix(&declension.ending) else { return Vec::new() };
        declension.forms[cell].iter().map(|ending| sandhi.attach(base, ending)).collect()
    }
}

fn compile(
    compiler: &mut Compiler<'_>,
    rule::Rule { id, span, then: rule, .. }: rule::Written<Written>,
    patterns: &[(Text, Pattern)],
    categories: &Categories,
) -> Option<Declension> {
    let mut genders = places(compiler, "gender", &rule.genders, &categories.genders);
    if genders.is_empty() {
        genders.push(NO_GENDER);
    }
    let mut stems: Vec<String> = rule.stems.into_iter().map(|stem| stem.0).collect();
    if let Some(class) = &rule.among {
        let names: Vec<String> = compiler.classes.keys().cloned().collect();
        let at = compiler.look_up("class", class, &names)?;
        let words: Result<Vec<_>, _> = compiler.classes[&names[at]].iter().map(|word| from_iast(word)).collect();
        stems.extend(compiler.keep(words.map_err(|cause| compiler.pack.fault(class.span(), cause)))?);
    }
    if stems.is_empty() {
        stems.push(format!("-{}", &*rule.ending));
    }
    let (rows, defaults) = match &rule.like {
        Some(name) => {
            let names: Vec<_> = patterns.iter().map(|(name, _)| name.get_ref()).collect();
            let (_, pattern) = &patterns[compiler.look_up("pattern", name, &names)?];
            (&pattern.forms, &pattern.defaults)
        }
        None => (&rule.forms, &Grades::new()),
    };
    let forms = if rows.len() * NUMBERS != NOUN_CELLS
        || rows.iter().any(|row| row.split_whitespace().count() != NUMBERS)
    {
        Err("a declension needs eight rows of `forms`, each with three cells".to_owned())
    } else if !stems.iter().all(|stem| stem.ends_with(&*rule.ending)) {
        Err("each of the `stems` must end with the `ending`".to_owned())
    } else {
        let cells = rows.iter().flat_map(|row| row.split_whitespace());
        cells.map(|cell| variants(&fill(&fill(cell, defaults, &rule.grades), &rule.grades, &Grades::new()))).collect()
    };
    let forms = compiler.keep(forms.map_err(|cause| compiler.pack.fault(span, cause)))?;
    let Written { ending, kind, .. } = rule;
    Some(Declension { id, genders, ending: ending.0, stems, kind, forms })
}

/// Replaces each letter that is among `grades` and not among `except`.
fn fill(cell: &str, grades: &Grades, except: &Grades) -> String {
    let mut filled = String::new();
    for letter in cell.chars() {
        match grades.get(&letter).filter(|_| !except.contains_key(&letter)) {
            Some(grade) => filled += grade,
            None => filled.push(letter),
        }
    }
    filled
}

/// The endings of a cell, which `/` separates. A dash is none.
pub(super) fn variants(cell: &str) -> Result<Vec<String>, String> {
    cell.split('/').filter(|ending| *ending != "-").map(from_iast).collect()
}
