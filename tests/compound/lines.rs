//! Input lines, scripts and output formats.

use crate::common::Scratch;
use crate::compound;

#[test]
fn a_line_comes_back_in_its_script_and_tags_stay_roman() {
    let scratch = Scratch::new();
    let lines = compound(&scratch, &["--paraphrase"], "राजपुरुषः\nrājapuruṣaḥ\n");
    assert_eq!(lines, ["<राज-पुरुषः>T6\tराज्ञः पुरुषः = राजपुरुषः", "<rāja-puruṣaḥ>T6\trājñaḥ puruṣaḥ = rājapuruṣaḥ"]);
    assert_eq!(compound(&scratch, &["--script", "wx"], "rAjapuruRaH"), ["<rAja-puruRaH>T6"]);
}

#[test]
fn a_bad_line_is_printed_back_and_reported_so_the_lines_stay_in_step() {
    let long = ["a"; 251].join("-");
    let bad = ["<rāja-putraḥ", "rāja putraḥ", "<rāja-putraḥ>T66", "rAja-putraH", "rāja-12", &long];
    let input = format!("# note\n\n{}\nrāja-putraḥ\n", bad.join("\n"));
    let run = Scratch::new().pipe(&["compound"], [b"\xff\n", input.as_bytes()].concat());
    assert_eq!(run.status, 1);
    assert_eq!(run.out, format!("\n# note\n\n{}\n<rāja-putraḥ>T6\n", bad.join("\n")));
    let causes = [
        "stdin:1:",
        "stdin:4:1: this bracket is never closed",
        "stdin:5:6:",
        "`T6`",
        "--script",
        "`12`",
        "250 members",
    ];
    causes.iter().for_each(|cause| assert!(run.err.contains(cause), "{cause} is not in {}", run.err));
}

#[test]
fn each_format_shows_the_analysis() {
    let (scratch, line) = (Scratch::new(), "<<prati-dina>A1-kāryam>K1");
    let tree = ["K1  apposition", "├─ A1  prefix", "│  ├─ prati", "│  └─ dina", "└─ kāryam", ""];
    assert_eq!(compound(&scratch, &["--to", "tree"], line), tree);

    let json: serde_json::Value = serde_json::from_str(&compound(&scratch, &["--to", "json"], line)[0]).unwrap();
    let inner = &json["analyses"][0]["brackets"][0];
    assert_eq!([&inner["first"], &inner["last"], &inner["head"]], [1, 2, 1]);
    assert_eq!([&inner["type"], &inner["rule"], &json["analyses"][0]["text"]], ["A1", "prefix", line]);

    let svg = compound(&scratch, &["--to", "svg"], line).concat();
    assert!(svg.starts_with("<svg") && [">A1<", ">K1<", ">kāryam<"].iter().all(|text| svg.contains(text)), "{svg}");

    let dot = compound(&scratch, &["--to", "dot"], line).concat();
    assert!(dot.starts_with("digraph") && ["A1", "K1", "kāryam"].iter().all(|text| dot.contains(text)), "{dot}");
    assert_eq!(dot.matches("->").count(), 4, "{dot}");
}

#[test]
fn the_best_analyses_share_a_line_and_threads_change_nothing() {
    let (scratch, input) = (Scratch::new(), "rāja-putra-gṛham\nnīla-utpala-dalam\n".repeat(300));
    let lines = compound(&scratch, &["--best", "3", "--threads", "1"], &input);
    assert!(lines.len() == 600 && lines.iter().all(|line| line.split('\t').count() == 3));
    assert_eq!(compound(&scratch, &["--best", "3", "--threads", "3"], &input), lines);
}

#[test]
fn a_file_that_cannot_be_opened_has_its_object_in_json() {
    let scratch = Scratch::new();
    scratch.write("good.txt", "rāja-putraḥ\n");
    let run = scratch.run(&["compound", "--to", "json", "missing.txt", "good.txt"]);
    let objects: Vec<serde_json::Value> = run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((run.status, objects.len()), (1, 2), "{}", run.out);
    assert!(objects[0]["file"] == "missing.txt" && objects[0]["error"].is_string(), "{}", run.out);
    assert_eq!(objects[1]["input"], "rāja-putraḥ");
}
