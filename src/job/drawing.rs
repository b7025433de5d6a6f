//! Trees as the page draws them, in the script that the reader has chosen.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::Fault;
use crate::formats::script::Script;
use crate::formats::trees::note_under;
use crate::formats::trees::phrase_svg::captions;
use crate::model::phrase::PhraseTree;
use crate::model::sentence::{Sentence, Word};

/// More inputs than these in one request are not drawn.
const MAX_INPUTS: usize = 20;

/// What the page asks to have drawn.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sketch {
    pub pack: Option<String>,
    /// Trees, compounds, or source parses.
    pub text: String,
    /// For projection.
    #[serde(default)]
    pub target: String,
    #[serde(default)]
    pub alignment: String,
    pub script: Option<Script>,
}

#[derive(Default)]
pub(crate) struct Drawing {
    /// The script to show words in.
    pub script: Option<Script>,
    /// For each input, what to draw side by side.
    pub figures: Vec<Vec<Value>>,
    pub notes: Vec<String>,
    pub rules: Vec<String>,
}

impl Drawing {
    pub fn add_each<T>(
        &mut self,
        inputs: impl Iterator<Item = Result<T, Fault>>,
        draw: impl Fn(&mut Self, T) -> Result<Vec<Value>, Fault>,
    ) {
        for (at, input) in inputs.enumerate() {
            if at == MAX_INPUTS {
                return self.notes.push(format!("Only the first {MAX_INPUTS} are drawn."));
            }
            match input.and_then(|input| draw(self, input)) {
                Ok(figure) => self.figures.push(figure),
                Err(fault) => self.notes.push(fault.to_string()),
            }
        }
    }
}

/// Shows text of one script in another. If either is unknown, the text stays as it is.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Display {
    pub from: Option<Script>,
    pub to: Option<Script>,
}

impl Display {
    pub fn text(self, text: &str) -> String {
        let scripts = self.from.zip(self.to).filter(|(from, to)| from != to && text.contains(char::is_alphabetic));
        scripts.map_or_else(|| text.to_owned(), |(from, to)| from.convert_words(text, to))
    }
}

fn rule_of(word: &Word) -> Option<&str> {
    word.rule.as_deref().or_else(|| word.noted("Rule"))
}

pub(crate) fn rules_of(sentence: &Sentence) -> impl Iterator<Item = &str> {
    sentence.words.iter().filter_map(rule_of)
}

pub(crate) fn words(sentence: &Sentence, forms: Display, labels: Display) -> Vec<Value> {
    let word = |word: &Word| {
        // `root`, `punct` and `dep` are no words of the language.
        let is_plain = word.head == Some(0) || rule_of(word).is_none();
        let relation = if is_plain { word.relation.clone() } else { labels.text(&word.relation) };
        json!({ "form": forms.text(&word.form), "note": if word.is_guessed() { note_under(word) } else { word.upos.clone() }, "head": word.head, "relation": relation, "rule": rule_of(word) })
    };
    sentence.words.iter().map(word).collect()
}

pub(crate) fn phrases(tree: &PhraseTree, forms: Display) -> Vec<Value> {
    let node = |((label, text), node): ((String, String), &crate::model::phrase::Node)| json!({ "label": label, "text": forms.text(&text), "parent": node.parent });
    captions(tree).into_iter().zip(&tree.nodes).map(node).collect()
}
