//! The forms that a corpus has, with their tags and the lemmas that follow them.
//!
//! The stored text is the index: its lines are sorted, so loading only finds where they begin. After the line
//! `format 1`, a line has these fields between tabs, in SLP1 and with counts in tenths:
//!
//! 1. the form;
//! 2. its count as a word, and 3. as a member;
//! 4. its count in each tag, as `tag:count` with spaces between;
//! 5. its lemma, unless that is the form, and 6. that lemma's count;
//! 7. the lemmas that follow it as a word, and 8. as a member, as sorted `lemma:count`, counted in ones.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::morphology::pieces::Tag;

pub(super) const FILE: &str = "computed/forms.txt";
pub(super) const HEADER: &str = "format 1\n";
/// So many sounds of each form are kept beside each other, where a search finds them in the cache.
const KEPT: usize = 8;

#[derive(Default)]
pub(super) struct Vocabulary {
    text: Cow<'static, str>,
    lines: Vec<u32>,
    starts: Vec<[u8; KEPT]>,
    /// The first line for each two sounds that a form can begin with.
    by_two_sounds: Vec<u32>,
}

/// The forms that begin with the sounds read so far.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cursor {
    first: u32,
    end: u32,
    pub depth: usize,
}

/// What the corpus has of one form.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Entry<'v> {
    tags: &'v str,
    pub lemma: &'v str,
    pub lemma_count: f32,
    /// After it as a word, and as a member.
    followers: [&'v str; 2],
}

fn two_sounds(first: u8, second: u8) -> usize {
    usize::from(first & 0x7f) << 7 | usize::from(second & 0x7f)
}

/// The number with which `text` begins.
pub(super) fn number(text: &[u8]) -> f32 {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.take(12).fold(0.0, |number, digit| 10.0 * number + f32::from(digit - b'0'))
}

/// The pairs in `tag:count tag:count`.
pub(super) fn counted_tags(text: &str) -> impl Iterator<Item = (Tag, f32)> {
    let pairs = text.split(' ').filter_map(|pair| pair.split_once(':'));
    let counted = pairs.map(|(tag, count)| (number(tag.as_bytes()) as usize, number(count.as_bytes())));
    counted.filter(|(tag, count)| *tag < Tag::COUNT && *count > 0.0).map(|(tag, count)| (Tag(tag as u8), count))
}

impl Vocabulary {
    pub fn read(text: Cow<'static, str>) -> Result<Self, String> {
        if !text.starts_with(HEADER) || !text.ends_with('\n') || !text.is_ascii() || u32::try_from(text.len()).is_err() {
            return Err(format!("expected `{}` and whole lines in SLP1", HEADER.trim()));
        }
        let mut lines: Vec<u32> = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32 + 1).collect();
        let start = |line: &[u32]| {
            let (mut start, sounds) = ([0; KEPT], text.as_bytes()[line[0] as usize..].iter());
            start.iter_mut().zip(sounds.take_while(|&&sound| sound > b' ')).for_each(|(kept, sound)| *kept = *sound);
            start
        };
        let starts: Vec<[u8; KEPT]> = lines.windows(2).map(start).collect();
        if let Some(at) = starts.windows(2).position(|pair| u64::from_be_bytes(pair[0]) > u64::from_be_bytes(pair[1])) {
            return Err(format!("line {} is out of order", at + 3));
        }
        let first = |pair: usize| starts.partition_point(|start| two_sounds(start[0], start[1]) < pair) as u32;
        lines.shrink_to_fit();
        Ok(Self { by_two_sounds: (0..=1 << 14).map(first).collect(), text, lines, starts })
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn root(&self) -> Option<Cursor> {
        (!self.starts.is_empty()).then_some(Cursor { first: 0, end: self.starts.len() as u32, depth: 0 })
    }

    /// 0 past the end of the form.
    fn sound(&self, line: u32, depth: usize) -> u8 {
        match self.starts[line as usize].get(depth) {
            Some(&sound) => sound,
            None => self.line(line).as_bytes().get(depth).copied().filter(|&sound| sound > b' ').unwrap_or(0),
        }
    }

    fn line(&self, line: u32) -> &str {
        &self.text[self.lines[line as usize] as usize..self.lines[line as usize + 1] as usize - 1]
    }

    #[inline]
    pub fn step(&self, Cursor { first, end, depth }: Cursor, sound: u8) -> Option<Cursor> {
        let (first, end) = match depth {
            0 => (self.by_two_sounds[two_sounds(sound, 0)], self.by_two_sounds[two_sounds(sound, 0x7f) + 1]),
            1 => {
                let pair = two_sounds(self.starts[first as usize][0], sound);
                (self.by_two_sounds[pair], self.by_two_sounds[pair + 1])
            }
            _ => {
                let first = partition(first, end, |line| self.sound(line, depth) < sound);
                let has_any = first < end && self.sound(first, depth) == sound;
                (first, if has_any { partition(first, end, |line| self.sound(line, depth) == sound) } else { first })
            }
        };
        (first < end).then_some(Cursor { first, end, depth: depth + 1 })
    }

    #[inline]
    pub fn walk(&self, cursor: Option<Cursor>, sounds: &str) -> Option<Cursor> {
        sounds.bytes().try_fold(cursor?, |cursor, sound| self.step(cursor, sound))
    }

    /// The counts as a word and as a member, if the sounds read so far are a whole form.
    #[inline]
    pub fn counts(&self, cursor: Cursor) -> Option<[f32; 2]> {
        if self.sound(cursor.first, cursor.depth) != 0 {
            return None;
        }
        let fields = self.line(cursor.first).as_bytes().get(cursor.depth + 1..)?;
        let second = fields.iter().position(|&byte| byte == b'\t')? + 1;
        Some([number(fields) / 10.0, number(&fields[second..]) / 10.0])
    }

    /// The rest of what [`Vocabulary::counts`] found.
    pub fn entry(&self, cursor: Cursor) -> Entry<'_> {
        let line = self.line(cursor.first);
        let (mut ends, mut start) = (memchr::memchr_iter(b'\t', line.as_bytes()), 0);
        let [form, _, _, tags, lemma, count, word, member] = std::array::from_fn(|_| {
            let end = ends.next().unwrap_or(line.len());
            line.get(std::mem::replace(&mut start, end + 1)..end).unwrap_or_default()
        });
        let lemma = if lemma.is_empty() { form } else { lemma };
        Entry { tags, lemma, lemma_count: number(count.as_bytes()) / 10.0, followers: [word, member] }
    }
}

/// The first of `first..end` of which `is_before` does not hold.
#[inline]
fn partition(mut first: u32, mut end: u32, is_before: impl Fn(u32) -> bool) -> u32 {
    while first < end {
        let middle = first + (end - first) / 2;
        (first, end) = if is_before(middle) { (middle + 1, end) } else { (first, middle) };
    }
    first
}

impl Entry<'_> {
    pub fn tags(&self) -> impl Iterator<Item = (Tag, f32)> {
        counted_tags(self.tags).map(|(tag, tenths)| (tag, tenths / 10.0))
    }

    /// How often a form of `lemma` comes next.
    pub fn followed_by(&self, lemma: &str, is_member: bool) -> f32 {
        let mut rest = self.followers[usize::from(is_member)].as_bytes();
        while !rest.is_empty() {
            let start = rest[..rest.len() / 2].iter().rposition(|&byte| byte == b' ').map_or(0, |at| at + 1);
            let pair = rest[start..].split(|&byte| byte == b' ').next().unwrap_or_default();
            let (own, count) = pair.split_at(pair.iter().position(|&byte| byte == b':').unwrap_or(0));
            rest = match own.cmp(lemma.as_bytes()) {
                Ordering::Equal => return number(count.get(1..).unwrap_or_default()),
                Ordering::Less => rest.get(start + pair.len() + 1..).unwrap_or_default(),
                Ordering::Greater => &rest[..start.saturating_sub(1)],
            };
        }
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_are_found_sound_by_sound_with_their_followers() {
        let lines = "ca\t90\t0\t114:90\t\t90\ta:2 api:7 eva:31 tad:4\t\nvanam\t25\t0\t48:5 51:20\tvana\t60\t\t\n\
                     vanaspatInAm\t10\t0\t17:10\tvanaspati\t10\t\t\nvanaspatiH\t30\t0\t0:30\tvanaspati\t10\t\t\n";
        let words = Vocabulary::read([HEADER, lines].concat().into()).unwrap();
        let counts = |form| words.counts(words.walk(words.root(), form)?);
        let found = ["vanam", "vana", "vanaspatiH", "vanaspatInAm", "vanaspatInA", "c"].map(counts);
        assert_eq!(found, [Some([2.5, 0.0]), None, Some([3.0, 0.0]), Some([1.0, 0.0]), None, None]);
        let entry = words.entry(words.walk(words.root(), "ca").unwrap());
        let after = ["a", "api", "eva", "tad", "ap", "tu"].map(|lemma| entry.followed_by(lemma, false));
        assert_eq!((entry.lemma, after), ("ca", [2.0, 7.0, 31.0, 4.0, 0.0, 0.0]));
        assert_eq!(Vocabulary::read("format 1\nb\na\n".into()).err().unwrap(), "line 3 is out of order");
    }
}
