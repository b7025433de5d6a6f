//! Compiling `[notation]`: a pack's own grammar, and what it says of its treebank's leaves.

use super::Builder;
use crate::convert::sections;
use crate::formats::brackets::{GapPattern, Grammar, Leaves};
use crate::rules::Text;

impl Builder<'_> {
    pub(super) fn grammar(&mut self, written: &sections::Notation) -> Option<Grammar> {
        let file = written.grammar.as_ref()?;
        let start = written.start.clone().unwrap_or_else(|| Text::new(file.span(), "phrase".to_owned()));
        let loaded = self.compiler.notation(file, &start);
        let notation = loaded.map_err(|faults| self.compiler.faults.extend(faults)).ok()?;
        for needed in Grammar::NEEDED.into_iter().filter(|needed| !notation.rules.iter().any(|rule| rule == needed)) {
            self.compiler.reject(file.span(), format!("the grammar needs a rule named `{needed}`"));
        }
        Some(Grammar { notation, separator: written.separator })
    }

    pub(super) fn leaves(&mut self, written: &sections::Notation) -> Leaves {
        let parts = written.leaf.as_ref().and_then(|pattern| {
            let regex = self.regex(pattern)?;
            let names: Vec<&str> = regex.capture_names().flatten().collect();
            if !names.contains(&"form") || names.iter().any(|name| !["form", "lemma"].contains(name)) {
                let message = "`leaf` needs a group `(?<form>…)`, and may have one other, `(?<lemma>…)`";
                self.compiler.reject(pattern.span(), message);
            }
            Some(regex)
        });
        let comment = |(label, name): (&String, &Text)| {
            if name.get_ref().is_empty() || name.get_ref().contains(|c: char| c == '=' || c.is_whitespace()) {
                self.compiler.reject(name.span(), "give the name of a comment, such as `sent_id` or `code`");
            }
            (label.clone(), name.get_ref().clone())
        };
        let metadata = written.metadata.iter().map(comment).collect();
        let gaps = written.gaps.iter().map(|gap| self.gap(gap)).collect();
        Leaves { traces: written.traces.clone(), gaps, metadata, parts }
    }

    fn gap(&mut self, written: &sections::Gap) -> GapPattern {
        if written.label.is_none() && written.word.is_none() {
            let fault = self.compiler.pack.general_fault("in [notation], each of `gaps` needs a `word` or a `label`");
            self.compiler.faults.push(fault);
        }
        let [label, word] = [&written.label, &written.word].map(|pattern| self.regex(pattern.as_ref()?));
        GapPattern { label, word }
    }
}
