//! How many times as fast as another binary this one is, on input that is not repeated.

use std::io;
use std::path::Path;

use crate::corpora::{self, corpus};
use crate::measure::Bench;
use crate::synthetic;

pub fn compare(bench: &Bench, baseline: &Path) -> io::Result<()> {
    println!("{:44}{:>11}{:>11}{:>15}", "", "baseline s", "seconds", "times as fast");
    let named = |variable, bundled| corpus(variable, bundled).map(|path| path.to_string_lossy().into_owned());
    let (verse, prose) = (named("VERSE", "sa-karaka/verse.tsv")?, named("PROSE", "sa-karaka/prose.tsv")?);
    let more_prose = std::env::var("YOJANA_BENCH_MORE_PROSE").ok();
    let all_prose: Vec<&str> = [&*prose].into_iter().chain(more_prose.as_deref()).collect();
    let (compound, project) = (corpora::write_compounds(bench)?, corpora::write_parallel_text(bench, "en-hi", 1)?.0);
    bench.write("long.txt", synthetic::sanskrit(51, ""))?;
    let same = |name: &str, flags: &str, paths: &[&str]| bench.ratio(name, baseline, [(flags, paths); 2]);
    same("parse verse tables", "parse", &[&verse])?;
    same("parse prose tables", "parse", &all_prose)?;
    same("start-up: parse three words", "parse --text", &["rāmaḥ vanaṁ gacchati"])?;
    same("start-up: compound", "compound --text", &["rājapuruṣaḥ"])?;
    same("compound as written", &compound, &["written.txt"])?;
    same("project en-hi", &project, &[])?;
    same("parse 51 words", "parse", &["long.txt"])?;
    same("convert Penn trees", "convert --rules=en-ud", &[&named("PENN", "en-ud/sample.ptb")?])?;
    // A baseline may be unable to split, so it gets the tables of the same verses. No bundled corpus has both forms.
    let Some(printed) = std::env::var_os("YOJANA_BENCH_PRINTED_VERSE") else { return Ok(()) };
    let printed = std::fs::canonicalize(printed)?.to_string_lossy().into_owned();
    bench.ratio("parse printed verse, against its tables", baseline, [("parse", &[&verse]), ("parse", &[&printed])])
}
