//! Reports on standard output; messages and progress on standard error.

use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressStyle};

use crate::error::{Error, Fault};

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

/// Drawn only if standard error is a terminal, and wiped when dropped.
pub(super) fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {human_pos} done in {elapsed}");
    let bar = ProgressBar::new_spinner().with_finish(indicatif::ProgressFinish::AndClear);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}

/// Shows how many passes of a fit are done, of how many. Drawn only if standard error is a terminal, and wiped when dropped.
pub(crate) fn pass_progress() -> impl Fn(usize, usize) + Sync {
    let style = ProgressStyle::with_template("pass {pos} of {len} {bar:30} {eta} left");
    let bar = progress_bar().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    move |done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    }
}
