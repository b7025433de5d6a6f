//! What a pack says of its treebank's leaves: which are gaps, which are metadata, and which hold a lemma.

use regex::Regex;

use super::{Kind, MAX_FIELDS, Style, Token, Written};
use crate::error::Fault;

/// A kind of leaf that is no word. A pattern that is left out fits everything.
pub(crate) struct GapPattern {
    pub label: Option<Regex>,
    pub word: Option<Regex>,
}

#[derive(Default)]
pub(crate) struct Leaves {
    /// The Penn traces to follow besides `*ICH*`.
    pub traces: Vec<String>,
    pub gaps: Vec<GapPattern>,
    /// The label of a node that is no part of the sentence, and the name of the comment that it becomes.
    pub metadata: Vec<(String, String)>,
    /// Divides a leaf by its groups `form` and `lemma`.
    pub parts: Option<Regex>,
}

impl Leaves {
    pub(super) fn is_gap(&self, label: &str, word: &str) -> bool {
        let fits = |pattern: &Option<Regex>, text| pattern.as_ref().is_none_or(|pattern| pattern.is_match(text));
        self.gaps.iter().any(|gap| fits(&gap.label, label) && fits(&gap.word, word))
    }

    /// The form and the lemma. A leaf that the pattern does not fit is all form.
    pub(super) fn divide(&self, leaf: String) -> (String, String) {
        let parts = self.parts.as_ref().and_then(|pattern| pattern.captures(&leaf)).and_then(|groups| {
            let form = groups.name("form").filter(|form| !form.is_empty())?;
            Some((form.as_str().to_owned(), groups.name("lemma").map_or("", |lemma| lemma.as_str()).to_owned()))
        });
        parts.unwrap_or((leaf, String::new()))
    }

    /// Turns the metadata of each tree into fields. A tree that has nothing else hands them to the next.
    pub fn lift_metadata(
        &self,
        trees: impl Iterator<Item = Result<Written, Fault>>,
    ) -> impl Iterator<Item = Result<Written, Fault>> {
        let mut waiting: Vec<Token> = Vec::new();
        trees.filter_map(move |tree| {
            let mut tree = match tree {
                Ok(tree) if !self.metadata.is_empty() && tree.is_tree() && tree.check_brackets().is_ok() => tree,
                other => return Some(other),
            };
            let (mut fields, rest) = self.part(&tree.tokens);
            let is_leaf =
                |token: &Token| !matches!(token.kind, Kind::Open | Kind::Close | Kind::Label | Kind::Field(_));
            if !fields.is_empty() && !rest.iter().any(is_leaf) {
                fields.retain(|token| !matches!(&token.kind, Kind::Field(field) if field.0 == "sent_id"));
                waiting.append(&mut fields);
                waiting.truncate(MAX_FIELDS / 2);
                return None;
            }
            tree.tokens = waiting.drain(..).chain(fields).chain(rest).collect();
            Some(Ok(tree))
        })
    }

    /// A field for each node of metadata, and the other tokens.
    fn part(&self, mut tokens: &[Token]) -> (Vec<Token>, Vec<Token>) {
        let (mut fields, mut rest) = (Vec::new(), Vec::<Token>::new());
        while let [token, after @ ..] = tokens {
            let label = after.first().filter(|label| token.kind == Kind::Open && label.kind == Kind::Label);
            let Some((_, name)) = label.and_then(|label| self.metadata.iter().find(|(own, _)| own == label.text()))
            else {
                rest.push(token.clone());
                tokens = after;
                continue;
            };
            let mut depth = 1;
            let closes = |inner: &Token| {
                depth += i32::from(inner.kind == Kind::Open) - i32::from(inner.kind == Kind::Close);
                depth == 0
            };
            let (node, later) = after.split_at(after.iter().position(closes).map_or(after.len(), |end| end + 1));
            let said = node[1..].iter().filter(|inner| matches!(inner.kind, Kind::Label | Kind::Word));
            let value = said.map(Token::text).collect::<Vec<_>>().join(" ");
            fields.push(Token { kind: Kind::Field(Box::new((name.clone(), value))), ..token.clone() });
            tokens = later;
            // A phrase that held nothing else goes too, so that it is not refused as empty.
            let was_alone = rest.last().is_some_and(|last| last.kind == Kind::Label);
            if was_alone && later.first().is_some_and(|next| next.kind == Kind::Close) {
                rest.truncate(rest.len().saturating_sub(2));
                tokens = &later[1..];
            }
        }
        (fields, rest)
    }
}

/// The words at the start of `tokens` as one, if they are all that a node holds and make one word: because
/// the node's label `is_tag`, or because only no-break spaces part them. Gives the tokens after the node too.
pub(super) fn lone_word(
    tokens: &[Token],
    style: Option<Style>,
    is_tag: impl FnOnce() -> bool,
) -> Option<(std::borrow::Cow<'_, str>, &[Token])> {
    let count = tokens.iter().take_while(|token| token.kind == Kind::Word).count();
    let ([first, others @ ..], [Token { kind: Kind::Close, .. }, after @ ..]) = tokens.split_at(count) else {
        return None;
    };
    match (style, others) {
        (Some(Style::Gillon), _) | (None, [_, ..]) => return None,
        (_, []) => return Some((first.text().into(), after)),
        _ => {}
    }
    let (mut word, mut is_unbroken) = (first.text().to_owned(), true);
    for (left, right) in tokens.iter().zip(others) {
        let space =
            left.line.text.get(left.span.end..right.span.start).filter(|_| left.line.number == right.line.number);
        let no_break = space.filter(|space| matches!(*space, "\u{a0}" | "\u{202f}" | "\u{2007}"));
        is_unbroken &= no_break.is_some();
        word.extend([no_break.unwrap_or(" "), right.text()]);
    }
    (is_unbroken || is_tag()).then_some((word.into(), after))
}
