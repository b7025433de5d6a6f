//! A tree on one line, in a form that the reader takes back.

use std::fmt::Write;

use super::build::spells;
use super::{DISPLACEMENT_TRACE, ID_COMMENT, Style};
use crate::model::phrase::{NodeKind, PhraseTree};

/// The tree with its fields, and a line ending.
pub(crate) fn write(tree: &PhraseTree, style: Style) -> String {
    let one_line = |text: &str| text.replace(char::is_control, " ");
    if style == Style::Penn {
        let comment = |(name, value): &(String, String)| format!("# {} = {}\n", one_line(name), one_line(value));
        return tree.fields.iter().map(comment).collect::<String>() + &brackets(tree, style) + "\n";
    }
    let field = |name: &str| {
        let value = one_line(tree.field(&name.to_lowercase())?);
        Some(format!("{name}{{{}}}\n", if has_paired_braces(&value) { value } else { value.replace(['{', '}'], "|") }))
    };
    let [before, after]: [String; 2] =
        [["Example", "Source"], ["Gloss", "Comment"]].map(|names| names.into_iter().filter_map(field).collect());
    let id = tree.field("sent_id").map_or(String::new(), |id| format!("{ID_COMMENT}{}\n", one_line(id)));
    if before.is_empty() && after.is_empty() {
        return id + &brackets(tree, style) + "\n";
    }
    format!("{id}{before}Parse\n{}\n{after}\n", brackets(tree, style))
}

fn has_paired_braces(text: &str) -> bool {
    let step = |depth: usize, c| (depth + usize::from(c == '{')).checked_sub(usize::from(c == '}'));
    text.chars().try_fold(0, step) == Some(0)
}

fn brackets(tree: &PhraseTree, style: Style) -> String {
    let (mut out, markers, mut open) = (String::new(), tree.markers(), Vec::<usize>::new());
    for at in 0..=tree.nodes.len() {
        while let Some(phrase) = open.pop_if(|phrase| !tree.span(*phrase).contains(&at)) {
            let _ = match (style, markers[phrase]) {
                (Style::Penn, _) => write!(out, ")"),
                (Style::Gillon, Some(marker)) => write!(out, " ${marker} ]"),
                (Style::Gillon, None) => write!(out, " ]"),
            };
        }
        let Some(node) = tree.nodes.get(at) else { break };
        out.push_str(if at == 0 { "" } else { " " });
        open.extend((node.kind == NodeKind::Phrase).then_some(at));
        out += &match style {
            Style::Penn => penn(tree, at, markers[at]),
            Style::Gillon => gillon(tree, at, markers[at]),
        };
    }
    out
}

fn penn(tree: &PhraseTree, at: usize, marker: Option<usize>) -> String {
    let atom = |text: &str| text.replace('(', "-LRB-").replace(')', "-RRB-").replace(char::is_whitespace, "_");
    let (node, index) = (&tree.nodes[at], marker.map_or(String::new(), |marker| format!("-{marker}")));
    match &node.kind {
        NodeKind::Phrase => format!("({}{index}", atom(&node.label)),
        NodeKind::Word { form, .. } if node.label.is_empty() => format!("(X{index} {})", atom(form)),
        NodeKind::Word { form, .. } => format!("({}{index} {})", atom(&node.label), atom(form)),
        NodeKind::Gap => "(-NONE- *)".to_owned(),
        NodeKind::EmptyHead => "(-NONE- 0)".to_owned(),
        NodeKind::Site { displaced } => {
            format!("({} (-NONE- {DISPLACEMENT_TRACE}{index}))", atom(&tree.nodes[*displaced].label))
        }
    }
}

fn gillon(tree: &PhraseTree, at: usize, marker: Option<usize>) -> String {
    let node = &tree.nodes[at];
    let label = node.label.replace(|c: char| c.is_whitespace() || "[]()%$!{\\".contains(c), "_");
    let label = if label.starts_with(char::is_alphabetic) { label } else { format!("X{label}") };
    match &node.kind {
        NodeKind::Phrase => format!("[{label}"),
        NodeKind::Word { form, structure, .. } => {
            let word = structure.clone().filter(|structure| spells(structure, form)).unwrap_or_else(|| escaped(form));
            match marker {
                Some(marker) => format!("[{label} {word} ${marker} ]"),
                None if node.label.is_empty() => word,
                None => format!("[{label} {word} ]"),
            }
        }
        NodeKind::Gap => "__".to_owned(),
        NodeKind::EmptyHead => "0".to_owned(),
        NodeKind::Site { .. } => format!("!{}", marker.unwrap_or(0)),
    }
}

fn escaped(form: &str) -> String {
    let mut out = String::from(if matches!(form, "0" | "__" | "Parse") { "\\" } else { "" });
    for letter in form.chars() {
        if letter.is_whitespace() || "[]()%$!{\\".contains(letter) {
            out.push('\\');
        }
        out.push(if letter.is_control() { ' ' } else { letter });
    }
    out
}
