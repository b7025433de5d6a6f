//! Compiling comparisons and agreement into tests on bits and symbols.

use std::cmp::Ordering::{Equal, Greater, Less};

use crate::error::Fault;
use crate::rules::condition::compile::Value;
use crate::rules::condition::compiled::Number;
use crate::rules::condition::syntax::{Operand, OperandKind};
use crate::rules::condition::{Path, Scope, Test};
use crate::rules::items::{FeatureId, Mask, Storage};
use crate::rules::pack::Text;

impl Scope<'_, '_> {
    pub(super) fn comparison(&mut self, left: &Operand, written: &Text, right: &Operand) -> Result<Test, Fault> {
        let (operator, is_negated) = match written.get_ref().as_str() {
            "!=" => ("=", true),
            "!~" => ("~", true),
            not_in if not_in.starts_with("not") => ("in", true),
            plain => (plain, false),
        };
        let test = match (self.value(left)?, operator) {
            (Value::Item(a, sort), "=" | "before" | "after") => match (self.value(right)?, operator) {
                (Value::Item(b, other), "=") if other == sort => Test::Same(a, b),
                (Value::Item(b, _), "before") => Test::Before(a, b),
                (Value::Item(b, _), "after") => Test::Before(b, a),
                _ => return Err(self.fault(right.span.clone(), "both sides must be words or phrases, or both arcs")),
            },
            (Value::Number(a), "=" | "<" | "<=" | ">" | ">=") => self.numbers(a, operator, right)?,
            (Value::Feature(path, feature), "=") => self.equality(&path, feature, right)?,
            (Value::Feature(path, feature), "in") => self.membership(&path, feature, right)?,
            (Value::Feature(path, feature), "~") => self.pattern(&path, feature, right)?,
            (value, _) => {
                let (what, help) = match value {
                    Value::Item(..) => {
                        ("a word, phrase or arc", "name a feature, as in `dep.lemma`, or use `=`, `before` or `after`")
                    }
                    Value::Number(_) => ("a number", "use `=`, `!=`, `<`, `<=`, `>` or `>=`"),
                    Value::Feature(..) => ("a feature", "use `=`, `!=`, `in`, `not in`, `~` or `!~`"),
                    Value::Truth(_) => ("a condition", "join conditions with `and` and `or`"),
                };
                return Err(self
                    .fault(written.span(), format!("`{}` cannot follow {what}", written.get_ref()))
                    .with_help(help));
            }
        };
        Ok(if is_negated { test.negated() } else { test })
    }

    fn numbers(&mut self, left: Number, operator: &str, right: &Operand) -> Result<Test, Fault> {
        let Value::Number(number) = self.value(right)? else {
            return Err(self.fault(right.span.clone(), "a number is needed here"));
        };
        let orders = match operator {
            "<" => [Less, Less],
            "<=" => [Less, Equal],
            ">" => [Greater, Greater],
            ">=" => [Greater, Equal],
            _ => [Equal, Equal],
        };
        Ok(Test::Compare(left, orders, number))
    }

    fn equality(&mut self, path: &Path, feature: FeatureId, right: &Operand) -> Result<Test, Fault> {
        let is_text = self.compiler.schema.is_text(feature);
        match &right.kind {
            OperandKind::Quoted(value) => return self.one_of(path, feature, std::slice::from_ref(value)),
            OperandKind::Path(names) if names.len() == 1 => {
                let name = names[0].get_ref();
                if is_text && (self.compiler.classes.contains_key(name) || self.is_variable(name)) {
                    let fault =
                        self.fault(right.span.clone(), format!("`{name}` is the name of a class or a variable"));
                    return Err(
                        fault.with_help(format!("write `in {name}` for the class, or `= '{name}'` for the word"))
                    );
                }
                return self.one_of(path, feature, names);
            }
            OperandKind::List(_) => return Err(self.fault(right.span.clone(), "write `in` before a list")),
            OperandKind::Pattern(_) => {
                return Err(self.fault(right.span.clone(), "write `~` before a regular expression"));
            }
            _ => {}
        }
        let same = match self.value(right)? {
            Value::Feature(other, other_feature) => self.same_value(path, feature, &other, other_feature),
            _ => None,
        };
        same.ok_or_else(|| {
            self.fault(right.span.clone(), "the two sides are different features, and cannot be compared")
        })
    }

    fn same_value(&self, a: &Path, a_feature: FeatureId, b: &Path, b_feature: FeatureId) -> Option<Test> {
        let schema = &self.compiler.schema;
        match (schema.storage(a_feature)?, schema.storage(b_feature)?) {
            (Storage::Text { slot }, Storage::Text { slot: other }) => {
                Some(Test::SameText(a.clone(), *slot, b.clone(), *other))
            }
            _ if a_feature != b_feature => None,
            (Storage::Flag { .. }, _) => {
                let (a, b) = (self.has_feature(a, a_feature), self.has_feature(b, b_feature));
                Some(Test::any([Test::all([a.clone(), b.clone()]), Test::all([a.negated(), b.negated()])]))
            }
            _ => Some(Test::any(self.masks(a_feature).into_iter().map(|mask| Test::Share(a.clone(), b.clone(), mask)))),
        }
    }

    /// `agree(a, b, features…)`. What lacks a feature agrees in it with everything.
    pub(super) fn agreement(&mut self, name: &Text, written: &[Vec<Text>]) -> Result<Test, Fault> {
        let usage = |scope: &Self| {
            scope.fault(name.span(), "write two words and then features, as in `agree(dep, head, case, number)`")
        };
        let Some((items, features)) = written.split_at_checked(2).filter(|(_, features)| !features.is_empty()) else {
            return Err(usage(self));
        };
        let items = self.arguments(name, items, &[None; 2])?;
        let ((a, sort), (b, _)) = (&items[0], &items[1]);
        let mut tests = Vec::new();
        for names in features {
            let [feature] = &names[..] else { return Err(usage(self)) };
            let feature = self.feature(feature, *sort)?;
            let same = self.same_value(a, feature, b, feature).ok_or_else(|| usage(self))?;
            tests.push(match self.compiler.schema.storage(feature) {
                Some(Storage::Flag { .. }) => same,
                _ if let Test::Share(a, b, mask) = &same => Test::Agree(a.clone(), b.clone(), *mask),
                _ => Test::any([same, self.has_feature(a, feature).negated(), self.has_feature(b, feature).negated()]),
            });
        }
        Ok(Test::all(tests))
    }

    fn membership(&mut self, path: &Path, feature: FeatureId, right: &Operand) -> Result<Test, Fault> {
        let class = match &right.kind {
            OperandKind::List(values) => return self.one_of(path, feature, values),
            OperandKind::Path(names) if names.len() == 1 => names[0].get_ref(),
            _ => {
                return Err(
                    self.fault(right.span.clone(), "a class, or a list such as `[nom, acc]`, is needed after `in`")
                );
            }
        };
        let pack = self.compiler.pack;
        let listed = self.compiler.classes.get(pack.present_name(class)).cloned();
        let Some(words) = listed.or_else(|| pack.is_retired(class).then(Default::default)) else {
            let fault = self.fault(right.span.clone(), format!("there is no class `{class}`"));
            return Err(fault.suggesting(class, self.compiler.classes.keys().map(String::as_str)));
        };
        if let Some(&Storage::Text { slot }) = self.compiler.schema.storage(feature) {
            let bit = self.compiler.bit_for_words(slot, format!("class {class}"), words.iter());
            self.compiler.watch_class(class, bit);
            return Ok(Test::Bits(path.clone(), Mask::of_bit(bit)));
        }
        let values: Vec<Text> = words.iter().map(|word| Text::new(right.span.clone(), word.clone())).collect();
        self.one_of(path, feature, &values)
    }

    fn one_of(&mut self, path: &Path, feature: FeatureId, wanted: &[Text]) -> Result<Test, Fault> {
        let (subtypes, wanted) = self.subtypes(feature, wanted);
        let declared = &self.compiler.schema.features[feature.0];
        let bits: Vec<usize> = match &declared.storage {
            Storage::Choice { first_bit, values } => {
                let bit = |value: &Text| {
                    values.iter().position(|known| known == value.get_ref()).map(|at| first_bit + at).ok_or_else(|| {
                        let fault =
                            self.fault(value.span(), format!("`{}` has no value `{}`", declared.name, value.get_ref()));
                        fault.suggesting(value.get_ref(), values.iter().map(String::as_str))
                    })
                };
                wanted.iter().map(bit).collect::<Result<_, _>>()?
            }
            &Storage::Text { slot } => {
                let words: Vec<&String> = wanted.iter().map(Text::get_ref).collect();
                vec![self.compiler.bit_for_words(slot, format!("{words:?}"), words.into_iter())]
            }
            Storage::Flag { .. } => {
                let fault =
                    self.fault(wanted.first().map_or(0..0, Text::span), format!("`{}` has no values", declared.name));
                return Err(fault.with_help(format!("write `x.{0}` or `not x.{0}`", declared.name)));
            }
        };
        Ok(any_bit(path, bits.into_iter().chain(subtypes).collect()))
    }

    /// The bit for those of `wanted` that are undeclared subtypes of relations, such as `nmod:poss`, and the others.
    fn subtypes(&mut self, feature: FeatureId, wanted: &[Text]) -> (Option<usize>, Vec<Text>) {
        let Some(slot) = self.full_name_of(feature) else { return (None, wanted.to_vec()) };
        let is_declared = |name: &str| self.compiler.schema.declared_values(feature).iter().any(|known| known == name);
        let (subtypes, others): (Vec<Text>, Vec<Text>) = wanted.iter().cloned().partition(|name| {
            !is_declared(name.get_ref()) && name.get_ref().split_once(':').is_some_and(|(main, _)| is_declared(main))
        });
        let words: Vec<&String> = subtypes.iter().map(Text::get_ref).collect();
        let has_any = !words.is_empty();
        (has_any.then(|| self.compiler.bit_for_words(slot, format!("{words:?}"), words.into_iter())), others)
    }

    fn pattern(&mut self, path: &Path, feature: FeatureId, right: &Operand) -> Result<Test, Fault> {
        let OperandKind::Pattern(pattern) = &right.kind else {
            return Err(self.fault(right.span.clone(), "a regular expression such as `/^a/` is needed after `~`"));
        };
        let pattern = Text::new(right.span.clone(), pattern.clone());
        let bits = match self.compiler.schema.storage(feature) {
            Some(&Storage::Text { slot }) => vec![self.compiler.bit_for_pattern(slot, &pattern)?],
            Some(Storage::Choice { first_bit, values }) => {
                let regex = self.compiler.regex(&pattern)?;
                values.iter().zip(*first_bit..).filter(|(value, _)| regex.is_match(value)).map(|(_, bit)| bit).collect()
            }
            _ => Vec::new(),
        };
        if bits.is_empty() {
            return Err(self.fault(right.span.clone(), "the regular expression matches no value of the feature"));
        }
        Ok(any_bit(path, bits))
    }
}

fn any_bit(path: &Path, bits: Vec<usize>) -> Test {
    Test::any(Mask::covering(bits).into_iter().map(|mask| Test::Bits(path.clone(), mask)))
}
