//! Splitting printed Sanskrit into its words, and compounds into their members.
//!
//! Sandhi is undone in every way that the pack's table allows. The pieces that the corpus or the lexicon knows make a
//! lattice, and its paths are ranked by counts, by the tags and words around, and by fitted weights.
//!
//! ```
//! use yojana::Script;
//! use yojana::split::Splitter;
//!
//! let split = Splitter::load("sa-lexicon")?.split("rāmo vanamagacchat", Script::Iast)?;
//! assert_eq!(split.text, "rāmaḥ vanam agacchat");
//! assert_eq!(split.words[2].span(), 11..19);
//! # Ok::<(), yojana::Error>(())
//! ```

pub(crate) mod close;
mod contexts;
mod count;
pub(crate) mod evaluate;
mod features;
pub(crate) mod job;
mod lattice;
mod learn;
mod line;
mod passage;
mod search;
mod sources;
mod vocabulary;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use self::contexts::Contexts;
use self::features::{Labels, Value};
use self::lattice::PINNED_SOUNDS;
pub use self::line::{Member, Split, Word};
use self::passage::Passage;
use self::search::Wanted;
use self::vocabulary::Vocabulary;
use crate::error::{Error, Fault};
use crate::formats::input::Line;
use crate::formats::script::Script;
use crate::formats::text::{self, Token};
use crate::morphology::Analyzer;
use crate::rules::weight_table::WeightTable;
use crate::rules::{JobKind, Pack, weights};
use crate::sanskrit::cuts::Undoing;
use crate::sanskrit::sounds::{begins_with, is_vowel};

/// The most splits that one line can be asked for.
pub(crate) const MAX_BEST: u16 = 100;
/// No form is longer than the start of its stem by more sounds.
const LONGEST_ENDING: usize = 8;

/// `[split]`. The bundled pack's `split.toml` says what each of these means.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    width: f32,
    lexicon_width: f32,
    unknown_width: f32,
    beam: usize,
    unknown: f32,
    optional_junction: f32,
    final_inside_a_line: f32,
    pairs: f32,
    pinned: f32,
    pub close: f32,
    frequent: f32,
    least_pair: u32,
    held_out: usize,
}

impl Settings {
    /// `None` for a pack that does not split.
    pub fn load(pack: &Pack) -> Result<Option<Self>, Error> {
        let mut faults = Vec::new();
        let settings: Option<Self> = pack.settings("split", &mut faults);
        if let Some(it) = settings {
            #[rustfmt::skip]
            let costs = [it.width, it.lexicon_width, it.unknown_width, it.unknown, it.optional_junction, it.final_inside_a_line, it.pairs, it.close];
            let are_counts = [it.beam as f32, it.pinned, it.frequent, it.held_out as f32 - 1.0]
                .iter()
                .all(|it| (1.0..=1000.0).contains(it));
            if !costs.iter().all(|cost| (0.0..=30.0).contains(cost)) || !are_counts {
                faults.push(pack.general_fault(
                    "in [split], a cost or a width is from 0 to 30, a count from 1 to 1000, and held_out at least 2",
                ));
            }
        }
        if faults.is_empty() { Ok(settings) } else { Err(Error::Pack(faults)) }
    }
}

/// A morphology pack, ready to split lines from any number of threads.
pub struct Splitter {
    pub(crate) analyzer: Analyzer,
    pub(crate) model: Model,
}

/// All that splitting needs beside the lexicon.
pub(crate) struct Model {
    pub settings: Settings,
    undoing: Undoing,
    /// Of each junction, inside a line and before a pause.
    junction_costs: Vec<[f32; 2]>,
    vocabulary: Vocabulary,
    contexts: Contexts,
    one_in_total: f32,
    /// What all forms of a stem that is listed with no count begin with, by their first sounds.
    pinned: FxHashMap<[u8; PINNED_SOUNDS], Vec<String>>,
    labels: Labels,
    weights: WeightTable,
}

impl Splitter {
    /// Loads the pack at a path, else under `./rules/`, else in the binary.
    ///
    /// # Errors
    /// There is no such morphology pack, it is broken, or it has no `[split]`.
    pub fn load(pack: &str) -> Result<Self, Error> {
        Self::new(&Pack::load_for(pack, JobKind::Morphology)?, true)
    }

    pub(crate) fn new(pack: &Pack, with_weights: bool) -> Result<Self, Error> {
        let analyzer = Analyzer::from_pack(pack)?;
        let lacking = || Error::Usage(format!("`{}` has no [split]; a pack that extends sa-lexicon has", pack.name));
        Ok(Self { model: Model::load(pack, &analyzer, with_weights)?.ok_or_else(lacking)?, analyzer })
    }

    /// The likeliest split of one line.
    ///
    /// # Errors
    /// The line has something that is not Sanskrit in `script`, or is past a limit.
    pub fn split(&self, line: &str, script: Script) -> Result<Split, Error> {
        Ok(self.best(line, script, 1)?.pop().unwrap_or_default())
    }

    /// Up to `count` splits, the best first, and at least one. No more than 100 are given.
    ///
    /// # Errors
    /// As for [`Splitter::split`].
    pub fn best(&self, line: &str, script: Script, count: usize) -> Result<Vec<Split>, Error> {
        let tokens = text::read("text", &Line { number: 1, text: line.to_owned() }, script)?;
        let mut splits = self.model.best(&self.analyzer, &tokens, script, count);
        for split in &mut splits {
            split.write(line, &tokens);
            split.locate(&tokens, script);
        }
        Ok(splits)
    }

    /// The lexicon, which gives a [`Word::form`] its analyses.
    pub fn analyzer(&self) -> &Analyzer {
        &self.analyzer
    }
}

impl Model {
    /// `None` for a pack that does not split. A pack needs no counts and no weights.
    pub fn load(pack: &Pack, analyzer: &Analyzer, with_weights: bool) -> Result<Option<Self>, Error> {
        let Some(settings) = Settings::load(pack)? else { return Ok(None) };
        let load = || {
            let damaged =
                |name: &str, cause| Fault::in_file(name, cause).with_help("`yojana tune` writes this file anew");
            let vocabulary = match pack.file_if_any(vocabulary::FILE).transpose()? {
                Some(file) => Vocabulary::read(file.text, file.rows).map_err(|cause| damaged(&file.name, cause))?,
                None => Vocabulary::default(),
            };
            let file = pack.file_if_any(contexts::FILE).transpose()?;
            let (name, text) = file.map_or((String::new(), vocabulary::HEADER.into()), |file| (file.name, file.text));
            let contexts = Contexts::read(text).map_err(|cause| damaged(&name, cause))?;
            let files = if with_weights { weights::files(pack, weights::FILE)? } else { Vec::new() };
            let weights = weights::table(&files, |label| Some(features::key(label.split('\t').map(Value::of))))?;
            Ok(Self { weights, ..Self::new(analyzer, settings, vocabulary, contexts) })
        };
        load().map(Some).map_err(|fault| Error::Pack(vec![fault]))
    }

    fn new(analyzer: &Analyzer, settings: Settings, vocabulary: Vocabulary, contexts: Contexts) -> Self {
        let (undoing, mut pinned) = (analyzer.sandhi().undoing_in_lines(), FxHashMap::<_, Vec<_>>::default());
        for stem in analyzer.pinned_stems().filter(|stem| stem.len() >= PINNED_SOUNDS) {
            // The last vowel and what follows it may change in a form.
            let start = &stem[..stem.bytes().rposition(is_vowel).unwrap_or(0).max(PINNED_SOUNDS)];
            pinned.entry(std::array::from_fn(|at| start.as_bytes()[at])).or_default().push(start.to_owned());
        }
        let junction_costs = undoing.junctions.iter().enumerate().map(|(at, junction)| {
            let weight = analyzer.sandhi().finals.get(junction.rule).and_then(|rule| rule.likelihood).unwrap_or(1.0);
            match (at >= undoing.first_final, -weight.clamp(1e-9, 1.0).ln() as f32) {
                (true, cost) => [settings.final_inside_a_line + cost, cost],
                _ => [f32::from(junction.is_optional) * settings.optional_junction; 2],
            }
        });
        Self {
            settings,
            junction_costs: junction_costs.collect(),
            labels: Labels::new(analyzer, &undoing),
            undoing,
            vocabulary,
            one_in_total: (-contexts.log_total).exp(),
            contexts,
            pinned,
            weights: WeightTable::default(),
        }
    }

    fn may_be_pinned(&self, form: &str) -> bool {
        let starts = form.as_bytes().first_chunk().and_then(|start| self.pinned.get(start));
        starts.is_some_and(|starts| {
            starts.iter().any(|start| begins_with(form, start) && form.len() <= start.len() + LONGEST_ENDING)
        })
    }

    /// What the pack holds, for `yojana check`.
    pub fn summary(&self) -> String {
        format!("{} forms of a corpus, {} fitted weights", self.vocabulary.len(), self.weights.len())
    }

    /// Up to `count` splits of the tokens of a line, and at least one. They have no `text` and no spans yet.
    pub fn best(&self, analyzer: &Analyzer, tokens: &[Token], script: Script, count: usize) -> Vec<Split> {
        let count = count.clamp(1, MAX_BEST.into());
        self.splits(
            analyzer,
            tokens,
            script,
            Wanted { count, within: if count > 1 { f32::MAX } else { 0.0 } },
            (count as f32).ln(),
        )
    }

    fn splits(
        &self,
        analyzer: &Analyzer,
        tokens: &[Token],
        script: Script,
        wanted: Wanted,
        widening: f32,
    ) -> Vec<Split> {
        let passage = Passage::new(tokens, script, analyzer.sandhi(), &self.undoing);
        if passage.segments.is_empty() {
            return vec![Split::default()];
        }
        let lattice = self.lattice(analyzer, &passage, widening);
        let paths = self.search(&lattice, wanted, |key| self.weights.get(key), |_, _| Some(0.0));
        let splits: Vec<Split> =
            paths.iter().map(|path| self.words(analyzer, &passage, &lattice, path, script)).collect();
        if splits.is_empty() { vec![Split::default()] } else { splits }
    }
}
