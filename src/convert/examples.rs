//! Running the examples that a pack gives its rules.

use super::rules::RuleId;
use super::{Converter, Options};
use crate::error::Fault;
use crate::formats::conllu;
use crate::formats::input::Input;
use crate::rules::{Pack, Text};

/// How the examples of a pack fared.
#[derive(Debug, Default)]
pub(crate) struct Report {
    /// Examples and counterexamples.
    pub run: usize,
    /// Each marks its example in the pack's files.
    pub failures: Vec<Fault>,
}

impl Converter {
    /// Checks that each rule fires in its `examples` and not in its `counterexamples`.
    /// `pack` is the one that this converter was made from.
    pub(crate) fn run_examples(&self, pack: &Pack) -> Report {
        let mut report = Report::default();
        for (rule, number) in self.rules.catalogue.iter().zip((0..).map(RuleId)) {
            let examples = rule.examples.iter().map(|example| (example, true));
            for (example, must_fire) in examples.chain(rule.counterexamples.iter().map(|example| (example, false))) {
                report.run += 1;
                let name =
                    rule.cite.as_ref().map_or(format!("`{}`", rule.id), |cite| format!("`{}` ({cite})", rule.id));
                let message = match self.fired_in(example, rule.section == "projection") {
                    Ok(fired) if fired.contains(&number) == must_fire => continue,
                    Ok(_) if must_fire => format!("{name} does not fire in its example"),
                    Ok(_) => format!("{name} fires in its counterexample"),
                    Err(cause) => format!("an example of {name} cannot be read: {cause}"),
                };
                let place = pack.fault(rule.span.clone(), "");
                let help = format!("the rule is at {}:{}", place.file(), place.line().unwrap_or(1));
                report.failures.push(pack.fault(example.span(), message).with_help(help));
            }
        }
        report
    }

    /// A projection rule's example is converted and then reversed. It may also be CoNLL-U.
    fn fired_in(&self, example: &Text, is_projection: bool) -> Result<Vec<RuleId>, String> {
        let (input, cause) =
            (Input::from_text("example", example.get_ref()), |fault: Fault| fault.message().to_owned());
        let (mut sentences, mut fired) = (Vec::new(), Vec::new());
        if is_projection && example.get_ref().lines().any(conllu::is_row) {
            sentences = conllu::read(input).map(|read| Ok(read.map_err(cause)?.1)).collect::<Result<_, String>>()?;
        } else {
            let options = Options { suggest: true, ..Options::default() };
            for tree in self.read(input, None) {
                let conversion =
                    tree.and_then(|tree| self.convert_written(&tree, ("example", 1), options)).map_err(cause)?;
                fired.extend(conversion.trace.fired);
                sentences.push(conversion.sentence);
            }
        }
        for sentence in sentences.iter().filter(|_| is_projection) {
            fired.extend(self.project(sentence, None)?.1);
        }
        if sentences.is_empty() { Err("it holds no tree".to_owned()) } else { Ok(fired) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_of_the_built_in_packs_has_examples_and_passes_them() {
        for name in ["sa-gillon", "en-collins", "en-ud"] {
            let pack = Pack::load(name).unwrap();
            let converter = Converter::new(&pack).unwrap();
            let failures: Vec<String> = converter.run_examples(&pack).failures.iter().map(Fault::to_string).collect();
            assert!(failures.is_empty(), "{}", failures.join("\n"));
            let bare =
                converter.rules.catalogue.iter().filter(|rule| rule.section != "heads" && rule.examples.is_empty());
            assert_eq!(bare.map(|rule| rule.id.as_str()).collect::<Vec<_>>(), [""; 0]);
        }
    }

    #[test]
    fn missing_noisy_and_unreadable_examples_are_told_apart_with_their_lines() {
        let folder = tempfile::tempdir().unwrap();
        let text = "format = 1\njob = 'convert'\n[heads]\n'A B' = { from = 'left' }\n[[head]]\nid = 'b'\nchild = 'B'\n\
                    examples = ['(A (A x) (A y))',\n'(A (A x) (B y))',\n'(A']\ncounterexamples = ['(A (A x) (B y))']";
        std::fs::write(folder.path().join("pack.toml"), text).unwrap();
        let pack = Pack::load(folder.path().to_str().unwrap()).unwrap();
        let report = Converter::new(&pack).unwrap().run_examples(&pack);
        let failures: Vec<_> = report.failures.iter().map(|fault| (fault.line().unwrap(), fault.message())).collect();
        let unreadable = "an example of `b` cannot be read: unbalanced brackets: this tree lacks 1 closing bracket";
        assert_eq!(report.run, 4);
        assert_eq!(
            failures,
            [(8, "`b` does not fire in its example"), (10, unreadable), (11, "`b` fires in its counterexample")]
        );
    }

    #[test]
    fn an_arc_knows_its_head_rule_its_label_rule_and_its_reattachments() {
        let converter = Converter::load("en-ud").unwrap();
        let tree = "(S (VP (VBD left) (PP (IN because) (IN of) (NP (NN rain)))))";
        let arc = converter.convert(tree).remove(0).unwrap().trace.arcs.remove(2);
        let rules = [arc.head, arc.label].into_iter().flatten().chain(arc.reattached);
        let ids: Vec<&str> = rules.map(|rule| converter.rules.info(rule).id.as_str()).collect();
        assert_eq!(ids, ["heads.PP", "preposition", "fixed-expression"]);
    }
}
