//! The converter as a [`Runner`]. Gold is the `.conllu` file beside a file of trees.

use super::{Corpus, Runner, Unit, Units};
use crate::convert::{Converter, Options};
use crate::error::Fault;
use crate::formats::brackets::{EXTENSIONS, Written};
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::model::sentence::Sentence;
use crate::regression::case::{Case, fingerprint};
use crate::regression::explanation::{Absence, Sources, Wanted};
use crate::rules::Pack;

struct Tree<'a> {
    converter: &'a Converter,
    written: Written,
    script: Option<Script>,
    gold: Option<Sentence>,
}

impl Runner for Converter {
    fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>) {
        let report = Converter::run_examples(self, pack);
        (report.run, report.failures)
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        corpus.units(&EXTENSIONS, move |path, input| {
            let gold = path.map(|path| path.with_extension("conllu")).filter(|gold| gold.is_file());
            let mut gold = gold.map(|gold| Input::open(&gold)).transpose()?.into_iter().flat_map(conllu::read);
            Ok(Box::new(Converter::read(self, input, None).map(move |written| {
                let is_tree = written.as_ref().map_or(true, Written::is_tree);
                let gold = is_tree.then(|| gold.next()).flatten().transpose()?.map(|(_, sentence)| sentence);
                Ok(Box::new(Tree { converter: self, written: written?, script: corpus.script, gold }) as Box<dyn Unit>)
            })))
        })
    }
}

impl Unit for Tree<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let rules = &self.converter.rules;
        let conversion =
            self.converter.convert_written(&self.written, ("", 1), Options { script: self.script, suggest: false })?;
        let mut case = Case::of_tree(&conversion.sentence, fingerprint([self.written.content().as_str()]));
        for (decision, arc) in case.decisions.iter_mut().zip(&conversion.trace.arcs) {
            let deciding = decision.rules.pop();
            let all = arc.head.iter().chain(&arc.label).chain(&arc.reattached).map(|&rule| &rules.info(rule).id);
            decision.rules = all.filter(|&id| Some(id) != deciding.as_ref()).cloned().chain(deciding.clone()).collect();
        }
        case.fired = conversion.trace.fired.iter().map(|&rule| rules.info(rule).id.clone()).collect();
        case.remarks.extend(conversion.warnings.iter().map(|warning| warning.message().to_owned()));
        self.gold.iter().for_each(|gold| case.expect_tree(gold));
        Ok(case)
    }

    /// Nothing is ranked here: the first rule that fits wins.
    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let own = &case.decisions[wanted.first];
        if own.head == wanted.second.map_or(0, |head| head + 1).to_string() {
            return Ok(Absence::NotProposed(Wanted { second: None, ..wanted.clone() }));
        }
        let mut lines =
            vec!["It loses to the rules that chose the heads, of which the first that fits wins:".to_owned()];
        for decision in [Some(own), wanted.second.map(|head| &case.decisions[head])].into_iter().flatten() {
            lines.push(format!("  {} is {}", decision.subject, case.phrase(&decision.label, &decision.head)));
            lines.extend(decision.rules.iter().map(|rule| format!("    by {}", sources.name(rule))));
        }
        Ok(Absence::Explained(lines))
    }
}
