//! Plain text, analysed by the pack's lexicon.

use crate::common::{Scratch, arcs};
use crate::{comments, table};

#[test]
fn the_same_sentence_in_every_script() {
    for (text, script) in [
        ("rāmaḥ vanaṁ gacchati", None),
        ("रामो वनं गच्छति", None),
        ("rAmaH vanaM gacCati", Some("slp1")),
        ("rAmaH vanaM gacCawi", Some("wx")),
        ("rAmaH vanaM gacchati", Some("harvard-kyoto")),
        ("raama.h vana.m gacchati", Some("velthuis")),
    ] {
        let flags = script.map_or(vec![], |script| vec!["--script", script]);
        let out = Scratch::new().run(&[&["parse", "--text", text], &flags[..]].concat()).ok();
        let expected: Vec<String> =
            text.split(' ').zip(["3 kartā", "3 karma", "0 root"]).map(|(word, arc)| format!("{word} {arc}")).collect();
        assert_eq!(arcs(&out), expected);
    }
}

#[test]
fn dandas_verse_numbers_and_supplied_words() {
    let out = Scratch::new().pipe(&["parse"], "# a comment\n\n(अहम्) पुस्तकं पठामि॥ १ ॥\n").ok();
    assert_eq!(arcs(&out), ["(अहम्) 3 kartā", "पुस्तकं 3 karma", "पठामि 0 root", "॥ 3 punct", "१ 3 punct", "॥ 3 punct"]);
    assert_eq!(comments(&out, "sent_id"), ["१"]);
    assert!(out.contains("Supplied=Yes") && out.contains("SpaceAfter=No"), "{out}");
}

#[test]
fn an_unknown_word_is_guessed_and_marked() {
    let out = Scratch::new().run(&["parse", "--text", "ḍiṭṭhaphaḥ gacchati"]).ok();
    assert_eq!(arcs(&out)[0], "ḍiṭṭhaphaḥ 2 kartā");
    assert_eq!(out.matches("Guessed=Yes").count(), 1);
    let out = Scratch::new().pipe(&["parse"], table("ḍiṭṭhaphaḥ=- gacchati=gam1{kartari;laṭ;pra;eka}")).ok();
    assert_eq!(comments(&out, "partial"), ["there is no analysis of ḍiṭṭhaphaḥ (1)"]);
}

#[test]
fn text_is_never_parsed_as_garbage_in_silence() {
    let run = Scratch::new().pipe(&["parse"], "rāmaḥ gacchati\nthe quick fox\n");
    assert!(run.err.contains("stdin:2:5: `q` (U+0071) is not Sanskrit in IAST"), "{}", run.err);
    assert_eq!((run.status, arcs(&run.out).len()), (1, 2));
    let run = Scratch::new().run(&["parse", "--text", "rAmaH gacCati"]);
    assert!(run.status == 1 && run.out.is_empty() && run.err.contains("--script"), "{run:?}");
}
