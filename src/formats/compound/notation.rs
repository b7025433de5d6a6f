//! The notation `<<a-b>T6-c>K1`, in which any bracket or type may be left out.

use std::fmt;
use std::ops::Range;

use crate::model::compound::{Bracket, Compound};

/// The chart grows with the square of this.
pub(crate) const MAX_MEMBERS: usize = 250;
const MAX_BRACKETS: usize = 2 * MAX_MEMBERS;

/// Why a line is no compound, and the bytes of it to mark.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl Flaw {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    /// A flaw at the first `piece` in `line`.
    pub fn at(line: &str, piece: &str, message: impl Into<String>) -> Self {
        Self::new(line.find(piece).map_or(0..line.len(), |start| start..start + piece.len()), message)
    }
}

// Papers and word processors have their own angles and dashes.
const OPENING: [char; 3] = ['<', '⟨', '〈'];
const CLOSING: [char; 3] = ['>', '⟩', '〉'];
const HYPHENS: [char; 5] = ['-', '\u{2010}', '\u{2011}', '–', '−'];

fn is_sign(c: char) -> bool {
    OPENING.contains(&c) || CLOSING.contains(&c) || HYPHENS.contains(&c) || c.is_whitespace()
}

/// Reads the shape of a line. Whether its members are words and its tags types is left to the job.
pub(crate) fn read(line: &str) -> Result<Compound, Flaw> {
    let (mut compound, mut open) = (Compound::default(), Vec::new());
    let (mut rest, mut wants_member) = (line.trim_start(), true);
    while let Some(first) = rest.chars().next() {
        let start = line.len() - rest.len();
        let mut length = first.len_utf8();
        let flaw = |message: &str| Err(Flaw::new(start..start + first.len_utf8(), message));
        let ends_member = CLOSING.contains(&first) || HYPHENS.contains(&first);
        if ends_member && wants_member {
            return flaw("a member is missing here");
        } else if !ends_member && !wants_member {
            return flaw("a line holds one compound, with `-` between its members");
        } else if OPENING.contains(&first) {
            open.push((compound.members.len(), start));
        } else if CLOSING.contains(&first) {
            let Some((from, _)) = open.pop() else { return flaw("this bracket was never opened") };
            let tag = rest[length..].split(is_sign).next().unwrap_or_default();
            length += tag.len();
            let tag = Some(tag.trim_start_matches('@')).filter(|tag| !tag.is_empty());
            compound.brackets.push(Bracket::new(from..compound.members.len(), tag.map(str::to_owned)));
        } else if ends_member {
            wants_member = true;
        } else {
            length = rest.find(is_sign).unwrap_or(rest.len());
            compound.members.push(rest[..length].to_owned());
            wants_member = false;
        }
        if compound.members.len() > MAX_MEMBERS || compound.brackets.len() + open.len() > MAX_BRACKETS {
            return flaw(&format!("a compound can have {MAX_MEMBERS} members and {MAX_BRACKETS} brackets"));
        }
        rest = rest[length..].trim_start();
    }
    match open.pop() {
        Some((_, start)) => Err(Flaw::new(start..start + 1, "this bracket is never closed")),
        None if wants_member => Err(Flaw::new(line.len().saturating_sub(1)..line.len(), "a member is missing here")),
        None => Ok(compound),
    }
}

impl fmt::Display for Compound {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, member) in self.members.iter().enumerate() {
            out.write_str(if at == 0 { "" } else { "-" })?;
            self.brackets.iter().filter(|it| it.members.start == at).try_for_each(|_| out.write_str("<"))?;
            out.write_str(member)?;
            for bracket in self.brackets.iter().filter(|it| it.members.end == at + 1) {
                write!(out, ">{}", bracket.tag.as_deref().unwrap_or_default())?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_line_is_read_as_people_type_it() {
        let compound = read(" ⟨<a – b>@T6 - c⟩ ").unwrap();
        assert_eq!(compound.to_string(), "<<a-b>T6-c>");
        assert_eq!(compound.brackets.iter().map(|it| it.members.clone()).collect::<Vec<_>>(), [0..2, 0..3]);
    }

    #[test]
    fn each_flaw_is_marked_where_it_is() {
        let flaws = ["a--b", "a-", "<a-b", "a-b>", "a b", "<>"].map(|line| read(line).unwrap_err().span.start);
        assert_eq!(flaws, [2, 1, 0, 3, 2, 1]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]
        #[test]
        fn any_line_is_refused_or_reads_back_the_same(line in "(<|<|⟨|>|>T6|-|-|–| |@|ā|b){0,12}") {
            if let Ok(compound) = read(&line) {
                prop_assert_eq!(compound.parts().len(), compound.brackets.len() + 1);
                prop_assert_eq!(read(&compound.to_string()), Ok(compound));
            }
        }
    }
}
