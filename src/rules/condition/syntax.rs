//! From the text of a condition to its syntax tree.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use crate::error::Fault;
use crate::rules::pack::{Pack, Text};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/condition.pest"]
struct Grammar;

const MAX_BYTES: usize = 20_000;
const MAX_DEPTH: usize = 32;

#[derive(Debug, Clone)]
pub(in crate::rules) enum Expr {
    Any(Vec<Expr>),
    All(Vec<Expr>),
    Not(Box<Expr>),
    Quantified(Text, Binding, Box<Expr>),
    Compare(Operand, Text, Operand),
    Single(Operand),
}

/// `variable in range(arguments)`
#[derive(Debug, Clone)]
pub(in crate::rules) struct Binding {
    pub variable: Text,
    pub range: Text,
    pub arguments: Vec<Vec<Text>>,
}

#[derive(Debug, Clone)]
pub(in crate::rules) struct Operand {
    pub span: Range<usize>,
    pub kind: OperandKind,
}

#[derive(Debug, Clone)]
pub(in crate::rules) enum OperandKind {
    /// Names joined by dots. A single name may also be a value, a number, a class or a definition.
    Path(Vec<Text>),
    Quoted(Text),
    Pattern(String),
    List(Vec<Text>),
    Call(Text, Vec<Vec<Text>>),
    Count(Binding, Box<Expr>),
}

/// One part of a feature template.
pub(in crate::rules) struct Slot {
    /// Written with `if`: the template applies only where this holds.
    pub is_guard: bool,
    pub expr: Expr,
}

pub(in crate::rules) fn condition(pack: &Pack, text: &Text) -> Result<Expr, Fault> {
    let reader = Reader::new(pack, text);
    reader.expr(reader.parse(Rule::condition)?.into_iter().next(), 0)
}

/// The parts of a condition that are joined by `and` at the top, each with its text.
pub(in crate::rules) fn clauses(pack: &Pack, text: &Text) -> Result<Vec<(Text, Expr)>, Fault> {
    let reader = Reader::new(pack, text);
    let whole = reader.part(reader.parse(Rule::condition)?.into_iter().next())?;
    let alternatives = whole.clone().into_inner();
    let parts = if alternatives.len() == 1 {
        alternatives.flat_map(Pair::into_inner).step_by(2).collect()
    } else {
        vec![whole]
    };
    parts.into_iter().map(|part| Ok((reader.text(&part), reader.expr(Some(part), 1)?))).collect()
}

pub(in crate::rules) fn template(pack: &Pack, text: &Text) -> Result<Vec<Slot>, Fault> {
    let reader = Reader::new(pack, text);
    let slot = |pair: Pair<'_, Rule>| {
        let is_guard = pair.clone().into_inner().len() > 1;
        Ok(Slot { is_guard, expr: reader.expr(pair.into_inner().next_back(), 0)? })
    };
    reader.parse(Rule::template)?.into_iter().map(slot).collect()
}

/// The name of a definition, then its parameters.
pub(in crate::rules) fn signature(pack: &Pack, text: &Text) -> Result<Vec<Text>, Fault> {
    let reader = Reader::new(pack, text);
    Ok(reader.parse(Rule::signature)?.iter().map(|pair| reader.text(pair)).collect())
}

struct Reader<'a> {
    pack: &'a Pack,
    whole: &'a Text,
    start: Option<usize>,
}

impl<'a> Reader<'a> {
    fn new(pack: &'a Pack, whole: &'a Text) -> Self {
        Self { pack, whole, start: pack.start_of(whole) }
    }

    fn span(&self, start: usize, end: usize) -> Range<usize> {
        self.start.map_or(self.whole.span(), |base| base + start..base + end)
    }

    fn parse(&self, rule: Rule) -> Result<Vec<Pair<'a, Rule>>, Fault> {
        let text = self.whole.get_ref();
        if text.len() > MAX_BYTES {
            return Err(self.too_complex());
        }
        let pairs = Grammar::parse(rule, text).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return self.too_complex() };
            let rest = text.get(at..).unwrap_or_default();
            let found = rest.split_whitespace().next().unwrap_or_default();
            let message = match found {
                "" => "the condition stops too early".to_owned(),
                _ => format!("the condition cannot be read from `{found}` on"),
            };
            let help = if text.matches('(').count() != text.matches(')').count() {
                "the brackets are not balanced"
            } else if positives.iter().any(|rule| matches!(rule, Rule::kw_and | Rule::operator)) {
                "expected `and`, `or`, or a comparison such as `=`, `!=`, `in` or `~`"
            } else {
                "expected a test such as `dep.case = nom`, or a value; quote a value that has other signs than letters"
            };
            self.pack.fault(self.span(at, at + found.len()), message).with_help(help)
        })?;
        Ok(pairs.filter(|pair| pair.as_rule() != Rule::EOI).collect())
    }

    fn too_complex(&self) -> Fault {
        let message = format!("the condition is longer than {MAX_BYTES} bytes or nested deeper than {MAX_DEPTH}");
        self.pack.fault(self.whole.span(), message).with_help("name its parts under [define]")
    }

    /// The grammar guarantees every part that is asked for.
    fn part<'p>(&self, pair: Option<Pair<'p, Rule>>) -> Result<Pair<'p, Rule>, Fault> {
        pair.ok_or_else(|| self.pack.fault(self.whole.span(), "the condition is incomplete"))
    }

    fn text(&self, pair: &Pair<'_, Rule>) -> Text {
        let written = pair.as_str();
        let is_delimited = matches!(pair.as_rule(), Rule::string | Rule::regex);
        let value = if is_delimited { &written[1..written.len() - 1] } else { written };
        Text::new(self.span(pair.as_span().start(), pair.as_span().end()), value.to_owned())
    }

    fn names(&self, pair: Pair<'_, Rule>) -> Vec<Text> {
        pair.into_inner().map(|name| self.text(&name)).collect()
    }

    fn expr(&self, pair: Option<Pair<'_, Rule>>, depth: usize) -> Result<Expr, Fault> {
        let pair = self.part(pair)?;
        let rule = pair.as_rule();
        let depth = depth + usize::from(rule == Rule::any_of);
        if depth > MAX_DEPTH {
            return Err(self.too_complex());
        }
        let mut inner = pair.into_inner();
        Ok(match rule {
            Rule::any_of | Rule::all_of => {
                let mut parts =
                    inner.step_by(2).map(|part| self.expr(Some(part), depth)).collect::<Result<Vec<_>, _>>()?;
                match (parts.len(), rule) {
                    (1, _) => parts.remove(0),
                    (_, Rule::any_of) => Expr::Any(parts),
                    _ => Expr::All(parts),
                }
            }
            Rule::negated => {
                let body = self.expr(inner.next_back(), depth)?;
                if inner.count() % 2 == 1 { Expr::Not(Box::new(body)) } else { body }
            }
            Rule::quantified => {
                let quantifier = self.text(&self.part(inner.next())?);
                Expr::Quantified(quantifier, self.binding(inner.next())?, Box::new(self.expr(inner.next(), depth)?))
            }
            _ => {
                let left = self.operand(inner.next(), depth)?;
                match inner.next() {
                    Some(operator) => Expr::Compare(left, self.text(&operator), self.operand(inner.next(), depth)?),
                    None => Expr::Single(left),
                }
            }
        })
    }

    fn binding(&self, pair: Option<Pair<'_, Rule>>) -> Result<Binding, Fault> {
        let mut inner = self.part(pair)?.into_inner();
        let variable = self.text(&self.part(inner.next())?);
        let range = self.text(&self.part(inner.nth(1))?);
        Ok(Binding { variable, range, arguments: inner.map(|path| self.names(path)).collect() })
    }

    fn operand(&self, pair: Option<Pair<'_, Rule>>, depth: usize) -> Result<Operand, Fault> {
        let pair = self.part(pair)?;
        let text = self.text(&pair);
        let span = text.span();
        let kind = match pair.as_rule() {
            Rule::string => OperandKind::Quoted(text),
            Rule::regex => OperandKind::Pattern(text.get_ref().replace("\\/", "/")),
            Rule::list => OperandKind::List(self.names(pair)),
            Rule::call => {
                let mut inner = pair.into_inner();
                OperandKind::Call(self.text(&self.part(inner.next())?), inner.map(|path| self.names(path)).collect())
            }
            Rule::count => {
                let mut inner = pair.into_inner();
                let binding = self.binding(inner.nth(1))?;
                let body = inner.next().map_or(Ok(Expr::All(Vec::new())), |body| self.expr(Some(body), depth))?;
                OperandKind::Count(binding, Box::new(body))
            }
            _ => OperandKind::Path(self.names(pair)),
        };
        Ok(Operand { span, kind })
    }
}
