//! Speed and memory of `yojana project` on one thread, for targets that are words alone.
//!
//! `YOJANA_BENCH_EN_HI` and `YOJANA_BENCH_EN_FR` name corpus folders to use in place of the bundled ones.

mod common;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// A corpus is repeated until it has this many pairs: once to show start-up, and then enough to hide it.
const SIZES: [usize; 3] = [1, 3_000, 15_000];

fn main() -> io::Result<()> {
    let scratch = tempfile::tempdir()?;
    let corpora = [
        ("en-hi", common::data("YOJANA_BENCH_EN_HI", "corpora/en-hi"), "source.conllu"),
        ("en-fr", common::data("YOJANA_BENCH_EN_FR", "corpora/en-fr"), "source.conllu"),
        ("en-hi-link", Path::new(env!("CARGO_MANIFEST_DIR")).join("corpora/en-hi-link"), "source.link"),
    ];
    for (pack, folder, source) in corpora {
        let read = |name: &str| fs::read_to_string(folder.join(name));
        let texts = [read(source)? + "\n", words_alone(&read("target.conllu")?), read("align.txt")?];
        let pairs = texts[2].lines().count().max(1);
        let paths = ["source", "target", "align"].map(|name| scratch.path().join(name));
        for copies in SIZES.map(|size| size.div_ceil(pairs)) {
            for (path, text) in paths.iter().zip(&texts) {
                let mut file = File::create(path)?;
                (0..copies).try_for_each(|_| file.write_all(text.as_bytes()))?;
            }
            let ([source, target, align], rules) = (&paths, format!("--rules={pack}"));
            common::measure(
                &format!("{pack}, corpus × {copies}"),
                pairs * copies,
                &[&"project", &rules, &"--threads=1", &"--source", source, &"--target", target, &"--align", align],
            )?;
        }
    }
    Ok(())
}

/// CoNLL-U with nothing but ID and FORM.
fn words_alone(conllu: &str) -> String {
    let row = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [id, form, _, ..] => format!("{id}\t{form}{}\n", "\t_".repeat(8)),
        _ => format!("{line}\n"),
    };
    conllu.lines().map(row).collect::<String>() + "\n"
}
