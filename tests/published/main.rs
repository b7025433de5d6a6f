//! Texts as they are published: their scripts, verse ids, headers, markup and sentences.

#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;
mod files;
mod scripts;
mod sentences;

/// Each sentence of CoNLL-U as `id: its words`, with no punctuation.
fn sentences(conllu: &str) -> Vec<String> {
    let show = |sentence: &str| {
        let id = sentence.lines().find_map(|line| line.strip_prefix("# sent_id = ")).unwrap();
        let rows = sentence.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let words = rows.filter(|row| row[0].parse::<usize>().is_ok() && row[3] != "PUNCT");
        format!("{id}: {}", words.map(|row| row[1]).collect::<Vec<_>>().join(" "))
    };
    conllu.split_terminator("\n\n").map(show).collect()
}
