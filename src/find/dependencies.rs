//! Searching a dependency tree, with the variables of a parse pack's rules.

use super::pattern::Pattern;
use super::report::Tally;
use super::world::Annotation;
use super::{Found, Match};
use crate::error::Fault;
use crate::formats::lattices::{Raw, Read, UNNAMED_SCRIPT};
use crate::model::lattice::Lattice;
use crate::parse::Parser;
use crate::rules::condition::{Ref, Variables};
use crate::solver::grammar::DEP_HEAD_ARC;
use crate::solver::relations::ROOT;

pub(super) const VARIABLES: Variables<'_> = DEP_HEAD_ARC;

pub(super) fn in_annotation(
    parser: &Parser,
    pattern: &Pattern,
    raw: Raw,
    tally: &Tally,
) -> Result<Option<Found>, Fault> {
    let mut read = parser.read_as(raw, false)?;
    if read.table.is_some() {
        take_answers(parser, &mut read);
    }
    let Read { mut lattice, script, table, .. } = read;
    if script.is_none() && parser.reader.script.is_some() && !lattice.slots.is_empty() {
        return Err(Fault::at_line(&lattice.file, lattice.line, UNNAMED_SCRIPT).with_help("name it with --script"));
    }
    tally.notice(&lattice, |relation| parser.knows_relation(relation));
    let matches = matches(pattern, &Annotation::new(parser, &lattice.sentence, &lattice.slots, script));
    if matches.is_empty() {
        return Ok(None);
    }
    for slot in lattice.slots.iter().filter(|_| table.is_some()) {
        let analyses = parser.word_as_annotated(&slot.description, script);
        if let Some([only]) = analyses.as_ref().map(|analyses| &analyses.list[..]) {
            parser.describe(&mut lattice.sentence.words[slot.token], only);
        }
    }
    let Lattice { sentence, file, line, .. } = lattice;
    Ok(Some(Found { sentence, matches, line, file }))
}

pub(super) fn in_parse(parser: &Parser, pattern: &Pattern, raw: Raw, _: &Tally) -> Result<Option<Found>, Fault> {
    let read = parser.read(raw)?;
    let prepared = parser.prepare(read.lattice, read.script)?;
    let Some(parse) = parser.narrow(&prepared, &[""; 0])?.parses().next() else { return Ok(None) };
    let Lattice { slots, file, line, .. } = &prepared.lattice;
    let chosen = parse.slots.iter().map(|chosen| &chosen.analysis.item);
    let matches =
        matches(pattern, &Annotation::new(parser, &parse.sentence, slots, prepared.script).with_items(chosen));
    Ok((!matches.is_empty()).then(|| Found { sentence: parse.sentence, matches, line: *line, file: file.clone() }))
}

/// Writes the answers of a table into its sentence, and leaves each word the analysis that was chosen for it.
fn take_answers(parser: &Parser, read: &mut Read) {
    let answers = read.answers();
    let Lattice { sentence, slots, .. } = &mut read.lattice;
    // Several words without a head are an unfinished annotation, and say nothing of the root.
    let headless = answers.iter().filter(|answer| matches!(answer.arc, Some((None, _)))).count();
    for (at, answer) in answers.into_iter().enumerate() {
        let word = &mut sentence.words[slots[at].token];
        (word.head, word.relation) = match answer.arc {
            Some((Some(head), name)) => (Some(slots[head].token + 1), parser.printed_name(&name).to_owned()),
            Some((None, _)) if headless == 1 => (Some(0), ROOT.to_owned()),
            _ => (None, String::new()),
        };
        if answer.tag.contains(char::is_alphabetic) {
            slots[at].description.tags = answer.tag;
        }
    }
    let root = sentence.words.iter().position(|word| word.head == Some(0));
    for mark in sentence.words.iter_mut().filter(|word| word.upos == "PUNCT" && root.is_some()) {
        (mark.head, mark.relation) = (root.map(|root| root + 1), parser.grammar.search.punctuation.clone());
    }
}

fn matches(pattern: &Pattern, tree: &Annotation<'_>) -> Vec<Match> {
    let at = |token: usize| {
        let (head, word) = (tree.head_of(token), token + 1);
        tree.tried.set(token);
        let values =
            pattern.test(tree, [Some(Ref(token as u32)), head.map(|it| Ref(it as u32)), tree.arc_of(token)])?;
        let label = tree.sentence.words[token].relation.clone();
        Some(Match { word, head: head.map(|head| head + 1), span: word..=word, label, values })
    };
    (0..tree.sentence.words.len()).filter_map(at).collect()
}
