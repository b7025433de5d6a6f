//! GIZA++'s A3 files. A pair has a header, one sentence, and the other with `({ 1 2 })` after each word.

use super::{Stream, spells};
use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::model::alignment::{Link, Source};

pub(super) fn is_a3(input: &mut Input) -> bool {
    input.peek(super::LINES_TO_DETECT).any(is_header)
}

fn is_header(line: &str) -> bool {
    line.split_whitespace().take(3).eq(["#", "Sentence", "pair"])
}

/// One pair. GIZA++ is run in both directions, so either sentence may be the source.
pub(super) struct Record {
    /// What its header says.
    pub number: Option<usize>,
    /// The sentence of the second line.
    pub plain: String,
    /// The words of the third line, without `NULL`.
    pub annotated: String,
    /// From a word of `annotated` to one of `plain`.
    links: Vec<Link>,
}

/// Each record with the number of its first line. A broken one is one fault, and the next is read.
pub(super) fn read(mut input: Input) -> Stream<Record> {
    let is_blank = |line: &Result<Line, Fault>| line.as_ref().is_ok_and(|line| line.text.trim().is_empty());
    let name = input.name.clone();
    let mut lines = std::iter::from_fn(move || input.find(|line| !is_blank(line))).peekable();
    Box::new(std::iter::from_fn(move || {
        let mut own = vec![lines.next()?];
        while let Some(line) = lines.next_if(|line| !line.as_ref().is_ok_and(|line| is_header(&line.text))) {
            own.extend((own.len() <= 3).then_some(line));
        }
        Some(own.into_iter().collect::<Result<Vec<Line>, Fault>>().and_then(|own| {
            let first = own[0].number;
            record(&own).map(|record| (first, record)).map_err(|cause| Fault::at_line(&name, first, cause))
        }))
    }))
}

fn record(lines: &[Line]) -> Result<Record, String> {
    let [header, plain, annotated] = lines else {
        return Err("a pair of an A3 file has three lines: a header, a sentence, and a sentence with links".into());
    };
    let (mut words, mut links, length) = (Vec::new(), Vec::new(), plain.text.split_whitespace().count());
    let mut tokens = annotated.text.split_whitespace();
    while let Some(word) = tokens.next() {
        if tokens.next() != Some("({") {
            return Err(format!("in the third line of this pair, `({{` must follow `{word}`"));
        }
        for written in tokens.by_ref().take_while(|token| *token != "})") {
            let index = written.parse::<usize>().ok().filter(|index| (1..=length).contains(index));
            let index = index.ok_or_else(|| format!("`{written}` after `{word}` is no number from 1 to {length}"))?;
            // The first word is NULL, which holds the words that have no link.
            links.extend(words.len().checked_sub(1).map(|own| (own, index - 1)));
        }
        words.push(word);
    }
    if words.first() != Some(&"NULL") {
        return Err("the third line of this pair must start with `NULL`".into());
    }
    let number = header.text.split(['(', ')']).nth(1).and_then(|number| number.parse().ok());
    Ok(Record { number, plain: plain.text.clone(), annotated: words[1..].join(" "), links })
}

impl Record {
    /// Whether the source is the sentence of the second line.
    pub fn is_reversed(&self, source: &Source) -> bool {
        let fit = |text: &str| (spells(text, source), text.split_whitespace().count() == source.word_count());
        fit(&self.plain) > fit(&self.annotated)
    }

    /// The links from `source` to a target of `targets` words.
    pub fn links(&self, source: &Source, targets: usize) -> Result<Vec<Link>, String> {
        let mut lengths = [&self.annotated, &self.plain].map(|text| text.split_whitespace().count());
        let mut links = self.links.clone();
        if self.is_reversed(source) {
            lengths.reverse();
            links.iter_mut().for_each(|link| *link = (link.1, link.0));
        }
        let sources = source.word_count();
        if lengths != [sources, targets] {
            return Err(format!(
                "GIZA++ aligned {} words with {}, but the source has {sources} and the target {targets}; \
                 it split the words differently, or the files are out of step",
                lengths[0], lengths[1]
            ));
        }
        links.sort_unstable();
        links.dedup();
        Ok(links)
    }
}
