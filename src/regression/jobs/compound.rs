//! The compound job as a [`Runner`]. A line that is bracketed and typed in full is gold: its
//! members are analysed afresh. So is a line with a written word, a tab and its analysis.

use std::sync::Arc;

use super::{Corpus, Runner, Unit, Units};
use crate::compound::explain::Refusal;
use crate::compound::{Bracket, Compound, Compounder, locate};
use crate::error::Fault;
use crate::formats::compound::EXTENSIONS;
use crate::formats::compound::notation::{self, Flaw};
use crate::formats::input::Line;
use crate::formats::script::Script;
use crate::formats::text::is_blank_or_comment;
use crate::regression::case::{Case, Decision, Expected, fingerprint};
use crate::regression::explanation::{Absence, Sources, Wanted};
use crate::rules::Pack;

struct Written<'a> {
    compounder: &'a Compounder,
    file: Arc<str>,
    /// What is analysed.
    line: Line,
    script: Script,
    gold: Option<Compound>,
}

impl Runner for Compounder {
    fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>) {
        Compounder::run_examples(self, pack)
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        corpus.units(&EXTENSIONS, move |_, input| {
            let file = input.name.clone();
            let lines = input.filter(|line| !line.as_ref().is_ok_and(|line| is_blank_or_comment(&line.text)));
            Ok(Box::new(lines.map(move |line| {
                let Line { number, text } = line?;
                let (written, analysis) =
                    text.trim().split_once('\t').map_or((None, text.trim()), |(word, rest)| (Some(word), rest));
                let is_whole = |gold: &Compound| {
                    gold.brackets.last().is_some_and(|top| top.members.len() == gold.members.len())
                        && gold.brackets.iter().all(|bracket| bracket.tag.is_some())
                };
                let gold = notation::read(analysis).ok().filter(is_whole);
                let input = written
                    .map(str::to_owned)
                    .or(gold.as_ref().map(|gold| gold.members.join("-")))
                    .unwrap_or_else(|| analysis.to_owned());
                let (script, line) = (self.script_of(&text, corpus.script), Line { number, text: input });
                Ok(Box::new(Written { compounder: self, file: file.clone(), line, script, gold }) as Box<dyn Unit>)
            })))
        })
    }
}

fn place(bracket: &Bracket) -> String {
    format!("{}-{}", bracket.members.start + 1, bracket.members.end)
}

impl Written<'_> {
    fn fault(&self, flaw: Flaw) -> Fault {
        locate(flaw, &self.file, (&self.line.text, self.line.number))
    }

    fn best(&self) -> Result<Compound, Fault> {
        Ok(self
            .compounder
            .analyses(&self.line.text, self.script, 1)
            .map_err(|flaw| self.fault(flaw))?
            .pop()
            .unwrap_or_default())
    }
}

impl Unit for Written<'_> {
    fn case(&self) -> Result<Case, Fault> {
        let (best, fired) = self.compounder.trace(&self.line.text, self.script).map_err(|flaw| self.fault(flaw))?;
        let decision = |bracket: &Bracket| Decision {
            place: place(bracket),
            subject: best.members[bracket.members.clone()].join("-"),
            label: bracket.tag.clone().unwrap_or_else(|| "?".to_owned()),
            head: String::new(),
            rules: bracket.rule.iter().cloned().collect(),
            costs: vec![("rule and weights".to_owned(), bracket.cost.into())],
        };
        let mut decisions: Vec<Decision> = best.brackets.iter().rev().map(decision).collect();
        // Of two types on the same members, the outer is that of the whole.
        decisions.dedup_by(|inner, outer| inner.place == outer.place);
        decisions.reverse();
        let expected = |bracket: &Bracket| {
            let same = decisions
                .iter()
                .map(|own| &own.label)
                .filter(|label| bracket.tag.as_ref().is_some_and(|tag| tag.eq_ignore_ascii_case(label)));
            Expected {
                place: place(bracket),
                head: String::new(),
                labels: bracket.tag.iter().chain(same).cloned().collect(),
            }
        };
        let mut gold: Vec<Expected> =
            self.gold.iter().flat_map(|gold| gold.brackets.iter().rev()).map(expected).collect();
        gold.dedup_by(|inner, outer| inner.place == outer.place);
        // Under a wrong split no bracket is right.
        if self.gold.as_ref().is_some_and(|gold| gold.members != best.members) {
            gold.iter_mut().for_each(|expected| expected.place += " of the right split");
        }
        let (text, fired) = (self.line.text.clone(), fired.into_iter().map(str::to_owned).collect());
        Ok(Case { fingerprint: fingerprint([text.as_str()]), text, decisions, gold, fired, ..Case::default() })
    }

    fn words(&self, _: &Case) -> Vec<String> {
        self.best().map(|best| best.members).unwrap_or_default()
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let span = wanted.first..wanted.second.map_or(0, |last| last + 1);
        let found = self.compounder.best_with(&self.line.text, self.script, span.clone(), Some(&wanted.label));
        let rival = match found.map_err(|flaw| self.fault(flaw))? {
            Ok(rival) => rival,
            Err(Refusal::Unproposed) => return Ok(Absence::NotProposed(wanted.clone())),
            Err(Refusal::Rule(rule)) => {
                return Ok(Absence::Explained(vec![format!("The rule {} forbids it.", sources.name(&rule))]));
            }
            Err(Refusal::Given) => {
                return Ok(Absence::Explained(vec![
                    "It contradicts a bracket or a type that the line gives.".to_owned(),
                ]));
            }
        };
        let costs = |compound: &Compound| compound.brackets.iter().map(|bracket| bracket.cost).sum::<f32>();
        let (best, own) = (self.best()?, rival.brackets.iter().find(|bracket| bracket.members == span));
        let mut lines: Vec<String> = own
            .and_then(|own| own.rule.as_ref())
            .map(|rule| format!("It is proposed by {}.", sources.name(rule)))
            .into_iter()
            .collect();
        lines.push(format!(
            "The best analysis with it, {rival}, loses by {:.2} to {best}:",
            costs(&rival) - costs(&best)
        ));
        lines.extend(
            case.decisions
                .iter()
                .map(|own| format!("  {} is {} by {}", own.subject, own.label, sources.name(own.rule()))),
        );
        Ok(Absence::Explained(lines))
    }
}
