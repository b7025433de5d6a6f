//! Prose order: `--to anvaya`, `[[order]]` rules and `eval --anvaya`.

use crate::common::Scratch;
use crate::{extended, table};

const ORDER: &str = "[[order]]\nid = 'agent-first'\nwhen = 'arc.relation = kartā'\nplace = -2\n\
                     [[order]]\nid = 'others-before'\nplace = -1\n";
const VERSE: &str = "gacchati=gam.3.sg vanam=vana.n.sg.acc rāmaḥ=rāma.m.sg.nom";

#[test]
fn each_sentence_gives_one_line_in_its_own_script_even_if_it_fails() {
    let input = "gacchati vanaṃ rāmaḥ |\nthe quick fox ā\nगच्छति वनं रामः ॥ १ ॥\n";
    let run = Scratch::new().pipe(&["parse", "--to", "anvaya"], input);
    assert_eq!((run.status, run.out.as_str()), (1, "rāmaḥ vanam gacchati\n\nरामः वनम् गच्छति\n"));
}

#[test]
fn a_packs_own_rule_comes_before_inherited_ones_and_can_ask_about_other_arcs() {
    let scratch = extended(ORDER);
    let own = "format = 1\njob = 'parse'\nextends = 'mine'\n[[order]]\nid = 'object-last'\nplace = 1\n\
               when = 'arc.relation = karma and some other in arcs: other.head = head and other.dep.case = nom'\n";
    scratch.write("own/pack.toml", own);
    let line = |pack, words| scratch.pipe(&["parse", "--rules", pack, "--to", "anvaya"], table(words)).ok();
    assert_eq!(line("mine", VERSE), "rāmaḥ vanam gacchati\n");
    assert_eq!(line("own", VERSE), "rāmaḥ gacchati vanam\n");
    assert_eq!(line("own", "gacchati=gam.3.sg vanam=vana.n.sg.acc"), "vanam gacchati\n");
}

#[test]
fn a_pack_without_order_a_place_of_0_and_a_wrong_example_are_reported() {
    let run = Scratch::new().pipe(&["parse", "--rules", "sa-minimal", "--to", "anvaya"], table(VERSE));
    assert!(run.status == 2 && run.err.contains("no [[order]] rule"), "{}", run.err);
    let run = extended("[[order]]\nid = 'a'\nplace = 0\n").run(&["check", "mine"]);
    assert!(run.status == 2 && run.err.contains("pack.toml:6:9: 0 is the head's own place"), "{}", run.err);
    // With its own arcs the order is right, and with the parser's it is not.
    let examples = ["", " | 2,kartā,1 3,karma,1"].map(|arcs| format!("{VERSE}{arcs} => vanam rāmaḥ gacchati"));
    let run = extended(&format!("{ORDER}examples = {examples:?}")).run(&["check", "mine"]);
    assert_eq!(run.err.matches("an example of").count(), 1, "{}", run.err);
    assert!(run.err.contains("an example of `others-before` gives `rāmaḥ vanam gacchati`"), "{}", run.err);
}

#[test]
fn the_order_is_scored_against_the_column_poem() {
    // The annotators have the object first, and make vanam the agent, which the parser does not.
    let gold = "index\tword\tpoem\tmorph_analysis\tkaaraka_sambandha\n1\tgacchati\t3\tgam.3.sg\t-\n\
                2\tvanam\t1\tvana.n.sg.acc\tkartā,1\n3\trāmaḥ\t2\trāma.m.sg.nom\tkarma,1\n";
    let scratch = extended(ORDER);
    scratch.write("gold.tsv", format!("{gold}{}", gold.replace("\t2\trāma", "\t1\trāma")));
    let report = scratch.run(&["eval", "--rules", "mine", "--anvaya", "gold.tsv"]).ok();
    let lines: Vec<String> = report.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(lines[0], "1 sentence; left out, as without arcs or an order: 1");
    assert_eq!(
        lines[3..],
        ["from gold trees 100.0 100.0 100.0", "from parsed trees 66.7 0.0 0.0", "as in the text 33.3 50.0 0.0"]
    );
}
