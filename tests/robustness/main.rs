//! Every reader against files as people save them, files past the limits and damaged files; and outputs that fail.

#![allow(clippy::unwrap_used, clippy::panic)]

#[path = "../common/mod.rs"]
mod common;
mod damage;
mod folders;
mod fuzz_inputs;
mod fuzz_packs;
mod limits;
mod outputs;
mod pipes;
mod saved_files;
mod tables;
mod workbooks;

/// The text of a file of this package.
fn bundled(relative: &str) -> String {
    std::fs::read_to_string(common::project_file(relative)).unwrap()
}
