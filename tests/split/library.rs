//! The splitter as a library.

use std::sync::LazyLock;

use proptest::prelude::*;
use yojana::Script;
use yojana::split::Splitter;

static SPLITTER: LazyLock<Splitter> = LazyLock::new(|| Splitter::load("sa-lexicon").unwrap());

/// Each line is a text, `=`, and its split.
#[track_caller]
fn assert_splits(cases: &str) {
    for (text, expected) in cases.lines().filter_map(|line| line.trim().split_once(" = ")) {
        assert_eq!(SPLITTER.split(text, Script::Iast).unwrap().text, expected);
    }
}

#[test]
fn each_kind_of_junction_is_undone() {
    assert_splits(
        "tatrāsīt = tatra āsīt
         ityuktvā sa yayau = iti uktvā saḥ yayau
         tacchrutvā munirabravīt = tat śrutvā muniḥ abravīt
         so 'pi tāṃs tatra dadarśa = saḥ api tān tatra dadarśa
         te'pi gṛhaṅgatāḥ = te api gṛham gatāḥ
         tasminneva kāle tāv ubhau = tasmin eva kāle tau ubhau
         dhanaṃ nāsti = dhanam na asti",
    );
}

#[test]
fn the_next_word_decides_an_edge() {
    assert_splits(
        "arjuna uvāca = arjunaḥ uvāca
         bālakā dhāvanti = bālakāḥ dhāvanti
         bālikā dhāvati = bālikā dhāvati
         śṛṇu rājan vaco mama = śṛṇu rājan vacaḥ mama",
    );
}

#[test]
fn text_without_sandhi_stays_as_it_is() {
    for text in ["sītā vanam gacchati", "chātrāḥ pustakam paṭhanti", "yuvām kutra krīḍathaḥ", "nīla-utpalam vikasati"]
    {
        assert_eq!(SPLITTER.split(text, Script::Iast).unwrap().text, text);
    }
}

#[test]
fn a_form_that_no_corpus_has_is_found_inside_a_token() {
    assert_splits("vayaṃ kandukaiḥ krīḍiṣyāmo'dya = vayam kandukaiḥ krīḍiṣyāmaḥ adya");
}

#[test]
fn an_unknown_name_is_cut_out_and_marked() {
    let split = SPLITTER.split("ḍumphaṇḍo'bravīt", Script::Iast).unwrap();
    assert_eq!(split.words.iter().map(|word| word.is_guessed()).collect::<Vec<_>>(), [true, false], "{split}");
    assert!(split.text.contains('*') && split.text.ends_with("aḥ abravīt"), "{split}");
}

#[test]
fn a_letter_that_sandhi_has_merged_belongs_to_both_words() {
    for (line, script, expected) in
        [("sa caiva", Script::Iast, ["sa", "cai", "aiva"]), ("स चैव", Script::Devanagari, ["स", "चै", "चैव"])]
    {
        let split = SPLITTER.split(line, script).unwrap();
        assert_eq!(split.words.iter().map(|word| &line[word.span()]).collect::<Vec<_>>(), expected);
        assert_eq!(split.words[1].members[0].junction.as_deref(), Some("vrddhi"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 150, ..Default::default() })]

    #[test]
    fn any_line_gets_ranked_splits_that_cover_it(line in "([aAiueoHMmntskrcCS'-]{1,12}[ ,]{0,2}){1,4}") {
        let splits = SPLITTER.best(&line, Script::Slp1, 4).unwrap();
        prop_assert!(!splits.is_empty() && splits.is_sorted_by(|a, b| a.cost <= b.cost));
        for split in splits {
            let is_covered = |at: usize| split.words.iter().any(|word| word.span().contains(&at));
            prop_assert!(line.match_indices(['k', 'u']).all(|(at, _)| is_covered(at)), "{}", split);
            prop_assert_eq!(split.text.matches(',').count(), line.matches(',').count());
        }
    }
}
