//! The packs under `rules/` and their corpora are built into the binary, so a change to them must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=rules");
    println!("cargo::rerun-if-changed=corpora");
}
