//! Running the examples that a pack gives its rules.

use super::Compounder;
use super::grammar::About;
use crate::error::Fault;
use crate::formats::script::Script;
use crate::rules::{Pack, Text};

impl Compounder {
    /// Checks that each rule fires in its `examples` and not in its `counterexamples`, and gives their number
    /// and the failures. `pack` is the one that this was made from.
    pub(crate) fn run_examples(&self, pack: &Pack) -> (usize, Vec<Fault>) {
        let (mut count, mut failures) = (0, Vec::new());
        for rule in self.catalogue() {
            for (examples, must_fire) in [(&rule.examples, true), (&rule.counterexamples, false)] {
                count += examples.len();
                let failure = |it: &Text| Some(pack.fault(it.span(), self.try_example(rule, it.get_ref(), must_fire)?));
                failures.extend(examples.iter().filter_map(failure));
            }
        }
        (count, failures)
    }

    /// An example is a line, and may go on with `=>` and its analysis, its written form or its paraphrase.
    fn try_example(&self, rule: &About, example: &str, must_fire: bool) -> Option<String> {
        let id = rule.id.get_ref();
        let name = rule.cite.as_ref().map_or(format!("`{id}`"), |cite| format!("`{id}` ({cite})"));
        let (line, expected) = example.split_once("=>").map_or((example, None), |(line, it)| (line, Some(it.trim())));
        let traced = self.trace(line, Script::Iast);
        let run = traced.and_then(|(best, fired)| Ok((self.steps(&best, Script::Iast, &mut |_| ())?, best, fired)));
        let (steps, best, fired) = match run {
            Ok(run) => run,
            Err(flaw) => return Some(format!("an example of {name} cannot be read: {}", flaw.message)),
        };
        let (phrase, word) = steps.last().and_then(|step| step.split_once(" = ")).unwrap_or_default();
        let result = match rule.section {
            "paraphrase" => phrase.to_owned(),
            "junction" | "form" => word.to_owned(),
            _ => best.to_string(),
        };
        match fired.contains(id.as_str()) {
            false if must_fire => Some(format!("{name} does not fire in its example, which gives {best}")),
            true if !must_fire => Some(format!("{name} fires in its counterexample")),
            _ => expected.filter(|it| *it != result).map(|_| format!("an example of {name} gives `{result}`")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compound::Method;

    #[test]
    fn every_rule_of_the_built_in_pack_has_examples_and_passes_them() {
        let pack = Pack::load("sa-samasa").unwrap();
        let compounder = Compounder::new(&pack, Method::Chart, true).unwrap();
        let failures: Vec<String> = compounder.run_examples(&pack).1.iter().map(Fault::to_string).collect();
        assert!(failures.is_empty(), "{}", failures.join("\n"));
        let bare = compounder.catalogue().filter(|rule| rule.examples.is_empty() && rule.section != "junction");
        assert_eq!(bare.map(|rule| rule.id.get_ref().as_str()).collect::<Vec<_>>(), [""; 0]);
    }
}
