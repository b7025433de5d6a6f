//! Programs, sieves and screens against the plain reading of random conditions.

use std::ops::Range;

use fastrand::Rng;

use super::{Condition, MAX_VARIABLES, Path, Ref, Screen, Sieve, Test, World};
use crate::rules::items::{Feature, FeatureId, Item, Mask, Schema, Sort, Storage};

const BITS: usize = 3;

/// Every item that has some of [`BITS`] flags, in a row. A link leads to the next.
struct Row(Vec<Item>);

impl Row {
    fn new() -> Self {
        let flag = |bit| Feature {
            name: String::new(),
            sort: Sort::Node,
            storage: Storage::Flag { bit },
            is_derived: false,
            is_read: false,
        };
        let schema = Schema { features: (0..BITS).map(flag).collect(), bit_count: BITS, ..Schema::default() };
        let item = |bits: usize| {
            let mut item = schema.blank();
            (0..BITS).filter(|bit| bits >> bit & 1 == 1).for_each(|bit| _ = schema.set(&mut item, FeatureId(bit), ""));
            item
        };
        Self((0..1 << BITS).map(item).collect())
    }
}

impl World for Row {
    fn item(&self, at: Ref) -> &Item {
        &self.0[at.0 as usize]
    }

    fn extent(&self, at: Ref) -> Range<i64> {
        at.0.into()..i64::from(at.0) + 1
    }

    fn follow(&self, _: usize, from: Ref) -> Option<Ref> {
        Some(Ref(from.0 + 1)).filter(|next| (next.0 as usize) < self.0.len())
    }
}

fn random_test(random: &mut Rng, depth: usize) -> Test {
    let mut path = || Path { variable: 0, links: vec![0; [0, 0, 0, 0, 1, 1, 2, 5][random.usize(..8)]] };
    let (a, b, mask) = (path(), path(), Mask { word: 0, bits: random.u64(1..1 << BITS) });
    let count = random.usize(..4);
    match random.u8(..if depth == 0 { 5 } else { 12 }) {
        0 => Test::Agree(a, b, mask),
        1 => Test::Share(a, b, mask),
        2 => Test::Before(a, b),
        3 | 4 => Test::Bits(a, mask),
        5..8 => Test::All((0..count).map(|_| random_test(random, depth - 1)).collect()),
        8 | 9 => Test::Any((0..count).map(|_| random_test(random, depth - 1)).collect()),
        _ => Test::Not(Box::new(random_test(random, depth - 1))),
    }
}

#[test]
fn a_program_and_a_sieve_agree_with_the_test_that_they_were_made_from() {
    let (row, mut random) = (Row::new(), Rng::with_seed(1));
    let conditions: Vec<Condition> = (0..1_000).map(|_| random_test(&mut random, 3).into()).collect();
    let sieve = Sieve::new(&conditions);
    for at in (0..1 << BITS).map(Ref) {
        let mut sifted = vec![u64::MAX; conditions.len().div_ceil(64)];
        sieve.sift(&row, at, &mut sifted);
        for (number, condition) in conditions.iter().enumerate() {
            let plain = condition.test().holds(&row, &[at; MAX_VARIABLES]);
            let is_sifted = sifted[number / 64] >> (number % 64) & 1 == 1;
            assert_eq!([condition.holds(&row, &[at]), is_sifted], [plain; 2], "{:?} of {at:?}", condition.test());
        }
    }
}

#[test]
fn a_screen_keeps_every_condition_that_holds_and_drops_many_others() {
    let (row, mut random, mut dropped) = (Row::new(), Rng::with_seed(1), 0);
    for _ in 0..30 {
        let conditions: Vec<Condition> = (0..Screen::SIZE).map(|_| random_test(&mut random, 3).into()).collect();
        let screen = Screen::new(&conditions.iter().collect::<Vec<_>>(), |_| true);
        for at in (0..1 << BITS).map(Ref) {
            let kept = screen.narrow(!0, &row, &[at]);
            for (_, condition) in conditions.iter().enumerate().filter(|(number, _)| kept >> number & 1 == 0) {
                assert!(!condition.holds(&row, &[at]), "{:?} of {at:?}", condition.test());
                dropped += 1;
            }
        }
    }
    assert!(dropped > 500, "{dropped}");
}
