//! What `link-parser -postscript=1 -constituents=1` prints. Its diagrams and messages are passed over,
//! and so is each linkage of a sentence after its first.

use crate::error::Fault;
use crate::formats::input::Input;
use crate::model::alignment::{Linkage, LinkedWord};

const LEFT_WALL: &str = "LEFT-WALL";
const RIGHT_WALL: &str = "RIGHT-WALL";
/// No linkage or constituent tree is longer; past this a broken one stops growing.
const MAX_BYTES: usize = 1 << 20;

/// Whether `line` is one that only link-parser prints.
pub(crate) fn is_sign(line: &str) -> bool {
    ["[(", "postscript set to", "constituents set to", "link-grammar:"].iter().any(|start| line.starts_with(start))
        || line.trim_start().starts_with(LEFT_WALL)
}

/// Each linkage with the number of its first line. A broken one is one fault, and the next is read.
pub(crate) fn read(mut input: Input) -> impl Iterator<Item = Result<(usize, Linkage), Fault>> {
    std::iter::from_fn(move || {
        let (mut constituents, mut is_in_tree, mut is_further) = (String::new(), false, false);
        let first = loop {
            // A line that cannot be decoded costs a sentence only if it is part of a linkage.
            let Ok(line) = input.next()? else { continue };
            is_further = linkage_number(&line.text).map_or(is_further, |number| number > 1);
            if line.text.starts_with("[(") {
                if !std::mem::take(&mut is_further) {
                    break line;
                }
                (constituents, is_in_tree) = (String::new(), false);
                // Its further lines of words start like a constituent tree.
                while input.peek(1).any(|line| line.starts_with('(')) {
                    input.next();
                }
            }
            if line.text.starts_with('(') {
                constituents.clear();
            }
            is_in_tree = line.text.starts_with('(') || (is_in_tree && !line.text.trim().is_empty());
            if is_in_tree && constituents.len() < MAX_BYTES {
                constituents.extend([" ", &line.text]);
            }
        };
        let (mut words, mut links) = (first.text.trim().to_owned(), String::new());
        let goes_on = |line: &str| !line.trim().is_empty() && !line.starts_with("[(");
        while words.len() + links.len() < MAX_BYTES && !is_whole(&links) && input.peek(1).any(goes_on) {
            let Some(Ok(line)) = input.next() else { break };
            let part = if links.is_empty() && line.text.starts_with('(') { &mut words } else { &mut links };
            part.push_str(line.text.trim());
        }
        let linkage = build(&words, &links, &constituents);
        Some(linkage.map(|built| (first.number, built)).map_err(|why| Fault::at_line(&input.name, first.number, why)))
    })
}

/// The 2 of `Linkage 2, cost vector = …`, which may follow the program's prompt.
fn linkage_number(line: &str) -> Option<usize> {
    line.split_once(", cost vector")?.0.rsplit_once("Linkage ")?.1.parse().ok()
}

fn is_whole(links: &str) -> bool {
    links == "[]" || links.ends_with("]]")
}

fn build(words: &str, links: &str, constituents: &str) -> Result<Linkage, String> {
    let listed = words.strip_prefix("[(").and_then(|rest| rest.strip_suffix(")]"));
    let (Some(listed), true) = (listed, is_whole(links)) else {
        return Err("this linkage is cut short: it needs a list of words and then a list of links".to_owned());
    };
    let all: Vec<&str> = listed.split(")(").collect();
    let first = usize::from(all.first() == Some(&LEFT_WALL));
    let end = all.len() - usize::from(all.last() == Some(&RIGHT_WALL));
    let mut linkage = Linkage { words: all[first..end].iter().map(|text| word(text)).collect(), links: Vec::new() };
    for written in links.split(['[', ']']).filter(|written| !written.trim().is_empty()) {
        // A right wall that is not shown can still be linked.
        let (left, right, name) = link(written)
            .filter(|&(left, right, _)| left < right && right <= all.len())
            .ok_or_else(|| format!("`[{written}]` is no link between two of the {} words", all.len()))?;
        if left >= first && right < end {
            linkage.links.push((left - first, right - first, name.to_owned()));
        }
    }
    let labels = innermost_labels(constituents);
    if labels.len() == linkage.words.len() {
        linkage.words.iter_mut().zip(labels).for_each(|(word, label)| word.constituent = label.to_owned());
    }
    Ok(linkage)
}

/// `2 6 0 (Ss*s)`. The third number is a height for drawing, and is often garbage.
fn link(written: &str) -> Option<(usize, usize, &str)> {
    let [left, right, _, name] = written.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    Some((left.parse().ok()?, right.parse().ok()?, name.strip_prefix('(')?.strip_suffix(')')?))
}

/// `girl.n`, `drew.v-d`, the unlinked `[the]`, or a guess such as `xyz[?].n` and `Ram[!<CAPITALIZED-WORDS>]`.
fn word(written: &str) -> LinkedWord {
    let unlinked = written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|rest| !rest.is_empty());
    let written = unlinked.unwrap_or(written);
    let is_subscript = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_lowercase() || c == '#') && !text.contains(|c: char| c.is_uppercase())
    };
    let split = written.rsplit_once('.').filter(|(form, subscript)| !form.is_empty() && is_subscript(subscript));
    let (form, subscript) = split.unwrap_or((written, ""));
    let mark = ["[?", "[!", "[~", "[&"].iter().filter_map(|mark| form.find(mark)).min().filter(|&at| at > 0);
    let form = form[..mark.unwrap_or(form.len())].to_owned();
    LinkedWord { form, subscript: subscript.to_owned(), constituent: String::new() }
}

/// For each word of a bracketed tree, the label nearest above it. Brackets that are words are printed as braces.
fn innermost_labels(tree: &str) -> Vec<&str> {
    let (mut open, mut labels) = (Vec::new(), Vec::new());
    for token in tree.split_whitespace() {
        let text = token.trim_end_matches(')');
        match text.strip_prefix('(') {
            Some(label) => open.push(label),
            None if text.is_empty() => {}
            None => labels.push(open.last().copied().unwrap_or_default()),
        }
        open.truncate(open.len().saturating_sub(token.len() - text.len()));
    }
    labels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walls_marks_and_wrapped_lines_are_undone() {
        let text = "Found 1 linkage\n(S (NP Ram{!} {the} { 3.5 })\n   (VP ran.v-d)\n   .)\n\n\
                    [(LEFT-WALL)(Ram[!<CAPITALIZED-WORDS>])([the])(()(3.5[!])())\n(ran.v-d)(.)(RIGHT-WALL)]\n\
                    [[0 1 0 (Wd)][1 6 -14025 (Ss*s)]\n[7 8 0 (RW)]]\n[0]\n\n[(of)]\n[]\n[0]\n";
        let read: Vec<Linkage> = read(Input::from_text("in", text)).map(|read| read.unwrap().1).collect();
        let words = read[0].words.iter().map(|word| format!("{}/{}/{}", word.form, word.subscript, word.constituent));
        assert_eq!(words.collect::<Vec<_>>().join(" "), "Ram//NP the//NP (//NP 3.5//NP )//NP ran/v-d/VP .//S");
        assert_eq!(read[0].links, [(0, 5, "Ss*s".to_owned())]);
        assert_eq!((read.len(), read[1].words.len(), read[1].links.len()), (2, 1, 0));
    }

    #[test]
    fn a_broken_linkage_costs_only_itself() {
        let text = "[(a)(b)]\n[[0 1 0 (D)]\n[(a)(b)]\n[[0 9 0 (D)]]\n[(a)(b)]\n[[0 1 0 (D)]]\n";
        let lines = read(Input::from_text("in", text)).map(|read| read.map(|(line, _)| line).map_err(|f| f.line()));
        assert_eq!(lines.collect::<Vec<_>>(), [Err(Some(1)), Err(Some(3)), Ok(5)]);
    }
}
