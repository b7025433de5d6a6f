//! Trees as treebanks and parsers write them: with metadata, markup, logs, and odd words.

use crate::common::{Run, Scratch, arcs};
use crate::{column, convert};

const HISTORICAL: &str = r#"
[notation]
gaps = [{ word = '^\*' }, { word = '^0$', label = '^C$' }]
metadata = { ID = "sent_id", CODE = "code", META = "meta" }
leaf = '^(?<form>.+?)-(?<lemma>.+)$'
[labels]
category = '^[^-=]+'
tags = "VB N NUM C"
[heads]
"ROOT IP NP CP" = { from = "left", priority = ["VB", "N", "IP"] }
"#;

fn with_pack(sections: &str, trees: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("own/pack.toml", format!("format = 1\njob = 'convert'\n{sections}"));
    scratch.pipe(&["convert", "--rules", "own"], trees)
}

fn texts(conllu: &str) -> Vec<&str> {
    conllu.lines().filter_map(|line| line.strip_prefix("# text = ")).collect()
}

#[test]
fn a_pack_says_which_leaves_are_gaps_metadata_and_lemmas() {
    let trees = "( (CODE <page_7>) (ID SAGA,0))\n\n\
                 ( (IP-MAT (NP-SBJ *pro*) (VB taldi-telja) (NP (CODE {torn})) (NUM 0) (CP (C 0) (IP (VB kom-koma))) (, ---))\n  \
                 (META (YEAR 1250)) (ID SAGA,1.4))\n( (IP (VB fór-fara)))";
    let run = with_pack(HISTORICAL, trees);
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    assert_eq!([column(&run.out, 1), column(&run.out, 2)], ["taldi 0 kom - fór", "telja _ koma - fara"]);
    for comment in
        ["sent_id = SAGA,1.4", "code = <page_7>; {torn}", "meta = YEAR 1250", "gaps = NP-SBJ C", "sent_id = stdin-2"]
    {
        assert!(run.out.contains(&format!("# {comment}\n")), "{comment} in {}", run.out);
    }
}

#[test]
fn a_trace_with_no_none_tag_is_followed() {
    let tree = "( (IP (NP (N maður-maður) (CP *ICH*-1)) (VB kom-koma) (CP-1 (IP (VB söng-syngja)))))";
    assert_eq!(column(&with_pack(HISTORICAL, tree).ok(), 6), "2 0 1");
}

#[test]
fn faults_in_what_a_pack_says_of_leaves_and_features_are_named() {
    for (sections, fault) in [
        ("[notation]\nleaf = '(.+)-(.+)'", "pack.toml:4:8: `leaf` needs a group `(?<form>…)`"),
        ("[notation]\ngaps = [{}]", "each of `gaps` needs a `word` or a `label`"),
        ("[notation]\nmetadata = { ID = 'sent id' }", "give the name of a comment"),
        ("[[feats]]\nid = 'a'\nset = 'Neg'", "`set` must be one feature with its value"),
    ] {
        let run = with_pack(sections, "(S (N a))");
        assert!(run.status == 2 && run.err.contains(fault), "{}", run.err);
    }
}

#[test]
fn markup_between_trees_is_passed_over() {
    let text = "<?xml version=\"1.0\"?>\n<DOC>\n<HEADLINE> Rain (again) </HEADLINE>\n<S ID=7>\n( (S (NN rain)))\n</S>\n\
                <s id=\"8\"> ( (S (SYM <b>) (NN snow))) </s>\n</DOC>\n";
    let run = convert("en-ud", text);
    assert_eq!((run.status, run.err.as_str(), texts(&run.out)), (0, "", vec!["rain", "<b> snow"]));
}

#[test]
fn a_parsers_log_is_passed_over() {
    let tokens = "[Text=Go CharacterOffsetBegin=0 PartOfSpeech=VB]\n".repeat(50);
    let core_nlp = format!(
        "Document: ID=a.txt (1 sentences, 3 tokens)\nSentence #1 (3 tokens):\n(Go now)\n\nTokens:\n{tokens}\n\
         Constituency parse: \n(ROOT\n  (S (VB Go)\n    (RB now)))\n\nBinary Constituency parse: \n(ROOT\n  (S (VB Go)))\n\n\
         Dependency Parse (enhanced plus plus dependencies):\nroot(ROOT-0, Go-1)\n\nExtracted the following NER entity mentions:\n"
    );
    let stanford = "Parsing file: a.txt\nParsing [sent. 1 len. 2]: Go now\n(ROOT (S (VB Go) (RB now)))\n\n\
                    advmod(Go-1, now-2)\nParsed file: a.txt [1 sentences].\n";
    for text in [core_nlp.as_str(), stanford] {
        let run = convert("en-ud", text);
        assert_eq!((run.status, run.err.as_str(), texts(&run.out)), (0, "", vec!["Go now"]));
    }
    let run = convert("en-ud", &format!("{stanford}SENTENCE_SKIPPED_OR_UNPARSABLE\n"));
    assert!(run.status == 1 && run.err.contains("stdin:7:1: `SENTENCE_SKIPPED"), "{}", run.err);
}

#[test]
fn brackets_in_unknown_text_make_no_tree() {
    let run = convert("en-ud", "took a while (two seconds)\n-41.5 (S (VB Go))\n");
    assert_eq!((run.status, texts(&run.out)), (1, vec!["Go"]));
    assert!(run.err.contains("stdin:1:1: `took` stands outside any tree"), "{}", run.err);
}

#[test]
fn a_space_under_a_tag_is_part_of_the_word() {
    let out = convert("en-ud", "(NP (CD 10\u{a0}000) (NNP New\n  Delhi) (UNKNOWN a\u{a0}b) (NP two words))").ok();
    assert_eq!(arcs(&out).len(), 5);
    assert_eq!(column(&out, 1), "10\u{a0}000 New Delhi a\u{a0}b two words");
}

#[test]
fn a_bracket_that_can_only_be_a_word_is_one() {
    for (tree, text) in [
        ("(NP (-LRB- () (NN sic) (-RRB- )))", "( sic )"),
        ("(NP (PUNCT () (NN sic) (PUNCT )) (NN text))", "( sic ) text"),
        (r"(S (NFP ;\)) (VB go) (NFP :\())", ";) go :("),
        (r"(NP (NN f\(x\)) (NNS cat(s)))", "f(x) cat(s)"),
        (r"(NP (NN a) (SYM \))", r"a \"),
    ] {
        let run = convert("en-ud", &format!("{tree}\n(S (VB next))"));
        assert_eq!((run.err.as_str(), texts(&run.out)), ("", vec![text, "next"]));
    }
}

#[test]
fn a_bracket_that_could_be_either_gets_advice() {
    for tree in ["(S (VB go) (NFP :)))", r"(S (NP (SYM \)) (NP (NFP :\))))", "(ROOT ())"] {
        let run = convert("en-ud", &format!("{tree}\n(S (VB next))"));
        assert_eq!((run.status, texts(&run.out)), (1, vec!["next"]));
        assert!(run.err.contains("write it as -LRB- or -RRB-"), "{}", run.err);
    }
}
