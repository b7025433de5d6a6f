//! `yojana project` and `yojana::project`, from outside.

#![allow(clippy::unwrap_used)]

mod aligners;
mod bad_input;
#[path = "../common/mod.rs"]
mod common;
mod eval_and_tune;
mod links;
mod new_pair;
mod universal;

use common::{Run, Scratch};

/// Runs the command on three texts, with further `flags`.
fn project(pack: &str, [source, target, align]: [&str; 3], flags: &[&str]) -> Run {
    let scratch = Scratch::new();
    scratch.write("source", source).write("target", target).write("align", align);
    let arguments = ["project", "--rules", pack, "--source", "source", "--target", "target", "--align", "align"];
    scratch.run(&[&arguments, flags].concat())
}

/// CoNLL-U for a sentence whose words are written `form/UPOS/head/relation`.
fn conllu(words: &str) -> String {
    let row = |(word, id): (&str, usize)| {
        let cells: Vec<&str> = word.split('/').chain(["_"; 3]).collect();
        format!("{id}\t{}\t_\t{}\t_\t_\t{}\t{}\t_\t_\n", cells[0], cells[1], cells[2], cells[3])
    };
    words.split_whitespace().zip(1..).map(row).collect::<String>() + "\n"
}

fn corpus_file(pack: &str, name: &str) -> String {
    std::fs::read_to_string(common::project_file(&format!("corpora/{pack}/{name}"))).unwrap()
}

/// The number after `name` at the start of a line that `yojana eval` printed.
#[track_caller]
fn figure(report: &str, name: &str) -> f64 {
    let rest = report.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix("  ")).unwrap();
    rest.split_whitespace().next().unwrap().parse().unwrap()
}
