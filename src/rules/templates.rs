//! Feature templates: lists of terms, where each combination of values can have a fitted weight.

use crate::rules::condition::{Ref, Term, World};
pub(crate) use crate::rules::symbol::add_part;
use crate::rules::symbol::{Symbol, symbol};

/// One template with one value for each of its parts: what a weight hangs on.
pub(crate) type Key = Symbol;

#[derive(Debug)]
pub(crate) struct Template {
    pub name: String,
    pub seed: Symbol,
    /// Indices of terms: the conditions written with `if`, and the parts.
    pub guards: Vec<usize>,
    pub parts: Vec<usize>,
    /// Each part as it is written.
    pub written: Vec<String>,
    /// One of its parts is a text, such as a stem.
    pub is_lexical: bool,
    /// The variables that it reads, one bit for each.
    pub variables: u8,
}

/// Templates over the same variables. A term that several use is evaluated once.
#[derive(Debug, Default)]
pub(crate) struct Templates {
    pub terms: Vec<Term>,
    pub list: Vec<Template>,
}

impl Templates {
    pub(super) fn add(&mut self, name: &str, text: &str, slots: impl Iterator<Item = (bool, Term)>) {
        let mut template = Template {
            name: name.to_owned(),
            seed: symbol(name),
            guards: Vec::new(),
            parts: Vec::new(),
            written: Vec::new(),
            is_lexical: false,
            variables: 0,
        };
        let mut depth = 0;
        let mut texts = text.split(|sign: char| {
            depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
            sign == ',' && depth == 0
        });
        for (is_guard, term) in slots {
            template.written.extend(Some(texts.next().unwrap_or_default().trim().to_owned()).filter(|_| !is_guard));
            template.variables |= term.variables();
            template.is_lexical |= matches!(term, Term::Text(..));
            let at = self.terms.iter().position(|known| *known == term).unwrap_or(self.terms.len());
            if at == self.terms.len() {
                self.terms.push(term);
            }
            if is_guard { &mut template.guards } else { &mut template.parts }.push(at);
        }
        self.list.push(template);
    }

    /// Calls `visit` with the key of each template that applies. `values` are those of the variables.
    pub fn keys(&self, world: &impl World, values: &[Ref], mut visit: impl FnMut(&Template, Key)) {
        let symbols: Vec<Symbol> = self.terms.iter().map(|term| term.symbol(world, values)).collect();
        for template in &self.list {
            if let Some(key) = template.key(|term| symbols[term]) {
                visit(template, key);
            }
        }
    }

    /// A key for people, such as `case of vanam is acc, root of gacchati is gam`. `names` has a word for each variable.
    /// The arc's own parts are left out, since the arc is named beside it.
    pub fn in_words(&self, template: &Template, world: &impl World, values: &[Ref], names: &[(&str, &str)]) -> String {
        let parts = template.parts.iter().zip(&template.written).filter(|(_, written)| !written.starts_with("arc."));
        let said = parts.map(|(&part, written)| {
            let value = self.terms[part].name(world, values);
            let named = |text: &str| names.iter().find(|(variable, _)| *variable == text).map(|(_, word)| *word);
            let of_word = written
                .split_once('.')
                .filter(|(_, rest)| !rest.contains([' ', '(']))
                .and_then(|(start, rest)| Some((named(start)?, rest)));
            let what = of_word.map_or_else(|| written.clone(), |(word, feature)| format!("{feature} of {word}"));
            format!("{what} is {}", if value == "_" { "none" } else { &value })
        });
        let said = said.collect::<Vec<_>>().join(", ");
        format!("{} ({})", if said.is_empty() { "in general" } else { &said }, template.name)
    }

    /// A key as a weights file writes it: the template's name and the values, separated by tabs.
    pub fn label(&self, template: &Template, world: &impl World, values: &[Ref]) -> String {
        let names = template.parts.iter().map(|&part| self.terms[part].name(world, values));
        names.fold(template.name.clone(), |label, name| label + "\t" + &name.replace(['\t', '\n'], " "))
    }
}

/// Turns what [`Templates::label`] wrote back into keys. In a sorted file most of a label is the
/// same as the one before, and that part is not read again.
pub(crate) struct LabelReader<'a> {
    sets: &'a [&'a Templates],
    previous: &'a str,
    template: Option<(&'a Templates, &'a Template)>,
    /// Where each field of the previous label ends, and the key so far.
    fields: Vec<(usize, Key)>,
}

impl<'a> LabelReader<'a> {
    pub fn new(sets: &'a [&'a Templates]) -> Self {
        Self { sets, previous: "", template: None, fields: Vec::new() }
    }

    /// `None` if no template has that name and that number of parts.
    pub fn key(&mut self, label: &'a str) -> Option<Key> {
        let same = common_start(label.as_bytes(), std::mem::replace(&mut self.previous, label).as_bytes());
        while self.fields.pop_if(|(end, _)| *end >= same).is_some() {}
        let mut start = self.fields.last().map_or(0, |(end, _)| end + 1);
        while let Some(rest) = label.get(start..) {
            let field = &rest[..rest.bytes().position(|byte| byte == b'\t').unwrap_or(rest.len())];
            let key = match self.fields.last() {
                None => {
                    let find = |set: &&'a Templates| Some((*set, set.list.iter().find(|it| it.name == field)?));
                    self.template = self.sets.iter().find_map(find);
                    self.template.map_or(0, |(_, template)| template.seed)
                }
                Some(&(_, key)) => {
                    let ((set, template), place) = (self.template?, self.fields.len() - 1);
                    add_part(key, place, set.terms[*template.parts.get(place)?].value_symbol(field))
                }
            };
            self.fields.push((start + field.len(), key));
            start += field.len() + 1;
        }
        let ((_, template), &(_, key)) = (self.template?, self.fields.last()?);
        (self.fields.len() == 1 + template.parts.len()).then_some(key)
    }
}

/// The number of bytes with which both start.
fn common_start(a: &[u8], b: &[u8]) -> usize {
    let whole = 8 * a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0).take_while(|(a, b)| a == b).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

impl Template {
    /// `symbol_of` gives the value of each term by its index. `None` where a guard does not hold.
    #[inline]
    pub fn key(&self, mut symbol_of: impl FnMut(usize) -> Symbol) -> Option<Key> {
        let applies = self.guards.iter().all(|&guard| Term::is_true(symbol_of(guard)));
        applies.then(|| {
            self.parts.iter().enumerate().fold(self.seed, |key, (place, &part)| add_part(key, place, symbol_of(part)))
        })
    }
}
