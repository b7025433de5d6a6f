//! The accepted results for a corpus, as text that diffs well.
//!
//! After `format<TAB>1`, each input has a line `> words<TAB>fingerprint`, and then one line for
//! each decision: place, word, label, head and rules, separated by tabs. Inputs are sorted by
//! their words, so their order in the corpus does not matter.

use std::collections::BTreeMap;

use crate::error::Fault;
use crate::formats::input::Input;
use crate::job::{Case, Decision};

/// The name of the file in a corpus folder.
pub(crate) const FILE: &str = "accepted.snapshot";
const FORMAT: &str = "format\t1";

/// A snapshot lies among the inputs of its corpus, and passing it over is worth no warning.
pub(crate) fn is_about(warning: &Fault) -> bool {
    warning.file().ends_with(FILE)
}

#[derive(Debug, Default, Clone)]
pub(crate) struct Snapshot(pub BTreeMap<(String, String), Case>);

impl Snapshot {
    pub fn read(input: Input) -> Result<Self, Fault> {
        let file = input.name.clone();
        let (mut cases, mut has_format) = (Vec::<Case>::new(), false);
        for line in input {
            let line = line?;
            let fault =
                |message: &str| Err(Fault::marking(&file, (&line.text, line.number), 0..line.text.len(), message));
            let cells: Vec<&str> = line.text.trim_end().split('\t').collect();
            match (&cells[..], cases.last_mut()) {
                ([""], _) => {}
                ([first, ..], _) if first.starts_with('#') => {}
                _ if !has_format && line.text.trim_end() == FORMAT => has_format = true,
                _ if !has_format => {
                    return fault("this version of Yojana reads snapshots that start with `format`, a tab and `1`");
                }
                ([text, fingerprint], _) if text.starts_with("> ") => {
                    cases.push(Case {
                        text: text[2..].to_owned(),
                        fingerprint: (*fingerprint).to_owned(),
                        ..Case::default()
                    });
                }
                ([place, subject, label, head, rules @ ..], Some(case)) => case.decisions.push(Decision {
                    place: (*place).to_owned(),
                    subject: (*subject).to_owned(),
                    label: (*label).to_owned(),
                    head: if *head == "-" { "" } else { head }.to_owned(),
                    rules: rules.iter().map(|&rule| rule.to_owned()).collect(),
                    ..Decision::default()
                }),
                _ => return fault("this is neither `> words` nor a decision; is a merge conflict left in the file?"),
            }
        }
        Ok(Self(cases.into_iter().map(|case| (case.key(), case)).collect()))
    }

    pub fn write(&self) -> String {
        let mut text =
            format!("# Accepted results. `yojana test --review` and `--accept` write this file.\n{FORMAT}\n");
        for case in self.0.values() {
            text.extend(["\n> ", &case.text, "\t", &case.fingerprint, "\n"]);
            for Decision { place, subject, label, head, rules, .. } in &case.decisions {
                let cells = [place.as_str(), subject, label, if head.is_empty() { "-" } else { head }]
                    .into_iter()
                    .chain(rules.iter().map(String::as_str));
                text.extend([cells.collect::<Vec<_>>().join("\t").as_str(), "\n"]);
            }
        }
        text
    }
}

/// The case with nothing in it that a snapshot could not hold.
pub(crate) fn storable(mut case: Case) -> Case {
    let clean = |text: &mut String| *text = text.replace(char::is_control, " ").trim().to_owned();
    clean(&mut case.text);
    for decision in &mut case.decisions {
        [&mut decision.subject, &mut decision.label].into_iter().chain(&mut decision.rules).for_each(clean);
    }
    case
}
