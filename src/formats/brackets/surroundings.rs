//! What treebanks and parsers write around Penn trees: markup, notes and logs.

use std::sync::LazyLock;

use regex::Regex;

/// Lines that only a parser or a search tool prints: CoreNLP, the Stanford parser and CorpusSearch.
static LOG_SIGN: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let starts = [
        r"Document: ID=",
        r"Sentence #\d+ \(\d+ tokens",
        r"Constituency parse:",
        r"Dependency Parse \(",
        r"Loading parser from ",
        r"Parsing (file:|\[sent\. )",
        r"Parsed (file:|\d+ words)",
        r"\[[\w-]+\] (INFO|WARN) ",
        r"[a-z][\w:]*\(\S+-\d+'*, \S+-\d+'*\)\s*$",
        r"/~?\*\s*$",
    ];
    Regex::new(&format!("^(?:{})", starts.join("|"))).ok()
});
/// A top with no label, or a label in capitals with a phrase after it. Brackets in prose do not look so.
static TREE_START: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"\((?:\s*\(\p{Lu}|(?:ROOT|TOP)\b|\s*$|\p{Lu}[\p{Lu}\d=-]*\s*(?:\(|$))").ok());
/// The Stanford parser prints this in the place of a tree, so it is no mere log.
const NO_PARSE: &str = "SENTENCE_SKIPPED_OR_UNPARSABLE";

pub(super) fn is_log_sign(line: &str) -> bool {
    !line.starts_with(['(', ' ', '\t']) && LOG_SIGN.as_ref().is_some_and(|sign| sign.is_match(line))
}

/// How many bytes of `text` come before the first tree in it.
pub(super) fn before_tree(text: &str) -> usize {
    TREE_START.as_ref().and_then(|start| start.find(text)).map_or(text.len(), |found| found.start())
}

/// The length of the SGML that `text` starts with: tags, and what an element such as `<DATE>` holds.
pub(super) fn markup_length(text: &str) -> Option<usize> {
    text.strip_prefix('<').filter(|name| name.starts_with(|c: char| c.is_alphabetic() || "/!?".contains(c)))?;
    Some(text[..before_tree(text)].rfind('>')? + 1)
}

/// Follows a file that has a log in it. Other text between trees may be a lost tree, and is reported.
#[derive(Default)]
pub(super) struct Log {
    has_begun: bool,
    /// CoreNLP can print each tree a second time, binarised, up to a blank line.
    is_in_copy: bool,
}

impl Log {
    /// Whether the whole of `line` belongs to the log.
    pub fn holds(&mut self, line: &str, is_in_tree: bool) -> bool {
        if is_log_sign(line) {
            self.has_begun = true;
            return true;
        }
        if !self.has_begun || is_in_tree {
            return false;
        }
        let line = line.trim();
        let heads_copy = ["Binary Constituency parse:", "Sentiment-annotated binary tree:"].contains(&line);
        self.is_in_copy = heads_copy || (self.is_in_copy && !line.is_empty());
        self.is_in_copy || (line != NO_PARSE && !(line.starts_with('(') && before_tree(line) == 0))
    }
}
