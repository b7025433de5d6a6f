//! `yojana eval` for a convert pack.

use crate::common::{Scratch, project_file};

fn gold(sentences: &[&[(&str, usize)]]) -> String {
    let row = |(id, (form, head)): (usize, &(&str, usize))| format!("{id}\t{form}\t_\t_\t_\t_\t{head}\tx\t_\t_\n");
    sentences.iter().map(|words| (1..).zip(*words).map(row).collect::<String>() + "\n").collect()
}

#[test]
fn sentences_are_sorted_as_in_the_paper() {
    let scratch = Scratch::new();
    let trees = "[S [NP1s Raama.h ] [VP 0 ] ]\n[S [CNJ yadi ] [PRT api ] [VP yaati ] ]\n[S [NP1s sa.h ] [VP yaati ] ]\n[S [VP ] ]";
    let sentences: [&[_]; 4] =
        [&[("रामः", 2), ("भवति", 0)], &[("yadyapi", 2), ("yaati", 0)], &[("sa.h", 0), ("yaati", 1)], &[("a", 0)]];
    scratch.write("a.txt", trees).write("a.conllu", gold(&sentences));
    let run = scratch.run(&["eval", "--rules", "sa-gillon", "--verdicts", "a.conllu"]);
    let verdicts = "a.conllu:1\texact match\na.conllu:4\tdifferent words\na.conllu:7\tdifferent arcs\na.conllu:10\tnot converted\n";
    assert!(run.out.starts_with(verdicts), "{}", run.out);
    assert!(run.out.contains("different words       1   25.0%\n") && run.out.contains("UAS 50.00\n"), "{}", run.out);
    assert_eq!(run.status, 1);
}

#[test]
fn a_folder_pairs_each_gold_file_with_its_trees() {
    let report = Scratch::new().run(&["eval", "--rules", "sa-gillon", &project_file("corpora/sa-gillon")]).ok();
    assert!(report.starts_with("sentences            47\nexact match          47  100.0%\n"), "{report}");
}

#[test]
fn a_flag_of_another_job_gets_a_warning_and_changes_no_score() {
    let (scratch, corpus) = (Scratch::new(), project_file("corpora/sa-gillon"));
    let plain = scratch.run(&["eval", "--rules", "sa-gillon", "--verdicts", &corpus]);
    let flagged = scratch.run(&["eval", "--rules", "sa-gillon", "--verdicts", "--confidence", &corpus]);
    assert!(!plain.err.contains("does nothing"), "{}", plain.err);
    assert!(flagged.err.contains("--confidence is for a parse pack, and does nothing"), "{}", flagged.err);
    assert_eq!(flagged.ok(), plain.ok());
}

#[test]
fn files_of_different_lengths_are_not_paired_by_guess() {
    let scratch = Scratch::new();
    scratch.write("trees", "[S a ] [S b ]").write("gold.conllu", gold(&[&[("b", 0)]]));
    let run = scratch.run(&["eval", "--rules", "sa-gillon", "gold.conllu", "--trees", "trees"]);
    assert!(run.err.contains("1 sentences, but trees has 2 trees"), "{}", run.err);
    scratch.write("gold.conllu", format!("# sent_id = trees-2\n{}", gold(&[&[("b", 0)]])));
    assert!(
        scratch.run(&["eval", "--rules", "sa-gillon", "gold.conllu", "--trees", "trees"]).ok().contains("UAS 100.00")
    );
}
