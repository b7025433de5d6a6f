//! A sentence for its reader: as it is printed, word by word, and in prose order.

use serde_json::{Value, json};

use super::Workbench;
use super::opened::{Opened, Shown};
use crate::compound::Compounder;
use crate::compound::explain::Wish;
use crate::error::Error;
use crate::formats::lattices::{Raw, Read};
use crate::formats::script::Script;
use crate::job::drawing::Display;
use crate::job::scores::forms;
use crate::model::lattice::is_word;

impl Workbench {
    pub(super) fn reading(&mut self, number: usize, shown_in: Option<Script>) -> Result<Value, Error> {
        let ((stored, work), (parser, loaded)) = (self.store.get(number)?, self.packs.parser()?);
        let (read, prepared) = stored.prepare(parser, work)?;
        let as_printed = stored.wording().raw.text().map_or_else(|| as_printed(&read), |(text, _)| text.trim().into());
        let is_settled = stored.wording().is_given || work.accepted.is_some();
        let opened = Opened::new(parser, (read, &prepared), work, !is_settled)?;
        let (shown, script) = (Shown::new(parser, prepared.script, shown_in), prepared.script);
        // The tree is read back, since one that was accepted under other rules may have other words.
        let tree = parser.read(Raw::of_sentence(opened.tree.clone(), script))?;
        let (answers, slots) = (tree.answers(), &tree.lattice.slots);
        let has_same_words = slots.iter().map(|it| it.token).eq(prepared.lattice.slots.iter().map(|it| it.token));
        let parsed = if has_same_words { parser.construe(&prepared, &opened.parse) } else { Vec::new() };
        let words = parser.construe_given(&parser.prepare(tree.lattice.clone(), script)?, &answers, &parsed);
        let (anvaya, agreement, meanings) = (parser.anvaya(&words), opened.agreement(parser), loaded.meanings());
        let schema = &parser.grammar.schema;
        let described = words.iter().enumerate().map(|(at, word)| {
            let (row, agrees) = (&opened.tree.words[slots[at].token], has_same_words && agreement[at]);
            let relation = answers[at].arc.as_ref().map(|(_, name)| name.as_str());
            let lemma = schema.feature("lemma").and_then(|it| schema.values(&word.item, it).first().copied());
            let wish = agrees.then(|| opened.parse.slots[at].family).flatten();
            let compound = loaded.compounder().zip(script).and_then(|(compounder, script)| {
                compound(compounder, (word.form.trim_matches(['(', ')']), script), wish, shown.forms)
            });
            json!({
                "number": slots[at].token + 1,
                "form": shown.forms.text(&word.form),
                "lemma": lemma.map(|lemma| shown.own.text(lemma)),
                "tag": shown.own.text(&word.tag),
                "plain": parser.plain_words(word),
                "head": word.head,
                "relation": relation.map(|name| shown.relation(name)),
                "meaning": relation.and_then(|name| meanings.get(parser.printed_name(name))),
                "compound": compound,
                "is_guessed": row.is_guessed(),
                "is_close_call": !is_settled && row.noted("CloseCall").is_some(),
                "order_rule": anvaya.rules[at],
            })
        });
        Ok(json!({
            "printed": as_printed.lines().map(|line| shown.forms.text(line.trim())).collect::<Vec<_>>(),
            "words": described.collect::<Vec<_>>(),
            "prose": parser.require_prose_order().ok().map(|()| &anvaya.order),
            "rules": loaded.describe(anvaya.rules.iter().flatten().copied()),
        }))
    }
}

/// The printed text of a table or of CoNLL-U, as far as it has that.
fn as_printed(read: &Read) -> String {
    let (sentence, table) = (&read.lattice.sentence, read.table.iter());
    let cells = table.flat_map(|table| table.entries.iter().filter_map(|entry| table.printed(entry.rows.start)));
    let cells: Vec<&str> = cells.filter(|cell| is_word(cell) && !cell.starts_with('(')).collect();
    if cells.is_empty() {
        sentence.comment("text").map_or_else(|| forms(sentence), str::to_owned)
    } else {
        cells.join(" ")
    }
}

/// `None` for a word that is no compound.
fn compound(compounder: &Compounder, word: (&str, Script), wish: Option<&Wish>, shown: Display) -> Option<Value> {
    let compound = Some(compounder.in_sentence(word.0, word.1, wish)).filter(|it| it.members.len() > 1)?;
    let each = |texts: &[String]| texts.iter().map(|text| shown.text(text)).collect::<Vec<_>>();
    let steps = compounder.paraphrase(&compound, word.1).unwrap_or_default();
    let types: Vec<_> = compound.brackets.iter().filter_map(|bracket| bracket.tag.as_ref()).collect();
    Some(json!({ "members": each(&compound.members), "types": types, "paraphrase": each(&steps) }))
}
