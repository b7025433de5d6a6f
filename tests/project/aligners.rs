//! Text as people write it, and the files that aligners read and write.

use crate::common::{Run, arcs};
use crate::{conllu, project};

const SOURCE: &str = "Sita/PROPN/2/nsubj drinks/VERB/0/root milk/NOUN/2/obj ./PUNCT/2/punct";
const TARGET: &str = "सीता दूध पीती है ।";
const LINKS: &str = "0-0 1-2 2-1 3-4";
const A3: &str = "# Sentence pair (1) source length 4 target length 5 alignment score : 2e-07\nसीता दूध पीती है ।\n\
                  NULL ({ 4 }) sita ({ 1 }) drinks ({ 3 }) milk ({ 2 }) . ({ 5 })\n";
const REVERSED_A3: &str = "# Sentence pair (1) source length 5 target length 4 alignment score : 2e-07\nSita drinks milk .\n\
                           NULL ({ }) सीता ({ 1 }) दूध ({ 3 }) पीती ({ 2 }) है ({ }) । ({ 4 })\n";

/// Direct projection, whose result shows every link.
fn direct(target: &str, links: &str) -> Run {
    project("en-hi", [&conllu(SOURCE), target, links], &["--method", "dpa"])
}

#[test]
fn a_mark_is_separated_and_the_links_count_the_words_as_written() {
    let out = project("en-hi", [&conllu(SOURCE), "सीता दूध पीती है?", "0-0 1-2 2-1 3-3"], &[]).ok();
    assert_eq!(arcs(&out), ["सीता 3 nsubj", "दूध 3 obj", "पीती 0 root", "है 3 aux", "? 3 punct"]);
    assert!(out.contains("# text = सीता दूध पीती है?\n") && out.matches("SpaceAfter=No").count() == 1, "{out}");
    assert_eq!(
        arcs(&direct("“सीता”, दूध पीती।", "0-0 1-2 2-1 3-2").ok()),
        arcs(&direct("“ सीता ” , दूध पीती ।", "0-1 1-5 2-4 3-6").ok())
    );
}

#[test]
fn marks_that_belong_to_a_word_stay() {
    let forms = |target: &str| {
        let words = arcs(&direct(target, "\n").ok());
        words.iter().map(|arc| arc.split(' ').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(forms("डॉ. राव अत: 1,000 ?! गए..."), "डॉ. राव अत: 1,000 ?! गए ...");
    assert_eq!(forms(&conllu("गए।")), "गए।");
}

#[test]
fn every_way_to_write_the_links_gives_the_same_tree() {
    let expected = direct(TARGET, LINKS).ok();
    assert_ne!(expected, direct(TARGET, "0-0 1-2").ok());
    for links in [
        "0-0-0.98 1-2:.7 2-1/1 3-4-1.0E-4",
        "0-0-S 1-2 2-1-P 3p4",
        "0-0 1-2 2-1 3-4 ||| -8.25",
        "0-0 1-2\t2-1 3-4\t-8.25",
        "17\t0-0 1-2 2-1 3-4",
        "doc.3\t0-0 1-2 2-1 3-4",
        "Sita drinks milk . ||| सीता दूध पीती है । ||| 0-0 1-2 2-1 3-4 ||| -8.25",
        A3,
        REVERSED_A3,
    ] {
        assert_eq!(direct(TARGET, links).ok(), expected, "{links}");
    }
}

#[test]
fn every_way_to_write_the_target_gives_the_same_tree() {
    let expected = direct(TARGET, LINKS).ok();
    for before in ["sita drinks milk . ||| ", "Sita drinks milk .\t", "0\t", "0\tSita drinks milk .\t"] {
        let run = direct(&format!("{before}{TARGET}"), LINKS);
        assert_eq!((&run.out, run.err.as_str()), (&expected, ""), "{before}");
    }
    for target in [A3, REVERSED_A3, &TARGET.replace(' ', "\t")] {
        assert_eq!(direct(target, LINKS).ok(), expected, "{target}");
    }
    assert!(direct(&format!("news-7\t{TARGET}"), LINKS).ok().starts_with("# sent_id = news-7\n"));
}

#[test]
fn files_that_do_not_belong_together_are_named() {
    for (target, links, cause) in [
        (&*format!("{TARGET} ||| Sita drinks milk ."), LINKS, "target:1: sentence 1: the source stands second"),
        ("Sita drinks milk . |||", LINKS, "its target side is empty"),
        (&format!("s1\t{TARGET}"), "s2\t0-0", "the links have the id `s2` and the target `s1`"),
        ("सीता दूध पीती है।", A3, "align:1: sentence 1: GIZA++ aligned 4 words with 5"),
        (TARGET, &A3.replace("{ 5 }", "{ 6 }"), "align:1: `6` after `.` is no number from 1 to 5"),
        (TARGET, A3.split_once("NULL").unwrap().0, "has three lines"),
        (TARGET, "0-0-x", "`0-0-x` is no link"),
        (TARGET, "3", "`3` is no link"),
    ] {
        let run = direct(target, links);
        assert!(run.status == 1 && run.err.contains(cause), "{}", run.err);
    }
    let run = direct(&format!("Sita drinks milk. ||| {TARGET}"), "0-0");
    assert!(
        run.status == 0 && run.err.contains("the source has 3 words on this line and 4 in its parse"),
        "{}",
        run.err
    );
}

#[test]
fn crossed_ids_get_one_warning_and_different_ones_none() {
    let said = |ids: [&str; 3]| {
        let file = |ids: [&str; 3], words| ids.map(|id| format!("# sent_id = {id}\n{}", conllu(words))).concat();
        let run = project("en-hi", [&file(["p", "q", "r"], SOURCE), &file(ids, TARGET), "\n\n\n"], &[]);
        assert_eq!(run.status, 0);
        run.err
    };
    let warning = said(["q", "r", "p"]);
    assert!(
        warning.starts_with("warning: target:8: the ids are crossed: sent_id `q` is sentence 2 of the source and 1 of")
    );
    assert_eq!(warning.lines().count(), 1);
    assert_eq!([said(["p", "q", "r"]), said(["hi-p", "hi-q", "hi-r"])], ["", ""]);
}
