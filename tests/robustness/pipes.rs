//! The command among other programs: closed pipes, full disks, and runs split across workers.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

use crate::common::{Scratch, project_file};

pub const TABLE: &str = "index\tword\tmorph_analysis\n1\trāmaḥ\trāma.m.sg.nom\n2\tyāti\tyā.3.sg\n\n";

pub fn shell(scratch: &Scratch, script: &str) -> std::io::Result<Output> {
    Command::new("bash")
        .args(["-c", &format!("set -o pipefail; {script}")])
        .env("YOJANA", env!("CARGO_BIN_EXE_yojana"))
        .env("PARALLEL_HOME", scratch.path(""))
        .current_dir(scratch.path(""))
        .output()
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::new();
    let mut command =
        scratch.write("many.tsv", TABLE.repeat(5_000)).command(&["parse", "--rules=sa-minimal", "many.tsv"]);
    let mut running = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(running.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let done = running.wait_with_output().unwrap();
    assert_eq!((&*first, done.status.code(), &*done.stderr), ("# sent_id = many", Some(0), &b""[..]));
}

#[test]
fn a_write_that_fails_is_an_error_and_leaves_the_old_output_whole() {
    let scratch = Scratch::new();
    scratch.write("many.tsv", TABLE.repeat(500)).write("out/parsed.conllu", "old");
    let parse = "$YOJANA parse --rules sa-minimal many.tsv";
    // A limit on the size of files fails a write halfway, as a full disk does.
    for script in [format!("{parse} > /dev/full"), format!("trap '' XFSZ; ulimit -f 4; {parse} -o out/parsed.conllu")] {
        let done = shell(&scratch, &script).unwrap();
        assert!(!done.status.success() && done.stderr.starts_with(b"error: "), "{script}: {done:?}");
    }
    assert_eq!(scratch.read("out/parsed.conllu"), "old");
    assert_eq!(std::fs::read_dir(scratch.path("out")).unwrap().count(), 1);
}

/// `.ci/run` installs GNU parallel.
#[test]
#[ignore = "needs GNU parallel"]
fn a_run_split_across_workers_gives_the_same_bytes() {
    let parallel = crate::common::outside_program("YOJANA_PARALLEL", "parallel");
    let scratch = Scratch::new();
    for name in ["prose", "verse"] {
        let tables = std::fs::read(project_file(&format!("corpora/sa-karaka/{name}.tsv"))).unwrap();
        scratch.write(&format!("tables/{name}.tsv"), tables);
    }
    scratch.write("compounds.txt", "rāja-putraḥ\nnīla-utpalam\nrāma-lakṣmaṇau\n".repeat(4));
    for (whole, split) in [
        ("$YOJANA parse tables", "--keep-order -n 1 $YOJANA parse --threads 1 ::: tables/*"),
        ("$YOJANA compound compounds.txt", "--keep-order --pipe -N 5 $YOJANA compound --script iast < compounds.txt"),
    ] {
        let [whole, split] = [whole, &format!("{parallel} {split}")].map(|script| shell(&scratch, script).unwrap());
        assert!(whole.status.success() && split.status.success() && !whole.stdout.is_empty(), "{whole:?}\n{split:?}");
        assert_eq!(whole.stdout, split.stdout);
    }
}
