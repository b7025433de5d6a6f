//! Files in the shapes in which GRETIL and the ITRANS archives publish them.

use crate::common::{Run, Scratch};
use crate::sentences;

const VERSES: [&str; 2] = ["Kath_1.1: rāmaḥ gacchati sītā paṭhati", "Kath_1.2: bālaḥ hasati naraḥ vadati"];

const OLD_HEADER: &str = "Kathā / Ākhyāna
Typed in by A. Reader from the edition of 1900.

THIS GRETIL TEXT FILE IS FOR REFERENCE PURPOSES ONLY!
description: multibyte sequence:
long a ā
vocalic r ṛ
For further information see:
http://gretil.example/gretil.htm
";

const BODY: &str = "
rāmaḥ gacchati /
sītā paṭhati // Kath_1.1 //
The next verse is not in the manuscript.
______________
bālaḥ hasati [fol. 2b] /
naraḥ vadati // Kath_1.2 //
";

fn verses(name: &str, text: &str) -> Run {
    Scratch::new().write(name, text).run(&["parse", "--sentences", "verse", name])
}

#[track_caller]
fn assert_read(name: &str, text: &str, passed_over: &str) {
    let run = verses(name, text);
    assert_eq!(run.err, format!("warning: {name}: passed over {passed_over}\n"));
    assert_eq!(sentences(&run.ok()), VERSES);
}

#[test]
fn plain_text_with_either_header() {
    assert_read("old.txt", &[OLD_HEADER, BODY].concat(), "the header and a note (line 13)");
    let header = "Kathā\n\n# Header\n\nMade from sa_kathA.xml for GRETIL.\n## Notes:\nkathā / story\n\n# Text\n";
    assert_read("new.txt", &[header, BODY].concat(), "the header and a note (line 13)");
}

#[test]
fn old_html_that_is_not_well_formed() {
    let body = [OLD_HEADER, BODY].concat().replace('\n', "<BR>\n").replace("rāmaḥ", "<b>r&#257;ma&#x1e25;</b>");
    let page = format!("<html><head><title>Kathā</title><style>p {{ margin: 0 }}</style><body>{body}<p>&nbsp;");
    assert_read("old.htm", &page, "the header and a note (line 13)");
}

#[test]
fn new_html_with_notes() {
    let page = "<!DOCTYPE html>\n<html><head><meta charset=\"UTF-8\"><script>if (a<b) {}</script></head>\n\
        <body><h1>Kathā</h1><h2>Header</h2><ul><li>Publisher: GRETIL</li></ul><hr/><h2>Text</h2>\n\
        <p>rāmaḥ\n  gacchati /<span class=\"note\">yāti <span>B</span> C</span><br/>\nsītā paṭhati // Kath_1.1 //<br/></p>\n\
        <p>bālaḥ hasati<sup>2</sup> /<br/>naraḥ vadati // Kath_1.2 //</p></body></html>";
    assert_read("download", page, "the header and 2 notes (lines 5, 7)");
}

const TEI: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader><fileDesc><title>Kathā</title><title/><p>rāmaḥ</p></fileDesc></teiHeader>
  <text><body><div>
    <!-- <l>mā</l> -->
    <lg xml:id="Kath_1.1">
      <l n="ab"><seg>rāmaḥ</seg> <app><lem>gacchati</lem><rdg>yāti</rdg></app></l>
      <l n="cd">sītā pa<lb break="no"/>
        ṭhati<note>paṭhati <note>sic</note> B</note></l>
    </lg>
    <lg xml:id="Kath_1.2">
      <l xml:id="Kath_1.2a"><choice><sic>balaḥ</sic><corr>bālaḥ</corr></choice> hasati</l>
      <l>naraḥ<caesura/>vadati</l>
    </lg>
  </div></body></text>
</TEI>
"#;

#[test]
fn tei_gives_its_ids_and_the_editors_readings() {
    assert_read("katha.xml", TEI, "the header and 3 notes (lines 7, 9, 12)");
    let lines =
        ["Kath_1.1ab: rāmaḥ gacchati", "Kath_1.1cd: sītā paṭhati", "Kath_1.2a: bālaḥ hasati", "Kath_1.2: naraḥ vadati"];
    assert_eq!(sentences(&Scratch::new().pipe(&["parse"], TEI).ok()), lines);
}

#[test]
fn faults_in_markup_have_the_line_of_the_file() {
    let run = verses("a.xml", &TEI.replace("naraḥ", "nafaḥ"));
    assert!(run.status == 1 && run.err.contains("a.xml:13:3: `f`"), "{run:?}");
    let run = verses("a.xml", &TEI.replace("B</note>", "B"));
    assert!(run.status == 1 && run.err.contains("a.xml:9: this `<note>` is never closed"), "{run:?}");
}

#[test]
fn a_misprint_is_no_note() {
    let run = verses("a.txt", &[OLD_HEADER, &BODY.replace("sītā", "sīfā")].concat());
    assert!(run.status == 1 && run.err.contains("a.txt:12:3: `f`"), "{run:?}");
}

#[test]
fn naming_gretil_makes_no_header() {
    let run = verses("a.txt", "# from GRETIL\nrāmaḥ gacchati\n\nsītā paṭhati\n\nCopied from GRETIL\n");
    assert_eq!(sentences(&run.out), ["2: rāmaḥ gacchati", "4: sītā paṭhati"]);
    assert!(run.status == 1 && run.err.contains("a.txt:6:"), "{run:?}");
}

#[test]
fn a_whole_itx_document() {
    let document = r"% Text title : kathA
\documentstyle[11pt,itrans]{article}
#include=own.inc
\def\engtitle#1{\centerline{#1}}
\begin{document}
\engtitle{.. A Story ..}##
\medskip
rAmaH gachChati | % first half
sItA paThati\footnote{So in {\it all}
  copies} || 1\-1||

\centerline{bAlaH hasati} ## var ## |
naraH vadati || 1\-2||
##
Typed in by A. Reader
\end{document}
";
    let run = verses("a.itx", document);
    assert_eq!(run.err, "warning: a.itx: passed over the header and 4 notes (lines 8, 9, 12, 15)\n");
    assert_eq!(sentences(&run.ok()), ["1-1: rAmaH gachChati sItA paThati", "1-2: bAlaH hasati naraH vadati"]);
}

#[test]
fn a_folder_is_searched_for_these_files() {
    let scratch = Scratch::new();
    scratch.write("in/a.xml", TEI).write("in/b.itx", "naraH").write("in/c.html", "<p>sītā</p>");
    assert_eq!(sentences(&scratch.run(&["parse", "in"]).ok()).len(), 6);
    assert_eq!(scratch.run(&["analyze", "in"]).ok().matches("index\tword").count(), 6);
}
