//! Splitting a written compound. Frequencies give the likeliest splits, and fitted weights rank those.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::counts::{ANY, Table, View};
use super::grammar::Grammar;
use super::types::{SLOTS, UNTYPED};
use super::weight_rows::Prices;
use super::world::Scene;
use crate::formats::compound::notation::MAX_MEMBERS;
use crate::learner::Schedule;
use crate::rules::Compiler;
use crate::rules::condition::Ref;
use crate::rules::items::{Sort, symbol};
use crate::rules::templates::Templates;
use crate::sanskrit::cuts::Cuts;
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sounds::{has_vowel, to_iast};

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
        let schedule = if compiler.pack.has("split_tune") {
            Schedule::read(compiler.pack, "split_tune", &mut compiler.faults)
        } else {
            schedule
        };
        Self { settings, templates, schedule }
    }
}

/// Members in SLP1.
#[derive(Debug, Clone)]
pub(super) struct Split {
    pub members: Vec<String>,
    pub cost: f32,
}

/// The likeliest splits of `word` by frequency alone. The word in one piece is always among them.
pub(super) fn candidates(grammar: &Grammar, word: &str, counts: View<'_>) -> Vec<Split> {
    let (sandhi, mut costs) = (&grammar.sandhi, FxHashMap::<String, f32>::default());
    let (cuts, mut following) = (Cuts::new(word, &[], &sandhi.undoing), String::new());
    let paths = cuts.cheapest(grammar.split.settings.candidates, LONGEST, |member, from, cut| {
        if cut.to == cuts.end() {
            return (from > 0).then(|| cost(grammar, counts, member, true));
        }
        let next = cuts.places[cut.to];
        following.clear();
        following.extend([next.restored, &word[next.at..word.len().min(next.at + 8)]]);
        let applied = sandhi.junctions.applied(member, &following, Between::Members).map(|it| &it.join);
        if applied != cut.junction.map(|at| &sandhi.undoing.junctions[at].join) || !has_vowel(member) {
            return None;
        }
        let known = costs.get(member).copied();
        known.or_else(|| Some(*costs.entry(member.to_owned()).or_insert(cost(grammar, counts, member, false))))
    });
    let found =
        paths.to(cuts.end()).filter(|(_, it)| it.len() <= MAX_MEMBERS && sandhi.join(it.iter().copied()) == word);
    let found = found.map(|(cost, members)| Split { members: members.into_iter().map(str::to_owned).collect(), cost });
    found.chain([Split { members: vec![word.to_owned()], cost: cost(grammar, counts, word, true) }]).collect()
}

fn cost(grammar: &Grammar, counts: View<'_>, member: &str, is_last: bool) -> f32 {
    let (settings, facts) =
        (&grammar.split.settings, grammar.facts(member, is_last, is_last || member.len() <= LONGEST_PARTICIPLE));
    let (form, stem) = (symbol(&to_iast(member)), symbol(&to_iast(&facts.stem)));
    let uses = |table, it| counts.get(table, it, ANY) + counts.get(table, ANY, it);
    let annotated = settings.tagged * uses(Table::Heads, stem)
        + settings.split * uses(Table::Splits, if is_last { stem } else { form });
    let usage = grammar.lexicon.usage(&facts.stem);
    let seen = match is_last {
        true if facts.inflection.is_none() => 0.0,
        true => settings.inflected * annotated,
        false => annotated + settings.free * (usage.free + usage.last),
    };
    let unknown = settings.unknown.ln() + member.len() as f32 * settings.unknown_sound.ln();
    // A stem such as rājan is never written before another member, and one sound could end any word.
    let is_possible = if is_last { member.len() > 1 } else { !grammar.sandhi.changes_ending(member) };
    let known = if is_possible { facts.count + seen } else { 0.0 };
    let count = known.ln().max(unknown.min(settings.rarest.ln()));
    settings.scale * (settings.corpus.ln() - count)
}

/// What the fitted weights add to the cost of the split that `scene` shows.
pub(super) fn fitted_cost(scene: &Scene<'_>, prices: &impl Prices) -> f32 {
    let mut costs = [0.0; SLOTS];
    for member in 0..scene.members.len() as u32 {
        scene.grammar.split.templates.keys(scene, &[Ref(member)], |_, key| prices.add(key, 1.0, &mut costs));
    }
    costs[UNTYPED]
}
