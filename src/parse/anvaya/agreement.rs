//! `eval --anvaya`: how well the prose order agrees with the one that a table's column `poem` gives.

use std::fmt::Write;

use crate::error::{Error, Fault};
use crate::formats::lattices::Raw;
use crate::job::attachment::percent;
use crate::job::{Confusions, Scored, Task, counted};
use crate::parse::Parser;
use crate::parse::job::sentences;

/// The names of the figures, for each order that is compared with the annotators'.
const FIGURES: [[&str; 3]; 3] = [
    ["from gold trees, pairs", "from gold trees, neighbours", "from gold trees, sentences"],
    ["from parsed trees, pairs", "from parsed trees, neighbours", "from parsed trees, sentences"],
    ["as in the text, pairs", "as in the text, neighbours", "as in the text, sentences"],
];

struct Judged {
    is_one_tree: bool,
    /// In the order of [`FIGURES`].
    counts: [Counts; 3],
}

/// How many are right and how many there are: of pairs of words, of the annotators' neighbours, and of sentences.
type Counts = [(usize, usize); 3];

/// `places` has the annotators' number of each word that they have numbered. Only those words count.
fn agreement(order: &[usize], places: &[Option<u32>]) -> Counts {
    let ours: Vec<u32> = order.iter().filter_map(|&word| places[word]).collect();
    let mut theirs = ours.clone();
    theirs.sort_unstable();
    let in_order = (0..ours.len()).map(|at| ours[..at].iter().filter(|&&earlier| earlier < ours[at]).count()).sum();
    let neighbours = ours.windows(2).filter(|pair| theirs.windows(2).any(|right| right == *pair)).count();
    let gaps = ours.len().saturating_sub(1);
    [(in_order, ours.len() * gaps / 2), (neighbours, gaps), (usize::from(ours == theirs), 1)]
}

impl Parser {
    /// `None` for a sentence that has no arcs or no prose order.
    fn agreements(&self, raw: Raw, is_bare: bool) -> Result<Option<Judged>, Fault> {
        let read = self.read(raw)?;
        let Some(table) = &read.table else { return Ok(None) };
        let numbers: Vec<_> = read.lattice.slots.iter().map(|slot| table.place_in_prose(slot.token)).collect();
        // A number that two words have is a slip, and places neither.
        let is_own = |number: &u32| numbers.iter().filter(|other| **other == Some(*number)).count() == 1;
        let places: Vec<_> = numbers.iter().map(|number| number.filter(is_own)).collect();
        if places.iter().flatten().count() < 2 {
            return Ok(None);
        }
        let (lattice, answers) = (if is_bare { read.bare() } else { read.lattice.clone() }, read.answers());
        let gold = self.annotate(self.prepare(lattice, read.script)?, &answers);
        if gold.arcs.iter().flatten().all(|arc| arc.head.is_none()) {
            return Ok(None);
        }
        let best = self.narrow(&gold.prepared, &[""; 0])?.parses().next();
        let parsed = best.map(|parse| self.construe(&gold.prepared, &parse)).unwrap_or_default();
        let given = self.construe_given(&gold.prepared, &answers, &parsed);
        let orders = [self.anvaya(&given).order, self.anvaya(&parsed).order, (0..places.len()).collect()];
        Ok(Some(Judged { is_one_tree: gold.is_complete(), counts: orders.map(|order| agreement(&order, &places)) }))
    }

    pub(crate) fn score_anvaya(&self, task: &Task<'_>) -> Result<Scored, Error> {
        self.require_prose_order()?;
        let all = task.gather(sentences(&task.corpus), |raw| self.agreements(raw, task.options.bare));
        let scored: Vec<_> = all.iter().flatten().collect();
        if scored.is_empty() {
            return Err(task.corpus.fault("no table here has both arcs and an order in its column `poem`").into());
        }
        let (count, left_out) = (counted(scored.len(), "sentence"), all.len() - scored.len());
        let (mut text, figures) =
            table(&format!("{count}; left out, as without arcs or an order: {left_out}"), &scored);
        let whole: Vec<_> = scored.iter().copied().filter(|judged| judged.is_one_tree).collect();
        if (1..scored.len()).contains(&whole.len()) {
            text += &table(&format!("\nOf them, annotated as one tree: {}", whole.len()), &whole).0;
        }
        Ok(Scored { text, figures, confusions: Confusions::default() })
    }
}

fn table(title: &str, sentences: &[&Judged]) -> (String, Vec<(&'static str, f64)>) {
    let mut text = format!("{title}\n\n{:20}{:>8}{:>12}{:>12}\n", "", "pairs", "neighbours", "sentences");
    let mut figures = Vec::new();
    for (order, names) in FIGURES.iter().enumerate() {
        let shares = [0, 1, 2].map(|measure| {
            let (right, all): (Vec<_>, Vec<_>) = sentences.iter().map(|it| it.counts[order][measure]).unzip();
            percent(right.iter().sum(), all.iter().sum())
        });
        let ([pairs, neighbours, whole], name) = (shares, names[0].trim_end_matches(", pairs"));
        let _ = writeln!(text, "{name:20}{pairs:8.1}{neighbours:12.1}{whole:12.1}");
        figures.extend(names.iter().copied().zip(shares));
    }
    (text, figures)
}
