//! The speed and memory of the release binary on one thread, as users run it: a cold process, from start to exit.
//!
//! `cargo bench` measures every job, and `cargo bench -- verse length` the rows whose names have one of those words.
//! `cargo bench -- --baseline=BINARY` gives the ratios to another build instead.
//! docs/figures.md lists the variables that name other corpora than the bundled ones.

mod baseline;
mod corpora;
mod measure;
mod synthetic;

use std::io;

use measure::Bench;

fn main() -> io::Result<()> {
    let (flags, filters): (Vec<_>, _) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    let bench = Bench::new(filters)?;
    if let Some(binary) = flags.iter().find_map(|flag| flag.strip_prefix("--baseline=")) {
        return baseline::compare(&bench, &std::fs::canonicalize(binary)?);
    }
    println!("{:44}{:>10}{:>11}{:>11}{:>8}", "", "items", "seconds", "a second", "MB");
    synthetic::start_up(&bench)?;
    corpora::growth(&bench)?;
    synthetic::new_words(&bench)?;
    synthetic::sentence_length(&bench)
}
