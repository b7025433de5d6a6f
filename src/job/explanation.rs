//! Why a result is what it is, and why it is not what the user expected.

use std::fmt::Write;

use crate::error::advice;
use crate::job::case::Case;
use crate::rules::Pack;
use crate::rules::catalogue::WrittenRule;
use crate::rules::condition::trace::Attempt;
use crate::rules::examples::find_word;

/// An arc or a bracket that the user expected. Words are counted from 0.
#[derive(Debug, Clone)]
pub(crate) struct Wanted {
    /// The dependent, or the first member.
    pub first: usize,
    pub label: String,
    /// The head, or the last member. `None` for a root.
    pub second: Option<usize>,
}

/// What a job can say of an arc that its result lacks.
#[derive(Default)]
pub(crate) struct Absence {
    /// In whole sentences.
    pub lines: Vec<String>,
    /// The job's conditions are asked which came nearest to this. Its words are as they count them.
    pub unproposed: Option<Wanted>,
    pub remedy: Option<super::Remedy>,
}

impl Absence {
    pub fn explained(lines: Vec<String>) -> Self {
        Self { lines, ..Self::default() }
    }

    pub fn not_proposed(wanted: Wanted) -> Self {
        Self { unproposed: Some(wanted), ..Self::default() }
    }
}

/// A pack's rules, for pointing at them.
pub(crate) struct Sources<'p> {
    pack: &'p Pack,
    rules: Vec<WrittenRule>,
}

impl Wanted {
    /// Reads `WORD,LABEL,HEAD`, where a word is its number or its form. A root is `WORD,root`.
    pub fn read(question: &str, words: &[&str]) -> Result<Self, String> {
        let word = |name: &str| find_word(name, words);
        match question.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [first, label] | [first, label, "0"] => {
                Ok(Self { first: word(first)?, label: label.to_owned(), second: None })
            }
            [first, label, second] => {
                Ok(Self { first: word(first)?, label: label.to_owned(), second: Some(word(second)?) })
            }
            _ => Err("write the expected arc as WORD,RELATION,HEAD, as in `2,karma,3`".to_owned()),
        }
    }
}

impl<'p> Sources<'p> {
    pub fn new(pack: &'p Pack) -> Self {
        Self { pack, rules: pack.catalogue() }
    }

    pub fn find(&self, id: &str) -> Option<&WrittenRule> {
        self.rules.iter().find(|rule| rule.id == id)
    }

    /// `id (file:line, citation)`
    pub fn name(&self, id: &str) -> String {
        self.find(id)
            .map(|rule| {
                rule.cite.iter().fold(self.pack.place(rule.span.clone()), |place, cite| format!("{place}, {cite}"))
            })
            .or_else(|| self.pack.place_of_row(id))
            .map_or(id.to_owned(), |source| format!("{id} ({source})"))
    }

    /// Every decision with its rules, and its share of the cost.
    pub fn explain(&self, case: &Case) -> String {
        let mut text = format!("{}\n", case.text);
        text.extend(case.remarks.iter().map(|remark| format!("  {remark}\n")));
        let costs =
            || case.decisions.iter().map(|decision| decision.cost()).chain(case.prices.iter().map(|price| price.2));
        // Fitted weights can be below 0, so a share is of the sum of the sizes.
        let size: f64 = costs().map(f64::abs).sum();
        let share =
            |cost: f64| format!("{cost:.2}, {:.0}% of the whole", 100.0 * cost.abs() / size.max(f64::MIN_POSITIVE));
        for decision in &case.decisions {
            let _ = write!(
                text,
                "\n{} {}: {}",
                decision.place,
                decision.subject,
                case.phrase(&decision.label, &decision.head)
            );
            if case.is_right(&decision.place, Some(decision)) == Some(false) {
                let gold = case.gold.iter().find(|expected| expected.place == decision.place);
                let gold = gold.and_then(|gold| Some(case.phrase(gold.labels.first()?, &gold.head)));
                let _ = write!(text, "  (gold has {})", gold.as_deref().unwrap_or("no such bracket"));
            }
            text.push('\n');
            text.extend(decision.rules.iter().map(|rule| format!("    rule {}\n", self.name(rule))));
            if !decision.costs.is_empty() {
                let parts: Vec<String> =
                    decision.costs.iter().map(|(name, cost)| format!("{name} {cost:.2}")).collect();
                let _ = writeln!(text, "    cost {}: {}", share(decision.cost()), parts.join(", "));
            }
            text.extend(decision.rivalry.iter().map(|line| format!("    {line}\n")));
        }
        for (constraint, words, price) in &case.prices {
            let _ =
                write!(text, "\nprice on {words}\n    rule {}\n    cost {}\n", self.name(constraint), share(*price));
        }
        if size > 0.0 {
            let _ = write!(text, "\ntotal cost {:.2}\n", costs().sum::<f64>());
        }
        text
    }

    /// Which rule came nearest to giving `wanted`, from what the traced conditions reported.
    pub fn nearest(&self, wanted: &Wanted, attempts: &[Attempt]) -> Vec<String> {
        let rules: Vec<&WrittenRule> = self.rules.iter().filter(|rule| rule.gives(&wanted.label)).collect();
        if rules.is_empty() {
            let labels = self.rules.iter().flat_map(|rule| ["relation", "type"].map(|key| rule.get(key)?.as_str()));
            let help = advice(&wanted.label, labels.flatten()).map(|help| format!("; {help}")).unwrap_or_default();
            return vec![
                format!("No rule of the pack gives `{}`{help}", wanted.label)
                    + if help.ends_with('?') { "" } else { "." },
            ];
        }
        let is_about = |attempt: &&Attempt| {
            let covers = |variable: usize, word: Option<usize>| {
                let extent = attempt.extents.iter().find(|(own, _)| *own == variable);
                extent.zip(word).is_none_or(|((_, extent), word)| extent.contains(&(word as i64)))
            };
            covers(0, Some(wanted.first)) && covers(1, wanted.second)
        };
        let tried = attempts.iter().filter(is_about).filter_map(|attempt| {
            let rule = rules
                .iter()
                .find(|rule| rule.when.as_ref().is_some_and(|text| text.span().start == attempt.condition))?;
            let clauses = self.pack.clauses(rule.when.as_ref()?).len();
            Some((attempt.failed.count_ones(), std::cmp::Reverse(clauses), rule.span.start, attempt.failed, *rule))
        });
        let Some((.., failed, rule)) = tried.min_by_key(|tried| (tried.0, tried.1, tried.2, tried.3)) else {
            let names: Vec<String> = rules.iter().take(5).map(|rule| self.name(&rule.id)).collect();
            return vec![
                format!("No rule that gives `{}` is tried on these words. Those rules are:", wanted.label),
                format!("  {}", names.join("\n  ")),
            ];
        };
        if failed == 0 {
            return vec![format!(
                "The condition of {} holds here, but the rule does not have the last word.",
                self.name(&rule.id)
            )];
        }
        let clauses = rule.when.iter().flat_map(|condition| self.pack.clauses(condition)).enumerate();
        let failing = clauses
            .filter(|(at, _)| failed >> (*at).min(63) & 1 == 1)
            .map(|(_, clause)| format!("  {}", one_line(clause.text.get_ref())));
        [format!("No rule proposes it. The nearest is {}, where this fails:", self.name(&rule.id))]
            .into_iter()
            .chain(failing)
            .collect()
    }
}

pub(crate) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
