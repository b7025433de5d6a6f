//! The command: one line out for each line in.

use serde_json::{Value, json};

use crate::common::{Scratch, project_file};

#[test]
fn the_bundled_verses() {
    insta::assert_snapshot!(Scratch::new().run(&["split", &project_file("corpora/sa-lexicon/printed.txt")]).ok());
}

#[test]
fn all_that_is_no_word_passes_through_in_any_script() {
    let out = Scratch::new().pipe(&["split"], "# a note\n\n  (aham) tadapi, jānāmi // Hit_2.3 //\nತದಪಿ ॥ ೩ ॥\n॥\n").ok();
    assert_eq!(out, "# a note\n\n  (aham) tat api, jānāmi // Hit_2.3 //\nತತ್ ಅಪಿ ॥ ೩ ॥\n॥\n");
}

#[test]
fn a_line_that_cannot_be_read_is_kept_and_reported() {
    let run = Scratch::new().pipe(&["split"], format!("nāsti\nthe fox\n{}\ntacca\n", "ka".repeat(6000)));
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!((run.status, lines[0], lines[1], lines[2].len(), lines[3]), (1, "na asti", "the fox", 12_000, "tat ca"));
    assert!(run.err.contains("stdin:2:5") && run.err.contains("over 10000 bytes"), "{}", run.err);
}

#[test]
fn the_best_splits_differ_and_begin_with_the_best() {
    let out = Scratch::new().run(&["split", "--best", "3", "--text", "śveto dhāvati"]).ok();
    let splits: std::collections::BTreeSet<&str> = out.trim_end().split('\t').collect();
    assert!(splits.len() == 3 && out.starts_with("śvetaḥ dhāvati\t") && splits.contains("śvā itaḥ dhāvati"), "{out}");
}

#[test]
fn json_has_offsets_analyses_and_rules() {
    let out = Scratch::new().pipe(&["split", "--to", "json"], "rāmo'pi\nfox\n").out;
    let lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let fields =
        |word: &Value| json!([word["form"], word["start"], word["end"], word["junction"], word["analyses"][0]]);
    let words: Vec<Value> = lines[0]["splits"][0]["words"].as_array().unwrap().iter().map(fields).collect();
    assert_eq!(
        words,
        [json!(["rāmaḥ", 0, 4, "as-before-a", "rāma{puṃ;1;eka}"]), json!(["api", 4, 7, null, "api{avya}"])]
    );
    assert!(lines[1]["error"].as_str().unwrap().contains("not Sanskrit"));
}
