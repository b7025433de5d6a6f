//! Annotated compounds, as `eval` and `tune` read them.

use std::sync::Arc;

use super::Compounder;
use super::counts::{Seen, Table};
use super::members::{self, Member};
use crate::formats::compound::notation::Flaw;
use crate::formats::script::Script;
use crate::model::compound::Compound;
use crate::sanskrit::sounds::to_iast;

/// A compound with its brackets, or a written word with its members, or both.
pub(crate) struct Gold {
    pub(super) compound: Compound,
    pub(super) members: Vec<Arc<Member>>,
    /// The word before it was split, in SLP1.
    pub(super) written: Option<String>,
    pub(super) seen: Vec<Seen>,
}

impl Gold {
    pub(super) fn is_bracketed(&self) -> bool {
        !self.compound.brackets.is_empty() && self.members.len() > 1
    }

    fn count(&mut self) {
        let form = |at: usize| to_iast(&self.members[at].sounds);
        let stem = |at: usize| to_iast(&self.members[at].facts.stem);
        let (compound, mut seen) = (&self.compound, Vec::new());
        for parts in compound.parts().iter().take(compound.brackets.len()) {
            for pair in parts.windows(2) {
                let (first, second) = (compound.head(pair[0]), compound.head(pair[1]));
                let (border, end) = (compound.span(pair[0]).end, compound.span(pair[1]).end);
                seen.push((Table::Heads, stem(first), stem(second)));
                seen.push((Table::Forms, form(border - 1), form(end - 1)));
                if (first, second) != (border - 1, border) {
                    seen.push((Table::Neighbours, stem(border - 1), stem(border)));
                }
            }
        }
        for next in (1..self.members.len()).filter(|_| self.written.is_some()) {
            seen.push((
                Table::Splits,
                form(next - 1),
                if next + 1 == self.members.len() { stem(next) } else { form(next) },
            ));
        }
        self.seen = seen;
    }
}

impl Compounder {
    /// Reads `<a-b>T6`, or `ab`, a tab and `a-b`, where the second column may have brackets too.
    pub(crate) fn gold(&self, line: &str, script: Script) -> Result<Gold, Flaw> {
        let (written, analysis) =
            line.trim().split_once('\t').map_or((None, line), |(word, rest)| (Some(word.trim()), rest));
        let mut compound =
            self.read(analysis).map_err(|flaw| Flaw { help: flaw.help, ..Flaw::at(line, analysis, flaw.message) })?;
        let members = self.members(line, &compound, script)?;
        let written = written
            .map(|word| members::sounds(word, script).map_err(|cause| Flaw::at(line, word, cause)))
            .transpose()?;
        // Of two types on the same members, the outer is that of the whole.
        let mut brackets = std::mem::take(&mut compound.brackets);
        brackets.reverse();
        brackets.dedup_by_key(|bracket| bracket.members.clone());
        compound.brackets.extend(brackets.into_iter().rev().filter(|bracket| bracket.members.len() > 1));
        let is_whole = compound.brackets.last().map_or(written.is_some(), |top| top.members.len() == members.len());
        if !is_whole {
            let help = Some("write `<<a-b>T6-c>K1`, or the word, a tab and `a-b-c`".to_owned());
            return Err(Flaw { help, ..Flaw::new(0..line.len(), "an annotated compound has a bracket around it all") });
        }
        self.grammar.types.find_heads(&mut compound);
        let mut gold = Gold { compound, members, written, seen: Vec::new() };
        gold.count();
        Ok(gold)
    }
}
