//! Fitted weights in rows: one look-up of a feature gives its weights for all types.

use rustc_hash::FxHashMap;

use super::types::SLOTS;
use crate::error::Fault;
use crate::rules::templates::{Key, LabelReader, Templates};
use crate::rules::{Pack, weights};

/// The sum of the weights in each slot.
pub(super) type Costs = [f32; SLOTS];

/// Where the weights come from: a file, or a fit that is under way.
pub(super) trait Prices {
    /// Adds `sign` times the feature's weights to `costs`.
    fn add(&self, feature: Key, sign: f32, costs: &mut Costs);

    fn add_all(&self, features: &[Key], costs: &mut Costs) {
        features.iter().for_each(|&feature| self.add(feature, 1.0, costs));
    }
}

/// So many weights of a feature lie beside its key, where reading them costs no second trip to memory.
const INLINE: usize = 4;

#[derive(Debug, Default, Clone, Copy)]
struct Row {
    slots: [u8; INLINE],
    weights: [f32; INLINE],
    /// With more than [`INLINE`] weights, where the row ends in [`Rows::full`]. Otherwise their number.
    end: u32,
}

#[derive(Debug, Default)]
pub(super) struct Rows {
    rows: FxHashMap<Key, Row>,
    /// Rows with a weight for each of `width` slots.
    full: Vec<f32>,
    width: usize,
    count: usize,
    /// What a weight that is set again keeps of its old value: all, in a file of differences.
    kept: f32,
}

impl Rows {
    /// Lines for a template or a type that the pack no longer has are passed over.
    pub fn load(pack: &Pack, name: &str, templates: &Templates, slots: &[String]) -> Result<Self, Fault> {
        let (files, templates) = (weights::files(pack, name)?, [templates]);
        let mut reader = Reader::new(&templates, slots);
        for file in &files {
            reader.rows.rows.reserve(file.text.len() / 64);
            weights::each_line(file, |label, weight| reader.add(label, weight))?;
            reader.flush();
            reader.rows.kept = 1.0;
        }
        Ok(reader.rows)
    }

    pub fn has(&self, feature: Key) -> bool {
        self.rows.contains_key(&feature)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn add_row(&self, row: &Row, sign: f32, costs: &mut Costs) {
        let end = row.end as usize;
        if end > INLINE {
            costs.iter_mut().zip(&self.full[end - self.width..end]).for_each(|(cost, weight)| *cost += sign * weight);
        } else {
            // The unused places hold 0, and adding them is quicker than a branch.
            row.slots
                .iter()
                .zip(row.weights)
                .for_each(|(&slot, weight)| costs[usize::from(slot) % SLOTS] += sign * weight);
        }
    }

    fn set(&mut self, feature: Key, slot: u8, weight: f32) {
        let row = self.rows.entry(feature).or_default();
        let used = row.end as usize;
        self.count += 1;
        if used <= INLINE {
            let place = row.slots[..used].iter().position(|&own| own == slot).unwrap_or(used);
            if place < INLINE {
                (row.slots[place], row.weights[place], row.end) =
                    (slot, self.kept * row.weights[place] + weight, used.max(place + 1) as u32);
                return;
            }
            let start = self.full.len();
            self.full.resize(start + self.width, 0.0);
            row.slots.iter().zip(row.weights).for_each(|(&slot, weight)| self.full[start + usize::from(slot)] = weight);
            row.end = self.full.len() as u32;
        }
        let own = &mut self.full[row.end as usize - self.width + usize::from(slot)];
        *own = self.kept * *own + weight;
    }
}

impl Prices for Rows {
    #[inline]
    fn add(&self, feature: Key, sign: f32, costs: &mut Costs) {
        self.rows.get(&feature).into_iter().for_each(|row| self.add_row(row, sign, costs));
    }

    /// Looks the rows up before it adds them, so that the waits for memory overlap.
    fn add_all(&self, features: &[Key], costs: &mut Costs) {
        for features in features.chunks(32) {
            let mut found = [None; 32];
            found.iter_mut().zip(features).for_each(|(row, feature)| *row = self.rows.get(feature));
            found.into_iter().flatten().for_each(|row| self.add_row(row, 1.0, costs));
        }
    }
}

const BATCH: usize = 512;

struct Reader<'a> {
    rows: Rows,
    labels: LabelReader<'a>,
    slots: FxHashMap<&'a str, u8>,
    /// The last line's feature. The next line often has the same.
    feature: (&'a str, Option<Key>),
    /// Weights go into the rows in batches, so that the waits for memory overlap.
    waiting: Vec<(Key, u8, f32)>,
}

impl<'a> Reader<'a> {
    fn new(templates: &'a [&'a Templates], slots: &'a [String]) -> Self {
        let rows = Rows { width: slots.len().next_multiple_of(2 * INLINE), ..Rows::default() };
        let slots = slots.iter().map(String::as_str).zip(0..).collect();
        Self {
            rows,
            labels: LabelReader::new(templates),
            slots,
            feature: ("", None),
            waiting: Vec::with_capacity(BATCH),
        }
    }

    /// `label` is a template's name, its values and a slot.
    fn add(&mut self, label: &'a str, weight: f32) {
        let Some(tab) = label.bytes().rposition(|byte| byte == b'\t') else { return };
        let (feature, slot) = (&label[..tab], &label[tab + 1..]);
        if feature != self.feature.0 {
            self.feature = (feature, self.labels.key(feature));
        }
        if let (Some(key), Some(&slot)) = (self.feature.1, self.slots.get(slot)) {
            self.waiting.push((key, slot, weight));
        }
        if self.waiting.len() == BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.waiting.drain(..).for_each(|(key, slot, weight)| self.rows.set(key, slot, weight));
    }
}
