//! The packs in use, loaded again when their files change. A broken edit leaves the last good pack in use.

use std::any::Any;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::{Map, Value, json};

use crate::compound::Compounder;
use crate::error::Error;
use crate::job::Job;
use crate::parse::Parser;
use crate::sorting::Sorting;

use crate::rules::catalogue::WrittenRule;
use crate::rules::source::{MANIFEST, Source, Stamp};
use crate::rules::{JobKind, Pack};

/// Each job's usual pack is offered before its others.
const USUAL: [&str; 4] = ["sa-karaka", "sa-gillon", "sa-samasa", "en-hi"];
/// A choice must answer at once, so the page's searches are shorter than the command line's.
const MAX_STEPS: u64 = 3_000_000;

pub(super) struct Loaded {
    pub job: Box<dyn Job>,
    pub pack: Pack,
    pub rules: Vec<WrittenRule>,
    /// These are loaded for the first request that needs them.
    compounder: OnceLock<Option<Compounder>>,
    traced: OnceLock<Result<(Pack, Parser), Error>>,
}

struct Offered {
    name: String,
    job: JobKind,
    source: Source,
    /// The folder that takes its edited rules: its own if it was named at the start, or else one in the work folder.
    writable: PathBuf,
    is_kept_in_the_work: bool,
    /// Loaded when first used.
    loaded: Option<Loaded>,
    watched: Vec<Source>,
    stamp: Stamp,
    error: Option<String>,
}

pub(super) struct Packs {
    offered: Vec<Offered>,
    /// Goes up whenever a pack is loaded again.
    version: u64,
}

impl Loaded {
    /// Compiles `pack`, which is offered for `offered_for`.
    pub fn new(pack: Pack, offered_for: JobKind) -> Result<Self, Error> {
        if pack.job == JobKind::Morphology {
            return Err(Error::Usage(format!("`{}` is a morphology pack, which makes no trees", pack.name)));
        }
        if pack.job != offered_for {
            let name = &pack.name;
            return Err(Error::Usage(format!(
                "`{name}` was a {offered_for} pack; start the server again to change its job"
            )));
        }
        let mut job = crate::jobs::load(&pack)?;
        if let Some(parser) = (&mut *job as &mut dyn Any).downcast_mut::<Parser>() {
            parser.grammar.allow_arcs_by_hand();
            fit_for_the_page(parser);
        }
        Ok(Self { rules: pack.catalogue(), job, pack, compounder: OnceLock::new(), traced: OnceLock::new() })
    }

    pub fn parser(&self) -> Option<&Parser> {
        (&*self.job as &dyn Any).downcast_ref()
    }

    /// The compound pack that a parse pack names.
    pub fn compounder(&self) -> Option<&Compounder> {
        self.compounder.get_or_init(|| self.parser()?.load_compounder().ok()).as_ref()
    }

    /// A parse pack again, with conditions that report which of their clauses fail.
    pub fn traced(&self) -> Result<&(Pack, Parser), Error> {
        let load = || {
            let pack = self.pack.with_files(Vec::new())?.inspected(true);
            let mut parser = Parser::new(&pack, true)?;
            fit_for_the_page(&mut parser);
            Ok((pack, parser))
        };
        self.traced.get_or_init(load).as_ref().map_err(Error::clone)
    }

    pub fn rule(&self, id: &str) -> Option<&WrittenRule> {
        self.rules.iter().find(|rule| rule.id == id)
    }

    /// What the pack says that each relation means.
    pub fn meanings(&self) -> BTreeMap<String, String> {
        let relations = self.pack.named::<toml::Value>("relations", &mut Vec::new()).into_iter();
        let meaning = |(name, it): (crate::rules::Text, toml::Value)| {
            Some((name.into_inner(), it.get("meaning")?.as_str()?.to_owned()))
        };
        relations.filter_map(meaning).collect()
    }

    /// The pack's folders, and those of the lexicon that it names.
    fn sources(&self) -> Vec<Source> {
        let named = |section: &str| self.pack.named::<toml::Spanned<toml::Value>>(section, &mut Vec::new());
        let lexicon = named("lexicon").into_iter().find(|(key, _)| key.get_ref() == "pack").map(|(_, name)| name);
        let lexicon = lexicon.or_else(|| self.pack.setting("lexicon", &mut Vec::new()));
        let lexicon = lexicon.and_then(|name| self.pack.source()?.find_related(name.get_ref().as_str()?).ok());
        self.pack.sources().iter().cloned().chain(lexicon).collect()
    }

    /// The file, line, citation and condition of each of the rules `ids`. Of two kinds with one id, it is the one that is edited.
    pub fn describe<'a>(&self, ids: impl IntoIterator<Item = &'a str>) -> Map<String, Value> {
        let ids: std::collections::BTreeSet<&str> = ids.into_iter().collect();
        let described = |rule: &WrittenRule| {
            (
                rule.id.clone(),
                json!({ "place": self.pack.place(rule.span.clone()), "cite": rule.cite, "when": rule.when.as_ref().map(|when| when.get_ref()), "is_editable": true }),
            )
        };
        let row = |id: &&str| {
            Some((
                id.to_string(),
                json!({ "place": self.pack.place_of_row(id)?, "cite": null, "when": null, "is_editable": false }),
            ))
        };
        ids.iter()
            .filter_map(row)
            .chain(self.rules.iter().rev().filter(|rule| ids.contains(rule.id.as_str())).map(described))
            .collect()
    }
}

impl Offered {
    fn new(pack: Pack, source: Source, is_named: bool, work: &Path) -> Self {
        let (writable, is_kept_in_the_work) = match &source {
            Source::Folder(folder) if is_named => (folder.clone(), false),
            _ => (work.join(format!("my-{}", pack.name)), true),
        };
        let source = Some(Source::Folder(writable.clone())).filter(|own| own.has(MANIFEST)).unwrap_or(source);
        let (watched, stamp) = ([pack.sources(), std::slice::from_ref(&source)].concat(), Stamp::of(&[]));
        let Pack { name, job, .. } = pack;
        Self { name, job, source, writable, is_kept_in_the_work, loaded: None, watched, stamp, error: None }
    }

    fn load(&mut self) -> Result<(), Error> {
        // Taken first, so that a save during the loading is not missed.
        self.stamp = Stamp::of(&self.watched);
        let loaded = Pack::from_source(self.source.clone()).and_then(|pack| Loaded::new(pack, self.job));
        self.error = loaded.as_ref().err().map(Error::report);
        let loaded = loaded?;
        let sources = loaded.sources();
        if sources.len() != self.watched.len() || sources.iter().zip(&self.watched).any(|(new, old)| !new.is(old)) {
            (self.stamp, self.watched) = (Stamp::of(&sources), sources);
        }
        self.loaded = Some(loaded);
        Ok(())
    }
}

impl Packs {
    /// A pack that has been edited in the page before is taken from `work`, the work folder.
    pub fn new(named: &[String], work: &Path) -> Result<Self, Error> {
        let mut built_in: Vec<String> = Source::all_built_in().map(|source| source.name()).collect();
        built_in.order_by_key(|name| !USUAL.contains(&name.as_str()));
        let mut offered: Vec<Offered> = Vec::new();
        for (at, name) in named.iter().chain(&built_in).enumerate() {
            let is_named = at < named.len();
            let source = Source::find(name).map_err(Error::Usage)?;
            let pack = match Pack::from_source(source.clone()) {
                Ok(pack) => pack,
                Err(error) if is_named => return Err(error),
                Err(_) => continue,
            };
            let is_wanted = is_named || ![JobKind::Shared, JobKind::Morphology].contains(&pack.job);
            if is_wanted && offered.iter().all(|other| other.name != pack.name) {
                let mut new = Offered::new(pack, source, is_named, work);
                if is_named {
                    new.load()?;
                }
                offered.push(new);
            }
        }
        Ok(Self { offered, version: 0 })
    }

    /// The pack `name` of `job`, or the job's first. Only offered packs can be named, never a path.
    fn offered(&mut self, job: JobKind, name: Option<&str>) -> Result<&mut Offered, Error> {
        let found = self.offered.iter_mut().find(|pack| pack.job == job && name.is_none_or(|name| pack.name == name));
        found.ok_or_else(|| not_offered(job))
    }

    pub fn get(&mut self, job: JobKind, name: Option<&str>) -> Result<&Loaded, Error> {
        let offered = self.offered(job, name)?;
        if offered.loaded.is_none() {
            offered.load()?;
        }
        offered.loaded.as_ref().ok_or_else(|| not_offered(job))
    }

    pub fn parser(&mut self) -> Result<(&Parser, &Loaded), Error> {
        let loaded = self.get(JobKind::Parse, None)?;
        Ok((loaded.parser().ok_or_else(|| not_offered(JobKind::Parse))?, loaded))
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    /// The folder that takes a pack's edited rules, and the manifest for it if it has none.
    pub fn writable(&mut self, job: JobKind, name: Option<&str>) -> Result<(PathBuf, String), Error> {
        let offered = self.offered(job, name)?;
        if offered.is_kept_in_the_work && offered.writable.is_symlink() {
            let folder = offered.writable.display();
            return Err(Error::Usage(format!(
                "{folder} is a link; to edit the pack behind it, name that with --rules"
            )));
        }
        Ok((offered.writable.clone(), Pack::extending(job, &offered.name)))
    }

    pub fn is_kept_in_the_work(&mut self, job: JobKind, name: Option<&str>) -> Result<bool, Error> {
        Ok(self.offered(job, name)?.is_kept_in_the_work)
    }

    /// Takes a pack from its writable folder, which has just been written.
    pub fn reload(&mut self, job: JobKind, name: Option<&str>) -> Result<(), Error> {
        let offered = self.offered(job, name)?;
        offered.source = Source::Folder(offered.writable.clone());
        offered.load()?;
        self.version += 1;
        Ok(())
    }

    /// Loads again each pack in use whose files have changed, and lists all.
    pub fn refresh(&mut self) -> Value {
        for pack in self.offered.iter_mut().filter(|pack| pack.loaded.is_some() || pack.error.is_some()) {
            if Stamp::of(&pack.watched) != pack.stamp && pack.load().is_ok() {
                self.version += 1;
            }
        }
        let listed = self.offered.iter().map(|pack| {
            let is_extended = pack.is_kept_in_the_work && pack.source.is(&Source::Folder(pack.writable.clone()));
            let extended_by = is_extended.then(|| pack.writable.display().to_string());
            json!({ "name": pack.name, "job": pack.job.to_string(), "error": pack.error, "extended_by": extended_by })
        });
        json!({ "version": self.version, "packs": listed.collect::<Vec<_>>() })
    }
}

fn not_offered(job: JobKind) -> Error {
    Error::Usage(format!("no such {job} pack is offered"))
}

/// The search is exact, as for `--summary`, so that the best parse is the same before and after a choice that it has.
fn fit_for_the_page(parser: &mut Parser) {
    (parser.options.beam, parser.options.budget) = (None, parser.options.budget.min(MAX_STEPS));
}
