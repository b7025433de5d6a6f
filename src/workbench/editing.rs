//! Adding sentences, changing their text or their split, removing them, and undoing that.

use serde::Deserialize;
use serde_json::{Value, json};

use super::opened::{self, Shown};
use super::store::Added;
use super::work::Work;
use super::{Cutting, Workbench};
use crate::error::{Error, Fault};
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::formats::{conllu, lattices};
use crate::model::lattice::is_word;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Edit {
    /// The sentence, its table or its CoNLL-U.
    Text(String),
    /// Its words apart, or nothing for the parser's own split.
    Split(Option<String>),
    Removed(bool),
}

impl Workbench {
    /// Adds the sentences of `input`, unless the same input is there already.
    pub fn add(&mut self, input: Input, script: Option<Script>, cutting: Cutting) -> Result<Added, Fault> {
        let (name, text) = (input.name.to_string(), input.into_text()?);
        match self.store.find(&name, &text, script, cutting) {
            Some(first) => Ok(Added { first, faults: Vec::new() }),
            None => self.store.add(&name, &text, script, cutting),
        }
    }

    /// Like [`Workbench::add`], but a single sentence that the pack cannot read is refused and not kept.
    pub(super) fn add_checked(
        &mut self,
        input: Input,
        script: Option<Script>,
        cutting: Cutting,
    ) -> Result<Added, Error> {
        let (name, text) = (input.name.to_string(), input.into_text()?);
        let end = cutting.settled_for(&text).end();
        let mut sentences = lattices::split_at(Input::from_text(&name, &text), None, script, end);
        if let (Some(only), None) = (sentences.next(), sentences.next()) {
            opened::prepare(self.packs.parser()?.0, &only?, "", &Work::default())?;
            let same = self.store.find(&name, &text, script, cutting).map(|number| self.store.work(number));
            // The one that was the same has become something else.
            if same.is_some_and(|work| work.removed || work.text.is_some()) {
                return Ok(self.store.add(&name, &text, script, cutting)?);
            }
        }
        Ok(self.add(Input::from_text(&name, &text), script, cutting)?)
    }

    /// What there is to edit. It does not need the pack, which may be unable to read it.
    pub(super) fn source(&self, number: usize) -> Result<Value, Error> {
        let raw = &self.store.get(number)?.0.wording().raw;
        if let Some((text, _)) = raw.text() {
            return Ok(json!({ "text": text.trim(), "has_rows": false }));
        }
        let read = raw.clone().read(false)?;
        let text = read.table.map_or_else(|| conllu::write(&read.lattice.sentence), |table| table.write());
        Ok(json!({ "text": text, "has_rows": true }))
    }

    /// New words void the choices, which number them. Undoing brings those back.
    pub(super) fn edit(&mut self, number: usize, edit: Edit, shown_in: Option<Script>) -> Result<(), Error> {
        let (stored, old) = self.store.get(number)?;
        let is_reworded = !matches!(edit, Edit::Removed(_));
        let new = match edit {
            Edit::Removed(removed) => Work { removed, ..old.clone() },
            Edit::Text(text) => Work { text: Some(text), ..Work::default() },
            Edit::Split(typed) => {
                let own = stored.wording().raw.text().and_then(|(_, script)| script);
                let split = typed.map(|typed| words_of(&typed, shown_in, own));
                Work { text: old.text.clone(), split, ..Work::default() }
            }
        };
        if is_reworded {
            let edited = self.store.reworded(stored, &new)?;
            opened::prepare(self.packs.parser()?.0, &edited.as_ref().unwrap_or(&stored.original).raw, "", &new)?;
        }
        let work = old.clone().followed_by(new);
        Ok(self.store.set_work(number, work)?)
    }

    pub(super) fn undo(&mut self, number: usize) -> Result<(), Error> {
        let work = self.store.get(number)?.1.clone().undone();
        Ok(self.store.set_work(number, work.ok_or_else(|| Error::Usage("there is no edit to undo".into()))?)?)
    }

    /// Each printed word with the ways in which it can be split.
    pub(super) fn splits(&mut self, number: usize, shown_in: Option<Script>) -> Result<Value, Error> {
        let ((stored, work), (parser, _)) = (self.store.get(number)?, self.packs.parser()?);
        let whole = parser.read_as(stored.wording().raw.clone(), false)?;
        let (read, prepared) = stored.prepare(parser, work)?;
        let opened = opened::Opened::new(parser, (read, &prepared), work, false)?;
        let (sentence, forms) = (&opened.parse.sentence, Shown::new(parser, whole.script, shown_in).forms);
        let words: Vec<_> = prepared.lattice.slots.iter().zip(parser.construe(&prepared, &opened.parse)).collect();
        let in_one_token = |a: usize, b| sentence.range_over(a).is_some_and(|it| Some(it) == sentence.range_over(b));
        let current = words.chunk_by(|a, b| in_one_token(a.0.token, b.0.token));
        let tokens = parser.other_splits(&whole).into_iter().zip(current).map(|((printed, ways), words)| {
            let words: Vec<&str> = words.iter().map(|(_, word)| word.form.trim_matches(['(', ')'])).collect();
            let ways: Vec<String> = ways.iter().map(|way| forms.text(way)).collect();
            json!({ "printed": forms.text(&printed), "current": forms.text(&words.join(" ")), "options": ways })
        });
        Ok(json!({ "tokens": tokens.collect::<Vec<_>>(), "is_own": work.split.is_some() }))
    }
}

/// The words of a typed split, in the sentence's `own` script. ASCII is taken for the Roman script that the reader sees.
fn words_of(typed: &str, shown_in: Option<Script>, own: Option<Script>) -> Vec<String> {
    let roman = [shown_in, own].into_iter().flatten().find(|script| !script.is_indic());
    let word = |word: &str| {
        let (word, script) = (word.trim_matches(['*', '(', ')']), Script::detect(word).or(roman));
        let script = script.unwrap_or(Script::Iast);
        own.filter(|&own| own != script).map_or_else(|| word.to_owned(), |own| script.convert_words(word, own))
    };
    typed.split_whitespace().filter(|word| is_word(word)).map(word).collect()
}
