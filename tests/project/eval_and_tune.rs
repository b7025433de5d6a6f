//! `yojana eval` and `yojana tune`.

use crate::common::{Scratch, project_file};
use crate::figure;

#[test]
fn pdpa_parses_bare_words_far_better_than_direct_projection() {
    for pack in ["en-hi", "en-fr"] {
        let corpus = project_file(&format!("corpora/{pack}"));
        let las = |method: &str| {
            figure(&Scratch::new().run(&["eval", "--rules", pack, "--bare", "--method", method, &corpus]).ok(), "LAS")
        };
        let (pdpa, dpa) = (las("pdpa"), las("dpa"));
        assert!(pdpa >= 85.0 && dpa < pdpa - 15.0, "{pack}: {pdpa} against {dpa}");
    }
}

#[test]
fn tuning_learns_tags_and_arcs_alike_on_any_number_of_threads() {
    let (scratch, corpus) = (Scratch::new(), project_file("corpora/en-fr"));
    scratch.write("own/pack.toml", "format = 1\njob = 'project'\nextends = 'en-fr'\n[tune]\nruns = 1\n");
    let tune = |threads: &str| {
        scratch.run(&["tune", "--fresh", "--rules", "own", "--threads", threads, &corpus]).ok();
        scratch.read("own/weights.tsv")
    };
    assert_eq!(tune("1"), tune("2"));
    let eval = |flags: &[&str]| scratch.run(&[&["eval", "--rules", "own", "--bare", &corpus], flags].concat()).ok();
    let (tuned, untuned) = (eval(&[]), eval(&["--no-weights"]));
    for name in ["UPOS", "LAS"] {
        assert!(figure(&tuned, name) > figure(&untuned, name), "{tuned}{untuned}");
    }
    let held_out = eval(&["--folds", "2", "--unaligned"]);
    assert_eq!(figure(&held_out, "sentences"), figure(&tuned, "sentences"));
    assert!(figure(&held_out, "LAS") < figure(&tuned, "LAS"));
}

#[test]
fn a_corpus_without_gold_is_refused_and_the_weights_are_kept() {
    let scratch = Scratch::new();
    scratch.write("own/pack.toml", "format = 1\njob = 'project'\nextends = 'en-base'\n");
    scratch.write("own/weights.tsv", "format\t1\nrule\tsubject\t1\n");
    scratch.write("c/source.conllu", crate::conllu("go/VERB/0/root")).write("c/target.txt", "va\n");
    let error = |expected: &str| {
        let run = scratch.run(&["tune", "--rules", "own", "c"]);
        assert!(run.status == 1 && run.err.contains(expected), "{}", run.err);
    };
    error("this is no folder with the file align.txt");
    scratch.write("c/align.txt", "0-0\n");
    error("no target sentence here has a gold tree");
    assert_eq!(scratch.read("own/weights.tsv"), "format\t1\nrule\tsubject\t1\n");
}
