//! The analyser as a library.

#![allow(clippy::unwrap_used)]

use std::sync::LazyLock;

use proptest::prelude::*;
use yojana::Script;
use yojana::morphology::Analyzer;

static ANALYZER: LazyLock<Analyzer> = LazyLock::new(|| Analyzer::load("sa-lexicon").unwrap());

fn tags(word: &str) -> Vec<String> {
    ANALYZER.analyze(word, Script::Iast).into_iter().map(|analysis| analysis.tag).collect()
}

/// Each line is a word and its likeliest analysis.
#[track_caller]
fn assert_first(cases: &str) {
    for (word, tag) in cases.lines().filter_map(|line| line.trim().split_once(' ')) {
        assert_eq!(tags(word)[0], tag, "{word}");
    }
}

#[test]
fn the_sentence_of_kulkarni_2013_has_its_seven_analyses() {
    assert_eq!(tags("rāmaḥ"), ["rāma{puṃ;1;eka}", "rā1{kartari;laṭ;u;bahu;parasmaipadī;adādiḥ}"]);
    assert_eq!(tags("vanaṁ"), ["vana{napuṃ;1;eka}", "vana{napuṃ;2;eka}"]);
    assert_eq!(
        tags("gacchati"),
        [
            "gam1{kartari;laṭ;pra;eka;parasmaipadī;bhvādiḥ}",
            "gacchat{napuṃ;7;eka(gam1;śatṛ_laṭ;bhvādiḥ)}",
            "gacchat{puṃ;7;eka(gam1;śatṛ_laṭ;bhvādiḥ)}",
        ]
    );
}

#[test]
fn verbs_in_every_tense_voice_and_derivation() {
    assert_first(
        "apaṭhat paṭh1{kartari;laṅ;pra;eka;parasmaipadī;bhvādiḥ}
         paṭheyuḥ paṭh1{kartari;vidhiliṅ;pra;bahu;parasmaipadī;bhvādiḥ}
         kuru kṛ3{kartari;loṭ;ma;eka;parasmaipadī;tanādiḥ}
         cakāra kṛ3{kartari;liṭ;pra;eka;parasmaipadī;tanādiḥ}
         akārṣīt kṛ3{kartari;luṅ;pra;eka;parasmaipadī;tanādiḥ}
         akariṣyat kṛ3{kartari;lṛṅ;pra;eka;parasmaipadī;tanādiḥ}
         gantāsmi gam1{kartari;luṭ;u;eka;parasmaipadī;bhvādiḥ}
         kriyate kṛ3{karmaṇi;laṭ;pra;eka;ātmanepadī;tanādiḥ}
         kārayati kṛ3{ṇijanta;kartari;laṭ;pra;eka;parasmaipadī;tanādiḥ}
         pratyāgacchat prati_āṅ_gam1{kartari;laṅ;pra;eka;parasmaipadī;bhvādiḥ}
         saṃgacchate sam_gam1{kartari;laṭ;pra;eka;ātmanepadī;bhvādiḥ}
         prāpya pra_āp1{avya;lyap;svādiḥ}
         gantum gam1{avya;tumun;bhvādiḥ}
         gataḥ gata{puṃ;1;eka(gam1;kta;bhvādiḥ)}
         gacchantī gacchantī{strī;1;eka(gam1;śatṛ_laṭ;bhvādiḥ)}
         kṛtavān kṛtavat{puṃ;1;eka(kṛ3;ktavatu;tanādiḥ)}",
    );
}

#[test]
fn a_lemma_is_the_dictionarys() {
    assert_first(
        "bhūtvā bhū1{avya;ktvā;bhvādiḥ}
         uktvā vac1{avya;ktvā;adādiḥ}
         tiṣṭhati sthā1{kartari;laṭ;pra;eka;parasmaipadī;bhvādiḥ}
         vandate vand1{kartari;laṭ;pra;eka;ātmanepadī;bhvādiḥ}",
    );
    assert!(tags("babhūva").iter().chain(&tags("uvāca")).all(|tag| !tag.starts_with("as") && !tag.starts_with("brū")));
}

#[test]
fn verbs_that_texts_have_beyond_the_grammar() {
    assert_first(
        "jayate ji1{kartari;laṭ;pra;eka;ātmanepadī;bhvādiḥ}
         namasyanti namasy1{kartari;laṭ;pra;bahu;parasmaipadī;bhvādiḥ}
         gṛhya grah1{avya;ktvā}",
    );
    assert!(tags("jājvalyate").contains(&"jval1{yaṅanta;kartari;laṭ;pra;eka;ātmanepadī;bhvādiḥ}".to_owned()));
}

#[test]
fn pronouns_numerals_and_irregular_forms() {
    assert_first(
        "tasya tad{sarvanāma;puṃ;6;eka}
         aham asmad{sarvanāma;1;eka}
         kaścit kiñcit{sarvanāma;puṃ;1;eka}
         dvābhyām dvi{saṃkhyeyam;puṃ;3;dvi}
         ko'pi kim{sarvanāma;puṃ;1;eka}
         ca ca{avya}",
    );
}

#[test]
fn final_sandhi_is_undone() {
    for (written, in_pause) in [("rāmo", "rāmaḥ"), ("munir", "muniḥ"), ("tac", "tat"), ("'pi", "api"), ("ity", "iti")]
    {
        assert_eq!(tags(written)[0], tags(in_pause)[0]);
    }
}

#[test]
fn a_compound_is_analysed_by_its_last_member() {
    assert_first(
        "dīpa-bhājanam dīpa-bhājana{napuṃ;1;eka}
         kamalavanadevatābhiḥ kamala-vana-devatā{strī;3;bahu}
         akṛtvā a-kṛ3{avya;ktvā;tanādiḥ}
         prati-padyate prati_pad1{kartari;laṭ;pra;eka;ātmanepadī;divādiḥ}",
    );
    assert!(tags("sthira-prajñaḥ").contains(&"sthira-prajña{puṃ;1;eka}".to_owned()));
    assert!(tags("yathā-kālam").contains(&"yathā-kālam{avya}".to_owned()));
}

#[test]
fn an_unknown_word_is_guessed_and_marked() {
    let analyses = ANALYZER.analyze("ḍumphena", Script::Iast);
    assert_eq!(analyses[0].tag, "ḍumpha{puṃ;3;eka}");
    assert!(analyses.iter().all(|analysis| analysis.is_guessed));
    assert!(!ANALYZER.analyze("rāmeṇa", Script::Iast)[0].is_guessed);
}

#[test]
fn a_stem_is_inflected_on_request() {
    let form = |stem, gender, case, number| ANALYZER.inflect(stem, Script::Iast, gender, case, number).unwrap();
    assert_eq!(form("sumitrānanda", None, "6", "eka"), ["sumitrānandasya"]);
    assert_eq!(form("rāja-putra", None, "3", "eka"), ["rāja-putreṇa"]);
    assert_eq!(form("kamalavana", None, "1", "bahu"), ["kamalavanāni"]);
    assert_eq!(form("priya", Some("strī"), "1", "eka"), ["priyā"]);
    assert_eq!(form("mahat", Some("strī"), "1", "eka"), ["mahatī"]);
    assert_eq!(form("vidvas", Some("puṃ"), "3", "eka"), ["viduṣā"]);
    assert_eq!(form("gir", None, "3", "bahu"), ["gīrbhiḥ"]);
    assert_eq!(form("akṣi", None, "3", "eka"), ["akṣṇā"]);
    assert_eq!(form("asmad", None, "6", "eka"), ["mama", "me"]);
    assert_eq!(ANALYZER.inflect("नदी", Script::Devanagari, None, "7", "eka").unwrap(), ["नद्याम्"]);
    assert!(ANALYZER.inflect("rāma", Script::Iast, None, "9", "eka").is_err());
}

#[test]
fn a_very_long_word_keeps_its_whole_lemma() {
    let front = "jala".repeat(2000);
    assert!(tags(&format!("{front}devasya"))[0].replace('-', "").starts_with(&format!("{front}deva{{")));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_word_gets_a_sorted_lattice(word in "[aAiuefoHMmntskrzpv'-]{0,14}|\\PC{0,4}") {
        let analyses = ANALYZER.analyze(&word, Script::Slp1);
        prop_assert!(analyses.is_sorted_by(|a, b| a.count >= b.count));
        prop_assert!(analyses.is_empty() || (analyses.iter().map(|it| it.share).sum::<f64>() - 1.0).abs() < 1e-6);
        prop_assert!(ANALYZER.inflect(&word, Script::Slp1, None, "3", "bahu").is_ok());
    }
}
