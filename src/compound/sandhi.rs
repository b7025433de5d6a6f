//! Joining members: the forms that stems take in a compound, and the sandhi between them. All in SLP1.
//!
//! Joining has one result. The splitter undoes the same rules, and keeps a split only if it joins to the input.

use std::borrow::Cow;

use serde::Deserialize;

use super::grammar::{Names, names};
use super::types::{TypeId, TypeSet, Types};
use crate::rules::Compiler;
use crate::rules::rule::Rule;
use crate::sanskrit::cuts::Undoing;
use crate::sanskrit::junctions::{Between, Junctions, stands_before};
use crate::sanskrit::sounds::{Pair, Sounds};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenForm {
    #[serde(default)]
    stems: Vec<Pair>,
    #[serde(default)]
    endings: Vec<Pair>,
    before: Option<Sounds>,
    #[serde(rename = "type")]
    types: Option<Names>,
}

pub(super) struct Form {
    stems: Vec<Pair>,
    endings: Vec<Pair>,
    before: Option<Sounds>,
    types: Option<TypeSet>,
}

pub(super) struct Sandhi {
    pub junctions: Junctions,
    /// The junctions that the splitter undoes.
    pub undoing: Undoing,
    pub forms: Vec<Rule<Form>>,
}

/// An ending is never the whole stem: the prefix an keeps its n.
fn has_ending(stem: &str, pair: &Pair) -> bool {
    stem.len() > pair.0.len() && stem.ends_with(&pair.0)
}

impl Sandhi {
    pub fn load(compiler: &mut Compiler<'_>, types: &Types) -> Self {
        let junctions = Junctions::load(compiler);
        let forms = compiler.compiled(
            ("form", "examples"),
            &[],
            |compiler, _, WrittenForm { stems, endings, before, types: own }| Form {
                stems,
                endings,
                before,
                types: own.map(|own| types.set(compiler, &names(own))),
            },
        );
        let undoing = Undoing::new(junctions.between(Between::Members).filter(|it| !it.is_optional).cloned(), []);
        Self { junctions, undoing, forms }
    }

    pub fn join<'m>(&self, members: impl IntoIterator<Item = &'m str>) -> String {
        self.join_noting(members, |_| ())
    }

    /// `note` is told each rule that applies.
    pub fn join_noting<'m>(&self, members: impl IntoIterator<Item = &'m str>, note: impl FnMut(usize)) -> String {
        self.junctions.join(members, Between::Members, note)
    }

    /// Whether `stem` has an ending that always changes before another member.
    pub fn changes_ending(&self, stem: &str) -> bool {
        let always = self.forms.iter().filter(|form| form.before.is_none() && form.types.is_none());
        always.flat_map(|form| &form.endings).any(|pair| has_ending(stem, pair))
    }

    /// The form that `stem` takes before `next` in a bracket of type `kind`, and the rule that gives it.
    pub fn form<'s>(&self, stem: &'s str, next: &str, kind: Option<TypeId>) -> (Cow<'s, str>, Option<&str>) {
        let fits = |form: &&Rule<Form>| {
            stands_before(form.before.as_ref(), next)
                && form.types.is_none_or(|types| kind.is_some_and(|kind| types >> kind & 1 == 1))
        };
        let changed = self.forms.iter().filter(fits).find_map(|form| {
            let whole = form.stems.iter().find(|pair| pair.0 == stem).map(|pair| pair.1.clone());
            Some((
                whole.or_else(|| form.endings.iter().find(|pair| has_ending(stem, pair))?.at_end(stem))?,
                form.id.as_str(),
            ))
        });
        changed.map_or((stem.into(), None), |(form, rule)| (form.into(), Some(rule)))
    }
}
