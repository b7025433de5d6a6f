//! Analysis tables and CoNLL-U, in and out.

use crate::common::{Scratch, arcs, project_file};
use crate::{comments, table};

const DEVANAGARI: &str = "index\tword\tmorph_analysis\tmorph_in_context\tkaaraka_sambandha\tnote\n\
    1.1\t(अहम्)\tअस्मद्{सर्वनाम;1;एक}\t\t\tI\n\
    3.1\tराज-\tराजन्\t\t\t=king\n\
    3.2\tगृहम्\tगृह{नपुं;1;एक}/गृह{नपुं;2;एक}\t\t\thouse\n\
    4.1\tगच्छामि\tगम्1{कर्तरि;लट्;उ;एक;परस्मैपदी;भ्वादिः}\t\t\tgo\n\
    5.1\t.\t-\t-\t-\t\n";

fn parse(flags: &[&str], input: impl AsRef<[u8]>) -> String {
    Scratch::new().pipe(&[&["parse", "--no-weights"], flags].concat(), input).ok()
}

#[test]
fn every_output_format() {
    for format in ["conllu", "table", "json", "tree"] {
        insta::assert_snapshot!(format, parse(&["--to", format], DEVANAGARI));
    }
}

#[test]
fn iast_and_wx_tables_give_the_same_tree() {
    let iast = table(
        "(aham)=asmad{sarvanāma;1;eka} rāja-gṛham=rāja-gṛha{napuṃ;1;eka}/rāja-gṛha{napuṃ;2;eka} gacchāmi=gam1{kartari;laṭ;u;eka}",
    );
    let wx = table(
        "(aham)=asmax{sarvanAma;1;eka} rAja-gqham=rAja-gqha{napuM;1;eka}/rAja-gqha{napuM;2;eka} gacCAmi=gam1{karwari;lat;u;eka}",
    );
    assert_eq!(arcs(&parse(&[], iast)), ["(aham) 3 kartā", "rāja-gṛham 3 karma", "gacchāmi 0 root"]);
    assert_eq!(arcs(&parse(&[], wx)), ["(aham) 3 kartā", "rAja-gqham 3 karma", "gacCAmi 0 root"]);
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let quoted = |separator: &str| {
        let row = |line: &str| {
            line.split('\t').map(|cell| format!("\"{cell}\"")).collect::<Vec<_>>().join(separator) + "\r\n"
        };
        DEVANAGARI.lines().map(row).collect::<String>()
    };
    let reversed: String =
        DEVANAGARI.lines().map(|line| line.rsplit('\t').collect::<Vec<_>>().join("\t") + "\n").collect();
    let saved = [
        quoted(",").into_bytes(),
        quoted(";").replace(".1\"", ",1\"").into_bytes(),
        reversed.into_bytes(),
        format!(
            "\u{feff}A verse\n\n{}",
            DEVANAGARI.replace("index\tword", "Anvaya_No\t Word ").replace('\n', "\n\t\t\n")
        )
        .into_bytes(),
        format!("\u{feff}{DEVANAGARI}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        DEVANAGARI.replace("3.2", "3.20000000000001").replace("\thouse", "\t\"two\nlines\"").into_bytes(),
        DEVANAGARI.replace("\tI\n", "\t\"a quote that is never closed\n").replace("2;एक}", "2;एक").into_bytes(),
    ];
    for bytes in saved {
        let expected = ["(अहम्) 3 kartā", "राज-गृहम् 3 karma", "गच्छामि 0 root", ". 3 punct"];
        assert_eq!(arcs(&parse(&[], &bytes)), expected, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_workbook_gives_a_table_from_each_sheet() {
    let out = Scratch::new().run(&["parse", "--no-weights", &project_file("tests/parse/two-sheets.xlsx")]).ok();
    assert_eq!(arcs(&out), ["rāja-putraḥ 2 kartā", "gacchati 0 root", "sītā 2 kartā", "paṭhati 0 root"]);
    let damaged = Scratch::new().pipe(&["parse"], b"PK\x03\x04 and no more");
    assert!(damaged.status == 1 && damaged.err.contains("no .xlsx workbook can be read"), "{}", damaged.err);
}

#[test]
fn the_answer_columns_are_never_read() {
    let misleading = DEVANAGARI.replace("2;एक}\t\t", "2;एक}\tगृह{नपुं;1;एक}\tकर्ता,1.1");
    assert_eq!(parse(&[], misleading), parse(&[], DEVANAGARI));
}

#[test]
fn its_own_output_parses_to_the_same_bytes() {
    for format in ["conllu", "table"] {
        let once = parse(&["--to", format], DEVANAGARI);
        let without_cost =
            |text: &str| text.lines().filter(|line| !line.starts_with("# cost")).collect::<Vec<_>>().join("\n");
        assert_eq!(without_cost(&parse(&["--to", format], &once)), without_cost(&once));
    }
}

#[test]
fn conllu_features_are_enough_and_the_rest_passes_through() {
    let input = "# source = mine\n1-2\tbālo'tti\t_\t_\t_\t_\t_\t_\t_\t_\n\
        1\tbālaḥ\tbāla\tNOUN\t_\tCase=Nom|Gender=Masc|Number=Sing\t_\t_\t_\tGloss=boy\n\
        2\tatti\tad\tVERB\t_\tNumber=Sing|Person=3|Tense=Pres\t_\t_\t_\tBare\n";
    let out = parse(&[], input);
    assert_eq!(arcs(&out), ["bālaḥ 2 kartā", "atti 0 root"]);
    assert!(
        ["# source = mine\n", "1-2\tbālo'tti\t", "\tGloss=boy|Rule=", "\tBare|Rule="]
            .iter()
            .all(|kept| out.contains(kept)),
        "{out}"
    );
}

#[test]
fn a_bad_file_is_reported_and_the_others_go_on_in_name_order() {
    let scratch = Scratch::new();
    scratch.write("in/b.tsv", DEVANAGARI).write("in/a/z.csv", DEVANAGARI).write("in/notes.pdf", "%PDF");
    scratch.write("in/ab.tsv", DEVANAGARI.replace("4.1", "4-Jan")).write("in/c.tsv", "1\trāmaḥ\trāma{puṃ;1;eka}\n");
    let run = scratch.run(&["parse", "--no-weights", "in"]);
    assert_eq!((run.status, comments(&run.out, "sent_id")), (1, vec!["z".to_owned(), "b".to_owned()]));
    insta::assert_snapshot!(run.err);
}

#[test]
fn a_failed_run_leaves_the_old_output_whole() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.write("out.conllu", "old").run(&["parse", "--no-weights", "missing.tsv", "-o", "out.conllu"]).status,
        1
    );
    assert_eq!(scratch.read("out.conllu"), "old");
    scratch.pipe(&["parse", "--no-weights", "-o", "out.conllu"], DEVANAGARI).ok();
    assert_eq!(scratch.read("out.conllu"), parse(&[], DEVANAGARI));
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let corpus = std::fs::read_to_string(project_file("corpora/sa-karaka/prose.tsv")).unwrap().repeat(25);
    assert_eq!(parse(&["--threads", "1"], &corpus), parse(&["--threads", "3"], &corpus));
}
