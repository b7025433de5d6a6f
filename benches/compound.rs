//! The speed of each stage. `YOJANA_COMPOUNDS` names a file of annotated compounds as `yojana eval` reads
//! them, in Devanagari or IAST, or in the script that `YOJANA_SCRIPT` names.

mod common;

use std::ffi::OsStr;
use std::{env, fs, io};

/// The members of `analysis`, without its brackets and types.
fn members(analysis: &str) -> Vec<&str> {
    analysis.split('-').filter_map(|member| member.trim_start_matches('<').split('>').next()).collect()
}

fn main() -> io::Result<()> {
    common::measure("one compound, cold", 1, &[&"compound", &"--text", &"sumitrānandavardhanaḥ"])?;

    let gold = fs::read_to_string(common::data("YOJANA_COMPOUNDS", "corpora/sa-samasa/compounds.tsv"))?;
    let gold: Vec<&str> = gold.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let split: Vec<Vec<&str>> = gold.iter().filter_map(|line| line.rsplit('\t').next()).map(members).collect();
    let written: Vec<String> = gold.iter().filter_map(|line| Some(line.split_once('\t')?.0.to_owned())).collect();
    let hyphenated: Vec<String> = split.iter().map(|members| members.join("-")).collect();
    let long: Vec<&str> = split.iter().map(|members| members[0]).cycle().take(100).collect();

    let folder = tempfile::tempdir()?;
    let (path, script) =
        (folder.path().join("compounds.txt"), env::var("YOJANA_SCRIPT").map(|it| format!("--script={it}")));
    let runs = [
        ("split already, one thread", &hyphenated, 100_000, "--best=1"),
        ("split already, paraphrased, one thread", &hyphenated, 10_000, "--paraphrase"),
        ("written, one thread", &written, 1000, "--best=1"),
        ("one compound of 100 members", &vec![long.join("-")], 1, "--best=1"),
    ];
    for (name, lines, count, flag) in runs.into_iter().filter(|run| !run.1.is_empty()) {
        fs::write(&path, lines.iter().cycle().take(count).flat_map(|line| [line, "\n"]).collect::<String>())?;
        let mut arguments: Vec<&dyn AsRef<OsStr>> = vec![&"compound", &"--threads=1", &flag, &path];
        arguments.extend(script.iter().map(|script| script as &dyn AsRef<OsStr>));
        common::measure(name, count, &arguments)?;
    }
    Ok(())
}
