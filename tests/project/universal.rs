//! Universal Dependencies to Universal Dependencies.

use yojana::project::{Method, Projector};

use crate::common::{Scratch, arcs};
use crate::{conllu, corpus_file, project};

const GOES: &str = "Mary/PROPN/2/nsubj goes/VERB/0/root to/ADP/5/case the/DET/5/det market/NOUN/2/obl";

#[test]
fn all_but_heads_relations_and_missing_tags_passes_through() {
    let source = "1-2\tMary's\t_\t_\t_\t_\t_\t_\t_\t_\n".to_owned()
        + &conllu(GOES).replace("\n3\t", "\n2.1\tgoes\t_\t_\t_\t_\t_\t_\t2:conj\t_\n3\t");
    let target = |[marie, va, to, the, market]: [&str; 5]| {
        format!(
            "# newdoc\n# sent_id = a\n# text = Marie va au marché\n1\tMarie\tMarie\t{marie}\t_\tNote\n\
             2\tva\taller\t{va}\t_\tA=b|C=d\n2.1\tva\t_\t_\t_\t_\t_\t_\t2:conj\t_\n3-4\tau\t_\t_\t_\t_\t_\t_\t_\tX=y\n\
             3\tà\t_\t{to}\t_\t_\n4\tle\t_\t{the}\t_\t_\n5\tmarché\t_\t{market}\t_\tSpaceAfter=No\n\n"
        )
    };
    let before =
        target(["_\tNNP\tGender=Fem\t_\t_", "VERB\t_\t_\t_\t_", "_\t_\t_\t1\tx", "_\t_\t_\t_\t_", "_\t_\t_\t_\t_"]);
    let after = target([
        "PROPN\tNNP\tGender=Fem\t2\tnsubj",
        "VERB\t_\t_\t0\troot",
        "ADP\t_\t_\t5\tcase",
        "DET\t_\t_\t5\tdet",
        "NOUN\t_\t_\t2\tobl",
    ]);
    assert_eq!(project("en-fr", [&source, &before, "0-0 1-1 4-4"], &[]).ok(), after);
}

#[test]
fn hindi_rules_overrule_wrong_alignments() {
    let source = conllu("Ram/PROPN/2/nsubj saw/VERB/0/root Sita/PROPN/2/obj ./PUNCT/2/punct");
    let expected = ["राम 5 nsubj", "ने 1 case", "सीता 5 obj", "को 3 case", "देखा 0 root", "। 5 punct"];
    for align in ["0-0 1-4 2-2 3-5", "0-0 1-1 1-4 2-2 2-5 3-3", "\n"] {
        assert_eq!(arcs(&project("en-hi", [&source, "राम ने सीता को देखा ।", align], &[]).ok()), expected, "{align}");
    }
}

#[test]
fn the_source_decides_what_the_target_leaves_open() {
    let head_of_telescope = |attachment: &str| {
        let source = conllu(&format!("sees/VERB/0/root man/NOUN/1/obj telescope/NOUN/{attachment}"));
        let target = "Il voit un homme avec un télescope .";
        arcs(&project("en-fr", [&source, target, "0-1 1-3 2-6"], &[]).ok()).remove(6)
    };
    assert_eq!([head_of_telescope("1/obl"), head_of_telescope("2/nmod")], ["télescope 2 obl", "télescope 4 nmod"]);
}

#[test]
fn direct_projection_copies_relations_and_knows_no_target_grammar() {
    let projector = Projector::load("en-fr").unwrap().with_method(Method::Dpa);
    let found = projector.project(&conllu(GOES), "Marie s' en va à le marché", "0-0 1-2 1-3 4-6").unwrap().remove(0);
    let arcs: Vec<_> = found.words.iter().map(|word| (word.head.unwrap(), word.relation.as_str())).collect();
    assert_eq!(arcs, [(3, "nsubj"), (3, "dep"), (0, "root"), (3, "dep"), (7, "dep"), (7, "dep"), (3, "obl")]);
}

#[test]
fn every_arc_names_its_rule() {
    for pack in ["en-hi", "en-fr", "en-base"] {
        let [source, target, align] = ["source.conllu", "target.conllu", "align.txt"].map(|it| corpus_file(pack, it));
        for sentence in Projector::load(pack).unwrap().project(&source, &target, &align).unwrap() {
            assert!(sentence.is_tree() && sentence.words.iter().all(|word| word.rule.is_some()), "{sentence:?}");
        }
    }
}

#[test]
fn phrase_structure_comes_as_brackets_a_comment_or_a_drawing() {
    let source = conllu(GOES);
    let run = |flags: &[&str]| project("en-fr", [&source, "Marie va à le marché", "0-0 1-1 4-4"], flags);
    let brackets = "(ROOT (S (NP (PROPN Marie)) (VP (VERB va)) (PP (ADP à) (DET le) (NOUN marché))))\n";
    assert!(run(&["--phrases"]).ok().ends_with(brackets));
    assert!(run(&["--phrases", "--to", "conllu"]).ok().contains(&format!("# phrases = {brackets}1\tMarie")));
    assert!(run(&["--phrases", "--to", "svg"]).ok().contains(">PP<"));
    assert_eq!(run(&["--phrases", "--method", "dpa"]).status, 2);
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    let texts = ["source.conllu", "target.conllu", "align.txt"].map(|name| corpus_file("en-hi", name).repeat(20));
    let run = |threads: &str| project("en-hi", [&texts[0], &texts[1], &texts[2]], &["--threads", threads]).ok();
    assert_eq!(run("1"), run("3"));
}

#[test]
fn a_new_language_needs_only_a_pack() {
    let pack = "format = 1\njob = 'project'\nextends = 'en-base'\n\
                [[tag]]\nid = 'article'\nupos = ['DET']\nwhen = 'word.form in [il, la]'\nonly = true\n\
                [[tag]]\nid = 'verb'\nupos = ['VERB']\nwhen = 'word.source.upos = VERB'\nonly = true\n\
                [[tag]]\nid = 'noun'\nupos = ['NOUN']\n";
    let scratch = Scratch::new();
    let folder = scratch.write("it/pack.toml", pack).path("it");
    let source = conllu("cat/NOUN/2/nsubj sleeps/VERB/0/root");
    let found = project(folder.to_str().unwrap(), [&source, "Dorme il gatto", "0-2 1-0"], &[]).ok();
    assert_eq!(arcs(&found), ["Dorme 0 root", "il 3 det", "gatto 1 nsubj"]);

    let run = scratch.write("it/pack.toml", pack.replace("'DET'", "'DT'")).run(&["check", "it"]);
    assert_eq!(run.status, 2);
    assert!(run.err.contains("pack.toml:6:9: there is no part of speech `DT`"), "{}", run.err);
}
