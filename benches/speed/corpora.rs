//! Each job on a real corpus: once for its rate, and ten times to show that memory stays flat.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::measure::Bench;

const SIZES: [usize; 2] = [1, 10];
const SENTENCE: &str = "# sent_id";

/// The path in `YOJANA_BENCH_{variable}`, or else the one under `corpora/`.
pub fn corpus(variable: &str, bundled: &str) -> io::Result<PathBuf> {
    let bundled = || Path::new(env!("CARGO_MANIFEST_DIR")).join("corpora").join(bundled);
    fs::canonicalize(env::var_os(format!("YOJANA_BENCH_{variable}")).map_or_else(bundled, PathBuf::from))
}

fn rows(name: &str) -> impl Iterator<Item = (String, usize)> {
    SIZES.into_iter().map(move |size| (format!("{name} × {size}"), size))
}

pub fn growth(bench: &Bench) -> io::Result<()> {
    for (name, flags, variable, bundled, item_start) in [
        ("parse prose tables", "parse", "PROSE", "sa-karaka/prose.tsv", SENTENCE),
        ("parse verse tables", "parse", "VERSE", "sa-karaka/verse.tsv", SENTENCE),
        ("parse text", "parse", "TEXT", "sa-lexicon/sentences.txt", SENTENCE),
        ("split printed text", "split", "PRINTED", "sa-lexicon/printed.txt", ""),
        ("parse printed text", "parse", "PRINTED", "sa-lexicon/printed.txt", SENTENCE),
        ("analyze text", "analyze", "TEXT", "sa-lexicon/sentences.txt", "index"),
        ("convert Penn trees", "convert --rules=en-ud", "PENN", "en-ud/sample.ptb", SENTENCE),
        ("convert Gillon's trees", "convert", "GILLON", "sa-gillon/constructions.txt", SENTENCE),
    ] {
        repeated(bench, name, flags, &corpus(variable, bundled)?.to_string_lossy(), item_start)?;
    }
    // With no spaces in it, the condition is one argument. Every sentence has one match.
    let search = "find (dep.upos!=PUNCT)and(arc.relation=root) --rules=ud-base";
    repeated(bench, "find in CoNLL-U", search, &corpus("UD", "en-ud/sample.conllu")?.to_string_lossy(), "")?;
    let flags = write_compounds(bench)?;
    repeated(bench, "compound with hyphens", &flags, "split.txt", "")?;
    repeated(bench, "compound as written", &flags, "written.txt", "")?;
    parallel_text(bench)
}

/// `item_start` is how one line of each item's output starts.
fn repeated(bench: &Bench, name: &str, flags: &str, path: &str, item_start: &str) -> io::Result<()> {
    if !rows(name).any(|(row, _)| bench.wants(&row)) {
        return Ok(());
    }
    let [items, unproven] = bench.count(flags, &[path], [item_start, "# unproven"])?;
    for (row, size) in rows(name).filter(|(row, _)| bench.wants(row)) {
        bench.row(&row, items * size, flags, &vec![path; size])?;
    }
    if flags == "parse" {
        println!("  {} of {items} proven best", items - unproven);
    }
    Ok(())
}

/// From annotated compounds, as `yojana eval` reads them, come the members with hyphens and the written words.
/// Gives the flags that read them.
pub fn write_compounds(bench: &Bench) -> io::Result<String> {
    let flags =
        env::var("YOJANA_BENCH_COMPOUND_SCRIPT").map_or("compound".to_owned(), |it| format!("compound --script={it}"));
    let read = |variable| fs::read_to_string(corpus(variable, "sa-samasa/compounds.tsv")?);
    let hyphenated = |line: &str| {
        let members = line.rsplit('\t').next().unwrap_or_default().split('-');
        members.filter_map(|member| member.trim_start_matches('<').split('>').next()).collect::<Vec<_>>().join("-")
            + "\n"
    };
    let is_compound = |line: &&str| !line.is_empty() && !line.starts_with('#');
    bench.write("split.txt", read("SPLIT_COMPOUNDS")?.lines().filter(is_compound).map(hyphenated))?;
    let written = |line: &str| line.split('\t').next().unwrap_or_default().to_owned() + "\n";
    bench.write("written.txt", read("WRITTEN_COMPOUNDS")?.lines().filter(is_compound).map(written))?;
    Ok(flags)
}

fn parallel_text(bench: &Bench) -> io::Result<()> {
    for pack in ["en-hi", "en-fr", "en-hi-link"] {
        for (row, size) in rows(&format!("project {pack}")).filter(|(row, _)| bench.wants(row)) {
            let (flags, pairs) = write_parallel_text(bench, pack, size)?;
            bench.row(&row, pairs, &flags, &[])?;
        }
    }
    Ok(())
}

/// Writes the pack's corpus `size` times, with the targets as words alone. Gives the flags that read it, and its pairs.
pub fn write_parallel_text(bench: &Bench, pack: &str, size: usize) -> io::Result<(String, usize)> {
    let folder = corpus(&pack.to_uppercase().replace('-', "_"), pack)?;
    let read = |name: &str| fs::read_to_string(folder.join(name));
    let source = if pack.ends_with("link") { "source.link" } else { "source.conllu" };
    let texts = [read(source)? + "\n", words_alone(&read("target.conllu")?), read("align.txt")?];
    for (name, text) in ["source", "target", "align"].into_iter().zip(&texts) {
        bench.write(name, std::iter::repeat_n(text, size))?;
    }
    let flags = format!("project --rules={pack} --source=source --target=target --align=align");
    Ok((flags, texts[2].lines().count() * size))
}

/// CoNLL-U with nothing but ID and FORM.
fn words_alone(conllu: &str) -> String {
    let row = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [id, form, _, ..] => format!("{id}\t{form}{}\n", "\t_".repeat(8)),
        _ => format!("{line}\n"),
    };
    conllu.lines().map(row).collect::<String>() + "\n"
}
