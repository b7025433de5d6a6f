//! From a sentence pair to a chart: tags, the phrases of the set P, trusted links, and pDPA.

use std::borrow::Cow;
use std::sync::Arc;

use super::Projector;
use super::bridge::{self, Bridge};
use super::pdpa::{self, Projection, SourceTree};
use super::tagger::Trellis;
use super::words::{self, Likelihood};
use crate::error::Fault;
use crate::model::alignment::{Habit, Pair, Role, Source};
use crate::model::sentence::Sentence;
use crate::rules::items::Item;
use crate::rules::rule::Force;
use crate::rules::weight_table::WeightTable;
use crate::solver::chart::{Chart, Entry, MAX_WORDS};

/// A pair with all that is known of it before any arc is proposed.
pub(crate) struct Prepared<'a> {
    pub pair: &'a Pair,
    pub(super) bridge: Bridge<'a>,
    /// For each target word, its candidate parts of speech with their items, the best first.
    pub(super) analyses: Vec<Vec<(usize, Arc<Item>)>>,
    /// The words as the tagger sees them. Empty where the input gives every tag.
    untagged: Vec<Arc<Item>>,
}

/// A fault of the pair as a whole.
pub(super) fn fault(pair: &Pair, cause: impl std::fmt::Display) -> Fault {
    Fault::at_line(&pair.file, pair.line, format!("sentence {}: {cause}", pair.number))
}

impl Projector {
    pub(crate) fn source_trees<'a>(&self, pair: &'a Pair) -> Result<Cow<'a, Sentence>, Fault> {
        match (&pair.source, &self.rules.directions) {
            (Source::Dependencies(sentence), _) => Ok(Cow::Borrowed(sentence)),
            (Source::Linkage(linkage), Some(directions)) => Ok(Cow::Owned(directions.trees(linkage))),
            (Source::Linkage(_), None) => {
                Err(fault(pair, "the source is a Link Grammar parse, and the pack has no [linkage] section")
                    .with_help("is --rules right?"))
            }
        }
    }

    /// Runs every stage before the chart. The tagger uses `weights`.
    pub(crate) fn prepare<'a>(&'a self, pair: &'a Pair, weights: &WeightTable) -> Result<Prepared<'a>, Fault> {
        let mut prepared = self.untagged(pair, false)?;
        let (schema, words) = (&self.grammar.schema, &pair.target.words);
        let given: Vec<Option<usize>> = words.iter().map(words::upos_of).collect();
        let mut candidates = vec![Vec::new(); words.len()];
        if !prepared.untagged.is_empty() {
            candidates = self.trellis(&prepared, &given)?.candidates(weights);
        }
        for (at, candidates) in candidates.into_iter().enumerate() {
            let tags = given[at].map_or(candidates, |upos| vec![(upos, Likelihood::Given)]);
            let item = |tag| self.items.target(schema, &words[at], Some(tag));
            prepared.analyses.push(tags.into_iter().map(|tag| (tag.0, item(tag))).collect());
        }
        let view = self.view(&prepared)?;
        let join = |left: usize| {
            let values = [bridge::target(left), bridge::target(left + 1)];
            self.rules.phrases.iter().find(|rule| rule.when.holds(&view, &values)).map(|rule| rule.then)
        };
        prepared.bridge.phrases = pdpa::phrases(words.len(), join);
        let (view, rules) = (self.view(&prepared)?, &self.rules.alignments);
        let ranked = pair.links.iter().filter_map(|&(source, target)| {
            let values = [bridge::source(source), bridge::target(target)];
            let rank = rules.iter().position(|rule| rule.when.holds(&view, &values));
            rank.is_none_or(|rank| rules[rank].force != Force::Forbids)
                .then_some(((source, target), rank.unwrap_or(rules.len())))
        });
        let links: Vec<_> = ranked.collect();
        let bridge = &mut prepared.bridge;
        bridge.projection = Projection::new(&bridge.tree, &links, &bridge.phrases, self.rules.settings.head);
        Ok(prepared)
    }

    /// The pair as the tagger sees it: every link is trusted, and every word is a phrase of its own.
    /// Unless `will_tag`, the words get no items where the input gives all their tags.
    pub(super) fn untagged<'a>(&'a self, pair: &'a Pair, will_tag: bool) -> Result<Prepared<'a>, Fault> {
        let (schema, words) = (&self.grammar.schema, &pair.target.words);
        if words.len() > MAX_WORDS {
            return Err(fault(pair, format!("the target has {} words; the limit is {MAX_WORDS}", words.len())));
        }
        let source = self.source_trees(pair)?;
        let (tree, phrases) = (SourceTree::new(&source), pdpa::phrases(words.len(), |_| None));
        let links: Vec<_> = pair.links.iter().map(|&link| (link, 0)).collect();
        let projection = Projection::new(&tree, &links, &phrases, self.rules.settings.head);
        let role = |role: Option<Role>| {
            let relation = role.and_then(|role| role.relation).map_or("", |at| &self.grammar.relations[at].name);
            self.items.role(schema, role.map_or("", |role| words::UPOS[role.upos]), relation)
        };
        let roles = pair.habits.iter().flat_map(Habit::roles).map(role);
        let source_items = source.words.iter().map(|word| self.items.source(schema, word)).chain(roles).collect();
        let will_tag = will_tag || words.iter().any(|word| words::upos_of(word).is_none());
        let to_tag = words.iter().filter(|_| will_tag);
        let untagged = to_tag.map(|word| self.items.target(schema, word, None)).collect();
        let bridge = Bridge { tags: &self.tagger.items, source_items, habits: &pair.habits, tree, phrases, projection };
        Ok(Prepared { pair, bridge, analyses: Vec::new(), untagged })
    }

    pub(super) fn trellis<'a>(
        &'a self,
        prepared: &'a Prepared<'_>,
        given: &[Option<usize>],
    ) -> Result<Trellis<'a>, Fault> {
        Ok(self.tagger.trellis(&self.rules, self.view(prepared)?, given))
    }

    /// The words without analyses, and so without arcs: a world for the conditions of the earlier stages.
    pub(super) fn view<'a>(&'a self, prepared: &'a Prepared<'_>) -> Result<Chart<'a>, Fault> {
        let entry = |any: &'a Arc<Item>| Entry { any, analyses: Vec::new() };
        let entries: Vec<Entry<'_>> = match prepared.analyses.is_empty() {
            true => prepared.untagged.iter().map(entry).collect(),
            false => prepared.analyses.iter().map(|all| entry(&all[0].1)).collect(),
        };
        self.chart_of(prepared, &entries)
    }

    /// The arcs that the rules propose. A word that is only looked at, such as `dep.next`, has its best tag.
    pub(crate) fn chart<'a>(&'a self, prepared: &'a Prepared<'_>) -> Result<Chart<'a>, Fault> {
        let entry = |all: &'a Vec<(usize, Arc<Item>)>| Entry {
            any: &all[0].1,
            analyses: all.iter().map(|(_, item)| &**item).collect(),
        };
        self.chart_of(prepared, &prepared.analyses.iter().map(entry).collect::<Vec<_>>())
    }

    fn chart_of<'a>(&'a self, prepared: &'a Prepared<'_>, entries: &[Entry<'a>]) -> Result<Chart<'a>, Fault> {
        let (grammar, bridge) = (&self.grammar, &prepared.bridge);
        let chart = match entries.iter().any(|entry| !entry.analyses.is_empty()) {
            true => Chart::new(grammar, entries, Some(bridge), !grammar.pruning.is_empty()),
            false => Chart::of_words(grammar, entries, Some(bridge)),
        };
        chart.map_err(|cause| fault(prepared.pair, cause))
    }
}
