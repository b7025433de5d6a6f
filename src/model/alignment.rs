//! A sentence, its parsed translation, and the alignment of their words.

use std::sync::Arc;

use crate::model::sentence::Sentence;

/// A source word and a target word that translate each other, both counted from 0.
pub(crate) type Link = (usize, usize);

#[derive(Debug, Clone)]
pub(crate) struct Pair {
    /// Its place in its files, counted from 1.
    pub number: usize,
    pub source: Source,
    pub target: Sentence,
    /// Sorted, distinct, and within both sentences.
    pub links: Vec<Link>,
    /// Where the target sentence starts, for messages.
    pub file: Arc<str>,
    pub line: usize,
    /// Signs that the files do not belong together.
    pub doubts: Vec<String>,
    /// What its corpus shows of each target word. Empty until the corpus has been studied.
    pub habits: Vec<Habit>,
}

/// A kind of source word: the numbers of its part of speech and of the pack's relation for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Role {
    pub upos: usize,
    pub relation: Option<usize>,
}

/// What a target word's form tends to stand for. Shares are in tenths.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Habit {
    pub usual: Option<Role>,
    /// The commonest with another part of speech.
    pub second: Option<Role>,
    /// What other forms with its ending stand for.
    pub ending: Option<Role>,
    /// For an unaligned word, the unaligned source word that it probably translates here.
    pub guessed: Option<usize>,
    pub occurrences: u32,
    pub usual_share: u8,
    pub aligned_share: u8,
    /// How often it stands before its head.
    pub before_share: u8,
}

impl Habit {
    pub fn roles(&self) -> [Option<Role>; 3] {
        [self.usual, self.second, self.ending]
    }
}

impl Pair {
    /// Whether the target comes with a tree of its own, to score against or to learn from.
    pub fn has_gold(&self) -> bool {
        self.target.is_tree()
    }

    /// The same pair without the target's tags and lemmas if `bare`, and without alignments if `unaligned`.
    pub fn withholding(&self, bare: bool, unaligned: bool) -> Self {
        let mut pair = self.clone();
        for word in pair.target.words.iter_mut().filter(|_| bare) {
            [&mut word.upos, &mut word.xpos, &mut word.lemma, &mut word.feats].into_iter().for_each(String::clear);
        }
        pair.links.retain(|_| !unaligned);
        pair
    }
}

/// A parse of the source sentence.
#[derive(Debug, Clone)]
pub(crate) enum Source {
    /// Every word has a head and none is its own ancestor. There may be several roots.
    Dependencies(Sentence),
    Linkage(Linkage),
}

impl Source {
    pub fn word_count(&self) -> usize {
        match self {
            Self::Dependencies(sentence) => sentence.words.len(),
            Self::Linkage(linkage) => linkage.words.len(),
        }
    }

    /// The word at `place`, counted from 0.
    pub fn form(&self, place: usize) -> &str {
        match self {
            Self::Dependencies(sentence) => &sentence.words[place].form,
            Self::Linkage(linkage) => &linkage.words[place].form,
        }
    }
}

/// A Link Grammar parse without its walls. Links have no direction, and may form cycles.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Linkage {
    pub words: Vec<LinkedWord>,
    /// The left word, the right word, and a name such as `Ss*s`.
    pub links: Vec<(usize, usize, String)>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct LinkedWord {
    pub form: String,
    /// The `n` of `girl.n`.
    pub subscript: String,
    /// The label of the smallest constituent that holds it, if constituents were printed.
    pub constituent: String,
}
