//! What the sentence around a compound says of its outermost bracket.

use serde::Deserialize;

use super::{Noun, Writer};
use crate::compound::Compounder;
use crate::formats::script::Script;
use crate::model::compound::Compound;

/// A stem that the lexicon has as a free word for this share of its uses as a last member is a noun in its own
/// right, as `putrī` is and `mukhī` is not.
const OWN_NOUN: f32 = 0.5;

/// The family of types that a word's place in its sentence asks for.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Wish {
    family: String,
    /// It holds only if the last member is a noun that has another gender by itself.
    #[serde(default)]
    other_gender: bool,
    /// Types that stand, where the word has one without its sentence.
    #[serde(default)]
    keeps: Vec<String>,
}

impl Compounder {
    /// A family or type of `wish` that the pack lacks.
    pub(crate) fn unknown_in<'w>(&self, wish: &'w Wish) -> Option<&'w String> {
        let types = &self.grammar.types;
        let has_family = types.list.iter().any(|kind| types.slots[kind.family] == wish.family);
        if has_family { wish.keeps.iter().find(|tag| types.find(tag).is_none()) } else { Some(&wish.family) }
    }

    /// The best analysis of the members of `best` that meets `wish`, if `best` does not and the rules allow one.
    pub(in crate::compound) fn as_wished(&self, best: &Compound, script: Script, wish: &Wish) -> Option<Compound> {
        let (types, line) = (&self.grammar.types, best.members.join("-"));
        let tags = types.printed().filter(|(_, it)| types.slots[it.family] == wish.family).map(|(_, it)| &it.tag);
        let own = best.brackets.last()?.tag.as_ref();
        let stands = tags.clone().chain(&wish.keeps).any(|tag| Some(tag) == own);
        if stands || wish.other_gender && !self.has_other_gender(&line, best, script)? {
            return None;
        }
        let found = tags.filter_map(|tag| self.best_with(&line, script, 0..best.members.len(), Some(tag)).ok()?.ok());
        found.min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn has_other_gender(&self, line: &str, compound: &Compound, script: Script) -> Option<bool> {
        let members = self.members(line, compound, script).ok()?;
        let writer = Writer { grammar: &self.grammar, word: Noun::default(), note: &mut |_| () };
        let last = writer.noun(members.last()?, members.len() - 1, true);
        let usage = self.grammar.lexicon.usage(&writer.by_itself(&last, true).stem);
        let written = self.grammar.lexicon.usage(&last.stem);
        let is_own_noun = written.free > OWN_NOUN * written.last;
        Some(!is_own_noun && !usage.is_adjective && usage.gender? != last.inflection[2])
    }
}
