//! Seeded damage to real files, which reaches much further into a reader than random text does.
//!
//! `YOJANA_FUZZ=1..50 cargo test --test robustness fuzz` runs with those seeds in place of the first alone.

use std::ops::Range;
use std::sync::LazyLock;

use fastrand::Rng;
use regex::Regex;

const SIGNS: &str =
    "\n|\n\n|\t| |(|)|[|]|{|}|<|>|\"|'|\\|/|;|,|.|-|_|#|=|*|%|$1|!1|0|__|ā|्|ऽ|ॐ|\u{304}|\u{200d}|İ|ß|😀|\u{1b}|A";
const NUMBERS: [&str; 11] =
    ["0", "1", "2", "-1", "255", "1000", "65536", "4294967295", "9223372036854775807", "1e30", "nan"];

/// One generator for each round.
pub fn rounds() -> impl Iterator<Item = Rng> {
    let named = std::env::var("YOJANA_FUZZ").ok();
    let seeds = named.as_ref().map_or(("0", "1"), |range| range.split_once("..").unwrap());
    (seeds.0.parse().unwrap()..seeds.1.parse().unwrap()).map(Rng::with_seed)
}

fn pick(pattern: &Regex, text: &str, random: &mut Rng) -> Range<usize> {
    random.choice(pattern.find_iter(text).collect::<Vec<_>>()).map_or(0..0, |found| found.range())
}

/// `text` with one change that leaves most syntax whole: another word, number, string, list or line.
pub fn misedited(text: &str, random: &mut Rng) -> String {
    static PATTERNS: LazyLock<[Regex; 5]> = LazyLock::new(|| {
        [r"\w+", r"-?\b\d+(\.\d+)?", r#""[^"\n]*""#, r"\[[^\[\]\n]*\]", r"(?m)^.+\n"].map(|it| Regex::new(it).unwrap())
    });
    let kind = random.usize(..PATTERNS.len());
    let replacement = match kind {
        1 => random.choice(NUMBERS).unwrap(),
        _ if random.u8(..3) == 0 => ["", "", "\"\"", "[]", ""][kind],
        _ => &text[pick(&PATTERNS[kind], text, random)],
    };
    let mut changed = text.to_owned();
    changed.replace_range(pick(&PATTERNS[kind], text, random), replacement);
    changed
}

/// `text` with a few changes of any kind.
pub fn damaged(text: &str, random: &mut Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.usize(1..5) {
        let mut span = |longest: usize| {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            start..text.floor_char_boundary(start + random.usize(..=longest))
        };
        let (short, long) = (span(3), span(60));
        match random.u8(..10) {
            0..4 => text.replace_range(short, random.choice(SIGNS.split('|').collect::<Vec<_>>()).unwrap()),
            4 => text.replace_range(long, ""),
            5 => text.replace_range(short, &text[long].repeat(random.usize(1..3))),
            6 if random.bool() => text.truncate(short.start),
            _ => text = misedited(&text, random),
        }
    }
    text
}

/// One to three neighbouring parts of `text`.
pub fn excerpt(text: &str, separator: &str, random: &mut Rng) -> String {
    let parts: Vec<&str> = text.split_inclusive(separator).collect();
    parts.iter().skip(random.usize(..parts.len())).take(random.usize(1..=3)).copied().collect()
}
