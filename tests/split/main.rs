//! `yojana split`, and printed text in the commands that build on it.

#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;
mod library;
mod lines;
mod own_packs;
mod parsing;
