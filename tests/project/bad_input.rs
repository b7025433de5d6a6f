//! Broken input names its sentence and its likely cause, and costs no other sentence.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use yojana::project::{Method, Projector};

use crate::common::arcs;
use crate::{conllu, project};

/// `count` sentences of two words, to go with "il ne dort pas".
fn sources(count: usize) -> String {
    conllu("he/PRON/2/nsubj sleeps/VERB/0/root").repeat(count)
}

const TARGET: &str = "il ne dort pas\n";

/// Checks that the files give `kept` sentences and one error, which has all of `parts`.
#[track_caller]
fn fails_once(texts: [&str; 3], parts: &[&str], kept: usize) {
    let run = project("en-base", texts, &[]);
    assert_eq!((run.status, run.err.matches("error: ").count()), (1, 1), "{}", run.err);
    assert!(parts.iter().all(|part| run.err.contains(part)), "{}", run.err);
    assert_eq!(run.out.matches("\troot\t").count(), kept);
}

#[test]
fn an_index_out_of_range_comes_with_its_likely_cause() {
    for (links, cause) in [
        ("1-1 2-3", "seem to be counted from 1, and"),
        ("0-0 2-1", "seem to be swapped"),
        ("1-1 3-2", "from 1, with source and target swapped"),
        ("0-0 1-9", "the target has 4 words; counting from 1 or swapped source and target would not explain it"),
        ("0-0 1:2", "`1:2` is no link"),
        ("0-99999999999999999999999", "is no link"),
    ] {
        let align = format!("0-0 1-2\n{links}\n0-0 1?2\n");
        fails_once([&sources(3), &TARGET.repeat(3), &align], &["align:2: sentence 2: ", cause], 2);
    }
}

#[test]
fn files_of_different_lengths_name_the_missing_sentence() {
    let missing = "sentence 3 is missing: the files differ in length, with 2 sentences here and 4 in";
    for (short, counts) in [("source", [2, 4, 4]), ("target", [4, 2, 4]), ("align", [4, 4, 2])] {
        let texts = [sources(counts[0]), TARGET.repeat(counts[1]), "0-0\n".repeat(counts[2])];
        fails_once([&texts[0], &texts[1], &texts[2]], &[&format!("error: {short}: {missing}")], 2);
    }
}

#[test]
fn blank_lines_count_only_before_the_end() {
    let run = project("en-base", [&sources(2), &(TARGET.repeat(2) + "\n\n"), "\n0-0\n\n\n"], &[]);
    assert_eq!(arcs(&run.ok()).len(), 8);
    fails_once([&sources(2), &format!("\n{TARGET}"), "\n0-0\n"], &["target:1: sentence 1: the line is empty"], 1);
}

#[test]
fn a_source_that_is_no_parse_is_refused() {
    let with_one_good = |bad: &str| conllu(bad) + &sources(1);
    let (targets, align) = (TARGET.repeat(2), "0-0\n0-0\n");
    fails_once([&with_one_good("a/X/2/dep b/X/1/dep"), &targets, align], &["source:1: ", "in a circle"], 1);
    fails_once([&with_one_good("a b"), &targets, align], &["source:1: ", "source and target files swapped"], 1);
    fails_once(["he sleeps\n", TARGET, "0-0\n"], &["the source must be parsed"], 0);
    fails_once(["LEFT-WALL he sleeps.v\n", TARGET, "0-0\n"], &["-postscript=1"], 0);
    fails_once(["[(he)(sleeps.v)]\n[[0 1 0 (Ss)]]\n", TARGET, "0-0\n"], &["no [linkage] section"], 0);
}

#[test]
fn a_sentence_past_the_limits_costs_only_itself() {
    let long_target = format!("{}\n{TARGET}", "mot ".repeat(251));
    fails_once([&sources(2), &long_target, "\n0-0\n"], &["target:1: sentence 1: ", "the limit is 250"], 1);
    let long_source = conllu(&"a/X/1/dep ".repeat(1_001)) + &sources(1);
    fails_once([&long_source, &TARGET.repeat(2), "\n0-0\n"], &["source:1: sentence 1: ", "1000 words"], 1);
}

static PROJECTORS: LazyLock<Vec<Projector>> = LazyLock::new(|| {
    let direct = Projector::load("en-hi-link").unwrap().with_method(Method::Dpa);
    ["en-hi", "en-hi-link", "en-fr"].into_iter().map(|pack| Projector::load(pack).unwrap()).chain([direct]).collect()
});

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_trees_or_a_fault(
        source in r"(\[\(|\(LEFT-WALL\)|\(a\.n\)|\(\[b\]\)|\)\]\n|\[\[|\[[0-3] [0-3] 0 \(S\)\]|\]|\n|\(S |1\ta\t_\t_\t_\t_\t[0-2]\tx\t_\t_\n|\PC){0,14}",
        target in r"(घर |ने |le |\n|1\t|_\t|\PC){0,8}",
        align in r"([0-3]-[0-3] |\n|-|\PC){0,4}",
    ) {
        for sentence in PROJECTORS.iter().flat_map(|projector| projector.project(&source, &target, &align)).flatten() {
            prop_assert!(sentence.is_tree());
        }
    }

    #[test]
    fn any_links_and_alignments_give_a_tree(
        links in r"(\[[0-1] [2-4] 0 \((S|O|PP|I|Mp|D)\)\]|\[[2-3] 4 0 \((S|PP|J)\)\]){1,7}",
        target in r"((घर|ने|में|की|जो|और|लिखा|है|कि|।|xyz) ){5,12}",
        align in r"([0-4]-[0-4] ){0,9}\n",
    ) {
        let source = format!("[(a.n)(b.v)(c.v)(d.a)(e)]\n[{links}]\n");
        for projector in [&PROJECTORS[1], &PROJECTORS[3]] {
            prop_assert!(projector.project(&source, &target, &align).unwrap()[0].is_tree());
        }
        let source = conllu("a/NOUN/2/nsubj b/VERB/0/root c/ADP/4/case d/NOUN/2/obl e/PUNCT/2/punct");
        prop_assert!(PROJECTORS[0].project(&source, &target, &align).unwrap()[0].is_tree());
    }
}
