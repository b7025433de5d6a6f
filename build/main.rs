//! Builds the packs and their corpora into the binary, with an index of each large file, so that none is read at start-up.
//!
//! The text files stay the source. An index only says where a row begins, or holds the numbers of a file by their keys.

#![allow(dead_code, reason = "the modules that are shared with the crate also serve it in other ways")]

#[path = "../src/formats/script/iast.rs"]
mod iast;
mod indexes;
#[path = "../src/rules/bundled/line_index.rs"]
mod line_index;
#[path = "../src/rules/bundled/slot_table.rs"]
mod slot_table;
#[path = "../src/rules/symbol.rs"]
mod symbol;
#[path = "../src/rules/bundled/typed_rows.rs"]
mod typed_rows;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    println!("cargo::rerun-if-changed=src/workbench/page");
    let (root, out) = (PathBuf::from(env::var("CARGO_MANIFEST_DIR")?), PathBuf::from(env::var("OUT_DIR")?));
    for tree in ["rules", "corpora"] {
        println!("cargo::rerun-if-changed={tree}");
        let mut code = String::from("&[\n");
        for folder in sorted_entries(&root.join(tree))?.iter().filter(|entry| entry.is_dir()) {
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            writeln!(code, "Folder {{ name: {name:?}, files: &[")?;
            let is_typed =
                fs::read_to_string(folder.join("pack.toml")).is_ok_and(|it| it.contains("job = \"compound\""));
            for file in files_under(folder)? {
                let path = file.strip_prefix(folder)?.to_string_lossy().replace('\\', "/");
                let stem = out.join(format!("{tree}-{name}-{}", path.replace('/', "-")));
                let index = if tree == "rules" { index_of(&file, &path, is_typed, &stem)? } else { "None".to_owned() };
                // Cargo reuses this output for a copy of the project in another folder, so it must not name this one.
                let place = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), {:?})", format!("/{tree}/{name}/{path}"));
                writeln!(code, "File {{ path: {path:?}, text: include_str!({place}), index: {index} }},")?;
            }
            code += "] },\n";
        }
        write_if_changed(&out.join(format!("{tree}.rs")), (code + "]\n").as_bytes())?;
    }
    Ok(())
}

/// Writes the parts of the file's index beside `stem`, and gives the expression that includes them.
fn index_of(file: &Path, path: &str, is_typed: bool, stem: &Path) -> Outcome<String> {
    let Some(index) = indexes::of(path, &fs::read_to_string(file)?, is_typed) else { return Ok("None".to_owned()) };
    let mut code = format!("Some(Index {{ rows: {}, ", index.rows);
    let parts = [
        ("lines", index.lines.table_bytes()),
        ("starts", index.lines.starts()),
        ("sums", index.sums.bytes()),
        ("typed", &index.typed),
    ];
    for (part, bytes) in parts {
        let file = PathBuf::from(format!("{}.{part}", stem.display()));
        write_if_changed(&file, bytes)?;
        write!(code, "{part}: &Aligned(*include_bytes!({file:?})), ")?;
    }
    Ok(code + "})")
}

fn write_if_changed(file: &Path, bytes: &[u8]) -> Outcome<()> {
    if fs::read(file).ok().as_deref() != Some(bytes) {
        fs::write(file, bytes)?;
    }
    Ok(())
}

/// Those that are not hidden.
fn sorted_entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().unwrap_or_default().to_string_lossy().starts_with('.'));
    entries.sort();
    Ok(entries)
}

fn files_under(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in sorted_entries(folder)? {
        files.extend(if entry.is_dir() { files_under(&entry)? } else { vec![entry] });
    }
    Ok(files)
}
