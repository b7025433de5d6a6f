//! The beam saves time, and hides nothing that a user has asked for.

use crate::common::{Scratch, arcs};
use crate::{arc_rule, extending, parse};

const TEXT: &str = "a b c";

/// `a` is cheapest on `b`, and `c` too, but only one can be its `x`. The cheap way out is `a` on `c`, at 4 above its best.
fn small_pack(search: &str, more: &str) -> Scratch {
    let rules = [
        arc_rule("a-on-b", "x", "dep.form = a and head.form = b", ""),
        arc_rule("a-on-c", "y", "dep.form = a and head.form = c", "cost = 4"),
        arc_rule("c-on-b", "x", "dep.form = c and head.form = b", ""),
        "[[root]]\nid = 'b-is-root'\nwhen = 'dep.form = b'\n".to_owned(),
    ];
    let head = "format = 1\njob = 'parse'\n[relations]\nx = { weight = 0 }\ny = { weight = 0 }\n";
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", format!("{head}[search]\n{search}\n{}{more}", rules.concat()));
    scratch
}

fn one_x(rest: &str) -> String {
    let require = "no other in arcs: other.head = arc.head and other.relation = x";
    format!("[[constraint]]\nid = 'one-x'\nfor = 'arc.relation = x'\nrequire = '{require}'\n{rest}\n")
}

fn arc_of_a(scratch: &Scratch, flags: &[&str]) -> String {
    arcs(&parse(scratch, TEXT, flags)).remove(0)
}

/// Several prices, none of which is dear by itself.
fn small_prices() -> String {
    ["first", "second", "third", "fourth", "fifth"].map(|id| one_x("cost = 0.9").replace("one-x", id)).concat()
}

#[test]
fn what_the_beam_loses_every_exact_search_finds() {
    let scratch = small_pack("beam = 3", &small_prices());
    assert_eq!(arc_of_a(&scratch, &[]), "a 2 x");
    for flags in [&["--exact"][..], &["--all"], &["--best", "2"], &["--choose", "3,x,2"], &["--budget", "10000"]] {
        assert_eq!(arc_of_a(&scratch, flags), "a 3 y", "{flags:?}");
    }
    assert!(parse(&scratch, TEXT, &["--summary"]).contains(",y,"));
    let explain = |flags: &[&str]| {
        scratch.run(&[&["explain", "--rules", "mine", "--text", TEXT, "--why-not", "a,y,c"], flags].concat()).ok()
    };
    assert!(explain(&[]).contains("It would win by 0.50"), "{}", explain(&[]));
    assert!(explain(&["--exact"]).contains("The result has it"));
}

#[test]
fn a_hard_or_dear_constraint_is_kept_with_arcs_from_outside_the_beam() {
    for price in ["", "cost = 50"] {
        assert_eq!(arc_of_a(&small_pack("beam = 3", &one_x(price)), &[]), "a 3 y", "{price}");
    }
}

#[test]
fn an_arc_that_a_rule_decides_for_is_in_every_beam() {
    let rule = arc_rule("mine", "karaṇam", "dep.form = vanam and head.finite", "decides = true\ncost = 500");
    let scratch = extending("sa-karaka", &format!("{rule}[search]\nbeam = 0\ncoarse_beam = 0\n"));
    assert_eq!(arcs(&parse(&scratch, "rāmaḥ vanam gacchati", &[]))[1], "vanam 3 karaṇam");
}

#[test]
fn a_misspelt_coarse_template_is_an_error_and_a_disabled_one_is_not() {
    let run = extending("sa-karaka", "[search]\ncoarse = ['dep-from']\n").run(&["check", "mine"]);
    assert!(run.err.contains("there is no template `dep-from`") && run.err.contains("`dep-form`"), "{}", run.err);
    let scratch = extending("sa-karaka", "disable = ['dep-form']\n");
    assert_eq!(arcs(&parse(&scratch, "rāmaḥ vanam gacchati", &[]))[1], "vanam 3 karma");
}

#[test]
fn an_edit_that_keeps_the_length_of_a_copied_list_is_read() {
    let scratch = Scratch::new();
    scratch.run(&["init", "mine", "--from", "sa-lexicon"]).ok();
    let analyses = || scratch.run(&["analyze", "--rules", "mine", "--text", "ādhamarṇyam"]).ok();
    let before = analyses();
    assert_eq!(before, scratch.run(&["analyze", "--text", "ādhamarṇyam"]).ok());
    let stems = scratch.read("mine/computed/stems.txt");
    scratch.write("mine/computed/stems.txt", stems.replace("ādhamarṇya\tnapuṃ:1+2", "ādhamarṇya\tpuṃ:100+2"));
    assert!(before.contains("{napuṃ;1;eka}") && analyses().contains("{puṃ;2;eka}") && analyses() != before);
}
