//! `[classes]`: named sets of words, written out or kept in word lists.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::Deserialize;

use crate::error::Fault;
use crate::rules::items::symbol;
use crate::rules::pack::{Pack, Text};
use crate::rules::shapes::Shape;

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
struct Sources {
    words: Vec<String>,
    file: Option<Text>,
    /// Classes declared earlier. A class that names itself adds to the one that the pack inherits.
    includes: Vec<Text>,
}

pub(super) fn load(pack: &Pack, faults: &mut Vec<Fault>) -> BTreeMap<String, Rc<Vec<String>>> {
    let mut classes: BTreeMap<String, Rc<Vec<String>>> = BTreeMap::new();
    for (name, written) in pack.named_in_layers::<Shape<String, Sources>>("classes", faults) {
        let Sources { mut words, file, includes } = match written {
            Shape::Word(word) => Sources { words: vec![word], ..Sources::default() },
            Shape::List(words) => Sources { words, ..Sources::default() },
            Shape::Table(sources) => sources,
        };
        match file.map(|path| pack.file(&path)) {
            Some(Ok(list)) => {
                words.extend(rows(&list.text).flat_map(|(_, line)| line.split_whitespace()).flat_map(entries))
            }
            Some(Err(fault)) => faults.push(fault),
            None => {}
        }
        for other in includes {
            match classes.get(pack.present_name(other.get_ref())) {
                Some(included) => words.extend(included.iter().cloned()),
                None if pack.is_retired(other.get_ref()) => {}
                None => {
                    let fault =
                        pack.fault(other.span(), format!("no class `{}` is declared before this one", other.get_ref()));
                    faults.push(fault.suggesting(other.get_ref(), classes.keys().map(String::as_str)));
                }
            }
        }
        // Classes that include each other twice over would double at every step.
        let mut seen = FxHashSet::default();
        words.retain(|word| seen.insert(symbol(word)));
        classes.insert(name.into_inner(), Rc::new(words));
    }
    classes
}

/// `written`, and the words in it if a spreadsheet or a habit has put commas or quotes around them.
fn entries(written: &str) -> impl Iterator<Item = String> {
    let pieces = written.split([',', ';', '"']).filter(move |piece| piece.len() < written.len());
    std::iter::once(written).chain(pieces.filter(|piece| piece.contains(char::is_alphabetic))).map(str::to_owned)
}

/// The lines of a word list with their numbers, without comments and blank lines.
pub(crate) fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let uncommented = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(uncommented).filter(|(_, line)| !line.is_empty())
}

/// As `str::split_once`, which is slow on the few bytes of a field. `sign` is ASCII.
#[inline]
pub(crate) fn cut_at(text: &str, sign: u8) -> Option<(&str, &str)> {
    text.bytes().position(|byte| byte == sign).map(|at| (&text[..at], &text[at + 1..]))
}
