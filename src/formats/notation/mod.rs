//! A pack's own `.pest` grammar, run by `pest_vm` behind the guards that it lacks.

mod direct;
mod loading;
mod size;

use std::num::NonZeroUsize;

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pairs;

use crate::error::Fault;

/// A parse that calls rules more often than this is taken to backtrack without end.
const MAX_CALLS: usize = 5_000_000;

/// A grammar with its start rule.
pub(crate) struct Notation {
    machine: pest_vm::Vm,
    direct: Option<direct::Direct>,
    start: String,
    file: String,
    /// The names of the grammar's rules.
    pub rules: Vec<String>,
}

/// Why a text does not fit a notation.
#[derive(Debug)]
pub(crate) struct Misfit {
    /// The byte of the text at which it stops fitting.
    pub offset: usize,
    pub message: String,
}

impl Notation {
    /// The grammar `text` of `file`, to be run from the rule `start`, which must be among its `rules`.
    pub fn new(file: &str, text: &str, start: &str) -> Result<Self, Vec<Fault>> {
        let fault = |(span, cause)| Fault::marking(file, (text, 1), span, cause);
        let optimized = loading::rules(text).map_err(|flaws| flaws.into_iter().map(fault).collect::<Vec<_>>())?;
        let rules = optimized.iter().map(|rule| rule.name.clone()).collect();
        // pest has only this process-wide limit.
        pest::set_call_limit(NonZeroUsize::new(MAX_CALLS));
        let direct = direct::Direct::new(&optimized, start);
        Ok(Self { machine: pest_vm::Vm::new(optimized), direct, start: start.to_owned(), file: file.to_owned(), rules })
    }

    /// Each match of a rule in `text`, the outer ones first: its place in `rules`, and its bytes.
    pub fn matches(&self, text: &str) -> Result<Vec<direct::Match>, Misfit> {
        self.direct.as_ref().and_then(|direct| direct.matches(text)).map_or_else(|| self.matches_by_machine(text), Ok)
    }

    fn matches_by_machine(&self, text: &str) -> Result<Vec<direct::Match>, Misfit> {
        let numbered = |pair: pest::iterators::Pair<'_, &str>| {
            Some((
                self.rules.iter().position(|rule| rule == pair.as_rule())?,
                pair.as_span().start()..pair.as_span().end(),
            ))
        };
        Ok(self.parse(text)?.flatten().filter_map(numbered).collect())
    }

    pub fn parse<'a>(&'a self, text: &'a str) -> Result<Pairs<'a, &'a str>, Misfit> {
        self.machine.parse(&self.start, text).map_err(|error| {
            let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
            let message = match &error.variant {
                ErrorVariant::CustomError { message } => {
                    format!(
                        "the grammar {} was stopped: it backtracks or nests without end here ({message})",
                        self.file
                    )
                }
                expected => expected.message().replace('"', "`"),
            };
            Misfit { offset, message }
        })
    }
}
