//! Each input gives the same result however it was saved or typed, or a message that names the cause.

use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use crate::common::{Scratch, arcs};
use crate::{bundled, workbooks};

const TABLE: &str = "index\tword\tmorph_analysis\n\
    1\trāmaḥ\trāma{puṃ;1;eka}\n\
    2.1\trāja-\trājan\n\
    2.2\tgṛhaṃ\tgṛha{napuṃ;1;eka}/gṛha{napuṃ;2;eka}\n\
    3\tgacchati\tgam1{kartari;laṭ;pra;eka}\n";
const CONLLU: &str = "# sent_id = a\n\
    1\trāmaḥ\trāma\tNOUN\t_\tCase=Nom|Gender=Masc|Number=Sing\t3\tS\t_\t_\n\
    2\tgrāmaṃ\tgrāma\tNOUN\t_\tCase=Acc|Gender=Masc|Number=Sing\t3\tO\t_\t_\n\
    3\tyāti\tyā\tVERB\t_\tNumber=Sing|Person=3|Tense=Pres\t0\troot\t_\t_\n\n";

type Way = (&'static str, fn(&str) -> Vec<u8>);

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// What editors, keyboards and operating systems do to any file.
const SAVED: [Way; 12] = [
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16 from Notepad", |text| utf16(&format!("\u{feff}{text}").replace('\n', "\r\n"), u16::to_le_bytes)),
    ("big-endian UTF-16", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16 with no mark", |text| utf16(text, u16::to_le_bytes)),
    ("big-endian UTF-16 with no mark", |text| utf16(text, u16::to_be_bytes)),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("no last newline", |text| text.trim_end_matches('\n').into()),
    ("empty rows at the end", |text| format!("{text}\n \n\n").into()),
    ("spaces at the ends of lines", |text| text.replace('\n', "  \n").into()),
    ("decomposed Unicode", |text| text.nfd().collect::<String>().into()),
    ("zero-width joiners", |text| {
        let joined = Regex::new("[āé्]|th").unwrap().replace_all(text, "$0\u{200d}").into_owned();
        joined.replace(" (VB", " \u{200b}(VB").replace("0-0", "0-0\u{200e}").into()
    }),
];
const EMPTY_ROWS: Way = ("empty rows between all", |text| format!("\n{}", text.replace('\n', "\n\n")).into());
const INDENTED: Way = ("spaces at the starts of lines", |text| format!(" {}", text.replace('\n', "\n ")).into());
const DOT_ABOVE: Way = ("ṁ for ṃ", |text| text.replace('ṃ', "ṁ").into());
const CAPITALS: Way = ("capitals", |text| text.replace("rā", "Rā").replace("saṃ", "Saṃ").replace("gṛh", "GṚH").into());

/// The output without what it only repeats of the input's spelling and layout.
fn essence(output: &str) -> Vec<String> {
    let text = output.nfc().filter(|&c| c != '\u{200d}').collect::<String>().to_lowercase().replace('ṁ', "ṃ");
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("# sent_id"));
    lines.map(str::to_owned).collect()
}

/// Runs `command` with each of `files` in turn saved in every way, and gives the clean run's output.
#[track_caller]
fn reads_alike(command: &str, files: &[(&str, &str)], further_ways: &[Way]) -> String {
    let (scratch, arguments) = (Scratch::new(), command.split(' ').collect::<Vec<_>>());
    files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
    let clean = scratch.run(&arguments).ok();
    assert!(!essence(&clean).is_empty());
    for (name, text) in files {
        for (way, save) in SAVED.iter().chain(further_ways).filter(|(_, save)| save(text) != text.as_bytes()) {
            let run = scratch.write(name, save(text)).run(&arguments);
            assert_eq!((run.status, essence(&run.out)), (0, essence(&clean)), "{name} with {way}: {}", run.err);
        }
        scratch.write(name, text);
    }
    clean
}

#[test]
fn tables() {
    let through_spreadsheets: [Way; 3] = [
        ("commas", |text| text.replace('\t', ",").into()),
        ("a workbook with a title", |text| workbooks::of_sheets([&format!("Verse 1\n\n{text}"), ""])),
        ("no-break spaces", |text| text.replace('\t', "\u{a0}\t").into()),
    ];
    let ways = [&through_spreadsheets[..], &[EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS]].concat();
    let parsed = reads_alike("parse --no-weights --no-lexicon in", &[("in", TABLE)], &ways);
    assert_eq!(arcs(&parsed), ["rāmaḥ 3 kartā", "rāja-gṛhaṃ 3 karma", "gacchati 0 root"]);
}

#[test]
fn text() {
    let tabs: Way = ("a tab at the end", |text| text.replace('\n', "\t\n").into());
    let text = "# A comment\nrāmaḥ gṛhaṃ gacchati\nरामः ग्रामं गच्छति\n";
    for command in ["parse --no-weights in", "analyze in"] {
        reads_alike(command, &[("in", text)], &[EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS, tabs]);
    }
}

#[test]
fn conllu() {
    let text = CONLLU.repeat(2);
    reads_alike("parse --no-weights --no-lexicon in", &[("in", &text)], &[EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS]);
    reads_alike("convert --reverse --rules en-ud in", &[("in", &text)], &[EMPTY_ROWS, INDENTED]);
}

#[test]
fn trees() {
    let penn = "(S (NP (DT the) (NN café))\n   (VP (VBZ is) (ADJP (RB rather) (IN than) (JJ open))))\n(NP (DT this))\n";
    reads_alike("convert --rules en-ud in", &[("in", penn)], &[EMPTY_ROWS, INDENTED]);
    let gillon = "[S [NP1s rāmaḥ ]\n  [VP [NP2 gṛhaṃ ] gacchati ] ]\n";
    reads_alike("convert in", &[("in", gillon)], &[EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS]);
}

#[test]
fn compounds() {
    let workbook: Way = ("a workbook", |text| workbooks::of_sheets([text, ""]));
    let text = "rājagṛhaṃ\n<rāma-saṃgrāmaḥ>\nराज-पुत्रः\n";
    reads_alike("compound --no-weights in", &[("in", text)], &[EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS, workbook]);
}

#[test]
fn parallel_text() {
    let source = "1\tthe\tthe\tDET\t_\t_\t2\tdet\t_\t_\n2\tpupil\tpupil\tNOUN\t_\t_\t3\tnsubj\t_\t_\n\
                  3\tslept\tsleep\tVERB\t_\t_\t0\troot\t_\t_\n\n";
    let (source, target, links) = (source.repeat(2), "l' élève a été couché\n".repeat(2), "0-0 1-1 2-4\n".repeat(2));
    let files = [("s", &*source), ("t", &target), ("a", &links)];
    reads_alike("project --rules en-fr --source s --target t --align a", &files, &[INDENTED]);
    let linkage = "[(LEFT-WALL)(the)(boy.n)(ran.v-d)]\n[[1 2 0 (Ds)][2 3 0 (Ss)]]\n";
    let command = "project --rules en-hi-link --source s --target t --align a";
    reads_alike(command, &[("s", linkage), ("t", "बच्चा दौड़ा\n"), ("a", "1-0 2-1\n")], &[]);
}

#[test]
fn pack_files_and_word_lists() {
    let rule = |id: &str, relation: &str, when: &str| {
        format!(
            "[[arc]]\nid = \"{id}\"\nrelation = \"{relation}\"\nwhen = \"{when} and head.finite\"\ndecides = true\n"
        )
    };
    let pack = "format = 1\njob = \"parse\"\nextends = \"sa-karaka\"\n[classes]\nmine = { file = \"words.txt\" }\n"
        .to_owned()
        + &rule("listed", "karma", "dep.stem in mine")
        + &rule("named", "hetuḥ", "dep.form = saṃgrāmaḥ");
    let files = [("p/pack.toml", &*pack), ("p/words.txt", "# Words\nsaṃsāra\n"), ("in", "saṃsāraḥ saṃgrāmaḥ asti\n")];
    let csv: Way = ("commas and quotes", |text| text.replace("\nsaṃsāra\n", "\n\"saṃsāra\",\n").into());
    let ways = [EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS, csv];
    let parsed = reads_alike("parse --rules p --no-weights in", &files, &ways);
    assert!(parsed.contains("Rule=listed") && parsed.contains("Rule=named"), "{parsed}");
}

#[test]
fn grammars_weights_and_lexicons() {
    let pack = "format = 1\njob = \"parse\"\nextends = \"sa-minimal\"\n[templates]\nlemma = \"dep.lemma\"\n";
    let (grammar, table) = (bundled("rules/sa-minimal/tags.pest"), bundled("corpora/sa-minimal/rama.tsv"));
    let weights = "format\t1\nlemma\trāma\t-500\n";
    let files = [("p/pack.toml", pack), ("p/tags.pest", &grammar), ("p/weights.tsv", weights), ("in", &table)];
    assert!(reads_alike("parse --rules p in", &files, &[EMPTY_ROWS]).contains("# cost = -4"));

    let pack = "format = 1\njob = \"morphology\"\nextends = \"sa-lexicon\"\n";
    let files = [("p/pack.toml", pack), ("p/words/stems.txt", "saṃrāṭika puṃ\n")];
    let table =
        reads_alike("analyze --rules p --text saṃrāṭikaḥ", &files, &[EMPTY_ROWS, INDENTED, DOT_ABOVE, CAPITALS]);
    assert!(table.contains("\tsaṃrāṭika{puṃ;1;eka}\t-\n"), "{table}");
}

#[test]
fn what_cannot_be_read_rightly_is_told_why() {
    let as_windows_1252 = encoding_rs::WINDOWS_1252.decode(TABLE.as_bytes()).0.into_owned();
    let code_page = TABLE.replace('ā', "a").replace(|c: char| !c.is_ascii(), "?");
    let slp1 = "index\tword\tmorph_analysis\n1\tsItA\tsItA{strI;1;eka}\n2\tyAti\tyA1{kartari;law;pra;eka}\n";
    for (bytes, status, cause) in [
        (as_windows_1252.into_bytes(), 1, "in:2: `Ä\u{fffd}` is UTF-8 that was opened as Windows-1252"),
        (code_page.into(), 1, "in:2: `?` stands for letters in the row of `rama?`"),
        (TABLE.replace("2.1", "Jan-02").into(), 1, "in:3: the index `Jan-02` is not a number"),
        (TABLE.replace('\t', ";").into(), 0, "in:2: a row has more cells than the header; a cell with `;` in it needs"),
        (slp1.into(), 1, "in:1: a table in plain ASCII is read as WX, and the tag `strI` is not WX"),
        ("index\tword\n1\tgacchati\n".into(), 0, "in:1: a table in plain ASCII is read as WX, and this one could be"),
        (workbooks::of_sheets([TABLE, "1\tyāti\tyā1{kartari;laṭ;pra;eka}"]), 1, "no analysis table here"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1".into(), 1, "in: this is an old Excel or Word file"),
        (b"\x1f\x8b\x08\0".into(), 1, "in: this file is compressed"),
    ] {
        let run = Scratch::new().write("in", bytes).run(&["parse", "--no-weights", "in"]);
        assert!(run.status == status && run.err.contains(cause), "{cause}: {run:?}");
    }
    let named = Scratch::new().pipe(&["parse", "--no-weights", "--script=slp1"], slp1).ok();
    assert_eq!(arcs(&named), ["sItA 2 kartā", "yAti 0 root"]);
}

#[test]
fn no_written_table_has_a_formula() {
    let table = "index\tword\tmorph_analysis\t=title\n1\tyāti\t\t=1+1\n";
    for (command, input, guarded) in [
        ("parse --no-weights --to table", table, "\t'=1+1\t"),
        ("convert --rules en-ud --to table", "(NP (SYM =A1) (SYM @B))", "\t'=A1\t"),
        ("compound --no-weights --paraphrase", "=1+1\n", "'=1+1\n"),
    ] {
        let out = Scratch::new().pipe(&command.split(' ').collect::<Vec<_>>(), input).out;
        assert!(out.contains(guarded) && !out.split(['\t', '\n']).any(|cell| cell.starts_with(['=', '@'])), "{out}");
    }
}

#[test]
fn a_file_that_is_no_text_leaves_every_jobs_old_output_whole() {
    let scratch = Scratch::new();
    scratch.write("in", "%PDF-1.7\n").write("out", "old");
    for command in ["parse in", "analyze in", "convert in", "compound in", "project --source in --target in --align in"]
    {
        let run = scratch.run(&command.split(' ').chain(["-o", "out"]).collect::<Vec<_>>());
        assert!(run.status == 1 && run.err.contains("in: this is a PDF file"), "{command}: {run:?}");
        assert_eq!(scratch.read("out"), "old", "{command}");
    }
}
