//! `[conllu]`: the rows of a treebank as the parser's words. The rows of one compound are one word.

use std::ops::Range;
use std::path::Path;

use serde::Deserialize;

use crate::formats::conllu;
use crate::formats::script::Script;
use crate::model::lattice::{Lattice, Slot};
use crate::model::sentence::Sentence;
use crate::parse::Parser;
use crate::parse::feats::{Pattern, Row, Said};
use crate::parse::words::{Analysis, WordReader};
use crate::rules::items::{Item, Schema};

/// `[conllu]`
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Treebank {
    /// Rows that are members of a compound, and do not carry its inflection.
    members: Vec<Pattern>,
    /// Rows that are so only before another word of their multiword token.
    members_in_token: Vec<Pattern>,
    /// What `--compounds` writes as the FEATS of such a member.
    pub member_feats: String,
    /// The relation of a member to the head of its compound.
    member_relation: Option<String>,
    /// Rows whose LEMMA the lexicon may have in another shape.
    other_lemma: Vec<Pattern>,
    /// Each member of a compound in printed text gets a row, with `member_feats`, and is a word of the tree.
    pub members_are_words: bool,
    /// A sentence that lacks the comments `sent_id` and `text` is given them.
    complete: bool,
}

fn any_fits(patterns: &[Pattern], row: &Row<'_>) -> bool {
    patterns.iter().any(|pattern| pattern.fits(row))
}

impl Parser {
    /// Puts the lemmas and tags of CoNLL-U into the script of its forms, and joins the rows of each compound.
    pub(super) fn read_rows(&self, lattice: &mut Lattice, script: Option<Script>) {
        if lattice.slots.iter().all(|slot| slot.description.features.is_none()) {
            return;
        }
        if let Some((own, script)) = self.reader.script.zip(script).filter(|(own, script)| own != script) {
            respell(lattice, own, script);
        }
        if self.reader.treebank.members.is_empty() && self.reader.treebank.members_in_token.is_empty() {
            return;
        }
        let Lattice { sentence, slots, .. } = lattice;
        let in_one_token =
            |a: usize, b: usize| sentence.range_over(a).is_some_and(|it| Some(it) == sentence.range_over(b));
        let is_member = |slot: &Slot| {
            let Some((lemma, feats)) = &slot.description.features else { return false };
            let (lemma, treebank) = (self.reader.in_own_script(lemma, script), &self.reader.treebank);
            let row = Row::new(&lemma, feats);
            any_fits(&treebank.members, &row)
                || any_fits(&treebank.members_in_token, &row) && in_one_token(slot.token, slot.token + 1)
        };
        let marked: Vec<(bool, Slot)> = std::mem::take(slots).into_iter().map(|it| (is_member(&it), it)).collect();
        let mut compounds: Vec<Range<usize>> = Vec::new();
        for run in marked.chunk_by(|(is_member, a), (_, b)| *is_member && a.token + 1 == b.token) {
            // Members that end a multiword token follow their head, as in `puruṣa-vyāghraḥ`.
            let start = compounds.last().map_or(0, |last| last.end);
            let head = start.checked_sub(1).map(|at| marked[at].1.token);
            let follows =
                |(is_member, slot): &&(bool, Slot)| *is_member && head.is_some_and(|it| in_one_token(it, slot.token));
            let count = run.iter().take_while(follows).count();
            let ends_token = count > 0 && !in_one_token(run[0].1.token, run[count - 1].1.token + 1);
            let is_next = head.is_some_and(|head| head + 1 == run[0].1.token);
            let taken = if ends_token && is_next { count } else { 0 };
            compounds.last_mut().into_iter().for_each(|last| last.end += taken);
            compounds.extend((taken < run.len()).then_some(start + taken..start + run.len()));
        }
        slots.extend(compounds.into_iter().map(|rows| joined(&marked[rows])));
    }

    /// Plain text is numbered afresh in each file, and a treebank needs ids that differ.
    pub(super) fn complete_id(&self, lattice: &mut Lattice) {
        if let Some(id) = lattice.sentence.comment("sent_id").filter(|_| self.reader.treebank.complete) {
            lattice.sentence.set_comment("sent_id", &in_file(lattice, id));
        }
    }

    pub(super) fn complete_comments(&self, sentence: &mut Sentence, lattice: &Lattice) {
        if self.reader.treebank.complete && sentence.comment("sent_id").is_none() {
            sentence.set_comment("sent_id", &in_file(lattice, &lattice.line.to_string()));
        }
        if self.reader.treebank.complete && sentence.comment("text").is_none() {
            sentence.set_comment("text", &conllu::text_of(sentence));
        }
    }

    pub(super) fn member_relation(&self) -> &str {
        self.reader.treebank.member_relation.as_ref().unwrap_or(&self.grammar.search.fragment)
    }

    /// Hangs the other rows of each compound from the one that stands for it in the clause.
    pub(super) fn hang_members(&self, sentence: &mut Sentence, slots: &[Slot]) {
        for slot in slots {
            for member in slot.tokens().filter(|&token| token != slot.token) {
                sentence.words[member].head = Some(slot.token + 1);
                self.member_relation().clone_into(&mut sentence.words[member].relation);
            }
        }
    }
}

/// `id` after the stem of the sentence's file.
fn in_file(lattice: &Lattice, id: &str) -> String {
    let stem = Path::new(&*lattice.file).file_stem().unwrap_or_default().to_string_lossy();
    format!("{stem}-{id}").replace(char::is_whitespace, "_")
}

/// One word for the rows of a compound, each with whether it is a mere member.
fn joined(rows: &[(bool, Slot)]) -> Slot {
    let head = rows.iter().position(|(is_member, _)| !is_member).unwrap_or(rows.len() - 1);
    let mut slot = rows[head].1.clone();
    slot.description.form = rows.iter().map(|(_, row)| row.description.form.as_str()).collect::<Vec<_>>().join("-");
    slot.description.other_members = [head, rows.len() - 1 - head];
    slot
}

/// The parser writes LEMMA and XPOS in the pack's script `own`, whatever that of FORM is. So do many treebanks.
fn respell(lattice: &mut Lattice, own: Script, script: Script) {
    for slot in &mut lattice.slots {
        let is_parsed = lattice.sentence.words[slot.token].noted("Rule").is_some();
        let description = &mut slot.description;
        let Some((lemma, _)) = &mut description.features else { continue };
        let shows_own = [&*lemma, &description.tags].iter().any(|cell| Script::detect(cell) == Some(own));
        for cell in [lemma, &mut description.tags] {
            let has_capitals = cell.contains(|letter: char| letter.is_ascii_uppercase());
            let is_own = match Script::detect(cell) {
                Some(found) => found == own,
                None => !has_capitals && (script.is_indic() || is_parsed || shows_own),
            };
            if is_own {
                *cell = own.convert_words(cell, script);
            }
        }
    }
}

impl WordReader {
    /// The analysis that a row's FEATS give. Where one of the lexicon's analyses of the form, which are `found`,
    /// fits them, it settles what they leave open, such as the root under a prefix or the kind of past tense.
    pub(super) fn settle(
        &self,
        said: Said,
        row: &Row<'_>,
        lemma: &str,
        found: Vec<Analysis>,
        schema: &Schema,
    ) -> Analysis {
        let Said { usual, possible } = said;
        let closed = || schema.given_features().map(|(id, _)| id).filter(|&id| !schema.is_text(id));
        let contradicts = |item: &Item| {
            closed().any(|id| {
                let own = schema.values(item, id);
                let allowed = schema.values(&possible, id);
                !own.is_empty() && !allowed.is_empty() && !own.iter().any(|value| allowed.contains(value))
            })
        };
        let is_lacking = |item: &Item, id| schema.values(item, id).is_empty() && !schema.values(&usual, id).is_empty();
        let has_lemma = |item: &Item| {
            let texts = schema.given_features().filter(|&(id, name)| schema.is_text(id) && name != "form");
            texts
                .flat_map(|(id, _)| schema.values(item, id))
                .any(|text| text.rsplit('-').next() == lemma.rsplit('-').next())
        };
        let may_differ = lemma.is_empty() || any_fits(&self.treebank.other_lemma, row);
        let is_same =
            |it: &Analysis| self.lexicon.as_ref().is_some_and(|lexicon| lexicon.are_same(&possible, &it.item));
        let fitting = found.into_iter().filter(|it| is_same(it) && !contradicts(&it.item));
        let best = fitting
            .filter(|it| has_lemma(&it.item) || may_differ && !it.is_guessed)
            .min_by_key(|it| (closed().filter(|&id| is_lacking(&it.item, id)).count(), !has_lemma(&it.item)));
        let Some(Analysis { mut item, mut tag, .. }) = best else { return Analysis::untagged(usual) };
        for (id, _) in schema.given_features() {
            if is_lacking(&item, id) {
                schema.values(&usual, id).into_iter().for_each(|value| _ = schema.set(&mut item, id, value));
                if !schema.is_text(id) {
                    tag.clear();
                }
            }
        }
        let mut settled = Analysis::untagged(item);
        settled.lexicon_tag = tag;
        settled
    }
}
