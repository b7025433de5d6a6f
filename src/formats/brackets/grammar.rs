//! A notation that a pack defines. The names of the grammar's rules say what each part of the text is.

use std::sync::Arc;

use pest::iterators::Pairs;

use super::{Kind, LONGEST_MARKED_LINE, MAX_TOKENS, Token, Written};
use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::formats::notation::Notation;

/// What stands between the texts that the grammar is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Separator {
    #[default]
    BlankLine,
    Line,
}

pub(crate) struct Grammar {
    pub notation: Notation,
    pub separator: Separator,
}

impl Grammar {
    /// The rules that every grammar must have.
    pub const NEEDED: [&str; 3] = ["phrase", "label", "word"];

    /// The trees of `input`. A text that does not fit is one fault, and the next is read.
    pub fn read(&self, mut input: Input) -> impl Iterator<Item = Result<Written, Fault>> {
        let file = Arc::clone(&input.name);
        let blocks = std::iter::from_fn(move || self.block(&mut input));
        blocks.flat_map(move |block| match block.and_then(|block| self.trees(&file, &Arc::new(block))) {
            Ok(trees) => trees.into_iter().map(Ok).collect(),
            Err(fault) => vec![Err(fault)],
        })
    }

    fn block(&self, input: &mut Input) -> Option<Result<Line, Fault>> {
        let file = Arc::clone(&input.name);
        let is_blank = |line: &Result<Line, Fault>| line.as_ref().is_ok_and(|line| line.text.trim().is_empty());
        let lines = input.skip_while(is_blank).take_while(|line| !is_blank(line));
        lines.take(if self.separator == Separator::Line { 1 } else { usize::MAX }).reduce(|block, line| {
            let mut block = block?;
            block.text.extend(["\n", &line?.text]);
            if block.text.len() > LONGEST_MARKED_LINE {
                return Err(Fault::at_line(&file, block.number, "over 1 MiB of text follows with no blank line"));
            }
            Ok(block)
        })
    }

    fn trees(&self, file: &Arc<str>, block: &Arc<Line>) -> Result<Vec<Written>, Fault> {
        let fault = |at: usize, message: &str| Fault::marking(file, (&block.text, block.number), at..at + 1, message);
        let pairs = self.notation.parse(&block.text).map_err(|misfit| fault(misfit.offset, &misfit.message))?;
        let read = pairs.clone().last().map_or(0, |last| last.as_span().end());
        let unread = block.text[read..].trim_start();
        if !unread.is_empty() {
            return Err(fault(block.text.len() - unread.len(), "the grammar stops reading here"));
        }
        let (mut trees, mut tokens, mut depth) = (Vec::new(), Vec::new(), 0);
        for token in tokens_of(pairs, block) {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            if tokens.len() == MAX_TOKENS {
                return Err(token.fault(file, format!("the tree has more than {MAX_TOKENS} brackets and words")));
            }
            tokens.push(token);
            if depth == 0 {
                trees.push(Written { file: Arc::clone(file), style: None, tokens: std::mem::take(&mut tokens) });
            }
        }
        Ok(trees)
    }
}

fn tokens_of(pairs: Pairs<'_, &str>, block: &Arc<Line>) -> Vec<Token> {
    let (mut tokens, mut opens, mut start) = (Vec::new(), Vec::new(), 0);
    let token = |kind, span| Token { kind, line: Arc::clone(block), span };
    for event in pairs.tokens() {
        match event {
            pest::Token::Start { rule: "phrase", pos } => {
                opens.push(tokens.len());
                tokens.push(token(Kind::Open, pos.pos()..pos.pos()));
            }
            pest::Token::End { rule: "phrase", pos } => {
                opens.pop();
                tokens.push(token(Kind::Close, pos.pos()..pos.pos()));
            }
            pest::Token::Start { rule, pos } if leaf_kind(rule).is_some() => start = pos.pos(),
            pest::Token::Start { .. } => {}
            pest::Token::End { rule, pos } => {
                let Some(kind) = leaf_kind(rule).filter(|_| start < pos.pos()) else { continue };
                // A notation may write the label after the words, as in `dog/NN`.
                let at = opens.last().filter(|_| kind == Kind::Label).map_or(tokens.len(), |open| open + 1);
                tokens.insert(at, token(kind, start..pos.pos()));
            }
        }
    }
    tokens
}

fn leaf_kind(rule: &str) -> Option<Kind> {
    Some(match rule {
        "label" => Kind::Label,
        "word" => Kind::Word,
        "gap" => Kind::Gap,
        "empty_head" => Kind::EmptyHead,
        "site" => Kind::Site,
        "displaced" => Kind::Displaced,
        _ => return None,
    })
}
