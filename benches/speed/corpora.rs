//! Each job on a real corpus: once, ten times and a hundred times.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::measure::Bench;

const SIZES: [usize; 3] = [1, 10, 100];
const SENTENCE: &str = "# sent_id";

/// The path in `YOJANA_BENCH_{variable}`, or else the one under `corpora/`.
fn corpus(variable: &str, bundled: &str) -> io::Result<PathBuf> {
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
    compounds(bench)?;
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
fn compounds(bench: &Bench) -> io::Result<()> {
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
    repeated(bench, "compound with hyphens", &flags, "split.txt", "")?;
    repeated(bench, "compound as written", &flags, "written.txt", "")
}

/// The targets are given as words alone.
fn parallel_text(bench: &Bench) -> io::Result<()> {
    for (pack, variable, source) in [
        ("en-hi", "EN_HI", "source.conllu"),
        ("en-fr", "EN_FR", "source.conllu"),
        ("en-hi-link", "EN_HI_LINK", "source.link"),
    ] {
        let folder = corpus(variable, pack)?;
        let read = |name: &str| fs::read_to_string(folder.join(name));
        let texts = [read(source)? + "\n", words_alone(&read("target.conllu")?), read("align.txt")?];
        let flags = format!("project --rules={pack} --source=source --target=target --align=align");
        for (row, size) in rows(&format!("project {pack}")).filter(|(row, _)| bench.wants(row)) {
            for (name, text) in ["source", "target", "align"].into_iter().zip(&texts) {
                bench.write(name, std::iter::repeat_n(text, size))?;
            }
            bench.row(&row, texts[2].lines().count() * size, &flags, &[])?;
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
