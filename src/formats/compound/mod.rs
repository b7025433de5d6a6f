//! Compounds as text: the bracket notation, JSON, a tree for the terminal, SVG and DOT.

pub(crate) mod notation;

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::error::Fault;
use crate::formats::trees::{Concatenation, Document, dot, phrase_svg, svg};
use crate::model::compound::{Compound, Part};
use crate::model::phrase::{NodeKind, PhraseTree};

/// The files that are read in a folder.
pub(crate) const EXTENSIONS: [&str; 5] = ["txt", "itx", "tsv", "csv", "xlsx"];
const JSON_FORMAT: u32 = 1;

/// How to print compounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum CompoundFormat {
    /// One line for each line, such as <<a-b>T6-c>K1
    Brackets,
    /// A tree for the terminal, with the rule behind each type
    Tree,
    /// One JSON object a line
    Json,
    /// One picture, with the compounds under each other
    Svg,
    /// One Graphviz graph, with a cluster for each compound
    Dot,
}

/// An analysis, and the steps of its paraphrase if they were asked for.
pub(crate) type Shown = (Compound, Option<Vec<String>>);

impl CompoundFormat {
    /// The output for the line `input`, whose analyses are `shown`.
    pub fn pieces(self, input: &str, shown: &[Shown]) -> Vec<String> {
        let steps = |(_, steps): &Shown| steps.as_ref().map(|steps| steps.join("; "));
        match self {
            Self::Brackets => {
                let cells = shown.iter().flat_map(|one| std::iter::once(one.0.to_string()).chain(steps(one)));
                vec![cells.collect::<Vec<_>>().join("\t") + "\n"]
            }
            Self::Json => {
                let analyses: Vec<Value> = shown.iter().map(object).collect();
                vec![format!("{}\n", json!({ "format": JSON_FORMAT, "input": input, "analyses": analyses }))]
            }
            Self::Tree => shown.iter().map(outline).collect(),
            Self::Svg | Self::Dot => {
                let draw = if self == Self::Svg { phrase_svg::phrases } else { dot::phrases };
                let caption = |one: &Shown| steps(one).unwrap_or_else(|| one.0.members.join("-"));
                shown.iter().map(|one| draw(&phrase_tree(&one.0), &caption(one))).collect()
            }
        }
    }

    /// The output for a line that holds no compound: a blank, a comment, or one that has an `error`.
    pub fn echo(self, input: &str, error: Option<&str>) -> Option<String> {
        match self {
            Self::Brackets => Some(format!("{input}\n")),
            Self::Json => {
                Some(format!("{}\n", json!({ "format": JSON_FORMAT, "input": input, "analyses": [], "error": error })))
            }
            Self::Tree => error.map(|_| format!("{}\n\n", crate::formats::trees::terminal::printable(input))),
            Self::Svg | Self::Dot => None,
        }
    }

    pub fn document(self) -> Box<dyn Document> {
        match self {
            Self::Svg => Box::new(svg::Stack::default()),
            Self::Dot => Box::new(dot::Graph::default()),
            Self::Json => Box::new(JsonLines),
            _ => Box::new(Concatenation),
        }
    }
}

/// A file that cannot be read has an object with an `error`, as a line has.
struct JsonLines;

impl Document for JsonLines {
    fn add(&mut self, piece: &str, out: &mut dyn Write) -> io::Result<()> {
        Concatenation.add(piece, out)
    }

    fn stand_in(&self) -> Option<fn(&Fault) -> String> {
        Some(|fault| {
            let (error, file) = (fault.message(), fault.file());
            format!("{}\n", json!({ "format": JSON_FORMAT, "input": "", "analyses": [], "error": error, "file": file }))
        })
    }
}

/// Members are counted from 1 here, as words are in the other jobs' JSON.
pub(crate) fn object((compound, steps): &Shown) -> Value {
    let rounded = |cost: f32| (f64::from(cost) * 100.0).round() / 100.0 + 0.0;
    let brackets = compound.brackets.iter().map(|bracket| {
        json!({
            "first": bracket.members.start + 1,
            "last": bracket.members.end,
            "head": bracket.head + 1,
            "type": bracket.tag,
            "rule": bracket.rule,
            "cost": rounded(bracket.cost),
        })
    });
    json!({
        "text": compound.to_string(),
        "members": compound.members,
        "brackets": brackets.collect::<Vec<_>>(),
        "cost": rounded(compound.cost),
        "paraphrase": steps,
    })
}

fn outline((compound, steps): &Shown) -> String {
    let (parts, mut out) = (compound.parts(), String::new());
    let mut waiting: Vec<_> = parts.last().into_iter().flatten().rev().map(|&part| (part, String::new(), "")).collect();
    while let Some((part, indent, branch)) = waiting.pop() {
        out.extend([&indent, branch]);
        match part {
            Part::Member(at) => out += &compound.members[at],
            Part::Bracket(at) => {
                let bracket = &compound.brackets[at];
                out += bracket.tag.as_deref().unwrap_or("?");
                out.extend(bracket.rule.iter().flat_map(|rule| ["  ", rule]));
                let indent = indent + &branch.replace("├─", "│ ").replace("└─", "  ");
                let branches = std::iter::once("└─ ").chain(std::iter::repeat("├─ "));
                waiting.extend(parts[at].iter().rev().zip(branches).map(|(&part, it)| (part, indent.clone(), it)));
            }
        }
        out.push('\n');
    }
    out.extend(steps.iter().flatten().flat_map(|step| [step, "\n"]));
    out + "\n"
}

pub(crate) fn phrase_tree(compound: &Compound) -> PhraseTree {
    let mut tree = PhraseTree::default();
    for (at, member) in compound.members.iter().enumerate() {
        for bracket in compound.brackets.iter().rev().filter(|bracket| bracket.members.start == at) {
            tree.open(bracket.tag.as_deref().unwrap_or("?"));
        }
        tree.leaf("", NodeKind::word(member));
        compound.brackets.iter().filter(|bracket| bracket.members.end == at + 1).for_each(|_| tree.close());
    }
    tree
}
