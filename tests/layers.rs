//! Imports go one way. docs/architecture.md says what each layer is for.

#![allow(clippy::unwrap_used)]

use std::path::Path;

/// The lowest first. A module may import only those before it.
const LAYERS: &[&str] = &[
    "error",
    "sorting",
    "model",
    "formats",
    "rules",
    "learner",
    "runner",
    "job",
    "sanskrit",
    "solver",
    "morphology",
    "split",
    "compound",
    "convert",
    "project",
    "parse",
    "find",
    "jobs",
    "regression",
    "tune",
    "streams",
    "pack",
    "workbench",
    "cli",
    "lib",
];

/// The modules above `module` that `source` names.
fn upward_imports(module: &str, source: &str) -> Vec<String> {
    let place = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    let own = place(module);
    assert!(own.is_some(), "`{module}` has no place in LAYERS");
    let paths = regex::Regex::new(r"crate::(\{[^;]*\}|\w+)").unwrap();
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    let named = paths.captures_iter(&code).flat_map(|found| {
        let first = |path: &str| path.trim().split("::").next().unwrap().to_owned();
        found[1].trim_matches(['{', '}']).split(',').map(first).collect::<Vec<_>>()
    });
    named.filter(|name| place(name) > own).collect()
}

#[test]
fn no_module_imports_from_a_higher_layer() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut upward = Vec::new();
    for path in walkdir::WalkDir::new(&source).into_iter().map(|entry| entry.unwrap().into_path()) {
        if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("main.rs") {
            let top = path.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
            let found = upward_imports(top.trim_end_matches(".rs"), &std::fs::read_to_string(&path).unwrap());
            upward.extend(found.into_iter().map(|name| format!("{} imports {name}", path.display())));
        }
    }
    assert_eq!(upward, [""; 0]);
}

#[test]
fn an_upward_import_is_seen_however_it_is_written() {
    let source = "use crate::cli::Status;\nuse crate::{error::Error, tune};\nlet _ = crate::parse::Parser::load;";
    assert_eq!(upward_imports("convert", source), ["cli", "tune", "parse"]);
}
