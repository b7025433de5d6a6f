//! Remembering a problem's answers. A hard search asks about the same few edges over and over,
//! and each answer means running conditions.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Cost, Edge, Problem};

/// Pair prices share this many places, and a newcomer takes its place over.
const PLACES: usize = 1 << 13;
/// The most answers about partners that are kept.
const MAX_ANSWERS: usize = 1 << 23;

/// Whether each edge meets one need, where that is known.
type Answers = Rc<[Cell<Option<bool>>]>;

pub(super) struct Memory<'p, P> {
    problem: &'p P,
    edges: &'p [Edge],
    /// A pair's number, which is never 0, and its price. Empty, like `partners`, until [`Memory::start`].
    prices: Vec<Cell<(u64, Cost)>>,
    /// For each edge, in the order of its needs.
    partners: Vec<OnceCell<Box<[OnceCell<Answers>]>>>,
    /// The same by the need and its [`Problem::partners_key`].
    shared: RefCell<FxHashMap<(usize, u64), Answers>>,
}

impl<'p, P: Problem> Memory<'p, P> {
    pub fn new(problem: &'p P) -> Self {
        Self { problem, edges: problem.edges(), prices: Vec::new(), partners: Vec::new(), shared: RefCell::default() }
    }

    /// Most searches are over before remembering would pay.
    pub fn start(&mut self) {
        self.prices.resize(PLACES, Cell::new((0, 0)));
        self.partners.resize_with(self.edges.len(), OnceCell::new);
    }

    #[inline]
    pub fn pair_price(&self, a: usize, b: usize) -> Cost {
        let pair = (a.max(b) as u64) << 32 | a.min(b) as u64;
        let Some(place) = self.prices.get((pair.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize % PLACES) else {
            return self.problem.pair_price(a, b);
        };
        if place.get().0 != pair {
            place.set((pair, self.problem.pair_price(a, b)));
        }
        place.get().1
    }

    /// A test of whether an edge meets the need `need` of `edge`.
    #[inline]
    pub fn partner_test(&self, edge: usize, need: usize) -> impl Fn(usize) -> bool {
        let known = self.known(edge, need).unwrap_or_default();
        move |other| {
            known.get(other).and_then(Cell::get).unwrap_or_else(|| {
                let (own, candidate) = (&self.edges[edge], &self.edges[other]);
                let meets =
                    !candidate.is_loose && candidate.dep.word != own.dep.word && self.problem.meets(edge, need, other);
                known.get(other).inspect(|answer| answer.set(Some(meets)));
                meets
            })
        }
    }

    fn known(&self, edge: usize, need: usize) -> Option<&[Cell<Option<bool>>]> {
        let (of_edge, needs) = (self.partners.get(edge)?, self.problem.needs(edge));
        let answers = &of_edge.get_or_init(|| vec![OnceCell::new(); needs.len()].into())
            [needs.iter().position(|own| own.id == need)?];
        let shared = || {
            let mut all = self.shared.borrow_mut();
            let size = if all.len().saturating_mul(self.edges.len()) < MAX_ANSWERS { self.edges.len() } else { 0 };
            let answers = all.entry((need, self.problem.partners_key(edge, need)));
            Rc::clone(answers.or_insert_with(|| std::iter::repeat_n(Cell::new(None), size).collect()))
        };
        Some(answers.get_or_init(shared))
    }
}
