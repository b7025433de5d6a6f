//! Damaged input gives trees, or errors that name their file. It never gives a panic.

use fastrand::Rng;
use yojana::Sentence;
use yojana::parse::Parser;
use yojana::project::Projector;

use crate::common::{Run, Scratch};
use crate::damage::{damaged, excerpt, rounds};
use crate::{bundled, workbooks};

const FILES: usize = 60;

fn is_tree(conllu: &str) -> bool {
    let rows = conllu.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let words: Vec<_> = rows.filter(|row| row[0].parse::<usize>().is_ok()).collect();
    let head = |&word: &usize| words.get(word.checked_sub(1)?)?.get(6)?.parse().ok();
    let reaches_root = |word| std::iter::successors(Some(word), head).take(words.len() + 1).any(|word| word == 0);
    words.iter().all(|row| row.len() == 10)
        && words.iter().filter(|row| row[6] == "0").count() == 1
        && (1..=words.len()).all(reaches_root)
}

fn is_sound(command: &str, run: &Run) -> bool {
    let mut errors = run.err.lines().filter(|line| line.starts_with("error"));
    let is_well_formed = match command.rsplit(' ').next() {
        Some("conllu") => run.out.split_terminator("\n\n").all(is_tree),
        Some("json") => run.out.lines().all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok()),
        _ => true,
    };
    is_well_formed
        && run.status == i32::from(errors.clone().count() > 0)
        && errors.all(|it| it.starts_with("error: in/"))
}

/// Runs `command` with each of `endings` on a folder of the files that `make` gives.
fn fuzz(command: &str, endings: &[&str], make: impl Fn(&mut Rng) -> Vec<u8>) {
    for mut random in rounds() {
        let scratch = Scratch::new();
        let files: Vec<_> = (0..FILES).map(|at| (format!("in/{at}"), make(&mut random))).collect();
        files.iter().for_each(|(name, bytes)| _ = scratch.write(name, bytes));
        for command in endings.iter().map(|ending| format!("{command} {ending}")) {
            let run = |files: &[(String, Vec<u8>)]| {
                scratch
                    .run(&command.split_whitespace().chain(files.iter().map(|(name, _)| &**name)).collect::<Vec<_>>())
            };
            let whole = run(&files);
            if !is_sound(&command, &whole) {
                let mut alone = files.chunks(1).map(|file| (String::from_utf8_lossy(&file[0].1), run(file)));
                panic!("{command}: {:?}", alone.find(|(_, run)| !is_sound(&command, run)));
            }
            assert!(whole.status == 1 && !whole.out.is_empty(), "{command}: the damage is too light or too heavy");
        }
    }
}

/// Makes damaged excerpts of `text`, some of them in UTF-16 or with a bad byte.
fn excerpts(text: String, separator: &str) -> impl Fn(&mut Rng) -> Vec<u8> {
    move |random| {
        let text = damaged(&excerpt(&text, separator, random), random);
        let mut bytes: Vec<u8> = match random.u8(..10) {
            0 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.into(),
        };
        if random.u8(..10) == 0 {
            bytes.insert(random.usize(..=bytes.len()), random.u8(..));
        }
        bytes
    }
}

const DRAWN: [&str; 6] = ["--to conllu", "--to json", "--to table", "--to tree", "--to svg", "--to dot"];

#[test]
fn tables() {
    let tables = bundled("corpora/sa-karaka/prose.tsv");
    let endings = ["--to table", "--summary --to json", "--compounds --to conllu"];
    fuzz("parse --no-weights --budget 100000", &endings, excerpts(tables.replace('\t', ","), "\n\n"));
    fuzz("parse --no-weights --budget 100000", &DRAWN, excerpts(tables, "\n\n"));
}

#[test]
fn workbooks() {
    let parts = workbooks::parts();
    fuzz("parse --rules sa-minimal", &["--to conllu"], |random| {
        let mut parts = parts.clone();
        let (_, xml) = random.choice(parts.iter_mut()).unwrap();
        *xml = damaged(str::from_utf8(xml).unwrap(), random).into();
        let mut bytes = workbooks::packed(&parts);
        if random.u8(..4) == 0 {
            *random.choice(bytes.iter_mut()).unwrap() = random.u8(..);
        }
        bytes
    });
}

#[test]
fn text() {
    let text = bundled("corpora/sa-lexicon/sentences.txt");
    fuzz("parse --no-weights --budget 100000", &["--to conllu"], excerpts(text.clone(), "\n"));
    fuzz("analyze", &[""], excerpts(text.clone(), "\n"));
    let schemes = ["--script slp1", "--script wx", "--script hk", "--script velthuis"];
    fuzz("analyze", &schemes, excerpts(text.replace(|c: char| !c.is_ascii(), "A"), "\n"));
}

#[test]
fn conllu() {
    let (english, sanskrit) =
        (bundled("corpora/en-ud/sample.conllu"), bundled("corpora/sa-gillon/constructions.conllu"));
    fuzz("find dep.next.upos!=arc.head.upos --rules ud-base", &DRAWN, excerpts(english.clone(), "\n\n"));
    fuzz("parse --rules ud-base --budget 100000", &["--to conllu"], excerpts(english.clone(), "\n\n"));
    fuzz("convert --reverse --rules en-ud", &["", "--to svg", "--to dot"], excerpts(english, "\n\n"));
    fuzz("convert --reverse", &[""], excerpts(sanskrit.clone(), "\n\n"));
    fuzz("parse --no-weights --budget 100000 --script velthuis", &["--to conllu"], excerpts(sanskrit, "\n\n"));
}

#[test]
fn trees() {
    fuzz("convert --rules en-ud", &DRAWN, excerpts(bundled("corpora/en-ud/sample.ptb"), "\n"));
    let gillon = bundled("corpora/sa-gillon/paper.txt") + &bundled("corpora/sa-gillon/constructions.txt");
    fuzz("convert --karaka", &["--to conllu"], excerpts(gillon, "\n\n"));
}

#[test]
fn compounds() {
    let lines = bundled("corpora/sa-samasa/compounds.tsv").replace('\t', "\n");
    let endings = ["--best 3 --to json", "--method 2011 --to tree", "--to svg"];
    fuzz("compound --no-weights --paraphrase", &endings, excerpts(lines, "\n"));
}

#[test]
fn parallel_text() {
    for (pack, source, end) in [("en-hi", "source.conllu", "\n\n"), ("en-hi-link", "source.link", "\n[0]\n")] {
        let projector = Projector::load(pack).unwrap();
        let files = [(source, end), ("target.conllu", "\n\n"), ("align.txt", "\n")];
        let files = files.map(|(name, end)| {
            bundled(&format!("corpora/{pack}/{name}")).split_inclusive(end).map(str::to_owned).collect::<Vec<_>>()
        });
        for mut random in rounds() {
            let mut projected = 0;
            for _ in 0..4 * FILES {
                let (pair, broken) = (random.usize(..files[2].len()), random.usize(..3));
                let mut texts = [0, 1, 2].map(|file| files[file][pair].clone());
                texts[broken] = damaged(&texts[broken], &mut random);
                let sentences = projector.project(&texts[0], &texts[1], &texts[2]).unwrap_or_default();
                assert!(sentences.iter().all(Sentence::is_tree), "{texts:?}");
                projected += sentences.len();
            }
            assert!(projected > 0);
        }
    }
}

#[test]
fn choices() {
    let (parser, table) = (Parser::load("sa-minimal").unwrap(), bundled("corpora/sa-minimal/rama.tsv"));
    for mut random in rounds() {
        for _ in 0..4 * FILES {
            let choice = damaged(random.choice(["2.2", "+2.1,karma,3.1", "3,root", "+1,root,0"]).unwrap(), &mut random);
            match parser.summarize(&table, &[&choice]) {
                Ok(summary) => assert!(summary.best.is_tree(), "{choice}"),
                Err(error) => assert!(error.to_string().starts_with("input:"), "{choice}: {error}"),
            }
        }
    }
}

#[test]
fn snapshots() {
    let scratch = Scratch::new();
    scratch.run(&["init", "p", "--from", "sa-minimal"]).ok();
    let accepted = scratch.read("p/corpus/accepted.snapshot");
    for mut random in rounds() {
        for _ in 0..FILES / 2 {
            let snapshot = damaged(&accepted, &mut random);
            let run = scratch.write("p/corpus/accepted.snapshot", &snapshot).run(&["test", "p"]);
            assert!(run.status < 2 && scratch.read("p/corpus/accepted.snapshot") == snapshot, "{snapshot}{run:?}");
        }
    }
}
