//! Building a treebank: showing a sentence, choosing for it, accepting it, and saving all.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::store::{Accepted, Added, Work};
use crate::error::{Error, Fault};
use crate::formats::input::Input;
use crate::formats::lattices::{Raw, Read};
use crate::formats::script::Script;
use crate::formats::{conllu, spreadsheet};
use crate::job::case::fingerprint;
use crate::job::drawing::{self, Display};
use crate::parse::output::Parse;
use crate::parse::{Parser, Prepared};

const MAX_CHOICES: usize = 1_000;

/// What the page asks to have become of a sentence.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Decisions {
    choices: Vec<String>,
    #[serde(default)]
    accepted: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum SavedFormat {
    Conllu,
    Table,
}

/// Choices that were made on whole tokens go on meaning those.
fn is_split(work: Option<&Work>) -> bool {
    work.is_none_or(|work| work.is_split || (work.choices.is_empty() && work.accepted.is_none()))
}

fn prepare(parser: &Parser, raw: &Raw, work: Option<&Work>) -> Result<(Read, Prepared), Fault> {
    let read = parser.read_as(raw.clone(), is_split(work))?;
    let prepared = parser.prepare(read.lattice.clone(), read.script)?;
    Ok((read, prepared))
}

fn analyses_fingerprint(prepared: &Prepared) -> String {
    fingerprint(prepared.words.iter().flat_map(|word| &word.list).map(|analysis| analysis.tag.as_str()))
}

fn missing(number: usize) -> Error {
    Error::Usage(format!("there is no sentence {number}"))
}

impl Workbench {
    pub fn add(&mut self, input: Input, script: Option<Script>) -> Result<Added, Fault> {
        self.store.add(input, script)
    }

    /// Like [`Workbench::add`], but a single sentence that the pack cannot read is refused and not kept.
    pub(super) fn add_checked(&mut self, name: &str, bytes: Vec<u8>, script: Option<Script>) -> Result<Added, Error> {
        let text = Input::new(name, std::io::Cursor::new(bytes)).into_text()?;
        let mut sentences = crate::formats::lattices::split(Input::from_text(name, &text), None, script);
        if let (Some(only), None) = (sentences.next(), sentences.next()) {
            prepare(self.packs.parser()?.0, &only?, None)?;
        }
        Ok(self.add(Input::from_text(name, &text), script)?)
    }

    pub(super) fn list(&self, shown_in: Option<Script>) -> Value {
        let listed = self.store.sentences.iter().map(|stored| {
            let work = self.store.work(stored);
            let text = Display { from: Script::detect(&stored.text), to: shown_in }.text(&stored.text);
            json!({ "text": text, "accepted": work.is_some_and(|work| work.accepted.is_some()) })
        });
        json!({ "sentences": listed.collect::<Vec<_>>() })
    }

    pub(super) fn show(&mut self, number: usize, shown_in: Option<Script>) -> Result<Value, Error> {
        let (stored, (parser, loaded)) =
            (self.store.sentences.get(number).ok_or_else(|| missing(number))?, self.packs.parser()?);
        let (prepared, work) = (
            prepare(parser, &stored.raw, self.store.work(stored))?.1,
            self.store.work(stored).cloned().unwrap_or_default(),
        );
        let (mut choices, mut notes) = (work.choices.clone(), Vec::new());
        if !choices.is_empty() && work.fingerprint != analyses_fingerprint(&prepared) {
            notes.push("The analyses have changed since these choices were made. Check them.".to_owned());
        }
        let narrowed = parser.narrow(&prepared, &choices).or_else(|_| {
            // The rules have changed under the choices. They stay saved, in case the rules change back.
            choices.clear();
            for choice in &work.choices {
                choices.push(choice.clone());
                if parser.narrow(&prepared, &choices).is_err() {
                    notes.extend(choices.pop().map(|choice| format!("The rules no longer allow the choice {choice}.")));
                }
            }
            parser.narrow(&prepared, &choices)
        })?;
        let mut summary = narrowed.summary();
        let (forms, own) =
            (Display { from: prepared.script, to: shown_in }, Display { from: parser.reader.script, to: shown_in });
        for word in &mut summary.words {
            word.form = forms.text(&word.form);
            word.analyses
                .iter_mut()
                .chain(&mut word.relations)
                .for_each(|option| option.label = own.text(&option.label));
        }
        let accepted = work
            .accepted
            .as_ref()
            .and_then(|accepted| conllu::read(Input::from_text("work", &accepted.conllu)).next()?.ok());
        let best = accepted.as_ref().map_or(&summary.best, |(_, sentence)| sentence);
        notes.extend(
            ["partial", "unproven"]
                .iter()
                .filter_map(|name| Some(format!("This parse is {name}: {}.", best.comment(name)?))),
        );
        let proposing = summary.words.iter().flat_map(|word| &word.relations).filter_map(|arc| arc.rule.as_deref());
        let mut relations: Vec<&str> =
            parser.grammar.relations.iter().skip(1).map(|relation| relation.printed.as_str()).collect();
        relations.sort_unstable();
        relations.dedup();
        Ok(json!({
            "tree": drawing::words(best, forms, own),
            "rules": loaded.describe(proposing.chain(drawing::rules_of(best))),
            "summary": summary,
            "choices": choices,
            "accepted": accepted.is_some(),
            "notes": notes,
            "relations": relations.iter().map(|name| [name.to_string(), own.text(name)]).collect::<Vec<_>>(),
        }))
    }

    pub(super) fn decide(&mut self, number: usize, Decisions { choices, accepted }: Decisions) -> Result<(), Error> {
        let (stored, (parser, _)) =
            (self.store.sentences.get(number).ok_or_else(|| missing(number))?, self.packs.parser()?);
        if choices.len() > MAX_CHOICES {
            return Err(Error::Usage(format!("a sentence can have {MAX_CHOICES} choices")));
        }
        let (mut read, prepared) = prepare(parser, &stored.raw, self.store.work(stored))?;
        let best = parser.narrow(&prepared, &choices)?.parses().next().filter(|_| accepted);
        let accepted = best.map(|parse| Accepted {
            conllu: conllu::write(&parse.sentence),
            table: match &mut read.table {
                Some(table) => parser.filled(table, &prepared, &parse),
                None => new_table(parser, &prepared, Some(&parse)),
            },
        });
        let work = Work {
            choices,
            fingerprint: analyses_fingerprint(&prepared),
            is_split: is_split(self.store.work(stored)),
            accepted,
        };
        Ok(self.store.set_work(number, work)?)
    }

    /// A sentence that is not accepted is saved as it came, so that no guess of the parser becomes gold.
    pub(super) fn save(&mut self, format: SavedFormat) -> Result<Value, Error> {
        let ((parser, _), mut text, mut accepted, mut faults) = (self.packs.parser()?, String::new(), 0, Vec::new());
        if self.store.sentences.is_empty() {
            return Err(Error::Usage("there is no sentence to save".into()));
        }
        for stored in &self.store.sentences {
            let done = self.store.work(stored).and_then(|work| work.accepted.as_ref());
            accepted += usize::from(done.is_some());
            let written = match (done, format) {
                (Some(done), SavedFormat::Conllu) => Ok(done.conllu.clone()),
                (Some(done), SavedFormat::Table) => Ok(done.table.clone()),
                (None, SavedFormat::Conllu) => {
                    parser.read_as(stored.raw.clone(), false).map(|read| conllu::write(&read.lattice.sentence))
                }
                (None, SavedFormat::Table) => {
                    prepare(parser, &stored.raw, self.store.work(stored)).map(|(read, prepared)| {
                        read.table.map_or_else(|| new_table(parser, &prepared, None), |table| table.write())
                    })
                }
            };
            text += &written.map_err(|fault| faults.push(fault.to_string())).unwrap_or_default();
        }
        let name = if matches!(format, SavedFormat::Conllu) { "treebank.conllu" } else { "treebank.tsv" };
        let path = self.store.write(name, text.as_bytes())?;
        Ok(
            json!({ "name": name, "path": path, "text": text, "accepted": accepted, "sentences": self.store.sentences.len(), "faults": faults }),
        )
    }
}

/// An analysis table for a sentence that came without one, in a script that a table can be read in.
fn new_table(parser: &Parser, prepared: &Prepared, parse: Option<&Parse<'_>>) -> String {
    let to = prepared.script.filter(|&script| script == Script::Devanagari).or(parser.reader.script);
    let (forms, own) = (Display { from: prepared.script, to }, Display { from: parser.reader.script, to });
    let (mut text, slots) = (
        spreadsheet::row(["index", "word", "morph_analysis", "morph_in_context", "kaaraka_sambandha"]),
        &prepared.lattice.slots,
    );
    for (token, word) in prepared.lattice.sentence.words.iter().enumerate() {
        let slot = slots.iter().position(|slot| slot.token == token);
        let analyses = slot.iter().flat_map(|&slot| &prepared.words[slot].list).map(|analysis| own.text(&analysis.tag));
        let chosen = slot.zip(parse).map(|(slot, parse)| &parse.slots[slot]);
        let arc = chosen.and_then(|chosen| {
            Some(format!("{},{}", own.text(chosen.attachment.relation), slots[chosen.attachment.head?].token + 1))
        });
        let (analyses, tag) =
            (analyses.collect::<Vec<_>>().join("/"), own.text(chosen.map_or("", |chosen| chosen.tag)));
        text += &spreadsheet::row([
            &(token + 1).to_string(),
            &forms.text(&word.form),
            &analyses,
            &tag,
            arc.as_deref().unwrap_or(""),
        ]);
    }
    text + "\n"
}
