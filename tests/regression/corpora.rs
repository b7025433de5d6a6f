//! Every bundled pack against its examples and its corpus.

use crate::common::{Scratch, project_file};

#[test]
fn every_pack_passes_its_tests_strictly_as_built_in_and_as_a_copy() {
    let scratch = Scratch::new();
    let mut reports = String::new();
    for line in scratch.run(&["packs"]).ok().lines() {
        let [name, job] = [0, 1].map(|at| line.split_whitespace().nth(at).unwrap());
        if job == "shared" {
            continue;
        }
        let built_in = scratch.run(&["test", "--strict", name]);
        assert!(
            built_in.status == 0 && built_in.out.ends_with("as accepted\n"),
            "{name}: {}{}",
            built_in.out,
            built_in.err
        );
        reports += &format!("{name}\n{}", built_in.out);
        let copy = format!("my-{name}");
        scratch.run(&["init", &copy, "--from", name]).ok();
        assert_eq!(scratch.run(&["test", &copy]).ok(), built_in.out);
        assert_eq!(scratch.run(&["check", &copy]).err, "", "{name} has warnings");
    }
    insta::assert_snapshot!(reports);
}

#[test]
fn the_schema_knows_the_keys_and_types_of_each_job() {
    let schema =
        |pack: &str| serde_json::from_str::<serde_json::Value>(&Scratch::new().run(&["schema", pack]).ok()).unwrap();
    let arc = &schema("sa-minimal")["properties"]["arc"]["items"];
    assert_eq!((&arc["properties"]["cost"]["type"], &arc["additionalProperties"]), (&"number".into(), &false.into()));
    assert_eq!(arc["properties"]["examples"]["items"]["type"], "string");
    let convert = schema("en-ud");
    assert!(convert["properties"]["reattach"].is_object() && convert["properties"]["arc"].is_null());
}

/// `.ci/run` installs the validator.
#[test]
#[ignore = "needs check-jsonschema"]
fn every_bundled_pack_fits_its_schema_and_a_misspelt_key_does_not() {
    let validator = crate::common::outside_program("YOJANA_SCHEMA_VALIDATOR", "check-jsonschema");
    let scratch = Scratch::new();
    let fits = |pack: &str, files: Vec<std::path::PathBuf>| {
        scratch.write("schema.json", scratch.run(&["schema", pack]).ok());
        let done = std::process::Command::new(&validator)
            .arg("--schemafile")
            .arg(scratch.path("schema.json"))
            .args(files)
            .output()
            .unwrap();
        (done.status.success(), String::from_utf8(done.stdout).unwrap())
    };
    for pack in std::fs::read_dir(project_file("rules")).unwrap().map(|entry| entry.unwrap().path()) {
        let files = std::fs::read_dir(&pack).unwrap().map(|entry| entry.unwrap().path());
        let (is_valid, said) = fits(
            pack.to_str().unwrap(),
            files.filter(|file| file.extension().is_some_and(|it| it == "toml")).collect(),
        );
        assert!(is_valid, "{said}");
    }
    scratch.write("wrong.toml", "[[arc]]\nid = \"a\"\nwhem = \"dep.case\"\n");
    assert!(!fits("sa-minimal", vec![scratch.path("wrong.toml")]).0);
}
