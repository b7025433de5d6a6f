//! From the text of a grammar to its rules, around the places where `pest_meta` and `pest_vm` panic.

use std::ops::Range;

use pest::error::{Error, InputLocation};
use pest::iterators::Pair;
use pest_meta::ast::Expr;
use pest_meta::optimizer::{self, OptimizedRule};
use pest_meta::parser::{self, Rule};
use pest_meta::validator;

use super::size;

/// The bytes of the grammar to mark, and what is wrong there.
pub(super) type Flaw = (Range<usize>, String);

pub(super) fn place(pair: &Pair<'_, Rule>) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

pub(super) fn rules(text: &str) -> Result<Vec<OptimizedRule>, Vec<Flaw>> {
    let flaws = |errors: Vec<Error<Rule>>| errors.into_iter().map(flaw).collect::<Vec<_>>();
    let pairs = parser::parse(Rule::grammar_rules, text).map_err(|error| flaws(vec![error]))?;
    size::check(pairs.clone()).map_err(|flaw| vec![flaw])?;
    if let Some(flaw) = pairs.clone().flatten().find_map(unreadable) {
        return Err(vec![flaw]);
    }
    validator::validate_pairs(pairs.clone()).map_err(flaws)?;
    let mut rules = parser::consume_rules(pairs).map_err(flaws)?;
    for rule in &mut rules {
        rule.expr = rule.expr.clone().map_bottom_up(failing_on_empty_stack);
    }
    Ok(optimizer::optimize(rules))
}

fn flaw(error: Error<Rule>) -> Flaw {
    let error = error.renamed_rules(parser::rename_meta_rule);
    let span = match error.location {
        InputLocation::Pos(at) => at..at + 1,
        InputLocation::Span((start, end)) => start..end,
    };
    (span, error.variant.message().into_owned())
}

/// What pest's own grammar accepts, and its loader cannot take.
fn unreadable(pair: Pair<'_, Rule>) -> Option<Flaw> {
    let is_no_character = |escape: &str| {
        let code = escape.strip_prefix("\\u{").and_then(|rest| rest.split('}').next());
        code.is_some_and(|code| u32::from_str_radix(code, 16).ok().and_then(char::from_u32).is_none())
    };
    let text = pair.as_str();
    let (pair, cause) = match pair.as_rule() {
        Rule::term | Rule::_push => {
            let inner = pair.into_inner().find(|part| part.as_rule() == Rule::expression)?;
            let first = inner.into_inner().next().filter(|first| first.as_rule() == Rule::choice_operator)?;
            (first, "an alternative is missing before this `|`")
        }
        Rule::integer if text.parse::<i32>().is_err() => (pair, "the number is too large"),
        Rule::string | Rule::character
            if text.split("\\\\").any(|part| part.match_indices('\\').any(|(at, _)| is_no_character(&part[at..]))) =>
        {
            (pair, "no character has this code")
        }
        _ => return None,
    };
    Some((place(&pair), cause.to_owned()))
}

/// `PEEK` and `POP` in a form that fails to match where nothing has been pushed.
fn failing_on_empty_stack(expr: Expr) -> Expr {
    let top = Expr::PeekSlice(-1, None);
    match &expr {
        Expr::Ident(name) if name == "PEEK" => top,
        Expr::Ident(name) if name == "POP" => Expr::Seq(top.into(), Expr::Ident("DROP".to_owned()).into()),
        _ => expr,
    }
}
