//! Splitting each line of a corpus.

use std::sync::Arc;

use super::results::Warnings;
use super::{Input, Readings, Results, read_each};
use crate::error::Fault;
use crate::formats::input;
use crate::formats::lattices::UNNAMED_SCRIPT;
use crate::formats::script::Script;
use crate::formats::text::{self, TextLine};
use crate::runner::Outcome;
use crate::split::{Split, Splitter};

impl Splitter {
    /// Up to `count` splits of each line of a corpus that has words, as `yojana split` finds them.
    ///
    /// ```
    /// let splitter = yojana::split::Splitter::load("sa-lexicon")?;
    /// let line = splitter.split_all([yojana::Input::text("रामो वनमगच्छत्")], 1).next().unwrap()?;
    /// assert_eq!(line.best[0].text, "रामः वनम् अगच्छत्");
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn split_all<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = Input> + 'a,
        count: usize,
    ) -> Results<'a, Readings<Split>> {
        let warnings = Warnings::default();
        let listener = warnings.listener();
        let lines = inputs.into_iter().flat_map(move |input| {
            let script = input.script;
            read_each(input.open(&text::EXTENSIONS, &listener), move |opened| Ok(lines(opened, script)))
        });
        Results::new(warnings, lines, move |(file, read)| {
            let read = read?;
            let (best, script) = split(self, &file, &read, count, true)?;
            Ok(Outcome::of(has_words(&read).then_some(Readings { line: read.line.text, script, best })))
        })
    }
}

/// Each line with the name of its file. One that cannot be decoded still has its place.
pub(crate) fn lines(
    input: input::Input,
    script: Option<Script>,
) -> impl Iterator<Item = (Arc<str>, Result<TextLine, Fault>)> {
    let name = Arc::clone(&input.name);
    text::lines(input, script).map(move |line| (Arc::clone(&name), line))
}

fn has_words(read: &TextLine) -> bool {
    !text::is_blank_or_comment(&read.line.text) && read.line.text.contains(char::is_alphabetic)
}

/// The `count` best splits of a line, and its script. Their spans take time, and are found only `with_spans`.
pub(crate) fn split(
    splitter: &Splitter,
    file: &str,
    read: &TextLine,
    count: usize,
    with_spans: bool,
) -> Result<(Vec<Split>, Script), Fault> {
    let (line, has_words) = (&read.line, has_words(read));
    let unnamed = || Fault::at_line(file, line.number, UNNAMED_SCRIPT).with_help("name it with --script");
    let script = if has_words { read.script.ok_or_else(unnamed)? } else { Script::Iast };
    let tokens = if has_words { text::read(file, line, script)? } else { Vec::new() };
    let mut splits = splitter.model.best(&splitter.analyzer, &tokens, script, count);
    for split in &mut splits {
        split.write(&line.text, &tokens);
        if with_spans {
            split.locate(&tokens, script);
        }
    }
    Ok((splits, script))
}
