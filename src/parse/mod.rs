//! Parsing: choosing one analysis and one head for each word.
//!
//! A sentence goes through these stages: its words get their analyses, pruning rules cut the
//! lattice, rules propose arcs, the arcs are scored, and an exact search finds the cheapest
//! trees that the constraints allow.
//!
//! ```
//! let table = "index\tword\tmorph_analysis\n\
//!              1\trāmaḥ\trāma{puṃ;1;eka}\n\
//!              2\tvanam\tvana{napuṃ;1;eka}/vana{napuṃ;2;eka}\n\
//!              3\tgacchati\tgam1{kartari;laṭ;pra;eka}\n";
//! let parser = yojana::parse::Parser::load("sa-karaka")?;
//! let sentences = parser.parse(table)?;
//! let forest = &sentences[0].words[1];
//! assert_eq!((forest.head, forest.relation.as_str()), (Some(3), "karma"));
//! # Ok::<(), yojana::Error>(())
//! ```

mod annotation;
mod anvaya;
mod choices;
mod chooser;
mod compound_members;
pub(crate) mod construal;

pub(crate) mod gold;

mod evaluate;
mod feats;
mod given;
mod job;
mod lexicon;
pub(crate) mod marks;
mod memo;
mod other_splits;
pub(crate) mod output;
mod printed;
mod punctuation;
mod readers_table;

mod subtypes;
pub(crate) mod summary;
mod tagger;
mod tags;
mod treebank;
mod words;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::error::{Error, Fault, advice};
use crate::formats::input::Input;
use crate::formats::lattices;
use crate::formats::script::Script;
use crate::formats::table::relation_key;
use crate::model::lattice::Lattice;
use crate::model::sentence::Sentence;
pub use crate::model::summary::{Alternative, Summary, WordOptions};
use crate::rules::weight_table::WeightTable;
use crate::rules::{Compiler, JobKind, Pack};
use crate::sanskrit::wx_signs::WxSigns;
use crate::solver::beam::Beam;
use crate::solver::chart::{self, Chart};
use crate::solver::grammar::Grammar;
use crate::solver::ranker::Ranker;

use anvaya::ReadingRules;
use compound_members::MemberRules;
use marks::Marks;
use memo::Memo;
use punctuation::Punctuation;
use subtypes::Subtypes;
use tagger::Tagger;
pub(crate) use words::Analyses;
use words::{Origin, WordReader};

/// Punctuation takes no part in the search, but has to be drawn.
const MAX_TOKENS: usize = 2_500;

/// A dependency parser with its rule pack. It can be shared between threads.
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) reader: WordReader,
    pub(crate) weights: WeightTable,
    pub(crate) options: Options,
    members: MemberRules,
    reading: ReadingRules,
    punctuation: Option<Punctuation>,
    tagger: Option<Tagger>,
    subtypes: Subtypes,
    /// The items of punctuation marks, and those of annotated arcs.
    mark_items: Memo,
    arc_items: Memo,
    wx_signs: OnceLock<WxSigns>,
    /// Each relation by every spelling of its name.
    relation_keys: FxHashMap<String, usize>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    /// An index of the pack's modes.
    pub mode: usize,
    pub parses: usize,
    pub budget: u64,
    /// `None` for an exact search.
    pub beam: Option<Beam>,
    pub prunes: bool,
    /// Whether plain text is split into words.
    pub splits: bool,
    pub shows_statistics: bool,
    pub shows_margins: bool,
    /// The script of the input, where the user has named it.
    pub script: Option<Script>,
}

/// A sentence whose words have their analyses.
pub(crate) struct Prepared {
    pub lattice: Lattice,
    pub script: Option<Script>,
    pub words: Vec<Arc<Analyses>>,
    marks: Marks,
}

fn entries(words: &[Arc<Analyses>]) -> Vec<chart::Entry<'_>> {
    words.iter().map(|word| word.entry()).collect()
}

impl Prepared {
    /// Whether an analysis of a word, or a member of the form that it belongs to, is in no word list.
    pub fn is_guessed(&self, word: usize, analysis: usize) -> bool {
        let analysis = &self.words[word].list[analysis];
        analysis.is_guessed
            || self.lattice.slots[word].description.plain.get(analysis.plain).is_some_and(|it| it.is_guessed)
    }

    /// Whether the input gave any word its analyses.
    pub fn has_own_analyses(&self) -> bool {
        self.words.iter().any(|word| word.origin == Origin::Input)
    }
}

impl Parser {
    /// Loads the pack at a path, else under `./rules/`, else built in.
    pub fn load(pack: &str) -> Result<Self, Error> {
        let mut parser = Self::new(&Pack::load_for(pack, JobKind::Parse)?, true)?;
        parser.grammar.allow_arcs_by_hand();
        Ok(parser)
    }

    /// Parses in one of the pack's modes, such as `prose` or `verse`.
    pub fn with_mode(mut self, mode: &str) -> Result<Self, Error> {
        let modes = &self.grammar.search.modes;
        self.options.mode = modes.iter().position(|known| known == mode).ok_or_else(|| {
            let help = advice(mode, modes.iter().map(String::as_str)).unwrap_or_default();
            Error::Usage(format!("the pack has no mode `{mode}`; {help}"))
        })?;
        Ok(self)
    }

    /// Gives up to `count` parses of each sentence, the best first. The default is 1.
    pub fn with_best(mut self, count: usize) -> Self {
        self.options.parses = count.max(1);
        self
    }

    /// Names the script of the input, which is needed where it is plain ASCII.
    pub fn with_script(mut self, script: Script) -> Self {
        self.options.script = Some(script);
        self
    }

    /// Whether to undo sandhi in plain text, which is the default. Without, each token is one word.
    pub fn with_split(mut self, splits: bool) -> Self {
        self.options.splits = splits;
        self
    }

    /// Searches all arcs for the best parse, and not only those within the pack's beam. That is several times slower on verse.
    pub fn with_exact(mut self, is_exact: bool) -> Self {
        self.options.beam = self.grammar.search.beam().filter(|_| !is_exact);
        self
    }

    /// Notes on each word as `Margin` by how much the best parse without its arc is dearer. That takes a search for each word.
    pub fn with_confidence(mut self, shows_margins: bool) -> Self {
        self.options.shows_margins = shows_margins;
        self
    }

    /// Parses every sentence of `input`, in any format that `yojana parse` detects.
    ///
    /// A parse that is not a full one has the comment `partial`, and one that is not proven best has `unproven`.
    pub fn parse(&self, input: &str) -> Result<Vec<Sentence>, Error> {
        let mut sentences = Vec::new();
        for raw in lattices::split(Input::from_text("input", input), None, self.options.script) {
            let read = self.read(raw?)?;
            let prepared = self.prepare(read.lattice, read.script)?;
            sentences.extend(self.narrow(&prepared, &[""; 0])?.parses().map(|parse| parse.sentence));
        }
        Ok(sentences)
    }

    /// What the parses of the first sentence of `input` have, once `choices` are made.
    ///
    /// A choice is an [`Alternative::choice`], or a looser one such as `2,karma,3`. With `+` before it,
    /// an arc is made even if no rule proposes it.
    ///
    /// ```
    /// let parser = yojana::parse::Parser::load("sa-minimal")?;
    /// let table = "index\tword\tmorph_analysis\n1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n2\tyāti\tyā.3.sg\n";
    /// let summary = parser.summarize(table, &[])?;
    /// assert_eq!((summary.parses, summary.words[0].analyses[1].choice.as_str()), (2, "1.2"));
    /// assert_eq!(parser.summarize(table, &["1.2"])?.best.words[0].relation, "karma");
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn summarize(&self, input: &str, choices: &[&str]) -> Result<Summary, Error> {
        let raw = lattices::split(Input::from_text("input", input), None, self.options.script).next();
        let read = self.read(raw.ok_or_else(|| Fault::in_file("input", "there is no sentence"))??)?;
        Ok(self.narrow(&self.prepare(read.lattice, read.script)?, choices)?.summary())
    }

    pub(crate) fn new(pack: &Pack, with_weights: bool) -> Result<Self, Error> {
        Self::with_more(pack, with_weights, |_| ()).map(|(parser, ())| parser)
    }

    /// Like [`Parser::new`], and lets `more` compile further conditions on the pack's names.
    pub(crate) fn with_more<T>(
        pack: &Pack,
        with_weights: bool,
        more: impl FnOnce(&mut Compiler<'_>) -> T,
    ) -> Result<(Self, T), Error> {
        let sections = [
            &words::SECTIONS[..],
            &compound_members::SECTIONS,
            &anvaya::SECTIONS,
            &tagger::SECTIONS,
            &[punctuation::SECTION, subtypes::SECTION, chooser::SCHEDULE],
        ]
        .concat();
        let (mut grammar, (reader, members, reading, (punctuation, tagger, subtypes), more)) =
            Grammar::compile(pack, &sections, &marks::VOCABULARY, words::features(), |compiler| {
                let (reader, members) = (WordReader::compile(compiler), MemberRules::compile(compiler));
                let (tagger, subtypes) =
                    (Tagger::compile(compiler, with_weights), Subtypes::compile(compiler, with_weights));
                (
                    reader,
                    members,
                    ReadingRules::compile(compiler),
                    (Punctuation::compile(compiler), tagger, subtypes),
                    more(compiler),
                )
            })?;
        if let Some(script) = reader.script {
            grammar.schema.respell_lists(|_| true, |word| script.normalize(word));
        }
        let weights = if with_weights { grammar.load_weights(pack, None)? } else { WeightTable::default() };
        if !with_weights {
            // The widths are meant for costs with weights.
            (grammar.search.beam, grammar.search.coarse_beam) = (f32::INFINITY, f32::INFINITY);
        }
        let options =
            Options { parses: 1, budget: grammar.search.budget, prunes: true, splits: true, ..Options::default() };
        let mut relation_keys = FxHashMap::default();
        for (at, relation) in grammar.relations.iter().enumerate() {
            relation_keys
                .extend(relation.spellings.iter().chain([&relation.name]).map(|name| (relation_key(name), at)));
        }
        let (wx_signs, mark_items, arc_items) = Default::default();
        let parser = Self {
            grammar,
            reader,
            weights,
            options,
            members,
            reading,
            punctuation,
            tagger,
            subtypes,
            mark_items,
            arc_items,
            wx_signs,
            relation_keys,
        };
        Ok((parser.with_exact(false), more))
    }

    pub(crate) fn read(&self, raw: lattices::Raw) -> Result<lattices::Read, Fault> {
        self.read_as(raw, self.options.splits)
    }

    pub(crate) fn read_as(&self, raw: lattices::Raw, splits: bool) -> Result<lattices::Read, Fault> {
        let (is_conllu, mut read) = (raw.is_conllu(), raw.read(self.reader.script.is_some())?);
        let is_text = !is_conllu && read.table.is_none();
        if is_text {
            self.complete_id(&mut read.lattice);
        }
        if let Some(punctuation) = &self.punctuation {
            if is_text && read.tokens.is_empty() {
                punctuation.cut_off(&mut read.lattice, |form| self.tagger.as_ref().is_some_and(|it| it.has_seen(form)));
            }
            punctuation.admit_words(&mut read.lattice, is_conllu);
        }
        self.read_rows(&mut read.lattice, read.script);
        if splits {
            self.split(&mut read)?;
        }
        if let Some((own, table)) = self.reader.script.zip(read.table.as_mut()).filter(|_| read.is_taken_for_wx) {
            table.warnings.extend(
                self.wx_signs
                    .get_or_init(|| WxSigns::of(&self.reader.tags.names().collect::<Vec<_>>(), own))
                    .check(&read.lattice)?,
            );
        }
        Ok(read)
    }

    /// `script` is that of the input, or `None` for ASCII that nobody has named.
    pub(crate) fn prepare(&self, lattice: Lattice, script: Option<Script>) -> Result<Prepared, Fault> {
        self.prepare_with(lattice, script, None)
    }

    /// `model` stands in for that of the pack's tagger.
    fn prepare_with(
        &self,
        lattice: Lattice,
        script: Option<Script>,
        model: Option<&tagger::Model>,
    ) -> Result<Prepared, Fault> {
        let (file, line) = (Arc::clone(&lattice.file), lattice.line);
        let fault = |cause: String| Fault::at_line(&file, line, cause);
        if lattice.slots.is_empty() {
            return Err(fault("the sentence has no words, only punctuation".to_owned()));
        }
        if script.is_none() && self.reader.script.is_some() {
            return Err(fault(lattices::UNNAMED_SCRIPT.to_owned()).with_help("name it with --script"));
        }
        if lattice.slots.len() > chart::MAX_WORDS || lattice.sentence.words.len() > MAX_TOKENS {
            let (words, most) = (lattice.slots.len(), chart::MAX_WORDS);
            return Err(fault(match words > most {
                true => format!("the sentence has {words} words; the limit is {most}, so split it"),
                false => format!("a sentence can have {MAX_TOKENS} words and marks"),
            }));
        }
        let (reader, schema) = (&self.reader, &self.grammar.schema);
        let marks = self.marks(&lattice);
        if let Some(tagger) = &self.tagger
            && let Some(words) = tagger.analyses(self, model, (&lattice, script), &marks)?
        {
            return Ok(Prepared { words, script, lattice, marks });
        }
        let words = lattice.slots.iter().map(|slot| reader.analyses(&slot.description, script, schema));
        let mut words = words.collect::<Result<Vec<_>, _>>().map_err(fault)?;
        if let Some(when) = reader.lexicon.as_ref().and_then(|lexicon| lexicon.consult_when.as_ref())
            && words.iter().any(|word| word.origin == Origin::Input)
            && when.holds(&Chart::of_words(&self.grammar, &entries(&words), Some(&marks)).map_err(fault)?, &[])
        {
            for word in &mut words {
                *word = reader.with_second_opinion(word, schema).map_err(fault)?;
            }
        }
        Ok(Prepared { words, script, lattice, marks })
    }

    pub(crate) fn chart<'a>(&'a self, prepared: &'a Prepared) -> Result<Chart<'a>, Fault> {
        self.chart_with(prepared, self.options.prunes)
    }

    pub(crate) fn chart_with<'a>(&'a self, prepared: &'a Prepared, prunes: bool) -> Result<Chart<'a>, Fault> {
        let chart = Chart::new(&self.grammar, &entries(&prepared.words), Some(&prepared.marks), prunes);
        chart.map_err(|cause| Fault::at_line(&prepared.lattice.file, prepared.lattice.line, cause))
    }

    pub(crate) fn ranker<'a>(&'a self, chart: &'a Chart<'a>) -> Ranker<'a> {
        Ranker::new(chart, &self.weights, self.options.mode, self.options.budget).with_beam(self.options.beam)
    }
}
