//! From tokens to a checked tree, with each displaced phrase tied to its site.

use unicode_normalization::UnicodeNormalization;

use super::leaves::lone_word;
use super::{DISPLACEMENT_TRACE, Kind, Leaves, MAX_DEPTH, MAX_FIELDS, Style, TOP, Token, Written, bracket_words};
use crate::error::Fault;
use crate::model::phrase::{NodeKind, PhraseTree};

const PENN_ESCAPES: [(&str, &str); 10] = [
    ("-LRB-", "("),
    ("-RRB-", ")"),
    ("-LSB-", "["),
    ("-RSB-", "]"),
    ("-LCB-", "{"),
    ("-RCB-", "}"),
    ("\\/", "/"),
    ("\\*", "*"),
    ("\\(", "("),
    ("\\)", ")"),
];

/// A tree, and where each of its nodes is written.
#[derive(Debug)]
pub(crate) struct Located<'w> {
    pub tree: PhraseTree,
    file: &'w str,
    places: Vec<&'w Token>,
}

impl Located<'_> {
    pub fn fault(&self, node: usize, message: impl std::fmt::Display) -> Fault {
        self.places[node].fault(self.file, message)
    }
}

/// A node, the number of its marker, and where that is written.
type Marker<'w> = (usize, &'w str, &'w Token);

impl Written {
    /// Makes the tree. `is_tag` tells the labels that only words have.
    pub fn build(&self, leaves: &Leaves, is_tag: impl Fn(&str) -> bool) -> Result<Located<'_>, Fault> {
        let mut built = Located { tree: PhraseTree::default(), file: &self.file, places: Vec::new() };
        built.tree.nodes.reserve(self.tokens.len() / 3);
        built.places.reserve(self.tokens.len() / 3);
        self.check_brackets()?;
        let (mut sites, mut displaced) = (Vec::new(), Vec::new());
        let mut rest = &self.tokens[..];
        while let [token, after @ ..] = rest {
            rest = after;
            let (tree, mut place) = (&mut built.tree, token);
            match (&token.kind, tree.open_phrase()) {
                (Kind::Field(_), _) if tree.fields.len() == MAX_FIELDS => {
                    return Err(self.fault(token, format!("a tree can have {MAX_FIELDS} comments or fields")));
                }
                (Kind::Field(field), _) => tree.fields.push((**field).clone()),
                (Kind::Parse, _) => {}
                (Kind::Open, _) => {
                    let label = rest.split_first().filter(|(next, _)| next.kind == Kind::Label);
                    (place, rest) = label.unwrap_or((token, rest));
                    let word = label.and_then(|_| lone_word(rest, self.style, || is_tag(place.text())));
                    match (label, rest, word) {
                        (_, [next, ..], _) if next.kind == Kind::Close => {
                            let name = label.map_or(String::new(), |_| format!(" `{}`", place.text()));
                            return Err(self.bracket_fault(token, format!("the phrase{name} is empty")));
                        }
                        (_, [word, ..], Some((text, after))) => {
                            rest = after;
                            let is_none = self.style == Some(Style::Penn) && place.text() == "-NONE-";
                            if is_none || leaves.is_gap(place.text(), &text) {
                                // In `(NP *T*-1)` the label is that of a phrase, which holds the gap.
                                let phrase = (!is_none).then(|| tree.open(place.text()));
                                let gap = tree.leaf("", NodeKind::Gap);
                                phrase.into_iter().for_each(|_| tree.close());
                                sites.extend(trace_index(word.text(), &leaves.traces).map(|index| (gap, index, word)));
                            } else {
                                tree.leaf(place.text(), self.word(word, &text, leaves)?);
                            }
                        }
                        (Some(_), ..) => _ = tree.open(place.text()),
                        (None, ..) if self.style != Some(Style::Gillon) => _ = tree.open(TOP),
                        (None, ..) => return Err(self.fault(token, "the phrase has no label")),
                    }
                }
                (_, None) => {
                    let first = token.text().split_whitespace().next().unwrap_or_default();
                    return Err(self.fault(token, format!("`{first}` stands outside any tree")));
                }
                (Kind::Close, _) => tree.close(),
                (Kind::Gap, _) => _ = tree.leaf("", NodeKind::Gap),
                (Kind::EmptyHead, _) => _ = tree.leaf("", NodeKind::EmptyHead),
                (Kind::Site, _) => sites.push((tree.leaf("", NodeKind::Gap), marker_name(token), token)),
                (Kind::Displaced, Some(phrase)) => displaced.push((phrase, marker_name(token), token)),
                _ if leaves.is_gap("", token.text()) => _ = tree.leaf("", NodeKind::Gap),
                _ => _ = tree.leaf("", self.word(token, token.text(), leaves)?),
            }
            built.places.resize(built.tree.nodes.len(), place);
        }
        if built.tree.nodes.is_empty() {
            let message = "the record has no tree";
            return Err(self
                .tokens
                .first()
                .map_or(Fault::in_file(&self.file, message), |first| self.fault(first, message)));
        }
        if self.style == Some(Style::Penn) && !sites.is_empty() {
            let indexed = built.places.iter().enumerate().filter(|(_, token)| token.kind == Kind::Label);
            displaced.extend(indexed.filter_map(|(node, &token)| Some((node, label_index(token.text())?, token))));
        }
        self.tie(&mut built.tree, &sites, &displaced)?;
        Ok(built)
    }

    /// Whether this holds a tree or a record, as against stray text or comments.
    pub fn is_tree(&self) -> bool {
        let is_record = |kind: &Kind| self.style == Some(Style::Gillon) && matches!(kind, Kind::Field(_));
        self.tokens.iter().any(|token| token.kind == Kind::Open || is_record(&token.kind))
    }

    /// Whether this is nothing but comments.
    pub fn is_comment(&self) -> bool {
        self.style == Some(Style::Penn) && self.tokens.iter().all(|token| matches!(token.kind, Kind::Field(_)))
    }

    fn fault(&self, token: &Token, message: impl std::fmt::Display) -> Fault {
        token.fault(&self.file, message)
    }

    /// A fault that a bracket among the words could have caused.
    fn bracket_fault(&self, token: &Token, message: String) -> Fault {
        let fault = self.fault(token, message);
        if self.style == Some(Style::Penn) && token.is_marked() {
            fault.with_help(bracket_words::ADVICE)
        } else {
            fault
        }
    }

    pub(super) fn check_brackets(&self) -> Result<(), Fault> {
        let (mut depth, mut top) = (0_usize, None);
        for token in &self.tokens {
            match &token.kind {
                Kind::Bad(fault) => return Err(fault.clone()),
                Kind::Open if depth == MAX_DEPTH => {
                    return Err(self.fault(token, format!("the tree is nested deeper than {MAX_DEPTH}")));
                }
                Kind::Open => (depth, top) = (depth + 1, top.or(Some(token))),
                Kind::Close if depth == 0 => {
                    return Err(self
                        .bracket_fault(token, format!("unbalanced brackets: this `{}` closes nothing", token.text())));
                }
                Kind::Close => depth -= 1,
                _ => {}
            }
        }
        match top.filter(|_| depth > 0) {
            Some(top) => {
                let missing = if depth == 1 { "bracket" } else { "brackets" };
                Err(self.bracket_fault(top, format!("unbalanced brackets: this tree lacks {depth} closing {missing}")))
            }
            None => Ok(()),
        }
    }

    fn word(&self, token: &Token, text: &str, leaves: &Leaves) -> Result<NodeKind, Fault> {
        let mut form = if text.is_ascii() { text.to_owned() } else { text.nfc().collect() };
        match self.style {
            Some(Style::Penn) if text.len() > 1 && text.bytes().any(|byte| byte == b'-' || byte == b'\\') => {
                for (escape, plain) in PENN_ESCAPES.into_iter().filter(|(escape, _)| text.contains(escape)) {
                    form = form.replace(escape, plain);
                }
            }
            Some(Style::Gillon) if text.contains(['(', ')', '\\']) => {
                return compound(&form).ok_or_else(|| {
                    self.fault(token, format!("the compound `{}` has unbalanced or empty brackets", text.trim_end()))
                });
            }
            _ => {}
        }
        let (form, lemma) = leaves.divide(form);
        Ok(NodeKind::Word { form, lemma, structure: None })
    }

    /// Turns each gap in `sites` into the site of its phrase. Penn files use indices for much
    /// besides displacement, so there a trace that cannot be followed stays a gap.
    fn tie(&self, tree: &mut PhraseTree, sites: &[Marker<'_>], displaced: &[Marker<'_>]) -> Result<(), Fault> {
        if sites.is_empty() && displaced.is_empty() {
            return Ok(());
        }
        let refuse = |token: &Token, cause: String| match self.style {
            Some(Style::Penn) => Ok(()),
            _ => Err(self.fault(token, format!("the marker `{}` {cause}", token.text()))),
        };
        let mut parents: Vec<_> = tree.nodes.iter().map(|node| node.parent).collect();
        let mut is_moved = vec![false; parents.len()];
        let mut phrases = rustc_hash::FxHashMap::default();
        for &(phrase, name, token) in displaced {
            if phrases.insert(name, (phrase, false)).is_some() {
                refuse(token, "is used twice".into())?;
            }
        }
        for &(site, name, token) in sites {
            let Some((phrase, is_tied)) = phrases.get_mut(name) else {
                refuse(token, format!("has no phrase marked `${name}`"))?;
                continue;
            };
            if *is_tied || is_moved[*phrase] {
                refuse(token, "gives a second place to a phrase that has one".into())?;
            } else if std::iter::successors(Some(site), |&node| parents[node]).any(|node| node == *phrase) {
                refuse(token, format!("stands inside its own phrase `${name}`"))?;
            } else {
                (parents[*phrase], is_moved[*phrase], *is_tied) = (parents[site], true, true);
                tree.nodes[site].kind = NodeKind::Site { displaced: *phrase };
            }
        }
        let mut untied = displaced.iter().filter(|(phrase, name, _)| !is_moved[*phrase] || !phrases[name].1);
        untied.try_for_each(|(_, name, token)| refuse(token, format!("has no `!{name}` to attach to")))
    }
}

fn marker_name(token: &Token) -> &str {
    token.text().trim_matches(|c: char| !c.is_alphanumeric())
}

/// `1` of `*T*-1`, if the trace is one to follow.
fn trace_index<'t>(trace: &'t str, followed: &[String]) -> Option<&'t str> {
    let (kind, index) = trace.rsplit_once('-')?;
    (kind == DISPLACEMENT_TRACE || followed.iter().any(|known| known == kind)).then_some(index)
}

/// `1` of `NP-SBJ-1` or `NP-1=2`.
fn label_index(label: &str) -> Option<&str> {
    label.split('-').skip(1).filter_map(|part| part.split('=').next()).find(|part| part.parse::<u32>().is_ok())
}

/// A Gillon word with brackets or escapes. Its form is its text without them.
fn compound(text: &str) -> Option<NodeKind> {
    let (mut form, mut depth, mut has_brackets) = (String::new(), 0_usize, false);
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => form.push(letters.next().unwrap_or(letter)),
            '(' if letters.as_str().trim_start().starts_with(')') => return None,
            '(' => (depth, has_brackets) = (depth + 1, true),
            ')' => depth = depth.checked_sub(1)?,
            space if space.is_whitespace() => {}
            _ => form.push(letter),
        }
    }
    let structure = has_brackets.then(|| text.split_whitespace().collect());
    (depth == 0).then_some(NodeKind::Word { form, lemma: String::new(), structure })
}

/// Whether `structure` is a way to write the word `form`.
pub(super) fn spells(structure: &str, form: &str) -> bool {
    let is_plain =
        !structure.contains(['[', ']', '%', '$', '!', '\\', '{']) && !structure.contains(char::is_whitespace);
    is_plain
        && matches!(compound(structure), Some(NodeKind::Word { form: spelt, structure: Some(_), .. }) if spelt == form)
}
