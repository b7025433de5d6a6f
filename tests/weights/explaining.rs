//! Rivals, margins, and the rule that `--why-not` offers.

use crate::common::{Scratch, arcs, project_file};
use crate::{arc_rule, extending, parse};

/// Asks why `input` lacks an arc, pastes the rule that is offered, and asks again.
fn paste_and_ask_again(base: &str, input: &[&str], question: &str) {
    let scratch = extending(base, "");
    let ask = || scratch.run(&[&["explain", "--rules", "mine", "--why-not", question], input].concat()).ok();
    let answer = ask();
    let (before, rule) = answer.split_once("\n[[").unwrap_or_else(|| panic!("{answer}"));
    assert!(before.contains("turns the decision"), "{answer}");
    scratch.write("mine/fix.toml", format!("[[{rule}"));
    assert!(ask().contains("The result has it"), "{answer}\n{}", ask());
    let checked = scratch.run(&["check", "mine"]);
    assert!(checked.status == 0 && !checked.err.contains("fix.toml"), "{answer}\n{}", checked.err);
}

#[test]
fn the_rule_that_is_offered_gives_the_arc() {
    for (text, question) in [
        ("rāmaḥ vanam gacchati", "vanam,karaṇam,gacchati"),
        ("bālakaḥ mātuḥ gṛhe kathāṃ śṛṇoti", "mātuḥ,apādānam,śṛṇoti"),
        ("vane vane mṛgāścaranti", "2,adhikaraṇam,3"),
        ("गुरुः शिष्याय ज्ञानं ददाति", "2,prayojanam,4"),
    ] {
        paste_and_ask_again("sa-karaka", &["--text", text], question);
    }
    paste_and_ask_again("sa-samasa", &["--text", "nadī-tīram"], "1,T7,2");
    let scratch = Scratch::new();
    scratch
        .write("source.conllu", "1\tMary\t_\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tsleeps\t_\tVERB\t_\t_\t0\troot\t_\t_\n");
    scratch
        .write("target.conllu", "1\tMarie\t_\t_\t_\t_\t_\t_\t_\t_\n2\tdort\t_\t_\t_\t_\t_\t_\t_\t_\n")
        .write("align.txt", "0-0 1-1\n");
    paste_and_ask_again("en-fr", &[scratch.path("").to_str().unwrap()], "1,obj,2");
}

#[test]
fn an_arc_has_its_rival_its_margin_and_weights_in_words() {
    let scratch = extending("sa-karaka", &arc_rule("rival", "karaṇam", "dep.form = grāme and head.finite", ""));
    let explained = scratch.run(&["explain", "--rules", "mine", "--text", "saḥ grāme vasati"]).ok();
    let own = explained.split("\n\n").find(|part| part.starts_with("2 grāme")).unwrap();
    assert!(own.contains("\n    rival ") && own.contains(" the rival: grāme as ") && own.contains(" is "), "{own}");
    let margin = regex::Regex::new(r"margin ([\d.]+)").unwrap().captures(own).unwrap()[1].to_owned();
    assert!(parse(&scratch, "saḥ grāme vasati", &["--confidence"]).contains(&format!("Margin={margin}")));
}

#[test]
fn a_margin_is_the_gap_to_the_best_parse_without_the_arc() {
    let scratch = extending("sa-minimal", &arc_rule("goal", "karma", "dep.case = acc", "cost = -0.75"));
    let table = "index\tword\tmorph_analysis\n1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n2\tgacchati\tgam.3.sg\n";
    let json: serde_json::Value =
        serde_json::from_str(&parse(&scratch, table, &["--confidence", "--to", "json"])).unwrap();
    assert_eq!((&json["words"][0]["margin"], &json["words"][1]["misc"]["Margin"]), (&0.75.into(), &"inf".into()));
    let tree = parse(&scratch, table, &["--confidence", "--to", "tree"]);
    assert_eq!(tree.matches("(close call: 0.75)").count(), 1, "{tree}");
    assert_eq!(arcs(&parse(&scratch, table, &["--confidence"])), arcs(&parse(&scratch, table, &[])));
}

#[test]
fn diff_leads_with_what_is_broken_and_folds_changes_of_rule_alone() {
    let takeover = arc_rule("takeover", "kartā", "dep.case = nom and head.finite", "cost = -3");
    let scratch = extending(
        "sa-karaka",
        &(takeover + &arc_rule("wrong", "hetuḥ", "dep.case = loc and head.finite", "decides = true")),
    );
    let diff = |flags: &[&str]| {
        scratch.run(&[&["diff", "sa-karaka", "mine", &project_file("corpora/sa-karaka")], flags].concat()).ok()
    };
    let (folded, whole) = (diff(&[]), diff(&["--rule-changes"]));
    assert!(
        folded.lines().nth(2).unwrap().starts_with("Broken: ") && folded.contains("changes of rule alone"),
        "{folded}"
    );
    assert!(!folded.contains("by another rule") && whole.contains("kartā, by another rule"), "{whole}");
}

#[test]
fn eval_lists_confusions_with_sentences_in_text_and_json() {
    let scratch = extending("sa-minimal", "");
    scratch.write("gold.tsv", "index\tword\tmorph_analysis\tkaaraka_sambandha\n1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\tkarma,2\n2\tgacchati\tgam.3.sg\t-\n");
    let eval = |flags: &[&str]| scratch.run(&[&["eval", "--rules", "mine", "gold.tsv"], flags].concat()).ok();
    assert!(eval(&[]).ends_with("     1  karma → kartā\n          vanam  in: vanam gacchati\n"), "{}", eval(&[]));
    let json: serde_json::Value = serde_json::from_str(&eval(&["--to", "json"])).unwrap();
    assert_eq!((&json["scores"]["UAS"], &json["confusions"][0]["found"]), (&100.0.into(), &"kartā".into()));
    assert!(eval(&["--confidence"]).contains("\n          0       1    50.0     0.0\n"), "{}", eval(&["--confidence"]));
}
