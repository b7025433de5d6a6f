//! `[search]`: how long and how widely the best parse is looked for, and how its pieces are named.

use serde::Deserialize;

use crate::rules::templates::Templates;
use crate::rules::weights::{self, MAX_WEIGHT};
use crate::rules::{Compiler, Text};
use crate::solver::beam::Beam;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Search {
    /// Steps for one sentence.
    pub budget: u64,
    /// Names that constraints can be limited to. The first is the default.
    pub modes: Vec<String>,
    /// The relation that joins the fragments of a partial parse.
    pub fragment: String,
    /// The relation of punctuation to the root.
    pub punctuation: String,
    /// An arc whose margin is below this is a close call.
    pub close_call: f32,
    /// The best parse is first looked for among the arcs that cost at most this much more than their word's best.
    pub beam: f32,
    /// Steps for that search, if they are fewer than `budget`.
    pub beam_budget: u64,
    /// Templates that judge all arcs. The others judge only those within `coarse_beam` of their word's best.
    pub coarse: Vec<Text>,
    pub coarse_beam: f32,
}

impl Search {
    /// The names of the coarse templates. Weights that were fitted without some of them would make them a poor judge, so
    /// then all templates judge all arcs.
    pub(super) fn coarse_templates(&mut self, compiler: &mut Compiler<'_>, templates: &Templates) -> Vec<String> {
        let (pack, known) = (compiler.pack, templates.list.iter().map(|it| it.name.as_str()).collect::<Vec<_>>());
        if ![self.beam, self.coarse_beam].iter().all(|width| (0.0..=MAX_WEIGHT).contains(width)) {
            compiler.faults.push(pack.general_fault(format!("in [search], a beam is from 0 to {MAX_WEIGHT}")));
        }
        // A pack may disable a template that the pack which it extends has listed.
        for name in self.coarse.iter().filter(|name| pack.is_own(&name.span())) {
            compiler.look_up("template", name, &known);
        }
        let names: Vec<String> = self.coarse.iter().map(|name| pack.present_name(name.get_ref()).to_owned()).collect();
        if names.is_empty() || !weights::has_templates(pack, &names) {
            self.coarse_beam = MAX_WEIGHT;
        }
        names
    }

    /// `None` if every search is exact.
    pub fn beam(&self) -> Option<Beam> {
        let beam =
            Beam { coarse_width: self.coarse_beam, width: self.beam, dear: self.beam / 3.0, budget: self.beam_budget };
        (beam.width < MAX_WEIGHT || beam.coarse_width < MAX_WEIGHT).then_some(beam)
    }
}

impl Default for Search {
    fn default() -> Self {
        Self {
            budget: 10_000_000,
            modes: vec!["any".into()],
            fragment: "dep".into(),
            punctuation: "punct".into(),
            close_call: 3.0,
            beam: MAX_WEIGHT,
            beam_budget: i64::MAX as u64,
            coarse: Vec::new(),
            coarse_beam: MAX_WEIGHT,
        }
    }
}
