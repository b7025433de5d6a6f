//! The packs, their corpora and the workbench's page are built into the binary, so a change to them must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=rules");
    println!("cargo::rerun-if-changed=corpora");
    println!("cargo::rerun-if-changed=src/workbench/page");
}
