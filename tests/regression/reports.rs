//! `diff`, `explain`, `coverage` and the warnings of `check`.

use crate::common::{Scratch, project_file};
use crate::{HEADER, NEUTER_OBJECT, accepted};

#[test]
fn diff_groups_changes_by_rule_and_kind_and_gives_the_score() {
    let scratch = accepted();
    scratch.write("mine/rules.toml", NEUTER_OBJECT);
    insta::assert_snapshot!(
        scratch.run(&["diff", "sa-minimal", "mine", "mine/corpus", &project_file("corpora/sa-minimal")]).ok()
    );
}

#[test]
fn explain_gives_each_arcs_rule_source_and_share_of_the_cost() {
    let scratch = accepted();
    let price = "[[constraint]]\nid = \"verb-needs-object\"\nfor = \"arc.dep.finite\"\nrequire = \"some other in arcs: other.relation = karma\"\nprice = 0.5\n";
    scratch
        .write("mine/rules.toml", format!("{price}[templates]\ncase = \"dep.case\"\n"))
        .write("mine/weights.tsv", "format\t1\ncase\tnom\t-0.75\n");
    insta::assert_snapshot!(scratch.run(&["explain", "--rules", "mine", "mine/corpus", "--filter", "phalam"]).ok());
}

#[test]
fn why_not_tells_apart_unproposed_forbidden_pruned_and_beaten() {
    let scratch = accepted();
    let rules = "[[constraint]]\nid = \"no-forest-as-agent\"\nfor = \"arc.relation = kartā\"\nrequire = \"arc.dep.lemma != vana\"\n\
                 [[prune]]\nid = \"no-neuter-participle\"\nfor = \"self.participle\"\nrequire = \"self.gender != n\"\n";
    scratch.write("mine/rules.toml", rules);
    let ask = |pack: &str, rows: &str, question: &str| {
        scratch.pipe(&["explain", "--rules", pack, "--why-not", question], HEADER.to_owned() + rows).ok()
    };
    let rama = "1\trāmaḥ\trāma.m.sg.nom/rā.1.pl\n2\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n3\tgacchati\tgam.3.sg/gam.part.m.sg.loc\n";
    let answers = [
        ask("mine", rama, "rāmaḥ,kartā,gacchati"),
        ask("mine", rama, "2,karma,1"),
        ask("mine", rama, "2,adhikaraṇam,3"),
        ask("mine", rama, "2,karman,3"),
        ask("sa-minimal", rama, "2,kartā,3"),
        ask("mine", "1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n2\tyāti\tyā.3.sg\n", "1,kartā,2"),
        ask("mine", &rama.replace("part.m", "part.n"), "3,adhikaraṇam,1"),
    ];
    insta::assert_snapshot!(answers.join("\n"));
}

#[test]
fn explain_and_why_not_work_for_conversion_and_compounds() {
    let explain = |pack: &str, text: &str, flags: &[&str]| {
        Scratch::new().run(&[&["explain", "--rules", pack, "--text", text], flags].concat()).ok()
    };
    let tree = "(S (NP-SBJ (NNS Dogs)) (VP (VBP chase) (NP (NNS cats))))";
    for (pack, text, question, expected) in [
        ("en-ud", tree, None, "3 cats: obj of chase\n    rule heads.VP (<built-in>/en-ud/"),
        ("en-ud", tree, Some("cats,iobj,chase"), "No rule proposes it. The nearest is "),
        ("en-ud", tree, Some("cats,obj,Dogs"), "It loses to the rules that chose the heads"),
        ("sa-samasa", "rāja-puruṣaḥ", None, "1-2 rāja-puruṣaḥ: T6\n    rule "),
        ("sa-samasa", "rāja-puruṣaḥ", Some("1,K1,2"), "<rāja-puruṣaḥ>K1, loses by "),
        ("sa-samasa", "rāja-puruṣaḥ", Some("1,Tn,2"), "No rule proposes it. The nearest is negation ("),
        ("sa-samasa", "a-brāhmaṇaḥ", Some("1,T6,2"), "The rule negation ("),
    ] {
        let out = explain(pack, text, &question.map_or(vec![], |question| vec!["--why-not", question]));
        assert!(out.contains(expected), "{out}");
    }
}

#[test]
fn coverage_counts_rules_and_lists_what_never_matters() {
    let scratch = accepted();
    let classes = "[classes]\nbirds = [\"kāka\"]\nspare = [\"x\"]\n";
    scratch.write(
        "mine/rules.toml",
        classes.to_owned() + &NEUTER_OBJECT.replace("and head.finite", "and head.finite and dep.lemma not in birds"),
    );
    insta::assert_snapshot!(scratch.run(&["coverage", "--rules", "mine", "mine/corpus"]).ok());
}

#[test]
fn check_warns_of_what_is_legal_but_surely_a_mistake() {
    let conditions = [
        "dep.case = acc and head.finite and dep.case = nom",
        "dep.finite and not dep.finite",
        "dep.lemma = a and dep.lemma in [b, c]",
        "dep before head and dep after head",
        "distance(dep, head) > 2 and distance(dep, head) <= 2",
        "dep.lemma in nobody",
        "dep.gender = n and dep.case = loc and head.finite",
        "dep.word.case = nom and dep.word.case = acc and distance(dep, head) > 2 and distance(dep, head) < 4",
    ];
    let rule = |(at, when): (usize, &&str)| {
        format!("[[arc]]\nid = \"r{at}\"\nrelation = \"adhikaraṇam\"\nwhen = \"{when}\"\n")
    };
    let rules: String = conditions.iter().enumerate().map(rule).collect();
    let run = accepted()
        .write(
            "mine/rules.toml",
            format!("[classes]\nnobody = []\nspare = [\"x\"]\n[define]\nidle = \"dep.case\"\n{rules}"),
        )
        .run(&["check", "mine"]);
    assert_eq!(run.status, 0);
    insta::assert_snapshot!(run.err.lines().filter(|line| line.starts_with("warning")).collect::<Vec<_>>().join("\n"));
}
