//! Comparing converted trees with gold ones, sorted as Goyal and Kulkarni (2014) sort theirs.

use super::Converter;
use super::sentence::SUPPLIED;
use crate::formats::script::Script;
use crate::job::attachment::{Scores, attachment, percent};
use crate::job::{Confusions, Scored};
use crate::model::sentence::Sentence;

/// How a converted sentence stands to its gold one. Relations do not count here.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    ExactMatch,
    DifferentWords,
    DifferentArcs,
    NotConverted,
}

impl Verdict {
    const ALL: [Self; 4] = [Self::ExactMatch, Self::DifferentWords, Self::DifferentArcs, Self::NotConverted];

    pub fn name(self) -> &'static str {
        ["exact match", "different words", "different arcs", "not converted"][self as usize]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Evaluation {
    /// A line for each sentence, if that is asked for.
    pub listed: String,
    verdicts: [usize; 4],
    /// Over the sentences whose words agree.
    scores: Scores,
    confusions: Confusions,
}

impl Converter {
    /// The letters of each word, so that script, capitals and the marks in compounds make no difference.
    fn letters(&self, sentence: &Sentence, script: Option<Script>) -> Vec<String> {
        let forms = || sentence.words.iter().map(|word| word.form.as_str());
        let script = self.rules.script_of(forms(), forms().find_map(Script::detect).or(script));
        forms().map(|form| self.rules.text_of(form, script).replace(|c: char| !c.is_alphanumeric(), "")).collect()
    }

    /// A supplied word matches any: annotators differ on which form of the copula to supply.
    pub(crate) fn verdict(&self, gold: &Sentence, found: &Sentence, script: Option<Script>) -> Verdict {
        let mut pairs = self.letters(gold, script).into_iter().zip(self.letters(found, script)).zip(&found.words);
        if gold.words.len() != found.words.len() || pairs.any(|((a, b), word)| a != b && word.noted(SUPPLIED).is_none())
        {
            Verdict::DifferentWords
        } else if gold.words.iter().zip(&found.words).any(|(gold, found)| gold.head != found.head) {
            Verdict::DifferentArcs
        } else {
            Verdict::ExactMatch
        }
    }
}

impl Evaluation {
    pub fn add(&mut self, verdict: Verdict, gold: &Sentence, found: &Sentence) {
        self.verdicts[verdict as usize] += 1;
        if matches!(verdict, Verdict::ExactMatch | Verdict::DifferentArcs) {
            self.confusions.add_trees(gold, found);
            self.scores.add(gold.words.iter().map(attachment).zip(found.words.iter().map(attachment)));
        }
    }

    pub fn sentences(&self) -> usize {
        self.verdicts.iter().sum()
    }

    pub fn scored(self) -> Scored {
        let mut out = self.listed.clone() + &format!("{:16}{:7}\n", "sentences", self.sentences());
        for (verdict, count) in Verdict::ALL.into_iter().zip(self.verdicts) {
            if count > 0 || verdict != Verdict::NotConverted {
                out += &format!("{:16}{count:7} {:6.1}%\n", verdict.name(), percent(count, self.sentences()));
            }
        }
        let Scores { words, .. } = self.scores;
        if words > 0 {
            let (uas, las, table) = (self.scores.uas(), self.scores.las(), self.scores.by_relation());
            out += &format!(
                "\nOver the {words} words of the sentences whose words agree:\nUAS {uas:.2}\nLAS {las:.2}\n\n{table}"
            );
        }
        let exact = percent(self.verdicts[Verdict::ExactMatch as usize], self.sentences());
        let figures = vec![("UAS", self.scores.uas()), ("LAS", self.scores.las()), ("exact match", exact)];
        Scored { text: out, figures, confusions: self.confusions }
    }
}
