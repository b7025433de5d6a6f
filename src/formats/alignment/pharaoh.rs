//! Pharaoh alignments: one line for each sentence pair, such as `0-0 2-1`.

use super::BARS;
use crate::formats::unicode::normalize_unicode;
use crate::model::alignment::Link;

/// The links of one line, for a source and a target with these numbers of words.
pub(crate) fn read(line: &str, sources: usize, targets: usize) -> Result<Vec<Link>, String> {
    let mut links = links_part(&normalize_unicode(line)).split_whitespace().map(link).collect::<Result<Vec<_>, _>>()?;
    if let Some(&(source, target)) = links.iter().find(|(source, target)| *source >= sources || *target >= targets) {
        let (side, count) = if source >= sources { ("source", sources) } else { ("target", targets) };
        let cause = likely_cause(&links, sources, targets);
        return Err(format!("`{source}-{target}` is out of range: the {side} has {count} words; {cause}"));
    }
    links.sort_unstable();
    links.dedup();
    Ok(links)
}

/// The id that leads a line, and the rest. It is a number, or anything but a link before a tab.
pub(super) fn with_id(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start();
    let (id, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let is_id = id.parse::<u64>().is_ok() || (rest.starts_with('\t') && link(id).is_err());
    is_id.then_some((id, rest))
}

/// Aligners may print the two sentences before the links, and a score after them.
fn links_part(line: &str) -> &str {
    let is_score = |text: &str| text.trim().parse::<f64>().is_ok();
    if !line.contains(BARS) {
        return line.trim_end().rsplit_once('\t').filter(|(_, last)| is_score(last)).map_or(line, |(links, _)| links);
    }
    match line.split(BARS).collect::<Vec<_>>()[..] {
        [links, score] | [_, _, links, score] if is_score(score) => links,
        [id, links] if id.trim().is_empty() || is_score(id) => links,
        [_, _, links] => links,
        _ => line,
    }
}

/// Gold alignments mark a link that is only possible with `?`, `p` or `-P`. That, or a probability, changes nothing.
fn link(written: &str) -> Result<Link, String> {
    let is_remark = |text: &str| matches!(text, "P" | "S" | "p" | "s") || text.parse::<f64>().is_ok();
    let numbers = written.split_once(['-', '?', 'p']).and_then(|(source, rest)| {
        let target = rest.split_once(['-', ':', '/']).filter(|(_, last)| is_remark(last)).map_or(rest, |parts| parts.0);
        source.parse().ok().zip(target.parse().ok())
    });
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
