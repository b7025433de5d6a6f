//! What explanations share that lead to a fix: the weights that make a difference, and a rule ready to paste.

use crate::sorting::Sorting;
use std::fmt;

/// How many of the things that make a difference are named.
const NAMED: usize = 4;

/// Lines for the largest `amounts`. Each is by how much something favours the result over its rival.
pub(crate) fn leading_weights(mut amounts: Vec<(String, f32)>) -> Vec<String> {
    amounts.retain(|(_, amount)| amount.abs() >= 0.005);
    amounts.order_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    amounts
        .iter()
        .take(NAMED)
        .map(|(what, amount)| {
            format!("  {:5.2} {} the rival: {what}", amount.abs(), if *amount > 0.0 { "against" } else { "for" })
        })
        .collect()
}

/// `value` as a condition writes it. `None` for one with both kinds of quote.
pub(crate) fn quoted(value: &str) -> Option<String> {
    ['\'', '"'].into_iter().find(|&quote| !value.contains(quote)).map(|quote| format!("{quote}{value}{quote}"))
}

/// A rule that brings about what the user expected.
pub(crate) struct Remedy {
    pub section: &'static str,
    pub id: String,
    /// The key and the value of what it proposes.
    pub gives: Option<(&'static str, String)>,
    pub when: String,
    /// The cost below which the result changes. `None` if the rule has to decide.
    pub turning: Option<f32>,
    pub cost: f32,
    pub example: String,
}

impl Remedy {
    /// A round cost that is safely below `turning`, and is a preference.
    pub fn cost_below(turning: f32) -> f32 {
        (turning - 0.5).floor().min(0.0)
    }

    /// What it takes to turn the decision.
    pub fn advice(&self) -> String {
        match self.turning {
            Some(cost) => format!(
                "A rule for it with a cost below {:.2} turns the decision, and so does one that decides:",
                cost + 0.0
            ),
            None => "No cost turns the decision. A rule that decides does:".to_owned(),
        }
    }

    /// The rule as a pack writes it.
    pub fn rule(&self) -> String {
        let text = |text: &str| serde_json::Value::from(text);
        let id = self.id.replace(|c: char| c.is_ascii_punctuation() && c != '_', "-");
        let mut lines = vec![format!("[[{}]]\nid = {}", self.section, text(&id))];
        lines.extend(self.gives.iter().map(|(key, value)| format!("{key} = {}", text(value))));
        lines.push(format!("when = {}\ncost = {}", text(&self.when), self.cost + 0.0));
        lines.extend(self.turning.is_none().then(|| "decides = true".to_owned()));
        lines.push(format!("examples = [{}]", text(&self.example)));
        lines.join("\n")
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n\n{}", self.advice(), self.rule())
    }
}
