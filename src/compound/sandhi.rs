//! Joining members: the forms that stems take in a compound, and the sandhi between them. All in SLP1.
//!
//! Joining has one result. The splitter undoes the same rules, and keeps a split only if it joins to the input.

use std::borrow::Cow;

use serde::Deserialize;

use super::grammar::{About, Names, names};
use super::types::{TypeId, TypeSet, Types};
use crate::morphology::sandhi::Join;
use crate::morphology::sounds::{Pair, Sounds};
use crate::rules::{Compiler, Text};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenJunction {
    id: Text,
    cite: Option<String>,
    joins: Vec<Join>,
    before: Option<Sounds>,
    #[serde(default)]
    examples: Vec<Text>,
    #[serde(default)]
    counterexamples: Vec<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenForm {
    id: Text,
    cite: Option<String>,
    #[serde(default)]
    stems: Vec<Pair>,
    #[serde(default)]
    endings: Vec<Pair>,
    before: Option<Sounds>,
    #[serde(rename = "type")]
    types: Option<Names>,
    #[serde(default)]
    examples: Vec<Text>,
    #[serde(default)]
    counterexamples: Vec<Text>,
}

pub(super) struct Junction {
    pub join: Join,
    /// A place in [`Sandhi::about`].
    pub rule: usize,
    before: Option<Sounds>,
}

struct Form {
    rule: usize,
    stems: Vec<Pair>,
    endings: Vec<Pair>,
    before: Option<Sounds>,
    types: Option<TypeSet>,
}

pub(super) struct Sandhi {
    pub about: Vec<About>,
    /// The longest first, and else in the order written.
    pub junctions: Vec<Junction>,
    /// The junctions for each last sound of a member.
    by_last_sound: Vec<Vec<usize>>,
    forms: Vec<Form>,
}

fn stands_before(sounds: Option<&Sounds>, next: &str) -> bool {
    sounds.is_none_or(|sounds| next.chars().next().is_some_and(|sound| sounds.contains(sound)))
}

/// An ending is never the whole stem: the prefix an keeps its n.
fn has_ending(stem: &str, pair: &Pair) -> bool {
    stem.len() > pair.0.len() && stem.ends_with(&pair.0)
}

impl Sandhi {
    pub fn load(compiler: &mut Compiler<'_>, types: &Types) -> Self {
        let (mut about, mut junctions, mut forms) = (Vec::new(), Vec::new(), Vec::new());
        for WrittenJunction { id, cite, joins, before, examples, counterexamples } in compiler.rules("junction") {
            if joins.iter().any(|join| join.left.is_empty() || join.written.is_empty()) {
                compiler.reject(id.span(), "each junction needs a sound before `+` and one after `=`");
            }
            let rule = about.len();
            junctions.extend(joins.into_iter().map(|join| Junction { join, rule, before: before.clone() }));
            about.push(About { id, section: "junction", cite, examples, counterexamples });
        }
        for written in compiler.rules::<WrittenForm>("form") {
            let WrittenForm { id, cite, stems, endings, before, examples, counterexamples, .. } = written;
            let types = written.types.map(|written| types.set(compiler, &names(written)));
            forms.push(Form { rule: about.len(), stems, endings, before, types });
            about.push(About { id, section: "form", cite, examples, counterexamples });
        }
        junctions.sort_by_key(|it| std::cmp::Reverse(it.join.left.len() + it.join.right.len()));
        let mut by_last_sound = vec![Vec::new(); 256];
        for (at, junction) in junctions.iter().enumerate() {
            junction.join.left.bytes().last().into_iter().for_each(|last| by_last_sound[usize::from(last)].push(at));
        }
        Self { about, junctions, by_last_sound, forms }
    }

    /// The rule that applies where `left` meets `right`. With none they stand side by side.
    pub fn junction(&self, left: &str, right: &str) -> Option<&Junction> {
        let possible = self.by_last_sound[usize::from(left.bytes().last()?)].iter().map(|&at| &self.junctions[at]);
        possible.into_iter().find(|it| {
            right.starts_with(&it.join.right)
                && left.ends_with(&it.join.left)
                && stands_before(it.before.as_ref(), right)
        })
    }

    pub fn join<'m>(&self, members: impl IntoIterator<Item = &'m str>) -> String {
        self.join_noting(members, |_| ())
    }

    /// `note` is told each rule that applies.
    pub fn join_noting<'m>(&self, members: impl IntoIterator<Item = &'m str>, mut note: impl FnMut(usize)) -> String {
        let mut word = String::with_capacity(32);
        for member in members {
            let Some(Junction { join, rule, .. }) = self.junction(&word, member) else {
                word += member;
                continue;
            };
            word.truncate(word.len() - join.left.len());
            word.extend([&join.written, &member[join.right.len()..]]);
            note(*rule);
        }
        word
    }

    /// Whether `stem` has an ending that always changes before another member.
    pub fn changes_ending(&self, stem: &str) -> bool {
        let always = self.forms.iter().filter(|form| form.before.is_none() && form.types.is_none());
        always.flat_map(|form| &form.endings).any(|pair| has_ending(stem, pair))
    }

    /// The form that `stem` takes before `next` in a bracket of type `kind`, and the rule that gives it.
    pub fn form<'s>(&self, stem: &'s str, next: &str, kind: Option<TypeId>) -> (Cow<'s, str>, Option<usize>) {
        let fits = |form: &&Form| {
            stands_before(form.before.as_ref(), next)
                && form.types.is_none_or(|types| kind.is_some_and(|kind| types >> kind & 1 == 1))
        };
        let changed = self.forms.iter().filter(fits).find_map(|form| {
            let whole = form.stems.iter().find(|pair| pair.0 == stem).map(|pair| pair.1.clone());
            Some((whole.or_else(|| form.endings.iter().find(|pair| has_ending(stem, pair))?.at_end(stem))?, form.rule))
        });
        changed.map_or((stem.into(), None), |(form, rule)| (form.into(), Some(rule)))
    }
}
