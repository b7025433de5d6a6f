//! Every form of every root, as stems and tables of endings.
//!
//! Loading only finds where the line of each stem begins.
//! After the line `format 1` it has these lines, with fields separated by tabs:
//!
//! - `=recipe`, for each recipe that was generated;
//! - `*root`, for each root, numbered from 0;
//! - `+recipe's number, endings of each cell`, for each table, numbered from 0;
//! - `stem, root's number:table's number, …`, in byte order. Stems and endings are in SLP1.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::conjugation::{Conjugation, Derivation, Shape};
use super::grammar::Grammar;
use super::tags::VERB_CELLS;
use crate::rules::bundled::Rows;
use crate::rules::bundled::line_index::{Cursor, LineIndex};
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
    stems: LineIndex,
    /// A recipe of the pack that the text was made without.
    pub missing_recipe: Option<String>,
}

impl VerbForms {
    /// `bundled` is the text's index, if it has one.
    pub fn read(
        text: Cow<'static, str>,
        bundled: Option<Rows>,
        roots: &[Root],
        grammar: &Grammar,
    ) -> Result<Self, String> {
        let mut ends = memchr::memchr_iter(b'\n', text.as_bytes());
        let mut start = ends.next().filter(|&end| &text[..end] == HEADER).ok_or(format!("expected `{HEADER}`"))? + 1;
        let mut places = RootPlaces::new(roots);
        let (mut recipes, mut stored, mut tables, mut stems) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for end in ends {
            let rest = || &text[start + 1..end];
            match text.as_bytes()[start] {
                b'=' => recipes.push(grammar.verbs.recipes.iter().position(|recipe| recipe.name == rest())),
                b'*' => stored.push(places.of(rest())),
                b'+' => {
                    let (number, cells) = rest().split_once('\t').ok_or("a table has no endings")?;
                    let recipe = number.parse().ok().and_then(|at: usize| recipes.get(at));
                    tables.push((*recipe.ok_or("a table has no recipe")?, end - cells.len()..end));
                }
                _ if bundled.is_some() => break,
                _ => stems.extend(text[start..end].split_once('\t').map(|(stem, _)| (stem, start))),
            }
            start = end + 1;
        }
        let stems = bundled.map_or_else(|| LineIndex::with_starts(&stems), |rows| rows.index);
        let missing = grammar.verbs.recipes.iter().enumerate().find(|(at, _)| !recipes.contains(&Some(*at)));
        let missing_recipe = missing.map(|(_, recipe)| recipe.name.clone());
        Ok(Self { text, roots: stored, tables, stems, missing_recipe })
    }

    /// The places of the lexicon's roots whose forms are here.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.roots.iter().flatten().copied()
    }

    /// Calls `take` for each root and table that give `word`.
    pub fn find(&self, word: &str, mut take: impl FnMut(Hit)) {
        let mut cursor = Some(Cursor::default());
        while let Some(reached) = cursor {
            let (stem, ending) = word.split_at_checked(reached.depth).unwrap_or_default();
            let line = self.stems.line(reached).and_then(|start| self.text.get(start..)?.strip_prefix(stem));
            let mut rest = line.unwrap_or_default();
            while let Some(entries) = rest.strip_prefix('\t') {
                let entry;
                (entry, rest) = entries.split_at(entries.bytes().position(|byte| byte < b' ').unwrap_or(entries.len()));
                self.match_ending(entry, ending, &mut take);
            }
            cursor = ending.as_bytes().get(..1).and_then(|sound| self.stems.walk(reached, sound));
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

/// Finds stored roots among the lexicon's, which mostly has them in the same order.
struct RootPlaces<'r> {
    roots: &'r [Root],
    next: Option<usize>,
    /// By their keys, and by those without the name: a list may call a root otherwise than its forms were stored under.
    by_key: OnceCell<[FxHashMap<String, usize>; 2]>,
}

impl<'r> RootPlaces<'r> {
    fn new(roots: &'r [Root]) -> Self {
        Self { roots, next: None, by_key: OnceCell::new() }
    }

    fn of(&mut self, key: &str) -> Option<usize> {
        let expected = self.next.or_else(|| self.roots.iter().position(|root| root.has_key(key)));
        let found = expected.filter(|&at| self.roots.get(at).is_some_and(|root| root.has_key(key))).or_else(|| {
            let keys = || self.roots.iter().map(Root::key);
            let [named, taught] = self
                .by_key
                .get_or_init(|| [keys().zip(0..).collect(), keys().map(|it| unnamed(&it)).zip(0..).collect()]);
            named.get(key).or_else(|| taught.get(&unnamed(key))).copied()
        });
        self.next = Some(found.map_or(self.next.unwrap_or(0), |at| at + 1));
        found
    }
}

/// A root's key with its prefixes and without its name.
fn unnamed(key: &str) -> String {
    let (name, teaching) = key.split_once(' ').unwrap_or_default();
    [name.rsplit_once('_').unwrap_or_default().0, teaching].concat()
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
