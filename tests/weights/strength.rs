//! Rules that decide, that forbid, and that are fallbacks; and examples as promises.

use crate::common::arcs;
use crate::{arc_rule, extending, parse};

const READING: &str = "bālaḥ pustakam paṭhati";
/// In the notation of `sa-minimal`, which has no rule for an instrument.
const TABLE: &str = "index\tword\tmorph_analysis\n1\trāmaḥ\trāma.m.sg.nom\n2\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n3\tgacchati\tgam.3.sg\n";

fn book_as(relation: &str, rest: &str) -> String {
    arc_rule(&format!("book-as-{relation}"), relation, "dep.form = pustakam and head.finite", rest)
}

#[test]
fn a_rule_that_decides_has_its_way_at_any_cost_and_in_every_parse() {
    let scratch = extending("sa-karaka", &book_as("karaṇam", "cost = 500\ndecides = true"));
    let all = arcs(&parse(&scratch, READING, &["--all"]));
    assert!(
        all.iter().filter(|arc| arc.starts_with("pustakam")).all(|arc| arc == "pustakam 3 karaṇam") && !all.is_empty(),
        "{all:?}"
    );
    assert_eq!(arcs(&parse(&scratch, READING, &["--choose", "2,karma,3"]))[1], "pustakam 3 karma");
}

#[test]
fn among_rules_that_decide_the_nearer_pack_comes_first_and_then_the_cost() {
    let both = book_as("karaṇam", "cost = 1\ndecides = true") + &book_as("hetuḥ", "cost = 0.9\ndecides = true");
    let scratch = extending("sa-karaka", &both);
    assert_eq!(arcs(&parse(&scratch, READING, &[]))[1], "pustakam 3 hetuḥ");
    let nearer =
        format!("format = 1\njob = 'parse'\nextends = 'mine'\n{}", book_as("apādānam", "cost = 90\ndecides = true"));
    let parsed = scratch.write("nearer/pack.toml", nearer).run(&["parse", "--rules", "nearer", "--text", READING]).ok();
    assert_eq!(arcs(&parsed)[1], "pustakam 3 apādānam");
}

#[test]
fn a_hard_constraint_stops_a_rule_that_decides_and_is_named() {
    let ban = "[[constraint]]\nid = 'no-instruments'\nrequire = 'arc.relation != karaṇam'\n";
    let scratch = extending("sa-karaka", &(book_as("karaṇam", "decides = true") + ban));
    let explained = scratch.run(&["explain", "--rules", "mine", "--text", READING]).ok();
    for output in [parse(&scratch, READING, &[]), parse(&scratch, READING, &["--to", "tree"]), explained] {
        assert!(
            output.contains("book-as-karaṇam decides for pustakam (2)") && output.contains("constraint no-instruments"),
            "{output}"
        );
        assert!(!output.contains("partial"), "{output}");
    }
}

#[test]
fn of_two_decisions_that_exclude_each_other_the_cheaper_stands() {
    let agent = |form: &str, cost: i32| {
        arc_rule(
            form,
            "kartā",
            &format!("dep.form = {form} and head.finite"),
            &format!("decides = true\ncost = {cost}"),
        )
    };
    let rules = agent("rāmaḥ", 2) + &agent("vanam", 1) + &arc_rule("any", "karma", "head.finite", "");
    let parsed = parse(&extending("sa-minimal", &rules), TABLE, &[]);
    assert_eq!(arcs(&parsed)[..2], ["rāmaḥ 3 karma", "vanam 3 kartā"]);
    assert!(parsed.contains("# overruled = rāmaḥ decides") && parsed.contains("unique"), "{parsed}");
}

#[test]
fn a_fallback_is_in_no_parse_until_none_is_full_without_it() {
    let rule = arc_rule("anything", "adhikaraṇam", "head.finite", "cost = -50\nfallback = true");
    let scratch = extending("sa-minimal", &rule);
    for flag in ["--all", "--summary"] {
        let output = parse(&scratch, TABLE, &[flag]);
        assert!(output.contains("object-of-verb") && !output.contains("anything"), "{output}");
    }
    let needy = parse(&scratch, &TABLE.replace("/vana.n.sg.acc", ""), &[]);
    assert_eq!(needy.matches("Rule=anything").count(), 1, "{needy}");
    assert!(needy.contains("# fallback = no full parse does without") && needy.contains("# cost = -4"), "{needy}");
}

#[test]
fn a_rule_that_forbids_takes_an_arc_from_all_others() {
    let scratch = extending("sa-karaka", &book_as("karma", "forbids = true"));
    assert!(!arcs(&parse(&scratch, READING, &["--all"])).contains(&"pustakam 3 karma".to_owned()));
    let why = scratch.run(&["explain", "--rules", "mine", "--text", READING, "--why-not", "2,karma,3"]).ok();
    assert!(why.contains("The rule book-as-karma (mine/pack.toml:5) forbids it."), "{why}");
}

#[test]
fn compounds_and_projection_obey_the_same_keys() {
    let compound = |rest: &str| {
        let rule = format!("[[rule]]\nid = 'mine'\ntype = 'T5'\nwhen = 'right.stem = tīra'\n{rest}");
        extending("sa-samasa", &rule).run(&["compound", "--rules", "mine", "--text", "nadī-tīram"]).ok()
    };
    assert_eq!(compound("decides = true\ncost = 50"), "<nadī-tīram>T5\n");
    assert_eq!(compound("fallback = true\ncost = -50"), "<nadī-tīram>T6\n");
    let project = |rest: &str| {
        let scratch = extending("en-fr", &arc_rule("mine", "obj", "dep.form = marie and head.form = dort", rest));
        scratch
            .write("en.conllu", "1\tMary\t_\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tsleeps\t_\tVERB\t_\t_\t0\troot\t_\t_\n");
        scratch.write("fr.txt", "Marie dort\n").write("al.txt", "0-0 1-1\n");
        arcs(
            &scratch
                .run(&[
                    "project",
                    "--rules",
                    "mine",
                    "--source",
                    "en.conllu",
                    "--target",
                    "fr.txt",
                    "--align",
                    "al.txt",
                ])
                .ok(),
        )
        .remove(0)
    };
    assert_eq!(
        [project("decides = true\ncost = 99"), project("fallback = true\ncost = -99")],
        ["Marie 2 obj", "Marie 2 nsubj"]
    );
}

#[test]
fn an_example_that_loses_fails_only_under_strict_and_unless_it_is_marked() {
    let status = |mark: &str, command: &[&str]| {
        let example =
            format!("cost = 9\nexamples = ['vanam=vana.n.sg.acc gacchati=gam.3.sg => vanam of gacchati{mark}']");
        let run = extending("sa-minimal", &arc_rule("weak", "adhikaraṇam", "dep.case = acc", &example))
            .run(&[command, &["mine"]].concat());
        assert!(run.out.contains("5 of 5 proposed, 4 win"), "{}", run.out);
        run.status
    };
    let strict = [
        status("", &["test", "--strict"]),
        status("", &["check", "--strict"]),
        status(" (proposed)", &["test", "--strict"]),
    ];
    assert_eq!((strict, status("", &["test"]), status(" (wins)", &["test"])), ([1, 1, 0], 0, 1));
}
