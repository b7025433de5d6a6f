//! The parser's scores against gold trees.

use std::fmt::Write;

use crate::job::attachment::{Scores, percent};
use crate::job::scores::forms;
use crate::job::{Confusions, Scored, counted};
use crate::parse::Parser;
use crate::parse::gold::{Annotated, count_proposed};
use crate::solver::fragments::{attachments, shortfall};
use crate::solver::ranker::ALL;

/// The least margin of each band.
const BANDS: [f64; 7] = [0.0, 1.0, 3.0, 6.0, 10.0, 20.0, 40.0];

/// One sentence's best parse beside its gold tree.
pub(crate) struct Judgement {
    /// For each word, the gold head and relation, and those found. A joined fragment has no relation.
    words: Vec<[(usize, Option<usize>); 2]>,
    /// For each word, the full name of the relation that was found, if it has a subtype.
    subtypes: Vec<Option<String>>,
    /// Empty unless they are asked for.
    margins: Vec<f64>,
    proposed: usize,
    is_proven: bool,
    is_full: bool,
}

#[derive(Default)]
pub(crate) struct Report {
    /// Sentences, scored or not.
    pub read: usize,
    confusions: Confusions,
    /// The arcs in each of [`BANDS`], and those that are right.
    bands: [[usize; 2]; BANDS.len()],
    fine: Scores,
    collapsed: Scores,
    proposed: usize,
    proven: usize,
    full: usize,
}

impl Report {
    pub fn judge(parser: &Parser, gold: &Annotated) -> Option<Judgement> {
        let chart = parser.chart(&gold.prepared).ok()?;
        let ranker = parser.ranker(&chart);
        let (terms, trees) = ranker.parses(ALL, 1);
        let tree = trees.ranked.first()?;
        let pairs = gold.arcs.iter().flatten().zip(attachments(&chart, tree)).map(|(gold, found)| {
            let relation =
                found.rule.map(|rule| parser.grammar.rules[rule].relation).or(found.head.is_none().then_some(0));
            [
                (gold.head.map_or(0, |head| head as usize + 1), Some(gold.relation)),
                (found.head.map_or(0, |head| head + 1), relation),
            ]
        });
        let is_full = shortfall(&chart, tree, |_| String::new()).is_none();
        let subtypes = attachments(&chart, tree).into_iter().zip(parser.subtypes_in(&gold.prepared, &chart, tree));
        let subtypes = subtypes.map(|(found, chosen)| {
            chosen.map(str::to_owned).or_else(|| parser.grammar.rules[found.rule?].subtype.clone())
        });
        Some(Judgement {
            subtypes: subtypes.collect(),
            words: pairs.collect(),
            margins: (0..chart.words.len())
                .filter(|_| parser.options.shows_margins)
                .map(|word| ranker.margin(&terms, ALL, tree, word))
                .collect(),
            proposed: count_proposed(&chart, &gold.arcs),
            is_proven: trees.is_proven,
            is_full,
        })
    }

    pub fn add(&mut self, parser: &Parser, gold: &Annotated, judgement: &Judgement) {
        let grammar = &parser.grammar;
        for (scores, is_collapsed) in [(&mut self.fine, false), (&mut self.collapsed, true)] {
            let named = |(head, relation): (usize, Option<usize>)| {
                let relation = relation.map(|relation| &grammar.relations[relation]);
                (
                    head,
                    relation.map_or(&*grammar.search.fragment, |relation| {
                        if is_collapsed { relation.broad_name() } else { &relation.printed }
                    }),
                )
            };
            let subtypes = gold.subtypes.iter().zip(&judgement.subtypes);
            scores.add(judgement.words.iter().zip(subtypes).map(|(arcs, subtypes)| {
                let [right, found] = [(arcs[0], subtypes.0), (arcs[1], subtypes.1)].map(|(arc, subtype)| {
                    (arc.0, subtype.as_deref().filter(|_| !is_collapsed).unwrap_or(named(arc).1))
                });
                (right, found)
            }));
            for (margin, [right, found]) in judgement.margins.iter().zip(&judgement.words).filter(|_| is_collapsed) {
                let [all, correct] = &mut self.bands[BANDS.partition_point(|least| least <= margin).saturating_sub(1)];
                (*all, *correct) = (*all + 1, *correct + usize::from(named(*right) == named(*found)));
            }
            let lattice = &gold.prepared.lattice;
            for (slot, [right, found]) in lattice.slots.iter().zip(&judgement.words).filter(|_| is_collapsed) {
                let word = &lattice.sentence.words[slot.token].form;
                self.confusions
                    .add([named(*right).1, named(*found).1], right.0 == found.0, word, || forms(&lattice.sentence));
            }
        }
        self.proposed += judgement.proposed;
        self.proven += usize::from(judgement.is_proven);
        self.full += usize::from(judgement.is_full);
    }

    pub fn sentences(&self) -> usize {
        self.fine.sentences
    }

    pub fn scored(self) -> Scored {
        let (fine, collapsed, sentences) = (&self.fine, &self.collapsed, self.sentences());
        let mut text = format!("{}, {} words", counted(sentences, "sentence"), fine.words);
        if self.read > sentences {
            let _ = write!(
                text,
                "; left out, as not annotated as one tree over the pack's relations: {}",
                self.read - sentences
            );
        }
        text += "\n\n";
        let figures = vec![
            ("UAS", fine.uas()),
            ("LAS, collapsed tags", collapsed.las()),
            ("LAS, fine tags", fine.las()),
            ("exact trees, collapsed tags", collapsed.exact()),
            ("exact trees, fine tags", fine.exact()),
            ("exact trees, unlabelled", percent(fine.exact_unlabelled, sentences)),
            ("sentences with one wrong arc", percent(collapsed.one_wrong, sentences)),
            ("gold arcs that rules propose", percent(self.proposed, fine.words)),
            ("full parses", percent(self.full, sentences)),
            ("proven best", percent(self.proven, sentences)),
        ];
        for (name, figure) in &figures {
            let _ = writeln!(text, "{name:30}{figure:6.1}");
        }
        if self.bands.iter().any(|[all, _]| *all > 0) {
            text += "\nmargin from    arcs   share   right\n";
            for (least, [all, right]) in BANDS.into_iter().zip(self.bands) {
                let _ = writeln!(text, "{least:11}{all:8}{:8.1}{:8.1}", percent(all, fine.words), percent(right, all));
            }
        }
        Scored { text: text + "\n" + &collapsed.by_relation(), figures, confusions: self.confusions }
    }
}
