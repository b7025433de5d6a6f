//! `--reverse`: from dependencies to phrase structure, and back.

use crate::common::{Scratch, arcs};
use crate::{column, convert, corpus};

fn reversed(pack: &str, conllu: &str) -> String {
    Scratch::new().pipe(&["convert", "--reverse", "--rules", pack], conllu).ok()
}

fn row(id: usize, form: &str, tag: &str, head: usize, relation: &str) -> String {
    format!("{id}\t{form}\t_\t_\t{tag}\t_\t{head}\t{relation}\t_\t_\n")
}

#[test]
fn the_papers_displacement_copula_and_fields_come_back() {
    let trees = reversed("sa-gillon", &convert("sa-gillon", &corpus("sa-gillon/paper.txt")).ok());
    let example_2 = "Example{2}\nSource{1.1.2 (P) <V 3.28; V 3.6.3>}\nParse\n[S [ADV sarvatra ] [NP6 audarikasya $1 ] \
                     [VP 0 [NP1 abhyavahaaryam [PRT eva ] ] ] [NP1s !1 vi.saya.h ] ]\nGloss{In every case";
    assert!(trees.contains(example_2), "{trees}");
    assert!(trees.contains("(((nikhila<(dhara.nii<tala))<parya.tana)<khinnasya)"));
    assert!(convert("sa-gillon", &trees).ok().starts_with("# sent_id = stdin-2\n"));
}

#[test]
fn the_corpora_keep_their_heads() {
    let sanskrit = convert("sa-gillon", &corpus("sa-gillon/constructions.txt")).ok();
    assert_eq!(arcs(&convert("sa-gillon", &reversed("sa-gillon", &sanskrit)).ok()), arcs(&sanskrit));
    for pack in ["en-ud", "en-collins"] {
        let english = convert(pack, &corpus("en-ud/sample.ptb")).ok();
        assert_eq!(column(&convert(pack, &reversed(pack, &english)).ok(), 6), column(&english, 6));
    }
}

#[test]
fn karaka_relations_project_phrases_with_cases() {
    let conllu =
        row(1, "rāmaḥ", "_", 3, "kartā") + &row(2, "vanam", "_", 3, "karma") + &row(3, "gacchati", "_", 0, "root");
    assert_eq!(reversed("sa-gillon", &conllu), "[S [NP1s rāmaḥ ] [VP [NP2 vanam ] gacchati ] ]\n");
}

#[test]
fn a_head_that_the_rules_would_pass_over_is_marked() {
    let conllu = row(1, "gata.h", "_", 0, "root") + &row(2, "asti", "_", 1, "AUX");
    assert_eq!(reversed("sa-gillon", &conllu), "[S [HD gata.h ] [AUX asti ] ]\n");
}

#[test]
fn random_trees_with_crossing_arcs_and_awkward_words_come_back() {
    let forms =
        ["asti", "iti", "yadi", "0", "__", "Parse", "[", "a)", "$1", "!1", "5%", "Gloss{", "is", ",", "and", "of"];
    let tags = ["NN", "VBZ", "CC", "IN", ",", "VP", "_"];
    let relations =
        ["S", "VP", "AUX", "NP1s", "PRT", "kartā", "nsubj", "cop", "case", "cc", "conj", "punct", "_", "A b]"];
    let (mut random, mut conllu) = (fastrand::Rng::with_seed(7), String::new());
    for _ in 0..400 {
        let mut order: Vec<usize> = (1..=random.usize(1..14)).collect();
        random.shuffle(&mut order);
        for id in 1..=order.len() {
            let earlier = &order[..order.iter().position(|&word| word == id).unwrap()];
            let head = random.choice(earlier).copied().unwrap_or(0);
            let [form, tag, relation] = [&forms[..], &tags, &relations].map(|list| *random.choice(list).unwrap());
            conllu += &row(id, form, tag, head, relation);
        }
        conllu += "\n";
    }
    for (pack, site) in [("sa-gillon", " !3 "), ("en-ud", "*ICH*-3"), ("en-collins", "*ICH*-3")] {
        let trees = reversed(pack, &conllu);
        assert!(trees.contains(site));
        let back = convert(pack, &trees).ok();
        assert!(column(&back, 1) == column(&conllu, 1) && column(&back, 6) == column(&conllu, 6), "{pack}");
    }
}

#[test]
fn a_sentence_that_is_no_tree_is_reported_and_the_next_is_built() {
    let conllu = row(1, "a", "_", 2, "x") + &row(2, "b", "_", 1, "x") + "\n" + &row(1, "c", "_", 0, "root");
    let run = Scratch::new().pipe(&["convert", "--reverse"], conllu);
    assert!(run.err.starts_with("error: stdin:1: the heads make no tree"), "{}", run.err);
    assert_eq!((run.status, run.out.as_str()), (1, "[S [VP c ] ]\n"));
}
