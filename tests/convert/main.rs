//! `yojana convert` and `yojana::convert`, from outside.

#![allow(clippy::unwrap_used)]

mod bad_input;
#[path = "../common/mod.rs"]
mod common;
mod drawing;
mod english;
mod eval;
mod other_tools;
mod own_packs;
mod reverse;
mod sanskrit;
mod untagged;

use common::{Run, Scratch};

fn convert(pack: &str, trees: &str) -> Run {
    Scratch::new().pipe(&["convert", "--rules", pack], trees)
}

/// The cells of each word's row.
fn rows(conllu: &str) -> Vec<Vec<&str>> {
    let rows = conllu.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(|row| row[0].parse::<usize>().is_ok()).collect()
}

/// One column of every word, joined by spaces. FORM is 1 and HEAD is 6.
fn column(conllu: &str, at: usize) -> String {
    rows(conllu).iter().map(|row| row[at]).collect::<Vec<_>>().join(" ")
}

fn corpus(name: &str) -> String {
    std::fs::read_to_string(common::project_file(&format!("corpora/{name}"))).unwrap()
}
