//! A damaged pack is refused with its file named, or it loads and does its job. It never gives a panic.

use std::panic::{AssertUnwindSafe, catch_unwind};

use yojana::compound::Compounder;
use yojana::convert::Converter;
use yojana::morphology::Analyzer;
use yojana::parse::Parser;
use yojana::project::Projector;
use yojana::{Error, Script, Sentence};

use crate::bundled;
use crate::common::{Scratch, project_file};
use crate::damage::{damaged, misedited, rounds};

/// Of a table of weights or counts, so many lines are kept, so that loading is quick.
const TABLE_LINES: usize = 100;

/// Copies the pack `name`, and tries `job` on the copy with each of its files damaged in turn.
fn fuzz(name: &str, times: usize, job: impl Fn(&str) -> Result<(), Error>) {
    let (scratch, root) = (Scratch::new(), project_file(&format!("rules/{name}")));
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten() {
        let Ok(mut text) = std::fs::read_to_string(entry.path()) else { continue };
        let file = entry.path().strip_prefix(&root).unwrap().to_str().unwrap().to_owned();
        if file.ends_with(".tsv") {
            text = text.split_inclusive('\n').take(TABLE_LINES).collect();
        }
        scratch.write(&file, &text);
        files.push((file, text));
    }
    let folder = scratch.path("").to_str().unwrap().to_owned();
    job(&folder).unwrap();
    for mut random in rounds() {
        for (file, text) in files.iter().filter(|(file, _)| !file.starts_with("words/") || name == "sa-lexicon") {
            for _ in 0..times {
                // The start of a long list is damaged, which spares a search through all of it.
                let (start, rest) = text.split_at(text.floor_char_boundary(20_000));
                let changed = if random.u8(..4) == 0 { damaged } else { misedited }(start, &mut random);
                scratch.write(file, changed.clone() + rest);
                let first_change = start.lines().zip(changed.lines()).find(|(old, new)| old != new);
                match catch_unwind(AssertUnwindSafe(|| job(&folder))) {
                    Ok(Err(Error::Pack(faults))) => assert!(faults.iter().all(|fault| !fault.file().is_empty())),
                    Ok(_) => {}
                    Err(_) => panic!("{name}/{file}: {first_change:?}"),
                }
            }
            scratch.write(file, text);
        }
    }
}

#[test]
fn parse_packs() {
    let tables = bundled("corpora/sa-karaka/prose.tsv").split_inclusive("\n\n").take(8).collect::<String>();
    for (name, times, input) in [("sa-minimal", 150, bundled("corpora/sa-minimal/rama.tsv")), ("sa-karaka", 1, tables)]
    {
        fuzz(name, times, |pack| {
            assert!(Parser::load(pack)?.with_best(3).parse(&input)?.iter().all(Sentence::is_tree));
            Ok(())
        });
    }
}

#[test]
fn convert_packs() {
    for (name, trees) in [("sa-gillon", "corpora/sa-gillon/paper.txt"), ("en-ud", "corpora/en-ud/sample.ptb")] {
        let trees = bundled(trees);
        fuzz(name, 4, |pack| {
            let converter = Converter::load(pack)?;
            for conversion in converter.convert(&trees) {
                let sentence = conversion?.sentence;
                assert!(sentence.is_tree());
                converter.reverse(&sentence)?;
            }
            Ok(())
        });
    }
}

#[test]
fn compound_packs() {
    fuzz("sa-samasa", 1, |pack| {
        let compounder = Compounder::load(pack)?;
        for text in ["sumitrānandavardhanaḥ", "rāma-lakṣmaṇa-bharatāḥ", "<pīta-ambaraḥ>Bs6"] {
            for compound in compounder.best(text, Script::Iast, 2)? {
                assert_eq!(compound.brackets.is_empty(), compound.members.len() == 1);
                compounder.paraphrase(&compound, Script::Iast)?;
            }
        }
        Ok(())
    });
}

#[test]
fn project_packs() {
    for (name, source) in [("en-fr", "source.conllu"), ("en-hi-link", "source.link")] {
        let [source, target, links] =
            [source, "target.conllu", "align.txt"].map(|file| bundled(&format!("corpora/{name}/{file}")));
        fuzz(name, 2, |pack| {
            assert!(Projector::load(pack)?.project(&source, &target, &links)?.iter().all(Sentence::is_tree));
            Ok(())
        });
    }
}

#[test]
fn morphology_packs() {
    let text = bundled("corpora/sa-lexicon/sentences.txt");
    fuzz("sa-lexicon", 1, |pack| {
        let analyzer = Analyzer::load(pack)?;
        for word in text.split_whitespace().chain(["prāgacchanmahārājaputraiḥ", "zzz"]) {
            let analyses = analyzer.analyze(word, Script::Iast);
            assert!(analyses.iter().all(|analysis| (0.0..=1.0).contains(&analysis.share)), "{analyses:?}");
        }
        analyzer.inflect("rājan", Script::Iast, None, "3", "eka").map(drop)
    });
}

#[test]
fn grammars() {
    let pieces = r#"a b ANY EOI POP PEEK DROP POP_ALL PEEK_ALL PEEK[1..-2] PUSH(a) PUSH_LITERAL("a") "a" ^"A" "" 'a'..'z' 'z'..'a'
        "\u{110000}" "\xff" NEWLINE LETTER HAN Emoji ASCII #t=a"#;
    let pieces: Vec<&str> = pieces.split_whitespace().collect();
    let scratch = Scratch::new();
    scratch.write("pack.toml", "format = 1\njob = \"parse\"\nextends = \"sa-minimal\"\n");
    for mut random in rounds() {
        let mut loaded = 0;
        for _ in 0..300 {
            let mut pick = |choices: &[&'static str]| *random.choice(choices).unwrap();
            let mut term = || {
                let repeat = ["", "", "", "", "", "?", "*", "+", "{2}", "{,2}", "{2,1}", "{0,}", "{0}"];
                [pick(&["", "", "", "!", "&"]), pick(&pieces), pick(&repeat), pick(&[" ~ ", " | "])].concat()
            };
            let grammar =
                format!("analysis = {{ ({}{}a) ~ ANY }}\na = ${{ \"r\" }}\nb = _{{ {}\"ā\" }}", term(), term(), term());
            scratch.write("tags.pest", &grammar);
            let parse = || {
                Parser::load(scratch.path("").to_str().unwrap())?.parse("index\tword\tmorph_analysis\n1\tā\trāma/a\n")
            };
            match catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|_| panic!("{grammar}")) {
                Ok(_) => loaded += 1,
                Err(error) => assert!(error.to_string().contains("tags.pest:"), "{grammar}: {error}"),
            }
        }
        assert!(loaded > 0);
    }
}
