//! The commands of the README and the tutorials are run, and must print what the pages show.
//!
//! A block whose info string has `file=PATH` is written to that file. In a `console` block, a line
//! that starts with `$ ` is a command, and `…` in the output stands for any text.

#![cfg(unix)]

use std::process::Command;

use crate::common::{Scratch, project_file};

/// Runs a page, and gives the number of its commands.
fn follow(page: &str) -> usize {
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(project_file(page)).unwrap());
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_yojana")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for (info, body) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        if let Some((_, file)) = info.split_once("file=") {
            scratch.write(file, body);
        }
        for step in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let done = Command::new("sh")
                .args(["-c", &format!("{command} 2>&1")])
                .env("PATH", &path)
                .current_dir(scratch.path(""))
                .output()
                .unwrap();
            let pattern = shown.trim().split('…').map(regex::escape).collect::<Vec<_>>().join(".*");
            let printed = String::from_utf8(done.stdout).unwrap();
            assert!(
                regex::Regex::new(&format!("(?s)^{pattern}$")).unwrap().is_match(printed.trim()),
                "{page}: `{command}` printed:\n{printed}"
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_readme() {
    assert!(follow("README.md") >= 4);
}

#[test]
fn fixing_a_wrong_arc() {
    assert!(follow("docs/tutorial-fix-an-arc.md") >= 6);
}

#[test]
fn a_pack_for_a_new_language() {
    assert!(follow("docs/tutorial-new-language.md") >= 5);
}
