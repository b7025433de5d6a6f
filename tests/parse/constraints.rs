//! Each shape of constraint, hard and at a price, and the condition language as rules use it.

use crate::common::arcs;
use crate::{comments, extended, table};

const FOREST: &str = "rāmaḥ=rāma.m.sg.nom vane=vana.n.sg.loc mṛgam=mṛga.m.sg.acc paśyati=dṛś.3.sg";

/// The cost of the sentence under the extra rules, or `partial`. Without them it is 3 + 2·3 + 1.
fn cost(rules: &str, flags: &[&str]) -> String {
    let out = extended(rules).pipe(&[&["parse", "--rules", "mine"], flags].concat(), table(FOREST)).ok();
    if comments(&out, "partial").is_empty() { comments(&out, "cost").remove(0) } else { "partial".to_owned() }
}

#[test]
fn a_constraint_is_hard_or_has_a_price() {
    assert_eq!(cost("", &[]), "10.00");
    for (require, is_broken) in [
        ("distance(arc.dep, arc.head) = 1", true),
        ("arc.dep before arc.head", false),
        ("no other in arcs: other.head = arc.head and other.relation = karma", true),
        ("no other in arcs: other.head = arc.dep", false),
        ("some other in arcs: other.head = arc.dep", true),
        ("some other in arcs: other.dep = arc.head and other.relation = root", false),
        ("every other in arcs: other.dep after arc.dep", false),
        ("every other in arcs: other.relation != adhikaraṇam", true),
        ("count(other in arcs: other.head = arc.head) <= 2", false),
        ("count(other in arcs: other.head = arc.head) < 2", true),
        ("count(other in arcs: other.head = arc.head) >= 3", true),
        (
            "some up in arcs: up.dep = arc.head and some down in arcs: down.head = up.dep and down.relation = karma",
            false,
        ),
        ("some up in arcs: up.dep = arc.head and some top in arcs: top.dep = up.head", true),
    ] {
        let rule = format!("[[constraint]]\nid = \"c\"\nfor = \"arc.relation = kartā\"\nrequire = \"{require}\"\n");
        let expected = if is_broken { ["partial", "12.50"] } else { ["10.00"; 2] };
        assert_eq!([cost(&rule, &[]), cost(&format!("{rule}price = 2.5"), &[])], expected, "{require}");
    }
}

/// Any word can hang from any other, as `a` or as `b`, so that four words have 512 parses.
const ANY_TREE: &str = "format = 1\njob = 'parse'\n[relations]\na = { weight = 1 }\nb = { weight = 1.7 }\n\
    [[root]]\nid = 'r'\nwhen = 'dep.form'\n[[arc]]\nid = 'a'\nrelation = 'a'\nwhen = 'dep.form'\ncost = 0.9\n\
    [[arc]]\nid = 'b'\nrelation = 'b'\nwhen = 'dep.form'\n";

/// For each word its head, from 0 for none, and whether its relation is `a`.
type Heads = Vec<(usize, bool)>;
/// Whether a tree meets a constraint at a word.
type Holds = fn(&Heads, usize) -> bool;

fn any_tree(constraint: &str, flags: &[&str]) -> String {
    let scratch = crate::common::Scratch::new();
    scratch.write("any/pack.toml", format!("{ANY_TREE}{constraint}"));
    scratch.run(&[&["parse", "--rules", "any", "--text", "w x y z"], flags].concat()).ok()
}

/// Each parse with its cost in hundredths, in order.
fn ranked(conllu: &str) -> Vec<(i64, Heads)> {
    let arc = |arc: &String| (arc[2..3].parse().unwrap(), arc.ends_with('a'));
    let cost = |parse: &str| (comments(parse, "cost")[0].parse::<f64>().unwrap() * 100.0).round() as i64;
    conllu.split_terminator("\n\n").map(|parse| (cost(parse), arcs(parse).iter().map(arc).collect())).collect()
}

#[test]
fn counts_and_chains_rank_the_parses_as_a_check_of_each_would() {
    fn below(tree: &Heads, word: usize) -> impl Iterator<Item = usize> {
        (1..=tree.len()).filter(move |dep| tree[dep - 1].0 == word)
    }
    let cases: [(&str, Holds); 5] = [
        ("count(it in arcs: it.head = arc.dep) <= 1", |tree, word| below(tree, word).count() <= 1),
        ("count(it in arcs: it.head = arc.dep) != 1", |tree, word| below(tree, word).count() != 1),
        ("arc.head or count(it in arcs: it.head = arc.dep and it.relation = a) >= 2", |tree, word| {
            tree[word - 1].0 != 0 || below(tree, word).filter(|dep| tree[dep - 1].1).count() >= 2
        }),
        ("no x in arcs: x.head = arc.dep and some y in arcs: y.head = x.dep and y.relation = a", |tree, word| {
            !below(tree, word).any(|x| below(tree, x).any(|y| tree[y - 1].1))
        }),
        (
            "arc.head or some x in arcs: x.head = arc.dep and x.relation = a and no y in arcs: y.head = x.dep",
            |tree, word| {
                tree[word - 1].0 != 0 || below(tree, word).any(|x| tree[x - 1].1 && below(tree, x).next().is_none())
            },
        ),
    ];
    let free = ranked(&any_tree("", &["--all"]));
    assert_eq!(free.len(), 512);
    for (require, holds) in cases {
        let hard = format!("[[constraint]]\nid = 'c'\nrequire = '{require}'\n");
        let breaches = |tree: &Heads| (1..=4).filter(|&word| !holds(tree, word)).count() as i64;
        for (rule, is_hard) in [(hard.clone(), true), (format!("{hard}cost = 1.25"), false)] {
            let allowed = free.iter().filter(|(_, tree)| !is_hard || breaches(tree) == 0);
            let mut expected: Vec<_> =
                allowed.map(|(cost, tree)| (cost + 125 * breaches(tree), tree.clone())).collect();
            let mut found = ranked(&any_tree(&rule, &["--all"]));
            assert!(found.is_sorted_by_key(|(cost, _)| *cost), "{rule}");
            assert_eq!(ranked(&any_tree(&rule, &[]))[0].0, found[0].0, "{rule}");
            expected.sort();
            found.sort();
            assert_eq!(found, expected, "{rule}");
        }
        let hurried = any_tree(&hard, &["--budget", "1"]);
        assert!(hurried.contains("# partial") || breaches(&ranked(&hurried)[0].1) == 0, "{hurried}");
    }
}

#[test]
fn the_summary_leaves_out_what_a_count_forbids() {
    let rule = "[[constraint]]\nid = 'c'\nfor = 'arc.relation = root'\n\
                require = 'count(it in arcs: it.head = arc.dep and it.relation = a) = 3'";
    assert!(any_tree("", &["--summary"]).contains(",b,") && !any_tree(rule, &["--summary"]).contains(",b,"));
}

#[test]
fn a_pair_pays_once_even_if_it_breaks_the_constraint_both_ways() {
    let rule = "[[constraint]]\nid = \"c\"\nrequire = \"no other in arcs: other.head = arc.head\"\nprice = 1";
    assert_eq!(cost(rule, &[]), "13.00");
}

#[test]
fn a_constraint_holds_only_in_its_modes() {
    let rules = "[search]\nmodes = [\"free\", \"strict\"]\n\
                 [[constraint]]\nid = \"c\"\nmodes = [\"strict\"]\nrequire = \"arc.relation != karma\"\nprice = 1";
    assert_eq!([cost(rules, &[]), cost(rules, &["--mode", "strict"])], ["10.00", "11.00"]);
    let run = extended(rules).run(&["parse", "--rules", "mine", "--mode", "strikt"]);
    assert_eq!((run.status, run.err.as_str()), (2, "error: the pack has no mode `strikt`; did you mean `strict`?\n"));
}

#[test]
fn a_genitive_may_cross_in_verse_and_not_in_prose() {
    let sentence = table(
        "rāmasya=rāma{puṃ;6;eka} vanam=vana{napuṃ;2;eka} putraḥ=putra{puṃ;1;eka} gacchati=gam1{kartari;laṭ;pra;eka}",
    );
    let crossings = |mode: &str| {
        // In a plain sentence, a rule would decide for the noun that follows.
        let scratch = crate::common::Scratch::new();
        scratch.write(
            "mine/pack.toml",
            "format = 1\njob = 'parse'\nextends = 'sa-karaka'\n[define]\nplain = 'word_count < 1'",
        );
        let all =
            arcs(&scratch.pipe(&["parse", "--rules", "mine", "--no-weights", "--all", "--mode", mode], &sentence).ok());
        all.chunks(4).filter(|parse| parse[0] == "rāmasya 3 ṣaṣṭhīsambandhaḥ" && parse[1] == "vanam 4 karma").count()
    };
    assert_eq!((crossings("prose"), crossings("verse").min(1)), (0, 1));
}

#[test]
fn a_pack_replaces_and_disables_inherited_rules_by_id() {
    let replaced = "[[arc]]\nid = \"locus-of-verb\"\nrelation = \"adhikaraṇam\"\nwhen = \"dep.case = loc and head.finite\"\ncost = 4";
    assert_eq!(cost(replaced, &[]), "14.00");
    assert_eq!(cost("disable = [\"locus-of-verb\"]", &[]), "partial");
    assert_eq!(cost("[relations]\n\"adhikaraṇam\" = { weight = 0.5 }", &[]), "5.00");
}

#[test]
fn every_form_of_condition_means_what_it_says() {
    let declared = "[classes]\nbeasts = [\"mṛga\"]\nanimate = { includes = [\"beasts\"], words = [\"rāma\"] }\n\
                    [features]\nending = { from = \"form\", pattern = '(.).$' }\n\
                    [derive.kind]\nverb = \"self.finite\"\nbeing = \"self.lemma in animate\"\nthing = \"self.case\"\n\
                    [define]\n\"near(a, b)\" = \"distance(a, b) <= 1\"\nlast = \"not dep.next\"\n";
    // The words that the condition holds of, as the root of a fragment.
    for (condition, expected) in [
        ("dep.case in [nom, acc]", "13"),
        ("dep.case and dep.case != nom", "23"),
        ("dep.lemma in animate and dep.lemma not in beasts", "1"),
        ("dep.form ~ /a[mḥ]$/ or last", "134"),
        ("dep.form !~ /ā|ṛ/ and not not dep.case", "2"),
        ("dep.ending = n or dep.ending = 't'", "24"),
        ("dep.kind = thing or dep.next.kind = verb", "23"),
        ("dep.prev.gender = dep.next.gender", "2"),
        ("dep.next and agree(dep, dep.next, gender, number)", "3"),
        ("some w in words: w.finite and near(w, dep) and w != dep", "3"),
        ("no w in left(dep): w.case = loc", "12"),
        ("every w in right(dep): w.gender != n", "234"),
        ("count(w in right(dep): w.case) = 1", "2"),
        ("some w in words: w.finite and count(x in between(dep, w)) >= 2", "1"),
        ("some w in words: w.case = loc and offset(w, dep) = -1", "1"),
        ("position(dep) > 2 and position(dep) < word_count", "3"),
    ] {
        let rules = format!(
            "disable = [\"agent-of-verb\", \"object-of-verb\", \"locus-of-verb\", \"finite-verb-heads-sentence\"]\n\
             {declared}[[root]]\nid = \"r\"\nwhen = \"{condition}\"\ncost = 1\n[templates]\nplace = \"position(dep)\"\n"
        );
        let scratch = extended(&rules);
        // Each word that holds adds its own power of ten to the cost.
        scratch.write("mine/weights.tsv", "format\t1\nplace\t1\t999\nplace\t2\t99\nplace\t3\t9\n");
        let out = scratch.pipe(&["parse", "--rules", "mine"], table(FOREST)).ok();
        let digits = format!("{:0>7}", comments(&out, "cost")[0]);
        let found: String =
            digits.chars().zip('1'..='4').filter(|(digit, _)| *digit == '1').map(|(_, word)| word).collect();
        assert_eq!(found, expected, "{condition}");
    }
}
