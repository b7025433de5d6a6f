//! Editing rules through the server: where it writes, and where it does not.

use serde_json::{Value, json};

use crate::common::Scratch;
use crate::{Server, each};

const TABLE: &str = "index\tword\tmorph_analysis\n1\tvanam\tvana.n.sg.acc\n2\tyāti\tyā.3.sg\n";
const PLACE: &str =
    "[[arc]]\nid = \"place\"\nrelation = \"adhikaraṇam\"\nwhen = \"dep.case = acc and head.finite\"\ncost = -5";

/// The request that makes `text` of the rule `id`, and the rule as it is.
fn edit(server: &Server, id: Option<&str>, text: impl FnOnce(&str) -> String) -> Value {
    let opened = server.post("rules/open", json!({ "job": "parse", "rule": id }));
    json!({ "job": "parse", "rule": id, "base": opened["base"], "text": text(opened["text"].as_str().unwrap()) })
}

fn relation(server: &Server) -> Value {
    server.get("sentences/0")["words"][0]["parsed"]["relation"].clone()
}

#[test]
fn the_first_edit_of_a_bundled_pack_makes_one_that_extends_it_in_the_work_folder() {
    let scratch = Scratch::new();
    let server = Server::start(scratch.write("a.tsv", TABLE), &["a.tsv"]);
    let broken = edit(&server, Some("object-of-verb"), |_| PLACE.replace("head.finite", "head.finit"));
    let marks = &server.post("rules/check", broken.clone())["marks"];
    assert_eq!((&marks[0]["line"], &marks[0]["from"], &marks[0]["to"]), (&json!(4), &json!(32), &json!(37)));
    assert!(server.refusal("rules/keep", broken).contains("did you mean `finite`"));
    let changed = edit(&server, Some("object-of-verb"), |old| old.replace("\"karma\"", "\"adhikaraṇam\""));
    server.post("rules/try", changed.clone());
    assert!(!scratch.path("work/my-sa-minimal").exists());
    assert_eq!(server.post("rules/keep", changed)["rule"], "object-of-verb");
    assert_eq!(relation(&server), "adhikaraṇam");
    drop(server);
    let server = Server::start(&scratch, &[]);
    assert_eq!(relation(&server), "adhikaraṇam");
    assert!(scratch.run(&["parse", "--rules", "work/my-sa-minimal", "a.tsv"]).ok().contains("adhikaraṇam"));
    // Emptied, the copy gives way to the inherited rule again.
    server.post("rules/keep", edit(&server, Some("object-of-verb"), |_| String::new()));
    assert_eq!(relation(&server), "karma");
}

#[test]
fn a_named_pack_is_edited_in_place_unless_its_file_has_changed() {
    let scratch = Scratch::new();
    let manifest =
        format!("format = 1\njob = 'parse'\nextends = 'sa-minimal'\n\n# Mine.\n{PLACE} # low\n\n[classes]\nx = []\n");
    let manifest = manifest.replace('\n', "\r\n");
    let server =
        Server::with_pack(scratch.write("mine/pack.toml", &manifest).write("a.tsv", TABLE), "mine", &["a.tsv"]);
    let dearer = |old: &str| {
        assert!(old.starts_with("# Mine.") && old.ends_with("# low"), "{old}");
        old.replace("-5", "9")
    };
    let (stale, meanwhile) = (edit(&server, Some("place"), dearer), format!("{manifest}# More.\r\n"));
    scratch.write("mine/pack.toml", &meanwhile);
    assert!(server.refusal("rules/keep", stale).contains("has changed on disk"));
    assert_eq!((scratch.read("mine/pack.toml"), relation(&server)), (meanwhile.clone(), json!("adhikaraṇam")));
    server.post("rules/keep", edit(&server, Some("place"), dearer));
    assert_eq!((scratch.read("mine/pack.toml"), relation(&server)), (meanwhile.replace("-5", "9"), json!("karma")));
}

#[test]
fn no_request_and_no_link_leads_a_write_elsewhere() {
    let scratch = Scratch::new();
    // A pack under ./rules/ is used, but it was not named at the start.
    let own = format!("format = 1\njob = 'parse'\nextends = 'sa-minimal'\n{PLACE}\n");
    scratch.write("rules/sa-minimal/pack.toml", &own).write("outside.toml", "");
    let server = Server::with_pack(&scratch, "en-collins", &[]);
    let request = |pack: &str, rule: &str| json!({ "job": "parse", "pack": pack, "rule": rule, "text": PLACE });
    assert!(server.refusal("rules/keep", request("rules/sa-minimal", "place")).contains("no such parse pack"));
    assert!(server.refusal("rules/keep", request("sa-minimal", "../../outside.toml")).contains("has no rule"));
    let mut request = request("sa-minimal", "place");
    request["base"] = server.post("rules/open", request.clone())["base"].clone();
    #[cfg(unix)]
    {
        let link = scratch.path("work/my-sa-minimal/workbench.toml");
        std::fs::create_dir_all(link.parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(scratch.path("outside.toml"), &link).unwrap();
        assert!(server.refusal("rules/keep", request.clone()).contains("through a link"));
        std::fs::remove_file(link).unwrap();
    }
    server.post("rules/keep", request);
    assert_eq!(scratch.read("work/my-sa-minimal/workbench.toml"), format!("{PLACE}\n"));
    assert_eq!((scratch.read("rules/sa-minimal/pack.toml"), scratch.read("outside.toml")), (own, String::new()));
}

#[test]
fn why_not_offers_a_rule_and_its_trial_tells_what_it_fixes_from_what_it_breaks() {
    let scratch = Scratch::new();
    let tables = [TABLE, TABLE, &TABLE.replace("vana", "gṛha")].concat();
    let server = Server::start(scratch.write("a.tsv", tables).write("one.tsv", TABLE), &["a.tsv"]);
    server.accept(0, &["+1,kartā,2"]);
    server.accept(1, &[]);
    server.accept(2, &[]);
    let answer = server.post("sentences/0/why-not", json!({ "arc": "1,kartā,2" }));
    let explained = scratch.run(&["explain", "--rules", "sa-minimal", "one.tsv", "--why-not", "1,kartā,2"]).ok();
    let (lines, rule) = (answer["lines"].as_array().unwrap(), answer["rule"].as_str().unwrap());
    let lines: Vec<&str> = lines.iter().map(|line| line.as_str().unwrap()).collect();
    assert!(explained.ends_with(&format!("?\n{}\n\n{rule}\n", lines.join("\n"))), "{explained}");
    let request = edit(&server, None, |_| rule.to_owned());
    let changed = server.swept("changed", |server, from| {
        let mut request = request.clone();
        request["from"] = from.into();
        server.post("rules/try", request)
    });
    let verdicts: Vec<_> = changed.iter().map(|it| json!([it["id"], each(&it["changes"], "verdict")])).collect();
    assert_eq!(verdicts, [json!(["a", ["fixed"]]), json!(["a-2", ["broken"]])]);
    let wrong = edit(&server, None, |_| rule.replace("=> 1 of 2", "=> 2 of 1"));
    assert!(server.post("rules/try", wrong)["examples"]["failures"][0].as_str().unwrap().starts_with("missing"));
    server.post("rules/keep", request);
    assert_eq!(server.get("sentences/1")["words"][0]["parsed"]["relation"], "kartā");
    assert_eq!(server.get("sentences/1")["tree"][0]["relation"], "karma");
}
