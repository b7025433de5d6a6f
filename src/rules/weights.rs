//! Fitted weights, and the sorted text file in which a pack keeps them.
//!
//! After the line `format<TAB>1`, each line is a template's name, its values and a weight,
//! separated by tabs. A weight is a cost: the lower, the more likely. A file of format 2 is the same, but holds a
//! difference: its numbers add to those that the pack inherits, where format 1 replaces them.

use std::collections::BTreeMap;

use crate::error::Fault;
use crate::rules::pack::{Pack, PackFile};
use crate::rules::templates::{Key, LabelReader, Templates};
use crate::rules::weight_table::WeightTable;

/// The name of the file in a pack.
pub(crate) const FILE: &str = "weights.tsv";
const FORMAT: &str = "1";
const DIFFERENCE: &str = "2";
/// The largest weight or price, which keeps every sum of them far from overflow.
pub(crate) const MAX_WEIGHT: f32 = 10_000.0;

/// Each line of a file in this format: all that stands before the number, and the number.
pub(crate) type Lines = Vec<(String, f32)>;

fn is_difference(file: &PackFile) -> bool {
    lines(&file.text)
        .find(|line| !is_comment(line))
        .is_some_and(|line| line.split_whitespace().eq(["format", DIFFERENCE]))
}

/// The files called `name` that are in force: the nearest whole one, and then the differences from it. A pack needs none.
pub(crate) fn files(pack: &Pack, name: &str) -> Result<Vec<PackFile>, Fault> {
    let mut files = Vec::new();
    for file in pack.files_at(name) {
        files.insert(0, file?);
        if !is_difference(&files[0]) {
            break;
        }
    }
    Ok(files)
}

pub(super) fn has_template(files: &[PackFile], name: &str) -> bool {
    let is_written =
        |file: &PackFile| memchr::memmem::find(file.text.as_bytes(), format!("\n{name}\t").as_bytes()).is_some();
    files.iter().any(|file| file.rows.as_ref().map_or_else(|| is_written(file), |rows| rows.has(name)))
}

/// Whether the pack has a weight for each of the templates `names`.
pub(crate) fn has_templates(pack: &Pack, names: &[String]) -> bool {
    files(pack, FILE).is_ok_and(|files| names.iter().all(|name| has_template(&files, name)))
}

/// The sums of `files`. A line whose label has no `key` is passed over: a pack must load after its templates are edited,
/// so that it can be tuned again. `key` must sum a label's parts as templates do, since a bundled file has its table already.
pub(crate) fn table<'f>(
    files: &'f [PackFile],
    mut key: impl FnMut(&'f str) -> Option<Key>,
) -> Result<WeightTable, Fault> {
    files.iter().try_fold(WeightTable::default(), |table, file| {
        if let Some(rows) = &file.rows {
            return Ok(rows.sums.clone());
        }
        let mut pairs = Vec::with_capacity(file.text.len() / 32);
        each_line(file, |label, weight| pairs.extend(key(label).map(|key| (key, weight))))?;
        Ok(table.plus(pairs))
    })
}

/// The fitted weights of `pack`.
pub(crate) fn load(pack: &Pack, templates: &[&Templates]) -> Result<WeightTable, Fault> {
    let files = files(pack, FILE)?;
    let mut reader = LabelReader::new(templates);
    table(&files, |label| reader.key(label))
}

/// The pack's own file `name` with `lines` in it, or added to it if they `continue` what is in force.
pub(crate) fn rewritten(pack: &Pack, name: &str, lines: Lines, continues: bool) -> Result<String, Fault> {
    let (own, mut sums) = (pack.own_file(name)?, BTreeMap::from_iter(lines));
    if let Some(own) = own.as_ref().filter(|_| continues) {
        let mut old = BTreeMap::new();
        each_line(own, |label, number| _ = old.insert(label, number))?;
        old.into_iter().for_each(|(label, number)| *sums.entry(label.to_owned()).or_default() += number);
    }
    let is_difference = continues && own.as_ref().map_or_else(|| pack.file_if_any(name).is_some(), is_difference);
    Ok(write(sums, own.as_ref().map_or("", |own| &own.text), if is_difference { DIFFERENCE } else { FORMAT }))
}

/// A file that gives `lines` back exactly.
pub(crate) fn unrounded(lines: &Lines) -> String {
    lines.iter().fold(format!("format\t{FORMAT}\n"), |text, (label, weight)| text + &format!("{label}\t{weight}\n"))
}

/// Hands each line of a file in this format to `take`: all that stands before the number, and the number.
pub(crate) fn each_line<'f>(file: &'f PackFile, mut take: impl FnMut(&'f str, f32)) -> Result<(), Fault> {
    let mut lines = (1..).zip(lines(&file.text)).filter(|(_, line)| !is_comment(line));
    if let Some((number, line)) = lines
        .next()
        .filter(|(_, line)| ![FORMAT, DIFFERENCE].iter().any(|it| line.split_whitespace().eq(["format", it])))
    {
        let message = format!("the first line of weights must be `format`, a tab and `{FORMAT}` or `{DIFFERENCE}`");
        return Err(Fault::marking(&file.name, (line, number), 0..line.len(), message));
    }
    for (number, line) in lines {
        let (label, written) =
            line.trim_ascii_end().bytes().rposition(|byte| byte == b'\t').map_or(("", line), |at| line.split_at(at));
        let written = written.trim_ascii();
        let weight = hundredths(written)
            .or_else(|| written.parse().ok())
            .filter(|weight: &f32| weight.abs() <= MAX_WEIGHT && !label.is_empty());
        let Some(weight) = weight else {
            let message = format!("a line of weights ends with a tab and a number from -{MAX_WEIGHT} to {MAX_WEIGHT}");
            return Err(Fault::marking(&file.name, (line, number), label.len()..line.len(), message));
        };
        take(label, weight);
    }
    Ok(())
}

/// `str::lines` is slow on lines as short as these.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let (ends, mut start) = (memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]), 0);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// The value that `str::parse` gives, for a number as [`write()`] writes them.
fn hundredths(written: &str) -> Option<f32> {
    let (sign, digits) = written.strip_prefix('-').map_or((1.0, written), |digits| (-1.0, digits));
    let digit = |byte: u8| byte.is_ascii_digit().then(|| f32::from(byte - b'0'));
    let hundredths = match *digits.as_bytes() {
        [ones, b'.', tenths, last] => 100.0 * digit(ones)? + 10.0 * digit(tenths)? + digit(last)?,
        [ones, b'.', tenths] => 100.0 * digit(ones)? + 10.0 * digit(tenths)?,
        [ones] => 100.0 * digit(ones)?,
        _ => return None,
    };
    Some(sign * hundredths / 100.0)
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.trim_ascii_start().is_empty()
}

/// A weights file for `labelled` weights, with the comments of the `old` file.
///
/// A comment stays above the line that it was above, or where that line would be.
fn write(labelled: impl IntoIterator<Item = (String, f32)>, old: &str, format: &str) -> String {
    let mut lines: BTreeMap<String, (String, String)> = BTreeMap::new();
    let (mut header, mut comments) = (None, String::new());
    for line in old.lines() {
        if is_comment(line) {
            comments.extend([line, "\n"]);
        } else if header.is_none() {
            header = Some(std::mem::take(&mut comments));
        } else if !comments.is_empty() {
            let label = line.rsplit_once('\t').map_or(line, |(label, _)| label);
            lines.entry(label.to_owned()).or_default().0 += &std::mem::take(&mut comments);
        }
    }
    for (label, weight) in labelled {
        let rounded = (weight.clamp(-MAX_WEIGHT, MAX_WEIGHT) * 100.0).round() / 100.0;
        if rounded != 0.0 {
            let line = format!("{label}\t{rounded}\n");
            lines.entry(label).or_default().1 = line;
        }
    }
    let mut text = header.unwrap_or_else(|| std::mem::take(&mut comments)) + "format\t" + format + "\n";
    text.extend(lines.values().flat_map(|(comments, line)| [comments.as_str(), line]));
    text + &comments
}

#[cfg(test)]
mod tests {
    use super::{FILE, Pack, each_line};
    use crate::rules::source::Source;
    use crate::rules::symbol::label_key;

    #[test]
    fn the_short_way_to_a_number_gives_the_same_bits() {
        for written in (-999..=999).map(|hundredths| (hundredths as f32 / 100.0).to_string()) {
            assert_eq!(super::hundredths(&written), written.parse().ok(), "{written}");
        }
    }

    #[test]
    fn rewriting_sorts_the_lines_and_keeps_every_comment() {
        let old = "# credit\nformat\t1\n# about b\nb\tx\t1\n# about what is gone\nc\ty\t2\n# end\n";
        let new = [("b\tx", 0.5), ("a\tz", -1.234), ("d\tz", 0.001)].map(|(label, weight)| (label.to_owned(), weight));
        let expected = "# credit\nformat\t1\na\tz\t-1.23\n# about b\nb\tx\t0.5\n# about what is gone\n# end\n";
        assert_eq!(super::write(new, old, "1"), expected);
    }

    #[test]
    fn a_built_in_table_has_the_weights_of_its_file() {
        let mut compared = 0;
        for pack in Source::all_built_in().map(|source| Pack::from_source(source).unwrap()) {
            let Some(file) = pack.own_file(FILE).unwrap() else { continue };
            let Some(table) = file.rows.as_ref().filter(|rows| rows.typed.is_none()).map(|rows| &rows.sums) else {
                continue;
            };
            each_line(&file, |label, weight| assert_eq!(table.get(label_key(label.split('\t'))), weight, "{label}"))
                .unwrap();
            compared += 1;
        }
        assert!(compared >= 4);
    }
}
