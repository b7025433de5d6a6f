//! Reading the three files in step, and checking that they belong together.

use std::sync::Arc;

use super::ids::Ids;
use super::target::{self, Target};
use super::{LINES_TO_DETECT, MAX_SOURCE_WORDS, Marks, Stream, giza, pharaoh, sources};
use crate::error::Fault;
use crate::formats::input::Input;
use crate::model::alignment::{Link, Pair, Source};

/// The links of one pair, as they are written.
enum Links {
    Pharaoh { id: Option<String>, text: String },
    Giza(giza::Record),
}

impl Links {
    fn none() -> Self {
        Self::Pharaoh { id: None, text: String::new() }
    }

    fn is_blank(&self) -> bool {
        matches!(self, Self::Pharaoh { id: None, text } if text.trim().is_empty())
    }

    /// The links of pair `number`, whose target has `targets` words and, on a line of text, perhaps an id.
    fn of(&self, number: usize, source: &Source, targets: usize, line_id: Option<&str>) -> Result<Vec<Link>, String> {
        match (self, line_id) {
            (Self::Pharaoh { id: Some(id), .. }, Some(other)) if id != other => {
                Err(format!("the links have the id `{id}` and the target `{other}`, so the files are out of step"))
            }
            (Self::Pharaoh { text, .. }, _) => pharaoh::read(text, source.word_count(), targets),
            (Self::Giza(record), _) => record.links(source, targets).map_err(|cause| match record.number {
                Some(own) if own != number => format!("{cause}: this is its pair {own}"),
                _ => cause,
            }),
        }
    }
}

fn alignments(mut input: Input) -> Stream<Links> {
    if giza::is_a3(&mut input) {
        return Box::new(giza::read(input).map(|read| read.map(|(line, record)| (line, Links::Giza(record)))));
    }
    let lines: Vec<&str> = input.peek(LINES_TO_DETECT).filter(|line| !line.trim().is_empty()).collect();
    let has_ids = lines.iter().all(|line| pharaoh::with_id(line).is_some())
        && lines.iter().any(|line| line.trim_start().contains(char::is_whitespace));
    Box::new(input.map(move |line| {
        let line = line?;
        let (id, text) = pharaoh::with_id(&line.text).filter(|_| has_ids).unzip();
        Ok((line.number, Links::Pharaoh { id: id.map(str::to_owned), text: text.unwrap_or(&line.text).to_owned() }))
    }))
}

/// The pairs of three inputs. Without `links`, no word is aligned. `marks` are separated from plain text.
pub(crate) fn read(source: Input, target: Input, links: Option<Input>, marks: Marks) -> Result<Pairs, Fault> {
    let links_name = links.as_ref().map_or_else(|| "".into(), |input| Arc::clone(&input.name));
    Ok(Pairs {
        names: [Arc::clone(&source.name), Arc::clone(&target.name), links_name],
        sources: sources(source)?,
        targets: target::read(target),
        alignments: links.map(alignments),
        marks,
        ids: Ids::default(),
        count: 0,
        is_done: false,
    })
}

/// A stream of pairs. One that cannot be read is one fault, and the next is read.
pub(crate) struct Pairs {
    names: [Arc<str>; 3],
    sources: Stream<Source>,
    targets: Stream<Target>,
    alignments: Option<Stream<Links>>,
    marks: Marks,
    ids: Ids,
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
        let links = self.alignments.as_mut().map_or(Some(Ok((0, Links::none()))), Iterator::next);
        match (self.sources.next(), self.targets.next(), links) {
            (Some(source), Some(target), Some(links)) => {
                Some(source.and_then(|source| self.pair(source, target?, links?)))
            }
            (source, target, links) => {
                self.is_done = true;
                // Blank lines at the end of a file are no sentences.
                let has_words = |read: &Result<(usize, Target), _>| !matches!(read, Ok((_, it)) if it.is_blank());
                let has_links = |read: &Result<(usize, Links), _>| !matches!(read, Ok((_, it)) if it.is_blank());
                let has_ended = [source.is_none(), target.is_none(), links.is_none()];
                let left = [
                    source.into_iter().chain(&mut self.sources).count(),
                    target.into_iter().chain(&mut self.targets).filter(has_words).count(),
                    links.into_iter().chain(self.alignments.iter_mut().flatten()).filter(has_links).count(),
                ];
                self.mismatch(has_ended, left).map(Err)
            }
        }
    }
}

impl Pairs {
    fn pair(
        &mut self,
        (source_line, source): (usize, Source),
        (line, target): (usize, Target),
        (links_line, links): (usize, Links),
    ) -> Result<Pair, Fault> {
        let number = self.count;
        let id = target.id().filter(|id| *id != number.to_string()).map(|id| format!(" ({id})")).unwrap_or_default();
        let fault = |file: usize, line: usize, cause: &str| {
            Fault::at_line(&self.names[file], line, format!("sentence {number}{id}: {cause}"))
        };
        if source.word_count() > MAX_SOURCE_WORDS {
            return Err(fault(0, source_line, &format!("the source has more than {MAX_SOURCE_WORDS} words; split it")));
        }
        let crossing = match (&source, target.id()) {
            (Source::Dependencies(source), Some(id)) => {
                source.comment("sent_id").and_then(|own| self.ids.crossing(number, [own, id]))
            }
            _ => None,
        };
        let line_id = if let Target::Line { id, .. } = &target { id.clone() } else { None };
        let is_plain_text = !matches!(target, Target::Conllu(_));
        let (target, other_split) = target.sentence(&source, number).map_err(|cause| fault(1, line, &cause))?;
        let links = links.of(number, &source, target.words.len(), line_id.as_deref());
        let links = links.map_err(|cause| fault(2, links_line, &cause))?;
        let doubts = crossing.into_iter().chain(other_split.filter(|_| !links.is_empty())).collect();
        let file = Arc::clone(&self.names[1]);
        let mut pair = Pair { number, source, target, links, file, line, doubts, habits: Vec::new() };
        if is_plain_text {
            self.marks.separate(&mut pair);
        }
        Ok(pair)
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
