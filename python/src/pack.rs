//! The calls on a pack. Those that can take long give a stream with one result, so that Ctrl-C ends the wait.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use yojana::Error;
use yojana::pack::{self, About, Examples, Fitting, Notice, Scoring};

use crate::errors::{FaultFields, all_fields, detached};
use crate::stream::{Inputs, Stream, Value};

#[pyclass(frozen, module = "yojana._native")]
pub struct Pack(pack::Pack);

type Write = Box<dyn FnMut() -> Result<(), Error> + Send>;

/// Files that only Python's thread writes, so that a run that was interrupted changes nothing.
#[pyclass(frozen, module = "yojana._native")]
pub struct Unsaved(Mutex<Write>);

#[pymethods]
impl Unsaved {
    fn save(&self, py: Python<'_>) -> PyResult<()> {
        detached(py, || self.0.lock().unwrap_or_else(PoisonError::into_inner)())
    }
}

fn examples(examples: &Examples) -> (usize, Vec<FaultFields>, Vec<FaultFields>) {
    (examples.count, all_fields(&examples.failures), all_fields(&examples.losers))
}

impl Pack {
    fn start<V: Value>(
        &self,
        work: impl FnOnce(pack::Pack, Inputs) -> Result<V, Error> + Send + 'static,
    ) -> PyResult<Stream> {
        let pack = self.0.clone();
        Stream::start(move |inputs, out| {
            let outbox = out.clone();
            let pack = pack.with_listener(move |notice| match notice {
                Notice::Warning(warning) => outbox.warn(warning),
                Notice::Unread(fault) => drop(outbox.unread(fault.clone())),
                _ => (),
            });
            out.send("result", work(pack, inputs)?)
        })
    }
}

#[pymethods]
impl Pack {
    #[new]
    fn new(py: Python<'_>, rules: &str, mode: Option<&str>, exact: bool) -> PyResult<Self> {
        let pack = detached(py, || pack::Pack::open(rules))?.with_exact(exact);
        Ok(Self(mode.into_iter().fold(pack, pack::Pack::with_mode)))
    }

    fn about(&self, py: Python<'_>) -> PyResult<(String, String, String)> {
        detached(py, || self.0.about()).map(|About { name, job, description, .. }| (name, job, description))
    }

    fn copy_to(&self, py: Python<'_>, folder: PathBuf, extend: bool) -> PyResult<()> {
        detached(py, || if extend { self.0.extend_in(folder) } else { self.0.copy_to(folder) }).map(drop)
    }

    fn check(&self) -> PyResult<Stream> {
        self.start(|pack, _| {
            let check = pack.check()?;
            Ok((check.to_string(), examples(&check.examples), all_fields(&check.warnings), check.advice))
        })
    }

    fn test(&self, corpus: Option<PathBuf>) -> PyResult<Stream> {
        self.start(move |pack, _| {
            let mut test = pack.test(corpus.as_deref())?;
            let found = (test.to_string(), examples(&test.examples), test.inputs, test.changed());
            Ok((found, Unsaved(Mutex::new(Box::new(move || test.accept())))))
        })
    }

    fn explain(&self, why_not: Option<String>) -> PyResult<Stream> {
        self.start(|pack, inputs| match why_not {
            Some(arc) => Ok(pack.why_not(inputs, &arc)?.to_string()),
            None => Ok(pack.explain(inputs)?.to_string()),
        })
    }

    fn diff(&self, new: &Self, samples: usize) -> PyResult<Stream> {
        let new = new.0.clone();
        self.start(move |pack, inputs| Ok(pack.diff(&new, inputs, samples)?.to_string()))
    }

    fn coverage(&self) -> PyResult<Stream> {
        self.start(|pack, inputs| Ok(pack.coverage(inputs)?.to_string()))
    }

    fn evaluate(&self, weights: bool, bare: bool, folds: Option<u16>, method: Option<String>) -> PyResult<Stream> {
        let mut scoring = Scoring::default();
        (scoring.no_weights, scoring.bare, scoring.folds, scoring.method) = (!weights, bare, folds, method);
        self.start(move |pack, gold| {
            let evaluation = pack.evaluate(gold, &scoring)?;
            let names = Vec::from_iter(evaluation.scores().map(|(name, _)| name.to_owned()));
            Ok((evaluation.to_string(), names, evaluation.to_json()))
        })
    }

    fn tune(&self, fresh: bool, epochs: Option<u16>, seed: u64) -> PyResult<Stream> {
        let mut fitting = Fitting::default();
        (fitting.fresh, fitting.epochs, fitting.seed) = (fresh, epochs, seed);
        self.start(move |pack, gold| {
            let tuning = pack.tune(gold, &fitting)?;
            Ok((tuning.to_string(), Unsaved(Mutex::new(Box::new(move || tuning.save())))))
        })
    }
}

#[pyfunction]
pub fn built_in_packs(py: Python<'_>) -> PyResult<Vec<String>> {
    detached(py, || pack::Pack::built_in().map(|pack| Ok(pack.about()?.name)).collect())
}
