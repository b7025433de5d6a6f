//! `--sentences`, and the ids that sentences get.

use crate::common::Scratch;
use crate::sentences;

fn cut(unit: &str, text: &str) -> Vec<String> {
    sentences(&Scratch::new().pipe(&["parse", "--sentences", unit], text).ok())
}

const VERSES: &str =
    "sūtaḥ uvāca\nrāmaḥ gacchati /\nsītā paṭhati // Kath_2.1 //\nbālaḥ hasati / naraḥ\nvadati // Kath_2.2 //\n";

#[test]
fn a_sentence_is_a_line_unless_told_otherwise() {
    let expected =
        ["1: sūtaḥ uvāca", "2: rāmaḥ gacchati", "Kath_2.1: sītā paṭhati", "4: bālaḥ hasati naraḥ", "Kath_2.2: vadati"];
    let out = Scratch::new().pipe(&["parse"], VERSES).ok();
    assert_eq!(sentences(&out), expected);
    assert!(out.contains("# text = sītā paṭhati // Kath_2.1 //\n") && !out.contains("\tKath"), "{out}");
}

#[test]
fn a_danda_ends_a_sentence_and_a_line_break_does_not() {
    let expected =
        ["1: sūtaḥ uvāca", "2: rāmaḥ gacchati", "Kath_2.1: sītā paṭhati", "4: bālaḥ hasati", "Kath_2.2: naraḥ vadati"];
    assert_eq!(cut("danda", VERSES), expected);
    assert_eq!(
        cut("danda", "\"kaḥ gacchati?\" rāmaḥ. (saḥ) hasati"),
        ["1: kaḥ gacchati", "1#2: rāmaḥ", "1#3: (saḥ) hasati"]
    );
    assert_eq!(
        cut("danda", "रामः गच्छति।सीता पठति॥२-३॥बालः\n\nहसति"),
        ["1: रामः गच्छति", "२-३: सीता पठति", "1#3: बालः", "3: हसति"]
    );
}

#[test]
fn a_verse_runs_to_its_double_danda() {
    let expected = ["1: sūtaḥ uvāca", "Kath_2.1: rāmaḥ gacchati sītā paṭhati", "Kath_2.2: bālaḥ hasati naraḥ vadati"];
    assert_eq!(cut("verse", VERSES), expected);
    assert_eq!(
        cut("verse", "rāja-\nputraḥ hasati || 1 || sītā paṭhati || 2 ||"),
        ["1: rāja-putraḥ hasati", "2: sītā paṭhati"]
    );
}

#[test]
fn ids_before_the_text_tell_the_verses_apart() {
    let text = "02001003a\trāmaḥ vanam\n02001003c\tgacchati\n02001004a\tsītā paṭhati\n";
    assert_eq!(cut("line", text), ["02001003a: rāmaḥ vanam", "02001003c: gacchati", "02001004a: sītā paṭhati"]);
    assert_eq!(cut("verse", text), ["02001003: rāmaḥ vanam gacchati", "02001004: sītā paṭhati"]);
    assert_eq!(
        cut("danda", "RV_1,2.3a rāmaḥ hasati | RV_1,2.3c sītā |"),
        ["RV_1,2.3a: rāmaḥ hasati", "RV_1,2.3c: sītā"]
    );
}

#[test]
fn an_id_on_a_line_of_its_own_goes_to_its_verse() {
    assert_eq!(
        cut("line", "rāmaḥ gacchati\n|| Kath 1.1 ||\nKath_1.2\nsītā paṭhati\n"),
        ["Kath_1.1: rāmaḥ gacchati", "Kath_1.2: sītā paṭhati"]
    );
    let run = Scratch::new().run(&["parse", "--script", "iast", "--text", "|| 12 ||"]);
    assert!(run.status == 1 && run.err.contains("no words"), "{run:?}");
}

#[test]
fn braces_in_a_text_do_not_make_it_a_table() {
    assert_eq!(cut("line", "RV_1.2{01} rāmaḥ {not in B} gacchati"), ["RV_1.2: rāmaḥ gacchati"]);
}

#[test]
fn no_two_sentences_have_one_id() {
    let text = "rāmaḥ gacchati |\nsītā paṭhati || 1 ||\nbālaḥ hasati || 1 ||\n";
    assert_eq!(cut("line", text), ["line-1: rāmaḥ gacchati", "1: sītā paṭhati", "1#2: bālaḥ hasati"]);
}

#[test]
fn a_fault_in_a_verse_has_its_own_line_and_costs_only_that_verse() {
    let run = Scratch::new().pipe(&["parse", "--sentences=verse"], "rāmaḥ |\n# a remark\nfalam ||\nsītā paṭhati ||\n");
    assert!(run.status == 1 && run.err.contains("stdin:3:1: `f`"), "{run:?}");
    assert_eq!(sentences(&run.out), ["4: sītā paṭhati"]);
}

#[test]
fn analyze_gives_a_table_for_each_sentence() {
    let out = Scratch::new().pipe(&["analyze", "--sentences", "verse"], VERSES).ok();
    assert!(out.matches("index\tword").count() == 3 && !out.contains("Kath"), "{out}");
}
