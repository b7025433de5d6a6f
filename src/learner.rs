//! Fitting weights to gold data: online learning with AdaGrad, feature dropout and averaging.
//!
//! A job says, for one example, which features should cost less and which more. The same
//! examples and seed give the same weights on any number of threads.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::error::Fault;
use crate::rules::Pack;
use crate::rules::items::combine;
use crate::rules::templates::Key;
use crate::rules::weight_table::{WeightTable, Weights};
use crate::rules::weights::Lines;

/// Examples judged with the same weights, and so in parallel.
const BATCH: usize = 8;

/// `[tune]`
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Schedule {
    /// Passes over the data in each run.
    pub epochs: u16,
    /// Runs from nothing, in different orders, whose weights are averaged.
    pub runs: u16,
    /// The size of a weight's first step.
    pub rate: f32,
    /// The same for a weight of a constraint's price. A price has few features and an arc has many.
    pub price_rate: f32,
    /// Every feature starts as if it had taken this many steps, which keeps rare ones small.
    pub caution: f32,
    /// When a fit continues from known weights: the share of the rates and of the margin that it uses.
    pub continuing: f32,
    /// Then also the `caution` of a feature that has a weight already or that names no word. A few new sentences say
    /// much about their words, and little about the grammar.
    pub settled: f32,
    /// How often each example of a rule is taught in a pass.
    pub examples: u8,
    /// By how much the right answer should beat a rival, for each mistake in it.
    pub margin: f32,
    /// How much of the teaching is word by word, by likelihood, and not tree against tree.
    pub local: f32,
    /// The difference in cost that makes one arc e times as likely as another.
    pub temperature: f32,
    /// The share of features hidden from each example, so that none is relied on alone.
    pub dropout: f32,
    /// If above 0, an extra first run picks the features whose weight reaches this, and only those are fitted.
    pub select: f32,
    /// Smaller weights are left out, which keeps the file short and start-up quick.
    pub smallest: f32,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            epochs: 8,
            runs: 1,
            rate: 0.3,
            price_rate: 1.5,
            caution: 1.0,
            continuing: 0.3,
            settled: 2000.0,
            examples: 1,
            local: 0.0,
            temperature: 5.0,
            margin: 10.0,
            dropout: 0.2,
            select: 0.0,
            smallest: 0.05,
        }
    }
}

impl Schedule {
    /// For a fit that starts from `known` weights. One that continues corrects mistakes, and leaves the rest alone.
    pub fn starting_from(self, known: usize) -> Self {
        let [rate, price_rate, margin] = [self.rate, self.price_rate, self.margin].map(|whole| whole * self.continuing);
        // Smaller steps need more passes.
        let (smallest, epochs) = (self.smallest * self.continuing, self.epochs.saturating_mul(3));
        match known {
            0 => Self { settled: self.caution, ..self },
            _ => Self { rate, price_rate, margin, smallest, epochs, runs: 1, local: 0.0, select: 0.0, ..self },
        }
    }

    /// `section` is `tune`, unless the job fits a second set of weights.
    pub fn read(pack: &Pack, section: &str, faults: &mut Vec<Fault>) -> Self {
        let schedule: Self = pack.settings(section, faults).unwrap_or_default();
        let are_amounts = [
            schedule.rate,
            schedule.price_rate,
            schedule.caution,
            schedule.settled / 100.0,
            schedule.margin,
            schedule.smallest,
            schedule.select,
        ]
        .iter()
        .all(|amount| (0.0..=1000.0).contains(amount));
        if !are_amounts
            || ![schedule.local, schedule.continuing].iter().all(|share| (0.0..=1.0).contains(share))
            || !(0.01..=1000.0).contains(&schedule.temperature)
            || !(0.0..=0.9).contains(&schedule.dropout)
            || schedule.epochs.min(schedule.runs) == 0
        {
            let message = format!(
                "in [{section}], epochs and runs are at least 1, dropout is from 0 to 0.9, local and continuing from 0 to 1, temperature above 0, settled up to 100000, and the rest are from 0 to 1000"
            );
            faults.push(pack.general_fault(message));
        }
        schedule
    }
}

/// What the user asks of one fit.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub epochs: Option<u16>,
    pub seed: u64,
    /// Is told the passes done and their total.
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
}

/// The weights as one example sees them, and what it asks to have changed.
pub(crate) struct Lesson<'a> {
    learner: &'a Learner,
    known: &'a WeightTable,
    pub schedule: Schedule,
    salt: u64,
    hidden_below: u32,
    kept_scale: f32,
}

/// How much each feature's weight should rise, with its label where it is new.
#[derive(Default)]
pub(crate) struct Changes(FxHashMap<Key, Change>);

struct Change {
    amount: f32,
    is_price: bool,
    is_settled: bool,
    label: Option<String>,
}

impl Weights for Lesson<'_> {
    #[inline]
    fn weight(&self, key: Key) -> f32 {
        let learnt = if self.is_hidden(key) { None } else { self.learner.weights.get(&key) };
        self.known.get(key) + learnt.map_or(0.0, |weight| weight * self.kept_scale)
    }
}

impl Lesson<'_> {
    #[inline]
    fn is_hidden(&self, key: Key) -> bool {
        ((key.wrapping_mul(self.salt) >> 32) as u32) < self.hidden_below
    }

    /// Asks for the feature to cost more (`amount` above 0) or less. It `is_settled` if the job knows that it names no
    /// word, or has a weight that the job keeps itself.
    pub fn change(
        &self,
        changes: &mut Changes,
        (key, is_settled): (Key, bool),
        amount: f32,
        label: impl FnOnce() -> String,
    ) {
        let is_settled = is_settled || self.known.get(key) != 0.0;
        self.add(changes, key, Change { amount, is_price: false, is_settled, label: None }, label);
    }

    /// Like [`Lesson::change`], for a feature of a price.
    pub fn change_price(&self, changes: &mut Changes, key: Key, amount: f32, label: impl FnOnce() -> String) {
        self.add(changes, key, Change { amount, is_price: true, is_settled: true, label: None }, label);
    }

    fn add(&self, changes: &mut Changes, key: Key, change: Change, label: impl FnOnce() -> String) {
        if self.is_hidden(key) || (self.learner.is_closed && !self.learner.history.contains_key(&key)) {
            return;
        }
        let label = || (!self.learner.history.contains_key(&key)).then(label);
        changes.0.entry(key).or_insert_with(|| Change { amount: 0.0, label: label(), ..change }).amount +=
            change.amount;
    }
}

#[derive(Default)]
struct Learner {
    weights: FxHashMap<Key, f32>,
    history: FxHashMap<Key, History>,
    /// No feature is added to those in the history.
    is_closed: bool,
}

#[derive(Default)]
struct History {
    label: String,
    squares: f32,
    /// Each step times the share of the run that was left, which sums to the average weight.
    average: f32,
}

/// Fitted weights, each with its key and its label in a weights file.
pub(crate) struct Fitted(Vec<(Key, String, f32)>);

impl Fitted {
    /// The `known` weights with these added.
    pub fn table(&self, known: &WeightTable) -> WeightTable {
        known.plus(self.0.iter().map(|(key, _, weight)| (*key, *weight)).collect())
    }

    pub fn labelled(self) -> Lines {
        self.0.into_iter().map(|(_, label, weight)| (label, weight)).collect()
    }
}

/// Fits what has to be added to the `known` weights, on the current thread pool.
pub(crate) fn fit<E: Sync>(
    examples: &[E],
    (schedule, known): (Schedule, &WeightTable),
    plan: Plan<'_>,
    teach: impl Fn(&E, &Lesson<'_>) -> Changes + Sync,
) -> Fitted {
    let (runs, epochs) = (usize::from(schedule.runs), usize::from(plan.epochs.unwrap_or(schedule.epochs)));
    let (hidden_below, kept_scale) =
        ((f64::from(schedule.dropout) * f64::from(u32::MAX)) as u32, 1.0 / (1.0 - schedule.dropout));
    let mut random = fastrand::Rng::with_seed(plan.seed);
    let mut learner = Learner::default();
    let mut order: Vec<&E> = examples.iter().collect();
    let trials = usize::from(schedule.select > 0.0);
    for run in 0..trials + runs {
        if run == 1 && trials == 1 {
            learner
                .history
                .retain(|_, history| std::mem::take(&mut history.average).abs() * runs as f32 >= schedule.select);
            learner.is_closed = true;
        }
        learner.weights.clear();
        learner.history.values_mut().for_each(|history| history.squares = 0.0);
        for epoch in 0..epochs {
            random.shuffle(&mut order);
            for (number, batch) in order.chunks(BATCH).enumerate() {
                let salt = random.u64(..);
                let lesson = |at: usize| Lesson {
                    learner: &learner,
                    known,
                    schedule,
                    salt: combine(salt, at as u64) | 1,
                    hidden_below,
                    kept_scale,
                };
                let changes: Vec<Changes> =
                    batch.par_iter().enumerate().map(|(at, example)| teach(example, &lesson(at))).collect();
                let left = 1.0 - (epoch * order.len() + number * BATCH) as f32 / (epochs * order.len()) as f32;
                changes.into_iter().for_each(|changes| learner.step(changes, schedule, left / runs as f32));
            }
            (plan.progress)(run * epochs + epoch + 1, (trials + runs) * epochs);
        }
    }
    let kept = learner.history.into_iter().filter(|(_, history)| history.average.abs() >= schedule.smallest);
    Fitted(kept.map(|(key, history)| (key, history.label, history.average)).collect())
}

impl Learner {
    fn step(&mut self, changes: Changes, schedule: Schedule, share: f32) {
        for (key, Change { amount, is_price, is_settled, label }) in
            changes.0.into_iter().filter(|(_, change)| change.amount.abs() > 1e-4)
        {
            let history = self
                .history
                .entry(key)
                .or_insert_with(|| History { label: label.unwrap_or_default(), ..History::default() });
            history.squares += amount * amount;
            let rate = if is_price { schedule.price_rate } else { schedule.rate };
            let step =
                rate * amount / (history.squares + if is_settled { schedule.settled } else { schedule.caution }).sqrt();
            history.average += step * share;
            *self.weights.entry(key).or_default() += step;
        }
    }
}
