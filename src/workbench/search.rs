//! Searching the trees of the work with the conditions of `yojana find`.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Workbench;
use super::opened::Opened;
use super::store::Stored;
use super::sweep::sweep;
use super::work::Work;
use crate::error::{Error, Fault};
use crate::find::report::Tally;
use crate::find::{Cut, Query};
use crate::formats::lattices::Raw;
use crate::model::sentence::Word;
use crate::parse::Parser;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Search {
    condition: String,
    /// The sentence to go on from.
    #[serde(default)]
    from: usize,
}

impl Workbench {
    /// The words that the condition holds of, in the tree that the page shows for each sentence.
    pub(super) fn search(&mut self, Search { condition, from }: &Search) -> Result<Value, Error> {
        self.store.follow_rules(self.packs.version());
        let key = format!("{} {condition}", self.packs.version());
        let (store, (parser, loaded)) = (&self.store, self.packs.parser()?);
        let finder = match self.searching.take().filter(|(known, _)| *known == key) {
            Some((_, finder)) => finder,
            None => Query::new(condition).compile_for(loaded.pack.with_files(Vec::new())?)?,
        };
        let finder = &self.searching.insert((key, finder)).1;
        let (searched, next) = sweep(*from, store.sentences.len(), |number| {
            let (stored, work) = store.get(number).ok().filter(|(_, work)| !work.removed)?;
            let tree = stored.remembered.tree.get_or_init(|| tree(parser, stored, work).ok()).clone();
            let found = tree.and_then(|tree| finder.search(Cut::Lattice(tree), &Tally::default()).ok());
            let words =
                found.map(|found| found.iter().flat_map(|it| &it.matches).map(|it| it.word).collect::<Vec<_>>());
            Some((number, words))
        });
        let unread = searched.iter().filter(|(_, words)| words.is_none()).count();
        let found: Vec<_> = searched.iter().filter(|(_, words)| words.iter().any(|words| !words.is_empty())).collect();
        Ok(json!({ "found": found, "unread": unread, "next": next }))
    }
}

fn tree(parser: &Parser, stored: &Stored, work: &Work) -> Result<Raw, Fault> {
    let wording = stored.wording();
    // Annotation that nobody has touched needs no parse.
    if wording.is_given && work.choices.is_empty() && work.accepted.is_none() {
        return Ok(wording.raw.clone());
    }
    let (read, prepared) = stored.prepare(parser, work)?;
    let Opened { mut tree, parse, .. } = Opened::new(parser, (read, &prepared), work, false)?;
    // Where nobody has given a word its analysis, it has the parser's.
    let is_bare =
        |(word, parsed): &(&mut Word, Word)| word.form == parsed.form && word.xpos.is_empty() && word.feats.is_empty();
    for (word, parsed) in tree.words.iter_mut().zip(parse.sentence.words).filter(is_bare) {
        (word.lemma, word.xpos, word.feats) = (parsed.lemma, parsed.xpos, parsed.feats);
    }
    Ok(Raw::of_sentence(tree, prepared.script))
}
