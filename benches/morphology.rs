//! The analyser's start and speed. `YOJANA_TEXT` names a file with a sentence on each line, in
//! Devanagari or IAST, or in the script that `YOJANA_SCRIPT` names.

mod common;

use std::{env, fs, io};

/// The text is repeated until it has this many sentences.
const SENTENCES: usize = 10_000;

fn main() -> io::Result<()> {
    common::measure("one sentence, cold", 1, &[&"analyze", &"--text", &"rāmaḥ vanaṁ gacchati"])?;

    let text = fs::read_to_string(common::data("YOJANA_TEXT", "corpora/sa-lexicon/sentences.txt"))?;
    let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).cycle().take(SENTENCES).collect();
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("text.txt");
    fs::write(&path, lines.join("\n"))?;
    let script = env::var("YOJANA_SCRIPT").map(|name| format!("--script={name}"));
    let mut arguments: Vec<&dyn AsRef<std::ffi::OsStr>> = vec![&"analyze", &"--threads=1", &path];
    if let Ok(script) = &script {
        arguments.push(script);
    }
    common::measure("sentences, one thread", lines.len(), &arguments)
}
