//! The paper's system: from Link Grammar to Hindi links.

use std::process::Command;

use crate::common::{Scratch, arcs, project_file};
use crate::{corpus_file, figure, project};

const GIRL: &str = "[(LEFT-WALL)(the)(girl.n)(in.r)(the)(room.s)(drew.v-d)(a)(picture.n)]
[[0 6 0 (WV)][0 2 0 (Wd)][2 6 0 (Ss*s)][1 2 1 (Ds**c)][2 3 1 (Mp)][3 5 1 (Js)][4 5 2 (Ds**c)]
[6 8 3 (Os)][7 8 32766 (Ds**c)]]
[0]
";
const GIRL_ALIGNED: &str = "1-3 2-1 4-0 5-7 6-5 7-6";
const LADY: &str = "[(LEFT-WALL)(the)(lady.n-f)(in.r)(the)(room.s)(had.v-d)(cooked.v-d)(the)(food.s)]
[[0 7 0 (WV)][0 2 0 (Wd)][1 2 0 (Ds**c)][2 6 0 (Ss*s)][6 7 0 (PP)][2 3 1 (Mp)]
[3 5 1 (Js)][4 5 1 (Ds**c)][7 9 2 (Os)][8 9 3 (Ds**c)]]
[0]
";

/// Each link as `name left–right`, in the order of the words that hang by them.
fn links(conllu: &str) -> String {
    let arcs = arcs(conllu);
    let cells: Vec<Vec<&str>> = arcs.iter().map(|arc| arc.split(' ').collect()).collect();
    let link = |(at, word): (usize, &Vec<&str>)| {
        let head = word[1].parse::<usize>().unwrap().checked_sub(1)?;
        Some(format!("{} {}–{}", word[2], cells[at.min(head)][0], cells[at.max(head)][0]))
    };
    cells.iter().enumerate().filter_map(link).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_papers_example_gives_its_links_in_both_spellings() {
    let run = |target: &str| links(&project("en-hi-link", [GIRL, target, GIRL_ALIGNED], &[]).ok());
    assert_eq!(
        run("kamre mein baiThii laDkii ne ek chitr banaayaa"),
        "J kamre–mein, MVp mein–baiThii, ME baiThii–ne, Jn laDkii–ne, SN ne–banaayaa, D ek–chitr, O chitr–banaayaa"
    );
    assert_eq!(
        run("कमरे में बैठी लड़की ने एक चित्र बनाया"),
        "J कमरे–में, MVp में–बैठी, ME बैठी–ने, Jn लड़की–ने, SN ने–बनाया, D एक–चित्र, O चित्र–बनाया"
    );
}

#[test]
fn the_papers_other_example_gives_its_links_and_phrases() {
    let pair = [LADY, "kamre mein baiThii huii aurat ne khaanaa banaayaa thaa", "1-4 2-1 4-0 6-7 8-6"];
    assert_eq!(
        links(&project("en-hi-link", pair, &[]).ok()),
        "J kamre–mein, MVp mein–baiThii, ME baiThii–ne, PE baiThii–huii, Jn aurat–ne, SN ne–banaayaa, \
         O khaanaa–banaayaa, PE banaayaa–thaa"
    );
    assert_eq!(
        project("en-hi-link", pair, &["--phrases"]).ok(),
        "# sent_id = 1\n(ROOT (S (NP (VP (PP (NOUN kamre) (ADP mein)) (VP (VERB baiThii) (AUX huii))) \
         (PP (NOUN aurat) (ADP ne))) (NP (NOUN khaanaa)) (VP (VERB banaayaa) (AUX thaa))))\n"
    );
}

#[test]
fn english_tells_subject_from_object_where_hindi_does_not() {
    let source = "[(LEFT-WALL)(goats.n)(eat.v)(grass.n-u)]\n[[0 1 0 (Wd)][1 2 0 (Sp)][2 3 0 (Ou)]]\n[0]\n";
    let run = |align: &str| links(&project("en-hi-link", [source, "ghaas bakrii khaatii hai", align], &[]).ok());
    assert_eq!(run("0-1 1-2 2-0"), "O ghaas–khaatii, Ss bakrii–khaatii, PT khaatii–hai");
    assert_eq!(run("0-0 1-2 2-1"), "Ss ghaas–khaatii, O bakrii–khaatii, PT khaatii–hai");
}

#[test]
fn eval_tells_the_papers_four_kinds_of_link_apart() {
    // Against the output, this gold has another suffix (MVa), another name (MT) and another word (ek–ne).
    let gold = "kamre/_/2/J mein/_/3/MVa baiThii/_/5/MT laDkii/_/5/Jn ne/_/8/SN ek/_/5/D chitr/_/8/O banaayaa/_/0/root";
    let scratch = Scratch::new();
    scratch
        .write("c/source.link", GIRL)
        .write("c/target.conllu", crate::conllu(gold))
        .write("c/align.txt", GIRL_ALIGNED);
    let report = scratch.run(&["eval", "--rules", "en-hi-link", "c"]).ok();
    let counts = ["gold links", "correct", "wrong suffix", "wrong", "missing"].map(|name| figure(&report, name));
    assert_eq!(counts, [7.0, 4.0, 1.0, 2.0, 1.0]);
}

#[test]
fn every_link_of_the_corpus_is_found() {
    let report = Scratch::new().run(&["eval", "--rules", "en-hi-link", &project_file("corpora/en-hi-link")]).ok();
    assert!(figure(&report, "sentences") >= 60.0);
    assert_eq!([figure(&report, "correct"), figure(&report, "wrong")], [figure(&report, "gold links"), 0.0]);
}

/// `.ci/needs/link-parser.sh` installs the program and names it.
#[test]
#[ignore = "needs link-parser"]
fn the_real_link_parser_is_read() {
    let program = crate::common::outside_program("YOJANA_LINK_PARSER", "link-parser");
    let scratch = Scratch::new();
    let parse = |english: &str| {
        let input = std::fs::File::open(scratch.write("english", english).path("english")).unwrap();
        let done = Command::new(&program).args(["en", "-postscript=1", "-constituents=1"]).stdin(input).output();
        String::from_utf8(done.unwrap().stdout).unwrap()
    };
    let [english, gold, align] = ["english.txt", "target.conllu", "align.txt"].map(|it| corpus_file("en-hi-link", it));
    assert_eq!(arcs(&project("en-hi-link", [&parse(&english), &gold, &align], &[]).ok()), arcs(&gold));

    // Wrapped lines, punctuation, and a word that is left unlinked but still counts.
    let source = parse("The old man who lives in the big house near the the river sold a cow.\n");
    assert!(source.contains("([the])"), "{source}");
    let found = links(&project("en-hi-link", [&source, "gaay aadmii ne bechii .", "2-1 13-3 15-0 16-4"], &[]).ok());
    assert_eq!(found, "O gaay–bechii, Jn aadmii–ne, SN ne–bechii, X bechii–.");
}

#[test]
fn further_linkages_of_a_sentence_are_passed_over() {
    let linkage = |number: usize, words: &str| {
        format!("\tLinkage {number}, cost vector = (UNUSED=0)\n\n[{words}]\n[[0 1 0 (Sp)]]\n[0]\n\n")
    };
    let source =
        linkage(1, "(boys.n)(came.v-d)") + &linkage(2, "(boys.n)\n(came.w)") + &linkage(1, "(men.n)(slept.v-d)");
    let out = project("en-hi-link", [&source, "laDke aaye\naadmii soye\n", "0-0 1-1\n0-0 1-1\n"], &[]).ok();
    assert_eq!(arcs(&out), ["laDke 2 Sp", "aaye 0 root", "aadmii 2 Sp", "soye 0 root"]);
}

#[test]
fn hindi_rules_hold_whatever_the_alignment() {
    for (target, align, expected) in [
        ("टोपी वाले लड़के ने चित्र बनाया", "1-2 5-5 7-4", "J टोपी–वाले, MW वाले–लड़के, Jn लड़के–ने, SN ने–बनाया, O चित्र–बनाया"),
        ("लड़की सीता के कमरे में सोई", "1-0 4-3 5-5", "Ss लड़की–सोई, J सीता–के, MP के–कमरे, J कमरे–में, MVp में–सोई"),
        ("लड़की रात को सोई", "1-0 5-3", "Ss लड़की–सोई, J रात–को, MVp को–सोई"),
        // The verb is aligned with a noun.
        ("लड़की ने चित्र बनाया", "1-0 7-3", "Jn लड़की–ने, SN ने–बनाया, O चित्र–बनाया"),
    ] {
        assert_eq!(links(&project("en-hi-link", [GIRL, target, align], &[]).ok()), expected);
    }
}
