//! `yojana test`: examples, changes, review and watch.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{EATS, FALLS, HEADER, NEUTER_OBJECT, accepted};

const SNAPSHOT: &str = "mine/corpus/accepted.snapshot";

#[test]
fn a_change_is_shown_as_arcs_with_rules_and_verdicts() {
    let scratch = accepted();
    insta::assert_snapshot!("file", scratch.read(SNAPSHOT));
    let run = scratch.write("mine/rules.toml", NEUTER_OBJECT).run(&["test", "mine"]);
    assert_eq!(run.status, 1);
    insta::assert_snapshot!("changes", run.out);
    scratch.run(&["test", "mine", "--accept"]).ok();
    assert!(scratch.run(&["test", "mine"]).ok().ends_with("corpus: 2 inputs, as accepted\n"));
}

#[test]
fn reordering_and_moving_inputs_changes_nothing() {
    let scratch = accepted();
    scratch
        .write("mine/corpus/two.tsv", [HEADER, FALLS].concat())
        .write("mine/corpus/z/other.csv", [HEADER, EATS].concat());
    scratch.run(&["test", "mine"]).ok();
}

#[test]
fn review_and_filter_accept_only_what_is_asked() {
    for (flags, answers) in [(&["--review"][..], "n\nwhat?\ny\n"), (&["--accept", "--filter", "fixed"], "")] {
        let scratch = accepted();
        scratch.write("mine/rules.toml", NEUTER_OBJECT);
        assert_eq!(scratch.pipe(&[&["test", "mine"], flags].concat(), answers).status, 1);
        let left = scratch.run(&["test", "mine"]).out;
        assert!(left.contains("pattram: kartā → karma") && !left.contains("phalam"), "{left}");
    }
}

#[test]
fn a_review_that_is_broken_off_keeps_the_answers_so_far() {
    let scratch = accepted();
    scratch.write("mine/rules.toml", NEUTER_OBJECT).pipe(&["test", "mine", "--review"], "y\n");
    assert!(
        scratch
            .run(&["test", "mine"])
            .out
            .contains("2 inputs; 1 changed, with 1 change (1 fixed, 0 broken, 0 neutral)")
    );
}

#[test]
fn an_input_that_cannot_be_read_keeps_its_accepted_result_and_one_that_is_gone_does_not() {
    let scratch = accepted();
    let before = scratch.read(SNAPSHOT);
    scratch.write("mine/corpus/two.tsv", [HEADER, EATS, HEADER, &FALLS.replace("2\t", "2x\t")].concat());
    assert_eq!((scratch.run(&["test", "mine", "--accept"]).status, scratch.read(SNAPSHOT)), (1, before));
    let run = scratch.write("mine/corpus/two.tsv", [HEADER, EATS].concat()).run(&["test", "mine", "--accept"]);
    assert!(run.ok().starts_with("removed: pattram āpatati") && !scratch.read(SNAPSHOT).contains("pattram"));
}

#[test]
fn a_damaged_or_newer_snapshot_is_never_overwritten() {
    let scratch = accepted();
    let good = scratch.read(SNAPSHOT);
    for (damaged, expected) in [
        (good.clone() + "<<<<<<< HEAD\n", "merge conflict"),
        (good.replace("format\t1", "format\t2"), ":2:1: this version"),
    ] {
        let run = scratch.write(SNAPSHOT, &damaged).run(&["test", "mine", "--accept"]);
        assert!(run.status == 1 && run.err.contains(expected), "{}", run.err);
        assert_eq!(scratch.read(SNAPSHOT), damaged);
    }
}

#[test]
fn missing_noisy_and_wrong_examples_are_told_apart() {
    let arc = |words: &str, more: &str| format!("{{ text = \"{words} yāti=yā.3.sg\", dep = 1, head = 2{more} }}");
    let (masculine, either) = ("gajam=gaja.m.sg.acc", "phalam=phala.n.sg.nom/phala.n.sg.acc");
    let rules = format!(
        "[[arc]]\nid = \"locus\"\nrelation = \"adhikaraṇam\"\nwhen = \"dep.case = acc and dep.gender = n\"\n\
         examples = [\n{},\n{},\n{},\n]\ncounterexamples = [{}]\n",
        arc(either, ""),
        arc(masculine, ""),
        arc(either, ", wins = true"),
        arc(either, ""),
    );
    let run = accepted().write("mine/rules.toml", rules).run(&["test", "mine"]);
    let errors: Vec<&str> =
        run.err.lines().filter_map(|line| line.strip_prefix("error: ")?.split(" `").next()).collect();
    assert_eq!(
        errors,
        ["mine/rules.toml:7:10: missing:", "mine/rules.toml:8:10: wrong:", "mine/rules.toml:10:29: noisy:"]
    );
    assert!(run.status == 1 && run.out.contains("examples: 6 passed, 3 failed"), "{}", run.out);
}

#[test]
fn watch_runs_again_on_save_and_outlives_a_broken_pack() {
    let scratch = accepted();
    let (reader, writer) = std::io::pipe().unwrap();
    let mut watching = scratch
        .command(&["test", "mine", "--watch"])
        .stdin(Stdio::null())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(reader).lines().map(Result::unwrap);
    let mut seen = vec![lines.any(|line| line.contains("as accepted"))];
    for (rules, expected) in [("[[arc]]\n", "a rule needs a name"), (NEUTER_OBJECT, "2 changed")] {
        scratch.write("mine/rules.toml", rules);
        seen.push(lines.any(|line| line.contains(expected)));
    }
    watching.kill().unwrap();
    watching.wait().unwrap();
    assert_eq!(seen, [true; 3]);
}
