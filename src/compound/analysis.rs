//! From a line to its analyses: the stages in their order.

use std::sync::Arc;

use super::chart::{self, Request};
use super::counts::View;
use super::given_brackets::Limits;
use super::members::{self, Member};
use super::scorer::FALLBACK;
use super::split::{self, Split};
use super::types::UNTYPED;
use super::world::{Origin, Scene};
use super::{Compounder, Fitted, Method, baselines};
use crate::error::advice;
use crate::formats::compound::notation::{self, Flaw};
use crate::formats::script::Script;
use crate::model::compound::{Bracket, Compound};
use crate::rules::condition::Ref;
use crate::rules::rule::Force;
use crate::sorting::Sorting;

/// A split as it is printed, and as the rules see it.
type Parted = (Compound, Vec<Arc<Member>>);

impl Fitted {
    pub(super) fn counts(&self) -> View<'_> {
        View { all: &self.counts, own: None }
    }
}

impl Compounder {
    /// Up to `best` analyses of `line`, and at least one.
    pub(crate) fn analyses(&self, line: &str, script: Script, best: usize) -> Result<Vec<Compound>, Flaw> {
        let given = self.read(line)?;
        if !is_written(&given) {
            let members = self.members(line, &given, script)?;
            return Ok(self.bracket(given, &members, best));
        }
        let (splits, mut all) = (self.splits(line, &given.members[0], script, best)?, Vec::new());
        let (mut first, cheapest) = (None, splits.first().map_or(0.0, |(split, _)| split.cost));
        for (given, members) in splits {
            let behind = given.cost - cheapest;
            let mut analyses = self.bracket(given, &members, best);
            // Brackets over different members have no common scale, so each split's best counts as much as the first's.
            let own = analyses.first().map_or(0.0, |analysis| analysis.cost);
            let shift = *first.get_or_insert(own) - own + behind;
            analyses.iter_mut().for_each(|analysis| analysis.cost += shift);
            all.append(&mut analyses);
        }
        all.order_by(|a, b| a.cost.total_cmp(&b.cost));
        all.truncate(best);
        Ok(all)
    }

    /// What `line` gives, with each type spelt as the pack spells it.
    pub(super) fn read(&self, line: &str) -> Result<Compound, Flaw> {
        let (mut given, types) = (notation::read(line)?, &self.grammar.types);
        for tag in given.brackets.iter_mut().filter_map(|bracket| bracket.tag.as_mut()) {
            let Some(kind) = types.find(tag) else {
                let help = advice(tag, types.printed().map(|(_, it)| it.tag.as_str()));
                let flaw = Flaw::at(line, &format!(">{tag}"), format!("the pack has no type `{tag}`"));
                return Err(Flaw { help, ..flaw });
            };
            tag.clone_from(&types.list[kind].tag);
        }
        Ok(given)
    }

    pub(super) fn members(&self, line: &str, given: &Compound, script: Script) -> Result<Vec<Arc<Member>>, Flaw> {
        let members = self.memory.read(&self.grammar, &given.members, script);
        members.map_err(|(at, cause)| no_word(line, &given.members[at], cause))
    }

    /// Up to `best` splits of `word` with their members, the best first. There is at least one.
    pub(super) fn splits(&self, line: &str, word: &str, script: Script, best: usize) -> Result<Vec<Parted>, Flaw> {
        let (grammar, counts) = (&self.grammar, self.fitted.counts());
        let sounds = members::sounds(word, script).map_err(|cause| no_word(line, word, cause))?;
        let mut splits = Vec::new();
        let mut rank = |split: &Split| {
            let Ok(members) = self.memory.read(grammar, &split.members, Script::Slp1) else { return f32::INFINITY };
            let cost = split.cost + split::fitted_cost(&Scene::new(grammar, &members, counts), &self.fitted.splits);
            splits.push((cost, members));
            cost
        };
        // Whoever asks for several analyses wants the unlikely ones too.
        let (mut is_found, width) = (false, grammar.split.settings.width.filter(|_| !self.is_exact && best == 1));
        if let Some(width) = width {
            split::each_likely((grammar, counts, &self.pieces), &sounds, width, |split| {
                is_found = true;
                rank(split)
            });
        }
        if !is_found {
            split::candidates(grammar, &sounds, counts).iter().for_each(|split| _ = rank(split));
        }
        splits.order_by(|a, b| a.0.total_cmp(&b.0));
        let parted = |(cost, members): (f32, Vec<Arc<Member>>)| {
            let written = |it: &Arc<Member>| match members.len() {
                1 => word.to_owned(),
                _ => Script::Slp1.convert(&it.sounds, script),
            };
            (Compound { cost, ..Compound::of(members.iter().map(written).collect()) }, members)
        };
        Ok(splits.into_iter().take(best).map(parted).collect())
    }

    /// The `best` ways to complete the brackets and types of `given`.
    pub(super) fn bracket(&self, mut given: Compound, members: &[Arc<Member>], best: usize) -> Vec<Compound> {
        let limits = self.limits(&mut given, members);
        let mut scene = Scene::new(&self.grammar, members, self.fitted.counts());
        let tops = chart::search(&mut scene, &self.fitted.brackets, &Request::new(&limits, best));
        let mut all: Vec<Compound> = tops.into_iter().map(|top| self.compound(&scene, top, &given)).collect();
        let needed = all.first().map_or(0, |best| self.fallbacks(best).count());
        all.retain(|other| self.fallbacks(other).count() <= needed);
        all
    }

    /// A remark on each bracket whose type comes from a fallback.
    pub(crate) fn fallbacks<'a>(&'a self, compound: &'a Compound) -> impl Iterator<Item = String> + 'a {
        let weakest = self.grammar.rules.iter().rev().take_while(|rule| rule.force == Force::Fallback);
        compound.brackets.iter().filter_map(move |bracket| {
            let rule = weakest.clone().find(|rule| Some(&rule.id) == bracket.rule.as_ref())?;
            let members = compound.members[bracket.members.clone()].join("-");
            Some(format!("fallback: no analysis does without {members} as {}, by {}", bracket.tag.as_ref()?, rule.id))
        })
    }

    /// Adds the brackets of a method that chooses them by itself, and gives what is then left to the chart.
    pub(super) fn limits(&self, given: &mut Compound, members: &[Arc<Member>]) -> Limits {
        let threshold = self.grammar.threshold;
        match self.method {
            Method::Chart => {}
            Method::Left => baselines::bracket(given, |_| true),
            Method::Paper => baselines::bracket(given, |three| {
                baselines::joins_left(members, three, self.fitted.counts(), threshold)
            }),
        }
        Limits::of(given, &self.grammar.types, false)
    }

    /// The analysis `top` of the members of `given`.
    pub(super) fn compound(&self, scene: &Scene<'_>, top: Ref, given: &Compound) -> Compound {
        let (types, mut compound) = (&self.grammar.types, Compound::of(given.members.clone()));
        compound.cost = scene.node(top).cost;
        // An open group has no bracket of its own, so its cost goes to the bracket that ends it.
        let mut below: Vec<(usize, f32)> = Vec::new();
        for group in scene.groups(top).into_iter().filter(|group| !types.list[group.kind].is_open) {
            let inside = below.partition_point(|(start, _)| *start < group.span.start);
            let cost = group.cost - below.drain(inside..).map(|(_, cost)| cost).sum::<f32>();
            below.push((group.span.start, group.cost));
            let tag = (group.kind != UNTYPED).then(|| types.list[group.kind].tag.clone());
            let rule = match group.origin {
                Origin::Rule(rule) => Some(self.grammar.rules[rule].id.clone()),
                Origin::Unproposed(_) => None,
            };
            let is_fallback =
                matches!(group.origin, Origin::Rule(rule) if self.grammar.rules[rule].force == Force::Fallback);
            let unshown = if is_fallback { FALLBACK } else { 0.0 };
            compound.cost -= unshown;
            compound.brackets.push(Bracket {
                rule,
                cost: cost - unshown,
                head: group.head,
                ..Bracket::new(group.span.clone(), tag)
            });
        }
        if !given.brackets.is_empty() {
            // A second type on the same members, as in <<a-b>K1>Bs6, is kept as it came.
            let wrappers =
                given.brackets.iter().zip(given.parts()).filter(|(it, parts)| parts.len() == 1 && it.tag.is_some());
            compound.brackets.extend(wrappers.map(|(bracket, _)| bracket.clone()));
            compound.sort_brackets();
            types.find_heads(&mut compound);
        }
        compound
    }
}

/// Whether the line is one word that is still to be split.
pub(super) fn is_written(given: &Compound) -> bool {
    given.members.len() == 1 && given.brackets.is_empty()
}

fn no_word(line: &str, word: &str, cause: String) -> Flaw {
    let help = cause.contains("script").then(|| "if the text is in another script, name it with --script".to_owned());
    Flaw { help, ..Flaw::at(line, word, cause) }
}
