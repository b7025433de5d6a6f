//! Splitting a written compound. Frequencies give the likeliest splits, and fitted weights rank those.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::counts::{ANY, Table, View};
use super::grammar::Grammar;
use super::types::{SLOTS, UNTYPED};
use super::weight_rows::Prices;
use super::world::Scene;
use crate::formats::compound::notation::MAX_MEMBERS;
use crate::morphology::sandhi::Join;
use crate::morphology::sounds::{has_vowel, to_iast};
use crate::rules::Compiler;
use crate::rules::condition::Ref;
use crate::rules::items::{Sort, symbol};
use crate::rules::templates::Templates;
use crate::tune::Schedule;

/// No longer member is split off.
const LONGEST: usize = 20;
/// Looking for a participle is slow, so longer members are only looked up.
const LONGEST_PARTICIPLE: usize = 13;

/// `[split]`
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Settings {
    /// How many splits the weights choose from.
    pub candidates: usize,
    /// The number of members in the corpus, which turns a count into a chance.
    corpus: f32,
    /// What one use counts for: as a free word, in a tagged compound, and in a split one.
    free: f32,
    tagged: f32,
    split: f32,
    /// The share of a stem's count that goes to one inflected form.
    inflected: f32,
    /// The count of all unknown members of one length, and the chance of each sound in one.
    unknown: f32,
    unknown_sound: f32,
    /// No unknown member counts for more, however short it is.
    rarest: f32,
    /// What the logarithm of a split's chance counts for beside the fitted weights.
    scale: f32,
}

impl Default for Settings {
    fn default() -> Self {
        let (corpus, unknown, unknown_sound) = (200_000.0, 200.0, 0.1);
        let (free, tagged, split, inflected) = (0.1, 1.0, 10.0, 0.1);
        Self {
            candidates: 30,
            corpus,
            free,
            tagged,
            split,
            inflected,
            unknown,
            unknown_sound,
            rarest: 0.01,
            scale: 0.5,
        }
    }
}

pub(super) struct Rules {
    pub settings: Settings,
    pub templates: Templates,
    pub schedule: Schedule,
}

impl Rules {
    /// `schedule` is used unless the pack has one for splitting.
    pub fn load(compiler: &mut Compiler<'_>, schedule: Schedule) -> Self {
        let settings: Settings = compiler.settings("split").unwrap_or_default();
        let Settings { candidates, corpus, free, tagged, split, inflected, unknown, unknown_sound, rarest, scale } =
            settings;
        let amounts = [corpus, free, tagged, split, inflected, unknown, unknown_sound, rarest, scale];
        if !(1..=1000).contains(&candidates) || !amounts.iter().all(|amount| (1e-6..=1e9).contains(amount)) {
            let message = "in [split], candidates is from 1 to 1000, and the rest are from 0.000001 to 1000000000";
            compiler.faults.push(compiler.pack.general_fault(message));
        }
        let written = compiler.named("split_templates");
        let templates = compiler.templates(&written, &[("member", Sort::Node)]);
        let schedule =
            if compiler.pack.has("split_tune") { Schedule::load_from(compiler, "split_tune") } else { schedule };
        Self { settings, templates, schedule }
    }
}

/// Members in SLP1.
#[derive(Debug, Clone)]
pub(super) struct Split {
    pub members: Vec<String>,
    pub cost: f32,
}

/// The members up to one place: the cost, and the last of them as a place in [`Splitter::steps`].
type Path = (f32, Option<usize>);

struct Splitter<'a> {
    grammar: &'a Grammar,
    counts: View<'a>,
    /// A member, and the step before it.
    steps: Vec<(Rc<str>, Option<usize>)>,
    costs: FxHashMap<String, f32>,
}

/// The likeliest splits of `word` by frequency alone. The word in one piece is always among them.
pub(super) fn candidates(grammar: &Grammar, word: &str, counts: View<'_>) -> Vec<Split> {
    let (sandhi, most) = (&grammar.sandhi, grammar.split.settings.candidates);
    let mut splitter = Splitter { grammar, counts, steps: Vec::new(), costs: FxHashMap::default() };
    let side_by_side = Join::default();
    let joins_at = |end: usize| {
        let mut joins: Vec<&Join> = sandhi.junctions.iter().map(|it| &it.join).collect();
        joins.retain(|join| word[end..].starts_with(&join.written));
        joins.push(&side_by_side);
        joins
    };
    let joins: Vec<Vec<&Join>> = (0..word.len()).map(joins_at).collect();
    // By place, and by the sounds of the next member that the junction has swallowed.
    let mut waiting: BTreeMap<(usize, &str), Vec<Path>> = BTreeMap::from([((0, ""), vec![(0.0, None)])]);
    let mut finished: Vec<Path> = Vec::new();
    while let Some(((start, restored), paths)) = waiting.pop_first() {
        if start > 0 && word.len() - start <= LONGEST {
            let last = [restored, &word[start..]].concat();
            let cost = splitter.cost(&last, true);
            splitter.extend(&paths, &last, cost, &mut finished, most);
        }
        for end in start..word.len().min(start + LONGEST) {
            for &join in joins[end].iter().filter(|join| end + join.written.len() > start) {
                let (member, next) = ([restored, &word[start..end], &join.left].concat(), end + join.written.len());
                let following = [&join.right, &word[next..word.len().min(next + 8)]].concat();
                let applied = sandhi.junction(&member, &following).map_or(&side_by_side, |it| &it.join);
                if std::ptr::eq(applied, join) && has_vowel(&member) && !following.is_empty() {
                    let cost = splitter.costs.get(&member).copied().unwrap_or_else(|| splitter.cost(&member, false));
                    splitter.extend(&paths, &member, cost, waiting.entry((next, &join.right)).or_default(), most);
                    splitter.costs.insert(member, cost);
                }
            }
        }
    }
    let mut splits: Vec<Split> = finished.into_iter().map(|path| splitter.members(path)).collect();
    splits.retain(|it| it.members.len() <= MAX_MEMBERS && sandhi.join(it.members.iter().map(String::as_str)) == word);
    splits.push(Split { members: vec![word.to_owned()], cost: splitter.cost(word, true) });
    splits
}

impl Splitter<'_> {
    fn cost(&self, member: &str, is_last: bool) -> f32 {
        let (settings, facts) = (
            &self.grammar.split.settings,
            self.grammar.facts(member, is_last, is_last || member.len() <= LONGEST_PARTICIPLE),
        );
        let (form, stem) = (symbol(&to_iast(member)), symbol(&to_iast(&facts.stem)));
        let uses = |table, it| self.counts.get(table, it, ANY) + self.counts.get(table, ANY, it);
        let annotated = settings.tagged * uses(Table::Heads, stem)
            + settings.split * uses(Table::Splits, if is_last { stem } else { form });
        let usage = self.grammar.lexicon.usage(&facts.stem);
        let seen = match is_last {
            true if facts.inflection.is_none() => 0.0,
            true => settings.inflected * annotated,
            false => annotated + settings.free * (usage.free + usage.last),
        };
        let unknown = settings.unknown.ln() + member.len() as f32 * settings.unknown_sound.ln();
        // A stem such as rājan is never written before another member, and one sound could end any word.
        let is_possible = if is_last { member.len() > 1 } else { !self.grammar.sandhi.changes_ending(member) };
        let known = if is_possible { facts.count + seen } else { 0.0 };
        let count = known.ln().max(unknown.min(settings.rarest.ln()));
        settings.scale * (settings.corpus.ln() - count)
    }

    /// Adds `member` to each of `paths`, and keeps the `most` cheapest in `into`.
    fn extend(&mut self, paths: &[Path], member: &str, cost: f32, into: &mut Vec<Path>, most: usize) {
        let mut shared = None;
        for &(before, step) in paths {
            let place = into.partition_point(|path| path.0 <= before + cost);
            if place >= most {
                return;
            }
            into.insert(place, (before + cost, Some(self.steps.len())));
            into.truncate(most);
            self.steps.push((Rc::clone(shared.get_or_insert_with(|| member.into())), step));
        }
    }

    fn members(&self, (cost, last): Path) -> Split {
        let steps = std::iter::successors(last, |&step| self.steps[step].1);
        let mut members: Vec<String> = steps.map(|step| self.steps[step].0.to_string()).collect();
        members.reverse();
        Split { members, cost }
    }
}

/// What the fitted weights add to the cost of the split that `scene` shows.
pub(super) fn fitted_cost(scene: &Scene<'_>, prices: &impl Prices) -> f32 {
    let mut costs = [0.0; SLOTS];
    for member in 0..scene.members.len() as u32 {
        scene.grammar.split.templates.keys(scene, &[Ref(member)], |_, key| prices.add(key, 1.0, &mut costs));
    }
    costs[UNTYPED]
}
