//! A preference never hurts.

use std::collections::BTreeMap;

use crate::common::{Scratch, project_file};
use crate::{arc_rule, extending, parse};

/// Each decision that `explain` gives, by its input and its line, with its whole cost and that of its rule.
fn costs(scratch: &Scratch, pack: &str, corpus: &str) -> BTreeMap<(String, String), [f32; 2]> {
    let text = scratch.run(&["explain", "--rules", pack, &project_file(corpus)]).ok();
    let decision =
        regex::Regex::new(r"(?m)^(\d.*)\n    rule .*\n    cost (\S+), [^:]*:(?: distance \S+ rule (\S+?),)?").unwrap();
    let mut costs = BTreeMap::new();
    for input in text.split("\n\n\n") {
        for found in decision.captures_iter(input) {
            let numbers = [2, 3].map(|at| found.get(at).map_or(0.0, |it| it.as_str().parse().unwrap()));
            costs.insert((input.lines().next().unwrap().to_owned(), found[1].to_owned()), numbers);
        }
    }
    costs
}

/// Rules for every other relation, on random conditions, at random costs. Only an arc that stays can be compared, and
/// with it the analyses that it joins, so the rules ask nothing that would favour one analysis over another.
#[test]
fn random_rules_never_make_an_arc_dearer_and_a_cheaper_one_makes_it_cheaper_by_as_much() {
    let mut random = fastrand::Rng::with_seed(15);
    for (base, corpus, relations) in [
        ("sa-karaka", "corpora/sa-karaka", &["kartā", "karma", "karaṇam", "viśeṣaṇam", "adhikaraṇam"][..]),
        ("sa-karaka-2013", "corpora/sa-karaka-2013", &["kartā", "karma"]),
        ("en-hi", "corpora/en-hi", &["nsubj", "obj", "case", "obl"]),
        ("en-fr", "corpora/en-fr", &["nsubj", "det", "case", "amod"]),
    ] {
        let (before, mut compared) = (costs(&Scratch::new(), base, corpus), 0);
        for _ in 0..3 {
            let (relation, cost) = (*random.choice(relations).unwrap(), random.i8(-6..=2) as f32 / 4.0);
            let (side, is_ahead) = random.choice([("dep before head", true), ("dep != head", false)]).unwrap();
            let scratch = extending(base, &arc_rule("added", relation, side, &format!("cost = {cost}")));
            for (key, [new, _]) in costs(&scratch, "mine", corpus) {
                let Some([old, old_rule]) = before.get(&key).filter(|_| key.1.contains(&format!(": {relation} of ")))
                else {
                    continue;
                };
                let gain = if is_ahead { 0.0 } else { (old_rule - cost).max(0.0) };
                assert!(new <= old - gain + 0.02, "{base}: {key:?} went from {old} to {new} with {side} at {cost}");
                compared += 1;
            }
        }
        assert!(compared > 5, "{base}: {compared}");
    }
}

fn total(conllu: &str) -> f32 {
    conllu.lines().find_map(|line| line.strip_prefix("# cost = ")).unwrap().parse().unwrap()
}

#[test]
fn a_rule_keeps_its_weights_when_it_is_renamed_and_gains_what_its_cost_is_lowered_by() {
    let sentence = "rāmaḥ vanam gacchati";
    let before = total(&parse(&extending("sa-karaka", ""), sentence, &[]));
    let scratch = Scratch::new();
    scratch.run(&["init", "mine", "--from", "sa-karaka"]).ok();
    for file in std::fs::read_dir(scratch.path("mine")).unwrap().map(|entry| entry.unwrap().path()) {
        if file.extension().is_some_and(|it| it == "toml") {
            let text = std::fs::read_to_string(&file).unwrap();
            std::fs::write(&file, text.replace("id = \"goal-of-motion\"", "id = \"whither\"")).unwrap();
        }
    }
    let renamed = parse(&scratch, sentence, &[]);
    assert!(renamed.contains("Rule=whither") && total(&renamed) == before, "{renamed}");
    let [mild, strong] = [-20.0, -22.5].map(|cost| {
        let rule = arc_rule("whither", "karma", "dep.form = vanam and dep.case = acc", &format!("cost = {cost}"));
        total(&parse(&extending("sa-karaka", &rule), sentence, &[]))
    });
    assert!(mild < before - 15.0 && (mild - strong - 2.5).abs() < 0.015, "{before} {mild} {strong}");
}

#[test]
fn of_the_rules_for_a_type_of_compound_the_cheapest_counts_wherever_it_stands() {
    let cost = |rules: &str| {
        let json = extending("sa-samasa", rules)
            .run(&["compound", "--rules", "mine", "--to", "json", "--text", "<nadī-tīram>T6"])
            .ok();
        regex::Regex::new(r#""cost":(-?[\d.]+)"#).unwrap().captures(&json).unwrap()[1].parse::<f32>().unwrap()
    };
    let rule = |cost: i32| format!("[[rule]]\nid = 'added'\ntype = 'T6'\ncost = {cost}");
    let (before, dearer, cheaper) = (cost(""), cost(&rule(4)), cost(&rule(-4)));
    assert!(dearer == before && cheaper < before - 3.0, "{before} {dearer} {cheaper}");
}
