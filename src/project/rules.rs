//! The sections that a project pack has besides the parser's.

use std::ops::Range;

use serde::Deserialize;

use super::bridge::Lender;
use super::linkage::Directions;
use super::words::UPOS;
use crate::rules::condition::Variables;
use crate::rules::items::Sort::Node;
use crate::rules::rule::{Nothing, Rule};
use crate::rules::templates::Templates;
use crate::rules::weights::MAX_WEIGHT;
use crate::rules::{Compiler, Text};

pub(super) const SECTIONS: [&str; 9] =
    ["projection", "spelling", "linkage", "tag", "tag_templates", "phrase", "alignment", "constituent", "pairs"];

/// The pairs that are looked ahead at are all in memory.
const MAX_LOOK_AHEAD: usize = 100_000;

const WORD: Variables<'_> = &[("word", Node)];
const TAGGING: Variables<'_> = &[("word", Node), ("tag", Node), ("previous", Node)];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenTag {
    upos: Option<Vec<Text>>,
    like: Option<Lender>,
}

/// What a `[[tag]]` rule proposes.
pub(super) struct Tags {
    /// Indices of [`UPOS`], the likeliest first.
    pub upos: Vec<usize>,
    /// Of those, only the one that this word has.
    pub like: Option<Lender>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenPhrase {
    head: Side,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Side {
    Left,
    Right,
}

/// What a `[[constituent]]` rule calls a word's phrase, and its phrase of the set P within that.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Labels {
    #[serde(rename = "label")]
    pub whole: String,
    pub core: Option<String>,
}

/// `[projection]`
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Settings {
    /// Which of several equally good target words heads a source word's translation.
    pub head: Side,
    /// A part of speech that costs this much more than the word's best is not offered to the solver.
    pub tag_beam: f32,
    /// Nor is an arc that costs this much more than the word's best, unless no tree is found without it.
    pub arc_beam: f32,
    /// In direct projection, the side on which an unaligned word finds its head.
    pub dpa_unaligned: Side,
    /// The characters to separate from either end of a word of plain text.
    pub marks: String,
    /// Those to separate only from the end of its last word.
    pub final_marks: String,
    /// How many pairs are read and learnt from before the first of them is parsed. With 0 nothing is learnt.
    pub look_ahead: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            head: Side::Left,
            tag_beam: 1.0,
            arc_beam: MAX_WEIGHT,
            dpa_unaligned: Side::Right,
            marks: String::new(),
            final_marks: String::new(),
            look_ahead: 0,
        }
    }
}

pub(super) struct Rules {
    pub settings: Settings,
    /// Replacements that give a target word its `form`.
    pub spelling: Vec<(String, String)>,
    pub directions: Option<Directions>,
    pub tags: Vec<Rule<Tags>>,
    pub tag_templates: Templates,
    /// Each joins two neighbours into a phrase of the set P, with its head on one side.
    pub phrases: Vec<Rule<Side>>,
    /// The most trusted kind of link first.
    pub alignments: Vec<Rule<Nothing>>,
    pub constituents: Vec<Rule<Labels>>,
    /// Sentence pairs that examples can name.
    pub pairs: Vec<(Text, Text)>,
}

impl Tags {
    fn compile(compiler: &mut Compiler<'_>, span: Range<usize>, WrittenTag { upos, like }: WrittenTag) -> Self {
        if upos.is_none() && like.is_none() {
            compiler.reject(span, "a [[tag]] rule needs `upos`, `like` or both");
        }
        let listed =
            |names: Vec<Text>| names.iter().filter_map(|it| compiler.look_up("part of speech", it, &UPOS)).collect();
        Self { upos: upos.map_or_else(|| (0..UPOS.len()).collect(), listed), like }
    }
}

impl Rules {
    pub fn compile(compiler: &mut Compiler<'_>) -> Self {
        let settings: Settings = compiler.settings("projection").unwrap_or_default();
        if ![settings.tag_beam, settings.arc_beam].iter().all(|beam| (0.0..=MAX_WEIGHT).contains(beam)) {
            let fault = compiler.pack.general_fault(format!("in [projection], a beam is from 0 to {MAX_WEIGHT}"));
            compiler.faults.push(fault);
        }
        if settings.look_ahead > MAX_LOOK_AHEAD {
            let fault = compiler.pack.general_fault(format!("in [projection], look_ahead is at most {MAX_LOOK_AHEAD}"));
            compiler.faults.push(fault);
        }
        let tags = compiler.compiled(("tag", "when cost decides fallback examples"), WORD, Tags::compile);
        // The tagger's weights share a file with those of arcs.
        let prefixed = |(name, parts): (Text, Text)| (Text::new(name.span(), format!("tag/{}", name.get_ref())), parts);
        let templates: Vec<_> = compiler.named("tag_templates").into_iter().map(prefixed).collect();
        let spelling = compiler.named::<String>("spelling").into_iter().map(|(from, to)| (from.into_inner(), to));
        let (neighbours, link) = ([("left", Node), ("right", Node)], [("source", Node), ("target", Node)]);
        Self {
            settings,
            spelling: spelling.filter(|(from, _)| !from.is_empty()).collect(),
            directions: compiler.settings("linkage"),
            tags,
            tag_templates: compiler.templates(&templates, TAGGING),
            phrases: compiler.compiled(("phrase", "when examples"), &neighbours, |_, _, WrittenPhrase { head }| head),
            alignments: compiler.compiled(("alignment", "when forbids examples"), &link, |_, _, nothing| nothing),
            constituents: compiler.compiled(("constituent", "when examples"), WORD, |_, _, labels| labels),
            pairs: compiler.named("pairs"),
        }
    }
}
