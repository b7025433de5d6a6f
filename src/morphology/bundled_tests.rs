//! A bundled list, of which only some rows are read, must say what it says when it is read whole.

use std::fmt::Debug;

use super::word_list::{Entry, WordList};
use super::{Analyzer, Grammar};
use crate::Script;
use crate::rules::Pack;

/// The lexicon with its indexes, and without. Files that stand in for a pack's own have none.
fn both_ways() -> [Analyzer; 2] {
    let pack = Pack::load("sa-lexicon").unwrap();
    let computed = pack.source().unwrap().files().into_iter().filter(|path| path.starts_with("computed/"));
    let with_text = |path: String| (path.clone(), pack.file_if_any(&path).unwrap().unwrap().text.into_owned());
    [&pack, &pack.with_files(computed.map(with_text).collect()).unwrap()].map(|it| Analyzer::from_pack(it).unwrap())
}

fn assert_same<T: Entry + PartialEq + Debug>(indexed: &WordList<T>, whole: &WordList<T>, grammar: &Grammar) {
    assert!(indexed.bundled.is_some() && whole.bundled.is_none());
    for (key, entry) in &whole.read {
        assert_eq!(indexed.get(key, grammar).as_deref(), Some(entry), "{key}");
    }
}

#[test]
fn the_indexes_of_the_bundled_lexicon_give_what_reading_it_gives() {
    let [indexed, whole] = both_ways();
    let (ours, theirs, grammar) = (&indexed.lexicon, &whole.lexicon, &indexed.grammar);
    assert_same(&ours.stems, &theirs.stems, grammar);
    assert_same(&ours.indeclinables, &theirs.indeclinables, grammar);
    assert_same(&ours.irregular, &theirs.irregular, grammar);
    assert_same(&ours.members, &theirs.members, grammar);
    assert_same(&ours.verbs, &theirs.verbs, grammar);
    assert_eq!((indexed.summary(), ours.member_total), (whole.summary(), theirs.member_total));
    assert_eq!(indexed.pinned_stems().count(), whole.pinned_stems().count());
    assert!(theirs.verb_totals.iter().all(|(root, total)| ours.verb_total(root) == *total));
    for word in ["gacchati", "pratyāgatya", "phlombaḥ", "kuṭṭalikābhiḥ", "nīlotpalavanasya", "devāyate"] {
        assert_eq!(indexed.analyze(word, Script::Iast), whole.analyze(word, Script::Iast));
    }
}
