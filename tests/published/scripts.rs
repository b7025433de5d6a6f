//! One sentence in many scripts and spellings.

use crate::common::Scratch;

/// One column of each word of a parse.
fn column(conllu: &str, at: usize) -> Vec<&str> {
    conllu.lines().filter_map(|row| row.split('\t').nth(at)).collect()
}

const SPELLINGS: [&str; 13] = [
    "devaḥ gṛhaṃ gacchati",
    "dēvaḥ gr̥haṁ gacchati",
    "deváḥ gṛháṃ gácchati",
    "devaẖ gṛham̐ gacchati",
    "दे॒वः गृ॒हं ग॑च्छति",
    "देव: गृहँ गच्छति",
    "দেবঃ গৃহং গচ্ছতি",
    "દેવઃ ગૃહં ગચ્છતિ",
    "ದೇವಃ ಗೃಹಂ ಗಚ್ಛತಿ",
    "ദേവഃ ഗൃഹം ഗച്ഛതി",
    "ଦେବଃ ଗୃହଂ ଗଚ୍ଛତି",
    "దేవః గృహం గచ్ఛతి",
    "𑌦𑍇𑌵𑌃 𑌗𑍃𑌹𑌂 𑌗𑌚𑍍𑌛𑌤𑌿",
];

#[test]
fn every_spelling_gives_the_same_parse_and_keeps_its_forms() {
    let out = Scratch::new().pipe(&["parse"], SPELLINGS.join("\n")).ok();
    assert_eq!(column(&out, 1).join(" "), SPELLINGS.join(" "));
    assert_eq!(column(&out, 2), ["deva", "gṛha", "gam"].repeat(SPELLINGS.len()));
    assert_eq!(column(&out, 7), ["kartā", "karma", "root"].repeat(SPELLINGS.len()));
    assert!(!out.contains("Guessed"), "{out}");
}

#[test]
fn the_table_of_every_spelling_is_read_back() {
    let scratch = Scratch::new();
    let tables = scratch.pipe(&["analyze"], SPELLINGS.join("\n")).ok();
    assert!(tables.contains("\tದೇವಃ\tದೇವ{ಪುಂ;1;ಏಕ}"), "{tables}");
    let out = scratch.pipe(&["parse", "--no-lexicon"], tables).ok();
    assert_eq!(column(&out, 1).join(" "), SPELLINGS.join(" "));
    assert_eq!(column(&out, 7), ["kartā", "karma", "root"].repeat(SPELLINGS.len()));
}

#[test]
fn itrans_is_named_or_known_by_its_extension() {
    let (scratch, text) = (Scratch::new(), "devaH gR^ihaM gachChati");
    let named = scratch.run(&["parse", "--script", "itrans", "--text", text]).ok();
    assert_eq!(column(&named, 2), ["deva", "gṛha", "gam"]);
    assert_eq!(scratch.write("a.itx", text).run(&["parse", "a.itx"]).ok(), named);
    let compound = scratch.write("b.itx", "% a list\ndevagRRiham\n").run(&["compound", "b.itx"]).ok();
    assert!(compound.starts_with("<deva-gRRiham>"), "{compound}");
}

#[test]
fn compounds_share_the_scripts() {
    let lines = ["देवपुत्र:", "देव-पुत्र:", "दे॒व-पु॒त्रः", "deva-putra:", "devá-putraḥ", "dēvaputraḥ", "ದೇವಪುತ್ರಃ", "দেবপুত্রঃ"];
    let members =
        ["देव-पुत्रः", "देव-पुत्र:", "दे॒व-पु॒त्रः", "deva-putra:", "devá-putraḥ", "dēva-putraḥ", "ದೇವ-ಪುತ್ರಃ", "দেব-পুত্রঃ"];
    let out = Scratch::new().pipe(&["compound"], lines.join("\n")).ok();
    assert_eq!(out.lines().collect::<Vec<_>>(), members.map(|members| format!("<{members}>T6")));
}

#[test]
fn two_scripts_in_one_word_are_refused() {
    let run = Scratch::new().run(&["parse", "--text", "ದೇವಃ गच्छति"]);
    assert!(run.status == 1 && run.err.contains("`ग` (U+0917) is not Sanskrit in Kannada"), "{run:?}");
}
