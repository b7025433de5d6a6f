//! Parallel text: source parses, target sentences and alignments, read in step.

mod giza;
mod ids;
mod linkage;
mod marks;
mod pairs;
pub(crate) mod pharaoh;
mod target;

use std::path::Path;
use std::sync::Arc;

pub(crate) use marks::Marks;
pub(crate) use pairs::{Pairs, read};

use crate::error::Fault;
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::model::alignment::Source;
use crate::model::sentence::Sentence;

/// How many lines are looked at to tell a format.
const LINES_TO_DETECT: usize = 200;
/// A longer source sentence is refused.
const MAX_SOURCE_WORDS: usize = 1_000;
/// Parts the source from the target in the files that fast_align and its kin read and write.
const BARS: &str = "|||";

/// The names that the files of a corpus folder can have.
const SOURCE_FILES: [&str; 2] = ["source.conllu", "source.link"];
const TARGET_FILES: [&str; 2] = ["target.conllu", "target.txt"];
const ALIGNMENT_FILES: [&str; 1] = ["align.txt"];

/// Things read from a file, each with the number of its first line.
type Stream<T> = Box<dyn Iterator<Item = Result<(usize, T), Fault>>>;

/// The pairs of a corpus folder. A target that comes with a tree is gold.
pub(crate) fn read_folder(folder: &Path, marks: Marks) -> Result<Pairs, Fault> {
    let open = |names: &[&str]| match names.iter().map(|name| folder.join(name)).find(|path| path.is_file()) {
        Some(path) => Input::open(&path),
        None => {
            Err(Fault::in_file(folder.display(), format!("this is no folder with the file {}", names.join(" or ")))
                .with_help("a parallel corpus is a folder with source.conllu, target.conllu and align.txt"))
        }
    };
    read(open(&SOURCE_FILES)?, open(&TARGET_FILES)?, Some(open(&ALIGNMENT_FILES)?), marks)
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

/// Whether `text` has the letters of `source`, however it is split into words.
fn spells(text: &str, source: &Source) -> bool {
    let letters = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let own: String = (0..source.word_count()).map(|place| letters(source.form(place))).collect();
    !own.is_empty() && letters(text) == own
}
