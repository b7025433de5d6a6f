//! What any job makes of one input, in the one shape that snapshots, diffs and explanations use.

use crate::model::sentence::Sentence;
use crate::rules::items::symbol;

/// One arc, link or bracket.
#[derive(Debug, Clone, Default)]
pub(crate) struct Decision {
    /// A word's number, or the numbers of a bracket's first and last member, as `2-3`.
    pub place: String,
    /// The word, or the members.
    pub subject: String,
    /// The relation or the type.
    pub label: String,
    /// The number of the head: 0 for the root, and empty for a bracket.
    pub head: String,
    /// The rules behind it, the deciding one last.
    pub rules: Vec<String>,
    /// Its cost, by what makes it up. Empty in a job that does not rank.
    pub costs: Vec<(String, f64)>,
    /// Lines on its nearest rival, once it is weighed.
    pub rivalry: Vec<String>,
}

/// The head and the label that gold data has at a place.
#[derive(Debug, Clone)]
pub(crate) struct Expected {
    pub place: String,
    pub head: String,
    /// Every label that counts as right.
    pub labels: Vec<String>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Case {
    /// The words, for people to know it by.
    pub text: String,
    /// Tells apart inputs with the same words, such as two lattices or two trees.
    pub fingerprint: String,
    pub decisions: Vec<Decision>,
    pub gold: Vec<Expected>,
    /// Prices that the result pays: the constraint, the words that break it, and the amount.
    pub prices: Vec<(String, String, f64)>,
    /// Such as why it is partial.
    pub remarks: Vec<String>,
    /// The id of each rule that proposed or did something, once for each time.
    pub fired: Vec<String>,
}

/// A short name for the content of an input.
pub(crate) fn fingerprint<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    format!("{:08x}", symbol(&parts.into_iter().collect::<Vec<_>>().join("\t")) as u32)
}

impl Decision {
    pub fn rule(&self) -> &str {
        self.rules.last().map_or("no rule", String::as_str)
    }

    pub fn cost(&self) -> f64 {
        self.costs.iter().map(|(_, cost)| cost).sum()
    }
}

impl Case {
    /// The arcs of a dependency tree, each with the rule that its word names.
    pub fn of_tree(sentence: &Sentence, fingerprint: String) -> Self {
        let decision = |(word, number): (&crate::Word, usize)| Decision {
            place: number.to_string(),
            subject: word.form.clone(),
            label: word.relation.clone(),
            head: word.head.unwrap_or(0).to_string(),
            rules: word.rule.iter().cloned().collect(),
            ..Decision::default()
        };
        Self {
            text: super::scores::forms(sentence),
            fingerprint,
            decisions: sentence.words.iter().zip(1..).map(decision).collect(),
            remarks: ["partial", "unproven", "fallback", "overruled"]
                .iter()
                .filter_map(|name| Some(format!("{name}: {}", sentence.comment(name)?)))
                .collect(),
            ..Self::default()
        }
    }

    /// Takes the gold from a tree of the same words. Subtypes such as `:poss` may be left out.
    pub fn expect_tree(&mut self, gold: &Sentence) {
        let broad = |relation: &str| relation.split(':').next().unwrap_or_default().to_owned();
        let expected = |(word, own): (&crate::Word, &Decision)| {
            let same_kind = (broad(&own.label) == broad(&word.relation)).then(|| own.label.clone());
            let labels = [word.relation.clone(), broad(&word.relation)].into_iter().chain(same_kind).collect();
            Some(Expected { place: own.place.clone(), head: word.head?.to_string(), labels })
        };
        if gold.words.len() == self.decisions.len() {
            self.gold = gold.words.iter().zip(&self.decisions).filter_map(expected).collect();
        }
    }

    pub fn key(&self) -> (String, String) {
        (self.text.clone(), self.fingerprint.clone())
    }

    pub fn at(&self, place: &str) -> Option<&Decision> {
        self.decisions.iter().find(|decision| decision.place == place)
    }

    /// Whether gold data agrees with having `decision`, or nothing, at `place`. `None` where it is silent.
    pub fn is_right(&self, place: &str, decision: Option<&Decision>) -> Option<bool> {
        match (self.gold.iter().find(|expected| expected.place == place), decision) {
            (Some(expected), Some(decision)) => {
                Some(expected.head == decision.head && expected.labels.contains(&decision.label))
            }
            (Some(_), None) => Some(false),
            // Gold brackets are complete, so one that they lack is wrong.
            (None, _) => self.gold.iter().any(|expected| expected.head.is_empty()).then_some(decision.is_none()),
        }
    }

    /// `karma of gacchati`, or the label alone for a root or a bracket.
    pub fn phrase(&self, label: &str, head: &str) -> String {
        let Some(word) = self.at(head) else { return label.to_owned() };
        let is_repeated = self.decisions.iter().filter(|other| other.subject == word.subject).count() > 1;
        if is_repeated {
            format!("{label} of {} ({head})", word.subject)
        } else {
            format!("{label} of {}", word.subject)
        }
    }
}
