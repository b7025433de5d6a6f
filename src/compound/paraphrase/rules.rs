//! `[[paraphrase]]`: a template for each type.

use serde::Deserialize;

use crate::compound::grammar::{Names, PARTS, names};
use crate::compound::types::{TypeSet, Types};
use crate::morphology::Analyzer;
use crate::rules::{Compiler, Text, rule};
use crate::sanskrit::sounds::{Pair, Sounds, from_iast};

/// The names of the three things in which a noun inflects, in the order in which they are kept.
const CATEGORIES: [&str; 3] = ["case", "number", "gender"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(rename = "type")]
    types: Names,

    text: Text,
    whole: Option<Text>,
    #[serde(default)]
    restores: bool,
}

/// `[paraphrasing]`
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Settings {
    restored: Vec<Pair>,
    earlier_stems: Vec<Pair>,
    earlier_endings: Vec<Pair>,
    last_stems: Vec<Pair>,
    uninflected: Vec<Sounds>,
}

/// What a slot inflects, or takes a case, number or gender from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Who {
    Left,
    Right,
    /// Each part in turn: the text is repeated for them.
    Each,
    /// This bracket.
    Whole,
    /// The inflected word that the line is.
    Word,
    Stem(String),
}

#[derive(Debug, Clone, Default)]
pub(super) enum Value {
    #[default]
    Own,
    Named(String),
    Of(Who),
    /// The number that counts the parts.
    Parts,
}

/// A case, a number and a gender.
pub(super) type Inflection = [Value; 3];

#[derive(Debug)]
pub(super) enum Piece {
    /// In SLP1.
    Word(String),
    Inflected(Who, Inflection),
    AsWritten(Who),
}

pub(super) type Rule = rule::Rule<Pattern>;

pub(in crate::compound) struct Pattern {
    pub types: TypeSet,

    pub(super) pieces: Vec<Piece>,
    /// The number and gender of the bracket, where it is not the whole word.
    pub(super) whole: Inflection,
    pub restores: bool,
}

pub(in crate::compound) struct Paraphrases {
    pub rules: Vec<Rule>,
    /// The end of a stem in a compound, and its end as a noun by itself.
    pub(super) restored: Vec<Pair>,
    /// The form of a member before the last, and its stem.
    pub(super) earlier_stems: Vec<Pair>,
    /// The end of such a member that is no noun as it stands, and the end that its stem may have.
    pub(super) earlier_endings: Vec<Pair>,
    /// A stem that only ends compounds, and the noun that it stands for under any template.
    pub(super) last_stems: Vec<Pair>,
    /// Members that no template inflects.
    pub(super) uninflected: Vec<Sounds>,
}

impl Paraphrases {
    pub fn load(compiler: &mut Compiler<'_>, types: &Types, lexicon: &Analyzer) -> Self {
        let rules = compiler.compiled(("paraphrase", "when examples"), PARTS, |compiler, _, written: Written| {
            let Written { text, whole, restores, .. } = written;
            let pack = compiler.pack;
            let pieces = pieces(text.get_ref(), lexicon).map_err(|cause| pack.fault(text.span(), cause));
            let read = |it: Text| {
                inflection(it.get_ref().split_whitespace(), lexicon).map_err(|cause| pack.fault(it.span(), cause))
            };
            Pattern {
                types: types.set(compiler, &names(written.types)),

                pieces: compiler.keep(pieces).unwrap_or_default(),
                whole: whole.and_then(|whole| compiler.keep(read(whole))).unwrap_or_default(),
                restores,
            }
        });
        let Settings { restored, earlier_stems, earlier_endings, last_stems, uninflected } =
            compiler.settings("paraphrasing").unwrap_or_default();
        Self { rules, restored, earlier_stems, earlier_endings, last_stems, uninflected }
    }
}

fn pieces(text: &str, lexicon: &Analyzer) -> Result<Vec<Piece>, String> {
    let (mut pieces, mut rest) = (Vec::new(), text.trim());
    while !rest.is_empty() {
        let (piece, after) = match rest.strip_prefix('{') {
            Some(slot) => {
                let (slot, after) = slot.split_once('}').ok_or("a `{` is never closed")?;
                let mut words = slot.split_whitespace();
                let who = who(words.next().ok_or("a slot is empty")?)?;
                match words.clone().eq(["as-written"]) {
                    true => (Piece::AsWritten(who), after),
                    false => (Piece::Inflected(who, inflection(words, lexicon)?), after),
                }
            }
            None => {
                let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                (Piece::Word(from_iast(word)?), after)
            }
        };
        pieces.push(piece);
        rest = after.trim_start();
    }
    Ok(pieces)
}

fn who(name: &str) -> Result<Who, String> {
    Ok(match name {
        "left" => Who::Left,
        "right" => Who::Right,
        "each" => Who::Each,
        "whole" => Who::Whole,
        "word" => Who::Word,
        _ => match name.strip_prefix('\'').and_then(|stem| stem.strip_suffix('\'')) {
            Some(stem) => Who::Stem(from_iast(stem)?),
            None => {
                return Err(format!("`{name}` should be left, right, each, whole, word, or a stem in single quotes"));
            }
        },
    })
}

fn inflection<'w>(words: impl Iterator<Item = &'w str>, lexicon: &Analyzer) -> Result<Inflection, String> {
    let mut values = Inflection::default();
    for word in words {
        let unknown = || format!("`{word}` is no case, number or gender of the lexicon, nor such as `gender:right`");
        match word.split_once(':') {
            Some(("like", source)) => values.fill(Value::Of(who(source)?)),
            Some(("number", "parts")) => values[1] = Value::Parts,
            Some((category, source)) => {
                values[CATEGORIES.iter().position(|it| *it == category).ok_or_else(unknown)?] = Value::Of(who(source)?);
            }
            None => {
                let category = lexicon.categories().iter().position(|names| names.iter().any(|name| name == word));
                values[category.ok_or_else(unknown)?] = Value::Named(word.to_owned());
            }
        }
    }
    Ok(values)
}
