//! Penn trees, with `en-collins` and `en-ud`.

use crate::common::{Scratch, arcs};
use crate::{column, convert, corpus, rows};

#[test]
fn en_ud_gives_the_dependencies_and_tags_of_the_sample() {
    let (run, gold) = (convert("en-ud", &corpus("en-ud/sample.ptb")), corpus("en-ud/sample.conllu"));
    assert_eq!(run.err, "");
    assert_eq!(arcs(&run.out), arcs(&gold));
    assert_eq!(column(&run.out, 3), column(&gold, 3));
    assert!(rows(&run.out).iter().all(|row| row[9].contains("Rule=")));
}

#[test]
fn en_collins_makes_function_words_the_heads() {
    let tree = "(S (NP-SBJ-1 (DT The) (NN cat)) (VP (MD will) (VP (VB sit) (PP (IN on) (NP (PRP it))))) (. .))";
    let expected = ["The 2 DT", "cat 3 NP", "will 0 root", "sit 3 VP", "on 4 PP", "it 5 NP", ". 3 ."];
    assert_eq!(arcs(&convert("en-collins", tree).ok()), expected);
}

#[test]
fn en_collins_passes_a_head_to_the_conjunct_before_it() {
    for (tree, heads) in [
        ("(ADVP (RB up) (CC and) (RB down) (CC and) (RB up))", "0 1 1 1 1"),
        ("(PP (IN to) (CONJP (RB rather) (IN than)) (IN from) (NP (NNP Pune)))", "0 1 2 1 1"),
        ("(UCP (JJ old) (, ,) (CC or) (NN junk))", "0 1 1 1"),
        ("(S (CC But) (VP (VB go)))", "2 0"),
    ] {
        assert_eq!(column(&convert("en-collins", tree).ok(), 6), heads, "{tree}");
    }
}

#[test]
fn a_fixed_expression_says_how_it_acts() {
    let out = convert("en-ud", "(VP (VBD fell) (PP (JJ due) (IN to) (NP (DT the) (NN wind))))").ok();
    assert_eq!(column(&out, 5), "_ ExtPos=ADP _ PronType=Art _");
}

#[test]
fn punctuation_leaves_its_head_only_to_keep_clear_of_other_arcs() {
    let tree = "(S (NP (NP (NNS Men)) (SBAR (-NONE- *ICH*-1))) \
                (VP (VBD came) (, ,) (SBAR-1 (WHNP (WP who)) (S (VP (VBD sang))))) (. .))";
    assert_eq!(column(&convert("en-ud", tree).ok(), 6), "2 0 5 5 1 2");
}

#[test]
fn every_kind_of_top_and_layout_gives_the_same_tree() {
    let tree = "(S (NP-SBJ=2 (PRP It)) (VP (VBZ works)))";
    let flush_left = "(S\n(NP-SBJ (PRP It))\n(VP\n(VBZ works)))";
    let text =
        format!("*x* notice *x*\n({tree})(ROOT {tree}) (TOP {tree}) {tree} {tree}\r\n( (ROOT {tree}))\n{flush_left}");
    for pack in ["en-ud", "en-collins"] {
        let run = convert(pack, &text);
        assert_eq!((column(&run.out, 6), run.err), (["2 0"; 7].join(" "), String::new()));
    }
}

#[test]
fn escapes_are_undone_in_words_and_kept_in_tags() {
    let out = convert("en-ud", r"(NP (-LRB- -LRB-) (CD 1\/2) (NN a-RSB-) (-RRB- -RCB-) (# #))").ok();
    assert_eq!((column(&out, 1).as_str(), column(&out, 4).as_str()), ("( 1/2 a] } #", "-LRB- CD NN -RRB- #"));
}

#[test]
fn a_trace_that_cannot_be_followed_is_a_gap() {
    let tree = "(S-1 (NP-SBJ (PRP It)) (PRN (S (NP-SBJ (PRP I)) (VP (VBP think) (S (-NONE- *T*-1))))) \
                (VP (VBZ works) (NP (-NONE- *T*-7))))";
    assert_eq!(column(&convert("en-ud", tree).ok(), 6), "4 3 4 0");
}

#[test]
fn the_output_is_the_same_for_any_number_of_threads() {
    let (scratch, trees) = (Scratch::new(), corpus("en-ud/sample.ptb").repeat(100));
    let run = |threads| scratch.pipe(&["convert", "--rules", "en-ud", "--threads", threads], &trees).ok();
    assert!(run("1").contains("# sent_id = stdin-1200\n"));
    assert!(run("1") == run("3"));
}

/// `.ci/needs/ud-validator.sh` installs the validator and names it.
#[test]
#[ignore = "needs the UD validator"]
fn the_output_passes_the_ud_validator() {
    let validator = crate::common::outside_program("YOJANA_UD_VALIDATOR", "udvalidate");
    let scratch = Scratch::new();
    let passes = |conllu: &str, level: &str| {
        scratch.write("out.conllu", conllu);
        let mut command = std::process::Command::new(&validator);
        command
            .args(["--lang", "en", "--level", level])
            .arg(scratch.path("out.conllu"))
            .output()
            .unwrap()
            .status
            .success()
    };
    let english = corpus("en-ud/sample.ptb") + "(NP (NN cafe\u{301}))\n";
    let english = english + &corpus("en-ud/untagged.ptb");
    assert!(passes(&convert("en-ud", &english).ok(), "3"));
    assert!(passes(&convert("en-collins", &english).ok(), "1"));
    assert!(passes(&convert("sa-gillon", &corpus("sa-gillon/paper.txt")).ok(), "1"));
    assert!(!passes("1\tbroken\n\n", "1"));
}
