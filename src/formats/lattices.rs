//! The parser's input in any of its formats, as lattices.

use std::sync::Arc;

use crate::error::Fault;
use crate::formats::input::{Input, Line};
use crate::formats::script::Script;
use crate::formats::table::{self, Column, RawTable, Table};
use crate::formats::{conllu, text};
use crate::model::lattice::{Answer, Description, Lattice, Slot, is_word};
use crate::model::sentence::{Sentence, Word};

/// The files of a folder that are read.
pub(crate) const EXTENSIONS: [&str; 9] = ["tsv", "csv", "xlsx", "conllu", "txt", "itx", "htm", "html", "xml"];
pub(crate) const UNNAMED_SCRIPT: &str =
    "the script cannot be told: ASCII could be IAST, SLP1, WX, Harvard-Kyoto, Velthuis or ITRANS";
/// The format and the script are told from this many lines.
const FIRST_LINES: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum LatticeFormat {
    /// Analysis tables
    Table,
    /// Plain text, HTML, TEI or ITRANS
    Text,
    /// CoNLL-U with features
    Conllu,
}

/// One sentence, cut from its input. The rest of the reading can be done on any thread.
#[derive(Clone)]
pub(crate) struct Raw {
    script: Option<Script>,
    body: Body,
}

#[derive(Clone)]
enum Body {
    Table(RawTable),
    Conllu(Arc<str>, usize, Sentence),
    Text(Arc<str>, text::Sentence),
}

/// One sentence, read.
pub(crate) struct Read {
    pub lattice: Lattice,
    /// `None` for ASCII that nobody has named.
    pub script: Option<Script>,
    /// Nobody has named the script, and it is a table in ASCII, which is taken for WX.
    pub is_taken_for_wx: bool,
    /// The table that it came from. Its entries are the lattice's tokens.
    pub table: Option<Table>,
    /// The tokens of a sentence of Sanskrit text.
    pub tokens: Vec<text::Token>,
}

/// The sentences of `input`. What is not given of its format and script is detected.
pub(crate) fn split(
    input: Input,
    format: Option<LatticeFormat>,
    script: Option<Script>,
) -> Box<dyn Iterator<Item = Result<Raw, Fault>>> {
    split_at(input, format, script, text::SentenceEnd::Line)
}

/// Like [`split`], with `end` to say what ends a sentence of text.
pub(crate) fn split_at(
    mut input: Input,
    format: Option<LatticeFormat>,
    script: Option<Script>,
    end: text::SentenceEnd,
) -> Box<dyn Iterator<Item = Result<Raw, Fault>>> {
    let name = input.name.clone();
    match format.or_else(|| detect(&mut input)) {
        Some(LatticeFormat::Conllu) => {
            let forms = || {
                input
                    .peek(FIRST_LINES)
                    .filter(|line| conllu::is_row(line))
                    .filter_map(|row| row.split('\t').nth(1))
                    .find_map(Script::detect)
            };
            let script = script.or_else(forms);
            Box::new(conllu::read(input).map(move |read| {
                read.map(|(line, sentence)| Raw { script, body: Body::Conllu(name.clone(), line, sentence) })
            }))
        }
        Some(LatticeFormat::Table) => tables(input, script),
        // A table that has lost its header must not be parsed as text.
        None if input.peek(FIRST_LINES).any(is_row) && !text::is_text_with_cells(&mut input, script) => {
            tables(input, script)
        }
        Some(LatticeFormat::Text) | None => Box::new(
            text::sentences(input, script, end)
                .map(move |read| read.map(|it| Raw { script: it.script, body: Body::Text(name.clone(), it) })),
        ),
    }
}

/// The format that the first lines of `input` show, unless they may be text.
pub(crate) fn detect(input: &mut Input) -> Option<LatticeFormat> {
    let of_line = |line: &str| {
        let table = table::header_separator(line).map(|_| LatticeFormat::Table);
        table.or_else(|| (conllu::is_row(line) || line.starts_with("# sent_id")).then_some(LatticeFormat::Conllu))
    };
    let first = input.peek(1).find_map(of_line);
    first.or_else(|| input.peek(FIRST_LINES).find_map(of_line))
}

/// Whether a line has cells or an analysis. Text may be indented with tabs, and have braces:
/// Velthuis's `{}`, ITRANS's `{\m+}`, a number or a remark.
fn is_row(line: &str) -> bool {
    let opens_tags = |(at, _): (usize, &str)| {
        !line[..at].ends_with(char::is_whitespace) && at > 0 && line[at + 1..].starts_with(char::is_alphabetic)
    };
    !text::is_blank_or_comment(line) && (line.trim().contains('\t') || line.match_indices('{').any(opens_tags))
}

fn tables(input: Input, script: Option<Script>) -> Box<dyn Iterator<Item = Result<Raw, Fault>>> {
    Box::new(table::split(input).map(move |table| table.map(|table| Raw { script, body: Body::Table(table) })))
}

impl Raw {
    /// A sentence that has the columns of CoNLL-U and comes from no file.
    pub fn of_sentence(sentence: Sentence, script: Option<Script>) -> Self {
        Self { script, body: Body::Conllu("sentence".into(), 1, sentence) }
    }

    pub fn is_conllu(&self) -> bool {
        matches!(self.body, Body::Conllu(..))
    }

    /// The line on which it starts, if it is a sentence of text.
    pub fn text_line(&self) -> Option<usize> {
        if let Body::Text(_, sentence) = &self.body { Some(sentence.line.number) } else { None }
    }

    /// The id that the input gives it: that of its verse, its `sent_id`, or the name of its table.
    pub fn own_id(&self) -> Option<&str> {
        match &self.body {
            Body::Table(table) => Some(&table.id),
            Body::Conllu(_, _, sentence) => sentence.comment("sent_id"),
            Body::Text(_, sentence) => sentence.has_own_id.then_some(&sentence.id),
        }
    }

    /// Its text and the script of that, if it is a sentence of text.
    pub fn text(&self) -> Option<(&str, Option<Script>)> {
        if let Body::Text(_, sentence) = &self.body { Some((&sentence.line.text, self.script)) } else { None }
    }

    /// Where the language has no scripts to tell apart, text is only split at spaces.
    pub fn read(self, has_scripts: bool) -> Result<Read, Fault> {
        match self.body {
            Body::Table(table) => {
                let table = table.read()?;
                // Relation names are kept in IAST, so calling another language's table IAST leaves them alone.
                let script = if has_scripts { self.script.unwrap_or_else(|| table.script()) } else { Script::Iast };
                let is_taken_for_wx = self.script.is_none() && script == Script::Wx;
                Ok(Read {
                    lattice: from_table(&table),
                    script: Some(script),
                    is_taken_for_wx,
                    table: Some(table),
                    tokens: Vec::new(),
                })
            }
            Body::Text(file, text::Sentence { line, place, .. }) if !has_scripts => {
                let token = |form: &str| {
                    let start = form.as_ptr().addr() - line.text.as_ptr().addr();
                    let Description { form: bare, is_supplied, .. } = Description::new(form, "");
                    text::Token {
                        form: form.to_owned(),
                        bare,
                        is_supplied,
                        is_punctuation: !is_word(form),
                        is_joined_to_next: false,
                        span: start..start + form.len(),
                    }
                };
                let words = text::words(&line.text).map_err(|cause| Fault::at_line(&file, line.number, cause))?;
                let tokens: Vec<_> = words.into_iter().map(token).collect();
                Ok(Read {
                    lattice: from_text(file, &line, &place, &tokens),
                    tokens: Vec::new(),
                    script: None,
                    is_taken_for_wx: false,
                    table: None,
                })
            }
            Body::Text(file, text::Sentence { line, id, .. }) => {
                let unnamed = || Fault::at_line(&file, line.number, UNNAMED_SCRIPT).with_help("name it with --script");
                let tokens = text::read(&file, &line, self.script.ok_or_else(unnamed)?)?;
                Ok(Read {
                    lattice: from_text(file, &line, &id, &tokens),
                    tokens,
                    script: self.script,
                    is_taken_for_wx: false,
                    table: None,
                })
            }
            Body::Conllu(file, line, sentence) => {
                let script =
                    self.script.or_else(|| sentence.words.iter().find_map(|word| Script::detect(plain_form(word))));
                Ok(Read {
                    lattice: from_conllu(file, line, sentence),
                    script,
                    is_taken_for_wx: false,
                    table: None,
                    tokens: Vec::new(),
                })
            }
        }
    }
}

fn from_table(table: &Table) -> Lattice {
    let (mut sentence, mut slots) = (Sentence::default(), Vec::new());
    for (token, entry) in table.entries.iter().enumerate() {
        let mut word = Word { form: entry.form.clone(), ..Word::default() };
        word.note("Index", &entry.index);
        if is_word(&entry.form) {
            let description = Description::new(&entry.form, table.cell(entry.rows.end - 1, Column::Analyses));
            if description.is_supplied {
                word.note("Supplied", "Yes");
            }
            slots.push(Slot { token, description });
        } else {
            word.upos = "PUNCT".to_owned();
        }
        sentence.words.push(word);
    }
    sentence.set_comment("sent_id", &table.id);
    sentence.set_comment("text", &table.entries.iter().map(|entry| entry.form.as_str()).collect::<Vec<_>>().join(" "));
    Lattice { sentence, slots, file: table.file.clone(), line: table.line }
}

fn from_text(file: Arc<str>, line: &Line, id: &str, tokens: &[text::Token]) -> Lattice {
    let (mut sentence, mut slots) = (Sentence::default(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let mut word = Word { form: token.form.clone(), ..Word::default() };
        if token.is_punctuation {
            word.upos = "PUNCT".to_owned();
        } else {
            slots.push(Slot {
                token: at,
                description: Description { is_supplied: token.is_supplied, ..Description::new(&token.bare, "") },
            });
        }
        for (is_noted, name, value) in
            [(token.is_joined_to_next, "SpaceAfter", "No"), (token.is_supplied, "Supplied", "Yes")]
        {
            if is_noted {
                word.note(name, value);
            }
        }
        sentence.words.push(word);
    }
    sentence.set_comment("sent_id", id);
    sentence.set_comment("text", &line.text.split_whitespace().collect::<Vec<_>>().join(" "));
    Lattice { sentence, slots, file, line: line.number }
}

/// A word of CoNLL-U with its sandhi undone, where MISC has that. One without a FORM has at least its lemma.
fn plain_form(word: &Word) -> &str {
    let (has_form, unsandhied) = (word.form != "_", word.noted("Unsandhied").filter(|form| is_word(form)));
    let is_alike = |form: &&str| {
        Script::detect(form).is_some_and(Script::is_indic) == Script::detect(&word.form).is_some_and(Script::is_indic)
    };
    match has_form {
        true => unsandhied.filter(|_| is_word(&word.form)).filter(is_alike).unwrap_or(&word.form),
        false => unsandhied.unwrap_or(&word.lemma),
    }
}

/// What a row of CoNLL-U says of its word.
pub(crate) fn describe_row(word: &Word) -> Description {
    let mut description = Description::new(plain_form(word), &word.xpos);
    if is_word(&description.form) {
        description.is_supplied |= word.form.starts_with('(') || word.noted("Supplied") == Some("Yes");
    } else {
        (description.form, description.is_supplied) = (word.form.clone(), false);
    }
    description.features = Some((word.lemma.clone(), [&word.feats, "|UPOS=", &word.upos].concat()));
    description
}

fn from_conllu(file: Arc<str>, line: usize, sentence: Sentence) -> Lattice {
    let slot = |(token, word): (usize, &Word)| Slot { token, description: describe_row(word) };
    let slots = sentence
        .words
        .iter()
        .enumerate()
        .filter(|(_, word)| word.upos != "PUNCT" && is_word(plain_form(word)))
        .map(slot)
        .collect();
    Lattice { sentence, slots, file, line }
}

impl Read {
    /// The lattice with the words alone, as if it were plain text.
    pub fn bare(&self) -> Lattice {
        let mut lattice = self.lattice.clone();
        for slot in &mut lattice.slots {
            slot.description.tags.clear();
            slot.description.features = None;
        }
        lattice
    }

    /// The annotation of each slot. Parsing never asks for it.
    pub fn answers(&self) -> Vec<Answer> {
        let tokens: Vec<usize> = self.lattice.slots.iter().map(|slot| slot.token).collect();
        if let Some((table, script)) = self.table.as_ref().zip(self.script) {
            return table.answers(&tokens, script);
        }
        answers_in(&self.lattice.sentence, &self.lattice.slots)
    }

    /// Whether the input attaches any word.
    pub fn has_arcs(&self) -> bool {
        match self.table {
            Some(_) => self.answers().iter().any(|answer| matches!(answer.arc, Some((Some(_), _)))),
            None => self.lattice.sentence.words.iter().any(|word| word.head.is_some()),
        }
    }
}

/// Of a compound's rows, the one whose head is outside it has the compound's arc.
pub(crate) fn attached_row(sentence: &Sentence, slot: &Slot) -> usize {
    let leaves = |head: usize| head == 0 || !slot.tokens().contains(&(head - 1));
    slot.tokens().rfind(|&row| sentence.words[row].head.is_some_and(leaves)).unwrap_or(slot.token)
}

/// The arc that `sentence` has for each of `slots`, which are among its words.
pub(crate) fn answers_in(sentence: &Sentence, slots: &[Slot]) -> Vec<Answer> {
    let answer = |slot: &Slot| {
        let word = &sentence.words[attached_row(sentence, slot)];
        let slot_of = |token: usize| slots.iter().position(|slot| slot.tokens().contains(&token));
        let head = word.head.and_then(|head| head.checked_sub(1).map_or(Some(None), |head| slot_of(head).map(Some)));
        Answer { arc: head.map(|head| (head, word.relation.clone())), tag: slot.description.tags.clone() }
    };
    slots.iter().map(answer).collect()
}
