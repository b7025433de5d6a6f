//! The speed and memory of the release binary on one thread, as users run it: a cold process, from start to exit.
//!
//! `cargo bench` measures every job, and `cargo bench -- verse length` the rows whose names have one of those words.
//! docs/figures.md lists the variables that name other corpora than the bundled ones.

mod corpora;
mod measure;
mod synthetic;

use std::io;

use measure::Bench;

fn main() -> io::Result<()> {
    let bench = Bench::new(std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect())?;
    synthetic::start_up(&bench)?;
    corpora::growth(&bench)?;
    synthetic::new_words(&bench)?;
    synthetic::sentence_length(&bench)
}
