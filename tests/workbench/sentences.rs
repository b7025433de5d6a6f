//! Ids, editing and removing, and going through all sentences.

use serde_json::json;

use crate::common::Scratch;
use crate::{Server, each};

const TABLE: &str = "index\tword\tmorph_analysis\n1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\n2\tyāti\tyā.3.sg\n";

#[test]
fn ids_are_unique_and_stable_and_a_verse_keeps_its_own() {
    let scratch = Scratch::new();
    let server = Server::start(&scratch, &[]);
    server.paste("", "rāmaḥ");
    server.paste("", "sītā");
    server.paste("sentences=auto", "rāmaḥ vanam |\ngacchati || 1 ||\nsītā |\npaṭhati || 2 ||\n");
    server.paste("sentences=auto&name=second.txt", "bālaḥ || 1 ||\n");
    server.post("sentences/0/edit", json!({ "removed": true }));
    server.post("sentences/2/edit", json!({ "text": "rāmaḥ yāti" }));
    let ids = json!(["typed-1", "typed-2", "1", "2", "second:1"]);
    assert_eq!(each(&server.get("sentences")["sentences"], "id"), ids);
    drop(server);
    let saved = Server::start(&scratch, &[]).saved("conllu");
    let saved: Vec<&str> = saved.lines().filter_map(|line| line.strip_prefix("# sent_id = ")).collect();
    assert_eq!(saved, ids.as_array().unwrap()[1..]);
}

#[test]
fn an_edit_and_a_removal_are_undone_with_all_the_work_even_after_a_restart() {
    let scratch = Scratch::new();
    let server = Server::start(scratch.write("a.tsv", TABLE), &["a.tsv"]);
    server.accept(0, &["1.2"]);
    let (accepted, text) = (server.saved("table"), server.get("sentences/0/edit")["text"].as_str().unwrap().to_owned());
    assert!(server.refusal("sentences/0/edit", json!({ "text": text.repeat(2) })).contains("one sentence"));
    let entry = server.post("sentences/0/edit", json!({ "text": text.replace("yāti", "eti") }));
    assert_eq!((&entry["text"], &entry["accepted"]), (&json!("vanam eti"), &json!(false)));
    server.post("sentences/0/edit", json!({ "removed": true }));
    assert!(server.refusal("save", json!({ "format": "table" })).contains("no sentence"));
    drop(server);
    let server = Server::start(&scratch, &["a.tsv"]);
    assert_eq!(server.post("sentences/0/undo", json!({}))["text"], "vanam eti");
    server.post("sentences/0/undo", json!({}));
    assert_eq!((server.saved("table"), scratch.read("work/input-1.txt").as_str()), (accepted, TABLE));
    assert!(server.refusal("sentences/0/undo", json!({})).contains("no edit"));
}

#[test]
fn doubts_and_searches_follow_the_trees_as_they_are_corrected() {
    let scratch = Scratch::new();
    let given =
        "index\tword\tmorph_analysis\tkaaraka_sambandha\n1\trāmaḥ\trāma.m.sg.nom\tkarma,2\n2\tyāti\tyā.3.sg\t-\n";
    let server = Server::start(scratch.write("a.tsv", format!("{TABLE}{given}")), &["a.tsv"]);
    let doubts = || {
        let all = server.swept("doubts", |server, from| server.get(&format!("doubts?from={from}")));
        all.iter().map(|it| json!([it[0], it[1]["words"]])).collect::<Vec<_>>()
    };
    let search = |condition| {
        server.swept("found", |server, from| server.post("search", json!({ "condition": condition, "from": from })))
    };
    assert_eq!(doubts(), [json!([0, 1]), json!([1, 1])]);
    assert_eq!(search("arc.relation = karma and dep.case = nom"), [json!([1, [1]])]);
    server.accept(0, &["1.2"]);
    server.post("sentences/1", json!({ "choices": ["1,kartā,2"] }));
    assert_eq!(doubts(), [json!([1, 0])]);
    assert_eq!(search("arc.relation = karma"), [json!([0, [1]])]);
    assert!(server.refusal("search", json!({ "condition": "dep.cas = nom" })).contains("did you mean `case`"));
}
