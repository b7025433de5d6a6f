//! All the parses of a sentence at a glance: the compact display of Kulkarni (2013).

use crate::compound::Compounder;
use crate::error::Fault;
use crate::formats::lattices::Read;
use crate::model::sentence::Sentence;
use crate::model::summary::{Alternative, Summary, WordOptions};
use crate::parse::choices::Choice;
use crate::parse::output::Parse;
use crate::parse::{Parser, Prepared};
use crate::sorting::Sorting;

use crate::solver::chart::Chart;
use crate::solver::ranker::{Costs, Ranker, Terms};
use crate::solver::ranking::Trees;
use crate::solver::remarks::note_margin;
use crate::solver::search::Support;

/// Parses are counted up to this many.
const COUNTED: usize = 100;

/// A sentence under some choices.
pub(crate) struct Narrowed<'a> {
    parser: &'a Parser,
    prepared: &'a Prepared,
    chart: Chart<'a>,
    costs: Costs,
    terms: Terms,
    choices: Vec<Choice>,
    trees: Trees,
}

impl Parser {
    /// Fails on a choice that cannot be read, and on choices that leave no parse.
    pub(crate) fn narrow<'a>(
        &'a self,
        prepared: &'a Prepared,
        written: &[impl AsRef<str>],
    ) -> Result<Narrowed<'a>, Fault> {
        let fault = |cause: String| Fault::at_line(&prepared.lattice.file, prepared.lattice.line, cause);
        let read = |text: &str| {
            Choice::read(text, self, prepared)
                .map_err(|cause| fault(format!("the choice `{text}` cannot be made: {cause}")))
        };
        let choices = written.iter().map(|text| read(text.as_ref())).collect::<Result<Vec<_>, _>>()?;
        let mut chart = self.chart(prepared)?;
        choices.iter().for_each(|choice| choice.force(&mut chart));
        // A choice may need any arc of the other words.
        let ranker =
            self.ranker(&chart).with_beam(self.options.beam.filter(|_| choices.is_empty() && self.options.parses == 1));
        let (terms, trees) =
            ranker.parses(&|node, arc| choices.iter().all(|it| it.allows(&chart, node, arc)), self.options.parses);
        if trees.ranked.is_empty() {
            let list = written.iter().map(|text| format!("`{}`", text.as_ref())).collect::<Vec<_>>().join(" with ");
            return Err(fault(format!("no parse has {list}"))
                .with_help("a `+` before an arc makes it even if no rule proposes it"));
        }
        let costs = ranker.into_costs();
        Ok(Narrowed { parser: self, prepared, chart, costs, terms, choices, trees })
    }
}

impl<'a> Narrowed<'a> {
    fn ranker(&self) -> Ranker<'_> {
        self.parser.ranker(&self.chart).with_beam(None).with_costs(self.costs.clone())
    }

    fn allows(&self, node: u32, arc: Option<usize>) -> bool {
        self.choices.iter().all(|choice| choice.allows(&self.chart, node, arc))
    }

    /// The best parses that are left, as many as the parser is asked for. The first has its margins, if they are asked for.
    pub fn parses(&self) -> impl Iterator<Item = Parse<'a>> {
        (0..self.trees.ranked.len()).map(|rank| self.parse(rank, rank == 0 && self.parser.options.shows_margins))
    }

    pub fn best(&self, with_margins: bool) -> Parse<'a> {
        self.parse(0, with_margins)
    }

    fn parse(&self, rank: usize, with_margins: bool) -> Parse<'a> {
        let mut parse = self.parser.render(self.prepared, &self.chart, &self.trees, rank);
        if with_margins {
            let (ranker, best) = (self.ranker(), &self.trees.ranked[0]);
            for (word, slot) in self.prepared.lattice.slots.iter().enumerate() {
                let margin = ranker.margin(&self.terms, &|node, arc| self.allows(node, arc), best, word);
                note_margin(&mut parse.sentence.words[slot.token], margin, self.parser.grammar.search.close_call);
            }
        }
        parse
    }

    /// See [`Parser::corrected`]. `best` is the best of these parses.
    pub fn correct(&self, read: &mut Read, best: &Parse<'_>) -> Sentence {
        self.parser.corrected(read, self.prepared, best, &self.choices)
    }

    /// For each word, whether the best parse guesses it.
    pub fn guessed(&self) -> impl Iterator<Item = bool> {
        let nodes = self.trees.ranked.iter().take(1).flat_map(|tree| &tree.words).enumerate();
        nodes.map(|(word, (node, _))| self.prepared.is_guessed(word, (node - self.chart.words[word].start) as usize))
    }

    /// Those parses with the members of their compounds as words.
    pub fn parses_with_members(&self, compounder: &Compounder) -> Result<Vec<Sentence>, Fault> {
        let parses = self.parses().zip(&self.trees.ranked);
        parses
            .map(|(parse, tree)| self.parser.with_members(compounder, self.prepared, (&self.chart, tree), parse))
            .collect()
    }

    pub fn summary(&self) -> Summary {
        let (ranker, keep) = (self.ranker(), |node, arc| self.allows(node, arc));
        let (chart, ranking, best, budget) =
            (&self.chart, ranker.ranking(&self.terms, &keep), &self.trees.ranked[0], self.parser.options.budget);
        let (supported, witnesses) = ranking.supported(best, budget);
        let slots = &self.prepared.lattice.slots;
        let place = |node: u32| {
            (chart.word_of(node) as usize, (node - chart.words[chart.word_of(node) as usize].start) as usize)
        };
        let name = |node: u32| format!("{}.{}", slots[place(node).0].token + 1, place(node).1 + 1);
        let options = |token: usize| WordOptions {
            number: token + 1,
            form: self.prepared.lattice.sentence.words[token].form.clone(),
            analyses: Vec::new(),
            relations: Vec::new(),
        };
        let mut words: Vec<WordOptions> = slots.iter().map(|slot| options(slot.token)).collect();
        for edges in supported.chunk_by(|a, b| a.0 == b.0) {
            let (node, (word, analysis)) = (edges[0].0, place(edges[0].0));
            let is_sure = edges.iter().any(|edge| edge.2 == Support::InSomeParse);
            let label = self.prepared.words[word].list[analysis].tag.clone();
            words[word].analyses.push(Alternative {
                choice: name(node),
                label,
                rule: None,
                is_best: best.words[word].0 == node,
                is_sure,
                is_guessed: self.prepared.is_guessed(word, analysis),
            });
        }
        let mut arcs: Vec<_> =
            supported.iter().filter_map(|&(node, arc, support)| Some((node, arc?, support))).collect();
        let is_best = |node: u32, arc: usize| best.words[place(node).0].1 == Some(arc);
        arcs.order_by(|a, b| {
            is_best(b.0, b.1).cmp(&is_best(a.0, a.1)).then(ranker.cost(a.1).total_cmp(&ranker.cost(b.1)))
        });
        for (node, arc, support) in arcs {
            let rule = &chart.grammar.rules[chart.arcs[arc].rule as usize];
            let label = chart.grammar.relations[rule.relation].printed.clone();
            let choice = [name(node), label.clone()]
                .into_iter()
                .chain(chart.arcs[arc].head.map(name))
                .collect::<Vec<_>>()
                .join(",");
            let (rule, is_sure) = (Some(rule.id.clone()), support == Support::InSomeParse);
            words[place(node).0].relations.push(Alternative {
                choice,
                label,
                rule,
                is_best: is_best(node, arc),
                is_sure,
                is_guessed: false,
            });
        }
        let (parses, has_more) = if witnesses > COUNTED {
            (COUNTED, true)
        } else {
            let listed = ranking.solve(COUNTED + 1, budget);
            let count = listed.ranked.len().max(witnesses);
            // Only full parses are listed, so of partial ones there may be more than were met.
            let is_exact = listed.is_proven && count <= COUNTED && count == listed.ranked.len();
            if is_exact { (count, false) } else { (count - 1, true) }
        };
        let is_complete = supported.iter().all(|edge| edge.2 == Support::InSomeParse);
        Summary {
            words,
            best: self.parser.render(self.prepared, chart, &self.trees, 0).sentence,
            parses,
            has_more,
            is_complete,
        }
    }
}
