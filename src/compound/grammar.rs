//! A compound pack, compiled.

use serde::Deserialize;
use toml::Spanned;

use super::paraphrase::Paraphrases;
use super::sandhi::Sandhi;
use super::types::{TypeSet, Types};
use super::world::VOCABULARY;
use super::{members, split};
use crate::error::{Error, Fault};
use crate::formats::script::Script;
use crate::learner::Schedule;
use crate::morphology::Analyzer;
use crate::rules::condition::Variables;
use crate::rules::items::{Item, Schema, Sort};
use crate::rules::shapes::Shape;
use crate::rules::templates::Templates;
use crate::rules::weights::MAX_WEIGHT;
use crate::rules::{Compiler, JobKind, Pack, Text, rule};
use crate::sanskrit::sounds::Pair;
use crate::sorting::Sorting;

#[rustfmt::skip]
const SECTIONS: [&str; 15] = [
    "script", "lexicon", "types", "rule", "templates", "search", "method_2011", "tune", "stems",
    "form", "split", "split_templates", "split_tune", "paraphrase", "paraphrasing",
];
pub(super) const PARTS: Variables<'static> = &[("left", Sort::Node), ("right", Sort::Node)];

/// One name, or a list of them.
pub(super) type Names = Spanned<Shape<Text, NoTable>>;

#[derive(Deserialize)]
pub(super) enum NoTable {}

pub(super) fn names(written: Names) -> Vec<Text> {
    let span = written.span();
    match written.into_inner() {
        Shape::Word(name) => vec![Text::new(span, name)],
        Shape::List(names) => names,
        Shape::Table(never) => match never {},
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(rename = "type")]
    types: Names,
}

/// A rule that speaks of some types.
pub(super) type Rule = rule::Rule<TypeSet>;

/// `[search]`
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Search {
    /// Analyses kept for each run of members.
    pub beam: usize,
    /// One that costs this much more than the best of its run is dropped.
    pub width: f32,
    /// Pairs of parts that are tried for each run, the cheapest first.
    pub pairs: usize,
    /// Wrong analyses that each example is compared with in tuning.
    pub rivals: usize,
}

impl Default for Search {
    fn default() -> Self {
        Self { beam: 3, width: 6.0, pairs: 16, rivals: 4 }
    }
}

/// `[method_2011]`
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Paper {
    threshold: f32,
}

pub(super) struct Grammar {
    /// The script of a line that is all ASCII, unless the user names one.
    pub script: Script,
    pub lexicon: Analyzer,
    pub schema: Schema,
    pub types: Types,
    /// What conditions see of a bracket of each type.
    pub type_items: Vec<Item>,
    /// The strongest first, and then the cheapest.
    pub rules: Vec<Rule>,
    pub templates: Templates,
    pub search: Search,
    pub threshold: f32,
    pub schedule: Schedule,
    /// Forms with the stems under which they are counted.
    pub stems: Vec<Pair>,
    pub sandhi: Sandhi,
    pub split: split::Rules,
    pub paraphrases: Paraphrases,
}

impl Grammar {
    pub fn compile(pack: &Pack) -> Result<Self, Error> {
        let mut faults = Vec::new();
        let types = Types::load(pack, &mut faults);
        let script = pack.setting("script", &mut faults).unwrap_or(Script::Iast);
        let lexicon = load_lexicon(pack, &mut faults)?;
        let mut compiler = Compiler::new(
            pack,
            &[&SECTIONS[..], &crate::sanskrit::sandhi::SECTIONS].concat(),
            &VOCABULARY,
            members::features(&types, &lexicon),
        );
        compiler.faults.append(&mut faults);
        let kind = ("rule", "when cost decides fallback forbids examples");
        let mut rules =
            compiler.compiled(kind, PARTS, |compiler, _, own: Written| types.set(compiler, &names(own.types)));
        rules.order_by(Rule::precedence);
        let written = compiler.named("templates");
        let templates = compiler.templates(&written, PARTS);
        let search: Search = compiler.settings("search").unwrap_or_default();
        let are_sizes = [search.beam, search.pairs, search.rivals].iter().all(|size| (1..=1000).contains(size));
        if !are_sizes || !(0.0..=MAX_WEIGHT).contains(&search.width) {
            let message = "in [search], beam, pairs and rivals are from 1 to 1000, and width is from 0 to 10000";
            compiler.faults.push(pack.general_fault(message));
        }
        let Paper { threshold } = compiler.settings("method_2011").unwrap_or_default();
        if !(0.0..=1.0).contains(&threshold) {
            compiler.faults.push(pack.general_fault("in [method_2011], threshold is from 0 to 1"));
        }
        let stems = pack.setting("stems", &mut compiler.faults).unwrap_or_default();
        let (schedule, sandhi) =
            (Schedule::read(pack, "tune", &mut compiler.faults), Sandhi::load(&mut compiler, &types));
        let split = split::Rules::load(&mut compiler, schedule);
        let paraphrases = Paraphrases::load(&mut compiler, &types, &lexicon);
        let mut schema = compiler.finish()?;
        schema.respell_lists(|_| true, |word| Script::Iast.normalize(word));
        let type_items = members::type_items(&schema, &types);
        #[rustfmt::skip]
        return Ok(Self {
            script, lexicon, schema, types, type_items, rules, templates, search, threshold, schedule, stems, sandhi,
            split, paraphrases,
        });
    }
}

fn load_lexicon(pack: &Pack, faults: &mut Vec<Fault>) -> Result<Analyzer, Error> {
    let Some(name) = pack.setting::<Text>("lexicon", faults) else {
        faults.push(pack.general_fault("a compound pack names a morphology pack, as in `lexicon = \"sa-lexicon\"`"));
        return Err(Error::Pack(std::mem::take(faults)));
    };
    match Pack::from_source(pack.related(&name).map_err(|fault| Error::Pack(vec![fault]))?)? {
        lexicon if lexicon.job == JobKind::Morphology => Analyzer::from_pack(&lexicon),
        _ => Err(Error::Pack(vec![pack.fault(name.span(), "this is not a morphology pack")])),
    }
}
