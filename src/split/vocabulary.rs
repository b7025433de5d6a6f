//! The forms that a corpus has, with their tags and the lemmas that follow them.
//!
//! Loading only finds the lines, and a line is read when its form is met. After the line
//! `format 1`, a line has these fields between tabs, in SLP1 and with counts in tenths:
//!
//! 1. the form;
//! 2. its count as a word, and 3. as a member;
//! 4. its count in each tag, as `tag:count` with spaces between;
//! 5. its lemma, unless that is the form, and 6. that lemma's count;
//! 7. and 8. the lengths of the last two fields, which can be long;
//! 9. the lemmas that follow it as a word, and 10. as a member, as sorted `lemma:count`, counted in ones.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::morphology::pieces::Tag;
use crate::rules::bundled::Rows;
pub(super) use crate::rules::bundled::line_index::Cursor;
use crate::rules::bundled::line_index::LineIndex;

pub(super) const FILE: &str = "computed/forms.txt";
pub(super) const HEADER: &str = "format 1\n";

#[derive(Default)]
pub(super) struct Vocabulary {
    text: Cow<'static, str>,
    forms: LineIndex,
    count: usize,
}

/// What the corpus has of one form.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Entry<'v> {
    tags: &'v str,
    /// Empty if it is the form.
    pub lemma: &'v str,
    pub lemma_count: f32,
    /// After it as a word, and as a member.
    followers: [&'v str; 2],
}

/// The number with which `text` begins.
pub(super) fn number(text: &[u8]) -> f32 {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.take(12).fold(0.0, |number, digit| 10.0 * number + f32::from(digit - b'0'))
}

/// The pairs in `tag:count tag:count`.
pub(super) fn counted_tags(text: &str) -> impl Iterator<Item = (Tag, f32)> {
    let pairs = text.as_bytes().split(|&byte| byte == b' ');
    let counted = pairs.filter_map(|pair| {
        Some((number(pair) as usize, number(&pair[pair.iter().position(|&byte| byte == b':')? + 1..])))
    });
    counted.filter(|(tag, count)| *tag < Tag::COUNT && *count > 0.0).map(|(tag, count)| (Tag(tag as u8), count))
}

impl Vocabulary {
    /// `bundled` is the text's index, if it has one.
    pub fn read(text: Cow<'static, str>, bundled: Option<Rows>) -> Result<Self, String> {
        if let Some(Rows { index, count, .. }) = bundled {
            return Ok(Self { text, forms: index, count });
        }
        if !text.starts_with(HEADER) || u32::try_from(text.len()).is_err() {
            return Err(format!("expected `{}`", HEADER.trim()));
        }
        let mut forms = Vec::with_capacity(text.len() / 48);
        for (line_number, start) in (2..).zip(memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1)) {
            let line = &text[start..];
            let length = line.bytes().take_while(u8::is_ascii_alphabetic).count();
            match line.as_bytes().get(length) {
                Some(b'\t') if length > 0 => forms.push((&line[..length], start)),
                None if line.is_empty() => {}
                _ => return Err(format!("line {line_number} does not begin with a form in SLP1 and a tab")),
            }
        }
        let (forms, count) = (LineIndex::with_starts(&forms), forms.len());
        Ok(Self { text, forms, count })
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// `None` if no form goes on with `sounds`. Now and then it is `Some` all the same.
    #[inline]
    pub fn walk(&self, cursor: Cursor, sounds: &[u8]) -> Option<Cursor> {
        self.forms.walk(cursor, sounds)
    }

    /// The fields after the form, and all later lines.
    #[inline]
    fn fields(&self, cursor: Cursor) -> Option<&str> {
        self.text.get(self.forms.line(cursor)? + cursor.depth..)?.strip_prefix('\t')
    }

    /// The counts as a word and as a member, if the sounds read so far are a whole form.
    #[inline]
    pub fn counts(&self, cursor: Cursor) -> Option<[f32; 2]> {
        let mut fields = self.fields(cursor)?.as_bytes().split(|&byte| byte == b'\t');
        Some([(); 2].map(|()| number(fields.next().unwrap_or_default()) / 10.0))
    }

    /// The rest of what [`Vocabulary::counts`] found.
    pub fn entry(&self, cursor: Cursor) -> Entry<'_> {
        let mut rest = self.fields(cursor).unwrap_or_default();
        let mut field = || {
            let end = rest.bytes().position(|byte| byte < b' ').unwrap_or(rest.len());
            let (field, after) = rest.split_at(end);
            rest = after.strip_prefix('\t').unwrap_or_default();
            field
        };
        let [_, _, tags, lemma, count, of_word, of_member] = [(); 7].map(|()| field());
        let [word, member] = [of_word, of_member].map(|length| number(length.as_bytes()) as usize);
        let followers = [rest.get(..word), rest.get(word + 1..word + 1 + member)].map(Option::unwrap_or_default);
        Entry { tags, lemma, lemma_count: number(count.as_bytes()) / 10.0, followers }
    }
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
        let lines = "ca\t90\t0\t114:90\t\t90\t22\t0\ta:2 api:7 eva:31 tad:4\t\nvanam\t25\t0\t48:5 51:20\tvana\t60\t\t\n\
                     vanaspatInAm\t10\t0\t17:10\tvanaspati\t10\t\t\nvanaspatiH\t30\t0\t0:30\tvanaspati\t10\t\t\n";
        let words = Vocabulary::read([HEADER, lines].concat().into(), None).unwrap();
        let counts = |form: &str| words.counts(words.walk(Cursor::default(), form.as_bytes())?);
        let found = ["vanam", "vana", "vanaspatiH", "vanaspatInAm", "vanaspatInA", "c"].map(counts);
        assert_eq!(found, [Some([2.5, 0.0]), None, Some([3.0, 0.0]), Some([1.0, 0.0]), None, None]);
        let entry = words.entry(words.walk(Cursor::default(), b"ca").unwrap());
        let after = ["a", "api", "eva", "tad", "ap", "tu"].map(|lemma| entry.followed_by(lemma, false));
        assert_eq!((entry.lemma, after), ("", [2.0, 7.0, 31.0, 4.0, 0.0, 0.0]));
        assert_eq!(
            Vocabulary::read("format 1\nb\t1\nā\t1\n".into(), None).err().unwrap(),
            "line 3 does not begin with a form in SLP1 and a tab"
        );
    }
}
