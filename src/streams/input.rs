//! What a program gives a job to read.

use std::path::PathBuf;

use crate::error::{Error, Fault};
use crate::formats::input::{self, Listener};
use crate::formats::script::Script;
use crate::formats::text::SentenceEnd;
use crate::job::Corpus;

/// A text, a file or a folder. A corpus is any iterator of these, and each is opened when it is reached.
///
/// Formats, encodings and scripts are detected as the command detects them.
///
/// ```
/// use yojana::{Input, Script, SentenceEnd};
///
/// let verse = Input::text("rAmaH vanaM\ngacCati ..").with_script(Script::Slp1).with_sentences(SentenceEnd::Verse);
/// let parser = yojana::parse::Parser::load("sa-karaka")?;
/// assert_eq!(parser.parse_all([verse]).count(), 1);
/// # Ok::<(), yojana::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Input {
    place: Place,
    pub(super) script: Option<Script>,
    pub(super) sentences: SentenceEnd,
}

#[derive(Debug, Clone)]
enum Place {
    Text { name: String, text: String },
    Path(PathBuf),
}

impl Input {
    /// The text itself. Faults call it `text`.
    pub fn text(text: impl Into<String>) -> Self {
        Self::named("text", text)
    }

    /// A text that is read as if it were the file `name`.
    pub fn named(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::at(Place::Text { name: name.into(), text: text.into() })
    }

    /// A file, the files in a folder that the job can read, or standard input for `-`.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self::at(Place::Path(path.into()))
    }

    fn at(place: Place) -> Self {
        Self { place, script: None, sentences: SentenceEnd::Line }
    }

    /// Names its script, which is needed where it is Sanskrit in plain ASCII.
    pub fn with_script(self, script: impl Into<Option<Script>>) -> Self {
        Self { script: script.into(), ..self }
    }

    /// Says what ends a sentence of plain text that is parsed or analysed. The default is the end of a line.
    pub fn with_sentences(self, sentences: SentenceEnd) -> Self {
        Self { sentences, ..self }
    }

    pub(super) fn is_folder(&self) -> bool {
        matches!(&self.place, Place::Path(path) if path.is_dir())
    }

    /// Itself, or each file of a folder that has one of `extensions`.
    pub(super) fn open(
        &self,
        extensions: &[&str],
        listener: &Listener,
    ) -> Box<dyn Iterator<Item = Result<input::Input, Fault>>> {
        let Place::Path(path) = &self.place else { return Box::new(std::iter::once(self.open_one(listener))) };
        let corpus = Corpus { paths: vec![path.clone()], listener: Some(listener.clone()), ..Corpus::default() };
        let files: Vec<_> = corpus.files(extensions).collect();
        Box::new(files.into_iter().map(move |path| corpus.open(&path?)))
    }

    pub(super) fn open_one(&self, listener: &Listener) -> Result<input::Input, Fault> {
        let opened = match &self.place {
            Place::Text { name, text } => input::Input::from_text(name, text),
            Place::Path(path) => input::Input::open(path)?,
        };
        Ok(opened.heard_by(listener.clone()))
    }
}

/// `inputs` in the form that can be read more than once. Several texts become one.
pub(crate) fn corpus_of(inputs: impl IntoIterator<Item = Input>) -> Result<Corpus, Error> {
    let refuse = |cause: &str| Err(Error::Usage(cause.to_owned()));
    let (mut corpus, mut texts) = (Corpus::default(), Vec::new());
    for (at, input) in inputs.into_iter().enumerate() {
        if input.sentences != SentenceEnd::Line {
            return refuse("here a sentence of plain text is a line");
        }
        if std::mem::replace(&mut corpus.script, input.script) != input.script && at > 0 {
            return refuse("name the same script for all inputs");
        }
        match input.place {
            Place::Text { text, .. } => texts.push(text),
            Place::Path(path) => corpus.paths.push(path),
        }
    }
    match (texts.is_empty(), corpus.paths.is_empty()) {
        (true, true) => refuse("there is no input"),
        (false, false) => refuse("give texts or paths, not both"),
        (true, false) => Ok(corpus),
        (false, true) => Ok(Corpus { text: Some(texts.join("\n\n")), ..corpus }),
    }
}

/// The items that `read` finds in each input, and the faults of inputs that give none.
pub(crate) fn read_each<T, I: Iterator<Item = T>>(
    inputs: impl Iterator<Item = Result<input::Input, Fault>>,
    read: impl Fn(input::Input) -> Result<I, Fault>,
) -> impl Iterator<Item = Result<T, Fault>> {
    inputs.flat_map(move |input| {
        let (items, fault) =
            input.and_then(&read).map_or_else(|fault| (None, Some(fault)), |items| (Some(items), None));
        fault.map(Err).into_iter().chain(items.into_iter().flatten().map(Ok))
    })
}
