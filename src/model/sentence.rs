//! A sentence with its dependency tree.

use std::borrow::Cow;

/// One syntactic word, with the columns of CoNLL-U. An empty string is an empty column.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// The word as it came in.
    pub form: String,
    /// Its dictionary form.
    pub lemma: String,
    /// Its universal part of speech.
    pub upos: String,
    /// Its tag in the source's own notation.
    pub xpos: String,
    /// Its features, as `Name=Value|Name=Value`.
    pub feats: String,
    /// The number of its head, counted from 1. The root has 0.
    pub head: Option<usize>,
    /// Its relation to the head.
    pub relation: String,
    /// Enhanced dependencies.
    pub deps: String,
    /// Further notes, separated by `|`.
    pub misc: String,
    /// The id of the rule that made the arc to the head.
    pub rule: Option<String>,
}

impl Word {
    /// Sets `name=value` in MISC. A `|` or line break in the value becomes `_`.
    pub(crate) fn note(&mut self, name: &str, value: &str) {
        self.remove_note(name);
        self.misc.reserve(name.len() + value.len() + 2);
        if !self.misc.is_empty() {
            self.misc.push('|');
        }
        self.misc.push_str(name);
        self.misc.push('=');
        self.misc.push_str(&without_controls(value, b'|', '_'));
    }

    pub(crate) fn remove_note(&mut self, name: &str) {
        if self.noted(name).is_some() {
            let others = self.misc.split('|').filter(|note| value_of(note, name).is_none());
            self.misc = others.collect::<Vec<_>>().join("|");
        }
    }

    /// Whether no word list has it, so that its analysis is a guess.
    pub fn is_guessed(&self) -> bool {
        self.noted("Guessed") == Some("Yes")
    }

    /// The value of `name` in MISC.
    pub(crate) fn noted(&self, name: &str) -> Option<&str> {
        // Splitting at a `char` calls `memchr`, which is slow to start on a text this short.
        self.misc.split(['|']).find_map(|note| value_of(note, name))
    }
}

/// `text` with `sign` for each control character and each `barred` one. Nearly every text has none.
fn without_controls(text: &str, barred: u8, sign: char) -> Cow<'_, str> {
    // The later control characters begin with 0xc2. With no early exit the loop runs on vectors.
    let is_suspect = |byte: u8| (byte < b' ') | (byte == 0x7f) | (byte == 0xc2) | (byte == barred);
    if !text.bytes().fold(false, |found, byte| found | is_suspect(byte)) {
        return text.into();
    }
    text.chars().map(|c| if c.is_control() || c == char::from(barred) { sign } else { c }).collect()
}

fn value_of<'a>(note: &'a str, name: &str) -> Option<&'a str> {
    note.strip_prefix(name)?.strip_prefix('=')
}

/// A sentence: its words in order, and its comments.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sentence {
    /// The words. Word number `n` is `words[n - 1]`.
    pub words: Vec<Word>,
    /// Comment lines, each without its leading `#`.
    pub(crate) comments: Vec<String>,
    /// CoNLL-U rows that are no words (ranges, empty nodes), each with the count of words before it.
    pub(crate) other_rows: Vec<(usize, String)>,
}

impl Sentence {
    /// The value of the comment `# name = value`.
    pub fn comment(&self, name: &str) -> Option<&str> {
        self.named_comments().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    pub(crate) fn named_comments(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.comments.iter().filter_map(|line| line.split_once('='));
        pairs.map(|(name, value)| (name.trim(), value.trim()))
    }

    /// Sets `# name = value`, in place if the comment is there.
    pub(crate) fn set_comment(&mut self, name: &str, value: &str) {
        let line = format!(" {name} = {}", without_controls(value, 0, ' '));
        match self.comments.iter_mut().find(|line| is_named(line, name)) {
            Some(old) => *old = line,
            None => self.comments.push(line),
        }
    }

    pub(crate) fn remove_comment(&mut self, name: &str) {
        self.comments.retain(|line| !is_named(line, name));
    }

    /// Makes the next `count` words one token, which takes over the form and the spacing of `printed`.
    pub(crate) fn open_range(&mut self, count: usize, printed: &mut Word) {
        let (before, spacing) = (self.words.len(), printed.noted("SpaceAfter").map_or("_", |_| "SpaceAfter=No"));
        let form = printed.form.replace(char::is_control, " ");
        self.other_rows
            .push((before, format!("{}-{}\t{form}{}\t{spacing}", before + 1, before + count, "\t_".repeat(7))));
        printed.remove_note("SpaceAfter");
    }

    /// The row of the multiword token that covers `words[at]`.
    pub(crate) fn range_over(&self, at: usize) -> Option<&str> {
        let last = |row: &str| row.split('\t').next()?.split_once('-')?.1.parse::<usize>().ok();
        let covers = |(before, row): &&(usize, String)| *before <= at && last(row).is_some_and(|last| at < last);
        self.other_rows.iter().find(covers).map(|(_, row)| row.as_str())
    }

    /// Whether the heads make one tree with one root.
    pub fn is_tree(&self) -> bool {
        let head = |word: usize| self.words.get(word.checked_sub(1)?)?.head;
        let reaches_root = |word: usize| {
            let chain = std::iter::successors(Some(word), |&word| head(word));
            chain.take(self.words.len() + 1).any(|word| word == 0)
        };
        let roots = self.words.iter().filter(|word| word.head == Some(0)).count();
        roots == 1 && (1..=self.words.len()).all(reaches_root)
    }
}

fn is_named(comment: &str, name: &str) -> bool {
    comment.split_once('=').is_some_and(|(key, _)| key.trim() == name)
}
