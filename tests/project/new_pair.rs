//! A language of which the pack knows nothing: tags from the alignments, and habits from the corpus.

use yojana::project::Projector;

use crate::common::{Scratch, arcs};
use crate::{conllu, corpus_file, figure, project};

/// Pairs in a made-up language in which only nouns and verbs are aligned. It has the article `zu` and the adposition `ko`,
/// before its nouns or after them.
fn corpus(nouns: &[&str], are_after: bool) -> [String; 3] {
    let mut texts: [String; 3] = Default::default();
    for (at, noun) in nouns.iter().enumerate() {
        let (english, words) = match at % 2 {
            0 => ("the/DET/3/det thing/NOUN/1/obj", ["zu", noun]),
            _ => ("in/ADP/3/case thing/NOUN/1/obl", ["ko", noun]),
        };
        texts[0] += &conllu(&format!("go/VERB/0/root {english}"));
        texts[1] += &format!("mi {} {}\n", words[usize::from(are_after)], words[usize::from(!are_after)]);
        texts[2] += if are_after { "0-0 2-1\n" } else { "0-0 2-2\n" };
    }
    texts
}

const NOUNS: [&str; 8] = ["pata", "lemu", "siro", "nabe", "tuli", "gora", "veka", "dono"];

/// Each word as `form UPOS head relation`.
fn words(conllu: &str) -> Vec<String> {
    let rows = conllu.lines().map(|line| line.split('\t').collect::<Vec<_>>()).filter(|row| row.len() == 10);
    rows.map(|row| [row[1], row[3], row[6], row[7]].join(" ")).collect()
}

fn run(pack: &str, texts: &[String; 3], flags: &[&str]) -> String {
    project(pack, [&texts[0], &texts[1], &texts[2]], flags).ok()
}

/// A pack that extends `en-base` with `text`.
fn own_pack(scratch: &Scratch, text: &str) -> String {
    let pack = format!("format = 1\njob = 'project'\nextends = 'en-base'\n{text}");
    scratch.write("own/pack.toml", pack).path("own").to_str().unwrap().to_owned()
}

/// The corpus and then a pair in which nothing but the corpus tells what `ko` is.
fn with_unexplained_adposition(mut texts: [String; 3]) -> [String; 3] {
    texts[0] += &conllu("river/NOUN/2/compound bank/NOUN/0/root");
    texts[1] += "ripa ko fluvo\n";
    texts[2] += "0-2 1-0\n";
    texts
}

#[test]
fn words_that_are_never_aligned_get_their_tags_and_their_side_from_the_corpus() {
    let before = words(&run("en-base", &corpus(&NOUNS, false), &[]));
    assert_eq!(before[..3], ["mi VERB 0 root", "zu DET 3 det", "pata NOUN 1 obj"]);
    assert_eq!(before[4..6], ["ko ADP 3 case", "lemu NOUN 1 obl"]);
    let after = words(&run("en-base", &corpus(&NOUNS, true), &[]));
    assert_eq!([&after[2], &after[5]], ["zu DET 2 det", "ko ADP 2 case"]);

    let between_nouns = |are_after: bool| {
        let found = words(&run("en-base", &with_unexplained_adposition(corpus(&NOUNS, are_after)), &[]));
        found[found.len() - 2].clone()
    };
    assert_eq!([between_nouns(false), between_nouns(true)], ["ko ADP 3 case", "ko ADP 1 case"]);
}

#[test]
fn earlier_blocks_are_remembered_and_without_looking_ahead_nothing_is_learnt() {
    let (scratch, texts) = (Scratch::new(), with_unexplained_adposition(corpus(&NOUNS, false)));
    let last_ko = |look_ahead: usize| {
        let found = words(&run(&own_pack(&scratch, &format!("[projection]\nlook_ahead = {look_ahead}")), &texts, &[]));
        found[found.len() - 2].clone()
    };
    assert_eq!(last_ko(4), "ko ADP 3 case", "the last pair is a block of its own");
    assert!(!last_ko(0).starts_with("ko ADP"));

    let refused = scratch.run(&["check", &own_pack(&scratch, "[projection]\nlook_ahead = 100001")]);
    assert!(refused.status == 2 && refused.err.contains("look_ahead is at most 100000"), "{}", refused.err);
}

#[test]
fn threads_pipes_and_the_library_all_give_the_same_trees() {
    let (scratch, texts) = (Scratch::new(), corpus(&NOUNS.repeat(20), true));
    let pack = own_pack(&scratch, "[projection]\nlook_ahead = 7");
    let expected = run(&pack, &texts, &["--threads", "1"]);
    assert_eq!(run(&pack, &texts, &["--threads", "3"]), expected);
    scratch.write("source", &texts[0]).write("align", &texts[2]);
    let arguments = ["project", "--rules", &pack, "--source", "source", "--target", "-", "--align", "align"];
    assert_eq!(scratch.pipe(&arguments, &texts[1]).ok(), expected);
    let sentences = Projector::load(&pack).unwrap().project(&texts[0], &texts[1], &texts[2]).unwrap();
    let found = sentences.iter().flat_map(|sentence| &sentence.words);
    let found: Vec<_> = found.map(|word| format!("{} {} {}", word.form, word.head.unwrap(), word.relation)).collect();
    assert_eq!(found, arcs(&expected));
}

#[test]
fn a_bad_pair_in_a_block_is_reported_and_the_others_go_on() {
    let [source, target, align] = corpus(&NOUNS, false);
    let done = project("en-base", [&source, &target, &align.replacen("2-2", "2-9", 1)], &[]);
    assert!(done.status == 1 && done.err.contains("sentence 1:"), "{}", done.err);
    assert_eq!(words(&done.out).iter().filter(|word| *word == "ko ADP 3 case").count(), 4);
}

#[test]
fn a_packs_own_tag_rule_comes_before_all_that_is_projected() {
    let (scratch, texts) = (Scratch::new(), corpus(&NOUNS, false));
    let pack = own_pack(&scratch, "[[tag]]\nid = 'name'\nupos = ['PROPN']\ncost = 50\nwhen = 'word.form = pata'");
    let found = words(&run(&pack, &texts, &[]));
    assert_eq!([&found[2], &found[5]], ["pata PROPN 1 obj", "lemu NOUN 1 obl"]);

    let refused = scratch.run(&["check", &own_pack(&scratch, "[[tag]]\nid = 'empty'")]);
    assert!(refused.status == 2 && refused.err.contains("needs `upos`, `like` or both"), "{}", refused.err);
}

#[test]
fn bare_words_are_parsed_better_than_by_direct_projection_and_an_empty_pack_can_be_tuned() {
    let scratch = Scratch::new();
    for name in ["source.conllu", "target.conllu", "align.txt"] {
        scratch.write(&format!("gold/{name}"), corpus_file("en-fr", name));
    }
    let pack = own_pack(&scratch, "[tune]\nruns = 1");
    let las =
        |method| figure(&scratch.run(&["eval", "--rules", &pack, "--bare", "--method", method, "gold"]).ok(), "LAS");
    let (direct, untuned) = (las("dpa"), las("pdpa"));
    scratch.run(&["tune", "--rules", &pack, "gold"]).ok();
    assert!(direct < untuned && untuned < las("pdpa"), "{direct} {untuned}");
}

#[test]
fn a_complete_tagger_or_weights_fitted_without_the_starter_rules_keep_them_out() {
    let scratch = Scratch::new();
    let source = conllu("juice/NOUN/0/root");
    // Only a starter rule attaches an unaligned noun to another.
    let has_starter_rules = |text: &str, weights: &str| {
        scratch.write("own/weights.tsv", format!("format\t1\n{weights}"));
        let texts = [source.clone(), conllu("zumo/NOUN de/ADP limón/NOUN"), "0-0".to_owned()];
        arcs(&run(&own_pack(&scratch, text), &texts, &[]))[2] == "limón 1 nmod"
    };
    assert!(has_starter_rules("", ""));
    assert!(has_starter_rules("[[tag]]\nid = 'noun'\nupos = ['NOUN']\nwhen = 'word.form'", ""));
    assert!(!has_starter_rules("[[tag]]\nid = 'noun'\nupos = ['NOUN']", ""));
    assert!(!has_starter_rules("", "dep-likelihood\tgiven\t0.1\n"));
    assert!(has_starter_rules("", "dep-likelihood\tgiven\t0.1\nusual-side\tdet\tyes\t9\t0.1\n"));
}
