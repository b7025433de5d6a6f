//! What a job uses to turn a [`Pack`] into rules that run. It gathers every fault on the way.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use regex::Regex;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;

use crate::error::{Error, Fault};
use crate::formats::notation::Notation;
use crate::rules::condition::{Condition, Definition, Memo, Scope, Term, Test, Variables, Vocabulary, syntax};
use crate::rules::features::Given;
use crate::rules::inspection::{Clause, Inspection};
use crate::rules::items::Schema;
use crate::rules::pack::{Pack, Text};
use crate::rules::rule::{Keys, Rule, Written};
use crate::rules::templates::Templates;
use crate::rules::{classes, features, lints, weights};
use crate::sorting::Sorting;

/// Every sentence has room for each, so a huge pack goes without some.
const MAX_MEMOS: usize = 256;

pub(crate) struct Compiler<'p> {
    pub pack: &'p Pack,
    /// The faults so far. [`Compiler::finish`] fails if there are any.
    pub faults: Vec<Fault>,
    /// Its features are all declared. Make items only with the one that [`Compiler::finish`] returns.
    pub schema: Schema,
    /// The words of each class.
    pub classes: BTreeMap<String, Rc<Vec<String>>>,
    pub(super) definitions: BTreeMap<String, Rc<Definition>>,
    vocabulary: &'static Vocabulary,
    /// The bit of each text test, by the text's slot and a name for the test.
    text_bits: FxHashMap<(usize, String), usize>,
    /// The bodies of quantifiers that have a [`Memo`], each with its own variable.
    bodies: Vec<(usize, Test, Memo)>,
}

impl<'p> Compiler<'p> {
    /// Reads the sections common to all packs. `sections` are the job's own top-level keys, and
    /// `given` the features that the job sets whatever the pack declares.
    pub fn new(pack: &'p Pack, sections: &[&str], vocabulary: &'static Vocabulary, given: Vec<Given>) -> Self {
        let mut faults = Vec::new();
        pack.check_sections(sections, &mut faults);
        let classes = classes::load(pack, &mut faults);
        let (schema, definitions, text_bits, bodies) = Default::default();
        let mut compiler = Self { pack, faults, schema, classes, definitions, vocabulary, text_bits, bodies };
        for (signature, body) in compiler.named::<Text>("define") {
            let parsed =
                syntax::signature(pack, &signature).and_then(|names| Ok((names, syntax::condition(pack, &body)?)));
            let Some((names, body)) = compiler.keep(parsed) else { continue };
            let mut names = names.into_iter().map(Text::into_inner);
            let name = names.next().unwrap_or_default();
            compiler.definitions.insert(name, Rc::new(Definition { parameters: names.collect(), body }));
        }
        for old in pack.former_names.keys() {
            if let Some(definition) = compiler.definitions.get(pack.present_name(old)).cloned() {
                compiler.definitions.entry(old.clone()).or_insert(definition);
            }
        }
        features::declare(&mut compiler, given, vocabulary);
        compiler
    }

    /// See [`Pack::rules`].
    pub fn rules<T: DeserializeOwned>(&mut self, section: &str, keys: Keys) -> Vec<Written<T>> {
        self.pack.rules(section, keys, &mut self.faults)
    }

    /// The rules of `section` with their conditions compiled. `then` compiles a rule's own part, given where its id stands.
    pub fn compiled<T: DeserializeOwned, U>(
        &mut self,
        (section, keys): (&str, Keys),
        variables: Variables<'_>,
        mut then: impl FnMut(&mut Self, Range<usize>, T) -> U,
    ) -> Vec<Rule<U>> {
        let written: Vec<Written<T>> = self.rules(section, keys);
        let compile = |rule: Written<T>| {
            let span = rule.span.clone();
            rule.map(|when, own| (self.optional(when.as_ref(), variables), then(self, span, own)))
        };
        written.into_iter().map(compile).collect()
    }

    /// Loads the pack's file `grammar`, to be run from the rule `start`.
    pub fn notation(&self, grammar: &Text, start: &Text) -> Result<Notation, Vec<Fault>> {
        let file = self.pack.file(grammar).map_err(|fault| vec![fault])?;
        let notation = Notation::new(&file.name, &file.text, start.get_ref())?;
        // The machine panics on a start rule that it does not have.
        if !notation.rules.contains(start.get_ref()) {
            let fault =
                self.pack.fault(start.span(), format!("{} has no rule `{}`", grammar.get_ref(), start.get_ref()));
            return Err(vec![fault.suggesting(start.get_ref(), notation.rules.iter().map(String::as_str))]);
        }
        Ok(notation)
    }

    /// See [`Pack::named`].
    pub fn named<T: DeserializeOwned>(&mut self, section: &str) -> Vec<(Text, T)> {
        self.pack.named(section, &mut self.faults)
    }

    /// See [`Pack::settings`].
    pub fn settings<T: DeserializeOwned>(&mut self, section: &str) -> Option<T> {
        self.pack.settings(section, &mut self.faults)
    }

    /// The value, or `None` with the fault noted.
    pub fn keep<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.faults.push(fault)).ok()
    }

    /// Notes a fault at `span` of the pack's TOML.
    pub fn reject(&mut self, span: Range<usize>, message: impl std::fmt::Display) {
        self.faults.push(self.pack.fault(span, message));
    }

    /// The place of `name` in `known`. Otherwise notes that there is no such `what`.
    pub fn look_up(&mut self, what: &str, name: &Text, known: &[impl AsRef<str>]) -> Option<usize> {
        let found = known.iter().position(|known| known.as_ref() == name.get_ref());
        let missing = || self.pack.fault(name.span(), format!("there is no {what} `{}`", name.get_ref()));
        let result = found.ok_or_else(|| missing().suggesting(name.get_ref(), known.iter().map(AsRef::as_ref)));
        self.keep(result)
    }

    /// Compiles a condition. A faulty one is noted, and what is returned is then never run.
    pub fn condition(&mut self, text: &Text, variables: Variables<'_>) -> Condition {
        if let Some(inspection) =
            self.pack.inspection.as_ref().filter(|inspection| inspection.wanted.contains(&text.span().start))
        {
            let test = self.inspected(text, variables, inspection);
            return self.keep(test).unwrap_or_default().into();
        }
        let test = syntax::condition(self.pack, text)
            .and_then(|expr| Scope::new(self, self.vocabulary, variables).test(&expr));
        self.keep(test).unwrap_or_default().into()
    }

    fn inspected(&mut self, text: &Text, variables: Variables<'_>, inspection: &Inspection) -> Result<Test, Fault> {
        let mut clauses = Vec::new();
        for (text, expr) in syntax::clauses(self.pack, text)? {
            clauses.push(Clause { test: Scope::new(self, self.vocabulary, variables).test(&expr)?, text });
        }
        if let Some(((clause, why), mut all)) =
            lints::contradiction(&clauses, &self.schema).zip(inspection.impossible.lock().ok())
        {
            all.push((clause.text.clone(), why));
        }
        let (id, tests) = (text.span().start, clauses.iter().map(|clause| clause.test.clone()).collect());
        if let Ok(mut all) = inspection.clauses.lock() {
            all.insert(id, clauses);
        }
        Ok(if inspection.is_traced { Test::Traced(id, tests) } else { Test::all(tests) })
    }

    /// Compiles a condition that may be left out, and then always holds.
    pub fn optional(&mut self, text: Option<&Text>, variables: Variables<'_>) -> Condition {
        text.map(|text| self.condition(text, variables)).unwrap_or_default()
    }

    /// Compiles a value such as `child.label`, which [`Term::name`] then gives as text.
    pub fn term(&mut self, text: &Text, variables: Variables<'_>) -> Option<Term> {
        let term = syntax::condition(self.pack, text)
            .and_then(|expr| Scope::new(self, self.vocabulary, variables).term(&expr));
        self.keep(term)
    }

    /// Compiles values with commas between them, to be shown to people.
    pub fn terms(&mut self, text: &Text, variables: Variables<'_>) -> Vec<Term> {
        let terms = syntax::template(self.pack, text).and_then(|slots| {
            if slots.iter().any(|slot| slot.is_guard) {
                return Err(self.pack.fault(text.span(), "`if` belongs in a template; make it part of the condition"));
            }
            let mut scope = Scope::new(self, self.vocabulary, variables);
            slots.iter().map(|slot| scope.shown_term(&slot.expr)).collect()
        });
        self.keep(terms).unwrap_or_default()
    }

    /// Compiles feature templates, each given by its name and its parts.
    pub fn templates(&mut self, written: &[(Text, Text)], variables: Variables<'_>) -> Templates {
        let mut templates = Templates::default();
        // A retired template is kept only for weights that were fitted with it.
        let (pack, files) = (self.pack, std::cell::OnceCell::new());
        let is_fitted = |name: &Text| {
            weights::has_template(
                files.get_or_init(|| weights::files(pack, weights::FILE).unwrap_or_default()),
                name.get_ref(),
            )
        };
        for (name, parts) in written.iter().filter(|(name, _)| !pack.has_retired(name) || is_fitted(name)) {
            let added = syntax::template(self.pack, parts).and_then(|slots| {
                let mut scope = Scope::new(self, self.vocabulary, variables);
                let term = |slot: &syntax::Slot| {
                    if slot.is_guard {
                        scope.test(&slot.expr).map(|test| Term::Truth(test.into()))
                    } else {
                        scope.term(&slot.expr)
                    }
                };
                let terms = slots.iter().map(term).collect::<Result<Vec<_>, _>>()?;
                templates.add(name.get_ref(), parts.get_ref(), slots.iter().map(|slot| slot.is_guard).zip(terms));
                Ok(())
            });
            self.keep(added);
        }
        templates
    }

    pub fn regex(&self, pattern: &Text) -> Result<Regex, Fault> {
        Regex::new(pattern.get_ref()).map_err(|cause| {
            let cause = cause.to_string();
            let reason = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
            self.pack.fault(pattern.span(), format!("the regular expression is wrong: {reason}"))
        })
    }

    pub(super) fn bit_for_words<'w>(
        &mut self,
        slot: usize,
        name: String,
        words: impl Iterator<Item = &'w String>,
    ) -> usize {
        *self.text_bits.entry((slot, name)).or_insert_with(|| {
            let bit = self.schema.allocate(1);
            self.schema.word_list_bits.push((bit, slot));
            self.schema.text_tests[slot].bits.push(bit);
            words.for_each(|word| self.schema.text_tests[slot].words.entry(word.clone()).or_default().push(bit));
            bit
        })
    }

    /// `None` for a body that reads two variables beside its `own`.
    pub(super) fn memo(&mut self, own: usize, body: &Test) -> Option<Memo> {
        let others = Some(body.variables() & !(1 << own)).filter(|others| others.count_ones() <= 1)?;
        if let Some((.., memo)) = self.bodies.iter().find(|(variable, known, _)| *variable == own && known == body) {
            return Some(*memo);
        }
        let about = (others != 0).then_some(others.trailing_zeros() as usize);
        let count = Some(&mut self.schema.memos[usize::from(about.is_some())]).filter(|count| **count < MAX_MEMOS)?;
        let memo = Memo { number: *count, about };
        *count += 1;
        self.bodies.push((own, body.clone(), memo));
        Some(memo)
    }

    /// In a traced pack, has the class `name` count as seen once an item has `bit`.
    pub(super) fn watch_class(&mut self, name: &str, bit: usize) {
        let traced = self.pack.inspection.as_ref().filter(|inspection| inspection.is_traced);
        if let Some(Ok(mut classes)) = traced.map(|inspection| inspection.classes.lock())
            && self.schema.watched_bits.iter().all(|(watched, _)| *watched != bit)
        {
            self.schema.watched_bits.push((bit, classes.entry(name.to_owned()).or_default().clone()));
        }
    }

    pub(super) fn bit_for_pattern(&mut self, slot: usize, pattern: &Text) -> Result<usize, Fault> {
        let key = (slot, format!("pattern {}", pattern.get_ref()));
        if let Some(&bit) = self.text_bits.get(&key) {
            return Ok(bit);
        }
        let (regex, bit) = (self.regex(pattern)?, self.schema.allocate(1));
        self.schema.text_tests[slot].patterns.push((regex, bit));
        self.schema.text_tests[slot].bits.push(bit);
        self.text_bits.insert(key, bit);
        Ok(bit)
    }

    /// The finished schema, or every fault in the order of the files.
    pub fn finish(mut self) -> Result<Schema, Error> {
        if self.faults.is_empty() {
            return Ok(self.schema);
        }
        // A fault in a definition is met once for each use.
        self.faults.order_by_key(|fault| (fault.file().to_owned(), fault.line(), fault.to_string()));
        self.faults.dedup();
        Err(Error::Pack(self.faults))
    }
}
