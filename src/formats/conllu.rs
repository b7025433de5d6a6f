//! CoNLL-U. What is read and written comes back the same, with ranges and empty nodes.

use std::fmt::Write;

use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::model::sentence::{Sentence, Word};

/// Whether `line` looks like a word row.
pub(crate) fn is_row(line: &str) -> bool {
    line.starts_with(|c: char| c.is_ascii_digit()) && line.split('\t').count() >= 8
}

/// Each sentence with the number of its first line. A bad sentence is one fault, and the next is read.
pub(crate) fn read(mut input: Input) -> impl Iterator<Item = Result<(usize, Sentence), Fault>> {
    std::iter::from_fn(move || {
        let name = input.name.clone();
        let is_blank = |line: &Result<Line, Fault>| line.as_ref().is_ok_and(|line| line.text.trim().is_empty());
        let (mut sentence, mut word_lines) = (Sentence::default(), Vec::new());
        let mut first_line = None;
        for line in input.by_ref().skip_while(is_blank).take_while(|line| !is_blank(line)) {
            if matches!(first_line, Some(Err(_))) {
                continue;
            }
            let number = line.and_then(|line| {
                add_line(&mut sentence, &line.text).map_err(|cause| Fault::at_line(&name, line.number, cause))?;
                word_lines.resize(sentence.words.len(), line.number);
                Ok(line.number)
            });
            if first_line.is_none() || number.is_err() {
                first_line = Some(number);
            }
        }
        Some(first_line?.and_then(|first_line| {
            let count = sentence.words.len();
            if let Some((_, &line)) = sentence.words.iter().zip(&word_lines).find(|(word, _)| word.head > Some(count)) {
                return Err(Fault::at_line(&name, line, format!("HEAD is past the last word, which is {count}")));
            }
            if count == 0 {
                return Err(Fault::at_line(&name, first_line, "the sentence has no words"));
            }
            Ok((first_line, sentence))
        }))
    })
}

fn add_line(sentence: &mut Sentence, line: &str) -> Result<(), String> {
    if let Some(comment) = line.trim_start().strip_prefix('#') {
        sentence.comments.push(comment.to_owned());
        return Ok(());
    }
    let mut cells: Vec<&str> = line.split('\t').map(|cell| cell.trim_matches(' ')).collect();
    while cells.len() > 10 && cells.last() == Some(&"") {
        cells.pop();
    }
    let [id, form, lemma, upos, xpos, feats, head, relation, deps, misc] = cells[..] else {
        return Err(format!("a CoNLL-U row has 10 columns separated by tabs, and this has {}", cells.len()));
    };
    let is_number = |text: &str| text.parse::<usize>().is_ok();
    if id.split_once(['-', '.']).is_some_and(|(first, last)| is_number(first) && is_number(last)) {
        sentence.other_rows.push((sentence.words.len(), cells.join("\t")));
        return Ok(());
    }
    let expected = sentence.words.len() + 1;
    if id.parse() != Ok(expected) {
        let hint = if id == "1" { "; is a blank line missing before it?" } else { "" };
        return Err(format!("ID is `{id}` where {expected} should come{hint}"));
    }
    if form.is_empty() {
        return Err("FORM is empty".to_owned());
    }
    let head = match head {
        "_" | "" => None,
        number => Some(number.parse().map_err(|_| format!("HEAD is `{number}`, which is no word number"))?),
    };
    let text = |cell: &str| if cell == "_" { String::new() } else { cell.to_owned() };
    sentence.words.push(Word {
        form: form.to_owned(),
        lemma: text(lemma),
        upos: text(upos),
        xpos: text(xpos),
        feats: text(feats),
        head,
        relation: text(relation),
        deps: text(deps),
        misc: text(misc),
        rule: None,
    });
    Ok(())
}

/// The sentence, with the blank line that ends it.
pub(crate) fn write(sentence: &Sentence) -> String {
    let mut out = String::with_capacity(128 + 80 * sentence.words.len());
    for comment in &sentence.comments {
        out.extend(["#", comment, "\n"]);
    }
    let mut other_rows = sentence.other_rows.iter().peekable();
    for at in 0..=sentence.words.len() {
        while let Some((_, row)) = other_rows.next_if(|(before, _)| *before <= at) {
            out.extend([row, "\n"]);
        }
        let Some(word) = sentence.words.get(at) else { break };
        let _ = write!(out, "{}", at + 1);
        for cell in [&word.form, &word.lemma, &word.upos, &word.xpos, &word.feats] {
            push_cell(&mut out, cell);
        }
        let _ = match word.head {
            Some(head) => write!(out, "\t{head}"),
            None => write!(out, "\t_"),
        };
        for cell in [&word.relation, &word.deps, &word.misc] {
            push_cell(&mut out, cell);
        }
        out.push('\n');
    }
    out.push('\n');
    out
}

fn push_cell(out: &mut String, cell: &str) {
    out.push('\t');
    if cell.is_empty() {
        out.push('_');
    } else if memchr::memchr3(b'\t', b'\n', b'\r', cell.as_bytes()).is_some() {
        out.push_str(&cell.replace(['\t', '\n', '\r'], " "));
    } else {
        out.push_str(cell);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_empty_nodes_and_bare_notes_come_back_the_same() {
        let text = "#newdoc\n# sent_id = a\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\tde\tADP\t_\t_\t2\tcase\t_\tBare\n\
                    2\t_\t_\tDET\t_\tA=B\t0\troot\t0:root\t_\n2.1\tx\t_\t_\t_\t_\t_\t_\t2:dep\t_\n\n";
        let written: String = read(Input::from_text("in", text)).map(|read| write(&read.unwrap().1)).collect();
        assert_eq!(written, text);
    }

    #[test]
    fn a_bad_sentence_is_reported_and_the_next_is_read() {
        let row = |id: &str, head: &str| format!("{id}\ta\t_\t_\t_\t_\t{head}\t_\t_\t_\n");
        let text = [row("1", "0") + &row("3", "1"), row("1", "7"), row("1", "0")].join("\n");
        let results =
            read(Input::from_text("in", &text)).map(|read| read.map(|(line, _)| line).map_err(|f| f.to_string()));
        let errors = ["in:2: ID is `3` where 2 should come", "in:4: HEAD is past the last word, which is 1"];
        assert_eq!(results.collect::<Vec<_>>(), [Err(errors[0].into()), Err(errors[1].into()), Ok(6)]);
    }
}
