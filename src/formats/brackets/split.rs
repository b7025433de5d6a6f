//! Cutting a stream of tokens into trees, so that a broken tree costs only itself.

use std::collections::VecDeque;
use std::sync::Arc;

use super::lexer::Lexer;
use super::{Kind, MAX_TOKENS, Style, TOP, Token, Written, bracket_words};
use crate::error::Fault;
use crate::formats::input::Input;

/// How many likely trees to look past before deciding where a doubtful one ends.
const LOOKAHEAD: usize = 64;

pub(super) struct Splitter {
    file: Arc<str>,
    style: Style,
    lexer: Lexer,
    ahead: VecDeque<Token>,
}

impl Splitter {
    pub fn new(input: Input, style: Style) -> Self {
        Self { file: Arc::clone(&input.name), style, lexer: Lexer::new(input, style), ahead: VecDeque::new() }
    }

    #[inline]
    fn kind(&mut self, at: usize) -> Option<&Kind> {
        while self.ahead.len() <= at {
            self.ahead.push_back(self.lexer.next()?);
        }
        Some(&self.ahead[at].kind)
    }

    /// The label after the bracket at `open`, whose next token has been read.
    fn label(&self, open: usize) -> &str {
        self.ahead.get(open + 1).filter(|token| token.kind == Kind::Label).map_or("", Token::text)
    }

    /// Whether the bracket at `open` can only be the top of a tree.
    fn is_top(&mut self, open: usize) -> bool {
        let is_unlabelled = self.kind(open + 1) == Some(&Kind::Open);
        self.style == Style::Penn && (is_unlabelled || matches!(self.label(open), TOP | "TOP"))
    }

    fn starts_record(&mut self, at: usize) -> bool {
        let style = self.style;
        match self.kind(at) {
            Some(Kind::Field(field)) => style == Style::Penn || matches!(field.0.as_str(), "example" | "sent_id"),
            _ => false,
        }
    }

    /// Where the tree that opens at `start` ends. Layout counts only when the brackets do not balance.
    fn tree_end(&mut self, start: usize) -> usize {
        let (mut depth, mut at) = (0_usize, start);
        let (mut at_margin, mut alike, mut is_indented, mut has_words) = (None, Vec::new(), false, false);
        while at - start <= MAX_TOKENS && alike.len() < LOOKAHEAD {
            match self.kind(at) {
                None | Some(Kind::Field(_) | Kind::Parse) => break,
                Some(Kind::Close) if depth <= 1 => return self.with_surplus(start, at + 1),
                Some(Kind::Close) => depth -= 1,
                Some(Kind::Open) if at == start => depth = 1,
                Some(Kind::Open) => {
                    depth += 1;
                    if self.is_top(at) && has_words {
                        return at;
                    }
                    let lines_down = self.ahead[at].line.number - self.ahead[at - 1].line.number;
                    if self.ahead[at].span.start > 0 {
                        is_indented |= lines_down > 0;
                    } else if self.label(at) == self.label(start) && has_words {
                        if alike.is_empty() && (is_indented || lines_down > 1) {
                            return at;
                        }
                        alike.push(at);
                    } else {
                        at_margin = at_margin.or(Some(at));
                    }
                }
                Some(kind) => has_words |= *kind != Kind::Label,
            }
            at += 1;
        }
        // A record holds one tree. Elsewhere the next starts at the margin, with the same label if tops have one.
        if self.style == Style::Gillon && start > 0 {
            return at;
        }
        let has_usual_top = at - start <= MAX_TOKENS && (self.style == Style::Gillon || self.is_top(start));
        alike.first().copied().or(at_margin.filter(|_| !has_usual_top)).unwrap_or(at)
    }

    /// A `)` too many closes a tree early. If what follows `end` runs into one, it belongs to the tree.
    fn with_surplus(&mut self, start: usize, mut end: usize) -> usize {
        let (mut depth, mut at, mut siblings) = (0_usize, end, 0);
        while at - start <= MAX_TOKENS && siblings < LOOKAHEAD {
            match self.kind(at) {
                None | Some(Kind::Field(_) | Kind::Parse) => break,
                Some(Kind::Close) if depth == 0 => end = at + 1,
                Some(Kind::Close) => depth -= 1,
                Some(Kind::Open) => {
                    let is_top = self.is_top(at);
                    let is_at_margin = self.ahead[at].span.start == 0;
                    let is_alike = self.label(at) == self.label(start);
                    if is_top
                        || (is_alike && (depth == 0 || is_at_margin))
                        || (is_at_margin && self.style == Style::Penn)
                    {
                        break;
                    }
                    siblings += usize::from(depth == 0);
                    depth += 1;
                }
                Some(_) => {}
            }
            at += 1;
        }
        end
    }

    /// Passes over the rest of a tree that is too large, without keeping it.
    fn refuse(&mut self, start: usize) -> Fault {
        let message = format!("the tree has more than {MAX_TOKENS} brackets and words, or is never closed");
        let fault = self.ahead[start].fault(&self.file, message);
        self.ahead.drain(..=start);
        let mut depth = 1_usize;
        while let Some(token) = self.ahead.pop_front().or_else(|| self.lexer.next()) {
            depth = depth + usize::from(token.kind == Kind::Open) - usize::from(token.kind == Kind::Close);
            if depth == 0 || self.starts_record(0) {
                break;
            }
        }
        fault
    }

    /// The end of the text that stands outside any tree at `at`.
    fn stray_end(&mut self, mut at: usize) -> usize {
        while at < MAX_TOKENS && !matches!(self.kind(at), None | Some(Kind::Open | Kind::Field(_) | Kind::Parse)) {
            at += 1;
        }
        at
    }
}

impl Iterator for Splitter {
    type Item = Result<Written, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.kind(0)?;
        let is_gillon = self.style == Style::Gillon;
        let mut start = 0;
        // Stray text inside a record stays with it; elsewhere it is an item of its own.
        let has_id = matches!(self.kind(0), Some(Kind::Field(field)) if field.0 == "sent_id");
        while start < MAX_TOKENS && !(is_gillon && start > usize::from(has_id) && self.starts_record(start)) {
            match self.kind(start) {
                Some(Kind::Field(_) | Kind::Parse) => start += 1,
                None | Some(Kind::Open) => break,
                Some(_) if is_gillon && start > 0 => start += 1,
                Some(_) => break,
            }
        }
        let has_tree = self.kind(start) == Some(&Kind::Open);
        let mut end = if has_tree { self.tree_end(start) } else { self.stray_end(start).max(1) };
        if end - start > MAX_TOKENS && has_tree {
            return Some(Err(self.refuse(start)));
        }
        while has_tree && is_gillon && end < 2 * MAX_TOKENS {
            match self.kind(end) {
                Some(Kind::Field(field)) if !matches!(field.0.as_str(), "example" | "source" | "sent_id") => end += 1,
                _ => break,
            }
        }
        let mut tokens = self.ahead.drain(..end).collect();
        if !is_gillon {
            bracket_words::claim_closing(&mut tokens);
        }
        Some(Ok(Written { file: Arc::clone(&self.file), style: Some(self.style), tokens }))
    }
}
