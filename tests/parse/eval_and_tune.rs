//! `eval` and `tune`.

use crate::common::{Scratch, arcs};
use crate::{extended, table};

const HEADER: &str = "index\tword\tmorph_analysis\tkaaraka_sambandha\n";
/// With no weights, the tie between the two cases goes to the first, so this is parsed wrongly.
const NEUTER_OBJECT: &str = "1\tphalam\tphala.n.sg.nom/phala.n.sg.acc\tkarma,2\n2\tatti\tad.3.sg\tabhihita_karma,1\n";
const AGENT: &str = "1\trāmaḥ\trāma.m.sg.nom\tkartā,2\n2\tyāti\tyā.3.sg\t-\n";

#[test]
fn eval_gives_the_papers_measures() {
    let unproposed = "1\trāmaḥ\trāma.m.sg.nom\tkartā,3\n2\tvane\tvana.n.sg.loc\tadhikaraṇam,1\n3\tyāti\tyā.3.sg\t-\n";
    let unfinished = AGENT.replace("kartā,2", "");
    let gold = [NEUTER_OBJECT, AGENT, unproposed, &unfinished].map(|rows| HEADER.to_owned() + rows).concat();
    insta::assert_snapshot!(
        Scratch::new()
            .write("gold.tsv", gold)
            .run(&["eval", "--rules", "sa-minimal", "--script", "iast", "gold.tsv"])
            .ok()
    );
}

#[test]
fn tune_learns_from_gold_reproducibly_and_keeps_comments() {
    let scratch = extended("[templates]\ngender = \"arc.relation, dep.gender\"\n");
    scratch.write("gold.tsv", [HEADER, NEUTER_OBJECT, HEADER, AGENT].concat().repeat(10));
    scratch.write("mine/weights.tsv", "# My credit.\nformat\t1\n");
    let unseen = |flags: &[&str]| {
        let sentence = table("jalam=jala.n.sg.nom/jala.n.sg.acc pibati=pā.3.sg");
        arcs(&scratch.pipe(&[&["parse", "--rules", "mine", "--script", "iast"], flags].concat(), sentence).ok())
            .remove(0)
    };
    assert_eq!(unseen(&[]), "jalam 2 kartā");
    let tuned = |threads: &str| {
        scratch.run(&["tune", "--rules", "mine", "gold.tsv", "--script", "iast", "--threads", threads]).ok();
        scratch.read("mine/weights.tsv")
    };
    let weights = tuned("1");
    assert!(weights.starts_with("# My credit.\nformat\t1\ngender\t"), "{weights}");
    assert_eq!(tuned("3"), weights);
    assert_eq!([unseen(&[]), unseen(&["--no-weights"])], ["jalam 2 karma", "jalam 2 kartā"]);
    let folds = scratch.run(&["eval", "--rules", "mine", "gold.tsv", "--script", "iast", "--folds", "5"]).ok();
    assert!(folds.contains("LAS, fine tags                 100.0"), "{folds}");
}

#[test]
fn tune_without_usable_gold_changes_nothing() {
    let scratch = extended("");
    scratch.write("mine/weights.tsv", "format\t1\nold\tx\t1\n").write("gold.tsv", table("yāti=yā.3.sg"));
    let run = scratch.run(&["tune", "--rules", "mine", "gold.tsv"]);
    assert_eq!((run.status, scratch.read("mine/weights.tsv").as_str()), (1, "format\t1\nold\tx\t1\n"));
    assert_eq!(scratch.run(&["tune", "--rules", "sa-minimal", "gold.tsv"]).status, 2);
}
