//! Folders that hold more than a corpus.

use std::fs::File;

use crate::bundled;
use crate::common::Scratch;

const PARSE: [&str; 3] = ["parse", "--rules=sa-minimal", "in"];

fn with_corpus() -> (Scratch, String) {
    let scratch = Scratch::new();
    let parsed = scratch.write("in/a.tsv", bundled("corpora/sa-minimal/rama.tsv")).run(&PARSE).ok();
    (scratch, parsed)
}

#[test]
fn stray_files_are_passed_over_and_only_the_visible_ones_are_named() {
    let (scratch, parsed) = with_corpus();
    for name in ["README.txt", "Thumbs.db", "a.tsv~", ".DS_Store", "~$a.xlsx", "__MACOSX/._a.tsv", ".git/b.tsv"] {
        scratch.write(&format!("in/{name}"), "What this corpus is.\n");
    }
    let run = scratch.run(&PARSE);
    let named: Vec<&str> = run.err.lines().map(|line| line.split(": ").nth(1).unwrap()).collect();
    assert_eq!((run.status, &run.out, named), (0, &parsed, vec!["in/README.txt", "in/Thumbs.db", "in/a.tsv~"]));
}

#[cfg(unix)]
#[test]
fn pipes_loops_and_editors_links_do_no_harm_and_a_lost_input_is_an_error() {
    use std::os::unix::fs::symlink;

    let (scratch, parsed) = with_corpus();
    assert!(std::process::Command::new("mkfifo").arg(scratch.path("in/pipe.tsv")).status().unwrap().success());
    symlink(".", scratch.path("in/again")).unwrap();
    symlink("nowhere", scratch.path("in/.#a.tsv")).unwrap();
    assert_eq!(scratch.run(&PARSE).ok(), parsed);
    symlink("nowhere", scratch.path("in/lost.tsv")).unwrap();
    let run = scratch.run(&PARSE);
    assert!(run.status == 1 && run.out == parsed && run.err.contains("error: in/lost.tsv: "), "{run:?}");
}

#[test]
fn the_output_is_not_read_as_input() {
    let (scratch, parsed) = with_corpus();
    for _ in 0..2 {
        scratch.run(&[&PARSE[..], &["-o", "in/z.conllu"]].concat()).ok();
        assert_eq!(scratch.read("in/z.conllu"), parsed);
    }
    let redirected = File::options().append(true).open(scratch.path("in/z.conllu")).unwrap();
    let done = scratch.command(&PARSE).stdout(redirected).output().unwrap();
    assert!(String::from_utf8_lossy(&done.stderr).contains("in/z.conllu: passed over: it is the output"));
    assert_eq!(scratch.read("in/z.conllu"), parsed.repeat(2));
}
