//! Costs and why-not answers for any job that ranks the arcs of a chart.

use crate::job::{Case, Sources, Wanted};
use crate::solver::ranker::Ranker;

use crate::solver::costs::declared_cost;
use crate::solver::ranking::{Breach, Tree};

/// How many of an arc's fitted weights are named.
const NAMED_WEIGHTS: usize = 3;

/// A chart with what its arcs are ranked by.
pub(crate) struct Ranked<'a> {
    pub ranker: Ranker<'a>,
    /// For each word of the chart, the index of its decision in the case.
    pub places: Vec<usize>,
}

impl Ranked<'_> {
    fn dep(&self, arc: usize) -> usize {
        self.ranker.chart.word_of(self.ranker.chart.arcs[arc].dep) as usize
    }

    fn head(&self, arc: usize) -> Option<usize> {
        self.ranker.chart.arcs[arc].head.map(|head| self.ranker.chart.word_of(head) as usize)
    }

    fn rule(&self, arc: usize) -> &crate::solver::grammar::Rule {
        &self.ranker.chart.grammar.rules[self.ranker.chart.arcs[arc].rule as usize]
    }

    fn label(&self, arc: usize) -> &str {
        &self.ranker.chart.grammar.relations[self.rule(arc).relation].printed
    }

    fn describe(&self, arc: usize, case: &Case) -> String {
        let head = self.head(arc).map_or(0, |head| self.places[head] + 1);
        format!(
            "{} as {}",
            case.decisions[self.places[self.dep(arc)]].subject,
            case.phrase(self.label(arc), &head.to_string())
        )
    }

    fn culprits(&self, breach: Breach, case: &Case) -> String {
        [Some(breach.arc), breach.other]
            .into_iter()
            .flatten()
            .map(|arc| self.describe(arc, case))
            .collect::<Vec<_>>()
            .join(" with ")
    }

    /// Adds to `case` what each arc of `tree` costs, the prices that it pays, and the rules that fired.
    pub fn account(&self, tree: &Tree, case: &mut Case) {
        let (chart, grammar) = (self.ranker.chart, self.ranker.chart.grammar);
        for arc in tree.arcs() {
            let own = f64::from(self.rule(arc).cost());
            let mut costs = vec![
                ("distance".to_owned(), f64::from(declared_cost(chart, &chart.arcs[arc])) - own),
                ("rule".to_owned(), own),
            ];
            let mut fitted = Vec::new();
            grammar.scoring.keys(chart, arc, |template, key, _| {
                fitted.push((template.name.clone(), f64::from(self.ranker.weights.get(key))))
            });
            fitted.retain(|(_, weight)| *weight != 0.0);
            fitted.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
            let rest = fitted.split_off(fitted.len().min(NAMED_WEIGHTS));
            costs.extend(fitted.into_iter().map(|(name, weight)| (format!("weight {name}"), weight)));
            costs.extend(
                (!rest.is_empty())
                    .then(|| (format!("{} more weights", rest.len()), rest.iter().map(|(_, weight)| weight).sum())),
            );
            case.decisions[self.places[self.dep(arc)]].costs = costs;
        }
        let judge = self.ranker.ranking(|_| false);
        for breach in judge.breaches(tree.arcs()) {
            if let Some(price) = judge.price(breach).filter(|&price| price > 0.0) {
                case.prices.push((
                    grammar.constraints.list[breach.constraint].id.clone(),
                    self.culprits(breach, case),
                    price.into(),
                ));
            }
        }
        case.fired = (0..chart.arcs.len()).map(|arc| self.rule(arc).id.clone()).collect();
    }

    /// The arcs that are `wanted`, whose words are counted as the chart's.
    pub fn matching(&self, wanted: &Wanted) -> Vec<usize> {
        let is_labelled = |arc: usize| {
            self.label(arc) == wanted.label
                || self.ranker.chart.grammar.relations[self.rule(arc).relation].broad_name() == wanted.label
        };
        (0..self.ranker.chart.arcs.len())
            .filter(|&arc| self.dep(arc) == wanted.first && self.head(arc) == wanted.second && is_labelled(arc))
            .collect()
    }

    /// Why `best` has none of the proposed arcs `wanted`, which are all of one word.
    pub fn why_beaten(&self, wanted: &[usize], best: &Tree, case: &Case, sources: &Sources<'_>) -> Vec<String> {
        let Some(word) = wanted.first().map(|&arc| self.dep(arc)) else { return Vec::new() };
        let ranking = self.ranker.ranking(|arc| self.dep(arc) != word || wanted.contains(&arc));
        let forced = ranking.solve(1, self.ranker.budget);
        let fragments =
            |tree: &Tree| tree.words.iter().filter(|(_, arc)| arc.is_none_or(|arc| self.head(arc).is_none())).count();
        let rival =
            forced.ranked.first().filter(|tree| tree.words[word].1.is_some() && fragments(tree) <= fragments(best));
        let Some((rival, arc)) = rival.and_then(|rival| Some((rival, rival.words[word].1?))) else {
            return self.why_forbidden(wanted, best, case, sources);
        };
        let own = &case.decisions[self.places[word]];
        let mut lines = vec![
            format!("It is proposed by {}.", sources.name(&self.rule(arc).id)),
            format!(
                "It loses by {:.2} to {}, by {}.",
                rival.cost - best.cost,
                case.phrase(&own.label, &own.head),
                sources.name(own.rule())
            ),
        ];
        if rival.cost == best.cost {
            lines.push("Such a tie goes to the earlier analysis and the earlier head.".to_owned());
        }
        let others = rival.arcs().filter(|&other| other != arc).map(|other| self.describe(other, case));
        let others: Vec<String> =
            others.filter(|other| !best.arcs().any(|arc| self.describe(arc, case) == *other)).collect();
        lines.extend((!others.is_empty()).then(|| format!("The best parse with it also has {}.", others.join(", "))));
        for breach in
            ranking.breaches(rival.arcs()).into_iter().filter(|breach| breach.arc == arc || breach.other == Some(arc))
        {
            let constraint = &self.ranker.chart.grammar.constraints.list[breach.constraint].id;
            let price = ranking.price(breach).filter(|&price| price > 0.0);
            lines.extend(price.map(|price| format!("It pays {price:.2} to {}.", sources.name(constraint))));
        }
        lines.extend((!forced.is_proven).then(|| "The search ran out of steps, so the gap may be smaller.".to_owned()));
        lines
    }

    /// Names what the arc breaks when it is put into the best parse, for the variant of it that breaks least.
    fn why_forbidden(&self, wanted: &[usize], best: &Tree, case: &Case, sources: &Sources<'_>) -> Vec<String> {
        let (ranking, grammar) = (self.ranker.ranking(|_| false), self.ranker.chart.grammar);
        let reasons = |&arc: &usize| {
            let others = best.arcs().filter(|&other| self.dep(other) != self.dep(arc));
            let hard = ranking
                .breaches(others.clone().chain([arc]))
                .into_iter()
                .filter(|&breach| ranking.price(breach).is_none());
            let constraint = |breach: Breach| sources.name(&grammar.constraints.list[breach.constraint].id);
            let mut reasons: Vec<String> = hard
                .map(|breach| format!("The constraint {} forbids {}.", constraint(breach), self.culprits(breach, case)))
                .collect();
            let relation = &grammar.relations[self.rule(arc).relation];
            for other in others.filter(|&other| {
                self.head(other) == self.head(arc) && self.rule(other).relation == self.rule(arc).relation
            }) {
                let unique = format!(
                    "The relation {} is `unique`, and no parse does without {}.",
                    relation.name,
                    self.describe(other, case)
                );
                reasons.extend(relation.is_unique.then_some(unique));
            }
            (arc, reasons)
        };
        let named = wanted.iter().map(reasons).min_by_key(|(_, reasons)| (reasons.is_empty(), reasons.len()));
        let Some((arc, mut reasons)) = named else { return Vec::new() };
        if reasons.is_empty() {
            reasons.push("With it, the other words make no tree: some word, in the analysis that the arc needs, has no head left.".to_owned());
        }
        reasons.insert(0, format!("It is proposed by {}, but no parse can have it.", sources.name(&self.rule(arc).id)));
        reasons
    }
}
