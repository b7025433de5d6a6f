//! A dependency tree drawn for a terminal, with the rule behind each arc.

use unicode_width::UnicodeWidthStr;

use crate::model::sentence::Sentence;

pub(crate) fn write(sentence: &Sentence) -> String {
    let mut out: String = sentence.comments.iter().map(|line| format!("#{}\n", printable(line))).collect();
    let rows = rows(sentence);
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = [width(0), width(1), width(2), 0];
    for row in &rows {
        let pad =
            |(cell, width): (&String, usize)| format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2));
        let line: String = row.iter().zip(widths).map(pad).collect();
        out.extend([line.trim_end(), "\n"]);
    }
    out + "\n"
}

/// The branch and word, the relation, the rule and any remark on each word, heads before their dependents.
fn rows(sentence: &Sentence) -> Vec<[String; 4]> {
    let mut children = vec![Vec::new(); sentence.words.len() + 1];
    for (word, number) in sentence.words.iter().zip(1..) {
        let head = word.head.filter(|&head| head <= sentence.words.len());
        children[head.unwrap_or(0)].push(number);
    }
    let mut rows = Vec::new();
    let mut waiting: Vec<(usize, String, &str)> =
        children[0].iter().rev().map(|&root| (root, String::new(), "")).collect();
    while let Some((number, indent, branch)) = waiting.pop() {
        let word = &sentence.words[number - 1];
        let drawn = format!("{indent}{branch}{} {number}", word.form);
        let plain = word.noted("Unsandhied").filter(|plain| *plain != word.form);
        let close = word.noted("CloseCall").and(word.noted("Margin")).map(|margin| format!("(close call: {margin})"));
        let remark = plain
            .into_iter()
            .chain(word.is_guessed().then_some("(guessed)"))
            .chain(close.as_deref())
            .collect::<Vec<_>>()
            .join(" ");
        rows.push([drawn.as_str(), &word.relation, word.rule.as_deref().unwrap_or(""), &remark].map(printable));
        let indent = indent + &branch.replace("├─", "│ ").replace("└─", "  ");
        for (from_last, &child) in children[number].iter().rev().enumerate() {
            waiting.push((child, indent.clone(), if from_last == 0 { "└─ " } else { "├─ " }));
        }
    }
    rows
}

/// Users' text must not steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
