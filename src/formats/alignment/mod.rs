//! Parallel text: source parses, target sentences and alignments, read in step.

mod linkage;
pub(crate) mod pharaoh;

use std::path::Path;
use std::sync::Arc;

use crate::error::Fault;
use crate::formats::input::Input;
use crate::formats::{conllu, text};
use crate::model::alignment::{Pair, Source};
use crate::model::sentence::{Sentence, Word};

/// How many lines are looked at to tell a format.
const LINES_TO_DETECT: usize = 200;
/// A longer source sentence is refused.
const MAX_SOURCE_WORDS: usize = 1_000;

/// The names that the files of a corpus folder can have.
const SOURCE_FILES: [&str; 2] = ["source.conllu", "source.link"];
const TARGET_FILES: [&str; 2] = ["target.conllu", "target.txt"];
const ALIGNMENT_FILES: [&str; 1] = ["align.txt"];

/// Things read from a file, each with the number of its first line.
type Stream<T> = Box<dyn Iterator<Item = Result<(usize, T), Fault>>>;

/// The pairs of a corpus folder. A target that comes with a tree is gold: see [`Pair::has_gold`].
pub(crate) fn read_folder(folder: &Path) -> Result<Pairs, Fault> {
    let open = |names: &[&str]| match names.iter().map(|name| folder.join(name)).find(|path| path.is_file()) {
        Some(path) => Input::open(&path),
        None => {
            Err(Fault::in_file(folder.display(), format!("this is no folder with the file {}", names.join(" or ")))
                .with_help("a parallel corpus is a folder with source.conllu, target.conllu and align.txt"))
        }
    };
    read(open(&SOURCE_FILES)?, open(&TARGET_FILES)?, Some(open(&ALIGNMENT_FILES)?))
}

/// The pairs of three inputs. Without `alignments`, no word is aligned.
pub(crate) fn read(source: Input, target: Input, alignments: Option<Input>) -> Result<Pairs, Fault> {
    let alignment_name = alignments.as_ref().map_or_else(|| "".into(), |input| Arc::clone(&input.name));
    let names = [Arc::clone(&source.name), Arc::clone(&target.name), alignment_name];
    Ok(Pairs { names, sources: sources(source)?, targets: targets(target), alignments, count: 0, is_done: false })
}

fn sources(mut input: Input) -> Result<Stream<Source>, Fault> {
    let name = Arc::clone(&input.name);
    if input.peek(LINES_TO_DETECT).any(linkage::is_sign) {
        let mut linkages = linkage::read(input).peekable();
        if linkages.peek().is_none() {
            let fault = Fault::in_file(&name, "this output of link-parser has no linkage that can be read");
            return Err(fault.with_help("run it with -postscript=1 -constituents=1"));
        }
        return Ok(Box::new(linkages.map(|read| read.map(|(line, linkage)| (line, Source::Linkage(linkage))))));
    }
    if !is_conllu(&mut input) && input.peek(LINES_TO_DETECT).any(|line| !line.trim().is_empty()) {
        return Err(Fault::in_file(&name, "the source must be parsed: CoNLL-U, or the output of link-parser"));
    }
    Ok(Box::new(conllu::read(input).map(move |read| {
        let (line, sentence) = read?;
        Ok((line, dependencies(sentence).map_err(|cause| Fault::at_line(&name, line, cause))?))
    })))
}

/// A sentence as a source parse, if its heads make trees.
pub(crate) fn dependencies(sentence: Sentence) -> Result<Source, String> {
    let words = &sentence.words;
    if let Some(word) = words.iter().find(|word| word.head.is_none_or(|head| head > words.len())) {
        return Err(format!("the source word `{}` has no HEAD; are the source and target files swapped?", word.form));
    }
    let ancestors = |word: usize| std::iter::successors(Some(word), |&at| words[at].head?.checked_sub(1));
    // A sentence past the limit is refused later, and would take long here.
    let checked = if words.len() > MAX_SOURCE_WORDS { 0 } else { words.len() };
    match (0..checked).find(|&word| ancestors(word).nth(words.len()).is_some()) {
        Some(word) => Err(format!("the heads above the source word `{}` go round in a circle", words[word].form)),
        None => Ok(Source::Dependencies(sentence)),
    }
}

/// Rows whose tabs have become spaces count, so that they are refused and not taken for sentences.
fn is_conllu(input: &mut Input) -> bool {
    let is_damaged_row = |line: &str| line.starts_with('1') && line.split([' ', '\t', ',', ';']).any(|c| c == "_");
    input.peek(LINES_TO_DETECT).any(|line| conllu::is_row(line) || is_damaged_row(line))
}

/// CoNLL-U, or one sentence a line with spaces between its words.
fn targets(mut input: Input) -> Stream<Sentence> {
    if is_conllu(&mut input) {
        return Box::new(conllu::read(input));
    }
    let name = Arc::clone(&input.name);
    Box::new(input.map(move |line| {
        let line = line?;
        let forms = text::words(&line.text).map_err(|cause| Fault::at_line(&name, line.number, cause))?;
        let word = |&form: &&str| Word { form: form.to_owned(), ..Word::default() };
        let mut sentence = Sentence { words: forms.iter().map(word).collect(), ..Sentence::default() };
        sentence.set_comment("sent_id", &line.number.to_string());
        sentence.set_comment("text", &forms.join(" "));
        Ok((line.number, sentence))
    }))
}

/// A stream of pairs. One that cannot be read is one fault, and the next is read.
pub(crate) struct Pairs {
    names: [Arc<str>; 3],
    sources: Stream<Source>,
    targets: Stream<Sentence>,
    alignments: Option<Input>,
    count: usize,
    is_done: bool,
}

impl Iterator for Pairs {
    type Item = Result<Pair, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        self.count += 1;
        let line = |input: &mut Input| Some(input.next()?.map(|line| (line.number, line.text)));
        let links = self.alignments.as_mut().map_or(Some(Ok((0, String::new()))), line);
        match (self.sources.next(), self.targets.next(), links) {
            (Some(source), Some(target), Some(links)) => {
                Some(source.and_then(|source| self.pair(source, target?, links?)))
            }
            (source, target, links) => {
                self.is_done = true;
                // Blank lines at the end of a file are no sentences.
                let has_words = |read: &Result<(usize, Sentence), _>| !matches!(read, Ok((_, s)) if s.words.is_empty());
                let has_links = |read: &Result<(usize, String), _>| !matches!(read, Ok((_, s)) if s.trim().is_empty());
                let later_links = std::iter::from_fn(|| self.alignments.as_mut().and_then(line));
                let has_ended = [source.is_none(), target.is_none(), links.is_none()];
                let left = [
                    source.into_iter().chain(&mut self.sources).count(),
                    target.into_iter().chain(&mut self.targets).filter(has_words).count(),
                    links.into_iter().chain(later_links).filter(has_links).count(),
                ];
                self.mismatch(has_ended, left).map(Err)
            }
        }
    }
}

impl Pairs {
    fn pair(
        &self,
        (source_line, source): (usize, Source),
        (line, target): (usize, Sentence),
        (links_line, links): (usize, String),
    ) -> Result<Pair, Fault> {
        let fault = |file: usize, line: usize, cause: &str| {
            let id = target.comment("sent_id").filter(|id| *id != self.count.to_string());
            let id = id.map(|id| format!(" ({id})")).unwrap_or_default();
            Fault::at_line(&self.names[file], line, format!("sentence {}{id}: {cause}", self.count))
        };
        if source.word_count() > MAX_SOURCE_WORDS {
            return Err(fault(0, source_line, &format!("the source has more than {MAX_SOURCE_WORDS} words; split it")));
        }
        if target.words.is_empty() {
            return Err(fault(1, line, "the line is empty, and plain text has one sentence on each line"));
        }
        let links = pharaoh::read(&links, source.word_count(), target.words.len());
        let links = links.map_err(|cause| fault(2, links_line, &cause))?;
        Ok(Pair { number: self.count, source, target, links, file: Arc::clone(&self.names[1]), line })
    }

    /// The fault of files that end at different sentences. `left` is how many more each one has.
    fn mismatch(&self, has_ended: [bool; 3], left: [usize; 3]) -> Option<Fault> {
        let (short, long) = (has_ended.iter().position(|&ended| ended)?, left.iter().position(|&left| left > 0)?);
        let (number, read) = (self.count, self.count - 1);
        let message = format!(
            "sentence {number} is missing: the files differ in length, with {read} sentences here and {} in {}",
            read + left[long],
            self.names[long]
        );
        let help = match short {
            2 => "a pair without links needs an empty line; if one was dropped, the pairs after it are out of step",
            _ => "if a sentence was dropped or split earlier, the pairs after it are out of step",
        };
        Some(Fault::in_file(&self.names[short], message).with_help(help))
    }
}
