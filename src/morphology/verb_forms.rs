//! Every form of every root, as stems and tables of endings.
//!
//! The stored text is the index: its stems are sorted, so loading only finds where the lines begin.
//! After the line `format 1` it has these lines, with fields separated by tabs:
//!
//! - `=recipe`, for each recipe that was generated;
//! - `*root`, for each root, numbered from 0;
//! - `+recipe's number, endings of each cell`, for each table, numbered from 0;
//! - `stem, root's number:table's number, …`, in byte order. Stems and endings are in SLP1.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::conjugation::{Conjugation, Derivation, Shape};
use super::grammar::Grammar;
use super::tags::VERB_CELLS;
use crate::sanskrit::generator::{Cells, Generator, Root, Suffix};

pub(super) const FILE: &str = "computed/verb-forms.txt";
/// The forms of the roots that `tune` has found in a corpus.
pub(super) const FILE_OF_NEW_ROOTS: &str = "computed/new-verb-forms.txt";
/// A shorter stem would begin too many words, each of which would have to try all its tables.
const SHORTEST_STEM: usize = 4;
/// Stands for a cell with no form.
const NO_FORM: &str = "-";
const HEADER: &str = "format 1";

/// A form that was found: places in the lexicon's roots, in the recipes, and in the table.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hit {
    pub root: usize,
    pub recipe: usize,
    pub cell: usize,
}

pub(super) struct VerbForms {
    text: Cow<'static, str>,
    /// For each stored root, its place in the lexicon, unless it has been taken out.
    roots: Vec<Option<usize>>,
    tables: Vec<(Option<usize>, Range<usize>)>,
    /// Where each stem's line begins.
    stems: Vec<usize>,
    /// The stems that share their [`start_of`].
    by_start: FxHashMap<u32, Range<u32>>,
    /// A recipe of the pack that the text was made without.
    pub missing_recipe: Option<String>,
}

impl VerbForms {
    pub fn read(text: Cow<'static, str>, roots: &[Root], grammar: &Grammar) -> Result<Self, String> {
        let mut ends = memchr::memchr_iter(b'\n', text.as_bytes());
        let mut start = ends.next().filter(|&end| &text[..end] == HEADER).ok_or(format!("expected `{HEADER}`"))? + 1;
        let places: FxHashMap<String, usize> = roots.iter().map(Root::key).zip(0..).collect();
        // A list may call a root by another name than the one that its forms were stored under.
        let by_teaching: FxHashMap<String, usize> = roots.iter().map(|root| unnamed(&root.key())).zip(0..).collect();
        let (mut recipes, mut stored, mut tables, mut stems) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for end in ends {
            let rest = || &text[start + 1..end];
            match text.as_bytes()[start] {
                b'=' => recipes.push(grammar.verbs.recipes.iter().position(|recipe| recipe.name == rest())),
                b'*' => stored.push(places.get(rest()).copied().or_else(|| by_teaching.get(&unnamed(rest())).copied())),
                b'+' => {
                    let (number, cells) = rest().split_once('\t').ok_or("a table has no endings")?;
                    let recipe = number.parse().ok().and_then(|at: usize| recipes.get(at));
                    tables.push((*recipe.ok_or("a table has no recipe")?, end - cells.len()..end));
                }
                _ => stems.push(start),
            }
            start = end + 1;
        }
        let mut by_start = FxHashMap::<u32, Range<u32>>::default();
        let start_of_line = |line: &usize| start_of(text.as_bytes()[*line..].iter().take_while(|&&byte| byte != b'\t'));
        let mut first = 0;
        for alike in stems.chunk_by(|a, b| start_of_line(a) == start_of_line(b)) {
            by_start.insert(start_of_line(&alike[0]), first..first + alike.len() as u32);
            first += alike.len() as u32;
        }
        let missing = grammar.verbs.recipes.iter().enumerate().find(|(at, _)| !recipes.contains(&Some(*at)));
        let missing_recipe = missing.map(|(_, recipe)| recipe.name.clone());
        Ok(Self { text, roots: stored, tables, stems, by_start, missing_recipe })
    }

    /// The places of the lexicon's roots whose forms are here.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.roots.iter().flatten().copied()
    }

    /// Calls `take` for each root and table that give `word`.
    pub fn find(&self, word: &str, mut take: impl FnMut(Hit)) {
        let (bytes, mut lines) = (self.text.as_bytes(), &self.stems[..0]);
        for length in 0..=word.len() {
            if length <= SHORTEST_STEM {
                let alike = self.by_start.get(&start_of(word.as_bytes().iter().take(length)));
                lines = alike.map_or(&[], |alike| &self.stems[alike.start as usize..alike.end as usize]);
            } else if lines.is_empty() {
                break;
            } else {
                let (sound, wanted) = (|line: &usize| bytes.get(line + length - 1), word.as_bytes().get(length - 1));
                lines = &lines[lines.partition_point(|line| sound(line) < wanted)..];
                lines = &lines[..lines.partition_point(|line| sound(line) == wanted)];
            }
            // All of `lines` begin with `length` sounds of the word, and a tab sorts before any sound.
            if let Some(line) = lines.first().filter(|&line| bytes.get(line + length) == Some(&b'\t')) {
                let entries = self.text[line + length + 1..].lines().next().unwrap_or_default();
                entries.split('\t').for_each(|entry| _ = self.match_ending(entry, &word[length..], &mut take));
            }
        }
    }

    fn match_ending(&self, entry: &str, ending: &str, take: &mut impl FnMut(Hit)) -> Option<()> {
        let (root, table) = entry.split_at(entry.bytes().position(|byte| byte == b':')?);
        let (recipe, cells) = self.tables.get(table[1..].parse::<usize>().ok()?)?;
        let cells = &self.text[cells.clone()];
        if cells.contains(ending) {
            let (root, recipe) = ((*self.roots.get(root.parse::<usize>().ok()?)?)?, (*recipe)?);
            for (cell, variants) in cells.split('\t').take(VERB_CELLS).enumerate() {
                if variants.split('/').any(|variant| variant == ending) {
                    take(Hit { root, recipe, cell });
                }
            }
        }
        Some(())
    }
}

/// A root's key with its prefixes and without its name.
fn unnamed(key: &str) -> String {
    let (name, teaching) = key.split_once(' ').unwrap_or_default();
    [name.rsplit_once('_').unwrap_or_default().0, teaching].concat()
}

/// The first sounds of a stem, as one number.
fn start_of<'a>(stem: impl Iterator<Item = &'a u8>) -> u32 {
    stem.take(SHORTEST_STEM).fold(0, |start, &sound| start << 8 | u32::from(sound))
}

/// Conjugates `roots`, and gives the text to store. The error is the place of a root that has no forms.
pub(super) fn generate(roots: &[&Root], grammar: &Grammar) -> Result<String, usize> {
    let conjugated: Vec<_> = roots.par_iter().map(|root| conjugate(root, &grammar.verbs)).collect();
    let mut text = format!("{HEADER}\n");
    text.extend(grammar.verbs.recipes.iter().map(|recipe| format!("={}\n", recipe.name)));
    text.extend(roots.iter().map(|root| format!("*{}\n", root.key())));
    let (mut tables, mut stems) = (FxHashMap::default(), BTreeMap::<String, String>::new());
    for (root, rows) in conjugated.into_iter().enumerate() {
        for (recipe, cells) in rows.ok_or(root)? {
            let is_stem = grammar.verbs.derivation(recipe).is_some_and(|rule| !rule.declensions.is_empty());
            let tidy = |form: &String| {
                grammar.sandhi.respell(if is_stem { form.clone() } else { grammar.sandhi.in_pause(form) })
            };
            for (stem, endings) in by_start(&cells, tidy).into_values().map(factor) {
                let count = tables.len();
                let table = *tables.entry(format!("+{recipe}\t{endings}\n")).or_insert_with_key(|line| {
                    text += line;
                    count
                });
                let _ = write!(stems.entry(stem).or_default(), "\t{root}:{table}");
            }
        }
    }
    text.extend(stems.iter().flat_map(|(stem, entries)| [stem, entries, "\n"]));
    Ok(text)
}

/// The forms in groups that begin alike. A cell with no form in a group is empty there.
fn by_start(cells: &Cells, tidy: impl Fn(&String) -> String) -> BTreeMap<String, Cells> {
    let mut groups = BTreeMap::new();
    for (cell, forms) in cells.iter().enumerate() {
        for form in forms.iter().map(&tidy) {
            let start = form[..form.len().min(SHORTEST_STEM)].to_owned();
            groups.entry(start).or_insert_with(|| vec![Vec::new(); cells.len()])[cell].push(form);
        }
    }
    groups
}

/// The start that all the forms share, and the rest of each as a table.
fn factor(mut cells: Cells) -> (String, String) {
    let mut stem = cells.iter().flatten().next().cloned().unwrap_or_default();
    for forms in &mut cells {
        forms.sort();
        forms.dedup();
        for form in forms {
            stem.truncate(stem.bytes().zip(form.bytes()).take_while(|(a, b)| a == b).count());
        }
    }
    let endings = |forms: &Vec<String>| match forms.is_empty() {
        true => NO_FORM.to_owned(),
        false => forms.iter().map(|form| &form[stem.len()..]).collect::<Vec<_>>().join("/"),
    };
    let table = cells.iter().map(endings).collect::<Vec<_>>().join("\t");
    (stem, table)
}

/// Each recipe that gives `root` any form, with the forms. `None` if the generator fails on the root.
pub(super) fn conjugate(root: &Root, verbs: &Conjugation) -> Option<Vec<(usize, Cells)>> {
    let generator = Generator::of(root)?;
    let rows = verbs.recipes.iter().map(|recipe| {
        let sanadi = recipe.secondary.map(|at| verbs.secondaries[at].sanadi);
        match recipe.shape {
            _ if recipe.other_pada.is_some() => Vec::new(),
            Shape::Derived(at) => {
                let Derivation { krt, lakara, passive, prefixed, .. } = *verbs.derivations[at];
                generator.derived(sanadi, Suffix { krt, lakara, passive, prefixed })
            }
            Shape::Finite { tense, is_passive, pada } => {
                generator.finite(sanadi, verbs.tenses[tense].lakara, is_passive, pada)
            }
        }
    });
    // The generator trusts its input, and a user's root may be anything.
    let mut rows: Vec<Cells> = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| rows.collect())).ok()?;
    for rule in verbs.suppletions.iter().filter(|rule| rule.root == root.name) {
        let is_own = |form: &String| !rule.containing.iter().any(|sounds| form.contains(&**sounds));
        rows.iter_mut().flatten().for_each(|forms| forms.retain(is_own));
    }
    let has_forms = |cells: &Cells| cells.iter().any(|forms| !forms.is_empty());
    for (at, recipe) in verbs.recipes.iter().enumerate() {
        let Some(rule) = recipe.other_pada.as_ref().filter(|rule| !has_forms(&rows[rule.row])) else { continue };
        let bases = || rows[rule.from].iter().take(1).flatten().filter_map(|form| form.strip_suffix(&*rule.ending));
        let cell = |endings: &Vec<String>| {
            bases().flat_map(|base| endings.iter().map(move |it| [base, it].concat())).collect()
        };
        rows[at] = rule.forms.iter().map(cell).collect();
    }
    let rows: Vec<_> = rows.into_iter().enumerate().filter(|(_, cells)| has_forms(cells)).collect();
    (!rows.is_empty()).then_some(rows)
}
