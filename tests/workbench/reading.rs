//! The reading view and other splits, on a real verse.

use serde_json::json;

use crate::common::Scratch;
use crate::{Server, each};

#[test]
fn a_verse_is_read_word_by_word_and_can_be_split_anew() {
    let scratch = Scratch::new();
    let server = Server::with_pack(&scratch, "sa-karaka", &[]);
    server.paste("sentences=auto", "गच्छति वनं\nराजपुत्रोऽपि ॥ ३ ॥");
    let reading = server.get("sentences/0/reading?show=iast");
    assert_eq!(reading["printed"][0], "gacchati vanaṃ");
    assert_eq!(each(&reading["words"], "form"), json!(["gacchati", "vanam", "rāja-putraḥ", "api"]));
    assert_eq!(reading["prose"], json!([2, 3, 1, 0]));
    let (forest, prince) = (&reading["words"][1], &reading["words"][2]);
    assert_eq!((&forest["plain"], &forest["head"]), (&json!(["neuter", "accusative", "singular"]), &json!(0)));
    assert_eq!(prince["compound"]["paraphrase"], json!(["rājñaḥ putraḥ = rājaputraḥ"]));

    let tokens = &server.get("sentences/0/splits?show=iast")["tokens"];
    assert_eq!(each(tokens, "current"), json!(["gacchati", "vanam", "rāja-putraḥ api"]));
    assert!(tokens[2]["options"].as_array().unwrap().len() > 1);
    assert!(server.refusal("sentences/0/edit", json!({ "split": "gacchati vanam" })).contains("a word for each"));
    assert!(server.refusal("sentences/0/edit", json!({ "split": "gacchati vanam rāma,sītā" })).contains("is no word"));
    server.post("sentences/0/edit", json!({ "split": "gacchati vanam rājā putraḥ api" }));
    server.accept(0, &[]);
    let saved = server.saved("conllu");
    assert!(
        saved.contains("# sent_id = ३\n") && saved.contains("\n3-5\tराजपुत्रोऽपि\t") && saved.contains("\n3\tराजा\t"),
        "{saved}"
    );
    server.post("sentences/0/undo", json!({}));
    assert_eq!(server.get("sentences/0/reading?show=iast"), reading);
}
