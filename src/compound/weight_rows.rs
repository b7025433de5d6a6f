//! Fitted weights in rows: one look-up of a feature gives its weights for all types.

use rustc_hash::FxHashMap;

use super::types::SLOTS;
use crate::error::Fault;
use crate::rules::bundled::typed_rows::{Entry, TypedRows};
use crate::rules::pack::PackFile;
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

/// The weights of one file.
#[derive(Debug)]
struct Layer {
    rows: TypedRows,
    /// The pack's slot for each of the file's. One that the pack lacks lies beyond all.
    slots: [u8; 256],
}

#[derive(Debug, Default)]
pub(super) struct Rows {
    layers: Vec<Layer>,
    count: usize,
}

impl Rows {
    /// Lines for a template or a type that the pack no longer has are passed over. A bundled file is not read.
    pub fn load(pack: &Pack, name: &str, templates: &Templates, slots: &[String]) -> Result<Self, Fault> {
        let mut all = Self::default();
        for file in weights::files(pack, name)? {
            let (rows, count) = match file.rows.as_ref().and_then(|it| Some((it.typed.clone()?, it.count))) {
                Some(bundled) => bundled,
                None => read(&file, templates, slots, !all.layers.is_empty())?,
            };
            let mut own = [u8::MAX; 256];
            for (own, name) in own.iter_mut().zip(rows.slots()) {
                *own = slots.iter().position(|slot| slot.as_bytes() == name).map_or(u8::MAX, |slot| slot as u8);
            }
            all.layers.push(Layer { rows, slots: own });
            all.count += count;
        }
        Ok(all)
    }

    pub fn has(&self, feature: Key) -> bool {
        self.layers.iter().any(|layer| !layer.rows.row(feature).is_empty())
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

/// The rows of `file`, and the number of its weights. Of two for the same the later counts, unless they `add` up.
fn read(file: &PackFile, templates: &Templates, slots: &[String], add: bool) -> Result<(TypedRows, usize), Fault> {
    let (templates, names) = ([templates], Vec::from_iter(slots.iter().map(String::as_str)));
    let (mut labels, places) =
        (LabelReader::new(&templates), names.iter().copied().zip(0..).collect::<FxHashMap<_, u8>>());
    // The next line often has the same feature.
    let (mut last, mut all) = (("", None), Vec::with_capacity(file.text.len() / 24));
    weights::each_line(file, |label, weight| {
        let Some(tab) = label.bytes().rposition(|byte| byte == b'\t') else { return };
        let (feature, slot) = (&label[..tab], &label[tab + 1..]);
        if feature != last.0 {
            last = (feature, labels.key(feature));
        }
        all.extend(last.1.zip(places.get(slot)).map(|(key, &slot)| (key, slot, weight)));
    })?;
    let count = all.len();
    Ok((TypedRows::new(&names, all, |earlier, later| if add { earlier + later } else { later }), count))
}

impl Layer {
    #[inline]
    fn add(&self, row: &[Entry], sign: f32, costs: &mut Costs) {
        for &[slot, ref weight @ ..] in row {
            if let Some(cost) = costs.get_mut(usize::from(self.slots[usize::from(slot)])) {
                *cost += sign * f32::from_le_bytes(*weight);
            }
        }
    }
}

impl Prices for Rows {
    #[inline]
    fn add(&self, feature: Key, sign: f32, costs: &mut Costs) {
        self.layers.iter().for_each(|layer| layer.add(layer.rows.row(feature), sign, costs));
    }

    /// Looks the rows up before it adds them, so that the waits for memory overlap.
    fn add_all(&self, features: &[Key], costs: &mut Costs) {
        for (layer, features) in self.layers.iter().flat_map(|layer| features.chunks(32).map(move |it| (layer, it))) {
            let mut found: [&[Entry]; 32] = [&[]; 32];
            found.iter_mut().zip(features).for_each(|(row, &feature)| *row = layer.rows.row(feature));
            found.into_iter().for_each(|row| layer.add(row, 1.0, costs));
        }
    }
}
