//! The workbench's routes and guards, on a server that each test starts. tests/browser has the page.

#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;

mod annotation;
mod reading;
mod rules;
mod sentences;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use common::{Scratch, project_file};
use serde_json::{Value, json};

struct Server {
    child: Child,
    host: String,
}

impl Server {
    fn start(scratch: &Scratch, inputs: &[&str]) -> Self {
        Self::with_pack(scratch, "sa-minimal", inputs)
    }

    fn with_pack(scratch: &Scratch, pack: &str, inputs: &[&str]) -> Self {
        let arguments = [&["serve", "--port", "0", "--rules", pack, "--dir", "work"], inputs].concat();
        let mut child = scratch.command(&arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { child, host: address.trim_start_matches("http://").trim_end_matches('/').to_owned() }
    }

    /// The status and the rest of the response.
    fn send(&self, request: &str, headers: &str, body: &[u8]) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        write!(stream, "{request} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n", body.len())
            .unwrap();
        // A refusal may come, and the connection close, before the whole body is sent.
        let _ = stream.write_all(body);
        let mut response = Vec::new();
        let _ = stream.read_to_end(&mut response);
        let response = String::from_utf8(response).unwrap();
        (response[9..12].parse().unwrap(), response)
    }

    fn json(&self, request: &str, body: &Value) -> (u16, Value) {
        let headers = format!("Host: {}\r\nContent-Type: application/json\r\n", self.host);
        let (status, response) = self.send(request, &headers, body.to_string().as_bytes());
        (status, serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap_or_default())
    }

    /// The answer of a route that must not refuse.
    #[track_caller]
    fn get(&self, route: &str) -> Value {
        let (status, answer) = self.json(&format!("GET /api/{route}"), &Value::Null);
        assert_eq!(status, 200, "{answer}");
        answer
    }

    #[track_caller]
    fn post(&self, route: &str, body: Value) -> Value {
        let (status, answer) = self.json(&format!("POST /api/{route}"), &body);
        assert_eq!(status, 200, "{answer}");
        answer
    }

    /// Why a request that must be refused is.
    #[track_caller]
    fn refusal(&self, route: &str, body: Value) -> String {
        let (status, answer) = self.json(&format!("POST /api/{route}"), &body);
        assert_eq!(status, 422, "{answer}");
        answer["error"].as_str().unwrap().to_owned()
    }

    #[track_caller]
    fn paste(&self, query: &str, text: &str) {
        let headers = format!("Host: {}\r\nContent-Type: application/octet-stream\r\n", self.host);
        let (status, response) = self.send(&format!("POST /api/sentences?{query}"), &headers, text.as_bytes());
        assert_eq!(status, 200, "{response}");
    }

    fn accept(&self, sentence: usize, choices: &[&str]) -> Value {
        self.post(&format!("sentences/{sentence}"), json!({ "choices": choices, "accepted": true }))
    }

    fn saved(&self, format: &str) -> String {
        self.post("save", json!({ "format": format }))["text"].as_str().unwrap().to_owned()
    }

    /// Under `key`, all that a route gives which goes through the sentences a few at a time.
    fn swept(&self, key: &str, ask: impl Fn(&Self, u64) -> Value) -> Vec<Value> {
        let answers = std::iter::successors(Some(ask(self, 0)), |last| Some(ask(self, last["next"].as_u64()?)));
        answers.flat_map(|answer| answer[key].as_array().unwrap().clone()).collect()
    }
}

/// The value of `key` in each object of a list.
fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn it_answers_only_its_own_page() {
    let scratch = Scratch::new();
    let server = Server::start(&scratch, &[]);
    assert!(server.host.starts_with("127.0.0.1:"));
    let own = format!("Host: {}\r\n", server.host);
    let (status, page) = server.send("GET /", &own, b"");
    assert!(status == 200 && page.contains("content-security-policy: default-src 'self'"), "{page}");
    let upload = format!("{own}Content-Type: application/octet-stream\r\n");
    for (request, headers, expected) in [
        ("GET /api/sentences", "Host: elsewhere.example\r\n".to_owned(), 403),
        ("POST /api/sentences", format!("{upload}Origin: http://elsewhere.example\r\n"), 403),
        ("POST /api/sentences", format!("{upload}Origin: null\r\n"), 403),
        ("POST /api/sentences", format!("{own}Content-Type: text/plain\r\n"), 415),
        ("GET /..%2Fserver.rs", own.clone(), 404),
    ] {
        assert_eq!(server.send(request, &headers, "rāmaḥ".as_bytes()).0, expected, "{request} {headers}");
    }
    let steps = ["open", "check", "try", "keep"].map(|step| format!("POST /api/rules/{step}"));
    let others = ["POST /api/sentences/0/edit", "POST /api/sentences/0/undo", "POST /api/sentences/0/why-not"];
    let reading =
        ["GET /api/sentences/0/reading", "GET /api/sentences/0/splits", "GET /api/doubts", "POST /api/search"];
    for request in steps.iter().map(String::as_str).chain(others).chain(reading) {
        for headers in ["Host: elsewhere.example\r\n".to_owned(), format!("{own}Origin: http://elsewhere.example\r\n")]
        {
            assert_eq!(server.send(request, &format!("{headers}Content-Type: application/json\r\n"), b"{}").0, 403);
        }
    }
    assert!(server.send("GET /vendor/licences.txt", &own, b"").1.contains("@codemirror/view"));
    assert_eq!(server.send("POST /api/sentences", &upload, &vec![b'a'; (8 << 20) + 1]).0, 413);
    assert_eq!(
        server.json("POST /api/draw/convert", &json!({ "pack": project_file("rules/en-ud"), "text": "(S (V go))" })).0,
        422
    );
    assert!(!scratch.path("work").exists());
    assert_eq!(server.send("POST /api/sentences?name=../../outside", &upload, "rāmaḥ".as_bytes()).0, 200);
    let names = |folder: &str| std::fs::read_dir(scratch.path(folder)).unwrap().count();
    assert_eq!((names(""), scratch.read("work/input-1.txt").as_str()), (1, "rāmaḥ\n"));
}

#[test]
fn choices_are_kept_and_a_table_is_saved_with_its_other_columns() {
    let scratch = Scratch::new();
    let table =
        "index\tword\tmorph_analysis\tgloss\n1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\tforest\n2\tyāti\tyā.3.sg\tgoes\n";
    scratch.write("two.tsv", table.repeat(2));
    let server = Server::start(&scratch, &["two.tsv"]);
    let (status, refusal) = server.json("POST /api/sentences/0", &json!({ "choices": ["1.1", "1,karma,2"] }));
    assert!(status == 422 && refusal["error"].as_str().unwrap().contains("no parse has"), "{refusal}");
    let (_, view) = server.json("POST /api/sentences/0", &json!({ "choices": ["1.2"], "accepted": true }));
    assert_eq!((&view["summary"]["parses"], &view["tree"][0]["relation"]), (&json!(1), &json!("karma")));
    assert!(
        scratch
            .run(&["serve", "--port", "0", "--dir", "work"])
            .err
            .contains("another `yojana serve` is using this folder")
    );
    drop(server);
    let server = Server::start(&scratch, &["two.tsv"]);
    assert_eq!(server.json("GET /api/sentences", &Value::Null).1["sentences"].as_array().unwrap().len(), 2);
    assert_eq!(server.json("POST /api/save", &json!({ "format": "table" })).1["accepted"], 1);
    let accepted = "index\tword\tmorph_analysis\tgloss\tmorph_in_context\tkaaraka_sambandha\n\
                    1\tvanam\tvana.n.sg.nom/vana.n.sg.acc\tforest\tvana.n.sg.acc\tkarma,2\n2\tyāti\tyā.3.sg\tgoes\tyā.3.sg\t-\n";
    assert_eq!(scratch.read("work/treebank.tsv"), format!("{accepted}\n{table}\n"));
}

#[test]
fn work_that_cannot_be_read_is_left_as_it_is() {
    for (saved, expected) in [
        ("{\"format\": 3}", "reads work of format 1 to 2"),
        ("{\n\"format\": 1,", "work.json:3: the saved work cannot be read"),
    ] {
        let scratch = Scratch::new();
        let run = scratch.write("work/work.json", saved).run(&["serve", "--port", "0", "--dir", "work"]);
        assert!(run.status == 1 && run.err.contains(expected), "{}", run.err);
        assert_eq!(scratch.read("work/work.json"), saved);
    }
}

#[test]
fn a_work_folder_of_the_first_release_opens_whole() {
    let scratch = Scratch::new();
    for name in ["work/work.json", "work/input-1.txt"] {
        scratch.write(name, std::fs::read(project_file(&format!("tests/released/f98be8c/{name}"))).unwrap());
    }
    let (old, server) = (scratch.read("work/work.json"), Server::start(&scratch, &[]));
    let sentence = server.get("sentences/0");
    assert_eq!((&sentence["accepted"], &sentence["choices"]), (&json!(true), &json!(["1.2"])));
    assert_eq!(sentence["tree"][0]["relation"], "karma");
    let accepted = &serde_json::from_str::<Value>(&old).unwrap()["documents"][0]["work"]["0"]["accepted"];
    assert_eq!(
        (&json!(server.saved("conllu")), &json!(server.saved("table"))),
        (&accepted["conllu"], &accepted["table"])
    );
    // It takes the present format at its first change, and not before.
    assert_eq!(scratch.read("work/work.json"), old);
    server.paste("", "rāmaḥ");
    drop(server);
    assert_eq!(scratch.read("work/work-format-1.json"), old);
    assert!(scratch.read("work/work.json").contains("\"format\": 2"));
    assert_eq!(Server::start(&scratch, &[]).get("sentences/0"), sentence);
}

#[test]
fn trees_of_format_1_keep_their_lines_and_get_ids_of_their_own() {
    let scratch = Scratch::new();
    let accepted = json!({ "conllu": "# sent_id = 1\n1\trāmaḥ\t_\t_\t_\t_\t0\troot\t_\t_\n\n", "table": "" });
    let work = json!({ "0": { "choices": [], "fingerprint": "", "accepted": accepted } });
    let document = json!({ "name": "typed", "script": null, "work": work });
    scratch.write("work/work.json", json!({ "format": 1, "documents": [document, document] }).to_string());
    scratch.write("work/input-1.txt", "rāmaḥ\n").write("work/input-2.txt", "rāmaḥ\nvanam ||\n");
    let saved = Server::start(&scratch, &[]).saved("conllu");
    let ids: Vec<&str> = saved.lines().filter_map(|line| line.strip_prefix("# sent_id = ")).collect();
    assert_eq!((ids, saved.matches("\troot\t").count()), (vec!["typed-1", "typed-2", "typed-3"], 2));
}
