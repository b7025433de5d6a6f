//! The flag that names a job's output, and writing to it.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use same_file::Handle;

use super::console::say;
use super::{Outcome, Workers};
use crate::cli::Status;
use crate::error::{Error, Fault};
use crate::formats::atomic::AtomicFile;
use crate::formats::trees::Document;

/// Where the results go.
#[derive(Debug, clap::Args)]
pub(crate) struct Output {
    /// Write to this file, which is replaced only when the run is complete [default: standard output]
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub workers: Workers,
}

impl Outcome<String> {
    /// A fault in text between the inputs, which has no place in the output.
    pub fn stray(fault: Fault) -> Self {
        Self { results: vec![String::new()], ..Self::failed(fault) }
    }
}

impl Output {
    /// The regular file that is to be written or replaced, if there is one yet.
    pub(super) fn existing_file(&self) -> Option<Handle> {
        let handle = match &self.output {
            Some(path) => Handle::from_path(Some(path).filter(|path| path.is_file())?),
            None => Handle::stdout(),
        };
        handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
    }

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
        let (stand_in, mut stand_ins) = (document.stand_in(), 0_usize);
        // Each piece comes with whether it only stands in for an input that failed.
        let work = |item: Result<T, Fault>| {
            let Outcome { results, warnings, errors } = item.map_or_else(Outcome::failed, &work);
            let failed =
                errors.first().zip(stand_in).filter(|_| results.is_empty()).map(|(fault, write)| (write(fault), true));
            let made = results.into_iter().filter(|piece| !piece.is_empty()).map(|piece| (piece, false));
            Outcome { results: made.chain(failed).collect(), warnings, errors }
        };
        let mut is_empty = true;
        let items = items.inspect(|_| is_empty = false);
        let runner = self.workers.runner();
        let result = runner.run(items.map(Ok), work, |(piece, is_stand_in)| {
            *(if is_stand_in { &mut stand_ins } else { &mut pieces }) += 1;
            checked(document.add(&piece, out))
        });
        let result = result.and_then(|()| checked(document.finish(out).and_then(|()| out.flush())));
        if is_closed {
            return Ok(Status::Done);
        }
        let status = result.map(|()| Status::after(&runner.into_unread()))?;
        if is_empty {
            say("warning: the input is empty");
        }
        // A run that read nothing must not wipe out an earlier result.
        if pieces > 0 || status == Status::Done || (stand_ins > 0 && self.existing_file().is_none()) {
            file.map(AtomicFile::commit).transpose().map_err(cannot_write)?;
        }
        Ok(status)
    }
}
