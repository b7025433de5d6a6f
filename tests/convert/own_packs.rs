//! Packs of one's own: their rules, notations and faults.

use crate::column;
use crate::common::{Run, Scratch, arcs};

const TABLE: &str = "[labels]\ntags = 'N V D'\n[heads]\nS = { from = 'left', priority = ['V', 'N'] }\n";

fn pack(rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", format!("format = 1\njob = 'convert'\n{rules}"));
    scratch
}

fn run(scratch: &Scratch, trees: &str) -> Run {
    scratch.pipe(&["convert", "--rules", "mine"], trees)
}

#[test]
fn priority_outranks_position_and_a_rule_outranks_the_table() {
    let scratch = pack(&format!("{TABLE}[[head]]\nid = 'stressed'\nfrom = 'right'\nwhen = 'child.form ~ /!/'"));
    let out = run(&scratch, "(S (N a) (V b) (V c)) (S (D a) (D b)) (S (V a) (D b!) (D c!))").ok();
    assert_eq!(column(&out, 6), "2 0 2 0 1 3 3 0");
    assert!(out.contains("\tRule=heads.S\n") && out.contains("\tRule=stressed\n"));
}

#[test]
fn a_label_that_the_table_lacks_takes_the_default_with_one_warning() {
    let run = run(&pack(&format!("{TABLE}'*' = {{ from = 'right' }}")), "(S (Q (N a) (N b)))\n(Q (N c) (N d))");
    assert!(run.err.starts_with("warning: stdin:1:5: the head table has no row for `Q`"), "{}", run.err);
    assert_eq!(run.err.matches("warning").count(), 1);
    assert_eq!(column(&run.ok(), 6), "2 0 2 0");
}

#[test]
fn reattachment_ends_and_keeps_a_tree_whatever_the_rules_say() {
    let rules = "[[reattach]]\nid = 'anywhere'\nto = 'target != head'\n[[reattach]]\nid = 'swap'\ndemote_head = 'old'\n\
                 [[reattach]]\nid = 'own-child'\nto = 'target.governor = dep'";
    let scratch = pack(&format!("{TABLE}{rules}"));
    let converter = yojana::convert::Converter::load(scratch.path("mine").to_str().unwrap()).unwrap();
    let sentence = converter.convert("(S (N a) (V b) (S (N c) (V d) (D e)))").remove(0).unwrap().sentence;
    assert!(sentence.is_tree());
    assert!(sentence.words.iter().any(|word| word.rule.as_deref() == Some("swap")));
    assert!(sentence.words.iter().all(|word| word.rule.as_deref() != Some("own-child")));
}

#[test]
fn each_reattachment_sees_what_the_earlier_ones_did_to_the_word_and_to_its_head() {
    let mut rules =
        "[[label]]\nid = 'noun'\nchild = 'S'\nrelation = 'n0'\n[[label]]\nid = 'other'\nrelation = 'd0'\n".to_owned();
    for (step, next) in (0..80).zip(1..) {
        rules += &format!(
            "[[reattach]]\nid = 'own-{step}'\nwhen = 'dep.arc.relation = n{step}'\nrelation = 'n{next}'\n\
             [[reattach]]\nid = 'head-{step}'\nwhen = 'dep.arc.relation = d{step} and head.arc.relation = n{next}'\nrelation = 'd{next}'\n"
        );
    }
    let out = run(&pack(&format!("{TABLE}{rules}")), "(S (S (D a) (N b)) (V c) (D d))").ok();
    assert_eq!(column(&out, 7), "d80 n80 root d0");
}

#[test]
fn a_pack_can_bring_its_own_notation() {
    let scratch = pack(&format!("[notation]\ngrammar = 'braces.pest'\nstart = 'trees'\nseparator = 'line'\n{TABLE}"));
    scratch.write(
        "mine/braces.pest",
        r#"WHITESPACE = _{ " " }
           trees     = _{ SOI ~ phrase+ ~ EOI }
           phrase    =  { label ~ "{" ~ (phrase | site | gap)+ ~ "}" ~ displaced? | word ~ "/" ~ label }
           label     = @{ ASCII_ALPHA_UPPER+ }
           word      = @{ ASCII_ALPHA_LOWER+ }
           site      = @{ "@" ~ ASCII_DIGIT }
           displaced = @{ "^" ~ ASCII_DIGIT }
           gap       = @{ "?" }"#,
    );
    let run = run(&scratch, "S{ S{big/D}^1 bark/V ? S{@1 dogs/N} } S{go/V}\nS{ oops }\nS{run/V}");
    assert_eq!(arcs(&run.out), ["big 3 dep", "bark 0 root", "dogs 2 dep", "go 0 root", "run 0 root"]);
    assert!(run.err.starts_with("error: stdin:2:4: expected"), "{}", run.err);
}

#[test]
fn a_pack_can_extend_a_built_in_one() {
    let scratch = pack("extends = 'sa-gillon'\ndisable = ['auxiliary-over-main-verb']");
    assert_eq!(column(&run(&scratch, "[VP asti gata.h ]").ok(), 6), "2 0");
}

#[test]
fn misspelt_names_in_a_pack_are_all_reported() {
    let rules = "[arcs]\nrelations = 'root dep nsubj'\n[[label]]\nid = 'a'\nchild = 'NN'\nrelation = 'nsbj'\n[[reattach]]\nid = 'b'";
    let run = pack(&format!("{TABLE}{rules}")).run(&["check", "mine"]);
    for message in ["11:9: there is no category `NN`", "did you mean `nsubj`?", "the rule needs `to`"] {
        assert!(run.err.contains(message), "{}", run.err);
    }
    assert_eq!(run.status, 2);
}
