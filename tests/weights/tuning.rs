//! A fit continues from what a pack knows.

use crate::common::{Scratch, arcs, project_file};
use crate::{arc_rule, extending, parse};

/// An annotator who takes the book for the means of reading, as no rule of `sa-karaka` does.
const GOLD: &str = "index\tword\tmorph_analysis\tkaaraka_sambandha\n1\tbālaḥ\tbāla{puṃ;1;eka}\tkartā,3\n\
                    2\tpustakam\tpustaka{napuṃ;2;eka}\tkaraṇam,3\n3\tpaṭhati\tpaṭh1{kartari;laṭ;pra;eka}\t-\n";

fn with_a_weak_rule() -> Scratch {
    let means = arc_rule("means", "karaṇam", "dep.form = pustakam and head.finite", "");
    let scratch = extending("sa-karaka", &(means + "[tune]\nexamples = 0\ncontinuing = 0.5"));
    scratch.write("gold.tsv", GOLD);
    scratch
}

fn las(scratch: &Scratch, pack: &str) -> f64 {
    let json = scratch.run(&["eval", "--rules", pack, "--to", "json", &project_file("corpora/sa-karaka")]).ok();
    serde_json::from_str::<serde_json::Value>(&json).unwrap()["scores"]["LAS, collapsed tags"].as_f64().unwrap()
}

#[test]
fn an_extending_pack_stores_a_difference_learns_its_data_and_keeps_the_rest() {
    let scratch = with_a_weak_rule();
    let report = scratch.run(&["tune", "--rules", "mine", "gold.tsv", "--epochs", "60"]).ok();
    assert!(report.contains("on the data: UAS 100.0 → 100.0; LAS, collapsed tags 66.7 → 100.0"), "{report}");
    let first = scratch.read("mine/weights.tsv");
    assert!(first.starts_with("format\t2\n") && first.lines().count() < 10_000, "{}", first.lines().count());
    assert_eq!(arcs(&parse(&scratch, GOLD, &[]))[1], "pustakam 3 karaṇam");
    assert!(las(&scratch, "mine") > las(&scratch, "sa-karaka") - 2.0);

    scratch.run(&["tune", "--rules", "mine", "gold.tsv", "--epochs", "1"]).ok();
    assert_eq!(scratch.read("mine/weights.tsv.bak"), first);
    assert!(scratch.read("mine/weights.tsv").starts_with("format\t2\n"));
    assert_eq!(arcs(&parse(&scratch, GOLD, &[]))[1], "pustakam 3 karaṇam");
}

#[test]
fn fresh_starts_from_none_and_replaces_what_is_inherited() {
    let scratch = with_a_weak_rule();
    scratch.run(&["tune", "--fresh", "--rules", "mine", "gold.tsv", "--epochs", "1"]).ok();
    let weights = scratch.read("mine/weights.tsv");
    assert!(weights.starts_with("format\t1\n") && !weights.contains("\nrule\t"));
    assert!(scratch.run(&["check", "mine"]).ok().contains(&format!(" {} fitted weights", weights.lines().count() - 1)));
}

#[test]
fn a_fit_learns_from_examples_and_lists_those_that_still_lose() {
    let example = |lemma: &str, cost: i32| {
        let rest = format!("cost = {cost}\nexamples = ['x={lemma}.n.sg.acc gacchati=gam.3.sg => x of gacchati']");
        arc_rule(lemma, "adhikaraṇam", &format!("dep.lemma = {lemma}"), &rest)
    };
    let rules = example("gṛha", 0)
        + &example("jala", 900)
        + "[templates]\nword = 'arc.relation, dep.lemma'\n[tune]\nepochs = 30";
    let scratch = extending("sa-minimal", &rules);
    assert!(scratch.run(&["check", "mine"]).ok().contains("6 of 6 proposed, 4 win"));
    scratch.write(
        "gold.tsv",
        "index\tword\tmorph_analysis\tkaaraka_sambandha\n1\trāmaḥ\trāma.m.sg.nom\tkartā,2\n2\tyāti\tyā.3.sg\t-\n",
    );
    let report = scratch.run(&["tune", "--rules", "mine", "gold.tsv"]).ok();
    assert!(report.contains("`jala` proposes") && !report.contains("`gṛha` proposes"), "{report}");
}

#[test]
fn counts_of_compounds_and_of_stems_are_added_to() {
    let scratch = extending("sa-samasa", "");
    scratch.write("gold.txt", "<nadī-tīram>T7\n").run(&["tune", "--rules", "mine", "gold.txt"]).ok();
    assert_eq!(scratch.read("mine/counts/heads.tsv"), "format\t2\nnadī\ttīra\t1\n");
    assert_eq!(scratch.run(&["compound", "--rules", "mine", "--text", "rāja-puruṣaḥ"]).ok(), "<rāja-puruṣaḥ>T6\n");

    let scratch = extending("sa-lexicon", "");
    scratch.write("gold.tsv", GOLD.replace("pustaka", "ḍhumpaka").replace("morph_analysis", "morph_in_context"));
    scratch.run(&["tune", "--rules", "mine", "gold.tsv"]).ok();
    let analysed = scratch.run(&["analyze", "--rules", "mine", "--text", "ḍhumpakena himālayaḥ"]);
    assert!(analysed.out.contains("ḍhumpaka{napuṃ;3;eka}") && !analysed.err.contains("guessed"), "{analysed:?}");
}
