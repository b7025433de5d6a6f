//! `[[junction]]`: the one table of what happens where two words, two members, or a prefix and a verb meet.

use serde::Deserialize;

use super::sounds::{Sounds, begins_with, from_iast, to_iast, without_end};
use crate::rules::Compiler;
use crate::rules::examples::{Example, Trial};
use crate::rules::rule::Written;
use crate::sorting::Sorting;

/// What meets at a junction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Between {
    Words,
    Members,
    /// A prefix and its verb.
    Prefixes,
}

/// `left + right = written`
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Join {
    pub left: String,
    pub right: String,
    pub written: String,
}

impl TryFrom<String> for Join {
    type Error = String;

    fn try_from(rule: String) -> Result<Self, String> {
        let parts = rule.split_once('+').and_then(|(left, rest)| Some((left, rest.split_once('=')?)));
        let (left, (right, written)) = parts.ok_or("write a junction as `left + right = written`")?;
        Ok(Self { left: from_iast(left.trim())?, right: from_iast(right.trim())?, written: from_iast(written.trim())? })
    }
}

impl std::fmt::Display for Join {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}+{}={}", to_iast(&self.left), to_iast(&self.right), to_iast(&self.written))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct JunctionRule {
    joins: Vec<Join>,
    before: Option<Sounds>,
    between: Option<Vec<Between>>,
    /// It is undone in reading, and never applied in joining.
    #[serde(default)]
    optional: bool,
}

impl JunctionRule {
    pub fn is_between(&self, parts: Between) -> bool {
        self.between.as_ref().is_none_or(|own| own.contains(&parts))
    }
}

/// One join of a rule.
#[derive(Debug, Clone)]
pub(crate) struct Junction {
    pub join: Join,
    /// A place in [`Junctions::rules`].
    pub rule: usize,
    pub before: Option<Sounds>,
    pub is_optional: bool,
}

/// Whether `next` begins with one of `sounds`, if any are asked for.
pub(crate) fn stands_before(sounds: Option<&Sounds>, next: &str) -> bool {
    sounds.is_none_or(|sounds| next.bytes().next().is_some_and(|sound| sounds.as_bytes().contains(&sound)))
}

impl Junction {
    fn fits(&self, left: &str, right: &str) -> bool {
        begins_with(right, &self.join.right)
            && without_end(left, &self.join.left).is_some()
            && stands_before(self.before.as_ref(), right)
    }

    fn apply(&self, word: &mut String, right: &str) {
        word.truncate(word.len() - self.join.left.len());
        word.extend([&self.join.written, &right[self.join.right.len()..]]);
    }
}

pub(crate) struct Junctions {
    pub rules: Vec<Written<JunctionRule>>,
    /// The longest first, and else in the order written.
    all: Vec<Junction>,
    /// The junctions for each last sound of the left part.
    by_last_sound: Vec<Vec<usize>>,
}

impl Junctions {
    pub fn load(compiler: &mut Compiler<'_>) -> Self {
        let (rules, mut all): (Vec<Written<JunctionRule>>, _) = (compiler.rules("junction", "examples"), Vec::new());
        for (at, rule) in rules.iter().enumerate() {
            let junction = |join: &Join| Junction {
                join: join.clone(),
                rule: at,
                before: rule.before.clone(),
                is_optional: rule.optional,
            };
            all.extend(rule.joins.iter().map(junction));
        }
        all.order_by_key(|it| std::cmp::Reverse(it.join.left.len() + it.join.right.len()));
        let mut by_last_sound = vec![Vec::new(); 256];
        for (at, junction) in all.iter().enumerate() {
            junction.join.left.bytes().last().into_iter().for_each(|last| by_last_sound[usize::from(last)].push(at));
        }
        Self { rules, all, by_last_sound }
    }

    pub fn between(&self, parts: Between) -> impl Iterator<Item = &Junction> {
        self.all.iter().filter(move |it| self.rules[it.rule].is_between(parts))
    }

    /// The rule that applies where `left` meets `right`. With none they stand side by side.
    pub fn applied(&self, left: &str, right: &str, parts: Between) -> Option<&Junction> {
        let possible = self.by_last_sound[usize::from(left.bytes().last()?)].iter().map(|&at| &self.all[at]);
        possible.into_iter().find(|it| it.fits(left, right) && !it.is_optional && self.rules[it.rule].is_between(parts))
    }

    /// `pieces` as one word. `note` is told each rule that applies.
    pub fn join<'p>(
        &self,
        pieces: impl IntoIterator<Item = &'p str>,
        parts: Between,
        mut note: impl FnMut(usize),
    ) -> String {
        let mut word = String::with_capacity(32);
        for piece in pieces {
            match self.applied(&word, piece, parts) {
                Some(junction) => {
                    junction.apply(&mut word, piece);
                    note(junction.rule);
                }
                None => word += piece,
            }
        }
        word
    }

    /// An example is two words with a space, two members with `-`, or a prefix and a verb with `_` between them.
    /// Its result is how they are written.
    pub fn try_example(&self, rule: usize, example: &Example) -> Result<Trial, String> {
        let signs = [(' ', Between::Words), ('-', Between::Members), ('_', Between::Prefixes)];
        let parted = signs.into_iter().find_map(|(sign, parts)| Some((example.input().split_once(sign)?, parts)));
        let ((left, right), parts) = parted.ok_or("write an example as `rāmaḥ api => rāmo 'pi`")?;
        let (mut word, right) = (from_iast(left)?, from_iast(right)?);
        let own = match self.rules[rule].optional {
            true => self.between(parts).find(|it| it.rule == rule && it.fits(&word, &right)),
            false => self.applied(&word, &right, parts).filter(|it| it.rule == rule),
        };
        let Some(junction) = own else { return Ok(Trial::of(false)) };
        junction.apply(&mut word, &right);
        let expected = example.result().map(|it| Sounds::try_from(it.to_owned())).transpose()?;
        Ok(Trial { gives: expected.filter(|it| **it != word).map(|_| to_iast(&word)), ..Trial::of(true) })
    }
}
