//! CoNLL-U. What is read and written comes back the same, with ranges and empty nodes.

use crate::error::Fault;
use crate::formats::input::{Input, Line, SentenceSize};
use crate::model::sentence::{Sentence, Word};

pub(crate) const EXTENSIONS: [&str; 2] = ["conllu", "conll"];

/// Whether `line` looks like a word row.
pub(crate) fn is_row(line: &str) -> bool {
    line.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit()) && line.split('\t').count() >= 8
}

/// Each sentence with the number of its first line. A bad sentence is one fault, and the next is read.
pub(crate) fn read(input: Input) -> impl Iterator<Item = Result<(usize, Sentence), Fault>> {
    let (name, mut lines) = (input.name.clone(), input.peekable());
    let is_blank = |line: &Result<Line, Fault>| line.as_ref().is_ok_and(|line| line.text.trim().is_empty());
    std::iter::from_fn(move || {
        let (mut draft, mut fault) = (Draft::default(), None);
        loop {
            let mut follows_blank = false;
            while lines.next_if(is_blank).is_some() {
                follows_blank = true;
            }
            let belongs = |line: &Result<Line, Fault>| match (follows_blank, &fault, draft.first_line) {
                (false, ..) | (_, None, None) => true,
                (_, None, _) => line.as_ref().is_ok_and(|line| draft.goes_on_with(&line.text)),
                _ => false,
            };
            let Some(line) = lines.next_if(belongs) else { break };
            if fault.is_none() {
                let add = |line: Line| draft.add(&line).map_err(|cause| Fault::at_line(&name, line.number, cause));
                fault = line.and_then(add).err();
            }
        }
        fault.map(Err).or_else(|| draft.finish(&name))
    })
}

/// A sentence that is being read.
#[derive(Default)]
struct Draft {
    sentence: Sentence,
    first_line: Option<usize>,
    word_lines: Vec<usize>,
    size: SentenceSize,
}

impl Draft {
    fn add(&mut self, line: &Line) -> Result<(), String> {
        self.first_line.get_or_insert(line.number);
        self.size.add(&line.text)?;
        add_line(&mut self.sentence, &line.text)?;
        self.word_lines.resize(self.sentence.words.len(), line.number);
        Ok(())
    }

    /// Whether `line` cannot start a sentence, or this one has yet to start, so that a blank line before it is a stray one.
    fn goes_on_with(&self, line: &str) -> bool {
        let Self { sentence, .. } = self;
        let id = line.split('\t').next().unwrap_or_default().trim();
        let (number, is_empty_node) = (id.split(['-', '.']).next().unwrap_or_default(), id.contains('.'));
        let is_named_like =
            |name: &str| line.split_once('=').is_some_and(|(own, _)| own.trim_matches(['#', ' ']) == name);
        match sentence.words.len() {
            0 => !["sent_id", "text"].into_iter().any(|name| is_named_like(name) && sentence.comment(name).is_some()),
            count => number.parse() == Ok(count + usize::from(!is_empty_node)),
        }
    }

    fn finish(self, file: &str) -> Option<Result<(usize, Sentence), Fault>> {
        let (first_line, count) = (self.first_line?, self.sentence.words.len());
        let past_the_end = self.sentence.words.iter().position(|word| word.head > Some(count));
        Some(match past_the_end.map(|word| self.word_lines[word]) {
            Some(line) => Err(Fault::at_line(file, line, format!("HEAD is past the last word, which is {count}"))),
            None if count == 0 => Err(Fault::at_line(file, first_line, "the sentence has no words")),
            None => Ok((first_line, self.sentence)),
        })
    }
}

fn add_line(sentence: &mut Sentence, line: &str) -> Result<(), String> {
    if let Some(comment) = line.trim_start().strip_prefix('#') {
        sentence.comments.push(comment.to_owned());
        return Ok(());
    }
    let mut cells: Vec<&str> = line.split('\t').map(|cell| cell.trim_matches(' ')).collect();
    while cells.len() > 10 && cells.last().is_some_and(|cell| cell.trim().is_empty()) {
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
    let (mut other_rows, mut digits) = (sentence.other_rows.iter().peekable(), itoa::Buffer::new());
    for at in 0..=sentence.words.len() {
        while let Some((_, row)) = other_rows.next_if(|(before, _)| *before <= at) {
            out.extend([row, "\n"]);
        }
        let Some(word) = sentence.words.get(at) else { break };
        out += digits.format(at + 1);
        let Word { form, lemma, upos, xpos, feats, relation, deps, misc, .. } = word;
        let head = word.head.map_or("", |head| digits.format(head));
        for cell in [form, lemma, upos, xpos, feats, head, relation, deps, misc] {
            push_cell(&mut out, cell);
        }
        out.push('\n');
    }
    out.push('\n');
    out
}

/// The sentence as its tokens spell it, where a multiword token stands for its words.
pub(crate) fn text_of(sentence: &Sentence) -> String {
    let (mut text, mut previous) = (String::new(), None);
    for (at, word) in sentence.words.iter().enumerate() {
        let range = sentence.range_over(at);
        if range.is_none() || std::mem::replace(&mut previous, range) != range {
            let cell = |column: usize| range.and_then(|row| row.split('\t').nth(column));
            let is_joined = cell(9).unwrap_or(&word.misc).split('|').any(|note| note == "SpaceAfter=No");
            text.extend([cell(1).unwrap_or(&word.form), if is_joined { "" } else { " " }]);
        }
    }
    text.trim_end().to_owned()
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
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn ranges_empty_nodes_and_bare_notes_come_back_the_same() {
        let text = "#newdoc\n# sent_id = a\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\tde\tADP\t_\t_\t2\tcase\t_\tBare\n\
                    2\t_\t_\tDET\t_\tA=B\t0\troot\t0:root\t_\n2.1\tx\t_\t_\t_\t_\t_\t_\t2:dep\t_\n\n";
        let written: String = read(Input::from_text("in", text)).map(|read| write(&read.unwrap().1)).collect();
        assert_eq!(written, text);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_valid_sentences_come_back_the_same(
            comments in vec("#[ a=#\tā]{0,6}", 0..3),
            words in vec((vec("[_#=|\"'a1ā\u{304}\u{200d}]( ?[|=a])?", 8), any::<[bool; 3]>()), 1..5),
        ) {
            let mut text: String = comments.iter().flat_map(|comment| [comment, "\n"]).collect();
            for (id, (cells, [starts_range, has_head, has_empty_node])) in (1..).zip(&words) {
                let row = |id: String, head: &str| format!("{id}\t{}\t{head}\t{}\n", cells[..5].join("\t"), cells[5..].join("\t"));
                text.extend(starts_range.then(|| row(format!("{id}-{}", id + 1), "_")));
                text += &row(id.to_string(), &if *has_head { (id - 1).to_string() } else { "_".to_owned() });
                text.extend(has_empty_node.then(|| row(format!("{id}.1"), "_")));
            }
            let text = (text + "\n").repeat(2);
            let written: String = read(Input::from_text("in", &text)).map(|read| write(&read.unwrap().1)).collect();
            prop_assert_eq!(written, text);
        }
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
