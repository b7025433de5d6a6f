//! Searching a corpus, and choosing the pack that knows its annotation.

use super::results::Warnings;
use super::{Input, Results, read_each};
use crate::error::{Error, Fault};
use crate::find::kind::{FIRST_LINES, Kind};
use crate::find::report::Tally;
use crate::find::{Finder, Found, Query, USUAL_PACK};
use crate::formats::brackets::{self, Style};
use crate::formats::{conllu, input, lattices};
use crate::rules::Pack;
use crate::runner::Outcome;
use crate::solver::relations::{self, main_type};

/// The pack for what is in no scheme of Universal Dependencies, and for `--parse`.
pub(crate) const KARAKA_PACK: &str = "sa-karaka";

impl Query {
    /// The built-in pack whose names fit the annotation of `input`, as `yojana find` chooses it.
    /// `None` if it has no annotation. [`Finder::find_all`] has an example.
    pub fn rules_for(input: &Input) -> Result<Option<&'static str>, Error> {
        let packs = input.open(&extensions(), &Warnings::default().listener()).map(|opened| {
            let mut opened = opened?;
            pack_for(Kind::of(&mut opened), &mut opened)
        });
        packs.filter_map(Result::transpose).next().transpose()
    }
}

impl Finder {
    /// The sentences of a corpus that have a match. Their script is the one that the [`Query`] names.
    ///
    /// ```
    /// use yojana::find::Query;
    ///
    /// let trees = yojana::Input::named("gulls.mrg", "(S (NP (NNS Gulls)) (VP (VBP sit)))");
    /// let finder = Query::new("child.cat = NP").with_rules(Query::rules_for(&trees)?.unwrap()).compile()?;
    /// let found = finder.find_all([trees]).next().unwrap()?;
    /// assert_eq!((found.file(), found.matches[0].word), ("gulls.mrg", 1));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn find_all<'a>(&'a self, inputs: impl IntoIterator<Item = Input> + 'a) -> Results<'a, Found> {
        let (warnings, extensions) = (Warnings::default(), extensions());
        let listener = warnings.listener();
        let sentences = inputs.into_iter().flat_map(move |input| {
            let is_folder = input.is_folder();
            read_each(input.open(&extensions, &listener), move |mut opened| {
                let kind = Kind::of(&mut opened);
                match self.accepts(kind) {
                    Ok(()) => self.cut(opened, kind),
                    Err(cause) if is_folder => {
                        opened.listener()(&Fault::in_file(&opened.name, format!("passed over: {cause}")));
                        Ok(Box::new(std::iter::empty()))
                    }
                    Err(cause) => Err(Fault::in_file(&opened.name, cause)),
                }
            })
        });
        let search = move |cut| Ok(Outcome::of(self.search(cut, &Tally::default())?));
        Results::new(warnings, sentences.map(Result::flatten), search)
    }
}

impl Found {
    /// The name of the input that it is in.
    pub fn file(&self) -> &str {
        &self.file
    }
}

/// Those of the files in a folder that are searched.
pub(crate) fn extensions() -> Vec<&'static str> {
    let mut extensions = [&lattices::EXTENSIONS[..], &conllu::EXTENSIONS, &brackets::EXTENSIONS].concat();
    extensions.sort_unstable();
    extensions.dedup();
    extensions
}

/// `None` for an input that has no annotation.
pub(crate) fn pack_for(kind: Kind, input: &mut input::Input) -> Result<Option<&'static str>, Error> {
    Ok(match kind {
        Kind::Conllu => Some(if is_universal(input)? { USUAL_PACK } else { KARAKA_PACK }),
        Kind::Table => Some(KARAKA_PACK),
        Kind::Brackets(Style::Penn) => Some("en-ud"),
        Kind::Brackets(Style::Gillon) => Some("sa-gillon"),
        Kind::Text | Kind::Blank => None,
    })
}

/// Whether CoNLL-U starts without a relation of the kāraka scheme.
fn is_universal(input: &mut input::Input) -> Result<bool, Error> {
    let rows = input.peek(FIRST_LINES).filter(|line| conllu::is_row(line));
    let used: Vec<&str> = rows.filter_map(|row| row.split('\t').nth(7)).map(|name| main_type(name.trim())).collect();
    let declared = relations::load(&Pack::load(USUAL_PACK)?, &mut Vec::new());
    let is_universal = |name: &&str| *name == "_" || declared.iter().any(|relation| relation.name == *name);
    if used.iter().all(is_universal) {
        return Ok(true);
    }
    let karaka = relations::load(&Pack::load(KARAKA_PACK)?, &mut Vec::new());
    let is_karaka =
        |name: &&str| karaka[1..].iter().any(|it| it.printed == *name || it.spellings.iter().any(|it| it == name));
    Ok(!used.iter().any(is_karaka))
}
