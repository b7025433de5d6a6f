//! Making one dependency tree of a parse, which may be in fragments.

use crate::solver::chart::Chart;
use crate::solver::ranking::Tree;

/// Where one word hangs in the finished tree.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Attachment<'g> {
    /// A word of the chart, or `None` for the root.
    pub head: Option<usize>,
    pub relation: &'g str,
    /// The index of the rule behind it. `None` where a fragment was joined on.
    pub rule: Option<usize>,
}

/// The largest fragment that a root rule allows is the root, and the others hang from it.
pub(crate) fn attachments<'g>(chart: &Chart<'g>, tree: &Tree) -> Vec<Attachment<'g>> {
    let grammar = chart.grammar;
    let head_of = |word: usize| chart.arcs[tree.words[word].1?].head.map(|head| chart.word_of(head) as usize);
    let mut sizes = vec![0; tree.words.len()];
    for word in 0..tree.words.len() {
        sizes[std::iter::successors(Some(word), |&word| head_of(word)).last().unwrap_or(word)] += 1;
    }
    let root = (0..sizes.len())
        .filter(|&word| sizes[word] > 0)
        .max_by_key(|&word| (tree.words[word].1.is_some(), sizes[word]));
    let attach = |(word, (_, arc)): (usize, &(u32, Option<usize>))| {
        let rule = arc.map(|arc| chart.arcs[arc].rule as usize);
        let relation = rule.map_or(0, |rule| grammar.rules[rule].relation);
        match head_of(word) {
            None if Some(word) != root => Attachment { head: root, relation: &grammar.search.fragment, rule: None },
            head => {
                let subtype = rule.and_then(|rule| grammar.rules[rule].subtype.as_ref());
                Attachment { head, relation: subtype.unwrap_or(&grammar.relations[relation].printed), rule }
            }
        }
    };
    tree.words.iter().enumerate().map(attach).collect()
}

/// Why the parse is not a full one, if it is not. `name` gives a word as the user knows it.
pub(crate) fn shortfall(chart: &Chart<'_>, tree: &Tree, name: impl Fn(usize) -> String) -> Option<String> {
    let names = |words: &mut dyn Iterator<Item = usize>| words.map(&name).collect::<Vec<_>>();
    let words = || 0..tree.words.len();
    let roots =
        names(&mut words().filter(|&word| tree.words[word].1.is_some_and(|arc| chart.arcs[arc].head.is_none())));
    let is_proposed =
        |word: usize| chart.arcs.iter().any(|arc| arc.head.is_some() && chart.word_of(arc.dep) as usize == word);
    let loose = |proposed: bool| {
        names(&mut words().filter(|&word| tree.words[word].1.is_none() && is_proposed(word) == proposed))
    };
    let mut reasons = Vec::new();
    match roots.len() {
        0 => reasons.push("no word can be the root".to_owned()),
        1 => {}
        _ => reasons.push(format!("no rule links the clauses of {}", roots.join(", "))),
    }
    for (loose, reason) in [(loose(false), "no rule attaches"), (loose(true), "every arc is ruled out for")] {
        reasons.extend((!loose.is_empty()).then(|| format!("{reason} {}", loose.join(", "))));
    }
    (!reasons.is_empty()).then(|| reasons.join("; "))
}
