//! Fitted weights in rows: one look-up of a feature gives its weights for all types.

use rustc_hash::FxHashMap;

use super::types::SLOTS;
use crate::error::Fault;
use crate::rules::templates::{Key, Templates};
use crate::rules::{Pack, weights};

/// The sum of the weights in each slot.
pub(super) type Costs = [f32; SLOTS];

/// Where the weights come from: a file, or a fit that is under way.
pub(super) trait Prices {
    /// Adds `sign` times the feature's weights to `costs`.
    fn add(&self, feature: Key, sign: f32, costs: &mut Costs);
}

#[derive(Debug, Default)]
pub(super) struct Rows {
    rows: FxHashMap<Key, (u32, u32)>,
    cells: Vec<(u8, f32)>,
}

impl Prices for Rows {
    #[inline]
    fn add(&self, feature: Key, sign: f32, costs: &mut Costs) {
        if let Some(&(start, end)) = self.rows.get(&feature) {
            for &(slot, weight) in &self.cells[start as usize..end as usize] {
                costs[usize::from(slot) % SLOTS] += sign * weight;
            }
        }
    }
}

impl Rows {
    /// Lines for a template or a type that the pack no longer has are passed over.
    pub fn load(pack: &Pack, name: &str, templates: &Templates, slots: &[String]) -> Result<Self, Fault> {
        let Some(file) = pack.file_if_any(name).transpose()? else { return Ok(Self::default()) };
        let mut reader = Reader::new(templates, slots);
        reader.rows.rows.reserve(file.text.len() / 48);
        weights::each_line(&file, |label, weight| reader.add(label, weight))?;
        Ok(reader.rows)
    }

    pub fn of(labelled: &[(String, f32)], templates: &Templates, slots: &[String]) -> Self {
        let mut sorted: Vec<_> = labelled.iter().collect();
        sorted.sort_by(|a, b| a.0.cmp(&b.0));
        let mut reader = Reader::new(templates, slots);
        sorted.into_iter().for_each(|(label, weight)| reader.add(label, *weight));
        reader.rows
    }

    pub fn count(&self) -> usize {
        self.rows.values().map(|(start, end)| (end - start) as usize).sum()
    }
}

struct Reader<'a> {
    rows: Rows,
    templates: &'a Templates,
    slots: FxHashMap<&'a str, u8>,
    /// The last line's feature and template. The next line often has the same.
    feature: (&'a str, Option<Key>),
    template: (&'a str, Option<usize>),
}

impl<'a> Reader<'a> {
    fn new(templates: &'a Templates, slots: &'a [String]) -> Self {
        let slots = slots.iter().map(String::as_str).zip(0..).collect();
        Self { rows: Rows::default(), templates, slots, feature: ("", None), template: ("", None) }
    }

    /// `label` is a template's name, its values and a slot.
    fn add(&mut self, label: &'a str, weight: f32) {
        let Some((feature, slot)) = label.rsplit_once('\t') else { return };
        if feature != self.feature.0 {
            let (mut fields, list) = (feature.split('\t'), &self.templates.list);
            let name = fields.next().unwrap_or_default();
            if name != self.template.0 {
                self.template = (name, list.iter().position(|template| template.name == name));
            }
            self.feature = (feature, self.template.1.and_then(|at| self.templates.key_of(&list[at], fields)));
        }
        let (Some(key), Some(&slot)) = (self.feature.1, self.slots.get(slot)) else { return };
        let Rows { rows, cells } = &mut self.rows;
        let end = cells.len() as u32;
        let row = rows.entry(key).or_insert((end, end));
        if let Some(cell) = cells[row.0 as usize..row.1 as usize].iter_mut().find(|cell| cell.0 == slot) {
            cell.1 = weight;
            return;
        }
        // In a file that someone has edited, the lines of a row may stand apart.
        if row.1 != end {
            cells.extend_from_within(row.0 as usize..row.1 as usize);
            row.0 = end;
        }
        cells.push((slot, weight));
        row.1 = cells.len() as u32;
    }
}
