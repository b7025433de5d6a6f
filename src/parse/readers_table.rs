//! `--to samsaadhanii` and `[samsaadhanii]`: a parse of any input as the table of the annotated readers.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::compound::Compounder;
use crate::compound::explain::Dependent;
use crate::formats::script::Script;
use crate::formats::table::readers::{self, CONTINUED, MARK_COLOR, MEMBER_COLOR, ReaderRow};
use crate::formats::table::{Column, Table};
use crate::model::lattice::is_word;
use crate::parse::output::{Chosen, Parse};
use crate::parse::tags::Tags;
use crate::parse::{Parser, Prepared};
use crate::rules::{Compiler, Text};

/// The derived feature that fills the column `color_code`.
const COLOR: &str = "color_code";

/// `[samsaadhanii]`
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Readers {
    /// The tags that spell an analysis which came without any, in their order.
    tags: Vec<Text>,
    /// The readers' names for the types of compounds, by the start of their tags. The longest that fits counts.
    compound_types: BTreeMap<String, String>,
}

impl Readers {
    pub fn compile(compiler: &mut Compiler<'_>, tags: &Tags) -> Self {
        let readers: Self = compiler.settings("samsaadhanii").unwrap_or_default();
        let known: Vec<&str> = tags.names().collect::<BTreeSet<_>>().into_iter().collect();
        readers.tags.iter().for_each(|tag| _ = compiler.look_up("tag", tag, &known));
        readers
    }
}

/// A word with all its members, or a mark.
struct Unit<'a> {
    /// The first of its tokens.
    token: usize,
    slot: Option<usize>,
    members: Vec<Dependent>,
    /// The input's rows for it, if it came from a table.
    rows: std::ops::Range<usize>,
    /// The index of each member.
    indices: Vec<String>,
    given_index: Option<&'a str>,
}

struct Writer<'a> {
    parser: &'a Parser,
    prepared: &'a Prepared,
    parse: &'a Parse<'a>,
    table: Option<&'a Table>,
}

impl Parser {
    /// With a `compounder`, compounds are split further and their members have types.
    pub(crate) fn readers_table(
        &self,
        prepared: &Prepared,
        parse: &Parse<'_>,
        table: Option<&Table>,
        compounder: Option<&Compounder>,
    ) -> String {
        let writer = Writer { parser: self, prepared, parse, table };
        let mut units = writer.units(compounder);
        number(&mut units);
        let words = units.iter().filter(|unit| unit.slot.is_some());
        let indices: Vec<&str> = words.filter_map(|unit| unit.indices.last()).map(String::as_str).collect();
        let rows: Vec<ReaderRow> = units.iter().flat_map(|unit| writer.rows(unit, &indices)).collect();
        readers::write(&rows, table)
    }
}

/// A table's own numbers are kept if they tell all its words apart.
fn number(units: &mut [Unit<'_>]) {
    let has_room = |unit: &&Unit<'_>| unit.members.len() == 1 || unit.given_index.is_some_and(|it| !it.contains('.'));
    let given: BTreeSet<&str> = units.iter().filter(has_room).filter_map(|unit| unit.given_index).collect();
    let keeps = given.len() == units.len();
    for (unit, place) in units.iter_mut().zip(1_usize..) {
        let word = unit.given_index.filter(|_| keeps).map_or_else(|| place.to_string(), str::to_owned);
        let index = |member| if word.contains('.') { word.clone() } else { format!("{word}.{member}") };
        unit.indices = (1..=unit.members.len()).map(index).collect();
    }
}

impl<'a> Writer<'a> {
    fn units(&self, compounder: Option<&Compounder>) -> Vec<Unit<'a>> {
        let (slots, words) = (&self.prepared.lattice.slots, &self.parse.sentence.words);
        let (mut units, mut token, mut next_slot) = (Vec::new(), 0, 0);
        while let Some(word) = words.get(token) {
            let slot = Some(next_slot).filter(|&at| slots.get(at).is_some_and(|it| it.tokens().start == token));
            let entry = self.table.and_then(|table| table.entries.get(token));
            let rows = entry.map_or(0..0, |entry| entry.rows.clone());
            let members = slot.map_or_else(|| vec![Dependent::alone(&word.form)], |at| self.members(at, compounder));
            units.push(Unit {
                token,
                slot,
                members,
                rows,
                indices: Vec::new(),
                given_index: entry.map(|it| &*it.index),
            });
            token = slot.map_or(token + 1, |at| slots[at].tokens().end);
            next_slot += usize::from(slot.is_some());
        }
        units
    }

    fn members(&self, slot: usize, compounder: Option<&Compounder>) -> Vec<Dependent> {
        let description = &self.prepared.lattice.slots[slot].description;
        let plain = description.plain.get(self.parse.slots[slot].analysis.plain);
        let form = plain.map_or(&description.form, |plain| &plain.form);
        let family = self.parse.slots[slot].family;
        let found = compounder.map(|it| it.dependents(form, self.prepared.script.unwrap_or(Script::Iast), family));
        let pieces = || form.split('-').filter(|piece| is_word(piece)).map(Dependent::alone).collect::<Vec<_>>();
        let members = found.filter(|members| members.len() > 1).unwrap_or_else(pieces);
        if members.is_empty() { vec![Dependent::alone(form)] } else { members }
    }

    /// `text`, which is in the pack's script, in the readers'.
    fn own_text(&self, text: &str) -> String {
        self.parser.reader.script.map_or_else(|| text.to_owned(), |own| own.convert_words(text, Script::Devanagari))
    }

    /// The same for a text of the input.
    fn input_text(&self, text: &str) -> String {
        match self.prepared.script.filter(|_| is_word(text) && self.parser.reader.script.is_some()) {
            Some(script) if Script::detect(text) != Some(Script::Devanagari) => {
                let from = if script == Script::Devanagari { Script::Wx } else { script };
                from.convert_words(text, Script::Devanagari)
            }
            _ => text.to_owned(),
        }
    }

    /// `indices` are those of the slots.
    fn rows(&self, unit: &Unit<'_>, indices: &[&str]) -> Vec<ReaderRow> {
        let (last, has_rows) = (unit.members.len() - 1, unit.rows.len() == unit.members.len());
        let row = |(at, member): (usize, &Dependent)| {
            // Where the input has one row for a compound, the last member keeps its glosses.
            let source =
                if has_rows { Some(unit.rows.start + at) } else { unit.rows.clone().last().filter(|_| at == last) };
            let word = self.input_text(&member.form);
            let mut row = ReaderRow { index: unit.indices[at].clone(), word, source, ..ReaderRow::default() };
            row.printed = if at == 0 { self.printed(unit) } else { CONTINUED.to_owned() };
            match unit.slot {
                None => MARK_COLOR.clone_into(&mut row.color),
                Some(slot) if at == last => self.describe_word(&mut row, slot, indices),
                Some(_) => self.describe_member(&mut row, unit, at),
            }
            row
        };
        let mut rows: Vec<ReaderRow> = unit.members.iter().enumerate().map(row).collect();
        if unit.slot.is_some_and(|slot| self.prepared.lattice.slots[slot].description.is_supplied) {
            rows[0].word.insert(0, '(');
            rows[last].word.push(')');
        }
        rows
    }

    /// The token as it is printed, on the first of its words.
    fn printed(&self, unit: &Unit<'_>) -> String {
        let sentence = &self.parse.sentence;
        if let Some(printed) = self.table.and_then(|table| table.printed(unit.rows.start)) {
            return self.input_text(printed);
        }
        let slot = unit.slot.map(|at| &self.prepared.lattice.slots[at]);
        match (sentence.range_over(unit.token), slot) {
            (_, Some(slot)) if slot.description.is_supplied => String::new(),
            (Some(range), _) if unit.token > 0 && sentence.range_over(unit.token - 1) == Some(range) => {
                CONTINUED.into()
            }
            (Some(range), _) => self.input_text(range.split('\t').nth(1).unwrap_or_default()),
            (None, Some(slot)) if slot.tokens().len() > 1 || !is_word(&sentence.words[unit.token].form) => {
                self.input_text(&slot.description.form)
            }
            (None, _) => self.input_text(&sentence.words[unit.token].form),
        }
    }

    /// A member points forward, at the head of its bracket or at the member that it heads.
    fn describe_member(&self, row: &mut ReaderRow, unit: &Unit<'_>, at: usize) {
        let members = &unit.members;
        let forward = members[at].head.filter(|&head| head > at).map(|head| (head, &members[at].tag));
        let headed =
            || (at + 1..members.len()).find(|&it| members[it].head == Some(at)).map(|it| (it, &members[it].tag));
        let (target, tag) = forward.or_else(headed).unwrap_or((at + 1, &None));
        let mut names = self.parser.reader.readers.compound_types.iter();
        let name = names.rfind(|(start, _)| tag.as_ref().is_some_and(|tag| tag.starts_with(*start)));
        let name = name.map_or(self.parser.member_relation(), |(_, name)| name);
        row.arc = Some(format!("{},{}", self.own_text(name), unit.indices[target]));
        let given = self.table.zip(row.source).map(|(table, row)| table.cell(row, Column::Analyses));
        row.analyses =
            given.filter(|cell| is_word(cell)).map_or_else(|| row.word.clone(), |cell| self.input_text(cell));
        row.chosen = row.analyses.split('/').next().unwrap_or_default().to_owned();
        row.word.push('-');
        MEMBER_COLOR.clone_into(&mut row.color);
    }

    fn describe_word(&self, row: &mut ReaderRow, slot: usize, indices: &[&str]) {
        let (Parser { grammar, reader, .. }, chosen) = (self.parser, &self.parse.slots[slot]);
        let (schema, analysis) = (&grammar.schema, chosen.analysis);
        let first = |name| schema.feature(name).and_then(|id| schema.values(&analysis.item, id).first().copied());
        let spelt = || {
            let tags = reader.readers.tags.iter().map(|tag| tag.get_ref().as_str());
            let tags: Vec<&str> = tags.filter(|tag| reader.tags.is_true_of(tag, schema, &analysis.item)).collect();
            let lemma = first("lemma").unwrap_or_default();
            if tags.is_empty() { String::new() } else { format!("{lemma}{{{}}}", tags.join(";")) }
        };
        let tag = [&analysis.tag, &analysis.lexicon_tag].into_iter().find(|tag| !tag.is_empty()).cloned();
        row.chosen = chosen.written.map_or_else(|| self.own_text(&tag.unwrap_or_else(spelt)), |it| self.input_text(it));
        let all = &self.prepared.words[slot].list;
        let mut analyses: Vec<String> = if all.iter().any(|it| it.place.is_some()) {
            let given = self.prepared.lattice.slots[slot].description.tags.split('/').map(str::trim);
            given.filter(|tag| !tag.is_empty()).map(|tag| self.input_text(tag)).collect()
        } else {
            let found = all.iter().filter(|it| it.plain == analysis.plain && !it.tag.is_empty());
            found.map(|it| self.own_text(&it.tag)).collect()
        };
        if !analyses.contains(&row.chosen) {
            analyses.push(row.chosen.clone());
        }
        row.analyses = analyses.join("/");
        let note = |name: &str, slot: usize| format!("{},{}", self.own_text(name), indices[slot]);
        // A fragment of a partial parse has no relation that the readers know.
        let head = |it: &Chosen<'_>| it.attachment.rule.and(it.attachment.head);
        row.arc = head(chosen).map(|head| note(chosen.attachment.relation, head));
        let dependents = self.parse.slots.iter().enumerate().filter(|(_, other)| head(other) == Some(slot));
        row.backlinks = dependents
            .filter_map(|(at, other)| Some(note(grammar.rules[other.attachment.rule?].backlink.as_deref()?, at)))
            .collect();
        first(COLOR).unwrap_or_default().clone_into(&mut row.color);
    }
}
