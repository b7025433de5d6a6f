//! `yojana find` and `yojana::find`.

#![allow(clippy::unwrap_used)]

mod common;

use common::{Scratch, project_file};
use yojana::find::Query;

const TABLE: &str = "index\tword\tmorph_analysis\tmorph_in_context\tkaaraka_sambandha\n\
    1\trāmaḥ\trāma{puṃ;1;eka}\trāma{puṃ;1;eka}\tkartā,3\n\
    2\tvanam\tvana{napuṃ;1;eka}/vana{napuṃ;2;eka}\tvana{napuṃ;2;eka}\tkarma,3\n\
    3\tgacchati\tgam1{kartari;laṭ;pra;eka}\tgam1{kartari;laṭ;pra;eka}\t-\n";
const PENN: &str = "(S (NP-SBJ (DT The) (NNS gulls)) (VP (VBP eat) (NP (NN fish))))\n";

fn treebank() -> String {
    std::fs::read_to_string(project_file("corpora/ud-base/sentences.conllu")).unwrap()
}

/// The forms of the words that `query` finds in `input`.
fn forms(query: Query, input: &str) -> String {
    let found = query.compile().unwrap().find(input).unwrap();
    let words = found.iter().flat_map(|it| it.matches.iter().map(|at| it.sentence.words[at.word - 1].form.as_str()));
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn conditions_see_features_subtypes_punctuation_and_other_arcs() {
    for (condition, expected) in [
        ("arc.relation = obj", "pies rosam"),
        ("arc.relation = nmod", "my nautae"),
        ("arc.relation in ['nmod:poss', iobj]", "my puellae"),
        ("arc.deprel = nmod", "nautae"),
        ("dep.case = gen and head.case = nom", "nautae"),
        ("dep.feats ~ /Polite=Form/", "आप"),
        ("dep.upos = NUM and dep.next.lemma = pie", "3"),
        ("arc.relation = punct and head.upos = ADV", "( )"),
        ("dep.punct_before.form = ',' and not dep.upos = PUNCT", "dogs my"),
        ("arc.relation = conj and some mark in punctuation(dep, head): mark.form = ','", "dogs mice"),
        ("dep.lemma = cat and dep.next.lemma = dog", "Cats"),
        ("count(other in arcs: other.head = dep and other.relation = conj) = 2", "Cats"),
        ("arc.relation = aux and count(other in arcs: other.head = head and other.relation = aux) = 1", "रहे हैं"),
        ("some up in arcs: up.dep = head and up.relation = advcl and dep.upos != PUNCT", "If it"),
    ] {
        assert_eq!(forms(Query::new(condition), &treebank()), expected, "{condition}");
    }
}

#[test]
fn a_root_has_no_head_for_a_condition_to_hold_of() {
    assert_eq!(forms(Query::new("dep.upos = ADJ and head.upos != VERB"), &treebank()), "old");
    assert_eq!(forms(Query::new("dep.upos = ADJ and (head.noun or not arc.head)"), &treebank()), "old célèbre");
}

#[test]
fn a_table_is_searched_with_its_chosen_analyses_and_as_it_is_annotated() {
    let karaka = |condition: &str| Query::new(condition).with_rules("sa-karaka");
    assert_eq!(forms(karaka("arc.relation = karma and head.root in motion"), TABLE), "vanam");
    assert_eq!(forms(karaka("dep.case = nom"), TABLE), "rāmaḥ");
    let wrong = TABLE.replace("karma,3", "karaṇam,3");
    assert_eq!(forms(karaka("arc.relation = karma"), &wrong), "");
    assert_eq!(forms(karaka("arc.relation = karma").with_parse(true), &wrong), "vanam");
}

#[test]
fn a_parsers_sentence_can_be_searched() {
    let sentence = yojana::parse::Parser::load("sa-karaka").unwrap().parse("rāmaḥ vanaṁ gacchati").unwrap().remove(0);
    let query = Query::new("arc.rule = 'goal-of-motion'").with_rules("sa-karaka").with_values("dep.case, head.root");
    let matches = query.compile().unwrap().matches(&sentence).unwrap();
    assert_eq!((matches.len(), matches[0].word, matches[0].values.join(" ")), (1, 2, "acc gam".to_owned()));
}

#[test]
fn the_variables_of_a_condition_choose_the_nodes_of_a_bracketed_tree() {
    let found = |condition: &str| Scratch::new().pipe(&["find", condition], PENN).ok();
    assert_eq!(found("child.function = SBJ"), "stdin:1: stdin-1: [The gulls]_NP-SBJ {eat} fish\n");
    assert_eq!(found("parent.cat = VP"), "stdin:1: stdin-1: The gulls [eat fish]_VP\n");
    assert_eq!(found("word.upos = NOUN and arc.relation = obj"), "stdin:1: stdin-1: The gulls {eat} [fish]_obj\n");
}

#[test]
fn the_first_input_chooses_the_pack_and_other_files_of_a_folder_are_passed_over() {
    let scratch = Scratch::new();
    scratch.write("bank/README.txt", "Notes.\n").write("bank/a.tsv", TABLE).write("bank/z.ptb", PENN);
    scratch.write("bank/b.conllu", scratch.run(&["parse", "bank/a.tsv"]).ok());
    let run = scratch.run(&["find", "arc.relation = karma and head.root in motion", "bank"]);
    assert_eq!(run.err.matches("passed over").count(), 2, "{}", run.err);
    let lines = ["a.tsv", "b.conllu"].map(|file| format!("bank/{file}:1: a: rāmaḥ [vanam]_karma {{gacchati}}\n"));
    assert_eq!(run.ok(), lines.concat());
    assert_eq!(scratch.run(&["find", "arc.relation = karma", "bank/b.conllu"]).ok(), lines[1]);
    let named = scratch.run(&["find", "dep.case = nom", "--rules", "sa-karaka", "bank/z.ptb"]);
    assert!(named.status == 1 && named.err.contains("need a convert pack"), "{}", named.err);
}

#[test]
fn counts_have_whole_relations_exact_numbers_and_no_formula() {
    let count = |condition: &str, values: &str, input: &str| {
        Scratch::new().pipe(&["find", condition, "--count-by", values, "--threads=2"], input).ok()
    };
    assert_eq!(count("arc.relation in [det, nmod]", "arc.relation", &treebank()), "det\t2\nnmod\t1\nnmod:poss\t1\n");
    assert_eq!(count("dep.lemma = eat", "position(dep), word_count, head.lemma", &treebank()), "5\t7\t_\t1\n");
    assert_eq!(count("dep.lemma = mouse", "dep.form", &treebank().replace("\tmice\t", "\t=A1\t")), "'=A1\t1\n");
}

#[test]
fn matching_sentences_come_back_whole_with_their_matches_named() {
    let (scratch, bank) = (Scratch::new(), treebank());
    let printed = |format: &str| scratch.pipe(&["find", "arc.relation = iobj", "--to", format], &bank).ok();
    let rows = |text: &str| text.lines().filter(|line| line.contains('\t')).map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(rows(&printed("conllu")), rows(bank.split("\n\n").find(|it| it.contains("la-1")).unwrap()));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&printed("json")).unwrap()["comments"]["matches"], "3");
    assert!(printed("tree").contains("[puellae] 3") && printed("svg").contains(">[puellae]<"));
}

#[test]
fn no_match_is_no_failure_but_a_misspelt_name_is() {
    let scratch = Scratch::new();
    let none = scratch.pipe(&["find", "arc.relation = clf"], treebank());
    assert_eq!((none.status, none.out.as_str(), none.err.as_str()), (0, "", "no match in 6 sentences\n"));
    let wrong = scratch.pipe(&["find", "arc.relation = iobjj", "--count-by", "dep.cas"], treebank());
    assert_eq!(wrong.status, 2);
    assert!(
        ["condition:1:16", "^^^^^", "`iobj`", "values:1:5"].iter().all(|it| wrong.err.contains(it)),
        "{}",
        wrong.err
    );
}

#[test]
fn what_could_hide_a_case_is_reported_and_the_search_goes_on() {
    let row = |upos: &str, head: &str, relation: &str| format!("1\tx\t_\t{upos}\t_\t_\t{head}\t{relation}\t_\t_\n\n");
    let input = [row("X", "7", "root"), row("X", "_", "_"), row("_", "0", "root"), row("X", "0", "top")].concat();
    let run = Scratch::new().pipe(&["find", "arc.deprel = top"], input);
    assert_eq!((run.status, run.out.as_str()), (1, "stdin:7: [x]_top\n"));
    for message in ["stdin:1: HEAD", "no arcs in 1 sentence", "no analyses of words in 1 sentence", "lacks: top"] {
        assert!(run.err.contains(message), "{}", run.err);
    }
}
