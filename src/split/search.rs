//! The cheapest paths through a lattice: a beam over places, in which paths that end in one context compete.

use super::Model;
use super::contexts::Context;
use super::features::{Seen, Tally, Value, key};
use super::lattice::Lattice;
use super::passage::Gap;
use crate::morphology::pieces::Tag;
use crate::rules::items::{combine, symbol};
use crate::rules::templates::Key;
use crate::sorting::Sorting;

/// A way through the lattice: each piece with a place in its tags.
pub(super) struct Path {
    pub cost: f32,
    pub steps: Vec<(usize, usize)>,
}

/// How many paths are wanted, and how much dearer than the best they may be.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wanted {
    pub count: usize,
    pub within: f32,
}

/// A path up to some place.
#[derive(Clone, Copy)]
struct Partial {
    cost: f32,
    context: Context,
    /// Its last piece and tag, and the path before that as a place among all that were kept.
    last: Option<(usize, usize)>,
    before: usize,
    /// The same for paths that differ only in tags.
    split: u64,
}

struct Sum<'w, W>(f32, &'w W);

impl<W: Fn(Key) -> f32> Tally for Sum<'_, W> {
    #[inline]
    fn cost(&mut self, cost: f32) {
        self.0 += cost;
    }

    #[inline]
    fn feature(&mut self, values: &[Value<'_>], amount: f32) {
        self.0 += amount * self.1(key(values.iter().copied()));
    }
}

/// What `count` tallies.
#[inline]
fn sum<W: Fn(Key) -> f32>(weight: &W, count: impl FnOnce(&mut Sum<'_, W>)) -> f32 {
    let mut sum = Sum(0.0, weight);
    count(&mut sum);
    sum.0
}

impl Model {
    /// The cheapest paths with different splits, the best first. `extra` adds to the cost of a piece in a tag, or forbids it.
    pub(super) fn search(
        &self,
        lattice: &Lattice<'_>,
        wanted: Wanted,
        weight: impl Fn(Key) -> f32,
        extra: impl Fn(usize, Tag) -> Option<f32>,
    ) -> Vec<Path> {
        let seen: Vec<Seen<'_>> = lattice.pieces.iter().map(|piece| self.seen(piece)).collect();
        let (mut waiting, mut kept) = (vec![Vec::new(); lattice.places], Vec::<Partial>::new());
        waiting[0].push(Partial { cost: 0.0, context: Context::START, last: None, before: 0, split: 0 });
        let (mut first, mut place, mut pairs) = (0, usize::MAX, Vec::new());
        for (at, piece) in lattice.pieces.iter().enumerate() {
            if piece.from != place {
                (first, place) = (kept.len(), piece.from);
                kept.extend(self.survivors(std::mem::take(&mut waiting[place]), wanted, &seen));
            }
            if first == kept.len() {
                continue;
            }
            let previous = |path: &Partial| path.last.map(|(it, _)| seen[it]).filter(|it| it.piece.gap != Gap::Pause);
            pairs.clear();
            for (rank, path) in kept[first..].iter().enumerate() {
                let is_member = path.context.last == Tag::MEMBER;
                let is_alike = |it: &Partial| {
                    it.last.map(|it| it.0) == path.last.map(|it| it.0) && (it.context.last == Tag::MEMBER) == is_member
                };
                let known = kept[first..first + rank].iter().position(is_alike).map(|at| pairs[at]);
                let cost = |it| sum(&weight, |sum| self.of_pair(it, is_member, seen[at], sum));
                pairs.push(known.unwrap_or_else(|| previous(path).map_or(0.0, cost)));
            }
            let (mut alone, form) = ([None; 2], symbol(&piece.form));
            for (number, &(tag, cost)) in piece.tags.iter().enumerate() {
                let (Some(extra), is_member) = (extra(at, tag), tag == Tag::MEMBER) else { continue };
                let of_piece = || sum(&weight, |sum| self.of_piece(seen[at], is_member, lattice.style, sum));
                let own = *alone[usize::from(is_member)].get_or_insert_with(of_piece)
                    + sum(&weight, |sum| self.of_tag(seen[at], (tag, cost), sum))
                    + extra;
                let rivals = waiting[piece.to].len();
                for ((before, path), pair) in kept.iter().enumerate().skip(first).zip(&pairs) {
                    let mut context = path.context.then(tag);
                    let step = sum(&weight, |sum| {
                        self.of_step(path.context, tag, [previous(path), Some(seen[at])], sum);
                        if piece.gap == Gap::Pause {
                            self.of_step(
                                std::mem::replace(&mut context, Context::START),
                                Tag::PAUSE,
                                [Some(seen[at]), None],
                                sum,
                            );
                        }
                    });
                    let split = combine(path.split, form ^ u64::from(is_member));
                    let new = Partial {
                        cost: path.cost + pair + own + step,
                        context,
                        last: Some((at, number)),
                        before,
                        split,
                    };
                    compete(&mut waiting[piece.to], rivals, new, wanted.count);
                }
            }
        }
        let finished = self.survivors(waiting.pop().unwrap_or_default(), wanted, &seen);
        let best = finished.first().map_or(0.0, |path| path.cost);
        let finished = finished.iter().take(wanted.count).take_while(|path| path.cost <= best + wanted.within);
        let traced = finished.map(|path| {
            let partials = std::iter::successors(Some(path), |it| kept.get(it.before));
            let mut steps: Vec<_> = partials.map_while(|it| it.last).collect();
            steps.reverse();
            Path { cost: path.cost, steps }
        });
        traced.collect()
    }

    /// The paths that go on from one place, the cheapest first.
    fn survivors(&self, mut paths: Vec<Partial>, wanted: Wanted, seen: &[Seen<'_>]) -> Vec<Partial> {
        paths.order_by(|a, b| a.cost.total_cmp(&b.cost));
        let (best, mut kept) = (paths.first().map_or(0.0, |path| path.cost), Vec::<Partial>::new());
        for path in paths.into_iter().take_while(|path| path.cost <= best + self.settings.width.max(wanted.within)) {
            let follows_pause = path.last.is_some_and(|(piece, _)| seen[piece].piece.gap == Gap::Pause);
            if kept.len() < self.settings.beam + 2 * (wanted.count - 1)
                && !(follows_pause && kept.iter().any(|it| it.split == path.split))
            {
                kept.push(path);
            }
        }
        kept
    }

    /// Tells `tally` all that `path` costs.
    pub(super) fn account(&self, lattice: &Lattice<'_>, path: &Path, tally: &mut impl Tally) {
        let (mut context, mut previous) = (Context::START, None);
        for &(piece, tag) in &path.steps {
            let (seen, (tag, cost)) = (self.seen(&lattice.pieces[piece]), lattice.pieces[piece].tags[tag]);
            self.of_piece(seen, tag == Tag::MEMBER, lattice.style, tally);
            self.of_tag(seen, (tag, cost), tally);
            previous.into_iter().for_each(|first| self.of_pair(first, context.last == Tag::MEMBER, seen, tally));
            self.of_step(context, tag, [previous, Some(seen)], tally);
            (context, previous) = (context.then(tag), Some(seen));
            if seen.piece.gap == Gap::Pause {
                self.of_step(context, Tag::PAUSE, [previous, None], tally);
                (context, previous) = (Context::START, None);
            }
        }
    }
}

/// Of the paths from `first` on, which all end in one piece and tag, each context keeps its `most` cheapest splits.
fn compete(paths: &mut Vec<Partial>, first: usize, new: Partial, most: usize) {
    let (mut count, mut dearest) = (0, None::<&mut Partial>);
    for rival in paths[first..].iter_mut().filter(|it| it.context == new.context) {
        if rival.split == new.split {
            (count, dearest) = (most, Some(rival));
            break;
        }
        count += 1;
        dearest = Some(dearest.filter(|it| it.cost > rival.cost).unwrap_or(rival));
    }
    match dearest {
        Some(rival) if count >= most && rival.cost > new.cost => *rival = new,
        _ if count >= most => {}
        _ => paths.push(new),
    }
}
