//! The examples that rules carry, and running them. An example is `INPUT` or `INPUT => RESULT`.

use crate::error::{Fault, advice};
use crate::rules::catalogue::WrittenRule;
use crate::rules::{Pack, Text};

/// After a result: the best analysis must have it.
pub(super) const MUST_WIN: &str = "(wins)";

/// After a result: the rule only has to propose it.
const ONLY_PROPOSED: &str = "(proposed)";

#[derive(Debug, Clone)]
pub(crate) struct Example {
    pub text: Text,
    /// The rule must not fire on it.
    pub is_counter: bool,
}

/// What a job finds when it runs an example.
#[derive(Debug, Default)]
pub(crate) struct Trial {
    pub fires: bool,
    /// Whether the best analysis is as the example says. `None` where nothing is ranked.
    pub wins: Option<bool>,
    /// What came out, if that is not the example's result.
    pub gives: Option<String>,
}

/// `None` for an example that is another job's. An error says why it cannot be read.
pub(crate) type Tried = Result<Option<Trial>, String>;

/// How the examples of a pack fared.
#[derive(Debug, Default)]
pub(crate) struct Report {
    /// Examples and counterexamples.
    pub run: usize,
    /// Each marks its example in the pack's files.
    pub failures: Vec<Fault>,
    /// The examples of rules that are ranked, those of them that are proposed, and those that win.
    pub ranked: [usize; 3],
    /// Those that are proposed and lose, without being marked so. They are not among the failures.
    pub losers: Vec<Fault>,
}

impl Trial {
    pub fn of(fires: bool) -> Self {
        Self { fires, ..Self::default() }
    }
}

impl Example {
    fn unmarked(&self) -> &str {
        self.text.get_ref().trim().trim_end_matches(MUST_WIN).trim_end_matches(ONLY_PROPOSED)
    }

    /// Whether the best analysis should be as it says.
    pub fn is_promise(&self) -> bool {
        !self.is_counter && !self.text.get_ref().trim_end().ends_with(ONLY_PROPOSED)
    }

    pub fn input(&self) -> &str {
        self.unmarked().rsplit_once("=>").map_or(self.unmarked(), |(input, _)| input).trim()
    }

    pub fn result(&self) -> Option<&str> {
        self.unmarked().rsplit_once("=>").map(|(_, result)| result.trim())
    }

    /// The places among `words` that a result such as `vanam of gacchati`, `2 of 3` or `gacchati` names.
    pub fn word_and_head(&self, words: &[&str]) -> Result<(usize, Option<usize>), String> {
        match self.result().unwrap_or_default().split_whitespace().collect::<Vec<_>>()[..] {
            [word] => Ok((find_word(word, words)?, None)),
            [word, "of", head] => Ok((find_word(word, words)?, Some(find_word(head, words)?))),
            _ => Err("end it with `=> WORD of HEAD`, or `=> WORD` where there is no head".to_owned()),
        }
    }
}

/// The place of the word that `name` gives by its form, or by its number from 1.
pub(crate) fn find_word(name: &str, words: &[&str]) -> Result<usize, String> {
    let mut found = (0..words.len()).filter(|&at| words[at] == name);
    match (name.parse::<usize>(), found.next(), found.next()) {
        (Ok(number), ..) if (1..=words.len()).contains(&number) => Ok(number - 1),
        (_, Some(at), None) => Ok(at),
        (_, Some(_), Some(_)) => Err(format!("`{name}` stands more than once; give its number")),
        _ => Err(format!(
            "there is no word `{name}`; {}",
            advice(name, words.iter().copied()).unwrap_or("count from 1".into())
        )),
    }
}

impl Report {
    pub fn passed(&self) -> usize {
        self.run - self.failures.len()
    }

    /// A line on how many win, or nothing where no rule is ranked.
    pub fn wins(&self) -> String {
        match self.ranked {
            [0, ..] => String::new(),
            [all, proposed, won] => format!("ranked examples: {proposed} of {all} proposed, {won} win\n"),
        }
    }

    /// Makes an example that loses a failure.
    pub fn be_strict(&mut self) {
        self.failures.append(&mut self.losers);
    }
}

impl Pack {
    /// `trial` runs one example.
    pub fn run_examples(&self, trial: &dyn Fn(&WrittenRule, &Example) -> Tried) -> Report {
        let mut report = Report::default();
        for rule in self.catalogue() {
            let name = rule.cite.as_ref().map_or(format!("`{}`", rule.id), |cite| format!("`{}` ({cite})", rule.id));
            for example in &rule.examples {
                let Some(found) = trial(&rule, example).transpose() else { continue };
                report.run += 1;
                let must_win = example.text.get_ref().trim_end().ends_with(MUST_WIN) && !example.is_counter;
                if let Ok(Trial { fires, wins: Some(wins), .. }) = found
                    && !example.is_counter
                {
                    report
                        .ranked
                        .iter_mut()
                        .zip([true, fires, fires && wins])
                        .for_each(|(count, holds)| *count += usize::from(holds));
                }
                let mut list = &mut report.failures;
                let message = match found {
                    Err(cause) => format!("an example of {name} cannot be read: {cause}"),
                    Ok(Trial { fires: true, .. }) if example.is_counter => {
                        format!("noisy: {name} fires in its counterexample")
                    }
                    Ok(Trial { fires: false, gives, .. }) if !example.is_counter => {
                        let instead = gives.map(|it| format!(", which gives {it}")).unwrap_or_default();
                        format!("missing: {name} does not fire in its example{instead}")
                    }
                    Ok(Trial { gives: Some(gives), .. }) => format!("wrong: an example of {name} gives `{gives}`"),
                    Ok(Trial { wins: Some(false), .. }) if must_win => {
                        format!("wrong: {name} proposes the arc of its example, but the best parse does not have it")
                    }
                    Ok(Trial { wins: Some(false), .. }) if example.is_promise() => {
                        list = &mut report.losers;
                        format!(
                            "loses: the best parse lacks the arc that {name} proposes in `{}`",
                            example.text.get_ref()
                        )
                    }
                    Ok(_) => continue,
                };
                let help = format!("the rule is at {}", self.place(rule.span.clone()));
                list.push(self.fault(example.text.span(), message).with_help(help));
            }
        }
        report
    }
}
