//! The jobs that are only drawn: conversion, compounds and projection.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::packs::Engine;
use super::views::{self, Display};
use crate::compound::{Compounder, locate};
use crate::convert::{Converter, Options};
use crate::error::{Error, Fault};
use crate::formats::alignment;
use crate::formats::compound::phrase_tree;
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::formats::text::is_blank_or_comment;
use crate::project::Projector;
use crate::rules::Job;

/// More inputs than these in one request are not drawn.
const MAX_INPUTS: usize = 20;
const MAX_BYTES: usize = 100_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    pack: Option<String>,
    /// Trees, compounds, or source parses.
    text: String,
    /// For projection.
    #[serde(default)]
    target: String,
    #[serde(default)]
    alignment: String,
    script: Option<Script>,
}

#[derive(Default)]
struct Drawing {
    /// For each input, what to draw side by side.
    figures: Vec<Vec<Value>>,
    notes: Vec<String>,
    rules: Vec<String>,
}

impl Workbench {
    pub(super) fn draw(&mut self, job: Job, request: &Request, shown_in: Option<Script>) -> Result<Value, Error> {
        if request.text.len() + request.target.len() + request.alignment.len() > MAX_BYTES {
            return Err(Error::Usage(format!(
                "the page draws up to {MAX_BYTES} bytes at a time; use the command line for more"
            )));
        }
        let (loaded, mut drawing) = (self.packs.get(job, request.pack.as_deref())?, Drawing::default());
        match &loaded.engine {
            Engine::Convert(converter) => drawing.convert(converter, request, shown_in),
            Engine::Compound(compounder) => drawing.compound(compounder, request, shown_in),
            Engine::Project(projector) => drawing.project(projector, request, shown_in)?,
            Engine::Parse(_) => return Err(Error::Usage("add a sentence to have it parsed".into())),
        }
        let rules = loaded.describe(drawing.rules.iter().map(String::as_str));
        Ok(json!({ "figures": drawing.figures, "notes": drawing.notes, "rules": rules }))
    }
}

impl Drawing {
    fn add_each<T>(
        &mut self,
        inputs: impl Iterator<Item = Result<T, Fault>>,
        draw: impl Fn(&mut Self, T) -> Result<Vec<Value>, Fault>,
    ) {
        for (at, input) in inputs.enumerate() {
            if at == MAX_INPUTS {
                return self.notes.push(format!("Only the first {MAX_INPUTS} are drawn."));
            }
            match input.and_then(|input| draw(self, input)) {
                Ok(figure) => self.figures.push(figure),
                Err(fault) => self.notes.push(fault.to_string()),
            }
        }
    }

    fn compound(&mut self, compounder: &Compounder, request: &Request, to: Option<Script>) {
        let lines = Input::from_text("input", &request.text)
            .filter(|line| !line.as_ref().is_ok_and(|line| is_blank_or_comment(&line.text)));
        self.add_each(lines, |drawing, line| {
            let (script, fault) = (compounder.script_of(&line.text, request.script), |flaw| locate(flaw, "input", (&line.text, line.number)));
            let compound = compounder.analyses(&line.text, script, 1).map_err(fault)?.pop().unwrap_or_default();
            let (steps, forms) = (compounder.steps(&compound, script, &mut |_| ()).map_err(fault)?, Display { from: Some(script), to });
            // The tree opens its brackets from left to right, and the outer before the inner.
            let mut brackets: Vec<_> = compound.brackets.iter().rev().collect();
            brackets.sort_by_key(|bracket| bracket.members.start);
            let mut nodes = views::phrases(&phrase_tree(&compound), forms);
            nodes.iter_mut().filter(|node| node["label"] != "").zip(&brackets).for_each(|(node, bracket)| node["rule"] = json!(bracket.rule));
            drawing.rules.extend(brackets.iter().filter_map(|bracket| bracket.rule.clone()));
            Ok(vec![
                json!({ "kind": "phrases", "title": "Members and types", "nodes": nodes }),
                json!({ "kind": "lines", "title": "Paraphrase", "lines": steps.iter().map(|step| forms.text(step)).collect::<Vec<_>>() }),
            ])
        });
    }

    fn project(&mut self, projector: &Projector, request: &Request, to: Option<Script>) -> Result<(), Fault> {
        let (source, target) = (Input::from_text("source", &request.text), Input::from_text("target", &request.target));
        let links = (!request.alignment.trim().is_empty()).then(|| Input::from_text("alignment", &request.alignment));
        self.add_each(alignment::read(source, target, links, projector.marks())?, |drawing, pair| {
            let target = projector.sentence(&pair, &projector.weights)?;
            let is_devanagari = target.words.iter().any(|word| Script::detect(&word.form) == Some(Script::Devanagari));
            let (plain, forms) =
                (Display::default(), Display { from: is_devanagari.then_some(Script::Devanagari), to });
            drawing.rules.extend(views::rules_of(&target).map(str::to_owned));
            drawing.notes.extend(pair.doubts.iter().cloned());
            drawing.notes.extend(target.comment("partial").map(|reason| format!("This tree is partial: {reason}.")));
            Ok(vec![json!({
                "kind": "alignment",
                "title": "Source, alignment and target",
                "source": views::words(&*projector.source_trees(&pair)?, plain, plain),
                "words": views::words(&target, forms, plain),
                "links": pair.links,
            })])
        });
        Ok(())
    }

    fn convert(&mut self, converter: &Converter, request: &Request, to: Option<Script>) {
        self.add_each(converter.read(Input::from_text("input", &request.text), None), |drawing, written| {
            let conversion = converter.convert_written(&written, ("input", 1), Options { script: request.script, suggest: false })?;
            let (sentence, tree) = (&conversion.sentence, converter.build(&written)?.tree);
            let forms = Display { from: converter.rules.script_of(sentence.words.iter().map(|word| word.form.as_str()), request.script), to };
            drawing.notes.extend(conversion.warnings.iter().map(Fault::to_string));
            drawing.rules.extend(views::rules_of(sentence).map(str::to_owned));
            Ok(vec![
                json!({ "kind": "phrases", "title": "Phrase structure", "nodes": views::phrases(&tree, forms) }),
                json!({ "kind": "dependencies", "title": "Dependencies", "words": views::words(sentence, forms, Display::default()) }),
            ])
        });
    }
}
