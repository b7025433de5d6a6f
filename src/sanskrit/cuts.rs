//! Undoing sandhi: every place at which a text can be cut, and the cheapest ways through it.
//!
//! Lines, compounds and unknown words are all split here. They differ in their junctions and in what a piece costs.

use std::rc::Rc;

use super::junctions::{Junction, stands_before};
use super::sounds::begins_with;

/// The junctions to undo, by the first sound that they write.
pub(crate) struct Undoing {
    pub junctions: Vec<Junction>,
    /// Those from here on are `[[final]]` rules, which apply only before a space or a pause.
    pub first_final: usize,
    by_first_sound: Vec<Vec<usize>>,
}

impl Undoing {
    pub fn new(junctions: impl IntoIterator<Item = Junction>, finals: impl IntoIterator<Item = Junction>) -> Self {
        let mut junctions: Vec<Junction> = junctions.into_iter().collect();
        let (first_final, mut by_first_sound) = (junctions.len(), vec![Vec::new(); 256]);
        junctions.extend(finals);
        for (at, junction) in junctions.iter().enumerate() {
            match junction.join.written.bytes().next() {
                Some(first) => by_first_sound[usize::from(first)].push(at),
                // What leaves no trace can have happened anywhere.
                None => by_first_sound.iter_mut().for_each(|list| list.push(at)),
            }
        }
        Self { junctions, first_final, by_first_sound }
    }
}

/// Where a piece can begin.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place<'u> {
    pub at: usize,
    /// The piece's first sounds, which the junction before it has swallowed.
    pub restored: &'u str,
}

/// One way for a piece to end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cut<'u> {
    pub at: usize,
    /// The piece's last sounds, which the junction has changed.
    pub left: &'u str,
    /// A place in [`Undoing::junctions`], or `None` if the pieces stand side by side.
    pub junction: Option<usize>,
    /// The place where the next piece begins.
    pub to: usize,
    /// The gap that stands in this junction. The end of the text is one.
    pub gap: Option<usize>,
}

pub(crate) struct Cuts<'u> {
    pub text: &'u str,
    /// In an order in which every piece leads forward. The last is the end of the text.
    pub places: Vec<Place<'u>>,
    /// In the order of the text.
    pub cuts: Vec<Cut<'u>>,
    /// For each position, the first cut at or after it, and the first gap after it.
    first_cut: Vec<usize>,
    next_gap: Vec<usize>,
}

/// The pieces up to some place: their cost, and the last of them as a place in [`Paths::steps`].
type Path = (f32, Option<usize>);

/// The cheapest ways to each place.
pub(crate) struct Paths {
    to: Vec<Vec<Path>>,
    /// A piece, and the step before it.
    steps: Vec<(Rc<str>, Option<usize>)>,
}

impl<'u> Cuts<'u> {
    /// `gaps` are the positions, in order, before which the writer has put a space or a hyphen. No piece spans one.
    pub fn new(text: &'u str, gaps: &[usize], undoing: &'u Undoing) -> Self {
        let end = text.len();
        let gap_after = |at: usize| gaps.get(gaps.partition_point(|&gap| gap <= at)).map_or(end, |&gap| gap);
        let next_gap: Vec<usize> = (0..=end).map(gap_after).collect();
        let (mut cuts, mut targets, mut first_cut) = (Vec::with_capacity(4 * end), Vec::new(), Vec::new());
        for at in 0..=end {
            first_cut.push(cuts.len());
            if at > 0 {
                cuts.push(Cut { at, left: "", junction: None, to: 0, gap: (next_gap[at - 1] == at).then_some(at) });
                targets.push(Place { at, restored: "" });
            }
            let Some(&sound) = text.as_bytes().get(at) else { continue };
            for &number in &undoing.by_first_sound[usize::from(sound)] {
                let Junction { join, before, .. } = &undoing.junctions[number];
                let (next, gap) = (at + join.written.len(), next_gap[at]);
                if !begins_with(&text[at..], &join.written) {
                    continue;
                }
                let is_possible = match (number >= undoing.first_final, join.right.is_empty()) {
                    (true, _) => gap == next,
                    (_, true) => gap >= next && next < end && stands_before(before.as_ref(), &text[next..]),
                    // A space can stand inside what two sounds have become, but not after it.
                    (_, false) => (gap != next || next == end) && stands_before(before.as_ref(), &join.right),
                };
                let is_same = |(cut, target): (&Cut<'_>, &Place<'_>)| {
                    target.at == next && cut.left.bytes().eq(join.left.bytes()) && target.restored == join.right
                };
                if is_possible && !cuts.iter().zip(&targets).skip(first_cut[at]).any(is_same) {
                    let gap = (gap < next || (gap == next && join.right.is_empty())).then_some(gap);
                    cuts.push(Cut { at, left: &join.left, junction: Some(number), to: 0, gap });
                    targets.push(Place { at: next, restored: &join.right });
                }
            }
        }
        first_cut.push(cuts.len());
        let order = |place: &Place<'u>| {
            // Comparing numbers is quicker than comparing texts, and no junction restores more than a few sounds.
            let restored = place.restored.bytes().fold(0_u64, |all, sound| all.rotate_left(8) ^ u64::from(sound));
            (place.at, restored.wrapping_sub(1))
        };
        let mut places = [&targets[..], &[Place { at: 0, restored: "" }]].concat();
        places.sort_unstable_by_key(order);
        places.dedup();
        for (cut, target) in cuts.iter_mut().zip(&targets) {
            cut.to = places.partition_point(|place| order(place) < order(target));
        }
        Self { text, places, cuts, first_cut, next_gap }
    }

    pub fn end(&self) -> usize {
        self.places.len() - 1
    }

    /// The gap or the end that a piece from `place` cannot pass.
    pub fn bound(&self, place: usize) -> usize {
        self.next_gap[self.places[place].at]
    }

    /// The cuts, in order and with their numbers, that end a piece from `place` within `longest` written sounds.
    pub fn after(&self, place: usize, longest: usize) -> impl Iterator<Item = (usize, &Cut<'u>)> {
        let (at, bound) = (self.places[place].at, self.bound(place));
        // A junction that begins at the bound belongs to the piece after the gap.
        let end = if bound - at > longest { self.first_cut[at + longest + 1] } else { self.first_cut[bound] + 1 };
        let numbers = self.first_cut[at]..end.min(self.cuts.len());
        numbers.map(|number| (number, &self.cuts[number])).filter(move |(_, cut)| cut.to > place)
    }

    /// Puts the piece from `place` to `cut` into `piece`. `text` is this one's own, or it in another spelling.
    pub fn spell(&self, text: &str, place: usize, cut: &Cut<'_>, piece: &mut String) {
        let Place { at, restored } = self.places[place];
        piece.clear();
        piece.extend([restored, &text[at..cut.at], cut.left]);
    }

    /// The `most` cheapest ways to each place. `cost` is asked about each piece, with the place that it begins at
    /// and its cut, and gives nothing for one that cannot be.
    pub fn cheapest(
        &self,
        most: usize,
        longest: usize,
        mut cost: impl FnMut(&str, usize, &Cut<'_>) -> Option<f32>,
    ) -> Paths {
        let (mut paths, mut piece) =
            (Paths { to: vec![Vec::new(); self.places.len()], steps: Vec::new() }, String::new());
        paths.to[0].push((0.0, None));
        for place in 0..self.end() {
            let (done, ahead) = paths.to.split_at_mut(place + 1);
            for (_, cut) in self.after(place, longest).filter(|_| !done[place].is_empty()) {
                self.spell(self.text, place, cut, &mut piece);
                let Some(cost) = cost(&piece, place, cut) else { continue };
                let (into, mut shared) = (&mut ahead[cut.to - place - 1], None);
                for &(before, step) in &done[place] {
                    let rank = into.partition_point(|path| path.0 <= before + cost);
                    if rank >= most {
                        break;
                    }
                    into.insert(rank, (before + cost, Some(paths.steps.len())));
                    into.truncate(most);
                    paths.steps.push((Rc::clone(shared.get_or_insert_with(|| piece.as_str().into())), step));
                }
            }
        }
        paths
    }
}

impl Paths {
    /// The ways to `place`, the cheapest first: each with its cost and its pieces.
    pub fn to(&self, place: usize) -> impl Iterator<Item = (f32, Vec<&str>)> {
        self.to[place].iter().map(|&(cost, last)| {
            let steps = std::iter::successors(last, |&step| self.steps[step].1);
            let mut pieces: Vec<&str> = steps.map(|step| &*self.steps[step].0).collect();
            pieces.reverse();
            (cost, pieces)
        })
    }
}
