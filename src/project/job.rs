//! Projection as a [`Job`]. An input is a folder with a source, a target and their alignment,
//! and a target that has a tree is gold.

use clap::ValueEnum;
use rayon::prelude::*;
use serde_json::json;

use super::evaluate;
use crate::error::{Error, Fault};
use crate::formats::alignment::{self, read_folder};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::job::{
    Absence, Case, Content, Corpus, Display, Drawing, Example, Files, Job, Options, Report, Scored, Sketch, Sources,
    Task, Tried, Unit, Units, Wanted, WrittenRule, drawing, fingerprint,
};
use crate::learner::Fitted;
use crate::model::alignment::{Pair, Source};
use crate::project::{Method, Projector};
use crate::rules::{Pack, weights};
use crate::solver::chart::Chart;
use crate::solver::explain::Ranked;

struct Aligned<'a> {
    projector: &'a Projector,
    pair: Pair,
}

impl Job for Projector {
    type Gold = Pair;
    type Tally = evaluate::Report;

    fn load(pack: &Pack, options: &Options) -> Result<Self, Error> {
        let method = options.method.as_deref().map_or(Ok(Method::default()), |name| {
            Method::from_str(name, true)
                .map_err(|_| Error::Usage(format!("there is no method `{name}`; use pdpa or dpa")))
        })?;
        Ok(Self { is_exact: options.exact, ..Self::new(pack, !options.no_weights)?.with_method(method) })
    }

    fn summary(&self, pack: &Pack, examples: &Report) -> Result<String, Error> {
        let rules = pack.catalogue();
        let counts = ["tag", "phrase", "alignment", "arc", "root", "constituent"]
            .map(|section| format!("{} {section}", rules.iter().filter(|rule| rule.section == section).count()));
        let (passed, weights) = (examples.passed(), self.weights.len());
        Ok(format!("{} rules, {weights} weights, {passed} of {} examples pass", counts.join(", "), examples.run))
    }

    fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        self.trial(rule, example)
    }

    fn draw(&self, request: &Sketch, drawing: &mut Drawing) -> Result<(), Error> {
        let to = drawing.script;
        let (source, target) = (Input::from_text("source", &request.text), Input::from_text("target", &request.target));
        let links = (!request.alignment.trim().is_empty()).then(|| Input::from_text("alignment", &request.alignment));
        drawing.add_each(self.study(alignment::read(source, target, links, self.marks())?), |drawing, pair| {
            let target = self.sentence(&pair)?;
            let is_devanagari = target.words.iter().any(|word| Script::detect(&word.form) == Some(Script::Devanagari));
            let (plain, forms) =
                (Display::default(), Display { from: is_devanagari.then_some(Script::Devanagari), to });
            drawing.rules.extend(drawing::rules_of(&target).map(str::to_owned));
            drawing.notes.extend(pair.doubts.iter().cloned());
            drawing.notes.extend(target.comment("partial").map(|reason| format!("This tree is partial: {reason}.")));
            Ok(vec![json!({
                "kind": "alignment",
                "title": "Source, alignment and target",
                "source": drawing::words(&*self.source_trees(&pair)?, plain, plain),
                "words": drawing::words(&target, forms, plain),
                "links": pair.links,
            })])
        });
        Ok(())
    }

    /// The pairs of each folder whose targets have a tree.
    fn read_gold(&self, task: &Task<'_>) -> Result<Vec<Pair>, Error> {
        let folders =
            task.corpus.paths.iter().map(|it| read_folder(it, self.marks())).collect::<Result<Vec<_>, _>>()?;
        // A pair that is too large is reported here, and not left out in silence later.
        let mut pairs = task
            .gather(folders.into_iter().flatten(), |pair| self.prepare(&pair, &self.weights).map(drop).map(|()| pair));
        for pair in &pairs {
            let left_out = ["target sentences whose heads make no tree are left out; this is the first".to_owned()];
            let doubts = if pair.has_gold() { &pair.doubts[..] } else { &left_out };
            doubts.iter().for_each(|doubt| task.warn(&Fault::at_line(&pair.file, pair.line, doubt)));
        }
        pairs.retain(Pair::has_gold);
        if pairs.is_empty() {
            Err(task.corpus.fault("no target sentence here has a gold tree").into())
        } else {
            Ok(pairs)
        }
    }

    fn score(&self, gold: &[&Pair], task: &Task<'_>, tally: &mut Self::Tally) -> Result<(), Error> {
        let pairs = self.studied_without(gold, task.options.bare, task.options.unaligned);
        let found = pairs.par_iter().map(|pair| self.sentence(pair)).collect::<Result<Vec<_>, _>>()?;
        gold.iter().zip(&found).for_each(|(gold, found)| tally.add(self, &gold.target, found));
        Ok(())
    }

    fn report(&self, tally: Self::Tally, task: &Task<'_>) -> Result<Scored, Error> {
        Ok(tally.scored(self, task.options.bare && self.method == Method::Pdpa))
    }

    fn fit(&self, _: &Pack, gold: &[&Pair], task: &Task<'_>) -> Result<Files, Error> {
        task.announce(gold.len(), "pairs");
        let lines = self.fit_both(gold, task.plan).into_iter().flat_map(Fitted::labelled).collect();
        Ok(vec![(weights::FILE.into(), Content::Numbers(lines))])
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
                    self.study(pairs)
                        .map(move |pair| Ok(Box::new(Aligned { projector: self, pair: pair? }) as Box<dyn Unit>)),
                ),
                Err(fault) => Box::new(std::iter::once(Err(fault))),
            }
        }))
    }
}

impl Aligned<'_> {
    fn ranked<'a>(&'a self, chart: &'a Chart<'a>) -> Ranked<'a> {
        Ranked::new(self.projector.ranker(chart), (0..chart.words.len()).collect())
    }

    /// The pair as an example writes it.
    fn as_example(&self) -> String {
        let Pair { target, links, .. } = &self.pair;
        let plain = |text: &str| text.replace(char::is_whitespace, "_");
        let joined = |words: Vec<String>| words.join(" ");
        let tagged =
            |word: &crate::Word| [plain(&word.form), word.upos.clone()].join("/").trim_end_matches('/').to_owned();
        let mut parts = vec![joined(target.words.iter().map(tagged).collect())];
        if let Ok(source) = self.projector.source_trees(&self.pair) {
            let attached =
                |it: &crate::Word| format!("{}/{}/{}/{}", plain(&it.form), it.upos, it.head.unwrap_or(0), it.relation);
            parts.push(joined(source.words.iter().map(attached).collect()));
            parts.push(joined(links.iter().map(|(source, target)| format!("{source}-{target}")).collect()));
        }
        parts.join(" ||| ")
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
        let ranked = self.ranked(&chart);
        let mut case = Case::of_tree(
            &projector.render(&prepared, &chart, &ranked.best),
            fingerprint(self.content().iter().map(String::as_str)),
        );
        ranked.account(&mut case);
        if self.pair.has_gold() {
            case.expect_tree(&self.pair.target);
        }
        Ok(case)
    }

    fn weigh(&self, case: &mut Case, sources: &Sources<'_>) -> Result<(), Fault> {
        let prepared = self.projector.prepare(&self.pair, &self.projector.weights)?;
        self.ranked(&self.projector.chart(&prepared)?).weigh(case, sources);
        Ok(())
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let prepared = self.projector.prepare(&self.pair, &self.projector.weights)?;
        let chart = self.projector.chart(&prepared)?;
        Ok(self.ranked(&chart).why_not(wanted, case, sources, |_| self.as_example()))
    }
}
