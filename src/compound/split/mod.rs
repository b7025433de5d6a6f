//! Splitting a written compound. Frequencies give the likeliest splits, and fitted weights rank those.

mod beam;

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use self::beam::Beam;
pub(super) use self::beam::PieceMemory;
use super::counts::{ANY, Table, View};
use super::grammar::Grammar;
use super::types::{SLOTS, UNTYPED};
use super::weight_rows::Prices;
use super::world::Scene;
use crate::formats::compound::notation::MAX_MEMBERS;
use crate::learner::Schedule;
use crate::morphology::members::Facts;
use crate::rules::Compiler;
use crate::rules::condition::Ref;
use crate::rules::items::{Sort, symbol};
use crate::rules::templates::Templates;
use crate::rules::weights::MAX_WEIGHT;
use crate::sanskrit::cuts::{Cut, Cuts, Place};
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sounds::{Pair, has_vowel, to_iast};

/// No longer member is split off.
const LONGEST: usize = 20;
/// Looking for a participle is slow, so longer members are only looked up.
const LONGEST_PARTICIPLE: usize = 13;

/// The width with which the quick search begins.
const WIDENING: f32 = 1.0;

/// `[split]`
#[derive(Debug, Deserialize)]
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
    /// A split that costs this much more than the best, by its counts, is not looked for. Without it all are.
    pub width: Option<f32>,
    /// The most that weights are expected to take off a split's cost. The search ends sooner if that could not help any.
    hoped_gain: f32,
    /// What that search hopes to pay for each member and each sound that it has not read yet.
    hoped_member: f32,
    hoped_sound: f32,
    /// The same for a last member whose stem seems to be in no list.
    hoped_unlisted: f32,
    /// The end of a guessed stem, and another that gives some of the same forms.
    other_stems: Vec<Pair>,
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
            width: None,
            hoped_gain: MAX_WEIGHT,
            hoped_member: 0.0,
            hoped_sound: 0.0,
            hoped_unlisted: 0.0,
            other_stems: Vec::new(),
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
        let Settings {
            candidates, corpus, free, tagged, split, inflected, unknown, unknown_sound, rarest, scale, ..
        } = settings;
        let amounts = [corpus, free, tagged, split, inflected, unknown, unknown_sound, rarest, scale];
        if !(1..=1000).contains(&candidates) || !amounts.iter().all(|amount| (1e-6..=1e9).contains(amount)) {
            let message = "in [split], candidates is from 1 to 1000, and the rest are from 0.000001 to 1000000000";
            compiler.faults.push(compiler.pack.general_fault(message));
        }
        let of_beam = [
            settings.width.unwrap_or(0.0),
            settings.hoped_gain,
            settings.hoped_member,
            settings.hoped_sound,
            settings.hoped_unlisted,
        ];
        if !of_beam.iter().all(|amount| (0.0..=MAX_WEIGHT).contains(amount)) {
            let message = "in [split], width and the hoped costs are from 0 to 10000";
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

/// A written word, with every place at which it can be cut.
struct Word<'a> {
    grammar: &'a Grammar,
    counts: View<'a>,
    cuts: Cuts<'a>,
}

/// The likeliest splits of `text` by frequency alone. The word in one piece is always among them.
pub(super) fn candidates(grammar: &Grammar, text: &str, counts: View<'_>) -> Vec<Split> {
    let word = Word::new(grammar, text, counts);
    word.all_splits()
        .into_iter()
        .chain([Split { members: vec![text.to_owned()], cost: word.cost(text, true) }])
        .collect()
}

/// Hands `rank` those splits of `text` that could well be the best. It answers with a split's whole cost, and the
/// worse the best of those is, the further the search goes. `memory` is for these `counts`.
pub(super) fn each_likely(
    (grammar, counts, memory): (&Grammar, View<'_>, &PieceMemory),
    text: &str,
    widest: f32,
    mut rank: impl FnMut(&Split) -> f32,
) {
    let word = Word::new(grammar, text, counts);
    let (cost, Facts { stem, .. }) = word.read(text, true, true);
    let (whole, mut beam) = (Split { members: vec![text.to_owned()], cost }, Beam::new(&word, &stem, memory));
    let (mut seen, mut best, mut width) = (Vec::new(), f32::INFINITY, WIDENING.min(widest));
    loop {
        let (pieces, limit) = beam.widen(width);
        let splits = word.splits(limit, |_, from, cut| {
            let mut own = pieces[pieces.partition_point(|it| it.from < from)..].iter().take_while(|it| it.from == from);
            own.find(|it| std::ptr::eq(it.cut, cut)).map(|it| it.cost)
        });
        for split in splits.into_iter().chain((whole.cost <= limit).then(|| whole.clone())) {
            if !seen.contains(&split.members) {
                best = best.min(rank(&split));
                seen.push(split.members);
            }
        }
        let needed = widest.min(best + grammar.split.settings.hoped_gain - beam.cheapest());
        if needed <= width {
            return;
        }
        width = needed.min(2.0 * width);
    }
}

impl<'a> Word<'a> {
    fn new(grammar: &'a Grammar, text: &'a str, counts: View<'a>) -> Self {
        Self { grammar, counts, cuts: Cuts::new(text, &[], &grammar.sandhi.undoing) }
    }

    fn all_splits(&self) -> Vec<Split> {
        let mut costs = FxHashMap::<String, f32>::default();
        self.splits(f32::INFINITY, |member, from, cut| match costs.get(member) {
            _ if !self.allows(member, from, cut) => None,
            _ if cut.to == self.cuts.end() => Some(self.cost(member, true)),
            Some(&known) => Some(known),
            None => Some(*costs.entry(member.to_owned()).or_insert(self.cost(member, false))),
        })
    }

    /// The cheapest splits up to `limit`, from the members that `cost` knows.
    fn splits(&self, limit: f32, cost: impl FnMut(&str, usize, &Cut<'_>) -> Option<f32>) -> Vec<Split> {
        let (Grammar { sandhi, split, .. }, cuts) = (self.grammar, &self.cuts);
        let paths = cuts.cheapest(split.settings.candidates, LONGEST, cost);
        let found = paths.to(cuts.end()).take_while(|(cost, _)| *cost <= limit);
        let found = found.filter(|(_, it)| it.len() <= MAX_MEMBERS && sandhi.join(it.iter().copied()) == cuts.text);
        found.map(|(cost, members)| Split { members: members.into_iter().map(str::to_owned).collect(), cost }).collect()
    }

    /// Whether `member` is less than the word, and joining it to what follows would give the junction of `cut`.
    fn allows(&self, member: &str, from: usize, cut: &Cut<'_>) -> bool {
        let (sandhi, Cuts { text, places, .. }) = (&self.grammar.sandhi, &self.cuts);
        if cut.to == self.cuts.end() {
            return from > 0;
        }
        let Place { at, restored } = places[cut.to];
        let written = &text[at..text.len().min(at + 8)];
        let following = if restored.is_empty() { Cow::from(written) } else { [restored, written].concat().into() };
        let applied = || sandhi.junctions.applied(member, &following, Between::Members).map(|it| &it.join);
        has_vowel(member) && applied() == cut.junction.map(|at| &sandhi.undoing.junctions[at].join)
    }

    fn cost(&self, member: &str, is_last: bool) -> f32 {
        self.read(member, is_last, is_last || member.len() <= LONGEST_PARTICIPLE).0
    }

    /// The cost of `member`, and what the lexicon says of it. Only a `thorough` search tries participles.
    fn read(&self, member: &str, is_last: bool, thorough: bool) -> (f32, Facts) {
        let (grammar, counts) = (self.grammar, self.counts);
        let (settings, facts) = (&grammar.split.settings, grammar.facts(member, is_last, thorough));
        let stem = symbol(&to_iast(&facts.stem));
        let form = if is_last || facts.stem == member { stem } else { symbol(&to_iast(member)) };
        let uses = |table, it| counts.get(table, it, ANY) + counts.get(table, ANY, it);
        let annotated = settings.tagged * uses(Table::Heads, stem) + settings.split * uses(Table::Splits, form);
        let seen = match is_last {
            true if facts.inflection.is_none() => 0.0,
            true => settings.inflected * annotated,
            false => {
                let usage = grammar.lexicon.usage(&facts.stem);
                annotated + settings.free * (usage.free + usage.last)
            }
        };
        let unknown = settings.unknown.ln() + member.len() as f32 * settings.unknown_sound.ln();
        // A stem such as rājan is never written before another member, and one sound could end any word.
        let is_possible = || if is_last { member.len() > 1 } else { !grammar.sandhi.changes_ending(member) };
        let known = Some(facts.count + seen).filter(|&known| known > 0.0 && is_possible());
        let count = known.map_or(f32::NEG_INFINITY, f32::ln).max(unknown.min(settings.rarest.ln()));
        (settings.scale * (settings.corpus.ln() - count), facts)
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
