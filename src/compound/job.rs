//! The compound job as a [`Job`]. A line that is bracketed and typed in full is gold: its
//! members are analysed afresh. So is a line with a written word, a tab and its analysis.

use std::sync::Arc;

use clap::ValueEnum;
use rayon::prelude::*;
use serde_json::json;

use super::counts::Counts;
use super::evaluate;
use super::gold::Gold;
use crate::compound::explain::Refusal;
use crate::compound::{Bracket, Compound, Compounder, Method, locate};
use crate::error::{Error, Fault};
use crate::formats::compound::notation::{self, Flaw};
use crate::formats::compound::{EXTENSIONS, phrase_tree};
use crate::formats::input::{Input, Line};
use crate::formats::script::Script;
use crate::formats::text::is_blank_or_comment;
use crate::job::{
    Absence, Case, Corpus, Decision, Display, Drawing, Example, Expected, Files, Job, Options, Report, Scored, Sketch,
    Sources, Task, Trial, Tried, Unit, Units, Wanted, WrittenRule, drawing, fingerprint,
};
use crate::rules::Pack;
use crate::rules::rule::Force;
use crate::sorting::Sorting;

/// A bracket's rival is looked for among so many analyses.
const RIVALS: usize = 30;

struct Written<'a> {
    compounder: &'a Compounder,
    file: Arc<str>,
    /// What is analysed.
    line: Line,
    script: Script,
    gold: Option<Compound>,
}

/// The lines that hold a compound, each with the name of its file.
fn lines(corpus: &Corpus) -> impl Iterator<Item = Result<(Arc<str>, Line), Fault>> {
    corpus.items(&EXTENSIONS, |_, input| {
        let file = input.name.clone();
        let lines = input.filter(|line| !line.as_ref().is_ok_and(|line| is_blank_or_comment(&line.text)));
        Ok(lines.map(move |line| Ok((file.clone(), line?))))
    })
}

impl Job for Compounder {
    type Gold = Gold;
    /// The scores, and a line for each fold.
    type Tally = (evaluate::Report, Vec<String>);

    fn load(pack: &Pack, options: &Options) -> Result<Self, Error> {
        if options.bare {
            return Err(Error::Usage("a compound pack has no --bare".into()));
        }
        let unknown = |_| Error::Usage("the methods of a compound pack are chart, 2011 and left".into());
        let method = options.method.as_deref().map_or(Ok(Method::Chart), |name| Method::from_str(name, false));
        Ok(Self::new(pack, method.map_err(unknown)?, !options.no_weights)?.exact(options.exact))
    }

    fn summary(&self, pack: &Pack, _: &Report) -> Result<String, Error> {
        // Only one method reads every file of counts.
        Counts::load(pack, |_| true).map_err(|fault| Error::Pack(vec![fault]))?;
        let (grammar, weights) = (&self.grammar, self.fitted.brackets.count() + self.fitted.splits.count());
        let of_sandhi = grammar.sandhi.junctions.rules.len() + grammar.sandhi.forms.len();
        let (types, rules) =
            (grammar.types.printed().count(), grammar.rules.len() + of_sandhi + grammar.paraphrases.rules.len());
        Ok(format!("{types} types, {rules} rules, {weights} fitted weights"))
    }

    /// An example is a line. Its result is its analysis, its written form or its paraphrase, by the kind of rule.
    fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        if rule.section == "final" || (rule.section == "junction" && !example.input().contains('-')) {
            return Ok(None);
        }
        let (best, fired) = self.trace(example.input(), Script::Iast).map_err(|flaw| flaw.message)?;
        let steps = self.steps(&best, Script::Iast, &mut |_| ()).map_err(|flaw| flaw.message)?;
        let (phrase, word) = steps.last().and_then(|step| step.split_once(" = ")).unwrap_or_default();
        let fires = fired.contains(rule.id.as_str());
        let is_missing = !fires && !example.is_counter;
        let result = match rule.section.as_str() {
            "paraphrase" if !is_missing => phrase.to_owned(),
            "junction" | "form" if !is_missing => word.to_owned(),
            _ => best.to_string(),
        };
        let is_other = is_missing || example.result().is_some_and(|it| it != result);
        Ok(Some(Trial {
            fires,
            wins: (rule.section == "rule" && rule.force != Force::Forbids).then_some(!is_other),
            gives: is_other.then_some(result),
        }))
    }

    fn draw(&self, request: &Sketch, drawing: &mut Drawing) -> Result<(), Error> {
        let to = drawing.script;
        let lines = Input::from_text("input", &request.text)
            .filter(|line| !line.as_ref().is_ok_and(|line| is_blank_or_comment(&line.text)));
        drawing.add_each(lines, |drawing, line| {
            let (script, fault) = (self.script_of(&line.text, request.script), |flaw| locate(flaw, "input", (&line.text, line.number)));
            let compound = self.analyses(&line.text, script, 1).map_err(fault)?.pop().unwrap_or_default();
            let (steps, forms) = (self.steps(&compound, script, &mut |_| ()).map_err(fault)?, Display { from: Some(script), to });
            // The tree opens its brackets from left to right, and the outer before the inner.
            let mut brackets: Vec<_> = compound.brackets.iter().rev().collect();
            brackets.order_by_key(|bracket| bracket.members.start);
            let mut nodes = drawing::phrases(&phrase_tree(&compound), forms);
            nodes.iter_mut().filter(|node| node["label"] != "").zip(&brackets).for_each(|(node, bracket)| node["rule"] = json!(bracket.rule));
            drawing.rules.extend(brackets.iter().filter_map(|bracket| bracket.rule.clone()));
            Ok(vec![
                json!({ "kind": "phrases", "title": "Members and types", "nodes": nodes }),
                json!({ "kind": "lines", "title": "Paraphrase", "lines": steps.iter().map(|step| forms.text(step)).collect::<Vec<_>>() }),
            ])
        });
        Ok(())
    }

    fn read_gold(&self, task: &Task<'_>) -> Result<Vec<Gold>, Error> {
        let mut gold = task.gather(lines(&task.corpus), |(file, Line { number, text })| {
            self.gold(&text, self.script_of(&text, task.corpus.script))
                .map_err(|flaw| locate(flaw, &file, (&text, number)))
        });
        match task.options.folds.map(usize::from) {
            _ if gold.is_empty() => return Err(task.corpus.fault("there is no annotated compound here").into()),
            Some(folds) if gold.len() < folds => {
                return Err(Error::Usage(format!(
                    "{folds} folds need as many compounds, and there are {}",
                    gold.len()
                )));
            }
            Some(_) => fastrand::Rng::with_seed(1).shuffle(&mut gold),
            None => {}
        }
        Ok(gold)
    }

    fn score(&self, gold: &[&Gold], task: &Task<'_>, (total, folds): &mut Self::Tally) -> Result<(), Error> {
        let report = gold
            .par_iter()
            .map(|gold| self.judge(gold, task.options.paraphrase))
            .reduce(Default::default, evaluate::Report::merge);
        folds.extend(task.options.folds.map(|_| format!("fold {}: {}\n", folds.len() + 1, report.headline())));
        *total = std::mem::take(total).merge(report);
        Ok(())
    }

    fn report(&self, (total, folds): Self::Tally, _: &Task<'_>) -> Result<Scored, Error> {
        Ok(total.scored(folds.concat() + if folds.is_empty() { "" } else { "\n" }))
    }

    fn fit(&self, pack: &Pack, gold: &[&Gold], task: &Task<'_>) -> Result<Files, Error> {
        task.announce(gold.len(), "compounds");
        Ok(Self::fit(self, pack, gold, (task.plan, task.options.no_weights || task.options.folds.is_some()))?)
    }

    fn read<'a>(&'a self, corpus: &'a Corpus) -> Units<'a> {
        Box::new(lines(corpus).map(move |line| {
            let (file, Line { number, text }) = line?;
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
            Ok(Box::new(Written { compounder: self, file, line, script, gold }) as Box<dyn Unit>)
        }))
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
            rivalry: Vec::new(),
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
        let remarks = self.compounder.fallbacks(&best).collect();
        Ok(Case { fingerprint: fingerprint([text.as_str()]), text, decisions, gold, fired, remarks, ..Case::default() })
    }

    fn weigh(&self, case: &mut Case, _: &Sources<'_>) -> Result<(), Fault> {
        let (compounder, line) = (self.compounder, &self.line.text);
        let all = compounder.rivals(line, self.script, RIVALS).map_err(|flaw| self.fault(flaw))?;
        let Some((best, others)) = all.split_first() else { return Ok(()) };
        for decision in &mut case.decisions {
            let is_own =
                |it: &Bracket| place(it) == decision.place && it.tag.as_deref().unwrap_or("?") == decision.label;
            decision.rivalry = match others.iter().find(|other| !other.brackets.iter().any(is_own)) {
                None => vec![format!("no rival among the best {RIVALS} analyses")],
                Some(rival) => {
                    let differences =
                        compounder.differences(line, self.script, [best, rival]).map_err(|flaw| self.fault(flaw))?;
                    [format!("rival {rival}, margin {:.2}", rival.cost - best.cost)]
                        .into_iter()
                        .chain(differences)
                        .collect()
                }
            };
        }
        Ok(())
    }

    fn words(&self, _: &Case) -> Vec<String> {
        self.best().map(|best| best.members).unwrap_or_default()
    }

    fn why_not(&self, wanted: &Wanted, case: &Case, sources: &Sources<'_>) -> Result<Absence, Fault> {
        let span = wanted.first..wanted.second.map_or(0, |last| last + 1);
        let found = self.compounder.best_with(&self.line.text, self.script, span.clone(), Some(&wanted.label));
        let best = self.best()?;
        let remedy = |turning| self.compounder.remedy(&best, self.script, &span, &wanted.label, turning);
        let rival = match found.map_err(|flaw| self.fault(flaw))? {
            Ok(rival) => rival,
            Err(Refusal::Unproposed) => {
                return Ok(Absence { remedy: remedy(None), ..Absence::not_proposed(wanted.clone()) });
            }
            Err(Refusal::Rule(rule)) => {
                let remedy = sources.find(&rule).filter(|rule| rule.force == Force::Decides).and_then(|_| remedy(None));
                return Ok(Absence {
                    remedy,
                    ..Absence::explained(vec![format!("The rule {} forbids it.", sources.name(&rule))])
                });
            }
            Err(Refusal::Given) => {
                return Ok(Absence::explained(vec![
                    "It contradicts a bracket or a type that the line gives.".to_owned(),
                ]));
            }
        };
        let costs = |compound: &Compound| compound.brackets.iter().map(|bracket| bracket.cost).sum::<f32>();
        let own = rival.brackets.iter().find(|bracket| bracket.members == span);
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
        lines.extend(
            self.compounder
                .differences(&self.line.text, self.script, [&best, &rival])
                .map_err(|flaw| self.fault(flaw))?,
        );
        let rule = own.and_then(|own| sources.find(own.rule.as_ref()?));
        let turning = rule.map(|rule| rule.cost() - (costs(&rival) - costs(&best)));
        Ok(Absence { remedy: remedy(turning), ..Absence::explained(lines) })
    }
}
