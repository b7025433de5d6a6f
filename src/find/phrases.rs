//! Searching a bracketed tree, with the variables of a convert pack's rules.

use super::pattern::Pattern;
use super::{Found, Match};
use crate::convert::searched::{Place, Visitor};
use crate::convert::{Converter, Options};
use crate::error::Fault;
use crate::formats::brackets::Written;
use crate::formats::script::Script;
use crate::rules::condition::{Ref, Variables, World};
use crate::rules::items::Sort::{Arc, Node};

pub(super) const VARIABLES: Variables<'_> =
    &[("child", Node), ("parent", Node), ("word", Node), ("dep", Node), ("head", Node), ("arc", Arc)];
const CHILD: u8 = 0b01;
const PARENT: u8 = 0b10;

struct Search<'a> {
    pattern: &'a Pattern,
    matches: Vec<Match>,
}

impl Visitor for Search<'_> {
    /// A condition on `child` is tried on every node, one on `parent` without it on every phrase, and any other on words.
    fn visit(&mut self, world: &impl World, place: Place<'_>) {
        let read = self.pattern.variables();
        let (child, parent) = match (read & CHILD != 0, read & PARENT != 0) {
            (false, true) if !place.is_word => (None, Some(place.node)),
            (true, _) => (Some(place.node), place.parent),
            (false, false) if place.is_word => (Some(place.node), place.parent),
            _ => return,
        };
        let bound = [child, parent, Some(place.word), Some(place.word), place.governor, Some(place.arc)];
        let number = |word: Ref| world.extent(word).start as usize + 1;
        self.matches.extend(self.pattern.test(world, bound).map(|values| Match {
            word: number(place.word),
            head: place.governor.map(number),
            span: place.span.start + 1..=place.span.end,
            label: if read & (CHILD | PARENT) == 0 { String::new() } else { place.label.to_owned() },
            values,
        }));
    }
}

pub(super) fn in_tree(
    converter: &Converter,
    pattern: &Pattern,
    (stem, number, tree): (&str, usize, &Written),
    script: Option<Script>,
) -> Result<Option<Found>, Fault> {
    let mut search = Search { pattern, matches: Vec::new() };
    let sentence = converter.search(tree, (stem, number), Options { script, suggest: false }, &mut search)?;
    let (mut matches, (file, line)) = (search.matches, tree.place());
    for found in matches.iter_mut().filter(|found| found.label.is_empty()) {
        found.label.clone_from(&sentence.words[found.word - 1].relation);
    }
    Ok((!matches.is_empty()).then_some(Found { sentence, matches, line, file }))
}
