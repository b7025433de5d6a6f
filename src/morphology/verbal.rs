//! Readings of a word as a form of a root, with any prefixes: finite verbs, participles, absolutives.

use super::Analyzer;
use super::conjugation::Shape;
use super::lexicon::bare_root;
use super::reading::{Form, Reading, Standing, Verb};
use super::tags::NUMBERS;
use super::verb_forms::Hit;
use crate::sanskrit::junctions::stands_before;
use crate::sanskrit::sounds::begins_with;

const MAX_PREFIXES: usize = 3;

impl Analyzer {
    /// `prefixes` are the names of those that were written apart, each with `_` after it.
    pub(super) fn read_verbs<'a>(&'a self, word: &str, prefixes: &str, readings: &mut Vec<Reading<'a>>) {
        let (mut stems, start) = (Vec::new(), readings.len());
        let declensions = &self.grammar.declensions;
        self.each_stem(word, |stem, declension, cell| {
            if self.grammar.verbs.declines_participles[declension] && declensions.all[declension].fits(stem) {
                stems.push((stem.to_owned(), declension, cell));
            }
        });
        self.each_root(word, prefixes, |hit, prefixes| {
            if self.grammar.verbs.derivation(hit.recipe).is_none_or(|rule| rule.declensions.is_empty()) {
                let (verb, count, standing) = self.weigh(hit, prefixes);
                readings.push(Reading::new("", Form::Verbal { verb, cell: hit.cell }, count, standing));
            }
        });
        self.weaken_passives_like_middles(&mut readings[start..]);
        stems.sort();
        for uses in stems.chunk_by(|a, b| a.0 == b.0) {
            let stem = &uses[0].0;
            // A feminine is made from the participle's own stem.
            let sources = declensions.sources(stem).filter(|(_, weight)| *weight >= 1.0).map(|(source, _)| source);
            for source in std::iter::once(stem.clone()).chain(sources) {
                self.each_root(&source, prefixes, |hit, prefixes| {
                    let Some(rule) = self.grammar.verbs.derivation(hit.recipe) else { return };
                    for &(_, declension, cell) in uses.iter().filter(|(_, own, _)| rule.declensions.contains(own)) {
                        let (verb, count, standing) = self.weigh(hit, prefixes);
                        let case = &self.grammar.categories.cases[cell / NUMBERS];
                        let is_rare = self.grammar.ranking.rare_cases_of_participles.contains(case);
                        let standing = if is_rare { Standing::Unseen } else { standing };
                        for &gender in &declensions.all[declension].genders {
                            let (share, at_most) = self.share_of_cell(gender, cell);
                            let form = Form::Nominal { declension, gender, cell, verb: Some(verb.clone()) };
                            let count = count * share / rule.declensions.len() as f64;
                            readings.push(Reading::new(stem, form, count, standing.min(at_most)));
                        }
                    }
                });
            }
        }
    }

    fn weaken_passives_like_middles(&self, readings: &mut [Reading<'_>]) {
        let is_passive = |verb: &Verb| {
            matches!(self.grammar.verbs.recipes[verb.recipe].shape, Shape::Finite { is_passive: true, .. })
        };
        for at in 0..readings.len() {
            let Some(verb) = readings[at].verb().filter(|verb| is_passive(verb)) else { continue };
            if readings.iter().filter_map(Reading::verb).any(|other| other.name == verb.name && !is_passive(other)) {
                readings[at].count *= self.grammar.ranking.passive_like_middle;
            }
        }
    }

    /// Calls `take` for each stored form that gives `word`, with the prefixes that stand before it.
    pub(super) fn each_root(&self, word: &str, prefixes: &str, mut take: impl FnMut(Hit, &str)) {
        let verbs = &self.grammar.verbs;
        let mut open = vec![(word.to_owned(), prefixes.to_owned(), 0)];
        while let Some((rest, prefixes, depth)) = open.pop() {
            let plain = self.grammar.sandhi.without_retroflexion(&rest).filter(|_| !prefixes.is_empty());
            for form in plain.iter().chain([&rest]) {
                self.lexicon.find_verb(form, |hit| {
                    let is_prefixed = !prefixes.is_empty() || self.lexicon.roots[hit.root].name.contains('_');
                    if verbs.derivation(hit.recipe).and_then(|rule| rule.prefixed).is_none_or(|it| it == is_prefixed) {
                        take(hit, &prefixes);
                    }
                });
            }
            let Some(first) = rest.bytes().next().filter(|_| depth < MAX_PREFIXES) else { continue };
            for spelling in &verbs.prefix_spellings[usize::from(first)] {
                if !begins_with(&rest, &spelling.written) {
                    continue;
                }
                let after = &rest[spelling.written.len()..];
                let name = &verbs.prefixes[spelling.prefix].0;
                let first = if spelling.restored.is_empty() { after } else { &spelling.restored };
                if !after.is_empty()
                    && stands_before(spelling.before.as_ref(), first)
                    && !prefixes.split('_').any(|earlier| earlier == name)
                {
                    open.push(([&spelling.restored, after].concat(), [&prefixes, name, "_"].concat(), depth + 1));
                }
            }
        }
    }

    /// The verb of `hit`, with the count to expect of that form. A verb that was never seen borrows from its root.
    pub(super) fn weigh(&self, hit: Hit, prefixes: &str) -> (Verb, f64, Standing) {
        let (lexicon, ranking, root) = (&self.lexicon, &self.grammar.ranking, &self.lexicon.roots[hit.root]);
        let verb = Verb { name: [prefixes, &root.name].concat(), class: Some(root.class), recipe: hit.recipe };
        let listed_name = self.grammar.verbs.listed_name(&verb.name, hit.recipe);
        let listed = lexicon.verbs.get(&listed_name, &self.grammar);
        let (count, standing) = match &listed {
            Some(listed) => (listed.count.seen.into(), Standing::of(listed.count)),
            None => {
                let total = |name: &str| f64::from(lexicon.verb_total(bare_root(name)));
                let secondary = if listed_name == verb.name { 1.0 } else { ranking.new_secondary };
                let of_root = total(&listed_name).max((total(&verb.name) + ranking.new_root) * secondary);
                // A verb that takes one new prefix takes a second more easily.
                let new_prefixes = ranking.new_prefix.powf((verb.name.matches('_').count() as f64 + 1.0) / 2.0);
                (
                    if verb.name.contains('_') { of_root * new_prefixes } else { of_root.min(of_root.sqrt()) },
                    Standing::Unseen,
                )
            }
        };
        let cells = &lexicon.priors.verb_cells[hit.recipe];
        // A verb has its own share of each row, and the shares of all verbs stand in where it was seldom seen.
        let seen = listed.and_then(|listed| listed.count_of_row(&self.grammar.verbs.recipes[hit.recipe].name));
        let own_share = seen.map(f64::from).map_or(1.0, |seen| {
            let borrowed = ranking.rows_of_any_verb * count.sqrt();
            (seen / cells.iter().sum::<f64>() + borrowed) / (count + borrowed).max(f64::MIN_POSITIVE)
        });
        (verb, count * own_share * cells[hit.cell], standing)
    }
}
