//! A pack's sandhi: its junctions, the end of a word whose neighbour is unknown, and the joint before an ending.

use serde::Deserialize;

use super::cuts::Undoing;
use super::junctions::{Between, Join, Junction, Junctions};
use super::sounds::{Pair, Sounds, from_iast, to_iast, without_end};
use crate::rules::Compiler;
use crate::rules::catalogue::WrittenRule;
use crate::rules::examples::{Example, Trial, Tried};
use crate::rules::rule::Written;

pub(crate) const SECTIONS: [&str; 4] = ["junction", "final", "spelling", "retroflexion"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Final {
    undo: Vec<Pair>,
    pub likelihood: Option<f64>,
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

pub(crate) struct Sandhi {
    pub finals: Vec<Written<Final>>,
    pub junctions: Junctions,
    spelling: Spelling,
    /// The sounds with which a respelling can begin.
    respelt: Vec<u8>,
    retroflexion: Option<Retroflexion>,
}

impl Sandhi {
    pub fn load(compiler: &mut Compiler<'_>) -> Self {
        let finals = compiler.rules("final", "examples");
        let junctions = Junctions::load(compiler);
        let spelling: Spelling = compiler.settings("spelling").unwrap_or_default();
        let mut respelt: Vec<u8> = spelling.same.iter().filter_map(|pair| pair.0.bytes().next()).collect();
        respelt.dedup();
        Self { finals, junctions, spelling, respelt, retroflexion: compiler.settings("retroflexion") }
    }

    /// The example of a final is a word as it is written, and its result the word in pause.
    pub fn try_example(&self, rule: &WrittenRule, example: &Example) -> Tried {
        if rule.section == "junction" {
            let at = self.junctions.rules.iter().position(|own| own.id == rule.id);
            return at.map(|at| self.junctions.try_example(at, example)).transpose();
        }
        let Some(rule) = self.finals.iter().find(|own| own.id == rule.id) else { return Ok(None) };
        let (written, expected) = (from_iast(example.input())?, example.result().map(from_iast).transpose()?);
        let forms: Vec<String> = rule.undo.iter().filter_map(|pair| pair.at_end(&written)).collect();
        let other = forms.first().filter(|_| expected.is_some_and(|it| !forms.contains(&it)));
        Ok(Some(Trial { gives: other.map(|form| to_iast(form)), ..Trial::of(!forms.is_empty()) }))
    }

    /// The junctions between `parts` whose left side is as in pause, which is how the word lists have it.
    pub fn in_pause_between(&self, parts: &[Between]) -> impl Iterator<Item = &Junction> {
        let all = parts.iter().flat_map(|&parts| self.junctions.between(parts));
        all.filter(|it| self.in_pause(&it.join.left) == it.join.left)
    }

    /// What a line may have undergone. The `rule` of a final is its place in [`Sandhi::finals`].
    pub fn undoing_in_lines(&self) -> Undoing {
        let finals = self.finals.iter().enumerate().flat_map(|(rule, it)| {
            it.undo.iter().map(move |Pair(written, left)| {
                let join = Join { left: left.clone(), right: String::new(), written: written.clone() };
                Junction { join, rule, before: None, is_optional: true }
            })
        });
        Undoing::new(self.in_pause_between(&[Between::Words, Between::Members]).cloned(), finals)
    }

    /// What an avagraha stands for.
    pub fn elided(&self) -> &str {
        &self.spelling.elided
    }

    /// The one spelling by which a word is looked up.
    pub fn respell(&self, mut word: String) -> String {
        if self.respelt.iter().any(|sound| word.as_bytes().contains(sound)) {
            for Pair(written, usual) in &self.spelling.same {
                if written.bytes().next().is_none_or(|first| word.as_bytes().contains(&first)) && word.contains(written)
                {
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

    /// What the rules with the longest match, among those with no likelihood, make of `word`.
    fn respellings<'a>(&'a self, word: &'a str) -> impl Iterator<Item = String> + 'a {
        let pairs = || self.finals.iter().filter(|rule| rule.likelihood.is_none()).flat_map(|rule| &rule.undo);
        let longest = pairs().filter(|pair| without_end(word, &pair.0).is_some()).map(|pair| pair.0.len()).max();
        pairs().filter(move |pair| Some(pair.0.len()) == longest).filter_map(move |pair| pair.at_end(word))
    }

    /// Each form that `word` may have in pause, with its weight.
    pub fn restorations(&self, word: &str) -> Vec<(String, f64)> {
        let mut forms: Vec<_> = self.respellings(word).map(|form| (form, 1.0)).collect();
        if forms.is_empty() {
            forms.push((word.to_owned(), 1.0));
        }
        for rule in &self.finals {
            forms.extend(
                rule.undo.iter().filter_map(|pair| rule.likelihood.zip(pair.at_end(word))).map(|(a, b)| (b, a)),
            );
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
