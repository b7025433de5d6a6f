//! What users stored with a release opens whole. Each folder here was written by the release that it is named after,
//! and is never written again.

#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;
#[rustfmt::skip]
#[path = "f98be8c/program.rs"]
mod program;

use common::{Scratch, arcs, project_file};

fn released(name: &str) -> String {
    project_file(&format!("tests/released/f98be8c/{name}"))
}

#[test]
fn a_program_that_uses_all_of_its_api_compiles_and_runs() {
    program::main().unwrap();
}

#[test]
fn a_pack_of_each_job_passes_its_examples_and_meets_its_snapshot() {
    for name in ["parse", "convert", "compound", "project", "extending"] {
        let report = Scratch::new().run(&["test", &released(name)]).ok();
        assert!(report.contains(" 0 failed\n") && report.ends_with("as accepted\n"), "{name}: {report}");
    }
}

#[test]
fn old_spellings_take_effect_and_check_names_the_new_ones() {
    let scratch = Scratch::new();
    for (name, advice) in [
        ("parse", &["`price` is now spelt `cost`", "is now written \"gacchati=gam.3.sg => 1\""][..]),
        ("compound", &["`weight` is now spelt `cost`", "`[[forbid]]` is now a `[[rule]]` with `forbids = true`"]),
        ("project", &["`only` is now spelt `decides`", "`drop` is now spelt `forbids`"]),
        ("morphology", &["`weight` is now spelt `likelihood`", "\"rāmah => rāmaḥ\""]),
    ] {
        let run = scratch.run(&["check", &released(name)]);
        assert!(run.status == 0 && advice.iter().all(|it| run.err.contains(it)), "{name}: {}", run.err);
        assert!(run.err.lines().all(|line| line.starts_with("advice: ")), "{name}: {}", run.err);
    }
    let cloud =
        scratch.run(&["explain", "--rules", &released("compound"), "--text", "jala-meghaḥ", "--why-not", "1,T6,2"]);
    assert!(cloud.ok().contains("no-owner-of-a-cloud"));
    let analysed = scratch.run(&[
        "analyze",
        "--rules",
        &released("morphology"),
        "--no-split",
        "--script",
        "iast",
        "--text",
        "rāmah",
    ]);
    assert!(analysed.ok().contains("rāma{puṃ;1;eka}"));
}

#[test]
fn weights_count_with_the_templates_that_they_were_fitted_with() {
    let scratch = Scratch::new();
    let parse = |flags: &[&str]| {
        arcs(
            &scratch
                .run(&[&["parse", "--rules", &released("parse"), &released("parse/corpus/forest.tsv")], flags].concat())
                .ok(),
        )
    };
    assert_eq!((parse(&[])[0].as_str(), parse(&["--no-weights"])[0].as_str()), ("vanam 2 karma", "vanam 2 kartā"));
    let stored = std::fs::read_to_string(released("extending/weights.tsv")).unwrap();
    let count = stored.lines().filter(|line| !line.starts_with(['#'])).count() - 1;
    assert!(scratch.run(&["check", &released("extending")]).ok().contains(&format!(" {count} fitted weights")));
}

/// `base` has renamed a rule, a class and a definition, and retired a rule. `mine` uses the old names.
fn after_a_renaming(mine: &str) -> (Vec<String>, String) {
    let scratch = Scratch::new();
    let base = "format = 1\njob = 'parse'\nextends = 'sa-minimal'\nretired = ['gone']\n\
                [renamed]\ngoal = 'goal-of-motion'\ngoing = 'motion'\nmoves = 'is_motion'\n\
                [classes]\nmotion = ['gam']\n[define]\nis_motion = 'head.lemma in motion'\n\
                [[arc]]\nid = 'goal-of-motion'\nrelation = 'karma'\nwhen = 'dep.case = acc and is_motion'\ncost = -1\n";
    scratch
        .write("base/pack.toml", base)
        .write("mine/pack.toml", format!("format = 1\njob = 'parse'\nextends = 'base'\n{mine}"));
    let run = scratch.run(&["parse", "--rules", "mine", "--script", "iast", &released("parse/corpus/forest.tsv")]);
    let warnings = run.err.clone();
    (arcs(&run.ok()), warnings)
}

#[test]
fn a_renamed_name_takes_effect_and_a_retired_one_loads_each_with_a_warning() {
    let (untouched, warnings) = after_a_renaming("");
    assert_eq!((untouched[0].as_str(), warnings.as_str()), ("vanam 2 karma", ""));
    let rule = |id: &str, when: &str| format!("[[arc]]\nid = '{id}'\nrelation = 'kartā'\nwhen = '{when}'\ncost = -2");
    for (mine, relation, warning) in [
        ("disable = ['goal']".to_owned(), "kartā", "renamed `goal`"),
        (rule("goal", "dep.case = loc"), "kartā", "renamed `goal`"),
        ("[classes]\ngoing = ['yā']".to_owned(), "kartā", "renamed `going`"),
        ("[define]\nmoves = 'head.participle'".to_owned(), "kartā", "renamed `moves`"),
        (rule("mine", "moves and head.lemma in going"), "kartā", "renamed `going`"),
        ("disable = ['gone']".to_owned(), "karma", "retired `gone`"),
    ] {
        let (arcs, warnings) = after_a_renaming(&mine);
        assert!(arcs[0].ends_with(relation) && warnings.contains(warning), "{mine}: {arcs:?} {warnings}");
    }
}
