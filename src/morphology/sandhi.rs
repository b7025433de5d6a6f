//! The pack's sandhi rules: at the end of a word, between its parts, and before an ending.

use serde::Deserialize;
use toml::Spanned;

use super::sounds::{Pair, Sounds, from_iast};
use crate::rules::{Compiler, Text};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Final {
    id: Text,
    #[serde(rename = "cite")]
    _cite: Option<String>,
    undo: Vec<Pair>,
    weight: Option<f64>,
    #[serde(default)]
    examples: Vec<Spanned<Pair>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Junction {
    #[serde(rename = "id")]
    _id: String,
    #[serde(rename = "cite")]
    _cite: Option<String>,
    joins: Vec<Join>,
}

/// `left + right = written`
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Join {
    pub left: String,
    pub right: String,
    pub written: String,
}

impl TryFrom<String> for Join {
    type Error = String;

    fn try_from(rule: String) -> Result<Self, String> {
        let parts = rule.split_once('+').and_then(|(left, rest)| Some((left, rest.split_once('=')?)));
        let (left, (right, written)) = parts.ok_or("write a junction as `left + right = written`")?;
        Ok(Self { left: from_iast(left.trim())?, right: from_iast(right.trim())?, written: from_iast(written.trim())? })
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Spelling {
    same: Vec<Pair>,
    elided: Sounds,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Retroflexion {
    sound: Sounds,
    becomes: Sounds,
    after: Sounds,
    across: Sounds,
    before: Sounds,
}

pub(super) struct Sandhi {
    finals: Vec<Final>,
    /// The first puts two parts side by side.
    pub joins: Vec<Join>,
    spelling: Spelling,
    /// The sounds with which a respelling can begin.
    respelt: Vec<u8>,
    retroflexion: Option<Retroflexion>,
}

impl Sandhi {
    pub fn load(compiler: &mut Compiler<'_>) -> Self {
        let finals: Vec<Final> = compiler.rules("final");
        for (rule, example) in finals.iter().flat_map(|rule| rule.examples.iter().map(move |example| (rule, example))) {
            let Pair(written, restored) = example.get_ref();
            if !rule.undo.iter().any(|pair| pair.at_end(written).as_ref() == Some(restored)) {
                compiler.reject(example.span(), format!("`{}` does not give this", rule.id.get_ref()));
            }
        }
        let written = compiler.rules::<Junction>("junction").into_iter().flat_map(|junction| junction.joins);
        let joins = std::iter::once(Join::default()).chain(written).collect();
        let spelling: Spelling = compiler.settings("spelling").unwrap_or_default();
        let mut respelt: Vec<u8> = spelling.same.iter().filter_map(|pair| pair.0.bytes().next()).collect();
        respelt.dedup();
        Self { finals, joins, spelling, respelt, retroflexion: compiler.settings("retroflexion") }
    }

    /// The one spelling by which a word is looked up.
    pub fn respell(&self, mut word: String) -> String {
        if self.respelt.iter().any(|sound| word.as_bytes().contains(sound)) {
            for Pair(written, usual) in &self.spelling.same {
                if word.contains(written) {
                    word = word.replace(written, usual);
                }
            }
        }
        word
    }

    /// An avagraha as the start of a new member.
    pub fn restore_elided(&self, word: &str) -> String {
        word.replace('\'', &["-", &self.spelling.elided].concat())
    }

    /// The word as it stands in pause, as far as that is certain.
    pub fn in_pause(&self, word: &str) -> String {
        self.respellings(word).next().unwrap_or_else(|| word.to_owned())
    }

    /// What the rules with the longest match, among those with no weight, make of `word`.
    fn respellings<'a>(&'a self, word: &'a str) -> impl Iterator<Item = String> + 'a {
        let pairs = || self.finals.iter().filter(|rule| rule.weight.is_none()).flat_map(|rule| &rule.undo);
        let longest = pairs().filter(|pair| word.ends_with(&pair.0)).map(|pair| pair.0.len()).max();
        pairs().filter(move |pair| Some(pair.0.len()) == longest).filter_map(move |pair| pair.at_end(word))
    }

    /// Each form that `word` may have in pause, with its weight.
    pub fn restorations(&self, word: &str) -> Vec<(String, f64)> {
        let mut forms: Vec<_> = self.respellings(word).map(|form| (form, 1.0)).collect();
        if forms.is_empty() {
            forms.push((word.to_owned(), 1.0));
        }
        for rule in &self.finals {
            forms.extend(rule.undo.iter().filter_map(|pair| rule.weight.zip(pair.at_end(word))).map(|(a, b)| (b, a)));
        }
        forms
    }

    /// `base` and `ending` as one word.
    pub fn attach(&self, base: &str, ending: &str) -> String {
        let mut word = [base, ending].concat();
        let Some(rule) = &self.retroflexion else { return word };
        let found = ending.find(&*rule.sound).map(|at| base.len() + at).filter(|&at| {
            let cause = word[..at].chars().rfind(|&sound| !rule.across.contains(sound));
            let next = word[at + rule.sound.len()..].chars().next();
            cause.is_some_and(|sound| rule.after.contains(sound)) && next.is_some_and(|next| rule.before.contains(next))
        });
        if let Some(at) = found {
            word.replace_range(at..at + rule.sound.len(), &rule.becomes);
        }
        word
    }

    /// `ending` as it stands after a sound that makes it retroflex, if that differs.
    pub fn retroflex_ending(&self, ending: &str) -> Option<String> {
        let cause = self.retroflexion.as_ref()?.after.get(..1)?;
        Some(self.attach(cause, ending).split_off(1)).filter(|changed| changed != ending)
    }

    /// `verb` without the retroflexion that a prefix may have caused, if that differs.
    pub fn without_retroflexion(&self, verb: &str) -> Option<String> {
        let rule = self.retroflexion.as_ref()?;
        verb.contains(&*rule.becomes).then(|| verb.replacen(&*rule.becomes, &rule.sound, 1))
    }
}
