//! Trees as the page draws them, in the script that the reader has chosen.

use serde_json::{Value, json};

use crate::formats::script::Script;
use crate::formats::trees::note_under;
use crate::formats::trees::phrase_svg::captions;
use crate::model::phrase::PhraseTree;
use crate::model::sentence::{Sentence, Word};

/// Shows text of one script in another. If either is unknown, the text stays as it is.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Display {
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

pub(super) fn rules_of(sentence: &Sentence) -> impl Iterator<Item = &str> {
    sentence.words.iter().filter_map(rule_of)
}

pub(super) fn words(sentence: &Sentence, forms: Display, labels: Display) -> Vec<Value> {
    let word = |word: &Word| {
        // `root`, `punct` and `dep` are no words of the language.
        let is_plain = word.head == Some(0) || rule_of(word).is_none();
        let relation = if is_plain { word.relation.clone() } else { labels.text(&word.relation) };
        json!({ "form": forms.text(&word.form), "note": if word.is_guessed() { note_under(word) } else { word.upos.clone() }, "head": word.head, "relation": relation, "rule": rule_of(word) })
    };
    sentence.words.iter().map(word).collect()
}

pub(super) fn phrases(tree: &PhraseTree, forms: Display) -> Vec<Value> {
    let node = |((label, text), node): ((String, String), &crate::model::phrase::Node)| json!({ "label": label, "text": forms.text(&text), "parent": node.parent });
    captions(tree).into_iter().zip(&tree.nodes).map(node).collect()
}
