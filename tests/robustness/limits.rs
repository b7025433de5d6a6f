//! What is past a limit in docs/limits.md is refused by name, and the input after it is still read.

use crate::common::Scratch;
use crate::workbooks;

const HEADER: &str = "index\tword\tmorph_analysis\n";

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

fn conllu(words: usize) -> String {
    lines(words, |id| format!("{id}\tyāti\t_\tVERB\t_\t_\t{}\tdep\t_\t_", id - 1)) + "\n"
}

#[test]
fn an_input_that_is_too_large_costs_only_itself() {
    let text = |line: String| ("parse --no-weights", line + "\n", "yāti\n".to_owned());
    let table = |rows: String| ("parse --no-weights", HEADER.to_owned() + &rows, format!("{HEADER}1\tyāti\t\n"));
    let tree = |tree: String| ("convert --rules en-ud", tree + "\n", "(S (VB yāti))\n".to_owned());
    for ((command, large, small), cause) in [
        (text("rāmaḥ ".repeat(251)), "has 251 words; the limit is 250"),
        (text("rāmaḥ".to_owned() + &" ,".repeat(2_500)), "2500 words and marks"),
        (text("ā ".repeat(100_001)), "more than 100000 words"),
        (text(("ā,".repeat(1_000) + " ").repeat(51)), "more than 100000 words"),
        (text("rāma".repeat(2_001)), "over 10000 bytes follow each other"),
        (table(format!("1\tā\t{}\n", "a{puṃ;1;eka}/".repeat(200))), "more than 200 analyses"),
        (table(format!("1\tā\ta{{{}}}\n", "puṃ;".repeat(20_000))), "and its analyses 100000"),
        (table(lines(2_000, |member| format!("1.{member}\trāma-\t"))), "a word can have 10000 bytes"),
        (table(lines(20_001, |index| format!("{index}\tā\t"))), "20000 rows"),
        (table(format!("1\tā{}x\n", "\t".repeat(4 << 20))), "4 MiB"),
        (("parse --no-weights", conllu(20_001), conllu(1)), "20000 rows"),
        (tree("(S ".repeat(2_001) + "a" + &")".repeat(2_001)), "deeper than 2000"),
        (tree(format!("(S {})", "(NN a)".repeat(12_500))), "more than 50000 brackets"),
        (tree(lines(1_001, |number| format!("# a{number} = b")) + "(S (NN a))"), "1000 comments"),
        (("compound --no-weights", "a-".repeat(250) + "a\n", "yāti\n".to_owned()), "250 members"),
        (("compound --no-weights", "ka".repeat(1_001) + "\n", "yāti\n".to_owned()), "2000 sounds"),
    ] {
        let run = Scratch::new().pipe(&command.split(' ').collect::<Vec<_>>(), large + &small);
        assert!(run.err.starts_with("error: stdin:") && run.err.contains(cause), "{cause}: {}", run.err);
        assert!(run.status == 1 && run.out.contains("yāti") && run.err.len() < 3_000, "{cause}: {}", run.err);
    }
}

#[test]
fn a_line_or_a_workbook_that_is_too_large_ends_its_file() {
    let wide = workbooks::of_sheets([&format!("{}far", "\t".repeat(1_000)), ""]);
    let mut parts = workbooks::parts();
    parts.retain(|(name, _)| !name.ends_with("sheet1.xml"));
    let sheet =
        format!("<worksheet><sheetData><row>{}</row></sheetData></worksheet>", "<c t=\"s\"><v>0</v></c>".repeat(99));
    parts.push(("xl/worksheets/sheet1.xml".into(), sheet.into()));
    parts.push(("xl/sharedStrings.xml".into(), format!("<sst><si><t>{}</t></si></sst>", "a".repeat(1 << 20)).into()));
    for (bytes, cause) in [
        (vec![b'a'; (16 << 20) + 1], "longer than 16 MiB"),
        (wide, "1000 columns"),
        (workbooks::packed(&parts), "larger than 64 MiB"),
    ] {
        let run = Scratch::new().pipe(&["parse", "--rules=sa-minimal"], bytes);
        assert!(run.status == 1 && run.err.contains(cause), "{run:?}");
    }
}

fn checked(toml: &str, grammar: Option<String>) -> crate::common::Run {
    let scratch = Scratch::new();
    grammar.into_iter().for_each(|grammar| _ = scratch.write("p/tags.pest", grammar));
    scratch
        .write("p/pack.toml", format!("format = 1\njob = \"parse\"\nextends = \"sa-minimal\"\n{toml}"))
        .run(&["check", "p"])
}

fn arc(id: usize, when: &str) -> String {
    format!("[[arc]]\nid = \"r{id}\"\nrelation = \"karma\"\nwhen = \"{when}\"")
}

#[test]
fn a_rule_that_is_too_complex_is_refused() {
    let doubling = lines(14, |at| format!("d{at} = \"d{0} or d{0}\"", at - 1));
    let nested = |depth: usize| (0..depth).map(|at| format!("some w{at} in words: ")).collect::<String>() + "dep.case";
    for (toml, cause) in [
        (arc(1, &format!("{}dep.case{}", "(".repeat(5_000), ")".repeat(5_000))), "nested deeper"),
        (format!("[define]\nd0 = \"dep.case\"\n{doubling}{}", arc(1, "d14")), "over 5000 tests"),
        (arc(1, &nested(5)), "only 4 ranges such as `words`"),
        (lines(10_000, |id| arc(id, "dep.case")), "10000 rules"),
    ] {
        let run = checked(&toml, None);
        assert!(run.status == 2 && run.err.contains(cause), "{cause}: {}", run.err);
    }
    checked(&arc(1, &nested(4)), None).ok();
}

#[test]
fn a_grammar_that_would_not_load_in_reasonable_time_is_refused() {
    let chain = |count: usize, body: &str| {
        lines(count, |at| format!("r{at} = {{ {} }}", body.replace('r', &format!("r{}", at + 1))))
            + &format!("r{} = {{ ANY }}\nanalysis = {{ r1 }}", count + 1)
    };
    for (grammar, cause) in [
        ("analysis = { ANY{1000000000} }".to_owned(), "over 1000 parts"),
        (format!("analysis = {{ {}ANY{} }}", "(".repeat(40), ")+".repeat(40)), "over 1000 parts"),
        (chain(5_000, "r"), "3000 terms"),
        (chain(60, "r | r ~ ANY"), "over 1000000 parts"),
    ] {
        let run = checked("", Some(grammar));
        assert!(run.status == 2 && run.err.contains("p/tags.pest:") && run.err.contains(cause), "{cause}: {}", run.err);
    }
    checked("", Some(chain(500, "r"))).ok();
}

#[test]
fn classes_that_include_each_other_twice_do_not_double() {
    let classes = lines(60, |at| format!("c{at} = {{ includes = [\"c{0}\", \"c{0}\"] }}", at - 1));
    checked(&format!("[classes]\nc0 = [\"a\"]\n{classes}"), None).ok();
}
