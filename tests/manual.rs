//! The manual and `--help` against the program: their commands are run, and must print what the pages show.
//!
//! A block whose info string has `file=PATH` is written to that file. In a `console` block, a line
//! that starts with `$ ` is a command, and `…` in the output stands for any text.

#![cfg(unix)]
#![allow(clippy::unwrap_used)]

mod common;

use std::path::Path;
use std::process::{Command, Output};

use common::{Scratch, project_file};

fn shell(scratch: &Scratch, command: &str) -> Output {
    let folder = Path::new(env!("CARGO_BIN_EXE_yojana")).parent().unwrap();
    let path = format!("{}:{}:{}", folder.display(), scratch.path("bin").display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{command} 2>&1")]).env("PATH", path).current_dir(scratch.path("")).output().unwrap()
}

/// Runs a page, and gives the number of its commands.
fn follow(page: &str) -> usize {
    follow_in(&Scratch::new(), page)
}

fn follow_in(scratch: &Scratch, page: &str) -> usize {
    let text = std::fs::read_to_string(project_file(page)).unwrap();
    let mut commands = 0;
    for (info, body) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        if let Some((_, file)) = info.split_once("file=") {
            scratch.write(file, body);
        }
        for step in format!("\n{body}").split("\n$ ").skip(1).filter(|_| info == "console") {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let done = shell(scratch, command);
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
fn splitting() {
    assert!(follow("docs/split.md") >= 2);
}

#[test]
fn morphology() {
    assert!(follow("docs/morphology.md") >= 4);
}

#[test]
fn prose_order() {
    assert!(follow("docs/anvaya.md") >= 1);
}

#[test]
fn searching() {
    assert!(follow("docs/find.md") >= 5);
}

#[test]
fn fixing_a_wrong_arc() {
    assert!(follow("docs/tutorial-fix-an-arc.md") >= 6);
}

#[test]
fn a_pack_for_a_new_language() {
    assert!(follow("docs/tutorial-new-language.md") >= 5);
}

/// `.ci/needs/eflomal.sh` installs the aligner and names it.
#[test]
#[ignore = "needs eflomal"]
fn a_treebank_from_a_translation() {
    let (scratch, aligner) = (Scratch::new(), common::outside_program("YOJANA_EFLOMAL", "eflomal-align"));
    for name in ["en.txt", "es.txt", "en.ptb"] {
        scratch.write(name, std::fs::read(project_file(&format!("docs/new-pair/{name}"))).unwrap());
    }
    if Path::new(&aligner).is_absolute() {
        std::fs::create_dir(scratch.path("bin")).unwrap();
        std::os::unix::fs::symlink(aligner, scratch.path("bin/eflomal-align")).unwrap();
    }
    assert!(follow_in(&scratch, "docs/tutorial-new-pair.md") >= 12);
}

/// The commands that `--help` lists.
fn commands(scratch: &Scratch) -> Vec<String> {
    let help = scratch.run(&["--help"]).ok();
    let names = regex::Regex::new(r"(?m)^  ([a-z]+)  ").unwrap();
    names.captures_iter(&help).map(|found| found[1].to_owned()).filter(|name| name != "help").collect()
}

#[test]
fn every_command_has_examples_and_those_that_need_no_file_work() {
    let scratch = Scratch::new();
    let commands = commands(&scratch);
    assert!(commands.len() > 15, "{commands:?}");
    for command in commands.iter().map(String::as_str).chain([""]) {
        let help = String::from_utf8(shell(&scratch, &format!("yojana {command} --help")).stdout).unwrap();
        let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  yojana ")).collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            // With `--help` at its end, a command only has its flags checked.
            let flags_only = format!("{} --help", example.split(" > ").next().unwrap());
            let done = shell(&scratch, if example.contains("--text") { example } else { &flags_only });
            assert!(done.status.success(), "{example}: {}", String::from_utf8_lossy(&done.stdout));
        }
    }
}

#[test]
fn completions_name_every_command() {
    let scratch = Scratch::new();
    for name in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = scratch.run(&["completions", name]).ok();
        assert!(commands(&scratch).iter().all(|command| script.contains(command)) && script.contains("paraphrase"));
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let link = regex::Regex::new(r"\]\(([\w./-]*)(?:#([\w-]+))?\)").unwrap();
    let docs = std::fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([project_file("README.md").into()]).filter(|path| path.extension() == Some("md".as_ref()));
    for page in pages {
        for found in link.captures_iter(&std::fs::read_to_string(&page).unwrap()) {
            let target = if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            let text = String::from_utf8_lossy(&std::fs::read(&target).expect(&found[0])).to_lowercase();
            let anchor = |heading: &str| heading.replace(['`', '#', ','], "").trim().replace(' ', "-");
            let has =
                |wanted: regex::Match<'_>| text.lines().any(|it| it.starts_with('#') && anchor(it) == wanted.as_str());
            assert!(found.get(2).is_none_or(has), "{}: {}", page.display(), &found[0]);
        }
    }
}
