//! Choosing among a few candidates by fitted weights, apart from the search: a word's analysis, or an arc's subtype.

use crate::error::Fault;
use crate::learner::{Changes, Lesson, Schedule};
use crate::rules::condition::{Ref, Variables, World};
use crate::rules::items::Item;
use crate::rules::pack::PackFile;
use crate::rules::templates::{Key, LabelReader, Templates};
use crate::rules::weight_table::WeightTable;
use crate::rules::weight_table::Weights;
use crate::rules::{Compiler, Text, weights};

/// The settings for fitting every chooser of a pack.
pub(super) const SCHEDULE: &str = "tune_choices";
/// Smaller changes are not worth the time to make them.
const NEGLIGIBLE: f32 = 0.01;

pub(super) struct Chooser {
    templates: Templates,
    pub schedule: Schedule,
}

impl Chooser {
    pub fn compile(compiler: &mut Compiler<'_>, section: &str, variables: Variables<'_>) -> Self {
        let written: Vec<(Text, Text)> = compiler.named(section);
        let schedule = Schedule::read(compiler.pack, SCHEDULE, &mut compiler.faults);
        Self { templates: compiler.templates(&written, variables), schedule }
    }

    pub fn is_empty(&self) -> bool {
        self.templates.list.is_empty()
    }

    pub fn weights(&self, files: &[PackFile]) -> Result<WeightTable, Fault> {
        let templates = [&self.templates];
        let mut reader = LabelReader::new(&templates);
        weights::table(files, |label| reader.key(label))
    }

    /// The cost of the candidate that `values` show in `world`.
    pub fn cost(&self, world: &impl World, values: &[Ref], weight: impl Fn(Key) -> f32) -> f32 {
        let mut cost = 0.0;
        self.templates.keys(world, values, |_, key| cost += weight(key));
        cost
    }

    /// How likely each candidate is, by its cost.
    pub fn shares(&self, costs: impl Iterator<Item = f32>) -> Vec<f32> {
        let mut shares: Vec<f32> = costs.collect();
        let least = shares.iter().copied().fold(f32::INFINITY, f32::min);
        shares.iter_mut().for_each(|cost| *cost = ((least - *cost) / self.schedule.temperature).exp());
        let sum: f32 = shares.iter().sum();
        shares.into_iter().map(|odds| odds / sum).collect()
    }

    /// Teaches that of `count` candidates, each of which `show` gives, the one at `right` should be the likeliest.
    pub fn teach<W: World, const N: usize>(
        &self,
        (right, count): (usize, usize),
        show: impl Fn(usize) -> (W, [Ref; N]),
        lesson: &Lesson<'_>,
        changes: &mut Changes,
    ) {
        let shown: Vec<_> = (0..count).map(show).collect();
        let shares =
            self.shares(shown.iter().map(|(world, values)| self.cost(world, values, |key| lesson.weight(key))));
        for (at, ((world, values), share)) in shown.iter().zip(shares).enumerate() {
            let amount = share - f32::from(at == right);
            if amount.abs() > NEGLIGIBLE {
                self.templates.keys(world, values, |template, key| {
                    let label = || self.templates.label(template, world, values);
                    lesson.change(changes, (key, !template.is_lexical), amount, label);
                });
            }
        }
    }
}

/// A world in which one thing may have another item.
pub(super) struct Supposing<'a, W>(pub &'a W, pub Option<(Ref, &'a Item)>);

impl<W: World> World for Supposing<'_, W> {
    fn item(&self, at: Ref) -> &Item {
        self.1.filter(|(own, _)| *own == at).map_or_else(|| self.0.item(at), |(_, item)| item)
    }

    fn extent(&self, at: Ref) -> std::ops::Range<i64> {
        self.0.extent(at)
    }

    fn identity(&self, at: Ref) -> Ref {
        self.0.identity(at)
    }

    fn follow(&self, link: usize, from: Ref) -> Option<Ref> {
        self.0.follow(link, from)
    }

    fn any(&self, range: usize, arguments: &[Ref], visit: &mut dyn FnMut(Ref) -> bool) -> bool {
        self.0.any(range, arguments, visit)
    }

    fn measure(&self, measure: usize, arguments: &[Ref]) -> i64 {
        self.0.measure(measure, arguments)
    }
}
