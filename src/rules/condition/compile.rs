//! Resolving the names in a condition's syntax tree. `compare` compiles the comparisons.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use crate::error::Fault;
use crate::rules::Compiler;
use crate::rules::condition::compiled::{Members, Number};
use crate::rules::condition::syntax::{Binding, Expr, Operand, OperandKind};
use crate::rules::condition::{MAX_VARIABLES, Path, Quantifier, Term, Test, Variables, Vocabulary};
use crate::rules::items::{FeatureId, Mask, Sort, Storage, symbol};
use crate::rules::pack::Text;

/// Definitions that use each other can multiply; this many parts of one condition are refused.
const MAX_PARTS: usize = 5_000;
const MAX_OPEN_DEFINITIONS: usize = 16;
/// Each multiplies the time of a test by the length of the sentence.
const MAX_LONG_RANGES: usize = 4;

const BUILT_IN_FUNCTIONS: [&str; 6] = ["agree", "distance", "offset", "position", "length", "count"];

/// A named condition from `[define]`. It is compiled afresh wherever it is used.
#[derive(Debug)]
pub(in crate::rules) struct Definition {
    pub parameters: Vec<String>,
    pub body: Expr,
}

/// What an operand turned out to be.
pub(super) enum Value {
    Item(Path, Sort),
    Feature(Path, FeatureId),
    Number(Number),
    Truth(Test),
}

/// The names in force while one condition is compiled.
pub(in crate::rules) struct Scope<'c, 'p> {
    pub(super) compiler: &'c mut Compiler<'p>,
    vocabulary: &'static Vocabulary,
    names: Vec<(String, Path, Sort)>,
    bound: usize,
    open_long_ranges: usize,
    open_definitions: Vec<String>,
    parts: usize,
    /// Every feature that the condition reads.
    pub features_read: Vec<FeatureId>,
}

impl<'c, 'p> Scope<'c, 'p> {
    pub fn new(compiler: &'c mut Compiler<'p>, vocabulary: &'static Vocabulary, variables: Variables<'_>) -> Self {
        let name = |(variable, &(name, sort)): (usize, &(&str, Sort))| {
            (name.to_owned(), Path { variable, links: Vec::new() }, sort)
        };
        let names = variables.iter().enumerate().map(name).collect();
        Self {
            compiler,
            vocabulary,
            names,
            bound: variables.len(),
            open_definitions: Vec::new(),
            open_long_ranges: 0,
            parts: 0,
            features_read: Vec::new(),
        }
    }

    pub(super) fn fault(&self, span: Range<usize>, message: impl std::fmt::Display) -> Fault {
        self.compiler.pack.fault(span, message)
    }

    pub fn test(&mut self, expr: &Expr) -> Result<Test, Fault> {
        let mut tests = |parts: &[Expr]| parts.iter().map(|part| self.test(part)).collect::<Result<Vec<_>, _>>();
        match expr {
            Expr::Any(parts) => tests(parts).map(Test::any),
            Expr::All(parts) => tests(parts).map(Test::all),
            Expr::Not(body) => self.test(body).map(Test::negated),
            Expr::Quantified(word, binding, body) => {
                let (members, body) = self.members(binding, body)?;
                Ok(match word.get_ref().as_str() {
                    "some" => Test::Quantified(Quantifier::Some, members, Arc::new(body.into())),
                    "no" => Test::Quantified(Quantifier::No, members, Arc::new(body.into())),
                    _ => Test::Quantified(Quantifier::No, members, Arc::new(body.negated().into())),
                })
            }
            Expr::Compare(left, operator, right) => self.comparison(left, operator, right),
            Expr::Single(operand) => Ok(match self.value(operand)? {
                Value::Item(path, _) => Test::Exists(path),
                Value::Feature(path, feature) => self.has_feature(&path, feature),
                Value::Number(number) => {
                    Test::Compare(number, [Ordering::Less, Ordering::Greater], Number::Constant(0))
                }
                Value::Truth(test) => test,
            }),
        }
    }

    pub fn term(&mut self, expr: &Expr) -> Result<Term, Fault> {
        let Expr::Single(operand) = expr else { return self.test(expr).map(|test| Term::Truth(test.into())) };
        Ok(match self.value(operand)? {
            Value::Item(path, _) => Term::Truth(Test::Exists(path).into()),
            Value::Number(number) => Term::Number(number),
            Value::Truth(test) => Term::Truth(test.into()),
            Value::Feature(path, feature) => match self.compiler.schema.storage(feature) {
                Some(Storage::Text { slot }) => Term::Text(path, *slot),
                Some(Storage::Choice { first_bit, values }) => Term::Choice {
                    path,
                    masks: self.masks(feature),
                    first_bit: *first_bit,
                    values: values.iter().map(|value| (symbol(value), value.clone())).collect(),
                },
                _ => Term::Truth(self.has_feature(&path, feature).into()),
            },
        })
    }

    /// Like [`Scope::term`], but a relation has its full name, which the pack may not declare.
    pub fn shown_term(&mut self, expr: &Expr) -> Result<Term, Fault> {
        if let Expr::Single(operand) = expr
            && let Value::Feature(path, feature) = self.value(operand)?
            && let Some(slot) = self.full_name_of(feature)
        {
            return Ok(Term::Text(path, slot));
        }
        self.term(expr)
    }

    /// If `feature` is an arc's `relation`, the slot of the text that has it with its subtype.
    pub(super) fn full_name_of(&self, feature: FeatureId) -> Option<usize> {
        let features = &self.compiler.schema.features;
        features.get(feature.0).filter(|own| own.sort == Sort::Arc && own.name == "relation")?;
        match features.iter().find(|full| full.sort == Sort::Arc && full.name == "deprel")?.storage {
            Storage::Text { slot } => Some(slot),
            _ => None,
        }
    }

    /// All the bits of a choice or a flag.
    pub(super) fn masks(&self, feature: FeatureId) -> Vec<Mask> {
        match self.compiler.schema.storage(feature) {
            Some(Storage::Choice { first_bit, values }) => Mask::covering(*first_bit..first_bit + values.len()),
            Some(Storage::Flag { bit }) => vec![Mask::of_bit(*bit)],
            _ => Vec::new(),
        }
    }

    pub(super) fn has_feature(&self, path: &Path, feature: FeatureId) -> Test {
        match self.compiler.schema.storage(feature) {
            Some(Storage::Text { slot }) => Test::HasText(path.clone(), *slot),
            _ => Test::any(self.masks(feature).into_iter().map(|mask| Test::Bits(path.clone(), mask))),
        }
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.names.iter().any(|(known, ..)| known == name)
    }

    pub(super) fn value(&mut self, operand: &Operand) -> Result<Value, Fault> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return Err(self.fault(
                operand.span.clone(),
                format!("with its definitions written out, the condition has over {MAX_PARTS} tests"),
            ));
        }
        match &operand.kind {
            OperandKind::Path(names) => match &names[..] {
                [name] if !self.is_variable(name.get_ref()) => match name.get_ref().parse() {
                    Ok(number) => Ok(Value::Number(Number::Constant(number))),
                    Err(_) => self.call(name, &[]),
                },
                _ => self.path(names),
            },
            OperandKind::Call(name, arguments) => self.call(name, arguments),
            OperandKind::Count(binding, body) => {
                let (members, body) = self.members(binding, body)?;
                Ok(Value::Number(Number::Count(members, Arc::new(body.into()))))
            }
            _ => Err(self
                .fault(operand.span.clone(), "a value belongs on the right of a comparison, as in `dep.case = nom`")),
        }
    }

    fn path(&mut self, names: &[Text]) -> Result<Value, Fault> {
        let Some((first, steps)) = names.split_first() else { return Ok(Value::Truth(Test::default())) };
        let Some((_, path, sort)) = self.names.iter().rfind(|(name, ..)| name == first.get_ref()) else {
            let fault = self.fault(first.span(), format!("there is no variable `{}` here", first.get_ref()));
            return Err(fault.suggesting(first.get_ref(), self.names.iter().map(|(name, ..)| name.as_str())));
        };
        let (mut path, mut sort) = (path.clone(), *sort);
        for (at, step) in steps.iter().enumerate() {
            let links = self.vocabulary.links;
            if let Some(link) = links.iter().position(|&(name, from, _)| name == step.get_ref() && from == sort) {
                path.links.push(link);
                sort = links[link].2;
                continue;
            }
            let feature = self.feature(step, sort)?;
            return match steps.get(at + 1) {
                Some(extra) => {
                    Err(self.fault(extra.span(), format!("`{}` is a feature, and has none of its own", step.get_ref())))
                }
                None => Ok(Value::Feature(path, feature)),
            };
        }
        Ok(Value::Item(path, sort))
    }

    pub(super) fn feature(&mut self, name: &Text, sort: Sort) -> Result<FeatureId, Fault> {
        let features = &self.compiler.schema.features;
        let first = self.compiler.schema.feature(name.get_ref()).map_or(0, |first| first.0);
        if let Some(at) =
            (first..features.len()).find(|&at| features[at].sort == sort && features[at].name == *name.get_ref())
        {
            self.features_read.push(FeatureId(at));
            self.compiler.schema.features[at].is_read = true;
            return Ok(FeatureId(at));
        }
        let own = features.iter().filter(|feature| feature.sort == sort).map(|feature| feature.name.as_str());
        let links = self.vocabulary.links.iter().filter(|link| link.1 == sort).map(|link| link.0);
        let owner = if sort == Sort::Arc { " of an arc" } else { "" };
        let fault = self.fault(name.span(), format!("there is no feature `{}`{owner}", name.get_ref()));
        Err(fault.suggesting(name.get_ref(), own.chain(links)))
    }

    /// The arguments of `name`, which must be as many as `sorts`. `None` takes a node or an arc.
    pub(super) fn arguments(
        &mut self,
        name: &Text,
        written: &[Vec<Text>],
        sorts: &[Option<Sort>],
    ) -> Result<Vec<(Path, Sort)>, Fault> {
        if written.len() != sorts.len() {
            let message = format!("`{}` takes {} in brackets, not {}", name.get_ref(), sorts.len(), written.len());
            return Err(self.fault(name.span(), message));
        }
        let argument = |(names, wanted): (&Vec<Text>, &Option<Sort>)| match self.path(names)? {
            Value::Item(path, sort) if wanted.is_none_or(|wanted| wanted == sort) => Ok((path, sort)),
            _ => {
                let what = if *wanted == Some(Sort::Arc) { "an arc" } else { "a word or phrase" };
                Err(self.fault(names.last().unwrap_or(name).span(), format!("`{}` needs {what} here", name.get_ref())))
            }
        };
        written.iter().zip(sorts).map(argument).collect()
    }

    fn paths(&mut self, name: &Text, written: &[Vec<Text>], sorts: &[Sort]) -> Result<Vec<Path>, Fault> {
        let sorts: Vec<_> = sorts.iter().copied().map(Some).collect();
        Ok(self.arguments(name, written, &sorts)?.into_iter().map(|(path, _)| path).collect())
    }

    fn members(&mut self, binding: &Binding, body: &Expr) -> Result<(Members, Test), Fault> {
        let (name, ranges) = (binding.range.get_ref(), self.vocabulary.ranges);
        let Some(range) = ranges.iter().position(|range| range.0 == name) else {
            let fault = self.fault(binding.range.span(), format!("there is no range `{name}` here"));
            return Err(fault.suggesting(name, ranges.iter().map(|range| range.0)));
        };
        let arguments = self.paths(&binding.range, &binding.arguments, ranges[range].1)?;
        let variable = self.bound;
        if variable == MAX_VARIABLES {
            return Err(
                self.fault(binding.variable.span(), format!("a condition can have {MAX_VARIABLES} variables at once"))
            );
        }
        let is_long = usize::from(self.vocabulary.long_ranges.contains(&name.as_str()));
        if self.open_long_ranges + is_long > MAX_LONG_RANGES {
            let message = format!("only {MAX_LONG_RANGES} ranges such as `{name}` can stand inside each other");
            return Err(self.fault(binding.range.span(), message));
        }
        self.names.push((binding.variable.get_ref().clone(), Path { variable, links: Vec::new() }, ranges[range].2));
        (self.bound, self.open_long_ranges) = (self.bound + 1, self.open_long_ranges + is_long);
        let body = self.test(body);
        (self.bound, self.open_long_ranges) = (self.bound - 1, self.open_long_ranges - is_long);
        self.names.pop();
        let (body, is_long) = (body?, is_long == 1);
        let memo = is_long.then(|| self.compiler.memo(variable, &body)).flatten();
        Ok((Members { variable, range, arguments, memo }, body))
    }

    fn call(&mut self, name: &Text, written: &[Vec<Text>]) -> Result<Value, Fault> {
        let (called, measures) = (name.get_ref().as_str(), self.vocabulary.measures);
        if let Some(definition) = self.compiler.definitions.get(called).map(Rc::clone) {
            return self.expand(name, &definition, written);
        }
        if let Some(measure) = measures.iter().position(|measure| measure.0 == called) {
            return Ok(Value::Number(Number::Measure(measure, self.paths(name, written, measures[measure].1)?)));
        }
        let count = match called {
            "agree" => return self.agreement(name, written).map(Value::Truth),
            "position" | "length" => 1,
            "distance" | "offset" => 2,
            _ => {
                let defined =
                    self.compiler.definitions.keys().chain(self.names.iter().map(|name| &name.0)).map(String::as_str);
                let known = defined.chain(measures.iter().map(|measure| measure.0)).chain(BUILT_IN_FUNCTIONS);
                return Err(self.fault(name.span(), format!("`{called}` is not defined")).suggesting(called, known));
            }
        };
        let arguments = self.arguments(name, written, &[None; 2][..count])?;
        let (first, last) = (arguments[0].0.clone(), arguments[count - 1].0.clone());
        Ok(Value::Number(match called {
            "position" => Number::Position(first),
            "length" => Number::Length(first),
            "distance" => Number::Distance(first, last),
            _ => Number::Offset(first, last),
        }))
    }

    fn expand(&mut self, name: &Text, definition: &Definition, written: &[Vec<Text>]) -> Result<Value, Fault> {
        if self.open_definitions.contains(name.get_ref()) {
            return Err(self.fault(name.span(), format!("`{}` is defined in terms of itself", name.get_ref())));
        }
        if self.open_definitions.len() == MAX_OPEN_DEFINITIONS {
            return Err(self.fault(name.span(), format!("definitions are nested deeper than {MAX_OPEN_DEFINITIONS}")));
        }
        let arguments = self.arguments(name, written, &vec![None; definition.parameters.len()])?;
        let outer = self.names.len();
        let parameters = definition.parameters.iter().zip(arguments);
        self.names.extend(parameters.map(|(parameter, (path, sort))| (parameter.clone(), path, sort)));
        self.open_definitions.push(name.get_ref().clone());
        let value = match &definition.body {
            Expr::Single(operand) => self.value(operand),
            body => self.test(body).map(Value::Truth),
        };
        self.open_definitions.pop();
        self.names.truncate(outer);
        value
    }
}
