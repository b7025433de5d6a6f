//! The work folder: the inputs as they came, and what has been done to each sentence.
//!
//! Every change is on disk before it is answered, so a killed server loses nothing.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::Serialize;

use super::ids::Ids;
use super::list::Doubt;
use super::work::{Cutting, Document, FORMAT, Saved, Work};
use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::formats::input::Input;
use crate::formats::lattices::{self, Raw};
use crate::formats::script::Script;
use crate::formats::text::{SentenceEnd, is_blank_or_comment};

const FILE: &str = "work.json";
/// A copy of the file from before it was first written in the present format.
const FIRST_FORMAT_FILE: &str = "work-format-1.json";
const MAX_SENTENCES: usize = 20_000;

/// A sentence as it came, or as it has been edited.
pub(super) struct Wording {
    pub raw: Raw,
    /// Its words, for the list.
    pub text: String,
    /// It has arcs of its own.
    pub is_given: bool,
}

pub(super) struct Stored {
    document: usize,
    place: usize,
    pub id: String,
    pub original: Wording,
    edited: Option<Wording>,
    pub remembered: Remembered,
}

/// What is slow to work out for all sentences, and holds until the sentence or the rules change.
#[derive(Default)]
pub(super) struct Remembered {
    pub doubt: OnceLock<Doubt>,
    /// The tree that is searched, if the sentence can be read.
    pub tree: OnceLock<Option<Raw>>,
}

pub(super) struct Store {
    folder: PathBuf,
    saved: Saved,
    ids: Ids,
    pub sentences: Vec<Stored>,
    /// The version of the packs for which things are remembered.
    rules_version: u64,
    /// Held from the first use of the folder, so that two servers cannot undo each other's work.
    lock: Option<File>,
}

/// What came of adding an input.
#[derive(Serialize)]
pub(crate) struct Added {
    /// The number of its first sentence.
    pub first: usize,
    /// Sentences that could not be read.
    pub faults: Vec<String>,
}

impl Wording {
    pub fn new(raw: Raw) -> Result<Self, Fault> {
        // Whether the words are Sanskrit is for the pack to say, when the sentence is opened.
        let read = raw.clone().read(false)?;
        Ok(Self { raw, text: crate::job::scores::forms(&read.lattice.sentence), is_given: read.has_arcs() })
    }
}

impl Stored {
    pub fn wording(&self) -> &Wording {
        self.edited.as_ref().unwrap_or(&self.original)
    }
}

impl Store {
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let (saved, (ids, sentences)) = (Saved { format: FORMAT, documents: Vec::new() }, Default::default());
        let mut store = Self { folder: folder.to_owned(), saved, ids, sentences, rules_version: 0, lock: None };
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(store);
        }
        store.take_lock()?;
        let broken = |cause: serde_json::Error| {
            Fault::at_line(path.display(), cause.line().max(1), format!("the saved work cannot be read: {cause}"))
        };
        let value: serde_json::Value = serde_json::from_str(&Input::open(&path)?.into_text()?).map_err(broken)?;
        if !(1..=FORMAT).any(|format| value["format"] == format) {
            let cause = format!("this version of Yojana reads work of format 1 to {FORMAT}");
            return Err(Fault::in_file(path.display(), cause).into());
        }
        store.saved = serde_json::from_value(value).map_err(broken)?;
        for document in 0..store.saved.documents.len() {
            let text = Input::open(&store.input_path(document))?.into_text()?;
            store.take_in(document, split(&store.saved.documents[document], &text).0);
        }
        for number in 0..store.sentences.len() {
            store.sentences[number].edited = store.reworded(&store.sentences[number], store.work(number))?;
        }
        Ok(store)
    }

    fn input_path(&self, document: usize) -> PathBuf {
        self.folder.join(format!("input-{}.txt", document + 1))
    }

    fn take_in(&mut self, document: usize, sentences: Vec<(usize, Wording)>) {
        for (place, original) in sentences {
            let id = self.ids.next(&self.saved.documents[document].name, original.raw.own_id());
            self.sentences.push(Stored { document, place, id, original, edited: None, remembered: Default::default() });
        }
    }

    fn take_lock(&mut self) -> Result<(), Fault> {
        let fault = |cause: &dyn std::fmt::Display| Fault::in_file(self.folder.display(), cause);
        let file = fs::create_dir_all(&self.folder)
            .and_then(|()| File::create(self.folder.join(".lock")))
            .map_err(|cause| fault(&cause))?;
        // A file system without locks is no reason to refuse the work.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(fault(&"another `yojana serve` is using this folder; give this one its own with --dir"));
        }
        self.lock = Some(file);
        Ok(())
    }

    /// Makes the folder, and makes it this server's, unless it is already.
    pub fn claim(&mut self) -> Result<(), Fault> {
        match self.lock {
            Some(_) => Ok(()),
            None if self.folder.join(FILE).exists() => Err(Fault::in_file(
                self.folder.display(),
                "another `yojana serve` has begun work in this folder; start this one again",
            )),
            None => self.take_lock(),
        }
    }

    /// The number of the first sentence of the latest input that is the same as this one.
    pub fn find(&self, name: &str, text: &str, script: Option<Script>, cutting: Cutting) -> Option<usize> {
        let is_same = |(document, own): &(usize, &Document)| {
            (own.name.as_str(), own.script) == (name, script)
                && [own.sentences, Cutting::Auto].contains(&cutting)
                && fs::read_to_string(self.input_path(*document)).is_ok_and(|own| own == text)
        };
        let (document, _) = self.saved.documents.iter().enumerate().rfind(is_same)?;
        self.sentences.iter().position(|stored| stored.document == document)
    }

    pub fn add(&mut self, name: &str, text: &str, script: Option<Script>, cutting: Cutting) -> Result<Added, Fault> {
        let new = Document { name: name.into(), script, sentences: cutting.settled_for(text), work: BTreeMap::new() };
        let (document, first) = (self.saved.documents.len(), self.sentences.len());
        let (sentences, faults) = split(&new, text);
        if sentences.is_empty() {
            return Err(faults.into_iter().next().unwrap_or_else(|| Fault::in_file(name, "there is no sentence")));
        }
        if first + sentences.len() > MAX_SENTENCES {
            return Err(Fault::in_file(name, format!("one folder of work can hold {MAX_SENTENCES} sentences")));
        }
        self.claim()?;
        write_file(&self.input_path(document), text.as_bytes())?;
        self.saved.documents.push(new);
        self.save().inspect_err(|_| _ = self.saved.documents.pop())?;
        self.take_in(document, sentences);
        Ok(Added { first, faults: faults.iter().map(Fault::to_string).collect() })
    }

    pub fn get(&self, number: usize) -> Result<(&Stored, &Work), Error> {
        let missing = || Error::Usage(format!("there is no sentence {number}"));
        Ok((self.sentences.get(number).ok_or_else(missing)?, self.work(number)))
    }

    pub fn work(&self, number: usize) -> &Work {
        static UNTOUCHED: OnceLock<Work> = OnceLock::new();
        let Stored { document, place, .. } = &self.sentences[number];
        self.saved.documents[*document].work.get(place).unwrap_or_else(|| UNTOUCHED.get_or_init(Work::default))
    }

    /// The sentence as `work` has edited it, if it has.
    pub fn reworded(&self, stored: &Stored, work: &Work) -> Result<Option<Wording>, Fault> {
        const NAME: &str = "edited";
        let Some(text) = &work.text else { return Ok(None) };
        let script = match stored.original.raw.text() {
            Some((_, own)) => Script::detect(text).or(own),
            None => self.saved.documents[stored.document].script,
        };
        let mut sentences = lattices::split_at(Input::from_text(NAME, text), None, script, SentenceEnd::Verse);
        match (sentences.next().transpose()?, sentences.next()) {
            (Some(raw), None) => Wording::new(raw).map(Some),
            _ => Err(Fault::in_file(NAME, "the text must be one sentence or one verse; add others as new ones")),
        }
    }

    /// Changes nothing if it cannot be saved.
    pub fn set_work(&mut self, number: usize, work: Work) -> Result<(), Fault> {
        let Stored { document, place, .. } = self.sentences[number];
        let edited = self.reworded(&self.sentences[number], &work)?;
        let old = self.saved.documents[document].work.insert(place, work);
        self.save().inspect_err(|_| _ = self.saved.documents[document].work.insert(place, old.unwrap_or_default()))?;
        (self.sentences[number].edited, self.sentences[number].remembered) = (edited, Remembered::default());
        Ok(())
    }

    /// Forgets what was worked out with another version of the packs.
    pub fn follow_rules(&mut self, version: u64) {
        if std::mem::replace(&mut self.rules_version, version) != version {
            self.sentences.iter_mut().for_each(|stored| stored.remembered = Remembered::default());
        }
    }

    fn save(&mut self) -> Result<(), Fault> {
        if self.saved.format < FORMAT {
            let path = self.folder.join(FILE);
            self.write(FIRST_FORMAT_FILE, &fs::read(&path).map_err(|cause| Fault::in_file(path.display(), cause))?)?;
            self.saved.format = FORMAT;
        }
        let text = serde_json::to_vec_pretty(&self.saved).map_err(|cause| Fault::in_file(FILE, cause))?;
        self.write(FILE, &text).map(|_| ())
    }

    /// Writes a file of the folder, and gives its path.
    pub fn write(&self, name: &str, contents: &[u8]) -> Result<PathBuf, Fault> {
        let path = self.folder.join(name);
        write_file(&path, contents).map(|()| path)
    }
}

/// The sentences of a document, each with its place, and what cannot be read of it.
fn split(document: &Document, text: &str) -> (Vec<(usize, Wording)>, Vec<Fault>) {
    let (mut sentences, mut faults) = (Vec::new(), Vec::new());
    // Saved work is found by place. In text that counts the lines of headers and verse numbers too.
    let filled: Vec<usize> =
        (1..).zip(text.lines()).filter(|(_, line)| !is_blank_or_comment(line)).map(|(number, _)| number).collect();
    let (mut next, input) = (0, Input::from_text(&document.name, text));
    for raw in lattices::split_at(input, None, document.script, document.sentences.end()).take(MAX_SENTENCES + 1) {
        let line = raw.as_ref().ok().and_then(Raw::text_line).unwrap_or(0);
        let place = filled.partition_point(|&number| number < line).max(next);
        next = place + 1;
        match raw.and_then(Wording::new) {
            Ok(wording) => sentences.push((place, wording)),
            Err(fault) => faults.push(fault),
        }
    }
    (sentences, faults)
}
