//! `[lexicon]`: the analyser for words that come without analyses, and a second opinion on those that have some.

use std::ops::Range;
use std::sync::OnceLock;

use serde::Deserialize;

use crate::error::Error;
use crate::morphology::Analyzer;
use crate::rules::condition::{Condition, Ref, World};
use crate::rules::items::{Item, Sort};
use crate::rules::source::Source;
use crate::rules::{Compiler, JobKind, Pack, Text};
use crate::split::Model;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    pack: Text,
    consult_when: Option<Text>,
    same_when: Option<Text>,
    #[serde(default)]
    least_share: f64,
    #[serde(default)]
    syntax: f32,
}

pub(crate) struct Lexicon {
    source: Source,
    /// Loaded for the first word that needs it, so that input with its own analyses starts at once.
    analyzer: OnceLock<Result<(Analyzer, Pack), Error>>,
    splitter: OnceLock<Result<Option<Model>, Error>>,
    /// The sentences in which the lexicon is also asked about words that have analyses.
    pub consult_when: Option<Condition>,
    same_when: Condition,
    /// An analysis that the input lacks is added if it has this share of the word's count.
    pub least_share: f64,
    /// What the cost of a parse counts for beside that of its split.
    pub syntax: f32,
}

impl Lexicon {
    pub(super) fn compile(compiler: &mut Compiler<'_>) -> Option<Self> {
        let Written { pack, consult_when, same_when, least_share, syntax } = compiler.settings("lexicon")?;
        if consult_when.is_some() && same_when.is_none() {
            compiler.reject(pack.span(), "in [lexicon], `consult_when` needs `same_when`");
        }
        Some(Self {
            consult_when: consult_when.map(|when| compiler.condition(&when, &[])),
            same_when: compiler.optional(same_when.as_ref(), &[("given", Sort::Node), ("found", Sort::Node)]),
            source: compiler.keep(compiler.pack.related(&pack))?,
            analyzer: OnceLock::new(),
            splitter: OnceLock::new(),
            least_share,
            syntax,
        })
    }

    pub fn analyzer(&self) -> Result<&Analyzer, &Error> {
        self.loaded().map(|(analyzer, _)| analyzer)
    }

    fn loaded(&self) -> Result<&(Analyzer, Pack), &Error> {
        let load = || match Pack::from_source(self.source.clone())? {
            pack if pack.job == JobKind::Morphology => Ok((Analyzer::from_pack(&pack)?, pack)),
            pack => Err(Error::Usage(format!("the lexicon `{}` is not a morphology pack", pack.name))),
        };
        self.analyzer.get_or_init(load).as_ref()
    }

    /// `None` for a lexicon that does not split.
    pub fn splitter(&self) -> Result<Option<(&Analyzer, &Model)>, &Error> {
        let (analyzer, pack) = self.loaded()?;
        let load = || Model::load(pack, analyzer, true);
        Ok(self.splitter.get_or_init(load).as_ref()?.as_ref().map(|model| (analyzer, model)))
    }

    /// Why it could not be loaded, if it was needed and could not.
    pub fn error(&self) -> Option<&Error> {
        self.analyzer.get()?.as_ref().err().or_else(|| self.splitter.get()?.as_ref().err())
    }

    /// Whether the input's analysis and the lexicon's are one. Their derived features are not known yet.
    pub(super) fn are_same(&self, given: &Item, found: &Item) -> bool {
        self.same_when.holds(&Two([given, found]), &[Ref(0), Ref(1)])
    }
}

struct Two<'a>([&'a Item; 2]);

impl World for Two<'_> {
    fn item(&self, at: Ref) -> &Item {
        self.0[at.0 as usize % 2]
    }

    fn extent(&self, _: Ref) -> Range<i64> {
        0..1
    }
}
