//! Narrowing each target word to a few parts of speech, among which the solver then chooses.
//!
//! `[[tag]]` rules propose, and weights on `[tag_templates]` rank whole sequences of tags.

use std::ops::Range;
use std::sync::Arc;

use super::bridge::{self, Lender};
use super::rules::{Rules, Tags};
use super::words::{Items, Likelihood, UPOS};
use crate::learner::{Changes, Lesson};
use crate::rules::condition::{Ref, World};
use crate::rules::items::{Item, Schema, Symbol};
use crate::rules::rule::{Force, Rule};
use crate::rules::templates::Key;
use crate::rules::weight_table::WeightTable;
use crate::rules::weight_table::Weights;
use crate::solver::chart::Chart;
use crate::sorting::Sorting;

/// The solver slows down with every further candidate.
const MAX_CANDIDATES: usize = 3;
/// In looking for the right tags, a mistake outweighs anything that the weights say.
const MISTAKE: f32 = 1_000.0;
/// What a word is if no rule proposes anything: `X`.
const UNKNOWN: usize = UPOS.len() - 1;

/// The variables `word`, `tag` and `previous` as the stages at which their values are known.
fn stage(variables: u8) -> usize {
    (variables | 1).ilog2() as usize
}

pub(super) struct Tagger {
    /// Every tag as given by the input, and then every tag of every rule: its index in [`UPOS`] and its cost.
    choices: Vec<(usize, f32)>,
    pub items: Vec<Arc<Item>>,
    /// Where each rule's choices start.
    starts: Vec<usize>,
    /// The terms and the templates of each stage.
    terms: [Vec<usize>; 3],
    templates: [Vec<usize>; 3],
}

/// A sentence whose words have their choices.
pub(super) struct Trellis<'a> {
    tagger: &'a Tagger,
    rules: &'a Rules,
    view: Chart<'a>,
    choices: Vec<Vec<usize>>,
    /// For each word and each of its choices, the least cost that a rule gives the tag.
    declared: Vec<Vec<f32>>,
}

/// For each word, a row for each choice, and in it the cost after each choice of the word before.
type Costs = Vec<Vec<f32>>;

impl Tagger {
    pub fn new(rules: &Rules, schema: &Schema, maker: &Items) -> Self {
        let mut all: Vec<(usize, f32, &str)> = (0..UPOS.len()).map(|upos| (upos, 0.0, "given")).collect();
        let mut starts = Vec::new();
        for rule in &rules.tags {
            starts.push(all.len());
            all.extend(rule.upos.iter().map(|&upos| (upos, rule.cost(), rule.id.as_str())));
        }
        let (terms, list) = (&rules.tag_templates.terms, &rules.tag_templates.list);
        Self {
            choices: all.iter().map(|&(upos, cost, _)| (upos, cost)).collect(),
            items: all.iter().map(|&(upos, _, origin)| maker.tag(schema, upos, origin)).collect(),
            starts,
            terms: [0, 1, 2].map(|at| (0..terms.len()).filter(|&term| stage(terms[term].variables()) == at).collect()),
            templates: [0, 1, 2].map(|at| (0..list.len()).filter(|&one| stage(list[one].variables) == at).collect()),
        }
    }

    /// `view` shows the words without tags, and `given` has the tags that the input gives.
    pub fn trellis<'a>(&'a self, rules: &'a Rules, view: Chart<'a>, given: &[Option<usize>]) -> Trellis<'a> {
        let own = || rules.tags.iter().zip(&self.starts).filter(|(rule, _)| rule.force != Force::Fallback);
        let fallbacks = || rules.tags.iter().zip(&self.starts).filter(|(rule, _)| rule.force == Force::Fallback);
        let first_layer = own().next().map_or(0, |(rule, _)| rule.layer);
        let propose = |word: usize| {
            // A rule that decides silences those that its pack inherits, and those after it.
            let deciding = own().filter(|(rule, _)| rule.force == Force::Decides && rule.layer > first_layer);
            let deciding = deciding.filter(|(rule, _)| !offered(rule, &view, word).is_empty());
            let from = deciding.map(|(rule, _)| rule.layer).max().unwrap_or(0);
            self.gather(own().filter(|(rule, _)| rule.layer >= from), &view, word)
                .or_else(|| self.gather(fallbacks(), &view, word))
                .unwrap_or_else(|| (vec![UNKNOWN], vec![0.0]))
        };
        let all = given
            .iter()
            .enumerate()
            .map(|(word, given)| given.map_or_else(|| propose(word), |it| (vec![it], vec![0.0])));
        let (choices, declared) = all.unzip();
        Trellis { tagger: self, rules, choices, declared, view }
    }

    /// The choices that `rules` give a word and their costs, if there are any. Each rule comes with its first choice.
    fn gather<'r>(
        &self,
        rules: impl Iterator<Item = (&'r Rule<Tags>, &'r usize)>,
        view: &Chart<'_>,
        word: usize,
    ) -> Option<(Vec<usize>, Vec<f32>)> {
        let (mut choices, mut costs): (Vec<usize>, Vec<f32>) = Default::default();
        for (rule, start) in rules {
            let mut holds = false;
            for new in offered(rule, view, word).map(|at| start + at) {
                holds = true;
                // The first rule keeps the tag, and with it the weights that hang on that rule.
                match choices.iter().position(|&known| self.choices[known].0 == self.choices[new].0) {
                    Some(known) => costs[known] = costs[known].min(rule.cost()),
                    None => {
                        choices.push(new);
                        costs.push(rule.cost());
                    }
                }
            }
            if holds && rule.force == Force::Decides {
                break;
            }
        }
        (!choices.is_empty()).then_some((choices, costs))
    }
}

/// The places in the rule's list of the tags that it gives `word`.
pub(super) fn offered(rule: &Rule<Tags>, view: &Chart<'_>, word: usize) -> Range<usize> {
    let (at, schema) = (bridge::target(word), &view.grammar.schema);
    let lent = |lender: Lender| {
        let (item, feature) = (view.item(view.follow(lender.link(), at)?), schema.feature("upos")?);
        let upos = *schema.values(item, feature).first()?;
        rule.upos.iter().position(|&listed| UPOS[listed] == upos).map(|place| place..place + 1)
    };
    match rule.when.holds(view, &[at]) {
        true => rule.like.map_or(Some(0..rule.upos.len()), lent).unwrap_or_default(),
        false => 0..0,
    }
}

impl Trellis<'_> {
    fn upos(&self, word: usize, choice: usize) -> usize {
        self.tagger.choices[self.choices[word][choice]].0
    }

    fn before(&self, word: usize) -> &[usize] {
        word.checked_sub(1).map_or(&[], |before| &self.choices[before])
    }

    fn costs(&self, weight: impl Fn(Key) -> f32) -> Costs {
        let (tagger, templates) = (self.tagger, &self.rules.tag_templates);
        let mut symbols: Vec<Symbol> = vec![0; templates.terms.len()];
        let mut sum = |stage: usize, values: [Ref; 3]| -> f32 {
            tagger.terms[stage].iter().for_each(|&at| symbols[at] = templates.terms[at].symbol(&self.view, &values));
            let keys = tagger.templates[stage].iter().filter_map(|&at| templates.list[at].key(|term| symbols[term]));
            keys.map(&weight).sum()
        };
        let of_word = |word: usize| {
            let (at, mut costs) = (bridge::target(word), Vec::new());
            // Where there is nothing to choose, any cost will do.
            if self.choices[word].len() == 1 && self.before(word).len() <= 1 {
                return vec![0.0];
            }
            sum(0, [at; 3]);
            for (&choice, declared) in self.choices[word].iter().zip(&self.declared[word]) {
                let tag = bridge::tag(choice);
                let own = declared + sum(1, [at, tag, tag]);
                costs.extend(self.before(word).iter().map(|&before| own + sum(2, [at, tag, bridge::tag(before)])));
                costs.extend((word == 0).then_some(own));
            }
            costs
        };
        (0..self.choices.len()).map(of_word).collect()
    }

    /// For each choice of each word, the cost of the cheapest sequence through it.
    fn marginals(&self, costs: &Costs, extra: impl Fn(usize, usize) -> f32) -> Vec<Vec<f32>> {
        let rows = |word: usize| costs[word].chunks(self.before(word).len().max(1)).enumerate();
        let mut totals: Vec<Vec<f32>> = Vec::with_capacity(costs.len());
        for word in 0..costs.len() {
            let before = totals.last().map_or(&[0.0][..], Vec::as_slice);
            let cheapest = |row: &[f32]| row.iter().zip(before).map(|(a, b)| a + b).fold(f32::INFINITY, f32::min);
            totals.push(rows(word).map(|(choice, row)| cheapest(row) + extra(word, choice)).collect());
        }
        let mut rest = vec![0.0; totals.last().map_or(0, Vec::len)];
        for word in (0..costs.len()).rev() {
            let mut earlier = vec![f32::INFINITY; self.before(word).len()];
            for (choice, row) in rows(word) {
                totals[word][choice] += rest[choice];
                let onward = extra(word, choice) + rest[choice];
                earlier.iter_mut().zip(row).for_each(|(least, cost)| *least = least.min(cost + onward));
            }
            rest = earlier;
        }
        totals
    }

    /// Each word's candidates, the best first. An earlier rule wins a tie.
    pub fn candidates(&self, weights: &WeightTable) -> Vec<Vec<(usize, Likelihood)>> {
        // Without weights nothing could count a rival's doubt against it, so only ties are left open.
        let beam = if weights.len() == 0 { f32::EPSILON } else { self.rules.settings.tag_beam };
        let of_word = |(word, totals): (usize, Vec<f32>)| {
            let mut ranked: Vec<(usize, f32)> = totals.into_iter().enumerate().collect();
            ranked.order_by(|a, b| a.1.total_cmp(&b.1));
            let (best, least) = ranked[0];
            ranked.retain(|&(choice, total)| choice == best || total - least < beam);
            let likelihood = |choice: usize, total: f32| match ranked.len() {
                1 => Likelihood::Certain,
                _ if choice == best => Likelihood::Likely,
                _ if total - least < beam / 2.0 => Likelihood::Possible,
                _ => Likelihood::Remote,
            };
            let kept = ranked.iter().take(MAX_CANDIDATES);
            kept.map(|&(choice, total)| (self.upos(word, choice), likelihood(choice, total))).collect()
        };
        self.marginals(&self.costs(|key| weights.get(key)), |_, _| 0.0).into_iter().enumerate().map(of_word).collect()
    }

    /// The right tags should beat every other sequence by `margin` for each wrong one.
    pub fn teach(&self, gold: &[Option<usize>], margin: f32, lesson: &Lesson<'_>) -> Changes {
        let costs = self.costs(|key| lesson.weight(key));
        let can_be_right =
            |word: usize| (0..self.choices[word].len()).any(|choice| Some(self.upos(word, choice)) == gold[word]);
        let is_wrong = |word: usize, choice: usize| Some(self.upos(word, choice)) != gold[word] && can_be_right(word);
        let [right, rival] = [MISTAKE, -margin].map(|price| {
            let totals = self.marginals(&costs, |word, choice| if is_wrong(word, choice) { price } else { 0.0 });
            let best = |(totals, choices): (&Vec<f32>, &Vec<usize>)| {
                choices.iter().zip(totals).min_by(|a, b| a.1.total_cmp(b.1)).map_or(UNKNOWN, |(choice, _)| *choice)
            };
            totals.iter().zip(&self.choices).map(best).collect::<Vec<_>>()
        });
        let (templates, mut changes) = (&self.rules.tag_templates, Changes::default());
        for word in 0..right.len() {
            let before = word.saturating_sub(1);
            if right[before..=word] == rival[before..=word] {
                continue;
            }
            for (tags, amount) in [(&right, -1.0), (&rival, 1.0)] {
                let values = [bridge::target(word), bridge::tag(tags[word]), bridge::tag(tags[before])];
                templates.keys(&self.view, &values, |template, key| {
                    if word > 0 || stage(template.variables) < 2 {
                        lesson.change(&mut changes, (key, !template.is_lexical), amount, || {
                            templates.label(template, &self.view, &values)
                        });
                    }
                });
            }
        }
        changes
    }
}
