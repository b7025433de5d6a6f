//! A path through the lattice as words, and their places in the line.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::Model;
use super::lattice::{Lattice, Source};
use super::passage::Passage;
use super::search::Path;
use crate::formats::script::Script;
use crate::formats::text::Token;
use crate::morphology::Analyzer;
use crate::morphology::pieces::Tag;
use crate::sanskrit::sounds::{sounds_of, spelt};

/// Stands before a member or a word that no list has.
const GUESS_MARK: char = '*';

/// One way to read a line. It prints as the line with its words apart.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Split {
    /// The line with each word in its plain form, hyphens between members, and `*` before what is guessed.
    pub text: String,
    /// Its words, without punctuation.
    pub words: Vec<Word>,
    /// The lower, the likelier. It compares only splits of one line.
    pub cost: f32,
}

/// A word of a line. A compound is one word.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Word {
    /// As in pause, in the script of the line, with hyphens between its members.
    pub form: String,
    /// A word that is no compound has one.
    pub members: Vec<Member>,
    /// The token that it stands in.
    pub(crate) token: usize,
    /// In SLP1: as in pause, and with its members joined as the line has them.
    pub(crate) joined: String,
}

/// A member of a compound, or all of a simple word.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Member {
    /// As in pause, in the script of the line.
    pub form: String,
    /// Neither the corpus nor the lexicon has it.
    pub is_guessed: bool,
    /// The id of the sandhi rule between it and what follows, unless they stand side by side.
    pub junction: Option<String>,
    /// Its bytes in the line. A letter that sandhi has made of two belongs to both its members.
    pub span: Range<usize>,
    /// Its places among the sounds of its token.
    pub(crate) sounds: Range<usize>,
}

impl std::fmt::Display for Split {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.text)
    }
}

impl Word {
    /// Its bytes in the line.
    pub fn span(&self) -> Range<usize> {
        self.members.first().map_or(0, |it| it.span.start)..self.members.last().map_or(0, |it| it.span.end)
    }

    /// Whether any of its members is guessed.
    pub fn is_guessed(&self) -> bool {
        self.members.iter().any(|member| member.is_guessed)
    }
}

impl Model {
    pub(super) fn words(
        &self,
        analyzer: &Analyzer,
        passage: &Passage,
        lattice: &Lattice<'_>,
        path: &Path,
        script: Script,
    ) -> Split {
        let (mut words, mut word, mut first) = (Vec::new(), Word::default(), None);
        for &(piece, tag) in &path.steps {
            let (piece, sandhi) = (&lattice.pieces[piece], analyzer.sandhi());
            let [restored, left] = piece.edges;
            let segment = passage.segment(piece.span.start);
            let junction = piece.junction.map(|at| (at, &self.undoing.junctions[at]));
            let id = junction.map(|(at, it)| match at < self.undoing.first_final {
                true => &sandhi.junctions.rules[it.rule].id,
                false => &sandhi.finals[it.rule].id,
            });
            let changed =
                junction.map_or(0, |(_, it)| if it.join.right.is_empty() { it.join.written.len() } else { 1 });
            let start = piece.span.start.saturating_sub(restored.len()).max(segment.start);
            let offset = |at: usize| at - segment.start + segment.offset;
            let form = spelt(&[restored, &passage.written[piece.span.clone()], left].concat(), script);
            word.form.extend([if word.members.is_empty() { "" } else { "-" }, &form]);
            word.members.push(Member {
                form,
                is_guessed: piece.source == Source::Guess,
                junction: id.cloned(),
                span: 0..0,
                sounds: offset(start)..offset(piece.span.end + changed),
            });
            let (start, restored) = *first.get_or_insert((piece.span.start, restored));
            if piece.tags[tag].0 != Tag::MEMBER {
                word.joined = [restored, &passage.written[start..piece.span.end], left].concat();
                (word.token, first) = (segment.token, None);
                words.push(std::mem::take(&mut word));
            }
        }
        Split { text: String::new(), words, cost: path.cost }
    }
}

impl Split {
    /// Fills in `text`. All that is no word is copied from `line`, of which `tokens` are the tokens.
    pub(crate) fn write(&mut self, line: &str, tokens: &[Token]) {
        let mut copied = 0;
        for words in self.words.chunk_by(|a, b| a.token == b.token) {
            let token = &tokens[words[0].token];
            let bare = token.form.trim_start_matches('(');
            self.text += &line[copied..token.span.end - bare.len()];
            for (at, word) in words.iter().enumerate() {
                for (member, sign) in
                    word.members.iter().zip([if at > 0 { " " } else { "" }].into_iter().chain(std::iter::repeat("-")))
                {
                    self.text += sign;
                    self.text.extend(member.is_guessed.then_some(GUESS_MARK));
                    self.text += &member.form;
                }
            }
            copied = token.span.end - usize::from(bare.ends_with(')'));
        }
        self.text += &line[copied..];
    }

    /// Fills in the members' `span`s.
    pub(crate) fn locate(&mut self, tokens: &[Token], script: Script) {
        for words in self.words.chunk_by_mut(|a, b| a.token == b.token) {
            let token = &tokens[words[0].token];
            let letters = letter_ends(&token.form, script);
            for member in words.iter_mut().flat_map(|word| &mut word.members) {
                let start = letters.iter().rfind(|(_, sounds)| *sounds <= member.sounds.start).map_or(0, |(at, _)| *at);
                let least = letters.iter().map(|(_, sounds)| *sounds).find(|&sounds| sounds >= member.sounds.end);
                let end =
                    letters.iter().rfind(|(_, sounds)| Some(*sounds) == least).map_or(token.form.len(), |(at, _)| *at);
                member.span = token.span.start + start..token.span.start + end.max(start);
            }
        }
    }
}

/// The bytes at which the letters of `form` end, each with the number of sounds up to there.
fn letter_ends(form: &str, script: Script) -> Vec<(usize, usize)> {
    /// Sounds are counted anew from some way back, which no letter of any script reaches over.
    const LOOK_BACK: usize = 16;
    let mut ends = vec![(0, 0)];
    let starts = form.char_indices().skip(1).filter(|(_, letter)| !is_combining_mark(*letter)).map(|(at, _)| at);
    let count = |part: &str| sounds_of(part.trim_matches(['(', ')']), script).map(|it| it.len());
    for end in starts.chain([form.len()]) {
        let (last, sounds) = ends[ends.len() - 1];
        let from = ends[ends.len().saturating_sub(LOOK_BACK)].0;
        let added =
            count(&form[from..end]).zip(count(&form[from..last])).map(|(now, before)| now.saturating_sub(before));
        ends.extend(added.map(|added| (end, sounds + added)));
    }
    ends
}
