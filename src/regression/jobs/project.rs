//! Projection as a [`Runner`]. An input is a folder with a source, a target and their alignment,
//! and a target that has a tree is gold.

use super::charts::Ranked;
use super::{Corpus, Runner, Unit, Units};
use crate::error::Fault;
use crate::formats::alignment::read_folder;
use crate::model::alignment::{Pair, Source};
use crate::parse::chart::Chart;
use crate::project::Projector;
use crate::regression::case::{Case, fingerprint};
use crate::regression::explanation::{Absence, Sources, Wanted};
use crate::rules::Pack;

struct Aligned<'a> {
    projector: &'a Projector,
    pair: Pair,
}

impl Runner for Projector {
    fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>) {
        let report = Projector::run_examples(self, pack);
        (report.run, report.failures)
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        if corpus.text.is_some() {
            let fault =
                Fault::in_file("text", "projection reads folders that have source.conllu, target.conllu and align.txt");
            return Box::new(std::iter::once(Err(fault)));
        }
        Box::new(corpus.paths.iter().flat_map(move |folder| -> Units<'a> {
            match read_folder(folder, self.marks()) {
                Ok(pairs) => Box::new(
                    pairs.map(move |pair| Ok(Box::new(Aligned { projector: self, pair: pair? }) as Box<dyn Unit>)),
                ),
                Err(fault) => Box::new(std::iter::once(Err(fault))),
            }
        }))
    }
}

impl Aligned<'_> {
    fn ranked<'a>(&'a self, chart: &'a Chart<'a>) -> Ranked<'a> {
        let Projector { grammar, weights, .. } = self.projector;
        Ranked {
            chart,
            weight: Box::new(|key| weights.get(key)),
            mode: 0,
            budget: grammar.search.budget,
            places: (0..chart.words.len()).collect(),
        }
    }

    /// All that the result depends on.
    fn content(&self) -> Vec<String> {
        let Pair { source, target, links, .. } = &self.pair;
        let mut parts: Vec<String> = match source {
            Source::Dependencies(source) => source
                .words
                .iter()
                .map(|word| format!("{} {} {}", word.form, word.head.unwrap_or(0), word.relation))
                .collect(),
            Source::Linkage(source) => {
                source.links.iter().map(|(left, right, name)| format!("{left} {right} {name}")).collect()
            }
        };
        parts.extend(target.words.iter().map(|word| format!("{} {}", word.form, word.upos)));
        parts.extend(links.iter().map(|(source, target)| format!("{source}-{target}")));
        parts
    }
}

impl Unit for Aligned<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let projector = self.projector;
        let prepared = projector.prepare(&self.pair, &projector.weights)?;
        let chart = projector.chart(&prepared)?;
        let tree = projector.search(&chart, &projector.weights);
        let mut case = Case::of_tree(
            &projector.render(&prepared, &chart, &tree),
            fingerprint(self.content().iter().map(String::as_str)),
        );
        self.ranked(&chart).account(&tree, &mut case);
        if self.pair.has_gold() {
            case.expect_tree(&self.pair.target);
        }
        Ok(case)
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let projector = self.projector;
        let prepared = projector.prepare(&self.pair, &projector.weights)?;
        let chart = projector.chart(&prepared)?;
        let ranked = self.ranked(&chart);
        Ok(match &ranked.matching(wanted)[..] {
            [] => Absence::NotProposed(wanted.clone()),
            proposed => Absence::Explained(ranked.why_beaten(
                proposed,
                &projector.search(&chart, &projector.weights),
                case,
                sources,
            )),
        })
    }
}
