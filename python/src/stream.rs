//! Work that runs on threads of its own, and that Python polls.
//!
//! Those threads never touch the interpreter: they ask for inputs and hand over results as events. So a generator runs on
//! the thread that made it, Ctrl-C is seen between polls, and the interpreter can end at any time.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use yojana::{Error, Fault, Results};

use crate::errors::{exception, fields, raised};
use crate::values::Input;

/// The work pauses when so many events wait.
const WAITING_EVENTS: usize = 256;
/// Ctrl-C is seen within this time.
const POLL_TIME: Duration = Duration::from_millis(50);
/// As large as the main thread's, for which the library's limits on nesting are made.
const STACK_BYTES: usize = 8 << 20;

/// Its kind, and what makes its value once the interpreter is at hand.
type Event = (&'static str, Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>);

/// What can cross to Python from any thread.
pub trait Value: for<'py> IntoPyObject<'py> + Send + 'static {}
impl<T: for<'py> IntoPyObject<'py> + Send + 'static> Value for T {}

/// Why work ends early.
pub enum Stop {
    Failed(Error),
    /// Python has dropped the stream.
    Abandoned,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The working side's way to Python.
#[derive(Clone)]
pub struct Outbox(SyncSender<Event>);

impl Outbox {
    pub fn send(&self, kind: &'static str, value: impl Value) -> Result<(), Stop> {
        self.0.send((kind, Box::new(move |py| value.into_py_any(py)))).map_err(|_| Stop::Abandoned)
    }

    fn send_error(&self, kind: &'static str, error: Error) -> Result<(), Stop> {
        self.0.send((kind, Box::new(move |py| exception(py, &error).map(Bound::unbind)))).map_err(|_| Stop::Abandoned)
    }

    pub fn warn(&self, warning: &Fault) {
        // The next result finds out if nobody listens.
        let _ = self.send("warning", fields(warning));
    }

    /// An input that cannot be read, after which the others go on.
    pub fn unread(&self, fault: Fault) -> Result<(), Stop> {
        self.send_error("unread", fault.into())
    }

    /// Sends what `shape` makes of each result.
    pub fn send_all<T: Send + 'static, V: Value>(
        &self,
        results: Results<'_, T>,
        threads: usize,
        shape: impl Fn(T) -> Result<V, Error>,
    ) -> Result<(), Stop> {
        let outbox = self.clone();
        let results = results.with_warnings(move |warning| outbox.warn(warning));
        results.in_parallel(threads, |result| match result.and_then(&shape) {
            Ok(value) => self.send("result", value),
            Err(Error::Input(fault)) => self.unread(fault),
            Err(error) => Err(error.into()),
        })
    }
}

/// The inputs that Python feeds, asked for as they are needed.
pub type Inputs = Box<dyn Iterator<Item = yojana::Input>>;

#[pyclass(frozen, module = "yojana._native")]
pub struct Stream {
    events: Mutex<Receiver<Event>>,
    inputs: Sender<Vec<yojana::Input>>,
}

impl Stream {
    pub fn start(work: impl FnOnce(Inputs, &Outbox) -> Result<(), Stop> + Send + 'static) -> PyResult<Self> {
        let ((outbox, events), (inputs, fed)) = (mpsc::sync_channel(WAITING_EVENTS), mpsc::channel::<Vec<_>>());
        let run = move || {
            let (asker, outbox) = (Outbox(outbox.clone()), Outbox(outbox));
            let ask = move || asker.send("need", false).ok().and_then(|()| fed.recv().ok()).filter(|it| !it.is_empty());
            let _ = match work(Box::new(std::iter::from_fn(ask).fuse().flatten()), &outbox) {
                Err(Stop::Failed(error)) => outbox.send_error("failure", error),
                _ => outbox.send("end", false),
            };
        };
        let started = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run);
        started.map_err(|cause| raised(Error::Usage(format!("cannot start threads: {cause}"))))?;
        Ok(Self { events: Mutex::new(events), inputs })
    }
}

#[pymethods]
impl Stream {
    /// The events so far. It waits a moment for the first, and may give none.
    fn poll(&self, py: Python<'_>) -> PyResult<Vec<(&'static str, Py<PyAny>)>> {
        let events: Option<Vec<Event>> = py.detach(|| {
            let events = self.events.lock().unwrap_or_else(PoisonError::into_inner);
            match events.recv_timeout(POLL_TIME) {
                Ok(first) => Some([first].into_iter().chain(events.try_iter().take(WAITING_EVENTS)).collect()),
                Err(RecvTimeoutError::Timeout) => Some(Vec::new()),
                Err(RecvTimeoutError::Disconnected) => None,
            }
        });
        // Only a panic ends the work without a last event.
        let Some(events) = events else { return Ok(vec![("lost", py.None())]) };
        events.into_iter().map(|(kind, value)| Ok((kind, value(py)?))).collect()
    }

    /// Answers the event `need`. An empty list ends the inputs.
    fn feed(&self, inputs: Vec<Bound<'_, Input>>) {
        // Work that has ended needs none.
        let _ = self.inputs.send(inputs.iter().map(|input| input.get().0.clone()).collect());
    }
}
