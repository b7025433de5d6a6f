//! Speed and memory of `yojana convert` on one thread.
//!
//! `YOJANA_BENCH_PENN` names a file of Penn trees to use in place of the bundled sample.

mod common;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// A smaller file is repeated until it has this many trees, so that it fills the batches.
const FEWEST_TREES: usize = 1_500;

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let penn = common::data("YOJANA_BENCH_PENN", "corpora/en-ud/sample.ptb");
    let gillon = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpora/sa-gillon/constructions.txt");
    for (pack, source, sizes) in
        [("en-ud", &penn, &[1, 100][..]), ("en-collins", &penn, &[10]), ("sa-gillon", &gillon, &[10])]
    {
        let text = fs::read_to_string(source)? + "\n";
        let trees = count(pack, &text)?;
        for size in sizes {
            let (path, copies) = (folder.path().join("trees"), size * FEWEST_TREES.div_ceil(trees.max(1)));
            let mut file = File::create(&path)?;
            (0..copies).try_for_each(|_| file.write_all(text.as_bytes()))?;
            let name = format!("{pack}, file × {size}");
            common::measure(&name, trees * copies, &[&"convert", &"--rules", &pack, &"--threads", &"1", &path])?;
        }
    }
    Ok(())
}

/// Counts by running the command: a child's peak memory starts from that of this process, which must stay small.
fn count(pack: &str, text: &str) -> io::Result<usize> {
    let mut file = tempfile::NamedTempFile::new()?;
    file.write_all(text.as_bytes())?;
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_yojana"));
    let output = command.args(["convert", "--rules", pack]).arg(file.path()).output()?;
    Ok(String::from_utf8_lossy(&output.stdout).matches("# sent_id = ").count())
}
