//! `ud-base` and `sa-ud`: punctuation, subtypes, the tagger, and valid output.

use crate::comments;
use crate::common::{Scratch, arcs, outside_program, project_file};

/// A scratch folder with the pack `mine`, which extends `ud-base` by `rules`.
fn mine(rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&["init", "mine", "--from", "ud-base", "--extend"]).ok();
    scratch.write("mine/rules.toml", rules);
    scratch
}

/// A sentence of CoNLL-U from words such as `my/PRON/Poss=Yes/2/nmod:poss`, which may stop after any part.
fn sentence(words: &str) -> String {
    let row = |(word, id): (&str, usize)| {
        let part = |at: usize| word.split('/').nth(at).unwrap_or("_");
        format!("{id}\t{}\t_\t{}\t_\t{}\t{}\t{}\t_\t_\n", part(0), part(1), part(2), part(3), part(4))
    };
    words.split(' ').zip(1..).map(row).collect::<String>() + "\n"
}

fn parsed(scratch: &Scratch, input: &str) -> String {
    scratch.pipe(&["parse", "--rules", "mine"], input).ok()
}

#[test]
fn a_mark_hangs_from_the_phrase_that_it_sets_off() {
    let scratch = mine("");
    for (words, choices, expected) in [
        ("cats/NOUN ,/PUNCT dogs/NOUN ,/PUNCT mice/NOUN run/VERB ./PUNCT", "1,nsubj,6 3,conj,1 5,conj,1", [3, 5, 6]),
        ("Sam/PROPN ,/PUNCT chef/NOUN ,/PUNCT runs/VERB !/PUNCT", "1,nsubj,5 3,appos,1", [3, 3, 5]),
        ("if/SCONJ asked/VERB ,/PUNCT go/VERB (/PUNCT now/ADV )/PUNCT", "2,advcl,4 6,advmod,4", [2, 6, 6]),
        ("\"/PUNCT go/VERB ,/PUNCT \"/PUNCT said/VERB Sam/PROPN", "2,ccomp,5 6,nsubj,5", [2, 2, 2]),
        ("fire/NOUN praise/VERB priest/NOUN ./PUNCT ./PUNCT ./PUNCT", "1,obj,2 3,appos,1", [2, 2, 2]),
    ] {
        let choices = choices.split(' ').flat_map(|choice| ["--choose", choice]);
        let out =
            scratch.pipe(&["parse", "--rules", "mine"].into_iter().chain(choices).collect::<Vec<_>>(), sentence(words));
        let arcs = arcs(&out.ok());
        let heads =
            arcs.iter().filter(|arc| arc.ends_with("punct")).map(|arc| arc.split(' ').nth(1).unwrap().parse().unwrap());
        assert_eq!(heads.collect::<Vec<usize>>(), expected, "{words}");
    }
}

#[test]
fn numbers_and_symbols_are_words_and_a_row_of_stars_has_a_root() {
    let out = parsed(&mine(""), &(sentence("pay/VERB 5/NUM $/SYM") + &sentence("*/PUNCT */PUNCT")));
    assert_eq!(arcs(&out), ["pay 0 root", "5 3 nummod", "$ 1 obj", "* 0 root", "* 1 punct"]);
    assert_eq!(comments(&out, "text"), ["pay 5 $", "* *"]);
}

#[test]
fn a_rule_sees_marks_and_undeclared_features_and_names_a_subtype() {
    let rule = |id: &str, relation: &str, when: &str| {
        format!("[[arc]]\nid = '{id}'\nrelation = '{relation}'\nwhen = \"{when}\"\ndecides = true\n")
    };
    let scratch = mine(
        &(rule("called", "vocative", "head.verbal and dep.noun and dep.punct_after.form = '!'")
            + &rule("aside", "dislocated", "head.verbal and count(mark in punctuation(dep, head)) = 2")
            + &rule("honoured", "nsubj:hon", "head.verbal and dep.feats ~ /Polite=Form/")),
    );
    let first = |words: &str| arcs(&parsed(&scratch, &sentence(words))).remove(0);
    assert_eq!(first("Sam/PROPN run/VERB !/PUNCT"), "Sam 2 nsubj");
    assert_eq!(first("Sam/PROPN !/PUNCT run/VERB"), "Sam 3 vocative");
    assert_eq!(first("Sam/PROPN -/PUNCT -/PUNCT run/VERB"), "Sam 4 dislocated");
    assert_eq!(first("Sam/PROPN/Polite=Form run/VERB"), "Sam 2 nsubj:hon");
}

/// A language with the object first, a subject in `-ka`, an object in `-mo`, and two kinds of possessor.
fn treebank() -> String {
    let stems = ["bal", "tor", "min", "sul", "dar", "fen", "gol", "hir"];
    let clause = |at: usize| {
        let [object, verb, subject] = [at, at / 2 + 1, at / 3 + 3].map(|at| stems[at % stems.len()]);
        let owner = ["mi/PRON/Own=Near/4/nmod:poss", "tu/PRON/Own=Far/4/nmod"][at % 2];
        sentence(&format!(
            "{object}mo/NOUN/Role=Under/2/obj {verb}it/VERB/_/0/root {owner} {subject}ka/NOUN/Role=Doer/2/nsubj:erg ./PUNCT/_/2/punct"
        ))
    };
    (0..48).map(clause).collect()
}

#[test]
fn an_empty_pack_learns_order_subtypes_and_tags_from_a_treebank() {
    let scratch = mine("");
    let new = sentence("pexmo/NOUN/Role=Under zunit/VERB mi/PRON/Own=Near wodka/NOUN/Role=Doer ./PUNCT");
    let right = ["pexmo 2 obj", "zunit 0 root", "mi 4 nmod:poss", "wodka 2 nsubj:erg", ". 2 punct"];
    assert_ne!(arcs(&parsed(&scratch, &new)), right);
    scratch.write("train.conllu", treebank()).run(&["tune", "--rules", "mine", "train.conllu"]).ok();
    assert_eq!(arcs(&parsed(&scratch, &new)), right);
    assert_eq!(arcs(&parsed(&scratch, &new.replace("mi", "tu").replace("Near", "Far")))[2], "tu 4 nmod");
    let checked = scratch.run(&["check", "mine"]).ok();
    assert!(checked.contains("69 of 69 proposed"), "{checked}");
    let from_text = parsed(&scratch, "pexmo zunit mi wodka.\n");
    assert_eq!(arcs(&from_text), right);
    assert!(from_text.contains("\tNOUN\t_\tRole=Doer\t") && from_text.contains("SpaceAfter=No"), "{from_text}");
    let scores = |gold: String| {
        let report = scratch.write("test.conllu", gold).run(&["eval", "--rules", "mine", "test.conllu"]).ok();
        let lines = report.lines().filter(|line| line.starts_with("LAS"));
        lines.map(|line| line.split_whitespace().last().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(scores(treebank()), ["100.0", "100.0"]);
    assert_eq!(scores(treebank().replace("nsubj:erg", "nsubj:other")), ["100.0", "75.0"]);
}

const PRINTED: &str = "rājaputro vanamagacchat ।\n";

#[test]
fn printed_sanskrit_gets_a_row_for_each_word_and_member() {
    let out = Scratch::new().pipe(&["parse", "--rules", "sa-ud"], PRINTED).ok();
    assert_eq!(arcs(&out), ["rāja 2 nmod", "putraḥ 4 nsubj", "vanam 4 obl:goal", "agacchat 0 root", "। 4 punct"]);
    assert!(out.contains("1-2\trājaputro\t") && out.contains("\tNOUN\t_\tCompound=Yes"), "{out}");
}

/// `.ci/run` installs the validator.
#[test]
#[ignore = "needs the UD validator"]
fn sanskrit_from_any_input_passes_the_validator() {
    let (validator, scratch) = (outside_program("YOJANA_UD_VALIDATOR", "udvalidate"), Scratch::new());
    scratch.write("bare.conllu", sentence("agnim īḍe puraḥ hitam"));
    for input in [project_file("corpora/sa-ud"), project_file("corpora/sa-lexicon/printed.txt"), "bare.conllu".into()] {
        scratch.run(&["parse", "--rules", "sa-ud", &input, "-o", "out.conllu"]).ok();
        let mut command = std::process::Command::new(&validator);
        let done = command.args(["--lang", "sa", "--level", "2"]).arg(scratch.path("out.conllu")).output().unwrap();
        assert!(done.status.success(), "{input}: {}", String::from_utf8_lossy(&done.stderr));
    }
}
