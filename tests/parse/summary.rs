//! The compact display of all parses, choices, and compounds inside the tree.

use yojana::parse::Parser;

use crate::common::{Scratch, arcs, project_file};

const GITA_4_8: &str = "sādhūnām paritrāṇāya duṣkṛtām vināśāya dharma-saṃsthāpanāya ca yuge yuge sambhavāmi";

#[test]
fn the_summary_shows_only_what_some_parse_has() {
    let file = project_file("corpora/sa-minimal/rama.tsv");
    let summary = |flags: &[&str]| {
        Scratch::new().run(&[&["parse", "--rules", "sa-minimal", "--summary", &file], flags].concat()).ok()
    };
    insta::assert_snapshot!(summary(&[]) + &summary(&["--choose", "2,karma,1"]));
}

#[test]
fn any_offered_relations_lead_to_one_parse_within_n_minus_one_choices() {
    let parser = Parser::load("sa-karaka").unwrap();
    for seed in 0..4 {
        let (mut random, mut choices) = (fastrand::Rng::with_seed(seed), Vec::<String>::new());
        loop {
            let summary = parser.summarize(GITA_4_8, &choices.iter().map(String::as_str).collect::<Vec<_>>()).unwrap();
            assert!(
                summary.is_complete && summary.best.is_tree() && summary.best.comment("partial").is_none(),
                "{choices:?}"
            );
            let open = summary.words.iter().filter(|word| word.relations.len() > 1).flat_map(|word| &word.relations);
            let Some(arc) = random.choice(open.filter(|arc| arc.label != "root").collect::<Vec<_>>()) else {
                assert_eq!((summary.parses, summary.has_more), (1, false));
                break;
            };
            choices.push(arc.choice.clone());
        }
        assert!(choices.len() < GITA_4_8.split(' ').count(), "{choices:?}");
    }
}

#[test]
fn an_arc_that_no_rule_proposes_is_refused_unless_forced() {
    let run = |choice: &str| Scratch::new().run(&["parse", "--text", "rāmaḥ vanam gacchati", "--choose", choice]);
    assert!(run("2,hetuḥ,1").err.contains("no parse has `2,hetuḥ,1`"));
    assert!(run("2,karman,3").err.contains("did you mean `karma`?"));
    let forced = run("+2,hetuḥ,1").ok();
    assert!(arcs(&forced)[1] == "vanam 1 hetuḥ" && forced.contains("Rule=by-hand"), "{forced}");
}

#[test]
fn an_outside_word_depends_on_an_inner_member_only_where_a_rule_allows() {
    let parse = |text: &str| Scratch::new().run(&["parse", "--compounds", "--script", "iast", "--text", text]).ok();
    let out = parse("śiṣyasya guru-kulam asti");
    assert_eq!(arcs(&out), ["śiṣyasya 2 ṣaṣṭhīsambandhaḥ", "guru 3 T6", "kulam 4 kartā", "asti 0 root"]);
    assert!(out.contains("\n2-3\tguru-kulam\t") && out.contains("MemberRule=genitive-of-relational-member"), "{out}");
    assert_eq!(arcs(&parse("śiṣyasya puṣpa-mālā asti"))[0], "śiṣyasya 3 ṣaṣṭhīsambandhaḥ");
}
