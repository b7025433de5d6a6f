//! The work folder: the inputs as they came, and what has been chosen for each sentence.
//!
//! Every change is on disk before it is answered, so a killed server loses nothing.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Fault};
use crate::formats::atomic::write_file;
use crate::formats::input::Input;
use crate::formats::lattices::{self, Raw};
use crate::formats::script::Script;
use crate::formats::text::is_blank_or_comment;

const FORMAT: u32 = 1;
const FILE: &str = "work.json";
const MAX_SENTENCES: usize = 20_000;

#[derive(Serialize, Deserialize)]
struct Saved {
    format: u32,
    /// The text of document `n`, counted from 1, is in `input-n.txt`.
    documents: Vec<Document>,
}

#[derive(Serialize, Deserialize)]
struct Document {
    name: String,
    script: Option<Script>,
    /// By the sentence's place in the document, from 0.
    work: BTreeMap<usize, Work>,
}

#[derive(Debug, Default, Clone, Serialize, Deserialize)]
pub(super) struct Work {
    pub choices: Vec<String>,
    /// Of the analyses that the choices number.
    pub fingerprint: String,
    /// The choices number the words that the splitter finds, and not the tokens of the text.
    #[serde(default)]
    pub is_split: bool,
    /// Kept as it was accepted, whatever becomes of the rules.
    pub accepted: Option<Accepted>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Accepted {
    pub conllu: String,
    pub table: String,
}

pub(super) struct Stored {
    document: usize,
    place: usize,
    pub raw: Raw,
    /// Its words, for the list.
    pub text: String,
}

pub(super) struct Store {
    folder: PathBuf,
    saved: Saved,
    pub sentences: Vec<Stored>,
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

impl Store {
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let saved = Saved { format: FORMAT, documents: Vec::new() };
        let mut store = Self { folder: folder.to_owned(), saved, sentences: Vec::new(), lock: None };
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(store);
        }
        store.take_lock()?;
        let broken = |cause: serde_json::Error| {
            Fault::at_line(path.display(), cause.line().max(1), format!("the saved work cannot be read: {cause}"))
        };
        let value: serde_json::Value = serde_json::from_str(&Input::open(&path)?.into_text()?).map_err(broken)?;
        if value["format"] != FORMAT {
            return Err(Fault::in_file(
                path.display(),
                format!("this version of Yojana reads work of format {FORMAT}"),
            )
            .into());
        }
        store.saved = serde_json::from_value(value).map_err(broken)?;
        for (document, Document { name, script, .. }) in store.saved.documents.iter().enumerate() {
            let text = Input::open(&store.input_path(document))?.into_text()?;
            store.sentences.extend(split(document, name, &text, *script).0);
        }
        Ok(store)
    }

    fn input_path(&self, document: usize) -> PathBuf {
        self.folder.join(format!("input-{}.txt", document + 1))
    }

    fn take_lock(&mut self) -> Result<(), Fault> {
        if self.lock.is_some() {
            return Ok(());
        }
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

    /// Adds the sentences of `input`, unless the same input is there already.
    pub fn add(&mut self, input: Input, script: Option<Script>) -> Result<Added, Fault> {
        let (name, text) = (input.name.to_string(), input.into_text()?);
        let is_same = |&document: &usize| {
            let Document { name: own_name, script: own_script, .. } = &self.saved.documents[document];
            *own_name == name
                && *own_script == script
                && fs::read_to_string(self.input_path(document)).is_ok_and(|own| own == text)
        };
        if let Some(document) = (0..self.saved.documents.len()).find(is_same) {
            return Ok(Added {
                first: self.sentences.iter().position(|stored| stored.document == document).unwrap_or(0),
                faults: Vec::new(),
            });
        }
        let (document, first) = (self.saved.documents.len(), self.sentences.len());
        let (sentences, faults) = split(document, &name, &text, script);
        if sentences.is_empty() {
            return Err(faults.into_iter().next().unwrap_or_else(|| Fault::in_file(&name, "there is no sentence")));
        }
        if first + sentences.len() > MAX_SENTENCES {
            return Err(Fault::in_file(&name, format!("one folder of work can hold {MAX_SENTENCES} sentences")));
        }
        if self.lock.is_none() && self.folder.join(FILE).exists() {
            return Err(Fault::in_file(
                self.folder.display(),
                "another `yojana serve` has begun work in this folder; start this one again",
            ));
        }
        self.take_lock()?;
        write_file(&self.input_path(document), text.as_bytes())?;
        self.saved.documents.push(Document { name, script, work: BTreeMap::new() });
        self.save().inspect_err(|_| _ = self.saved.documents.pop())?;
        self.sentences.extend(sentences);
        Ok(Added { first, faults: faults.iter().map(Fault::to_string).collect() })
    }

    pub fn work(&self, stored: &Stored) -> Option<&Work> {
        self.saved.documents[stored.document].work.get(&stored.place)
    }

    /// Changes nothing if it cannot be saved.
    pub fn set_work(&mut self, sentence: usize, work: Work) -> Result<(), Fault> {
        let Stored { document, place, .. } = self.sentences[sentence];
        let old = self.saved.documents[document].work.insert(place, work);
        self.save().inspect_err(|_| _ = self.saved.documents[document].work.insert(place, old.unwrap_or_default()))
    }

    fn save(&self) -> Result<(), Fault> {
        let text = serde_json::to_vec_pretty(&self.saved).map_err(|cause| Fault::in_file(FILE, cause))?;
        self.write(FILE, &text).map(|_| ())
    }

    /// Writes a file of the folder, and gives its path.
    pub fn write(&self, name: &str, contents: &[u8]) -> Result<PathBuf, Fault> {
        let path = self.folder.join(name);
        write_file(&path, contents).map(|()| path)
    }
}

fn split(document: usize, name: &str, text: &str, script: Option<Script>) -> (Vec<Stored>, Vec<Fault>) {
    let (mut sentences, mut faults) = (Vec::new(), Vec::new());
    // Saved work is found by place. In text that counts the lines of headers and verse numbers too.
    let filled: Vec<usize> =
        (1..).zip(text.lines()).filter(|(_, line)| !is_blank_or_comment(line)).map(|(number, _)| number).collect();
    let mut next = 0;
    for raw in lattices::split(Input::from_text(name, text), None, script).take(MAX_SENTENCES + 1) {
        let line = raw.as_ref().ok().and_then(Raw::text_line).unwrap_or(0);
        let place = filled.partition_point(|&number| number < line).max(next);
        next = place + 1;
        let stored = raw.and_then(|raw| {
            // Whether the words are Sanskrit is for the pack to say, when the sentence is opened.
            let words = raw.clone().read(false)?.lattice.sentence.words;
            Ok(Stored {
                document,
                place,
                raw,
                text: words.iter().map(|word| word.form.as_str()).collect::<Vec<_>>().join(" "),
            })
        });
        match stored {
            Ok(stored) => sentences.push(stored),
            Err(fault) => faults.push(fault),
        }
    }
    (sentences, faults)
}
