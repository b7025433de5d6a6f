//! Slips of the pen in tables, and sheets that hold none.

use crate::common::{Run, Scratch, arcs};
use crate::workbooks;

const TABLE: &str = "index\tword\tmorph_analysis\n1\tsītā\tsītā{strī;1;eka}\n2\tyāti\tyā1{kartari;laṭ;pra;eka}\n";
const ARCS: [&str; 2] = ["sītā 2 kartā", "yāti 0 root"];

fn parse(input: impl AsRef<[u8]>) -> Run {
    Scratch::new().write("in", input).run(&["parse", "in"])
}

#[test]
fn an_index_may_have_a_stray_dot() {
    for index in ["2.", "2.1.", "2..1"] {
        let out = parse(TABLE.replace("\n2", &format!("\n{index}"))).ok();
        assert!(arcs(&out) == ARCS && out.contains("Index=2|"), "{out}");
    }
}

#[test]
fn a_question_mark_in_a_root_is_no_lost_letter() {
    let table = "index\tword\tmorph_analysis\n1\tBinnaH\tBinna{puM;1;eka(Bix1;kwa;Bixiz?r;ruXAxiH)}\n\
        2\tBinawwi\tBix1{karwari;lat;pra;eka;parasmEpaxI;Bixiz?r;ruXAxiH}\n";
    assert_eq!(arcs(&parse(table).ok()).len(), 2);
    let run = parse(table.replace("puM", "pu?"));
    assert!(run.status == 1 && run.err.contains("`?` stands for letters"), "{run:?}");
}

#[test]
fn a_sheet_of_notes_is_passed_over_with_a_warning() {
    for (sheets, name) in [([TABLE, "1\tChecked in May"], "Sheet1"), (["To do", TABLE], "Sheet")] {
        let run = parse(workbooks::of_sheets(sheets));
        assert_eq!(run.err, format!("warning: in: passed over the sheet `{name}`: it has no analysis table\n"));
        assert_eq!(arcs(&run.ok()), ARCS);
    }
}

#[test]
fn a_hidden_sheet_is_passed_over_with_a_warning() {
    for state in ["hidden", "veryHidden"] {
        let mut parts = workbooks::with_sheets([&TABLE.replace("sītā", "latā"), TABLE]);
        let (_, xml) = parts.iter_mut().find(|(name, _)| name == "xl/workbook.xml").unwrap();
        *xml = String::from_utf8_lossy(xml).replacen("state=\"visible\"", &format!("state=\"{state}\""), 1).into();
        let run = parse(workbooks::packed(&parts));
        assert_eq!(run.err, "warning: in: passed over the sheet `Sheet`: it is hidden\n");
        assert_eq!(arcs(&run.ok()), ARCS);
    }
}
