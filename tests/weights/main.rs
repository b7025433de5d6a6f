//! Rules against fitted weights: a rule has its way, a fit keeps what is known, and an explanation leads to a fix.

#![allow(clippy::unwrap_used, clippy::panic)]

mod beam;
#[path = "../common/mod.rs"]
mod common;
mod explaining;
mod preferences;
mod strength;
mod tuning;

use common::Scratch;

/// A scratch folder with the pack `mine`, which extends `base` with `rules`.
fn extending(base: &str, rules: &str) -> Scratch {
    let scratch = Scratch::new();
    let job = match base {
        "sa-samasa" => "compound",
        "sa-lexicon" => "morphology",
        _ if base.starts_with("en-") => "project",
        _ => "parse",
    };
    scratch.write("mine/pack.toml", format!("format = 1\njob = '{job}'\nextends = '{base}'\n{rules}"));
    scratch
}

fn arc_rule(id: &str, relation: &str, when: &str, rest: &str) -> String {
    format!("[[arc]]\nid = '{id}'\nrelation = '{relation}'\nwhen = \"{when}\"\n{rest}\n")
}

fn parse(scratch: &Scratch, text: &str, flags: &[&str]) -> String {
    scratch.run(&[&["parse", "--rules", "mine", "--text", text], flags].concat()).ok()
}
