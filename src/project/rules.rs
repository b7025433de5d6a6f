//! The sections that a project pack has besides the parser's.

use std::ops::Range;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::linkage::Directions;
use super::words::UPOS;
use crate::rules::condition::{Condition, Variables};
use crate::rules::items::Sort::Node;
use crate::rules::templates::Templates;
use crate::rules::weights::MAX_WEIGHT;
use crate::rules::{Compiler, Text};

pub(super) const SECTIONS: [&str; 9] =
    ["projection", "spelling", "linkage", "tag", "tag_templates", "phrase", "alignment", "constituent", "pairs"];

const WORD: Variables<'_> = &[("word", Node)];
const TAGGING: Variables<'_> = &[("word", Node), ("tag", Node), ("previous", Node)];

/// A sentence pair, and the target word in it that a rule is about, counted from 1.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Example {
    pub text: Text,
    pub word: usize,
}

/// A rule of any section: a condition, and `then` what follows from it.
#[derive(Debug)]
pub(super) struct Rule<T> {
    pub id: String,
    pub cite: Option<String>,
    pub span: Range<usize>,
    pub when: Condition,
    pub then: T,
    pub examples: Vec<Example>,
    pub counterexamples: Vec<Example>,
}

/// Declares how a section's rules are written. serde cannot flatten the common keys and keep their spans.
macro_rules! written {
    ($name:ident { $($(#[$attribute:meta])* $key:ident: $kind:ty),* }) => {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct $name {
            id: Text,
            cite: Option<String>,
            when: Option<Text>,
            #[serde(default)]
            examples: Vec<Example>,
            #[serde(default)]
            counterexamples: Vec<Example>,
            $($(#[$attribute])* $key: $kind),*
        }

        impl Written for $name {
            type Own = ($($kind,)*);

            fn compile(self, compiler: &mut Compiler<'_>, variables: Variables<'_>) -> Rule<Self::Own> {
                let Self { id, cite, when, examples, counterexamples, $($key),* } = self;
                let when = compiler.optional(when.as_ref(), variables);
                Rule { span: id.span(), id: id.into_inner(), cite, when, then: ($($key,)*), examples, counterexamples }
            }
        }
    };
}

trait Written: DeserializeOwned {
    type Own;

    fn compile(self, compiler: &mut Compiler<'_>, variables: Variables<'_>) -> Rule<Self::Own>;
}

written!(WrittenTag { upos: Vec<Text>, #[serde(default)] cost: f32, #[serde(default)] only: bool });
written!(WrittenPhrase { head: Side });
written!(WrittenAlignment {
    #[serde(default)]
    drop: bool
});
written!(WrittenConstituent { label: String, core: Option<String> });

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Side {
    Left,
    Right,
}

/// What a `[[tag]]` rule proposes.
#[derive(Debug)]
pub(super) struct Tags {
    /// Indices of [`UPOS`], the likeliest first.
    pub upos: Vec<usize>,
    pub cost: f32,
    /// No later rule is asked.
    pub is_final: bool,
}

/// What a `[[constituent]]` rule calls a word's phrase, and its phrase of the set P within that.
#[derive(Debug)]
pub(super) struct Labels {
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
    /// The most trusted kind of link first. True where the link is dropped.
    pub alignments: Vec<Rule<bool>>,
    pub constituents: Vec<Rule<Labels>>,
    /// Sentence pairs that examples can name.
    pub pairs: Vec<(Text, Text)>,
}

fn section<W: Written, T>(
    compiler: &mut Compiler<'_>,
    name: &str,
    variables: Variables<'_>,
    mut finish: impl FnMut(&mut Compiler<'_>, Range<usize>, W::Own) -> T,
) -> Vec<Rule<T>> {
    let written: Vec<W> = compiler.rules(name);
    let compile = |written: W| {
        let Rule { id, cite, span, when, then, examples, counterexamples } = written.compile(compiler, variables);
        Rule { then: finish(compiler, span.clone(), then), id, cite, span, when, examples, counterexamples }
    };
    written.into_iter().map(compile).collect()
}

impl Rules {
    pub fn compile(compiler: &mut Compiler<'_>) -> Self {
        let settings: Settings = compiler.settings("projection").unwrap_or_default();
        if ![settings.tag_beam, settings.arc_beam].iter().all(|beam| (0.0..=MAX_WEIGHT).contains(beam)) {
            let fault = compiler.pack.general_fault(format!("in [projection], a beam is from 0 to {MAX_WEIGHT}"));
            compiler.faults.push(fault);
        }
        let tags = section::<WrittenTag, _>(compiler, "tag", WORD, |compiler, span, (upos, cost, is_final)| {
            if !(-MAX_WEIGHT..=MAX_WEIGHT).contains(&cost) {
                compiler.reject(span, format!("a cost is a number from -{MAX_WEIGHT} to {MAX_WEIGHT}"));
            }
            let upos = upos.iter().filter_map(|name| compiler.look_up("part of speech", name, &UPOS)).collect();
            Tags { upos, cost, is_final }
        });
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
            phrases: section::<WrittenPhrase, _>(compiler, "phrase", &neighbours, |_, _, (side,)| side),
            alignments: section::<WrittenAlignment, _>(compiler, "alignment", &link, |_, _, (drop,)| drop),
            constituents: section::<WrittenConstituent, _>(compiler, "constituent", WORD, |_, _, (whole, core)| {
                Labels { whole, core }
            }),
            pairs: compiler.named("pairs"),
        }
    }
}
