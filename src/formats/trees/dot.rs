//! Trees for Graphviz: one graph, with a cluster for each sentence.

use std::fmt::Write as _;
use std::io::{self, Write};

use crate::formats::trees::{Document, phrase_svg};
use crate::model::phrase::PhraseTree;
use crate::model::sentence::Sentence;

/// Stands for the sentence's number in a piece, which only the [`Graph`] knows. [`quoted`] never writes it.
const SENTENCE: char = '\u{1}';
const HEADER: &str = "digraph trees {\n  graph [ordering=out, color=lightgrey, fontname=\"sans-serif\", fontsize=10];\n  \
                      node [shape=plaintext, fontname=\"sans-serif\"];\n  \
                      edge [fontname=\"sans-serif\", fontsize=11, fontcolor=\"#1849a9\", color=\"#667085\"];\n";

/// `lines` as one DOT string, in which Graphviz finds no escape or entity of its own.
fn quoted(lines: &[&str]) -> String {
    let plain = |line: &&str| {
        line.replace(char::is_control, "\u{fffd}").replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", lines.iter().filter(|line| !line.is_empty()).map(plain).collect::<Vec<_>>().join("\\n"))
}

fn cluster(caption: &str, body: &str) -> String {
    format!("  subgraph cluster_{SENTENCE} {{\n    label={};\n{body}  }}\n", quoted(&[caption]))
}

/// A piece for a [`Graph`]: arrows from heads to dependents, each word with its number.
pub(crate) fn dependencies(sentence: &Sentence) -> String {
    let mut body = format!("    s{SENTENCE}_0 [shape=point];\n");
    for (word, number) in sentence.words.iter().zip(1..) {
        let _ = writeln!(
            body,
            "    s{SENTENCE}_{number} [label={}];",
            quoted(&[&format!("{} ({number})", word.form), if word.is_guessed() { "guessed" } else { "" }])
        );
    }
    for (word, number) in sentence.words.iter().zip(1..) {
        if let Some(head) = word.head {
            let label = quoted(&[&format!(" {} ", word.relation)]);
            let _ = writeln!(body, "    s{SENTENCE}_{head} -> s{SENTENCE}_{number} [label={label}];");
        }
    }
    cluster(sentence.comment("sent_id").unwrap_or(""), &body)
}

/// A piece for a [`Graph`]: a phrase-structure tree.
pub(crate) fn phrases(tree: &PhraseTree, caption: &str) -> String {
    let mut body = String::new();
    for (at, (label, text)) in phrase_svg::captions(tree).iter().enumerate() {
        let _ = writeln!(body, "    s{SENTENCE}_{at} [label={}];", quoted(&[label, text]));
        if let Some(parent) = tree.nodes[at].parent {
            let _ = writeln!(body, "    s{SENTENCE}_{parent} -> s{SENTENCE}_{at} [arrowhead=none];");
        }
    }
    cluster(caption, &body)
}

/// Joins pieces into one graph.
#[derive(Default)]
pub(crate) struct Graph {
    sentences: usize,
}

impl Document for Graph {
    fn add(&mut self, piece: &str, out: &mut dyn Write) -> io::Result<()> {
        let header = if self.sentences == 0 { HEADER } else { "" };
        self.sentences += 1;
        write!(out, "{header}{}", piece.replace(SENTENCE, &self.sentences.to_string()))
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}}}", if self.sentences == 0 { HEADER } else { "" })
    }
}
