//! The linguist's loop: `test`, `diff`, `explain`, `coverage`, and the warnings of `check`.

#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;
mod corpora;
mod reports;
mod snapshots;

use common::Scratch;

const HEADER: &str = "index\tword\tmorph_analysis\tkaaraka_sambandha\n";
/// Both have a neuter that may be agent or object, and `sa-minimal` takes it for the agent.
const EATS: &str = "1\tphalam\tphala.n.sg.nom/phala.n.sg.acc\tkarma,2\n2\tkhādati\tkhād.3.sg\t-\n";
const FALLS: &str = "1\tpattram\tpattra.n.sg.nom/pattra.n.sg.acc\tkartā,2\n2\tāpatati\tpat.3.sg\t-\n";
/// Mends the first of those and breaks the second.
const NEUTER_OBJECT: &str = "[[arc]]\nid = \"neuter-object\"\nrelation = \"karma\"\nwhen = \"dep.case = acc and dep.gender = n and head.finite\"\ncost = -1\n";

/// The pack `mine`, which extends `sa-minimal` and has those two sentences accepted as its corpus.
fn accepted() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine/pack.toml", "format = 1\njob = \"parse\"\nextends = \"sa-minimal\"\n");
    scratch.write("mine/corpus/two.tsv", [HEADER, EATS, HEADER, FALLS].concat());
    scratch.run(&["test", "mine", "--accept"]).ok();
    scratch
}
