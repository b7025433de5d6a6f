//! Correcting a sentence: showing it with all its options, choosing for it, and accepting it.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::opened::{Opened, Shown, analyses_fingerprint, circle_in};
use super::saving::table_of;
use super::work::{Accepted, Work};
use crate::error::{Error, Fault};
use crate::formats::conllu;
use crate::formats::script::Script;
use crate::job::drawing;
use crate::model::lattice::Answer;
use crate::model::sentence::Sentence;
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

impl Workbench {
    pub(super) fn show(&mut self, number: usize, shown_in: Option<Script>) -> Result<Value, Error> {
        let ((stored, work), (parser, loaded)) = (self.store.get(number)?, self.packs.parser()?);
        let (read, prepared) = stored.prepare(parser, work)?;
        let can_split = !read.tokens.is_empty();
        let (opened, shown) =
            (Opened::new(parser, (read, &prepared), work, false)?, Shown::new(parser, prepared.script, shown_in));
        let (mut summary, mut notes, tree) = (opened.narrowed.summary(), opened.notes.clone(), &opened.tree);
        for word in &mut summary.words {
            word.form = shown.forms.text(&word.form);
            let options = word.analyses.iter_mut().chain(&mut word.relations);
            options.for_each(|option| option.label = shown.own.text(&option.label));
        }
        let remark = |name: &str| Some(format!("This parse is {name}: {}.", tree.comment(name)?));
        notes.extend(["partial", "unproven"].into_iter().filter_map(remark));
        notes.extend(circle_in(tree).map(|word| {
            let form = shown.forms.text(&tree.words[word - 1].form);
            format!("The arcs from {form} ({word}) go round in a circle. Give one of those words another head.")
        }));
        let mut words = drawing::words(tree, shown.forms, shown.own);
        for (drawn, word) in words.iter_mut().zip(&tree.words).filter(|(drawn, _)| drawn["rule"].is_null()) {
            drawn["relation"] = shown.relation(&word.relation).into();
        }
        let proposals = proposals(parser, &prepared)?;
        let relations: BTreeSet<&str> = parser.grammar.relations.iter().skip(1).map(|it| it.printed.as_str()).collect();
        Ok(json!({
            "id": stored.id,
            "tree": words,
            "rules": loaded.describe(proposals.iter().map(|arc| arc.3).chain(drawing::rules_of(tree))),
            "summary": summary,
            "choices": opened.choices,
            "accepted": work.accepted.is_some(),
            "given": stored.wording().is_given,
            "words": versions(parser, &opened, shown),
            "has_parsed_words": tree.words.len() == prepared.lattice.sentence.words.len(),
            "proposals": proposals,
            "notes": notes,
            "relations": relations.iter().map(|name| [name.to_string(), shown.own.text(name)]).collect::<Vec<_>>(),
            "meanings": loaded.meanings(),
            "can_split": can_split,
        }))
    }

    pub(super) fn decide(&mut self, number: usize, Decisions { choices, accepted }: Decisions) -> Result<(), Error> {
        let ((stored, work), (parser, _)) = (self.store.get(number)?, self.packs.parser()?);
        if choices.len() > MAX_CHOICES {
            return Err(Error::Usage(format!("a sentence can have {MAX_CHOICES} choices")));
        }
        if work.removed {
            return Err(Error::Usage("the sentence is removed; undo that first".into()));
        }
        let (mut read, prepared) = stored.prepare(parser, work)?;
        let narrowed = parser.narrow(&prepared, &choices)?;
        let mut accept = || {
            let (parse, had_circle) = (narrowed.best(false), circle_in(&parser.as_given(&read)).is_some());
            let tree = narrowed.correct(&mut read, &parse);
            if let Some(word) = circle_in(&tree).filter(|_| !had_circle) {
                return Err(Error::Usage(format!("the arcs from word {word} go round in a circle; mend that first")));
            }
            let table = match &read.table {
                Some(table) => table.write(),
                None => table_of(parser, &prepared, &tree, Some(&parse).filter(|_| !stored.wording().is_given)),
            };
            Ok(Accepted { conllu: conllu::write(&tree), table })
        };
        let accepted = if accepted { Some(accept()?) } else { None };
        let (fingerprint, is_split) = (analyses_fingerprint(&prepared), work.splits());
        let work = Work { choices, fingerprint, is_split, accepted, ..work.clone() };
        Ok(self.store.set_work(number, work)?)
    }
}

/// Each arc that a rule proposes, whatever has been chosen: the word, its head or 0, the relation and the rule.
fn proposals<'a>(parser: &'a Parser, prepared: &'a Prepared) -> Result<Vec<(usize, usize, &'a str, &'a str)>, Fault> {
    let (chart, mut seen) = (parser.chart(prepared)?, BTreeSet::new());
    let number = |word: usize| prepared.lattice.slots[word].token + 1;
    let arcs = (0..chart.arcs.len()).map(|arc| {
        let (relation, rule) = (chart.relation(arc).printed.as_str(), chart.rule(arc).id.as_str());
        (number(chart.dep(arc)), chart.head(arc).map_or(0, number), relation, rule)
    });
    Ok(arcs.filter(|arc| seen.insert((arc.0, arc.1, arc.2))).collect())
}

/// For each word: its arc in the tree, as given and as parsed, and its given analysis with the choice that says the same.
fn versions(parser: &Parser, opened: &Opened<'_>, shown: Shown<'_>) -> Vec<Value> {
    let slots = &opened.prepared.lattice.slots;
    let arcs = |sentence: &Sentence| -> Vec<Value> {
        let arc = |Answer { arc, .. }: Answer| {
            let (head, name) = arc?;
            let (head, relation) = (head.map_or(0, |head| slots[head].token + 1), parser.printed_name(&name));
            Some(json!({ "head": head, "relation": relation, "label": shown.relation(&name) }))
        };
        opened.arcs(sentence).into_iter().map(|answer| arc(answer).into()).collect()
    };
    let (own, given, parsed) = (arcs(&opened.tree), arcs(&opened.given), arcs(&opened.parse.sentence));
    let word = |(at, slot): (usize, &crate::model::lattice::Slot)| {
        let (number, tag) = (slot.token + 1, opened.given.words[slot.token].xpos.as_str());
        let mut analyses = opened.prepared.words[at].list.iter();
        let same = analyses.position(|it| parser.is_same_analysis((tag, parser.reader.script), &it.tag));
        // CoNLL-U's XPOS can list all analyses, and then gives none.
        let analysis = (!tag.is_empty() && !tag.contains('/'))
            .then(|| json!({ "label": shown.own.text(tag), "choice": same.map(|it| format!("{number}.{}", it + 1)) }));
        json!({ "number": number, "arc": own[at], "given": given[at], "parsed": parsed[at], "given_analysis": analysis })
    };
    slots.iter().enumerate().map(word).collect()
}
