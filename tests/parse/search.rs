//! The worked example of Kulkarni (2013), ranking, and partial parses.

use crate::common::{Scratch, arcs, project_file};
use crate::{comments, table};

fn example(flags: &[&str]) -> String {
    let file = project_file("corpora/sa-minimal/rama.tsv");
    Scratch::new().run(&[&["parse", "--rules", "sa-minimal", &file], flags].concat()).ok()
}

#[test]
fn seven_analyses_and_eight_arcs_give_twelve_paths_and_five_parses() {
    let out = example(&["--all", "--stats", "--no-prune"]);
    assert_eq!(["analyses", "arcs", "paths"].map(|name| comments(&out, name).remove(0)), ["7", "8", "12"]);
    assert_eq!(comments(&out, "cost"), ["3.00", "7.00", "7.00", "7.00", "7.00"]);
    assert_eq!(arcs(&out)[..3], ["rāmaḥ 3 kartā", "vanam 3 karma", "gacchati 0 root"]);
    assert_eq!(comments(&out, "unproven"), [""; 0]);
}

#[test]
fn shallow_pruning_leaves_six_paths_and_the_same_parses() {
    assert_eq!(comments(&example(&["--stats"]), "paths"), ["6"]);
    assert_eq!(example(&["--all"]), example(&["--all", "--no-prune"]));
}

#[test]
fn the_best_k_are_the_first_k_of_all_even_where_costs_tie() {
    let words = |out: String| out.lines().filter(|line| !line.starts_with('#')).map(str::to_owned).collect::<Vec<_>>();
    let all = words(example(&["--all"]));
    for count in 1..=5 {
        assert_eq!(words(example(&["--best", &count.to_string()])), all[..count * 4]);
    }
}

#[test]
fn a_pruned_analysis_is_reported_on_its_word() {
    let sentence = table("rāmaḥ=rāma.m.sg.nom/rā.1.pl gacchati=gam.3.sg");
    let out = Scratch::new().pipe(&["parse", "--rules", "sa-minimal"], sentence).ok();
    assert!(out.contains("Index=1|Rule=agent-of-verb|Pruned=at-most-one-finite-verb\n"), "{out}");
}

#[test]
fn a_sentence_with_no_full_parse_gets_a_marked_tree_with_the_reason() {
    for (sentence, reason, tree) in [
        (
            "rāmaḥ=rāma.m.sg.nom vīraḥ=vīra.m.sg.nom",
            "no word can be the root; no rule attaches rāmaḥ (1), vīraḥ (2)",
            "2 dep, 0 root",
        ),
        (
            "rāmaḥ=rāma.m.sg.nom yāti=yā.3.sg vasāmi=vas.1.sg",
            "no rule links the clauses of yāti (2), vasāmi (3)",
            "2 kartā, 0 root, 2 dep",
        ),
        (
            "khaphaṭha= yāti=yā.3.sg",
            "there is no analysis of khaphaṭha (1); no rule attaches khaphaṭha (1)",
            "2 dep, 0 root",
        ),
        ("aḥ=a.m.sg.nom iḥ=i.m.sg.nom yāti=yā.3.sg", "every arc is ruled out for aḥ (1)", "3 dep, 3 kartā, 0 root"),
    ] {
        let out = Scratch::new().pipe(&["parse", "--rules", "sa-minimal", "--all"], table(sentence)).ok();
        assert_eq!(comments(&out, "partial"), [reason]);
        let found: Vec<String> = arcs(&out).iter().map(|arc| arc.split_once(' ').unwrap().1.to_owned()).collect();
        assert_eq!(found.join(", "), tree);
    }
}

#[test]
fn a_result_that_is_not_proven_best_says_so() {
    let out = example(&["--all", "--budget", "1"]);
    assert!(!comments(&out, "unproven").is_empty(), "{out}");
    assert_eq!(arcs(&out)[..3], ["rāmaḥ 3 kartā", "vanam 3 karma", "gacchati 0 root"]);
}

#[test]
fn the_best_parse_by_multipliers_costs_what_the_first_of_several_does() {
    let verses = [
        "prabhā-anulipta-śrīvatsam lakṣmī-vibhrama-darpaṇam kaustubha-ākhyam apām sāram bibhrāṇam bṛhatā urasā dadṛśuḥ tam",
        "tam tathā kṛpayā āviṣṭam aśru-pūrṇa-ākula-īkṣaṇam viṣīdantam idam vākyam uvāca madhusūdanaḥ",
        "paśya etām pāṇḍu-putrāṇām ācārya mahatīm camūm vyūḍhām drupada-putreṇa tava śiṣyeṇa dhīmatā",
    ];
    for verse in verses {
        let cost = |flags: &[&str]| {
            let out = Scratch::new().run(&[&["parse", "--no-split", "--text", verse], flags].concat()).ok();
            assert!(!out.contains("# unproven"), "{verse}");
            out.lines().find(|line| line.starts_with("# cost")).unwrap().to_owned()
        };
        assert_eq!(cost(&["--exact"]), cost(&["--best", "2"]), "{verse}");
    }
}
