//! The analyses of each word of a corpus.

use std::sync::Arc;

use super::results::Warnings;
use super::{Input, Results, read_each};
use crate::error::Fault;
use crate::formats::script::Script;
use crate::formats::{input, text};
use crate::morphology::{Analysis, Analyzer};
use crate::runner::Outcome;
use crate::split::{Model, Splitter, Word};

/// A word of a text with all its analyses.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AnalyzedWord {
    /// In the script of the text.
    pub form: String,
    /// The likeliest first. There are none only if it is not spelt as a word can be.
    pub analyses: Vec<Analysis>,
}

type Rows = Vec<(text::Token, Vec<Analysis>)>;

impl Splitter {
    /// The words of each sentence of a corpus, with its sandhi undone, as `yojana analyze` finds them.
    ///
    /// ```
    /// let splitter = yojana::split::Splitter::load("sa-lexicon")?;
    /// let words = splitter.analyze_all([yojana::Input::text("rāmo vanamagacchat")]).next().unwrap()?;
    /// assert!(words[2].analyses[0].tag.starts_with("gam1{kartari;laṅ"));
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn analyze_all<'a>(&'a self, inputs: impl IntoIterator<Item = Input> + 'a) -> Results<'a, Vec<AnalyzedWord>> {
        analyze_all(&self.analyzer, Some(&self.model), inputs)
    }
}

impl Analyzer {
    /// Like [`Splitter::analyze_all`], but each token is one word, as with `--no-split`.
    ///
    /// ```
    /// let analyzer = yojana::morphology::Analyzer::load("sa-lexicon")?;
    /// assert_eq!(analyzer.analyze_all([yojana::Input::text("rāmo vanamagacchat")]).next().unwrap()?.len(), 2);
    /// # Ok::<(), yojana::Error>(())
    /// ```
    pub fn analyze_all<'a>(&'a self, inputs: impl IntoIterator<Item = Input> + 'a) -> Results<'a, Vec<AnalyzedWord>> {
        analyze_all(self, None, inputs)
    }
}

fn analyze_all<'a>(
    analyzer: &'a Analyzer,
    model: Option<&'a Model>,
    inputs: impl IntoIterator<Item = Input> + 'a,
) -> Results<'a, Vec<AnalyzedWord>> {
    let warnings = Warnings::default();
    let listener = warnings.listener();
    let sentences = inputs.into_iter().flat_map(move |input| {
        let (script, end) = (input.script, input.sentences);
        read_each(input.open(&text::EXTENSIONS, &listener), move |opened| Ok(sentences(opened, script, end)))
    });
    Results::new(warnings, sentences.map(Result::flatten), move |(file, sentence)| {
        let words = analyze(analyzer, model, &file, &sentence)?.0.into_iter().filter(|(it, _)| !it.is_punctuation);
        Ok(Outcome::of([words.map(|(token, analyses)| AnalyzedWord { form: token.form, analyses }).collect()]))
    })
}

/// Each sentence with the name of its file.
pub(crate) fn sentences(
    input: input::Input,
    script: Option<Script>,
    end: text::SentenceEnd,
) -> impl Iterator<Item = Result<(Arc<str>, text::Sentence), Fault>> {
    let name = Arc::clone(&input.name);
    text::sentences(input, script, end).map(move |read| Ok((Arc::clone(&name), read?)))
}

/// The words and marks of a sentence with their analyses, and its script. A `model` undoes the sandhi between words.
pub(crate) fn analyze(
    analyzer: &Analyzer,
    model: Option<&Model>,
    file: &str,
    text::Sentence { line, script, .. }: &text::Sentence,
) -> Result<(Rows, Script), Fault> {
    let Some(script) = script.or((!line.text.contains(char::is_alphabetic)).then_some(Script::Iast)) else {
        let fault = Fault::at_line(file, line.number, "the script cannot be told from the text");
        return Err(fault.with_help("name it with --script: iast, slp1, wx, hk, velthuis or itrans"));
    };
    let tokens = text::read(file, line, script)?;
    let division = model.and_then(|it| it.divisions(analyzer, &tokens, script).into_iter().next());
    Ok((rows(analyzer, &tokens, division.as_ref().map_or(&[], |it| &it.words), script), script))
}

/// Each word and mark with its analyses. `words` are the splitter's, and a token that has none is taken whole.
fn rows(analyzer: &Analyzer, tokens: &[text::Token], mut words: &[Vec<(Word, f32)>], script: Script) -> Rows {
    let mut rows = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let own;
        (own, words) = words.split_at(words.iter().take_while(|forms| forms[0].0.token == at).count());
        rows.extend(own.is_empty().then(|| (token.clone(), analyzer.analyze(&token.bare, script))));
        for forms in own {
            let mut found: Vec<Analysis> = Vec::new();
            for (word, _) in forms {
                let analyses = analyzer.analyze(&word.form, script).into_iter();
                let is_new = |it: &Analysis| {
                    found.is_empty() || (!it.is_guessed && found.iter().all(|known| known.tag != it.tag))
                };
                let new =
                    analyses.filter(is_new).map(|it| Analysis { is_guessed: it.is_guessed || word.is_guessed(), ..it });
                found.append(&mut new.collect());
            }
            let mut token = token.clone();
            if own.len() > 1 {
                (token.form, token.bare) = (forms[0].0.form.clone(), forms[0].0.form.clone());
            }
            rows.push((token, found));
        }
    }
    rows
}
