//! Running a job over a stream of inputs: on all cores, in input order, in flat memory.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use crate::cli::Status;
use crate::error::{Error, Fault};
use crate::formats::atomic::AtomicFile;
use crate::formats::input::{Found, Input, find_files};
use crate::formats::trees::Document;
use crate::regression::snapshot;

/// Items read for each thread before their results are written.
const ITEMS_PER_THREAD: usize = 256;
/// A shorter run shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);

/// Where the input is.
#[derive(Debug, clap::Args)]
pub(crate) struct Inputs {
    /// Files or folders to read [default: standard input]
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// The input itself, in place of files
    #[arg(long, conflicts_with = "paths", allow_hyphen_values = true)]
    pub text: Option<String>,
}

impl Inputs {
    /// Opens each input when it is reached. In a folder, only files with one of `extensions` are read.
    pub fn open<'a>(&'a self, extensions: &'a [&str]) -> Box<dyn Iterator<Item = Result<Input, Fault>> + 'a> {
        match (&self.text, &self.paths[..]) {
            (Some(text), _) => Box::new(std::iter::once(Ok(Input::from_text("text", text)))),
            (None, []) => Box::new(std::iter::once(Input::open("-".as_ref()))),
            (None, paths) => Box::new(open_all(paths, extensions)),
        }
    }
}

/// Opens the files under `paths`, and says which files of a folder it passes over.
pub(crate) fn open_all<'a>(
    paths: &'a [PathBuf],
    extensions: &'a [&str],
) -> impl Iterator<Item = Result<Input, Fault>> + 'a {
    find_files(paths, extensions).filter_map(move |found| match found {
        Ok(Found::File(path)) => Some(Input::open(&path)),
        Ok(Found::Stray(path)) if path.ends_with(snapshot::FILE) => None,
        Ok(Found::Stray(path)) => {
            let message = format!("passed over: in a folder, only .{} files are read", extensions.join(", ."));
            say(&Fault::in_file(path.display(), message).report(true));
            None
        }
        Err(fault) => Some(Err(fault)),
    })
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
pub(crate) fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", harmless(message));
}

/// Users' text must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// What became of one item.
#[derive(Debug)]
pub(crate) struct Outcome<R> {
    pub results: Vec<R>,
    /// Each message is shown once in a run.
    pub warnings: Vec<Fault>,
    /// Any of these makes the exit status 1.
    pub errors: Vec<Fault>,
}

impl<R> Outcome<R> {
    pub fn of(results: impl IntoIterator<Item = R>) -> Self {
        Self { results: results.into_iter().collect(), warnings: Vec::new(), errors: Vec::new() }
    }

    pub fn failed(fault: Fault) -> Self {
        Self { errors: vec![fault], ..Self::of([]) }
    }
}

/// How many threads to use.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct Workers {
    /// Threads to use; the output is the same for any number [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Workers {
    pub fn pool(&self) -> Result<rayon::ThreadPool, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, NonZeroUsize::get).min(1024));
        pool.stack_size(8 << 20).build().map_err(|cause| Error::Usage(format!("cannot start threads: {cause}")))
    }

    /// Does `work` on every item and hands the results to `take` in input order.
    /// Faults are reported as they come, and the other items go on.
    pub fn run<T: Send, R: Send>(
        &self,
        mut items: impl Iterator<Item = Result<T, Fault>>,
        work: impl Fn(T) -> Outcome<R> + Sync,
        mut take: impl FnMut(R) -> Result<(), Error>,
    ) -> Result<Status, Error> {
        let pool = self.pool()?;
        let (started, mut progress, mut done) = (Instant::now(), None, 0);
        let (mut status, mut warned) = (Status::Done, HashSet::new());
        loop {
            let batch: Vec<_> = items.by_ref().take(ITEMS_PER_THREAD * pool.current_num_threads()).collect();
            if batch.is_empty() {
                return Ok(status);
            }
            done += batch.len() as u64;
            let outcomes: Vec<Outcome<R>> = pool.install(|| {
                batch.into_par_iter().with_max_len(4).map(|item| item.map_or_else(Outcome::failed, &work)).collect()
            });
            if started.elapsed() > QUIET_TIME {
                progress.get_or_insert_with(progress_bar).set_position(done);
            }
            for outcome in outcomes {
                let warnings = outcome.warnings.iter().filter(|warning| warned.insert(warning.message().to_owned()));
                for report in warnings
                    .map(|warning| warning.report(true))
                    .chain(outcome.errors.iter().map(|error| error.report(false)))
                {
                    progress.as_ref().map_or_else(|| say(&report), |bar: &ProgressBar| bar.suspend(|| say(&report)));
                }
                if !outcome.errors.is_empty() {
                    status = Status::Failed;
                }
                outcome.results.into_iter().try_for_each(&mut take)?;
            }
        }
    }
}

/// Drawn only if standard error is a terminal, and wiped when dropped.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {human_pos} done in {elapsed}");
    let bar = ProgressBar::new_spinner().with_finish(indicatif::ProgressFinish::AndClear);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}

/// A bar for the passes of a fit. Drawn only if standard error is a terminal.
pub(crate) fn passes_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("pass {pos} of {len} {bar:30} {eta} left");
    progress_bar().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Where the results go.
#[derive(Debug, clap::Args)]
pub(crate) struct Output {
    /// Write to this file, which is replaced only when the run is complete [default: standard output]
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub workers: Workers,
}

impl Output {
    /// Does `work` on every item, and writes the pieces of text that it gives as one `document`.
    pub fn write<T: Send>(
        &self,
        mut document: Box<dyn Document>,
        items: impl Iterator<Item = Result<T, Fault>>,
        work: impl Fn(T) -> Outcome<String> + Sync,
    ) -> Result<Status, Error> {
        let name = self.output.as_ref().map_or("standard output".into(), |path| path.display().to_string());
        let cannot_write = |cause: io::Error| Error::Input(Fault::in_file(&name, format!("cannot write: {cause}")));
        let mut file = self.output.as_deref().map(AtomicFile::create).transpose().map_err(cannot_write)?;
        let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout());
        let out: &mut dyn Write = if let Some(file) = &mut file { file } else { &mut stdout };
        let (mut pieces, mut is_closed) = (0_usize, false);
        let mut checked = |written: io::Result<()>| {
            written.inspect_err(|cause| is_closed = cause.kind() == io::ErrorKind::BrokenPipe).map_err(cannot_write)
        };
        let result = self.workers.run(items, work, |piece| {
            pieces += 1;
            checked(document.add(&piece, out))
        });
        let result =
            result.and_then(|status| checked(document.finish(out).and_then(|()| out.flush())).map(|()| status));
        if is_closed {
            return Ok(Status::Done);
        }
        let status = result?;
        if pieces == 0 && status == Status::Done {
            say("warning: the input is empty");
        }
        // A run that read nothing must not wipe out an earlier result.
        if pieces > 0 || status == Status::Done {
            file.map(AtomicFile::commit).transpose().map_err(cannot_write)?;
        }
        Ok(status)
    }
}

/// Prints a report to standard output. A closed pipe is no error.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Fault::in_file("standard output", format!("cannot write: {cause}")).into())
        }
        _ => Ok(()),
    }
}

/// Prints a report that quotes users' text.
pub(crate) fn print_plain(text: &str) -> Result<(), Error> {
    print(&harmless(text))
}
