//! All the parses of a sentence at a glance.

use serde::Serialize;

use crate::model::sentence::Sentence;

/// What occurs in at least one of the parses that the choices so far leave.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The words, without punctuation.
    pub words: Vec<WordOptions>,
    /// The best of those parses.
    #[serde(skip)]
    pub best: Sentence,
    /// How many parses are left or, if `has_more`, a number that they exceed.
    pub parses: usize,
    /// Counting was stopped.
    pub has_more: bool,
    /// False if the budget ran out, so that some options are not sure.
    pub is_complete: bool,
}

/// What is still open for one word.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct WordOptions {
    /// Its number in the sentence, from 1.
    pub number: usize,
    /// The word as it came in.
    pub form: String,
    /// Its analyses, in the order given.
    pub analyses: Vec<Alternative>,
    /// Its arcs, the cheapest first.
    pub relations: Vec<Alternative>,
}

/// One analysis or one arc that can be chosen.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// How to choose it: `2.1` for an analysis, `2.1,karma,3.1` for an arc.
    pub choice: String,
    /// The analysis in the pack's notation, or the relation.
    pub label: String,
    /// The rule that proposes the arc.
    pub rule: Option<String>,
    /// The best remaining parse has it.
    pub is_best: bool,
    /// False if the budget ran out before a parse with it was found.
    pub is_sure: bool,
    /// No word list has the analysis.
    pub is_guessed: bool,
}
