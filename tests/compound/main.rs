//! `yojana compound`, and `eval` and `tune` for its packs, from outside.

// A failed unwrap is a failed test.
#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;
mod lines;
mod own_packs;
mod stages;

use common::Scratch;

/// The lines that `yojana compound` prints for `input`.
#[track_caller]
fn compound(scratch: &Scratch, flags: &[&str], input: &str) -> Vec<String> {
    scratch.pipe(&[&["compound"], flags].concat(), input).ok().lines().map(str::to_owned).collect()
}

/// An analysis without its types.
fn untyped(analysis: &str) -> String {
    regex::Regex::new(r">\w+").unwrap().replace_all(analysis, ">").into_owned()
}
