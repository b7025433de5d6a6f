//! What `-o` does to links, descriptors and permissions, and the place of a failed input in JSON.

#![cfg(target_os = "linux")]

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use serde_json::Value;

use crate::common::{Run, Scratch};
use crate::pipes::{TABLE, shell};

const PARSE: [&str; 3] = ["parse", "--rules=sa-minimal", "in.tsv"];

/// A folder with a table, and that table's parse.
fn with_table() -> (Scratch, String) {
    let scratch = Scratch::new();
    let parse = scratch.write("in.tsv", TABLE).run(&PARSE).ok();
    (scratch, parse)
}

fn parse_to(scratch: &Scratch, output: &str) -> Run {
    scratch.run(&[&PARSE[..], &["-o", output]].concat())
}

#[test]
fn a_descriptor_is_written_to_and_its_file_keeps_what_it_has() {
    let (scratch, parse) = with_table();
    symlink("/dev/stdout", scratch.path("link")).unwrap();
    for script in [
        "PARSE -o /dev/stdout >> log; echo after >> log",
        "PARSE -o /dev/stderr 2>> log; echo after >> log",
        "PARSE -o /dev/fd/7 7>> log; echo after >> log",
        "PARSE -o /proc/self/fd/1 >> log; echo after >> log",
        "PARSE -o link >> log; echo after >> log",
        "PARSE -o /dev/stdout | cat >> log; echo after >> log",
        "{ echo before; PARSE -o /dev/stdout; echo after; } > log",
    ] {
        let script = script.replace("PARSE", &format!("$YOJANA {}", PARSE.join(" ")));
        shell(scratch.write("log", "before\n"), &script).unwrap();
        assert_eq!(scratch.read("log"), format!("before\n{parse}after\n"), "{script}");
    }
}

#[test]
fn a_named_pipe_stays_one() {
    let (scratch, parse) = with_table();
    let script = format!("mkfifo pipe; timeout 60 cat pipe > read & $YOJANA {} -o pipe; wait", PARSE.join(" "));
    shell(&scratch, &script).unwrap();
    assert_eq!(scratch.read("read"), parse);
    assert!(fs::metadata(scratch.path("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_link_stays_a_link_whether_or_not_its_file_exists() {
    let (scratch, parse) = with_table();
    scratch.write("out/old", "old");
    for name in ["old", "new"] {
        let link = format!("out/to-{name}");
        symlink(name, scratch.path(&link)).unwrap();
        parse_to(&scratch, &link).ok();
        assert!(scratch.path(&link).is_symlink());
        assert_eq!(scratch.read(&format!("out/{name}")), parse);
    }
    symlink("circle", scratch.path("circle")).unwrap();
    let run = parse_to(&scratch, "circle");
    assert!(run.status == 1 && run.err.contains("circle: cannot write: its symbolic links"), "{run:?}");
}

#[test]
fn permissions_are_kept_and_obeyed() {
    let (scratch, parse) = with_table();
    for (name, mode, status, text) in [("private", 0o640, 0, &*parse), ("locked", 0o444, 1, "old")] {
        fs::set_permissions(scratch.write(name, "old").path(name), Permissions::from_mode(mode)).unwrap();
        assert_eq!((parse_to(&scratch, name).status, &*scratch.read(name)), (status, text));
        assert_eq!(fs::metadata(scratch.path(name)).unwrap().permissions().mode() & 0o777, mode);
    }
}

/// For each line of JSON, its first word or the line of its error.
fn places(run: &Run) -> Vec<String> {
    let place = |line: &str| {
        let object: Value = serde_json::from_str(line).unwrap();
        let first = object["words"].as_array().unwrap().first();
        assert_eq!(first.is_none(), object["error"].is_string(), "{line}");
        first.map_or_else(|| format!("error {}", object["line"]), |word| word["form"].as_str().unwrap().to_owned())
    };
    assert_eq!(run.status, 1, "{run:?}");
    run.out.lines().map(place).collect()
}

#[test]
fn in_json_a_failed_input_keeps_its_place_in_every_job() {
    let scratch = Scratch::new();
    scratch.write("a.txt", ["rāmaḥ yāti\nfāla\n".as_bytes(), b"\xff\n", "sītā\n".as_bytes()].concat());
    let parsed = scratch.run(&["parse", "--to=json", "missing.txt", "a.txt"]);
    assert_eq!(places(&parsed), ["error null", "rāmaḥ", "error 2", "error 3", "sītā"]);

    let trees = "(S (NN Rain))\n(S (NN Snow)\n\n(S (NN Hail))\n";
    assert_eq!(places(&scratch.pipe(&["convert", "--rules=en-ud", "--to=json"], trees)), ["Rain", "error 2", "Hail"]);

    scratch.write("source", "1\tGo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n\n".repeat(3));
    scratch.write("target", "va\nallez\nallons\n").write("links", "0-0\n0-9\n0-0\n");
    let flags = ["project", "--rules=en-fr", "--source=source", "--target=target", "--align=links", "--to=json"];
    assert_eq!(places(&scratch.run(&flags)), ["va", "error 2", "allons"]);
}

#[test]
fn errors_alone_do_not_replace_an_earlier_result() {
    let scratch = Scratch::new();
    scratch.write("old.json", "old");
    for output in ["old.json", "new.json"] {
        assert_eq!(scratch.run(&["parse", "--rules=sa-minimal", "--to=json", "missing.tsv", "-o", output]).status, 1);
    }
    assert_eq!(scratch.read("old.json"), "old");
    assert!(scratch.read("new.json").contains("\"file\":\"missing.tsv\""));
}
