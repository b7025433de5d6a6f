//! The packs in use, loaded again when their files change. A broken edit leaves the last good pack in use.

use std::any::Any;

use serde_json::{Map, Value, json};

use crate::error::Error;
use crate::job::Job;
use crate::parse::Parser;

use crate::rules::catalogue::WrittenRule;
use crate::rules::source::{Source, Stamp};
use crate::rules::{JobKind, Pack};

/// Each job's usual pack is offered before its others.
const USUAL: [&str; 4] = ["sa-karaka", "sa-gillon", "sa-samasa", "en-hi"];
/// A choice must answer at once, so the page's searches are shorter than the command line's.
const MAX_STEPS: u64 = 3_000_000;

pub(super) struct Loaded {
    pub job: Box<dyn Job>,
    pub pack: Pack,
    rules: Vec<WrittenRule>,
}

struct Offered {
    name: String,
    job: JobKind,
    source: Source,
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
    fn new(source: &Source) -> Result<Self, Error> {
        let pack = Pack::from_source(source.clone())?;
        if pack.job == JobKind::Morphology {
            return Err(Error::Usage(format!("`{}` is a morphology pack, which makes no trees", pack.name)));
        }
        let mut job = crate::jobs::load(&pack)?;
        if let Some(parser) = (&mut *job as &mut dyn Any).downcast_mut::<Parser>() {
            parser.grammar.allow_arcs_by_hand();
            parser.options.budget = parser.options.budget.min(MAX_STEPS);
        }
        Ok(Self { rules: pack.catalogue(), job, pack })
    }

    /// The pack's folders, and those of the lexicon that it names.
    fn sources(&self) -> Vec<Source> {
        let named = |section: &str| self.pack.named::<toml::Spanned<toml::Value>>(section, &mut Vec::new());
        let lexicon = named("lexicon").into_iter().find(|(key, _)| key.get_ref() == "pack").map(|(_, name)| name);
        let lexicon = lexicon.or_else(|| self.pack.setting("lexicon", &mut Vec::new()));
        let lexicon = lexicon.and_then(|name| self.pack.source()?.find_related(name.get_ref().as_str()?).ok());
        self.pack.sources().iter().cloned().chain(lexicon).collect()
    }

    /// The file, line, citation and condition of each of the rules `ids`.
    pub fn describe<'a>(&self, ids: impl IntoIterator<Item = &'a str>) -> Map<String, Value> {
        let ids: std::collections::BTreeSet<&str> = ids.into_iter().collect();
        let described = |rule: &WrittenRule| {
            (
                rule.id.clone(),
                json!({ "place": self.pack.place(rule.span.clone()), "cite": rule.cite, "when": rule.when.as_ref().map(|when| when.get_ref()) }),
            )
        };
        let row = |id: &&str| {
            Some((id.to_string(), json!({ "place": self.pack.place_of_row(id)?, "cite": null, "when": null })))
        };
        ids.iter()
            .filter_map(row)
            .chain(self.rules.iter().filter(|rule| ids.contains(rule.id.as_str())).map(described))
            .collect()
    }
}

impl Offered {
    fn load(&mut self) -> Result<(), Error> {
        // Taken first, so that a save during the loading is not missed.
        self.stamp = Stamp::of(&self.watched);
        let loaded = Loaded::new(&self.source).and_then(|loaded| {
            let changed_job = || {
                Error::Usage(format!(
                    "`{}` was a {} pack; start the server again to change its job",
                    self.name, self.job
                ))
            };
            if loaded.pack.job == self.job { Ok(loaded) } else { Err(changed_job()) }
        });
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
    pub fn new(named: &[String]) -> Result<Self, Error> {
        let mut built_in: Vec<String> = Source::all_built_in().map(|source| source.name()).collect();
        built_in.sort_by_key(|name| !USUAL.contains(&name.as_str()));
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
                let (watched, stamp) = (pack.sources().to_vec(), Stamp::of(&[]));
                let mut new =
                    Offered { name: pack.name, job: pack.job, source, loaded: None, watched, stamp, error: None };
                if is_named {
                    new.load()?;
                }
                offered.push(new);
            }
        }
        Ok(Self { offered, version: 0 })
    }

    /// The pack `name` of `job`, or the job's first. Only offered packs can be named, never a path.
    pub fn get(&mut self, job: JobKind, name: Option<&str>) -> Result<&Loaded, Error> {
        let missing = || Error::Usage(format!("no such {job} pack is offered"));
        let offered = self
            .offered
            .iter_mut()
            .find(|pack| pack.job == job && name.is_none_or(|name| pack.name == name))
            .ok_or_else(missing)?;
        if offered.loaded.is_none() {
            offered.load()?;
        }
        offered.loaded.as_ref().ok_or_else(missing)
    }

    pub fn parser(&mut self) -> Result<(&Parser, &Loaded), Error> {
        let loaded = self.get(JobKind::Parse, None)?;
        let parser = (&*loaded.job as &dyn Any).downcast_ref();
        Ok((parser.ok_or_else(|| Error::Usage("no parse pack is offered".into()))?, loaded))
    }

    /// Loads again each pack in use whose files have changed, and lists all.
    pub fn refresh(&mut self) -> Value {
        for pack in self.offered.iter_mut().filter(|pack| pack.loaded.is_some() || pack.error.is_some()) {
            if Stamp::of(&pack.watched) != pack.stamp && pack.load().is_ok() {
                self.version += 1;
            }
        }
        let listed = self
            .offered
            .iter()
            .map(|pack| json!({ "name": pack.name, "job": pack.job.to_string(), "error": pack.error }));
        json!({ "version": self.version, "packs": listed.collect::<Vec<_>>() })
    }
}
