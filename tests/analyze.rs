//! `yojana analyze`, and `check`, `eval` and `tune` on a lexicon.

mod common;

use common::{Scratch, project_file};

/// A scratch folder with the pack `mine`, which extends the built-in lexicon.
fn with_own_pack(settings: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", format!("format = 1\njob = \"morphology\"\nextends = \"sa-lexicon\"\n{settings}"));
    scratch
}

#[test]
fn the_bundled_sentences() {
    insta::assert_snapshot!(Scratch::new().run(&["analyze", &project_file("corpora/sa-lexicon/sentences.txt")]).ok());
}

#[test]
fn every_script_gives_the_same_analyses() {
    let analyze = |script, text| Scratch::new().run(&["analyze", "--script", script, "--text", text]).ok();
    let iast = analyze("iast", "kṛṣṇaḥ 'pi");
    for (script, text) in [("slp1", "kfzRaH 'pi"), ("hk", "kRSNaH 'pi"), ("velthuis", "k.r.s.na.h .api")] {
        assert_eq!(analyze(script, text), iast, "{script}");
    }
    assert!(analyze("wx", "kqRNaH").contains("kqRNa{puM;1;eka}"));
    assert!(analyze("devanagari", "कृष्णः ऽपि").contains("कृष्ण{पुं;1;एक}"));
}

#[test]
fn a_foreign_character_costs_only_its_line() {
    let run = Scratch::new().pipe(&["analyze"], "rāmaḥ fox\nsītā\n");
    assert_eq!(run.status, 1);
    assert!(run.err.contains("stdin:1:7: `f` (U+0066) is not Sanskrit in IAST"), "{}", run.err);
    assert!(run.out.contains("sītā{strī;1;eka}") && !run.out.contains("rāma"));
}

#[test]
fn ascii_needs_its_script_named() {
    let run = Scratch::new().run(&["analyze", "--text", "rAmaH"]);
    assert_eq!(run.status, 1);
    assert!(run.err.contains("--script"));
}

#[test]
fn a_new_stem_and_a_new_root_take_effect_at_once() {
    let scratch = with_own_pack(
        "[lexicon]\nstems = [\"computed/stems.txt\", \"stems.txt\"]\nroots = [\"words/roots.txt\", \"roots.txt\"]\n",
    );
    scratch.write("mine/stems.txt", "ḍittha napuṃ\n").write("mine/roots.txt", "ṭvīṭ1 1 wvIwa~\n");
    let out = scratch.run(&["analyze", "--rules", "mine", "--text", "ḍitthena ṭvīṭiṣyanti"]).ok();
    assert!(out.contains("\tḍittha{napuṃ;3;eka}"), "{out}");
    assert!(out.contains("\tṭvīṭ1{kartari;lṛṭ;pra;bahu;parasmaipadī;bhvādiḥ}"), "{out}");
    assert!(!out.contains("all"), "{out}");
}

#[test]
fn a_bad_row_is_named_with_its_line() {
    let scratch = with_own_pack("[lexicon]\nstems = [\"stems.txt\"]\n");
    scratch.write("mine/stems.txt", "deva puṃ\nvana neuter\nrAma puṃ\nnara\n");
    let run = scratch.run(&["check", "mine"]);
    assert_eq!(run.status, 2);
    for expected in ["stems.txt:2: `neuter` is none of", "stems.txt:3: `A` in", "stems.txt:4: `nara` needs a gender"] {
        assert!(run.err.contains(expected), "{}", run.err);
    }
}

#[test]
fn a_wrong_example_is_reported() {
    let scratch = with_own_pack("[[final]]\nid = \"x\"\nundo = [\"o = aḥ\"]\nexamples = [\"rāmo = rāma\"]\n");
    assert!(scratch.run(&["check", "mine"]).err.contains("an example of `x` gives `rāmaḥ`"));
}

#[test]
fn eval_counts_a_missing_analysis() {
    let scratch = Scratch::new();
    let gold = std::fs::read_to_string(project_file("corpora/sa-lexicon/prince.tsv")).unwrap();
    scratch.write("right.tsv", &gold).write("wrong.tsv", gold.replace("pitṛ{puṃ;2", "pitṛ{puṃ;3"));
    assert!(scratch.run(&["eval", "--rules", "sa-lexicon", "right.tsv"]).ok().contains("inflected\t4\t100.0\t"));
    assert!(scratch.run(&["eval", "--rules", "sa-lexicon", "wrong.tsv"]).ok().contains("inflected\t4\t75.0\t"));
}

#[test]
fn tune_computes_the_word_lists() {
    let scratch = with_own_pack("");
    scratch.write("forms.tsv", "paTawi\t7\n").write("analyses.tsv", "diwWa\tm. sg. nom.\t\t\t3\nbroken row\n");
    let table = project_file("corpora/sa-lexicon/prince.tsv");
    let run = scratch.run(&["tune", "--fresh", "--rules", "mine", "forms.tsv", "analyses.tsv", &table]);
    assert!(run.status == 1 && run.err.contains("analyses.tsv:2"), "{}", run.err);
    let stems = scratch.read("mine/computed/stems.txt");
    assert!(stems.contains("ḍittha\tpuṃ:3\n") && stems.contains("putra\tpuṃ:0+1\n"), "{stems}");
    assert!(scratch.read("mine/computed/members.txt").contains("rājan\t1\n"));
    assert!(scratch.read("mine/computed/verbs.txt").contains("āṅ_gam1\t1\n"));
    assert!(scratch.run(&["analyze", "--rules", "mine", "--text", "ḍitthaḥ"]).ok().contains("ḍittha{puṃ;1;eka}\t-"));
}
