//! Running the command in a scratch folder.

// Each test program uses its own share of these, and a failed unwrap is a failed test.
#![allow(dead_code, clippy::unwrap_used)]

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

/// What a run printed, and how it ended.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }
}

/// An empty working folder, so that packs come from the binary or from what the test writes.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_yojana"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    /// Runs `yojana` with `input` on its standard input.
    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        let done = self.command(arguments).stdin(stdin).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: done.status.code().unwrap(), out: text(done.stdout), err: text(done.stderr) }
    }
}

/// The full path of a file of this package.
pub fn project_file(relative: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative).to_str().unwrap().to_owned()
}

/// An outside program: the one that `variable` names, else `usual` on the path. A test that needs one is ignored
/// unless asked for, and then fails if the program is missing.
pub fn outside_program(variable: &str, usual: &str) -> String {
    let program = std::env::var(variable).unwrap_or_else(|_| usual.to_owned());
    let started = Command::new(&program).arg("--help").output();
    assert!(started.is_ok(), "`{program}` is missing: install it as .ci/needs/ does, or name it in {variable}");
    program
}

/// Each word of CoNLL-U as `form head relation`.
pub fn arcs(conllu: &str) -> Vec<String> {
    let rows = conllu.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(|row| row[0].parse::<usize>().is_ok()).map(|row| [row[1], row[6], row[7]].join(" ")).collect()
}
