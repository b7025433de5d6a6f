//! Scores against annotated compounds.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::Compounder;
use super::counts::{ANY, Table};
use super::gold::Gold;
use crate::formats::script::Script;
use crate::job::{Confusions, Scored};
use crate::model::compound::{Bracket, Compound};
use crate::sorting::Sorting;

/// Longer compounds have too many patterns for a table.
const PATTERN_SIZES: std::ops::RangeInclusive<usize> = 3..=4;
/// A stem is rare if the compounds that the pack was fitted to have it less often than this.
const RARE: f32 = 3.0;
#[rustfmt::skip]
const MEASURES: [&str; 11] = [
    "split", "brackets", "brackets, 3 members", "brackets, 4 members", "brackets, 5 or more", "labelled spans",
    "exact", "exact by family", "rare stems, spans", "rare stems, exact", "paraphrase words",
];

/// For one pattern or type: how often it is in the gold, in the output, and in both.
type Tally = BTreeMap<(usize, String), [usize; 3]>;

#[derive(Default)]
pub(crate) struct Report {
    /// Right and all, for each of [`MEASURES`].
    measures: [[usize; 2]; MEASURES.len()],
    patterns: Tally,
    types: Tally,
    /// The gold type and the one found, with the members and their compound.
    mistyped: Vec<[String; 4]>,
}

impl Compounder {
    /// `with_paraphrase` takes several times as long.
    pub(crate) fn judge(&self, gold: &Gold, with_paraphrase: bool) -> Report {
        let mut report = Report::default();
        if let Some(word) = &gold.written {
            let best = self.splits(word, word, Script::Slp1, 1).ok().and_then(|mut splits| splits.pop());
            let is_right =
                best.is_some_and(|(best, _)| best.members.iter().eq(gold.members.iter().map(|it| &it.sounds)));
            report.measures[0] = [usize::from(is_right), 1];
        }
        if gold.is_bracketed() {
            let given = Compound::of(gold.compound.members.clone());
            let found = self.bracket(given, &gold.members, 1).pop().unwrap_or_default();
            let types = &self.grammar.types;
            let family =
                |it: &Bracket| it.tag.as_deref().and_then(|tag| types.find(tag)).map(|at| types.list[at].family);
            report.compare(&gold.compound, &found, family);
            let count = |first, second| self.fitted.counts().get(Table::Heads, first, second);
            if gold.members.iter().any(|it| count(it.stem, ANY) + count(ANY, it.stem) < RARE) {
                (report.measures[8], report.measures[9]) = (report.measures[5], report.measures[6]);
            }
            if with_paraphrase {
                report.measures[10] = self.accepted_words(gold);
            }
        }
        report
    }

    /// Of the words in the phrases that paraphrase `gold`: those that the lexicon analyses without a guess, and all.
    fn accepted_words(&self, gold: &Gold) -> [usize; 2] {
        let members = gold.members.iter().map(|member| member.sounds.clone()).collect();
        let steps = self.steps(&Compound { members, ..gold.compound.clone() }, Script::Slp1, &mut |_| ());
        let phrases = steps.iter().flatten().filter_map(|step| Some(step.split_once(" = ")?.0));
        let words = phrases.flat_map(str::split_whitespace).filter(|word| word.contains(char::is_alphabetic));
        words.fold([0, 0], |[accepted, all], word| {
            let analyses = self.grammar.lexicon.analyze(word, Script::Slp1);
            [accepted + usize::from(analyses.iter().any(|it| !it.is_guessed)), all + 1]
        })
    }
}

/// Each member but the last hangs from the end of the smallest bracket that it does not end.
fn arcs(compound: &Compound) -> impl Iterator<Item = Option<(usize, &Option<String>)>> {
    (0..compound.members.len()).map(|member| {
        let over = compound.brackets.iter().find(|it| it.members.start <= member && member + 1 < it.members.end);
        over.map(|bracket| (bracket.members.end, &bracket.tag))
    })
}

/// The brackets alone, over the members a, b, c, …
fn pattern(compound: &Compound) -> (usize, String) {
    let mut bare = Compound::of(('a'..='z').take(compound.members.len()).map(String::from).collect());
    bare.brackets = compound.brackets.iter().map(|bracket| Bracket::new(bracket.members.clone(), None)).collect();
    (bare.members.len(), bare.to_string())
}

fn percent(part: usize, whole: usize) -> String {
    if whole == 0 { "-".to_owned() } else { format!("{:.1}", 100.0 * part as f64 / whole as f64) }
}

impl Report {
    fn compare(&mut self, gold: &Compound, found: &Compound, family: impl Fn(&Bracket) -> Option<usize>) {
        let size = gold.members.len();
        let all = |agree: &dyn Fn(&Bracket, &Bracket) -> bool| {
            let mut pairs = gold.brackets.iter().zip(&found.brackets);
            let is_same = gold.brackets.len() == found.brackets.len()
                && pairs.all(|(a, b)| a.members == b.members && agree(a, b));
            [usize::from(is_same), 1]
        };
        let brackets = all(&|_, _| true);
        if size > 2 {
            (self.measures[1], self.measures[size.min(5) - 1]) = (brackets, brackets);
        }
        if PATTERN_SIZES.contains(&size) {
            self.patterns.entry(pattern(gold)).or_default()[0] += 1;
            let counts = self.patterns.entry(pattern(found)).or_default();
            (counts[1], counts[2]) = (1, brackets[0]);
        }
        if gold.brackets.iter().any(|bracket| bracket.tag.is_none()) {
            return;
        }
        self.measures[5] = [arcs(gold).zip(arcs(found)).filter(|(a, b)| a == b).count(), size];
        (self.measures[6], self.measures[7]) = (all(&|a, b| a.tag == b.tag), all(&|a, b| family(a) == family(b)));
        let name = |bracket: &Bracket| (0, bracket.tag.clone().unwrap_or_else(|| "?".to_owned()));
        gold.brackets.iter().for_each(|bracket| self.types.entry(name(bracket)).or_default()[0] += 1);
        for (right, own) in gold.brackets.iter().filter_map(|it| {
            Some((it, found.brackets.iter().find(|own| own.members == it.members && own.tag != it.tag)?))
        }) {
            self.mistyped.push([
                name(right).1,
                name(own).1,
                gold.members[own.members.clone()].join("-"),
                gold.to_string(),
            ]);
        }
        for bracket in &found.brackets {
            let counts = self.types.entry(name(bracket)).or_default();
            counts[1] += 1;
            counts[2] +=
                usize::from(gold.brackets.iter().any(|it| (&it.members, &it.tag) == (&bracket.members, &bracket.tag)));
        }
    }

    pub fn merge(mut self, other: Self) -> Self {
        let add = |own: &mut [usize], other: &[usize]| own.iter_mut().zip(other).for_each(|(own, other)| *own += other);
        add(self.measures.as_flattened_mut(), other.measures.as_flattened());
        self.mistyped.extend(other.mistyped);
        for (own, other) in [(&mut self.patterns, other.patterns), (&mut self.types, other.types)] {
            other.into_iter().for_each(|(name, counts)| add(own.entry(name).or_default(), &counts));
        }
        self
    }

    /// The main figures on one line.
    pub fn headline(&self) -> String {
        let shown = [0, 1, 5, 6].into_iter().map(|at| (MEASURES[at], self.measures[at])).filter(|(_, it)| it[1] > 0);
        shown.map(|(name, [right, all])| format!("{name} {}", percent(right, all))).collect::<Vec<_>>().join(", ")
    }

    /// `before` stands before the tables.
    pub fn scored(&self, before: String) -> Scored {
        let mut confusions = Confusions::default();
        self.mistyped
            .iter()
            .for_each(|[gold, found, members, whole]| confusions.add([gold, found], true, members, || whole.clone()));
        let measures = [5, 6, 0, 1, 2, 3, 4, 7, 8, 9, 10]
            .into_iter()
            .map(|at| (MEASURES[at], self.measures[at]))
            .filter(|(_, it)| it[1] > 0);
        let figures =
            measures.map(|(name, [right, all])| (name, crate::job::attachment::percent(right, all))).collect();
        Scored { text: before + &self.write(), figures, confusions }
    }

    fn write(&self) -> String {
        let mut out = format!("{:22}{:>8}{:>8}{:>8}\n", "measure", "right", "of", "%");
        for (name, [right, all]) in MEASURES.into_iter().zip(self.measures).filter(|(_, counts)| counts[1] > 0) {
            let _ = writeln!(out, "{name:22}{right:8}{all:8}{:>8}", percent(right, all));
        }
        for (title, tally) in
            [("pattern", &self.patterns), ("type", &self.types)].into_iter().filter(|it| !it.1.is_empty())
        {
            let _ =
                writeln!(out, "\n{title:22}{:>8}{:>8}{:>11}{:>8}{:>8}", "gold", "found", "precision", "recall", "F");
            let mut rows: Vec<_> = tally.iter().collect();
            rows.order_by_key(|((size, _), counts)| (*size, std::cmp::Reverse(counts[0])));
            for ((_, name), &[gold, found, both]) in rows {
                let (precision, recall, f) =
                    (percent(both, found), percent(both, gold), percent(2 * both, gold + found));
                let _ = writeln!(out, "{name:22}{gold:8}{found:8}{precision:>11}{recall:>8}{f:>8}");
            }
        }
        out
    }
}
