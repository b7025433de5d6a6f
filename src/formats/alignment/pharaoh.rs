//! Pharaoh alignments: one line for each sentence pair, such as `0-0 2-1`.

use crate::formats::unicode::normalize_unicode;
use crate::model::alignment::Link;

/// The links of one line, for a source and a target with these numbers of words.
pub(crate) fn read(line: &str, sources: usize, targets: usize) -> Result<Vec<Link>, String> {
    let mut links = normalize_unicode(line).split_whitespace().map(link).collect::<Result<Vec<_>, _>>()?;
    if let Some(&(source, target)) = links.iter().find(|(source, target)| *source >= sources || *target >= targets) {
        let (side, count) = if source >= sources { ("source", sources) } else { ("target", targets) };
        let cause = likely_cause(&links, sources, targets);
        return Err(format!("`{source}-{target}` is out of range: the {side} has {count} words; {cause}"));
    }
    links.sort_unstable();
    links.dedup();
    Ok(links)
}

/// Gold alignments mark a link that is only possible with `?` or `p`.
fn link(written: &str) -> Result<Link, String> {
    let numbers = written.split_once(['-', '?', 'p']).and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    numbers.ok_or_else(|| {
        let shown: String = written.chars().take(40).collect();
        format!("`{shown}` is no link; write the source index, `-` and the target index, as in `0-0 2-1`")
    })
}

fn likely_cause(links: &[Link], sources: usize, targets: usize) -> &'static str {
    let fits = |first: usize, lefts: usize, rights: usize| {
        links.iter().all(|(a, b)| (first..lefts + first).contains(a) && (first..rights + first).contains(b))
    };
    if fits(1, sources, targets) {
        "the indices seem to be counted from 1, and must be counted from 0"
    } else if fits(0, targets, sources) {
        "source and target seem to be swapped: the source index comes first"
    } else if fits(1, targets, sources) {
        "the indices seem to be counted from 1, with source and target swapped"
    } else {
        "counting from 1 or swapped source and target would not explain it, \
         so the aligner split the words differently, or the files are out of step"
    }
}
