//! Bengali and Oriya print one letter for b and v. It is v, the commoner sound, except among certain neighbours.

use super::Script;

/// Stands before a `v` that may be a `b`.
pub(super) const UNSURE: char = '\u{e002}';

// These are in SLP1 with `v` for both sounds, and were chosen by counts in the Digital Corpus of Sanskrit.
const AFTER_ANY_B: [&str; 25] = [
    "u", "d", "D", "j", "rah", "rAh", "rU", "ru", "rav", "oD", "odD", "OdD", "ahu", "ahU", "ahv", "anD", "adD", "aDn",
    "arh", "Ij", "fh", "Ahu", "AhU", "indu", "imv",
];
const AFTER_FIRST_B: [&str; 12] = ["al", "ahi", "ahav", "aB", "Al", "Ahy", "AR", "AD", "AnD", "Azp", "iB", "il"];

pub(super) fn are_merged_in(script: Script) -> bool {
    matches!(script, Script::Bengali | Script::Oriya)
}

/// For each `b` or `v` of `slp1`, whether a reader who sees one letter for both takes it for `b`.
pub(super) fn guesses(slp1: &str) -> impl Iterator<Item = bool> {
    let merged = slp1.replace('b', "v");
    slp1.match_indices(['b', 'v']).map(move |(at, _)| {
        let (before, after) = (&merged[..at], &merged[at + 1..]);
        let is_before = |endings: &[&str]| endings.iter().any(|ending| after.starts_with(ending));
        let is_first = !before.ends_with(|c: char| c.is_ascii_alphabetic());
        before.ends_with('m') || is_before(&AFTER_ANY_B) || (is_first && is_before(&AFTER_FIRST_B))
    })
}

/// `sounds` with each [`UNSURE`] letter decided.
pub(super) fn settled(sounds: &str) -> String {
    let plain = sounds.replace(UNSURE, "");
    let (mut guesses, mut is_unsure) = (guesses(&plain), false);
    let settle = |sound: char| {
        let is_b = matches!(sound, 'b' | 'v') && guesses.next() == Some(true) && is_unsure;
        is_unsure = sound == UNSURE;
        (!is_unsure).then_some(if is_b { 'b' } else { sound })
    };
    sounds.chars().filter_map(settle).collect()
}
