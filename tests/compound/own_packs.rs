//! Packs of one's own: the 2011 rule on their counts, tuning, scoring and faults.

use crate::common::{Scratch, project_file};
use crate::{compound, untyped};

/// A folder with the pack `mine`, which extends the built-in one.
fn with_pack(rules: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", format!("format = 1\njob = 'compound'\nextends = 'sa-samasa'\n{rules}"));
    scratch
}

fn brackets(scratch: &Scratch, method: &str, input: &str) -> Vec<String> {
    compound(scratch, &["--rules", "mine", "--method", method], input).iter().map(|line| untyped(line)).collect()
}

#[test]
fn the_2011_rule_goes_by_pairs_then_by_the_middle_member_then_to_the_left() {
    let scratch = with_pack("");
    let counts = [
        // In each of these the pair outweighs what the middle member does by itself.
        "priya\tdarśanaḥ\t2\nati\tpriya\t20",
        "tapas\tsvādhyāya\t2\nsvādhyāya\tkālaḥ\t20",
        "mahā\tvanam\t5",
    ];
    scratch.write("mine/counts/forms.tsv", format!("format\t1\n{}\n", counts.join("\n")));
    let input = "eka-priya-darśanaḥ\ntapas-svādhyāya-niratam\nvīra-mahā-rathaḥ\nka-kha-ga\nka-eka-priya-darśanaḥ\nka-<kha-ga>-gha";
    let expected = [
        "<eka-<priya-darśanaḥ>>",
        "<<tapas-svādhyāya>-niratam>",
        "<vīra-<mahā-rathaḥ>>",
        "<<ka-kha>-ga>",
        "<<ka-eka>-<priya-darśanaḥ>>",
        "<<ka-<kha-ga>>-gha>",
    ];
    assert_eq!(brackets(&scratch, "2011", input), expected);
    assert_eq!(brackets(&scratch, "left", "ka-eka-priya-darśanaḥ"), ["<<<ka-eka>-priya>-darśanaḥ>"]);
}

#[test]
fn tuning_learns_the_users_compounds_and_repeats_itself() {
    let (scratch, taught) = (with_pack(""), "<rāja-<putra-gṛham>T4>K6");
    scratch.write("gold.txt", format!("{taught}\n<deva-ālayaḥ>T6\n").repeat(20));
    assert_ne!(compound(&scratch, &["--rules", "mine"], "rāja-putra-gṛham"), [taught]);
    let tune = |threads| {
        scratch.run(&["tune", "--fresh", "--rules", "mine", "gold.txt", "--threads", threads]).ok();
        scratch.read("mine/weights.tsv")
    };
    assert_eq!(tune("1"), tune("2"));
    assert_eq!(compound(&scratch, &["--rules", "mine"], "rāja-putra-gṛham"), [taught]);
    assert!(scratch.read("mine/counts/heads.tsv").contains("putra\tgṛha\t20\n"));
    assert!(!scratch.path("mine/split-weights.tsv").exists());
}

#[test]
fn eval_gives_precision_recall_and_f_by_pattern() {
    let scratch = Scratch::new();
    scratch.write("gold.txt", "<<ka-kha>-ga>\n<<ca-cha>-ja>\n<<ta-tha>-da>\n<pa-<pha-ba>>\nno-bracket\n");
    let run = scratch.run(&["eval", "--rules", "sa-samasa", "--method", "left", "gold.txt"]);
    let rows: Vec<_> = run.out.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in ["brackets 3 4 75.0", "<<a-b>-c> 3 4 75.0 100.0 85.7", "<a-<b-c>> 1 0 - 0.0 0.0"] {
        assert!(rows.iter().any(|own| own == row), "{}", run.out);
    }
    assert!(run.status == 1 && run.err.contains("gold.txt:5:"), "{}", run.err);
}

#[test]
fn cross_validation_scores_each_compound_once() {
    let report =
        Scratch::new().run(&["eval", "--rules", "sa-samasa", "--folds", "2", &project_file("corpora/sa-samasa")]).ok();
    let total = |name| report.lines().find(|row| row.starts_with(name)).unwrap().split_whitespace().nth(2);
    assert_eq!([total("split"), total("exact")], [Some("40"); 2]);
    assert_eq!(report.matches("fold ").count(), 2);
}

#[test]
fn a_rule_of_ones_own_decides_and_a_failing_example_is_reported() {
    let scratch = with_pack(
        "[[rule]]\nid = 'mine'\ntype = 'K7'\nwhen = 'left.stem = rājan'\ndecides = true\nexamples = ['deva-putraḥ']",
    );
    assert_eq!(compound(&scratch, &["--rules", "mine"], "rāja-putraḥ"), ["<rāja-putraḥ>K7"]);
    assert!(
        scratch.run(&["check", "mine"]).err.contains("pack.toml:9:13: missing: `mine` does not fire in its example")
    );
}

#[test]
fn faults_in_a_pack_are_named_with_their_lines() {
    let scratch =
        with_pack("[[rule]]\nid = 'a'\ntype = 'T66'\n[[paraphrase]]\nid = 'b'\ntype = 'T6'\ntext = '{left 9}'");
    let run = scratch.run(&["check", "mine"]);
    assert_eq!(run.status, 2);
    assert!(
        run.err.contains("pack.toml:6:8: there is no type `T66`") && run.err.contains("pack.toml:10:8: `9` is no case"),
        "{}",
        run.err
    );
}

#[test]
fn unlikely_splits_are_looked_at_when_asked_for() {
    // Only this weight speaks for the member `can`.
    let scratch = with_pack("[split]\nwidth = 0");
    scratch.write("mine/split-weights.tsv", "format\t2\nform\tcan\t*\t-100\n");
    let split = |flags: &[&str], line| untyped(&compound(&scratch, &[&["--rules", "mine"], flags].concat(), line)[0]);
    assert_eq!(split(&[], "candrakalā"), "<candra-kalā>");
    assert!(split(&["--exact"], "candrakalā").contains("<can-"));
    assert!(split(&["--best", "2"], "candrakalā").split('\t').next().unwrap().contains("<can-"));
    assert_eq!(split(&[], "<ca-ndra>-kalā"), "<<ca-ndra>-kalā>");
}

#[test]
fn bundled_weights_and_counts_give_what_their_text_gives() {
    // A new type moves the slots of the families.
    let scratch = with_pack("[types]\nX = { family = 'other' }");
    let input = "sumitrānandavardhanaḥ\nvāta-pitta-kapha-doṣa-haram\nmahā-bāhu-bala-darpitaḥ\n";
    let analyses =
        |method| compound(&scratch, &["--rules", "mine", "--method", method, "--best", "3", "--to", "json"], input);
    let in_place = ["chart", "2011"].map(analyses);
    let counts = ["heads", "neighbours", "forms", "splits"].map(|name| format!("counts/{name}"));
    for name in ["weights", "split-weights"].into_iter().chain(counts.iter().map(String::as_str)) {
        let text = std::fs::read_to_string(project_file(&format!("rules/sa-samasa/{name}.tsv"))).unwrap();
        scratch.write(&format!("mine/{name}.tsv"), text + "# No longer a copy, so it is read.\n");
    }
    assert_eq!(["chart", "2011"].map(analyses), in_place);
}

#[test]
fn eval_scores_rare_stems_apart_and_counts_the_words_of_paraphrases() {
    let scratch = Scratch::new();
    scratch.write("gold.txt", "<rāja-putraḥ>T6\n<jhaṭhuṅga-putraḥ>T6\n<jhaṭhuṅga-putraḥ>T4\n");
    let report = scratch.run(&["eval", "--rules", "sa-samasa", "--paraphrase", "gold.txt"]).ok();
    let rows: Vec<_> = report.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in ["exact 2 3 66.7", "rare stems, exact 1 2 50.0", "paraphrase words 4 6 66.7"] {
        assert!(rows.iter().any(|own| own == row), "{report}");
    }
}
