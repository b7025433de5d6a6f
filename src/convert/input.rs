//! Telling the notation of an input, and numbering its trees.

use std::sync::Arc;

use super::Converter;
use crate::error::Fault;
use crate::formats::brackets::{Style, Written};
use crate::formats::conllu;
use crate::formats::input::Input;

/// How many lines are looked at to tell the notation.
const LINES_TO_DETECT: usize = 40;

/// The stem of a file's name, a tree's number in it, and the tree. Stray text has the number 0.
pub(crate) type Numbered = (Arc<str>, usize, Result<Written, Fault>);

impl Converter {
    /// The trees of `input`, in the notation that is `named` or that it shows.
    pub(crate) fn numbered_trees(
        &self,
        mut input: Input,
        named: Option<Style>,
    ) -> Result<impl Iterator<Item = Numbered>, Fault> {
        let mut style = named;
        if named.is_none() && !self.rules.has_grammar() {
            let lines: Vec<String> = input.peek(LINES_TO_DETECT).map(str::to_owned).collect();
            let styles: Vec<Style> = lines.iter().filter_map(|line| Style::detect(line)).collect();
            if styles.is_empty() && lines.iter().any(|line| conllu::is_row(line)) {
                let fault = Fault::in_file(&input.name, "this is CoNLL-U, and bracketed trees are needed");
                return Err(fault.with_help("--reverse builds phrase structure from CoNLL-U"));
            }
            style = styles.first().copied().filter(|_| !styles.contains(&self.rules.style));
            if let Some(style) = style {
                let message = format!("read as {style:?} trees, which is not the pack's notation; is --rules right?");
                input.listener()(&Fault::in_file(&input.name, message));
            }
        }
        let (stem, mut count) = (Arc::<str>::from(input.stem()), 0);
        Ok(self.read(input, style).map(move |tree| {
            let is_tree = tree.as_ref().map_or(true, Written::is_tree);
            count += usize::from(is_tree);
            (Arc::clone(&stem), if is_tree { count } else { 0 }, tree)
        }))
    }
}
