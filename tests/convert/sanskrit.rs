//! Gillon's trees, with `sa-gillon`.

use crate::common::{Scratch, arcs};
use crate::{column, convert, corpus, rows};

fn example(number: u32) -> String {
    let all = convert("sa-gillon", &corpus("sa-gillon/paper.txt"));
    assert_eq!(all.err, "");
    all.ok().split("\n\n").find(|sentence| sentence.contains(&format!("# example = {number}\n"))).unwrap().to_owned()
}

#[test]
fn example_2_attaches_the_displaced_genitive_at_its_site() {
    let expected =
        ["sarvatra 5 ADV", "audarikasya 6 NP6", "abhyavahaaryam 5 NP1", "eva 3 PRT", "asti 0 root", "vi.saya.h 5 NP1s"];
    assert_eq!(arcs(&example(2)), expected);
    assert!(rows(&example(2))[4][9].contains("Supplied=Yes"));
}

#[test]
fn example_3_hangs_both_words_from_the_compound_and_keeps_the_fields() {
    let sentence = example(3);
    assert_eq!(arcs(&sentence)[4..], ["priya<sakhii 8 NP1", "me 5 NP6", "Kaushalyaa 5 NP1", "asti 0 root"]);
    assert!(sentence.contains("# source = 1.1.3 (P) <U 4.5.3>\n# gloss = Oh, how is it"));
    assert!(sentence.contains("# comment = copula: covert: predicational: NP1s VP\n"));
    assert!(!sentence.contains("Apte"));
}

#[test]
fn example_29_has_a_nested_compound_as_one_word() {
    assert_eq!(column(&example(29), 6), "8 8 4 5 8 7 8 0");
    assert!(example(29).contains("\tCompound=(((nikhila<(dhara.nii<tala))<parya.tana)<khinnasya)|"));
}

#[test]
fn example_46_has_its_verb_first() {
    assert_eq!(column(&example(46), 6), "2 0 5 5 2 2");
    assert_eq!(column(&example(46), 7), "NP1s root NP6 NP4 NP2 NP3");
}

#[test]
fn example_72_hangs_the_adverb_from_the_noun() {
    assert_eq!(arcs(&example(72))[5..], ["asti 0 root", "idaaniim 9 ADV", "Raamasya 9 NP6", "darshanam 6 NP1s"]);
}

#[test]
fn the_model_labelled_constructions_get_their_heads() {
    let run = convert("sa-gillon", &corpus("sa-gillon/constructions.txt"));
    assert_eq!(run.err, "");
    assert_eq!(arcs(&run.ok()), arcs(&corpus("sa-gillon/constructions.conllu")));
}

#[test]
fn every_spelling_is_one_word_to_the_rules_and_stays_as_typed() {
    let out = convert("sa-gillon", "[S [NP1 Shiva.h ] [NP1 ziva.h ] [NP2 aaj˜naam ] [NP2 aaj~naam ] [VP 0 ] ]").ok();
    let plain: Vec<_> = rows(&out).iter().map(|row| row[9].rsplit('=').next().unwrap()).collect();
    assert_eq!(plain, ["śivaḥ", "śivaḥ", "ājñām", "ājñām", "asti"]);
    assert_eq!(column(&out, 1), "Shiva.h ziva.h aaj˜naam aaj~naam asti");
}

#[test]
fn rules_and_the_copula_follow_the_script_of_the_input() {
    let out = convert("sa-gillon", "[VP आसीत् गतः ] [S [NP1s रामः ] [VP 0 ] ] [VP āsīt gataḥ ]").ok();
    assert_eq!(arcs(&out), ["आसीत् 0 root", "गतः 1 VP", "रामः 2 NP1s", "अस्ति 0 root", "āsīt 0 root", "gataḥ 1 VP"]);
    assert_eq!(column(&Scratch::new().pipe(&["convert", "--script", "slp1"], "[VP AsIt gataH ]").ok(), 6), "0 1");
}

#[test]
fn a_gap_gives_no_word_and_is_noted() {
    let out = convert("sa-gillon", "[S [NP1s __ ] [VP gacchati ] ]").ok();
    assert_eq!(arcs(&out), ["gacchati 0 root"]);
    assert!(out.contains("# gaps = NP1s\n"));
}

#[test]
fn karaka_suggestions_follow_case_and_voice() {
    let suggested = |tree: &str| -> Vec<String> {
        let out = Scratch::new().pipe(&["convert", "--karaka"], tree).ok();
        out.split(['\t', '|']).filter_map(|note| note.strip_prefix("Karaka=")).map(str::to_owned).collect()
    };
    assert_eq!(
        suggested("[S [NP1s raama.h ] [VP [NP3 baa.nena ] hanti ] ]"),
        ["kartā,karma", "karaṇam,hetuḥ,sahārthaḥ"]
    );
    for verb in ["hanyate", "hata.h asti"] {
        let tree = format!("[S [NP1s vaalii ] [VP [NP3 raame.na ] {verb} ] ]");
        assert_eq!(suggested(&tree)[..2], ["karma,kartā", "kartā,karaṇam,hetuḥ"]);
    }
    assert!(!example(3).contains("Karaka="));
    assert_eq!(Scratch::new().pipe(&["convert", "--rules", "en-ud", "--karaka"], "(NN a)").status, 2);
}
