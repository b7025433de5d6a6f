//! Costs, rivals and why-not answers for any job that ranks the arcs of a chart.

use std::collections::BTreeMap;

use crate::job::{Absence, Case, Sources, Wanted, leading_weights};
use crate::rules::templates::Key;
use crate::solver::costs::declared_cost;
use crate::solver::ranker::{ALL, Obstacle, Ranker, Terms};
use crate::solver::ranking::{Breach, Tree};

/// A chart's best parse, beside the case that shows it.
pub(crate) struct Ranked<'a> {
    pub ranker: Ranker<'a>,
    pub terms: Terms,
    pub best: Tree,
    pub is_proven: bool,
    /// For each word of the chart, the index of its decision in the case.
    pub places: Vec<usize>,
}

impl<'a> Ranked<'a> {
    pub fn new(ranker: Ranker<'a>, places: Vec<usize>) -> Self {
        let (terms, mut trees) = ranker.parses(ALL, 1);
        Self { best: trees.ranked.pop().unwrap_or_default(), is_proven: trees.is_proven, ranker, terms, places }
    }

    fn subject<'c>(&self, word: usize, case: &'c Case) -> &'c str {
        &case.decisions[self.places[word]].subject
    }

    /// `karma of gacchati`
    fn phrase(&self, arc: usize, case: &Case) -> String {
        let chart = self.ranker.chart;
        case.phrase(&chart.relation(arc).printed, &chart.head(arc).map_or(0, |head| self.places[head] + 1).to_string())
    }

    fn describe(&self, arc: usize, case: &Case) -> String {
        format!("{} as {}", self.subject(self.ranker.chart.dep(arc), case), self.phrase(arc, case))
    }

    fn culprits(&self, breach: Breach, case: &Case) -> String {
        [Some(breach.arc), breach.other]
            .into_iter()
            .flatten()
            .map(|arc| self.describe(arc, case))
            .collect::<Vec<_>>()
            .join(" with ")
    }

    /// The constraints that `tree` pays for, each with its price.
    fn prices(&self, tree: &Tree) -> Vec<(Breach, f32)> {
        let judge = self.ranker.judge();
        let priced = judge.breaches(tree.arcs()).into_iter().filter_map(|breach| Some((breach, judge.price(breach)?)));
        priced.filter(|(_, price)| *price > 0.0).collect()
    }

    /// Adds to `case` what each arc of the best parse costs, the prices that it pays, and the rules that fired.
    pub fn account(&self, case: &mut Case) {
        let chart = self.ranker.chart;
        for arc in self.best.arcs() {
            let (own, declared) = (chart.arcs[arc].cost, declared_cost(chart, &chart.arcs[arc]));
            let costs = [("distance", declared - own), ("rule", own), ("weights", self.ranker.cost(arc) - declared)];
            let shown = costs.into_iter().filter(|(name, cost)| *name != "weights" || cost.abs() >= 0.005);
            case.decisions[self.places[chart.dep(arc)]].costs =
                shown.map(|(name, cost)| (name.to_owned(), cost.into())).collect();
        }
        for (breach, price) in self.prices(&self.best) {
            let constraint = chart.grammar.constraints.list[breach.constraint].id.clone();
            case.prices.push((constraint, self.culprits(breach, case), price.into()));
        }
        case.fired = (0..chart.arcs.len()).map(|arc| chart.rule(arc).id.clone()).collect();
    }

    /// Adds to each decision of `case` its nearest rival, the margin, and what makes the difference.
    pub fn weigh(&self, case: &mut Case, sources: &Sources<'_>) {
        let chart = self.ranker.chart;
        for word in (0..chart.words.len()).filter(|&word| self.best.words[word].1.is_some()) {
            let rival = self.ranker.rival(&self.terms, ALL, &self.best, word);
            let lines = match rival.as_ref().and_then(|rival| Some((rival, rival.words[word].1?))) {
                None if self.terms.decided[word].is_some() => vec!["no rival: the rule decides".to_owned()],
                None => vec!["no rival: no other parse is as whole".to_owned()],
                Some((rival, arc)) => {
                    let (margin, rule) = ((rival.cost - self.best.cost).max(0.0), sources.name(&chart.rule(arc).id));
                    let first = format!("rival {}, margin {margin:.2}, by {rule}", self.phrase(arc, case));
                    [first].into_iter().chain(self.differences(rival, case)).collect()
                }
            };
            case.decisions[self.places[word]].rivalry = lines;
        }
    }

    /// The few things that count most for the best parse against `rival`, or for that.
    fn differences(&self, rival: &Tree, case: &Case) -> Vec<String> {
        let (chart, mut amounts) = (self.ranker.chart, BTreeMap::<Key, (String, f32)>::new());
        let mut others: BTreeMap<String, f32> = BTreeMap::new();
        for (tree, other, sign) in [(rival, &self.best, 1.0), (&self.best, rival, -1.0)] {
            for arc in tree.arcs().filter(|&arc| other.words[chart.dep(arc)].1 != Some(arc)) {
                let words = [("dep", Some(chart.dep(arc))), ("head", chart.head(arc))];
                let names: Vec<_> =
                    words.into_iter().filter_map(|(name, it)| Some((name, self.subject(it?, case)))).collect();
                chart.grammar.scoring.keys(chart, arc, |template, key, values| {
                    let said = || chart.grammar.scoring.templates.in_words(template, chart, values, &names);
                    amounts
                        .entry(key)
                        .or_insert_with(|| (format!("{}: {}", self.describe(arc, case), said()), 0.0))
                        .1 += sign * self.ranker.weights.get(key);
                });
                let own = chart.arcs[arc].cost;
                *others.entry("the costs of the rules".to_owned()).or_default() += sign * own;
                *others.entry("the lengths of the arcs".to_owned()).or_default() +=
                    sign * (declared_cost(chart, &chart.arcs[arc]) - own);
            }
            for (breach, price) in self.prices(tree) {
                *others
                    .entry(format!("the constraint {}", chart.grammar.constraints.list[breach.constraint].id))
                    .or_default() += sign * price;
            }
        }
        leading_weights(others.into_iter().chain(amounts.into_values()).collect())
    }

    /// The arcs that are `wanted`, whose words are counted as the chart's.
    pub fn matching(&self, wanted: &Wanted) -> Vec<usize> {
        let chart = self.ranker.chart;
        let is_labelled = |arc: usize| {
            chart.relation(arc).printed == wanted.label || chart.relation(arc).broad_name() == wanted.label
        };
        (0..chart.arcs.len())
            .filter(|&arc| chart.dep(arc) == wanted.first && chart.head(arc) == wanted.second && is_labelled(arc))
            .collect()
    }

    /// Why the best parse lacks `wanted`, and the rule that would bring it. `example` is the sentence as an example writes
    /// it, given an analysis of each word.
    pub fn why_not(
        &self,
        wanted: &Wanted,
        case: &Case,
        sources: &Sources<'_>,
        example: impl FnOnce(&[u32]) -> String,
    ) -> Absence {
        let (chart, proposed) = (self.ranker.chart, self.matching(wanted));
        let relation = chart.grammar.relations.iter().position(|it| it.printed == wanted.label);
        if let Some(rule) =
            relation.and_then(|it| chart.forbidding(wanted.first, wanted.second, it)).filter(|_| proposed.is_empty())
        {
            return Absence::explained(vec![format!("The rule {} forbids it.", sources.name(&rule.id))]);
        }
        let remedy = self.remedy(wanted, case, example);
        Absence {
            lines: self.why_beaten(&proposed, case, sources),
            unproposed: proposed.is_empty().then(|| wanted.clone()),
            remedy,
        }
    }

    /// Why the best parse has none of the proposed arcs `wanted`, which are all of one word.
    fn why_beaten(&self, wanted: &[usize], case: &Case, sources: &Sources<'_>) -> Vec<String> {
        let (chart, best) = (self.ranker.chart, &self.best);
        let Some(word) = wanted.first().map(|&arc| chart.dep(arc)) else { return Vec::new() };
        let keep = |node: u32, arc: Option<usize>| {
            chart.word_of(node) as usize != word || arc.is_some_and(|arc| wanted.contains(&arc))
        };
        let (own, rule) = (&case.decisions[self.places[word]], |arc: usize| sources.name(&chart.rule(arc).id));
        let instead = format!("{}, by {}", case.phrase(&own.label, &own.head), sources.name(own.rule()));
        let Some((rival, arc)) =
            self.ranker.as_whole_as(best, &self.terms, &keep).and_then(|it| Some((it.clone(), it.words[word].1?)))
        else {
            let (terms, _) = self.ranker.parses(&keep, 1);
            let Some(possible) = self.ranker.as_whole_as(best, &terms, &keep) else {
                return self.why_forbidden(wanted, case, sources);
            };
            let changed = best
                .arcs()
                .filter(|&arc| chart.rule(arc).rank.is_some() && possible.words[chart.dep(arc)].1 != Some(arc));
            let mut lines: Vec<String> =
                changed.map(|arc| format!("{} decides for {}.", rule(arc), self.describe(arc, case))).collect();
            lines.extend(
                lines.is_empty().then(|| format!("It needs a fallback, and the parse with {instead} does not.")),
            );
            return [format!("It is proposed by {}.", rule(possible.words[word].1.unwrap_or(wanted[0])))]
                .into_iter()
                .chain(lines)
                .collect();
        };
        let mut lines = vec![
            format!("It is proposed by {}.", rule(arc)),
            match rival.cost - best.cost {
                margin @ 0.0.. => format!("It loses by {margin:.2} to {instead}."),
                margin => format!(
                    "It would win by {:.2} against {instead}, but the search passed over it; `--exact` does not.",
                    -margin
                ),
            },
        ];
        lines.extend(self.differences(&rival, case));
        if rival.cost == best.cost {
            lines.push("Such a tie goes to the earlier analysis and the earlier head.".to_owned());
        }
        let others = rival.arcs().filter(|&other| other != arc).map(|other| self.describe(other, case));
        let others: Vec<String> =
            others.filter(|other| !best.arcs().any(|arc| self.describe(arc, case) == *other)).collect();
        lines.extend((!others.is_empty()).then(|| format!("The best parse with it also has {}.", others.join(", "))));
        for (breach, price) in self.prices(&rival).into_iter().filter(|(it, _)| it.arc == arc || it.other == Some(arc))
        {
            lines.push(format!(
                "It pays {price:.2} to {}.",
                sources.name(&chart.grammar.constraints.list[breach.constraint].id)
            ));
        }
        lines
    }

    /// Names what the arc breaks when it is put into the best parse, for the variant of it that breaks least.
    fn why_forbidden(&self, wanted: &[usize], case: &Case, sources: &Sources<'_>) -> Vec<String> {
        let chart = self.ranker.chart;
        let found = wanted.iter().map(|&arc| (arc, self.ranker.obstacles(arc, &self.best)));
        let Some((arc, obstacles)) = found.min_by_key(|(_, it)| (it.is_empty(), it.len())) else { return Vec::new() };
        let mut lines =
            vec![format!("It is proposed by {}, but no parse can have it.", sources.name(&chart.rule(arc).id))];
        lines.extend(obstacles.iter().map(|obstacle| match *obstacle {
            Obstacle::Constraint(breach) => {
                let constraint = sources.name(&chart.grammar.constraints.list[breach.constraint].id);
                format!("The constraint {constraint} forbids {}.", self.culprits(breach, case))
            }
            Obstacle::Unique(other) => {
                format!(
                    "The relation {} is `unique`, and no parse does without {}.",
                    chart.relation(arc).name,
                    self.describe(other, case)
                )
            }
        }));
        if obstacles.is_empty() {
            lines.push("With it, the other words make no tree: some word, in the analysis that the arc needs, has no head left.".to_owned());
        }
        lines
    }
}
