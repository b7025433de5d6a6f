//! A sentence as one line of JSON.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Concatenation, Document};
use crate::error::Fault;
use crate::model::sentence::Sentence;

const FORMAT: u32 = 1;

pub(crate) fn write(sentence: &Sentence) -> String {
    let text = |cell: &str| if cell.is_empty() { Value::Null } else { cell.into() };
    let words = sentence.words.iter().zip(1..).map(|(word, id): (_, usize)| {
        let mut object = json!({ "id": id,
            "form": word.form,
            "lemma": text(&word.lemma),
            "upos": text(&word.upos),
            "xpos": text(&word.xpos),
            "feats": pairs(&word.feats),
            "head": word.head,
            "relation": text(&word.relation),
            "rule": word.rule,
            "misc": pairs(&word.misc), });
        // An infinite margin comes out as null.
        if let Some(Ok(margin)) = word.noted("Margin").map(str::parse::<f64>) {
            object["margin"] = json!(margin);
        }
        object
    });
    let comments: Map<_, _> = sentence.named_comments().map(|(name, value)| (name.into(), value.into())).collect();
    format!("{}\n", json!({ "format": FORMAT, "comments": comments, "words": words.collect::<Vec<_>>() }))
}

/// One object a line, and an object with an `error` in the place of each input that fails.
pub(crate) struct Lines;

impl Document for Lines {
    fn add(&mut self, piece: &str, out: &mut dyn Write) -> io::Result<()> {
        Concatenation.add(piece, out)
    }

    fn stand_in(&self) -> Option<fn(&Fault) -> String> {
        Some(|fault| {
            let (error, file, line) = (fault.message(), fault.file(), fault.line());
            let object =
                json!({ "format": FORMAT, "comments": {}, "words": [], "error": error, "file": file, "line": line });
            format!("{object}\n")
        })
    }
}

/// `A=b|C` as `{"A": "b", "C": true}`.
fn pairs(cell: &str) -> Map<String, Value> {
    let pair = |note: &str| match note.split_once('=') {
        Some((name, value)) => (name.to_owned(), value.into()),
        None => (note.to_owned(), true.into()),
    };
    cell.split('|').filter(|note| !note.is_empty()).map(pair).collect()
}
