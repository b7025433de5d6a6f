//! `yojana parse`, `eval` and `tune`, from outside.

#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;

mod anvaya;
mod constraints;
mod eval_and_tune;
mod exchange;
mod formats;
mod search;
mod summary;
mod text;
mod universal;

use common::Scratch;

/// A table of `word=analysis/analysis` between spaces.
fn table(words: &str) -> String {
    let row = |(word, index): (&str, usize)| format!("{index}\t{}\n", word.replacen('=', "\t", 1));
    "index\tword\tmorph_analysis\n".to_owned() + &words.split(' ').zip(1..).map(row).collect::<String>()
}

/// A scratch folder with the pack `mine`: `sa-minimal`, and then `rules`.
fn extended(rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", format!("format = 1\njob = \"parse\"\nextends = \"sa-minimal\"\n{rules}"));
    scratch
}

/// The values of the comment `name`, one for each parse that has it.
fn comments(conllu: &str, name: &str) -> Vec<String> {
    conllu.lines().filter_map(|line| line.strip_prefix(&format!("# {name} = ")).map(str::to_owned)).collect()
}
