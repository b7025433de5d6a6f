//! Which tags follow which, and how the words that a corpus lacks tend to sound.
//!
//! After the line `format 1`, a line is a kind, a key and counts, between tabs:
//!
//! - `after`, a [`Context`], and `tag:count` for each tag that follows it;
//! - `ending`, the last sounds of rare forms, and `tag:count` for each of their tags;
//! - `sounds`, two sounds of a rare form, and `sound:count` for each next one. `.` is outside the form.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::vocabulary::{HEADER, counted_tags, number};
use crate::morphology::pieces::Tag;
use crate::rules::classes::cut_at;
use crate::rules::symbol::{Symbol, combine};

pub(super) const FILE: &str = "computed/contexts.txt";
/// Stands before and after a form.
pub(super) const OUTSIDE: u8 = b'.';
/// So many last sounds of a form tell its tag.
pub(super) const TELLING_SOUNDS: usize = 3;
/// A place for each letter, and one for all else.
const SOUNDS: usize = 64;
/// How many uses the broader counts stand for, beside the narrower ones.
const SMOOTHING: f32 = 30.0;

/// The last inflected word, and what has come since. Agreement reaches over members and particles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Context {
    pub inflected: Tag,
    pub last: Tag,
}

impl Context {
    pub const START: Self = Self { inflected: Tag::PAUSE, last: Tag::PAUSE };
    const COUNT: usize = 4 * Tag::COUNT;

    pub fn then(self, tag: Tag) -> Self {
        let is_passed = [Tag::MEMBER, Tag::INDECLINABLE, Tag::CONVERB].contains(&tag);
        Self { inflected: if is_passed { self.inflected } else { tag }, last: tag }
    }

    pub fn number(self) -> usize {
        let kind = if self.last == self.inflected { 3 } else { usize::from(self.last.0 - Tag::INDECLINABLE.0) };
        kind * Tag::COUNT + usize::from(self.inflected.0)
    }
}

/// Where the counts of an ending's tags stand in the text, and the tags with their costs once they are asked for.
type Ending = (Range<usize>, OnceLock<Vec<(Tag, f32)>>);

pub(super) struct Contexts {
    /// The logarithm of the number of words and members in the corpus.
    pub log_total: f32,
    /// By how much each context makes each tag dearer.
    after: Vec<[f32; Tag::COUNT]>,
    endings: FxHashMap<Symbol, Ending>,
    text: Cow<'static, str>,
    /// For two sounds, a place in `next_sounds`, whose first rows are for the last sound alone.
    rows: Vec<u16>,
    next_sounds: Vec<[f32; SOUNDS]>,
}

fn ending_key(sounds: &[u8]) -> Symbol {
    sounds.iter().fold(0, |key, &sound| combine(key, sound.into()))
}

fn place(sound: u8) -> usize {
    if sound.is_ascii_alphabetic() { usize::from(sound) % SOUNDS } else { 0 }
}

/// `counts` as shares, drawn towards `broader` where they are few.
fn shares<const N: usize>(counts: &[f32; N], broader: &[f32; N]) -> [f32; N] {
    let total: f32 = counts.iter().sum();
    std::array::from_fn(|at| (counts[at] + SMOOTHING * broader[at]) / (total + SMOOTHING))
}

fn sum<'r, const N: usize>(rows: impl IntoIterator<Item = &'r [f32; N]>) -> [f32; N] {
    let mut sums = [0.0; N];
    rows.into_iter().for_each(|row| sums.iter_mut().zip(row).for_each(|(sum, count)| *sum += count));
    sums
}

impl Contexts {
    /// With no counts, all tags and sounds are equally likely.
    pub fn read(text: Cow<'static, str>) -> Result<Self, String> {
        // Both are given their room at once, since growing them would touch twice as much memory at every start.
        let lines_of = |kind: &str| memchr::memmem::find_iter(text.as_bytes(), &format!("\n{kind}\t")).count();
        let mut endings = FxHashMap::with_capacity_and_hasher(lines_of("ending"), Default::default());
        let mut next_sounds = Vec::with_capacity(SOUNDS + lines_of("sounds").min(SOUNDS * SOUNDS));
        next_sounds.resize(SOUNDS, [0.0; SOUNDS]);
        let (mut after, mut pairs) = (vec![[0.0; Tag::COUNT]; Context::COUNT], Vec::new());
        let mut end = HEADER.len() - 1;
        for (line, number_of_line) in
            text.strip_prefix(HEADER).ok_or("expected `format 1`")?.split_terminator('\n').zip(2..)
        {
            end += 1 + line.len();
            let (kind, rest) = cut_at(line, b'\t').unwrap_or_default();
            let (key, counts) = cut_at(rest, b'\t').unwrap_or_default();
            match [if rest.len() > key.len() + counts.len() + 1 { "" } else { kind }, key, counts] {
                ["after", key, counts] if let Some(row) = after.get_mut(number(key.as_bytes()) as usize) => {
                    counted_tags(counts).for_each(|(tag, count)| row[usize::from(tag.0)] = count);
                }
                ["ending", key, counts] => {
                    _ = endings.insert(ending_key(key.as_bytes()), (end - counts.len()..end, OnceLock::new()))
                }
                ["sounds", key, counts] if let (&[a, b], true) = (key.as_bytes(), pairs.len() < SOUNDS * SOUNDS) => {
                    let mut row = [0.0; SOUNDS];
                    for pair in counts.split(' ').map(str::as_bytes).filter(|pair| pair.len() > 2) {
                        row[place(pair[0])] = number(&pair[2..]);
                    }
                    pairs.push([place(a), place(b)]);
                    next_sounds.push(row);
                }
                _ => {
                    return Err(format!(
                        "line {number_of_line} is no `after`, `ending` or `sounds` with a key and counts"
                    ));
                }
            }
        }
        let all = sum(&after);
        let (total, any_tag) = (all.iter().sum::<f32>(), shares(&all, &[1.0 / Tag::COUNT as f32; Tag::COUNT]));
        for rows in after.chunks_mut(Tag::COUNT) {
            let of_kind = shares(&sum(&*rows), &any_tag);
            for row in rows {
                let own = shares(row, &of_kind);
                *row = std::array::from_fn(|tag| (any_tag[tag] / own[tag]).ln());
            }
        }
        let (after_one, after_two) = next_sounds.split_at_mut(SOUNDS);
        for ([_, last], counts) in pairs.iter().zip(&*after_two) {
            after_one[*last] = sum([&after_one[*last], counts]);
        }
        after_one.iter_mut().for_each(|row| *row = shares(row, &[1.0 / SOUNDS as f32; SOUNDS]));
        let mut rows: Vec<u16> = (0..SOUNDS * SOUNDS).map(|pair| (pair % SOUNDS) as u16).collect();
        for (at, ([a, b], row)) in pairs.into_iter().zip(after_two).enumerate() {
            (rows[a * SOUNDS + b], *row) = ((SOUNDS + at) as u16, shares(row, &after_one[b]));
        }
        next_sounds.as_flattened_mut().iter_mut().for_each(|share| *share = -share.ln());
        Ok(Self { log_total: total.max(1e5).ln(), after, endings, text, rows, next_sounds })
    }

    #[inline]
    pub fn step(&self, context: Context, tag: Tag) -> f32 {
        self.after[context.number()][usize::from(tag.0)]
    }

    #[inline]
    pub fn sound(&self, [a, b]: [u8; 2], next: u8) -> f32 {
        self.next_sounds[usize::from(self.rows[place(a) * SOUNDS + place(b)])][place(next)]
    }

    /// The cost of `sounds` after two others, and then of the form's end.
    pub fn ending_in(&self, before: [u8; 2], sounds: &str) -> f32 {
        let add = |(before, cost): ([u8; 2], f32), next| ([before[1], next], cost + self.sound(before, next));
        sounds.bytes().chain([OUTSIDE]).fold((before, 0.0), add).1
    }

    /// The tags that rare forms with these last sounds have, with their costs.
    pub fn tags_of_ending(&self, sounds: &[u8]) -> Option<&[(Tag, f32)]> {
        let (place, tags) = self.endings.get(&ending_key(sounds))?;
        Some(tags.get_or_init(|| {
            let counts = || counted_tags(&self.text[place.clone()]);
            let total: f32 = counts().map(|(_, count)| count).sum();
            counts().map(|(tag, count)| (tag, (total / count).ln())).collect()
        }))
    }
}
