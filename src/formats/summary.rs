//! The compact display of all parses, for a terminal and as JSON.

use std::fmt::Write;

use crate::formats::trees::terminal::printable;
use crate::model::summary::{Alternative, Summary};

/// Each word, its analyses under it, and its arcs under those. `*` marks the best parse.
pub(crate) fn text(summary: &Summary) -> String {
    let mut out = format!("# text = {}\n", printable(summary.best.comment("text").unwrap_or_default()));
    let _ = writeln!(out, "# parses = {}{}", if summary.has_more { "more than " } else { "" }, summary.parses);
    out.extend(summary.best.comment("partial").map(|reason| format!("# partial = {}\n", printable(reason))));
    if !summary.is_complete {
        out += "# unproven = the search ran out of steps; an option marked ? may be in no parse\n";
    }
    for word in &summary.words {
        let _ = writeln!(out, "{} {}", word.number, printable(&word.form));
        for Alternative { choice, label, rule, is_best, is_sure, is_guessed } in
            word.analyses.iter().chain(&word.relations)
        {
            let mark = if *is_best {
                '*'
            } else if *is_sure {
                ' '
            } else {
                '?'
            };
            let remark = if *is_guessed { "  (guessed)" } else { "" };
            let _ = writeln!(out, "  {mark} {choice}  {}{remark}", printable(rule.as_ref().unwrap_or(label)));
        }
    }
    out + "\n"
}

/// One line.
pub(crate) fn json(summary: &Summary) -> String {
    format!("{}\n", serde_json::json!({ "format": 1, "text": summary.best.comment("text"), "summary": summary }))
}
