//! Reports on standard output; messages and progress on standard error.

use std::io::{self, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::error::{Error, Fault};
use crate::runner::Notice;

/// A shorter run shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
pub(crate) fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", harmless(message));
}

/// Users' text must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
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

/// Shows the faults and the progress of a run.
pub(crate) fn listener() -> impl Fn(Notice<'_>) + Send + Sync {
    let (started, shown) = (Instant::now(), Mutex::new(None::<ProgressBar>));
    move |notice| {
        let Ok(mut shown) = shown.lock() else { return };
        let message = match notice {
            Notice::Warning(warning) => warning.report(true),
            Notice::Unread(fault) => fault.report(false),
            Notice::Remark(remark) => remark.to_owned(),
            Notice::Progress { done, total } => {
                if total == Some(done) {
                    *shown = None;
                } else if started.elapsed() > QUIET_TIME {
                    shown.get_or_insert_with(|| progress_bar(total)).set_position(done as u64);
                }
                return;
            }
        };
        shown.as_ref().map_or_else(|| say(&message), |bar| bar.suspend(|| say(&message)));
    }
}

/// Counts inputs, or the passes of a fit of `total`. Drawn only if standard error is a terminal, and wiped when dropped.
fn progress_bar(total: Option<usize>) -> ProgressBar {
    let (bar, template) = match total {
        Some(passes) => (ProgressBar::new(passes as u64), "pass {pos} of {len} {bar:30} {eta} left"),
        None => (ProgressBar::new_spinner(), "{spinner} {human_pos} done in {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    bar.with_finish(indicatif::ProgressFinish::AndClear).with_style(style)
}
