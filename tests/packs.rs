//! Loading packs: `check`, `init`, `packs`, and what a broken pack is told.

#![allow(clippy::unwrap_used)]

mod common;

use common::{Scratch, project_file};
use proptest::prelude::*;

const EXTENDS: &str = "format = 1\njob = \"parse\"\nextends = \"sa-minimal\"\n";

fn complaints(scratch: &Scratch) -> String {
    let run = scratch.run(&["check", "mine"]);
    assert_eq!((run.status, run.out.as_str()), (2, ""), "{}", run.err);
    run.err
}

fn arc(id: &str, when: &str) -> String {
    format!("[[arc]]\nid = \"{id}\"\nrelation = \"karma\"\nwhen = \"{when}\"\n")
}

#[test]
fn every_built_in_pack_is_sound() {
    let scratch = Scratch::new();
    let listed = scratch.run(&["packs"]).ok();
    assert_eq!(listed.lines().count(), std::fs::read_dir(project_file("rules")).unwrap().count());
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()) {
        assert!(scratch.run(&["check", name]).ok().starts_with(&format!("{name} is a sound")));
    }
}

#[test]
fn all_faults_in_conditions_are_reported_at_once() {
    let conditions = [
        "dep.cas = acc",
        "dep.case = ac",
        "hed.finite",
        "dep.lemma in motoin",
        "dep.case = acc head.finite",
        "(dep.case = acc",
        "dep.form ~ /(/",
        "dep.case < 3",
        "some w in betwen(dep, head): w.finite",
        "some other in arcs: other.relation = karma",
        "circle",
    ];
    let rules: String = conditions.iter().enumerate().map(|(at, when)| arc(&format!("r{at}"), when)).collect();
    let scratch = Scratch::new();
    scratch.write(
        "mine/pack.toml",
        format!("{EXTENDS}[classes]\nmotion = [\"gam\"]\n[define]\ncircle = \"not circle\"\n"),
    );
    insta::assert_snapshot!(complaints(scratch.write("mine/rules.toml", rules)));
}

#[test]
fn all_faults_in_the_structure_are_reported_at_once() {
    let rules = [
        "disable = [\"agent-of-verbs\"]\n[clases]\n[classes]\nbeasts = { file = \"beast.txt\" }\n",
        "[properties]\na = \"self.b\"\nb = \"self.a\"\n[tags]\nx = { case = \"nomm\" }\n",
        &arc("twice", "dep.case"),
        &arc("twice", "dep.case"),
        &arc("key", "dep.case").replace("when", "whem"),
        &arc("relation", "dep.case").replace("karma", "karman"),
        "[[constraint]]\nid = \"bonus\"\nrequire = \"arc.head\"\nprice = -1\n",
    ];
    let scratch = Scratch::new();
    insta::assert_snapshot!(complaints(
        scratch.write("mine/pack.toml", EXTENDS.to_owned() + &rules.concat()).write("mine/beasts.txt", "")
    ));
}

#[test]
fn a_pack_that_cannot_even_be_read_is_told_why() {
    for (files, expected) in [
        (
            &[("mine/pack.toml", "format = 2\nnew = true")][..],
            "mine/pack.toml:1:10: this version of Yojana reads packs of format 1",
        ),
        (&[("mine/pack.toml", "job = \"parse\"")], "missing key `format`"),
        (&[("mine/pack.toml", "format = 1\njob = \"pares\"")], "did you mean `parse`?"),
        (
            &[("mine/pack.toml", &EXTENDS.replace("minimal", "minimol"))],
            "there is no rule pack `sa-minimol`; did you mean `sa-minimal`?",
        ),
        (&[("mine/pack.toml", EXTENDS), ("mine/a.toml", "\n[[arc]\n")], "mine/a.toml:2:"),
        (
            &[("mine/pack.toml", EXTENDS), ("mine/tags.pest", "analysis = { lema }")],
            "mine/tags.pest:1:14: rule lema is undefined",
        ),
        (
            &[("mine/pack.toml", EXTENDS), ("mine/tags.pest", "analysis = { ( | ANY) }")],
            "1:16: an alternative is missing",
        ),
        (
            &[("mine/pack.toml", EXTENDS), ("mine/tags.pest", r#"analysis = { "\u{d800}" }"#)],
            "no character has this code",
        ),
        (&[("mine/pack.toml", EXTENDS), ("mine/tags.pest", "analysis = { PEEK[9999999999..] }")], "too large"),
        (&[("mine/pack.toml", EXTENDS), ("mine/tags.pest", "analyses = { ANY }")], "has no rule `analysis`"),
        (&[("mine/pack.toml", EXTENDS), ("mine/weights.tsv", "format\t1\nrule\tx\tmuch\n")], "mine/weights.tsv:2:"),
        (&[("mine/pack.toml", EXTENDS), ("mine/weights.tsv", "format\t3\n")], "mine/weights.tsv:1:1: the first line"),
        (
            &[
                ("mine/pack.toml", &EXTENDS.replace("sa-minimal", "other")),
                ("other/pack.toml", &EXTENDS.replace("sa-minimal", "mine")),
            ],
            "packs extend each other: mine → other → mine",
        ),
    ] {
        let scratch = Scratch::new();
        for (name, text) in files {
            scratch.write(name, text);
        }
        let said = complaints(&scratch);
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_grammar_that_backtracks_without_end_is_stopped_and_named() {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", EXTENDS).write(
        "mine/tags.pest",
        "analysis = { \"a\" ~ analysis ~ \"b\" | \"a\" ~ \"\" ~ analysis ~ \"c\" | &\"a\" ~ ANY ~ analysis }",
    );
    let run =
        scratch.pipe(&["parse", "--rules", "mine"], format!("index\tword\tmorph_analysis\n1\tā\t{}\n", "a".repeat(60)));
    assert!(run.err.contains("the grammar mine/tags.pest was stopped"), "{}", run.err);
}

#[test]
fn a_grammar_that_pops_an_empty_stack_fails_to_match() {
    let scratch = Scratch::new();
    let grammar = "analysis = { (PUSH(\"<\") ~ PEEK)? ~ person ~ POP ~ EOI }\nperson = { \"3\" }";
    let table = "index\tword\tmorph_analysis\n1\ta\t<<3</3<\n";
    let run = scratch
        .write("mine/pack.toml", EXTENDS)
        .write("mine/tags.pest", grammar)
        .pipe(&["parse", "--rules=mine"], table);
    assert!(run.err.contains("the analysis `3<` cannot be read") && run.ok().contains("\t<<3<\t"));
}

#[test]
fn init_gives_a_pack_that_is_edited_without_recompiling() {
    let (scratch, corpus) = (Scratch::new(), project_file("corpora/sa-minimal/rama.tsv"));
    let parse = |pack: &str| scratch.run(&["parse", "--rules", pack, &corpus]).ok();
    scratch.run(&["init", "rules/copy", "--from", "sa-minimal"]).ok();
    scratch.run(&["init", "child", "--from", "rules/copy", "--extend"]).ok();
    assert_eq!([parse("copy"), parse("child")], [parse("sa-minimal"), parse("sa-minimal")]);
    scratch.write("rules/copy/pack.toml", scratch.read("rules/copy/pack.toml").replace("agent-of-verb", "doer"));
    assert!(parse("child").contains("Rule=doer"));
    assert_eq!(scratch.run(&["init", "rules/copy", "--from", "sa-minimal"]).status, 2);
    assert!(scratch.read("rules/copy/pack.toml").contains("doer"));
}

#[test]
fn no_condition_makes_the_compiler_panic() {
    let words = "dep head w . , ( ) [ ] : = != ~ < in not and or some no every count agree distance between words \
                 case form next nom 3 -1 /a/ 'x' ā before length";
    let word = prop::sample::select(words.split(' ').collect::<Vec<_>>());
    let phrase = prop::sample::select(vec![
        "dep.case",
        "dep.form",
        "head.next",
        "w in words:",
        "(dep, head)",
        "agree(dep, head,",
    ]);
    let condition = prop::collection::vec(prop_oneof![word, phrase], 1..8).prop_map(|parts| parts.join(" "));
    let scratch = Scratch::new();
    let config =
        ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 40, ..ProptestConfig::default() };
    proptest!(config, |(conditions in prop::collection::vec(condition, 100))| {
        let rules: String = conditions.iter().enumerate().map(|(at, when)| arc(&at.to_string(), when)).collect();
        scratch.write("mine/pack.toml", EXTENDS.to_owned() + &rules);
        let said = complaints(&scratch);
        prop_assert!(said.lines().filter(|line| line.starts_with("error")).all(|line| line.starts_with("error: mine/pack.toml:")));
    });
}
