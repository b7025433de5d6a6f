//! A line as the splitter sees it: one run of sounds, and the gaps that the writer left in it.

use crate::formats::script::Script;
use crate::formats::text::Token;
use crate::sanskrit::cuts::{Cut, Cuts, Undoing};
use crate::sanskrit::junctions::Between;
use crate::sanskrit::sandhi::Sandhi;
use crate::sanskrit::sounds::{is_vowel, sounds_of};

/// What stands in a junction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Hyphen,
    Space,
    /// Punctuation, or the end of the line. Sandhi does not cross it.
    Pause,
}

/// A run of sounds with no gap in it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Segment {
    pub token: usize,
    /// Where it begins in the passage, and among the sounds of its token.
    pub start: usize,
    pub offset: usize,
    pub gap: Gap,
}

/// How a line is spaced, which tells what a space or the lack of one means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// As in Devanagari: a word that ends in a consonant is joined to the next.
    Joined,
    /// As in most Roman editions: words are apart wherever no vowel belongs to both.
    Spaced,
    /// Sandhi is left out once.
    Lax,
    /// As in primers: sandhi is left out more often.
    Apart,
}

#[derive(Default)]
pub(super) struct Passage {
    pub written: String,
    /// The same sounds in the spelling of the word lists.
    pub respelt: String,
    pub segments: Vec<Segment>,
    /// Where each segment but the first begins.
    pub gaps: Vec<usize>,
}

impl Passage {
    /// A token with something in it that is no sound is left out, like punctuation.
    pub fn new(tokens: &[Token], script: Script, sandhi: &Sandhi, undoing: &Undoing) -> Self {
        let mut passage = Self::default();
        for (token, sounds) in tokens.iter().map(|token| sounds_of(&token.bare, script)).enumerate() {
            let (sounds, mut offset) = (sounds.unwrap_or_default(), 0);
            for part in sounds.split('-') {
                if !part.is_empty() {
                    passage.push(part, Segment { token, start: 0, offset, gap: Gap::Hyphen }, sandhi, undoing);
                }
                offset += part.len() + 1;
            }
            if let Some(last) = passage.segments.last_mut() {
                last.gap = if last.token == token { Gap::Space } else { Gap::Pause };
            }
        }
        passage.segments.last_mut().into_iter().for_each(|last| last.gap = Gap::Pause);
        passage
    }

    fn push(&mut self, sounds: &str, segment: Segment, sandhi: &Sandhi, undoing: &Undoing) {
        let start = self.written.len();
        let follows_pause = self.segments.last().is_none_or(|last| last.gap == Gap::Pause);
        for (at, sound) in sounds.char_indices() {
            self.written.push(sound);
            let is_of_junction = |text: &str| {
                undoing.junctions.iter().any(|it| it.join.written.len() > 1 && text.ends_with(&it.join.written))
            };
            // An avagraha that no junction accounts for is the sound that it stands for.
            if sound == '\'' && ((at == 0 && follows_pause) || !is_of_junction(&self.written)) {
                self.written.pop();
                self.written += sandhi.elided();
            }
        }
        let respelt = sandhi.respell(self.written[start..].to_owned());
        if start + respelt.len() != self.written.len() {
            self.written.replace_range(start.., &respelt);
        }
        if !respelt.is_empty() {
            self.respelt += &respelt;
            self.gaps.extend((start > 0).then_some(start));
            self.segments.push(Segment { start, ..segment });
        }
    }

    /// The segment that has the sound at `position`.
    pub fn segment(&self, position: usize) -> &Segment {
        &self.segments[self.gaps.partition_point(|&gap| gap <= position)]
    }

    pub fn gap(&self, cut: &Cut<'_>) -> Gap {
        cut.gap.map_or(Gap::None, |gap| self.segment(gap - 1).gap)
    }

    pub fn style(&self, cuts: &Cuts<'_>, sandhi: &Sandhi, undoing: &Undoing) -> Style {
        let (mut left_out, mut is_spaced, mut near) = (0, false, &cuts.cuts[..]);
        for (segment, &gap) in self.segments.iter().zip(&self.gaps).filter(|(it, _)| it.gap == Gap::Space) {
            let (left, right) = (&self.written[segment.start..gap], &self.written[gap..]);
            let own;
            (own, near) = near.split_at(near.partition_point(|cut| cut.at <= gap));
            let is_junction =
                |cut: &Cut<'_>| cut.gap == Some(gap) && cut.junction.is_some_and(|it| it < undoing.first_final);
            let is_due = sandhi
                .junctions
                .applied(left, right, Between::Words)
                .is_some_and(|it| it.join.written != [&*it.join.left, &it.join.right].concat());
            left_out += usize::from(is_due && !own.iter().any(is_junction));
            is_spaced |= left.bytes().last().is_some_and(|last| !is_vowel(last) && !b"MH".contains(&last));
        }
        match left_out {
            0 if is_spaced => Style::Spaced,
            0 => Style::Joined,
            1 => Style::Lax,
            _ => Style::Apart,
        }
    }
}
