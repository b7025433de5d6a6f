//! Broken and oversized trees: each is reported, and costs no other tree.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use yojana::convert::Converter;

use crate::common::Scratch;
use crate::{column, convert};

/// Checks that `text` gives the words `kept` and one error, which starts with `error`.
#[track_caller]
fn fails_once(pack: &str, text: &str, error: &str, kept: &str) {
    let run = convert(pack, text);
    assert!(run.err.starts_with(&format!("error: stdin:{error}")), "{}", run.err);
    assert_eq!((run.status, run.err.matches("error: ").count()), (1, 1), "{}", run.err);
    assert_eq!(column(&run.out, 1), kept);
}

#[test]
fn an_unclosed_tree_costs_only_itself() {
    let error = "2:1: unbalanced brackets: this tree lacks 1 closing bracket";
    fails_once("en-ud", "(S (NN a))\n(S (NP (NN b))\n(S (NN c))\n(NP (NN d))", error, "a c d");
    fails_once("en-ud", "(S (NN a))\n(S (NP (NN b))\n(NP (NN c))", error, "a c");
    fails_once("en-ud", "(NN a)\n(ROOT\n  (S (NN b))\n(ROOT\n  (S (NN c)))", error, "a c");
    fails_once("en-ud", "( (NN a)) ( (NP (NN b)) ( (NN c))", "1:11: unbalanced", "a c");
    fails_once("sa-gillon", "[S a ]\n[S [NP b ]\n[VP b ]\n[S c ]", error, "a c");
    fails_once("sa-gillon", "Example{1}\n[S [NP b ]\nGloss{b}\nExample{2}\n[S c ]", error, "c");
    fails_once("sa-gillon", "[S a ]\n[S [NP b ]", error, "a");
}

#[test]
fn a_bracket_too_many_gives_no_half_trees() {
    fails_once(
        "en-ud",
        "(S (NP (NN a)))\n  (VP (VB b)))\n(S (NN c))",
        "2:14: unbalanced brackets: this `)` closes",
        "c",
    );
    fails_once("sa-gillon", "[S [NP a ] ] [VP b ] ]\n[S c ]", "1:22: unbalanced", "c");
}

#[test]
fn a_missing_and_a_surplus_bracket_do_not_join_trees() {
    let run = convert("en-ud", "(S (NP (NN a))\n\n(S (NN b))\n\n(S (NN c)))\n");
    assert_eq!((column(&run.out, 1).as_str(), run.err.matches("unbalanced").count()), ("b", 2));
    assert!(run.out.contains("# sent_id = stdin-2\n"));
}

#[test]
fn other_faults_are_named_with_line_and_column() {
    for (pack, text, error) in [
        ("en-ud", "(S (NP) (VB b))", "1:4: the phrase `NP` is empty"),
        ("en-ud", "()", "1:1: the phrase is empty"),
        ("en-ud", "(S (-NONE- *))", "1:2: the tree has no words"),
        ("en-ud", "loose words", "1:1: `loose` stands outside any tree"),
        ("sa-gillon", "[S [NP1 ] b ]", "1:4: the phrase `NP1` is empty"),
        ("sa-gillon", "[S [ [VP b ] ] ]", "1:4: the phrase has no label"),
        ("sa-gillon", "[S ((a<b)<c ]", "1:4: the compound `((a<b)<c` has unbalanced"),
        ("sa-gillon", "[S [NP6 a $1 ] b ]", "1:11: the marker `$1` has no `!1`"),
        ("sa-gillon", "[S [NP !2 a ] b ]", "1:8: the marker `!2` has no phrase marked `$2`"),
        ("sa-gillon", "[S [NP a $1 ] [NP b $1 ] !1 c ]", "1:21: the marker `$1` is used twice"),
        ("sa-gillon", "[S [NP a $1 ] !1 !1 c ]", "1:18: the marker `!1` gives a second place"),
        ("sa-gillon", "[S [NP !2 a $1 ] [NP !1 b $2 ] c ]", "1:22: the marker `!1` stands inside its own phrase"),
        ("sa-gillon", "Example{1} Gloss{x}", "1:1: the record has no tree"),
    ] {
        let next = if pack == "en-ud" { "(S (NN ok))" } else { "Example{9}\n[S ok ]" };
        fails_once(pack, &format!("{text}\n{next}"), error, "ok");
    }
}

#[test]
fn an_unclosed_field_swallows_no_tree() {
    for next in ["Example{2}\n[S b ]", "\n[S b ]"] {
        let error = "1:8: the brace of `Gloss{` is never closed";
        fails_once("sa-gillon", &format!("[S a ] Gloss{{open\n{next}"), error, "a b");
    }
}

#[test]
fn trees_past_the_limits_are_refused() {
    let deep = format!("{}(NN a){}\n(S (NN ok))", "(NP ".repeat(5_000), ")".repeat(5_000));
    fails_once("en-ud", &deep, "1:8001: the tree is nested deeper than 2000", "ok");
    let wide = format!("(NP {})\n(S (NN ok))", "(NN a) ".repeat(30_000));
    fails_once("en-ud", &wide, "1:1: the tree has more than 50000", "ok");
}

#[test]
fn the_wrong_kind_of_file_is_recognised() {
    fails_once("en-ud", "1\ta\t_\t_\t_\t_\t0\troot\t_\t_\n", " this is CoNLL-U", "");
    assert!(convert("sa-gillon", "(S (NN a))").err.contains("read as Penn trees"));
}

#[test]
fn a_byte_that_is_not_utf8_costs_one_tree() {
    let run = Scratch::new().pipe(&["convert", "--rules", "en-ud"], b"(S\n  (NN caf\xe9)\n  (NN b))\n(S (NN ok))");
    assert!(run.err.contains("stdin:2: the byte 0xE9 is not UTF-8"), "{}", run.err);
    assert_eq!((run.status, column(&run.out, 1).as_str()), (1, "ok"));
}

static CONVERTERS: LazyLock<[Converter; 2]> =
    LazyLock::new(|| ["en-ud", "sa-gillon"].map(|pack| Converter::load(pack).unwrap()));

proptest! {
    #![proptest_config(ProptestConfig { cases: 2_000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_trees_or_faults(
        text in r"(\(S |\(NP-1 |\(NN a\)|\(CC b\)|\(, ,\)|\(-NONE- \*T\*-1\)|\)|\)|\(|\[S |\[VP |\]|\]| 0 | __ |!1 |\$1 |iti |ā|<|\\|%|# a=|\n|Gloss\{|Example\{|\}|Parse |\PC){0,30}"
    ) {
        for conversion in CONVERTERS.iter().flat_map(|converter| converter.convert(&text)).flatten() {
            prop_assert!(conversion.sentence.is_tree());
        }
    }
}
