//! `en-ud` on trees with no function tags, as most parsers print them.

use crate::common::arcs;
use crate::{convert, corpus};

#[test]
fn the_constructions_that_tags_would_mark_are_found_without_them() {
    let out = convert("en-ud", &corpus("en-ud/untagged.ptb")).ok();
    let expected = [
        &["spring 7 obl:unmarked", "mill 7 nsubj:pass"][..],
        &["gate 2 obj", "morning 2 obl:unmarked"],
        &["after 6 case", "noon 2 obl"],
        &["`` 2 punct", "Wait 6 ccomp", "'' 2 punct", "guard 6 nsubj"],
        &["Sit 2 ccomp", ". 5 punct", "'' 5 punct"],
        &["and 6 cc", "Dev 2 conj", "Agra 6 orphan"],
        &["trouble 7 nsubj:outer", "ink 7 nsubj"],
        &["who 3 nsubj", "us 4 obj", "laugh 4 xcomp"],
        &["Copying 3 csubj", "years 3 obj"],
        &["study 2 advcl", "such 8 case"],
    ];
    let sentences: Vec<_> = out.split_terminator("\n\n").map(arcs).collect();
    assert_eq!(sentences.len(), expected.len());
    for (found, expected) in sentences.iter().zip(expected) {
        assert!(expected.iter().all(|arc| found.iter().any(|own| own == arc)), "{expected:?} in {found:?}");
    }
}

#[test]
fn a_noun_of_time_can_still_be_a_subject_or_an_object() {
    let tree = "(S (NP (JJ Last) (NN week)) (VP (VBD ruined) (NP (DT the) (NN summer))))";
    assert_eq!(
        arcs(&convert("en-ud", tree).ok()),
        ["Last 2 amod", "week 3 nsubj", "ruined 0 root", "the 5 det", "summer 3 obj"]
    );
}
