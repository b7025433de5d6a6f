//! Saving all sentences as one treebank.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::opened::Shown;
use super::store::Stored;
use super::work::Work;
use crate::error::{Error, Fault};
use crate::formats::script::Script;
use crate::formats::{conllu, spreadsheet};
use crate::model::sentence::Sentence;
use crate::parse::output::Parse;
use crate::parse::{Parser, Prepared};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum SavedFormat {
    Conllu,
    Table,
}

impl Workbench {
    pub(super) fn save(&mut self, format: SavedFormat) -> Result<Value, Error> {
        let ((parser, _), store) = (self.packs.parser()?, &self.store);
        let all = store.sentences.iter().enumerate().map(|(number, stored)| (stored, store.work(number)));
        let kept: Vec<_> = all.filter(|(_, work)| !work.removed).collect();
        if kept.is_empty() {
            return Err(Error::Usage("there is no sentence to save".into()));
        }
        let (mut text, mut faults) = (String::new(), Vec::new());
        for (stored, work) in &kept {
            text +=
                &written(parser, stored, work, format).map_err(|it| faults.push(it.to_string())).unwrap_or_default();
        }
        let name = if matches!(format, SavedFormat::Conllu) { "treebank.conllu" } else { "treebank.tsv" };
        let path = store.write(name, text.as_bytes())?;
        let accepted = kept.iter().filter(|(_, work)| work.accepted.is_some()).count();
        Ok(
            json!({ "name": name, "path": path, "text": text, "accepted": accepted, "sentences": kept.len(), "faults": faults }),
        )
    }
}

/// A sentence that is not accepted is written as it came, so that no guess of the parser becomes gold.
fn written(parser: &Parser, stored: &Stored, work: &Work, format: SavedFormat) -> Result<String, Fault> {
    match (format, &work.accepted) {
        (SavedFormat::Table, Some(accepted)) => Ok(accepted.table.clone()),
        (SavedFormat::Table, None) => {
            let read = stored.read(parser, work)?;
            let Some(table) = read.table else {
                let prepared = parser.prepare(read.lattice, read.script)?;
                return Ok(table_of(parser, &prepared, &prepared.lattice.sentence, None));
            };
            Ok(table.write())
        }
        (SavedFormat::Conllu, _) => {
            let as_it_came = || match work.split {
                Some(_) => stored.read(parser, work),
                None => parser.read_as(stored.wording().raw.clone(), false),
            };
            let mut tree = work.accepted_tree().map_or_else(|| as_it_came().map(|read| parser.as_given(&read)), Ok)?;
            // A tree from format 1 has the id that it had in its own input.
            if tree.comment("sent_id") != Some(&stored.id) {
                tree.set_comment("sent_id", &stored.id);
            }
            Ok(conllu::write(&tree))
        }
    }
}

/// An analysis table for a sentence that came without one, in a script that a table can be read in.
/// `parse` is what made `tree`, unless people did.
pub(super) fn table_of(parser: &Parser, prepared: &Prepared, tree: &Sentence, parse: Option<&Parse<'_>>) -> String {
    let to = prepared.script.filter(|&script| script == Script::Devanagari).or(parser.reader.script);
    let (shown, slots) = (Shown::new(parser, prepared.script, to), &prepared.lattice.slots);
    let mut text = spreadsheet::row(["index", "word", "morph_analysis", "morph_in_context", "kaaraka_sambandha"]);
    for (token, (word, attached)) in prepared.lattice.sentence.words.iter().zip(&tree.words).enumerate() {
        let slot = slots.iter().position(|slot| slot.token == token);
        let analyses = slot.iter().flat_map(|&slot| &prepared.words[slot].list);
        let analyses = analyses.map(|analysis| shown.own.text(&analysis.tag)).collect::<Vec<_>>().join("/");
        let tag = match parse {
            Some(parse) => slot.map_or("", |slot| parse.slots[slot].tag),
            None if attached.head.is_none() || attached.xpos.contains('/') => "",
            None => &attached.xpos,
        };
        let head = attached.head.filter(|&head| head > 0 && (slot.is_some() || parse.is_none()));
        let arc = head.map(|head| format!("{},{head}", shown.relation(&attached.relation))).unwrap_or_default();
        let cells = [(token + 1).to_string(), shown.forms.text(&word.form), analyses, shown.own.text(tag), arc];
        text += &spreadsheet::row(cells.iter().map(String::as_str));
    }
    text + "\n"
}
