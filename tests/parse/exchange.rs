//! The CoNLL-U of treebanks, FEATS both ways, and the table of Samsaadhanii's readers.

use crate::common::{Scratch, arcs};

fn parse(flags: &[&str], input: &str) -> String {
    Scratch::new().pipe(&[&["parse"], flags].concat(), input).ok()
}

/// CoNLL-U from lines of `FORM LEMMA UPOS FEATS [MISC]`, or of `1-2 FORM` for a multiword token.
fn conllu(rows: &[&str]) -> String {
    let mut numbers = 1..;
    let row = |row: &&str| match row.split(' ').collect::<Vec<_>>()[..] {
        [range, form] => format!("{range}\t{form}{}\n", "\t_".repeat(8)),
        [form, lemma, upos, feats, ref misc @ ..] => {
            let (number, misc) = (numbers.next().unwrap(), misc.first().unwrap_or(&"_"));
            format!("{number}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t_\t_\t_\t{misc}\n")
        }
        _ => unreachable!("{row}"),
    };
    rows.iter().map(row).collect::<String>() + "\n"
}

/// One column of each word of CoNLL-U, or of each row of a table.
fn column(text: &str, at: usize) -> Vec<&str> {
    let is_word = |row: &&str| row.split('\t').next().is_some_and(|id| id.parse::<f32>().is_ok());
    text.lines().filter(is_word).map(|row| row.split('\t').nth(at).unwrap()).collect()
}

const NOMINATIVE: &str = "Case=Nom|Gender=Masc|Number=Sing";
const READS: &str = "paṭhati paṭh VERB Mood=Ind|Number=Sing|Person=3|Tense=Pres";

fn reader_of_a_compound(mark: &str) -> String {
    conllu(&[
        &format!("chāttraḥ chāttra NOUN {NOMINATIVE}"),
        "2-4 nītiśāstrasāram",
        &format!("nīti nīti NOUN {mark}"),
        &format!("śāstra śāstra NOUN {mark}"),
        "sāram sāra NOUN Case=Acc|Gender=Masc|Number=Sing",
        READS,
    ])
}

#[test]
fn a_word_without_a_form_is_no_punctuation() {
    let input = conllu(&[
        &format!("_ śiṣya NOUN {NOMINATIVE} Unsandhied=śiṣyaḥ"),
        "_ śloka NOUN Case=Acc|Gender=Masc|Number=Sing Unsandhied=_",
        READS,
        "_ _ _ _",
    ]);
    assert_eq!(arcs(&parse(&[], &input)), ["_ 3 kartā", "_ 3 karma", "paṭhati 0 root", "_ 3 punct"]);
}

#[test]
fn a_member_hangs_within_its_compound() {
    for mark in ["Case=Cpd", "Compound=Yes"] {
        let input = reader_of_a_compound(mark);
        let expected = ["chāttraḥ 5 kartā", "nīti 4 samāsaḥ", "śāstra 4 samāsaḥ", "sāram 5 karma", "paṭhati 0 root"];
        assert_eq!(arcs(&parse(&[], &input)), expected);
        assert_eq!(arcs(&parse(&["--compounds"], &input))[1..4], ["nīti 3 T6", "śāstra 4 T6", "sāram 5 karma"]);
    }
}

#[test]
fn a_member_with_nothing_after_it_is_a_word() {
    let out = parse(&[], &conllu(&[READS, "nīti nīti NOUN Compound=Yes"]));
    assert_eq!(column(&out, 6), ["0", "1"]);
}

#[test]
fn the_members_that_it_writes_are_read_back() {
    for text in ["nṛpasya senā-patiḥ gacchati", "nara-śārdūlaḥ api gacchati"] {
        let once = parse(&["--compounds"], text);
        assert_eq!(column(&parse(&[], &once), 6), column(&once, 6), "{once}");
    }
}

#[test]
fn a_participle_governs_its_object_with_or_without_the_lexicon() {
    let input = conllu(&[
        &format!("bālaḥ bāla NOUN {NOMINATIVE}"),
        "phalam phala NOUN Case=Acc|Gender=Neut|Number=Sing",
        &format!("khādan khād VERB {NOMINATIVE}|Tense=Pres|VerbForm=Part"),
        "tiṣṭhati sthā VERB Mood=Ind|Number=Sing|Person=3|Tense=Pres",
    ]);
    for flags in [&[][..], &["--no-lexicon"]] {
        assert_eq!(arcs(&parse(flags, &input))[..2], ["bālaḥ 4 kartā", "phalam 3 karma"]);
    }
}

const VERBS: &str = "pacati\napacat\npapāca\nakārṣīt\npakṣyati\npacatu\npacet\nbhūyāt\nakariṣyat\npacyate\nkārayati\n\
    odanaḥ kṛtaḥ\nsaḥ kṛtavān\npacan hasati\nkariṣyan hasati\nkartavyam\npaktvā hasati\npaktum icchati\n";

#[test]
fn feats_are_those_of_the_treebanks() {
    let out = parse(&["--script", "iast", "--no-split"], VERBS);
    let feats = |form| column(&out, 5)[column(&out, 1).iter().position(|it| *it == form).unwrap()];
    assert_eq!(feats("pacati"), "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin|Voice=Act");
    assert_eq!(feats("pacet"), "Mood=Opt|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin|Voice=Act");
    assert_eq!(feats("akārṣīt"), "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin|Voice=Act");
    assert_eq!(feats("kṛtaḥ"), format!("{NOMINATIVE}|Tense=Past|VerbForm=Part"));
    assert_eq!(feats("kariṣyan"), format!("{NOMINATIVE}|Tense=Fut|VerbForm=Part"));
}

#[test]
fn what_it_writes_is_read_back_as_the_same_analysis() {
    let chosen = |script, input: &str| {
        let table = parse(&["--script", script, "--no-split", "--to", "samsaadhanii"], input);
        column(&table, 5).into_iter().map(str::to_owned).collect::<Vec<_>>()
    };
    let without_xpos = |row: &str| {
        let cells = row.split('\t').enumerate().map(|(at, cell)| if at == 4 { "_" } else { cell });
        cells.collect::<Vec<_>>().join("\t") + "\n"
    };
    for (script, text) in [("iast", VERBS), ("devanagari", "तत्र सा वदति"), ("wx", "wawra sA vaxawi")]
    {
        let (written, expected) = (parse(&["--script", script, "--no-split"], text), chosen(script, text));
        assert_eq!(chosen(script, &written), expected);
        assert_eq!(chosen(script, &written.lines().map(without_xpos).collect::<String>()), expected);
    }
}

#[test]
fn a_pattern_that_cannot_be_read_is_a_fault_of_the_pack() {
    let run = crate::extended("[read_feats]\n\"Case=|!\" = {}\n").run(&["check", "mine"]);
    assert!(run.status == 2 && run.err.contains("pack.toml:5") && run.err.contains("`Case=` should be"), "{}", run.err);
}

#[test]
fn every_input_gives_the_readers_table() {
    let wx = "index\tword\n1\tCAwwraH\n2\tnIwi-SAswra-sAram\n3\tpaTawi\n";
    for input in ["chāttraḥ nīti-śāstra-sāram paṭhati", wx, &reader_of_a_compound("Case=Cpd")] {
        let out = parse(&["--to", "samsaadhanii"], input);
        let header = "index\tword\tpoem\tsandhied_word\tmorph_analysis\tmorph_in_context\tkaaraka_sambandha\t\
                      possible_relations\tcolor_code\thindi_meaning\thindi_meaning_active\n";
        assert!(out.starts_with(header), "{out}");
        assert_eq!(column(&out, 0), ["1.1", "2.1", "2.2", "2.3", "3.1"]);
        assert_eq!(column(&out, 1), ["छात्त्रः", "नीति-", "शास्त्र-", "सारम्", "पठति"]);
        assert_eq!(column(&out, 5)[0], "छात्त्र{पुं;1;एक}");
        assert_eq!(column(&out, 6), ["कर्ता,3.1", "समासः,2.2", "समासः,2.3", "कर्म,3.1", "अभिहित_कर्ता,1.1"]);
        assert_eq!(column(&out, 8), ["N1", "CP", "CP", "N2", "KP"]);
        assert_eq!(parse(&["--to", "samsaadhanii"], &out), out);
    }
}

#[test]
fn the_readers_table_keeps_a_tables_numbers_and_notes_as_text() {
    let input = "note\tword\tindex\n=me\t(अहम्)\t2.1\n\tपठामि\t5.1\n\t.\t6.1\n";
    let out = parse(&["--to", "samsaadhanii"], input);
    assert_eq!((column(&out, 0), column(&out, 1)), (vec!["2.1", "5.1", "6.1"], vec!["(अहम्)", "पठामि", "."]));
    assert_eq!((column(&out, 8), column(&out, 11)), (vec!["N1", "KP", "FS"], vec!["'=me", "", ""]));
}

#[test]
fn the_readers_table_is_gold_for_eval() {
    let scratch = Scratch::new();
    scratch.write(
        "gold.tsv",
        parse(&["--to", "samsaadhanii", "--compounds"], "senāpatiḥ nagaramagacchat .\nsā jalaṃ pibati"),
    );
    let out = scratch.run(&["eval", "gold.tsv"]).ok();
    assert!(scratch.read("gold.tsv").contains("\tषष्ठी-तत्पुरुषः,1.2\t"));
    assert!(out.lines().any(|line| line.contains("LAS") && line.contains("100.0")), "{out}");
}

#[test]
fn a_compound_in_another_words_gender_is_a_bahuvrihi() {
    let relation = |text| column(&parse(&["--compounds"], text), 7)[0].to_owned();
    assert!(relation("nīla-vastraḥ bālaḥ gacchati").starts_with('B'));
    assert!(relation("dīrgha-keśā nārī hasati").starts_with('B'));
    assert!(relation("candra-mukhī bālā hasati").starts_with('B'));
    assert_eq!(relation("rāja-putrī sītā gacchati"), "T6");
    assert_eq!(relation("nīla-vastram patati"), "K1");
}

#[test]
fn the_vedic_l_is_read_as_d() {
    assert_eq!(column(&parse(&[], "बालः क्रीळति"), 2), ["bāla", "krīḍ"]);
}
