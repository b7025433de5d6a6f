//! The parser as a [`Runner`]. Gold is the annotation that an input carries.

use super::charts::Ranked;
use super::{Corpus, Runner, Unit, Units};
use crate::error::{Error, Fault};
use crate::formats::lattices::{self, EXTENSIONS, Read};
use crate::parse::chart::Chart;
use crate::parse::{Parser, Prepared};
use crate::regression::case::{Case, Expected, fingerprint};
use crate::regression::explanation::{Absence, Sources, Wanted};
use crate::rules::Pack;

struct Sentence<'a> {
    parser: &'a Parser,
    read: Read,
}

pub(super) fn load(pack: &Pack) -> Result<Parser, Error> {
    let parser = Parser::new(pack, true)?;
    parser.reader.load_lexicon()?;
    Ok(parser)
}

impl Runner for Parser {
    fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>) {
        Parser::run_examples(self, pack)
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        corpus.units(&EXTENSIONS, move |_, input| {
            let unit = |raw| Ok(Box::new(Sentence { parser: self, read: Parser::read(self, raw)? }) as Box<dyn Unit>);
            Ok(Box::new(lattices::split(input, None, corpus.script).map(move |raw| raw.and_then(unit))))
        })
    }
}

impl Sentence<'_> {
    fn prepare(&self) -> Result<Prepared, Fault> {
        self.parser.prepare(self.read.lattice.clone(), self.read.script)
    }

    fn ranked<'a>(&'a self, chart: &'a Chart<'a>) -> Ranked<'a> {
        let Parser { weights, options, .. } = self.parser;
        Ranked {
            chart,
            weight: Box::new(|key| weights.get(key)),
            mode: options.mode,
            budget: options.budget,
            places: self.read.lattice.slots.iter().map(|slot| slot.token).collect(),
        }
    }
}

impl Unit for Sentence<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let (parser, slots) = (self.parser, &self.read.lattice.slots);
        let gold = parser.annotate(self.prepare()?, &self.read.answers());
        let chart = parser.chart(&gold.prepared)?;
        let trees = parser.search(&chart, &parser.weights, 1);
        let described = slots.iter().map(|slot| &slot.description);
        let content = described
            .flat_map(|word| [word.form.as_str(), &word.tags, word.features.as_ref().map_or("", |(_, feats)| feats)]);
        let mut case = Case::of_tree(&parser.render(&gold.prepared, &chart, &trees, 0).sentence, fingerprint(content));
        self.ranked(&chart).account(&trees.ranked[0], &mut case);
        case.fired.extend(
            (0..chart.node_count())
                .filter_map(|node| chart.pruning.dropped_by(node))
                .map(|rule| parser.grammar.pruning[rule].id.clone()),
        );
        let relations = &parser.grammar.relations;
        let is_annotated = gold.arcs.iter().flatten().any(|arc| arc.head.is_some());
        for (slot, arc) in
            slots.iter().zip(&gold.arcs).filter_map(|(slot, arc)| Some((slot, arc.filter(|_| is_annotated)?)))
        {
            let right = &relations[arc.relation];
            let alike = relations.iter().filter(|relation| relation.broad_name() == right.broad_name());
            case.gold.push(Expected {
                place: (slot.token + 1).to_string(),
                head: arc.head.map_or(0, |head| slots[head as usize].token + 1).to_string(),
                labels: [right].into_iter().chain(alike).map(|relation| relation.printed.clone()).collect(),
            });
        }
        Ok(case)
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let slot = |token: usize| self.read.lattice.slots.iter().position(|slot| slot.token == token);
        let (Some(first), Some(second)) =
            (slot(wanted.first), wanted.second.map_or(Some(None), |head| slot(head).map(Some)))
        else {
            return Ok(Absence::Explained(vec![
                "Punctuation is not parsed: it always hangs from the root.".to_owned(),
            ]));
        };
        let (wanted, prepared) = (Wanted { first, second, label: wanted.label.clone() }, self.prepare()?);
        let chart = self.parser.chart(&prepared)?;
        let ranked = self.ranked(&chart);
        let proposed = ranked.matching(&wanted);
        if !proposed.is_empty() {
            let best = self.parser.search(&chart, &self.parser.weights, 1);
            return Ok(Absence::Explained(ranked.why_beaten(&proposed, &best.ranked[0], case, sources)));
        }
        let whole = self.parser.chart_with(&prepared, false)?;
        let Some(arc) = self.ranked(&whole).matching(&wanted).first().map(|&arc| whole.arcs[arc]) else {
            return Ok(Absence::NotProposed(wanted));
        };
        let grammar = &self.parser.grammar;
        let mut lines = vec![format!(
            "It would be proposed by {}, but it is pruned.",
            sources.name(&grammar.rules[arc.rule as usize].id)
        )];
        for node in [Some(arc.dep), arc.head].into_iter().flatten() {
            let word = chart.word_of(node) as usize;
            let tag = &prepared.words[word].list[(node - chart.words[word].start) as usize].tag;
            let dropped = chart.pruning.dropped_by(node).map(|rule| sources.name(&grammar.pruning[rule].id));
            lines.extend(dropped.map(|rule| format!("The analysis {tag} is dropped by {rule}.")));
        }
        if lines.len() == 1 {
            lines.push("A pruning rule keeps its two analyses from standing in one sentence.".to_owned());
        }
        Ok(Absence::Explained(lines))
    }
}
