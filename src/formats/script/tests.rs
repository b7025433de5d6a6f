use clap::ValueEnum;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Script::{self, *};

#[test]
fn om_inside_a_word_is_two_letters() {
    assert_eq!(Iast.convert("logoṃ", Devanagari), "लोगों");
    assert_eq!(Wx.convert("logoM", Devanagari), "लोगों");
    assert_eq!(Iast.convert("logoṃ", Slp1), "logoM");
}

#[test]
fn iast_is_read_as_people_type_it() {
    assert_eq!(Iast.convert("Rāmaḥ vanaṁ", Slp1), "rAmaH vanaM");
    assert_eq!(Iast.convert("ra\u{304}\u{200d}mah\u{323}", Slp1), "rAmaH");
}

#[test]
fn nukta_stays_out_of_roman_output() {
    assert_eq!(Devanagari.convert("लड़की", Iast), "laḍakī");
}

#[test]
fn velthuis_long_vocalic_r_is_one_vowel() {
    assert_eq!(Velthuis.convert("pit.rrn", Iast), "pitṝn");
}

#[test]
fn a_long_run_overflows_no_counter() {
    assert!((0..70_000).all(|_| Wx.convert("w", Slp1) == "t"));
}

#[test]
fn ascii_is_never_guessed() {
    assert_eq!(["gacCawi", "rāma", "राम", "rAma ।"].map(Script::detect), [None, Some(Iast), Some(Devanagari), None]);
}

/// What the analyser is given for `word`.
fn heard(word: &str) -> String {
    let script = Script::detect(word).unwrap();
    script.convert(&script.plain(word), Slp1)
}

#[test]
fn each_regional_script_is_detected_and_read() {
    let words = ["কৃষ্ণো", "કૃષ્ણો", "ಕೃಷ್ಣೋ", "കൃഷ്ണോ", "କୃଷ୍ଣୋ", "కృష్ణో", "𑌕𑍃𑌷𑍍𑌣𑍋"];
    for (word, script) in words.into_iter().zip([Bengali, Gujarati, Kannada, Malayalam, Oriya, Telugu, Grantha]) {
        assert_eq!((Script::detect(word), &*heard(word)), (Some(script), "kfzRo"));
        assert_eq!(Slp1.convert("kfzRo", script), word);
    }
}

#[test]
fn letters_that_only_one_script_has() {
    assert_eq!(["জগৎ", "জয়তি", "ধৰ্ম", "ଜୟତି", "ତ୍ୱମ୍"].map(heard), ["jagat", "jayati", "Darma", "jayati", "tvam"]);
    assert_eq!(["ഭഗവാൻ", "ധർമഃ", "ഗൗഃ", "ದೆವಃ", "ತತೱ"].map(heard), ["BagavAn", "DarmaH", "gOH", "devaH", "tataH"]);
}

#[test]
fn bengali_b_and_v_are_told_apart_by_their_neighbours() {
    assert_eq!(["বনং", "দেবঃ", "বুদ্ধিঃ", "শব্দঃ", "ব্রহ্ম"].map(heard), ["vanaM", "devaH", "budDiH", "SabdaH", "brahma"]);
    assert_eq!(Slp1.convert("bahavaH", Bengali), "বহবঃ");
}

#[test]
fn iso_15919() {
    assert_eq!(["dēvō", "pitr̥̄n", "kl̥ptaṁ", "īḷē", "pra:ugē"].map(heard), ["devo", "pitFn", "kxptaM", "ILe", "prauge"]);
    assert_eq!(Slp1.convert("kfzRo devaM", Iso15919), "kr̥ṣṇō dēvaṁ");
    assert_eq!(["dēvaḥ", "kr̥ta", "kr̥te"].map(Script::detect), [Some(Iso15919), Some(Iso15919), Some(Iast)]);
}

#[test]
fn accents_are_no_sounds() {
    let words = ["agním", "ā́pas", "śū́raḥ", "devaís", "svàr", "ṛ́ṣiḥ", "a̱gnim", "अ॒ग्निम्", "दे॒वः᳚", "क्व१॒॑", "ओ३म्", "ಅ॒ಗ್ನಿಃ"];
    let sounds = ["agnim", "Apas", "SUraH", "devEs", "svar", "fziH", "agnim", "agnim", "devaH", "kva", "om", "agniH"];
    assert_eq!(words.map(heard), sounds);
}

#[test]
fn variants_of_anusvara_visarga_and_avagraha() {
    let words =
        ["तस्मिँस्", "ताल्ँलोकान्", "tām̐l", "tāl̐", "त्वꣳ", "ततᳵ", "tataẖ", "tataḫ", "दु:खम्", "rāma:", "सोSपि", "śivoʼham"];
    let sounds = [
        "tasmiMs",
        "tAMllokAn",
        "tAMl",
        "tAMl",
        "tvaM",
        "tataH",
        "tataH",
        "tataH",
        "duHKam",
        "rAmaH",
        "so'pi",
        "Sivo'ham",
    ];
    assert_eq!(words.map(heard), sounds);
}

#[test]
fn a_tag_keeps_its_colon_and_candrabindu() {
    assert_eq!(Devanagari.convert("गमॢँ{कर्तरि:लट्}", Iast), "gamḷm̐{kartari:laṭ}");
}

#[test]
fn itrans_has_many_spellings() {
    let read = |text| Itrans.convert(&Itrans.plain(text), Slp1);
    assert_eq!(["kRRiShNaH", "kR^ishhNaH", "kRRiSNaH"].map(read), ["kfzRaH"; 3]);
    assert_eq!(["j~nAnaM", "GYaana.n", "dnyAna.m"].map(read), ["jYAnaM"; 3]);
    assert_eq!(["so.aham.h", "a\\`gni\\'m", "tva{\\m+}", "OM"].map(read), ["so'ham", "agnim", "tvaM", "oM"]);
}

#[test]
fn velthuis_rr_is_one_vowel_unless_a_vowel_follows() {
    assert_eq!(Slp1.convert("pitFRAm", Velthuis), "pit.rr.naam");
    assert_eq!(Velthuis.convert("pit.rruupa", Slp1), "pitfrUpa");
}

#[test]
fn letters_that_would_run_together_are_kept_apart() {
    assert_eq!(Devanagari.convert("प्रउग वाग्हरि", Iast), "praüga vāg:hari");
    assert_eq!(
        [HarvardKyoto, Velthuis, Itrans].map(|it| Slp1.convert("prauga", it)),
        ["pra_uga", "pra{}uga", "pra_uga"]
    );
}

/// Words of any clusters and any hiatus. Vocalic l follows a consonant, as it always does.
const WORDS: &str = "('?([kKgGNcCjJYwWqQRtTdDnpPbBmyrlvSzshL]{0,3}[aAiIuUfFeEoO]|[kmpl][xX])[MH~]?-?){1,4}[kwtpmnr]?";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1000, ..ProptestConfig::default() })]

    #[test]
    fn every_script_makes_the_round_trip(word in WORDS) {
        for &script in Script::value_variants() {
            let written = Slp1.convert(&word, script);
            prop_assert_eq!(&script.convert(&written, Slp1), &word, "{:?}: {}", script, written);
        }
    }

    #[test]
    fn any_script_can_be_read_in_any_other(word in WORDS, from: prop::sample::Index, to: prop::sample::Index) {
        let [from, to] = [from, to].map(|index| *index.get(Script::value_variants()));
        prop_assert_eq!(from.convert(&Slp1.convert(&word, from), to), Slp1.convert(&word, to));
    }
}
