//! Projection: parsing a sentence with the help of its parsed translation.
//!
//! Target words get candidate parts of speech, and neighbours join into the phrases that are parsed
//! on their own. pDPA then finds the head of each source phrase's translation. The pack's rules
//! propose arcs from that and from the target language alone, and the parser's solver chooses a tree.
//!
//! ```
//! let source = "1\tMary\t_\tPROPN\t_\t_\t2\tnsubj\t_\t_\n\
//!               2\tsleeps\t_\tVERB\t_\t_\t0\troot\t_\t_\n";
//! let projector = yojana::project::Projector::load("en-fr")?;
//! let sentences = projector.project(source, "Marie dort", "0-0 1-1")?;
//! let marie = &sentences[0].words[0];
//! assert_eq!((marie.head, marie.relation.as_str()), (Some(2), "nsubj"));
//! # Ok::<(), yojana::Error>(())
//! ```

mod bridge;
mod constituents;
mod dpa;
pub(crate) mod evaluate;
mod examples;
mod job;
mod learn;
mod linkage;
mod pdpa;
mod prepare;
mod rules;
mod study;
mod tagger;
mod words;

pub(crate) use prepare::Prepared;

use crate::error::{Error, Fault};
use crate::formats::alignment::{self, Marks};
use crate::formats::input::Input;
use crate::model::alignment::Pair;
use crate::model::phrase::PhraseTree;
use crate::model::sentence::Sentence;
use crate::rules::weight_table::WeightTable;
use crate::rules::{JobKind, Pack};
use crate::solver::beam::Beam;
use crate::solver::chart::Chart;
use crate::solver::fragments::{attachments, shortfall};
use crate::solver::grammar::Grammar;
use crate::solver::ranker::Ranker;
use crate::solver::ranking::Tree;
use crate::solver::remarks;
use rules::Rules;
use tagger::Tagger;
use words::Items;

/// How to carry a parse across the alignments.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Phrase by phrase, weighed against the rules of the target language
    #[default]
    Pdpa,
    /// Word by word, with no rules: the baseline
    Dpa,
}

/// Projects syntax across word alignments with a rule pack. It can be shared between threads.
pub struct Projector {
    pub(crate) grammar: Grammar,
    pub(crate) weights: WeightTable,
    rules: Rules,
    items: Items,
    tagger: Tagger,
    method: Method,
    /// All arcs are searched, whatever the pack's beam.
    pub(crate) is_exact: bool,
}

impl Projector {
    /// Loads the pack at a path, else under `./rules/`, else built in.
    pub fn load(pack: &str) -> Result<Self, Error> {
        Self::new(&Pack::load_for(pack, JobKind::Project)?, true)
    }

    /// Projects by another method than pDPA.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Parses every sentence of `target`, which is CoNLL-U or has one sentence a line.
    ///
    /// `source` is CoNLL-U or the output of `link-parser`. `alignments` has a line such as `0-0 2-1`
    /// for each pair. A tree that had to be joined from fragments has the comment `partial`.
    ///
    /// A pack such as `en-base` learns from the pairs of one call, so give it a whole corpus at once.
    pub fn project(&self, source: &str, target: &str, alignments: &str) -> Result<Vec<Sentence>, Error> {
        let (source, target) = (Input::from_text("source", source), Input::from_text("target", target));
        let pairs = alignment::read(source, target, Some(Input::from_text("alignments", alignments)), self.marks())?;
        self.study(pairs).map(|pair| Ok(self.sentence(&pair?)?)).collect()
    }

    pub(crate) fn new(pack: &Pack, with_weights: bool) -> Result<Self, Error> {
        let (mut grammar, rules) =
            Grammar::compile(pack, &rules::SECTIONS, &bridge::VOCABULARY, words::features(), Rules::compile)?;
        grammar.schema.respell_lists(|feature| feature == "form", |word| words::spelled(word, &rules.spelling).into());
        let weights =
            if with_weights { grammar.load_weights(pack, Some(&rules.tag_templates))? } else { WeightTable::default() };
        let items = Items::new(&grammar.schema, &rules.spelling);
        let tagger = Tagger::new(&rules, &grammar.schema, &items);
        Ok(Self { grammar, weights, rules, items, tagger, method: Method::default(), is_exact: false })
    }

    /// The punctuation that the target language writes against its words.
    pub(crate) fn marks(&self) -> Marks {
        let settings = &self.rules.settings;
        Marks { anywhere: settings.marks.clone(), at_end: settings.final_marks.clone() }
    }

    /// How many pairs are studied at a time. Direct projection uses nothing that could be learnt.
    fn look_ahead(&self) -> usize {
        if self.method == Method::Dpa { 0 } else { self.rules.settings.look_ahead }
    }

    /// Whether the pack is for Link Grammar, and so is scored by its links.
    pub(crate) fn is_for_links(&self) -> bool {
        self.rules.directions.is_some()
    }

    /// The target with its tree.
    pub(crate) fn sentence(&self, pair: &Pair) -> Result<Sentence, Fault> {
        if self.method == Method::Dpa {
            let (fragment, side) = (&self.grammar.search.fragment, self.rules.settings.dpa_unaligned);
            return Ok(dpa::project(pair, &*self.source_trees(pair)?, fragment, side));
        }
        let prepared = self.prepare(pair, &self.weights)?;
        let chart = self.chart(&prepared)?;
        Ok(self.render(&prepared, &chart, &self.ranker(&chart).best()))
    }

    /// The target with its tree by pDPA, and its phrase structure.
    pub(crate) fn phrase_structure(&self, pair: &Pair) -> Result<(Sentence, PhraseTree), Fault> {
        let prepared = self.prepare(pair, &self.weights)?;
        let chart = self.chart(&prepared)?;
        let tree = self.ranker(&chart).best();
        let label = |&(node, _): &(u32, _)| {
            let mut rules = self.rules.constituents.iter();
            rules.find(|rule| rule.when.holds(&chart, &[chart.node(node)])).map(|rule| &rule.then)
        };
        let labels: Vec<_> = tree.words.iter().map(label).collect();
        let sentence = self.render(&prepared, &chart, &tree);
        let phrases = constituents::build(&sentence, &labels, &prepared.bridge.phrases);
        Ok((sentence, phrases))
    }

    fn ranker<'a>(&'a self, chart: &'a Chart<'a>) -> Ranker<'a> {
        let (search, width) = (&self.grammar.search, self.rules.settings.arc_beam);
        let beam = Beam {
            coarse_width: search.coarse_beam,
            width: width.min(search.beam),
            dear: width.min(search.beam / 3.0),
            budget: search.beam_budget,
        };
        Ranker::new(chart, &self.weights, 0, search.budget).with_beam(Some(beam).filter(|_| !self.is_exact))
    }

    /// Fills HEAD, DEPREL and an empty UPOS, and leaves the rest as it came.
    pub(crate) fn render(&self, prepared: &Prepared<'_>, chart: &Chart<'_>, tree: &Tree) -> Sentence {
        let mut sentence = prepared.pair.target.clone();
        let attached = attachments(chart, tree);
        for (at, (word, attachment)) in sentence.words.iter_mut().zip(&attached).enumerate() {
            if word.upos.is_empty() {
                let (upos, _) = prepared.analyses[at][(tree.words[at].0 - chart.words[at].start) as usize];
                word.upos = words::UPOS[upos].to_owned();
            }
            word.head = Some(attachment.head.map_or(0, |head| head + 1));
            word.relation = attachment.relation.to_owned();
            word.rule = attachment.rule.map(|rule| self.grammar.rules[rule].id.clone());
        }
        sentence.remove_comment("partial");
        if attached.iter().any(|attachment| attachment.rule.is_none())
            && let Some(reason) = shortfall(chart, tree, |word| sentence.words[word].form.clone())
        {
            sentence.set_comment("partial", &reason);
        }
        remarks::comment(&mut sentence, chart, tree, &|word| prepared.pair.target.words[word].form.clone());
        sentence
    }
}
