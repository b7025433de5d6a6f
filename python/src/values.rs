//! Inputs, trees, and the names of options.

use std::path::PathBuf;

use clap::ValueEnum;
use pyo3::prelude::*;
use pyo3::types::PyString;
use yojana::{Error, Script, Sentence};

use crate::errors::raised;

/// The value of `option` that the command line calls `name`.
pub fn named<T: ValueEnum>(option: &str, name: &str) -> PyResult<T> {
    T::from_str(name, true).map_err(|_| {
        let known = T::value_variants().iter().filter_map(T::to_possible_value);
        let known: Vec<String> = known.map(|value| value.get_name().to_owned()).collect();
        raised(Error::Usage(format!("there is no {option} `{name}`; expected one of: {}", known.join(", "))))
    })
}

pub fn script_named(name: Option<&str>) -> PyResult<Option<Script>> {
    name.map(|name| named("script", name)).transpose()
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Input(pub yojana::Input);

#[pymethods]
impl Input {
    /// The file or folder `name`, or else `text` under that name.
    #[new]
    fn new(name: PathBuf, text: Option<Bound<'_, PyString>>, script: Option<&str>, sentences: &str) -> PyResult<Self> {
        let input = match text {
            // A lone surrogate becomes U+FFFD, which the readers then report with its line.
            Some(text) => yojana::Input::named(name.to_string_lossy(), text.to_string_lossy()),
            None => yojana::Input::path(name),
        };
        Ok(Self(input.with_script(script_named(script)?).with_sentences(named("unit of sentences", sentences)?)))
    }
}

#[pyclass(frozen, module = "yojana._native")]
pub struct Tree(pub Sentence);

#[pymethods]
impl Tree {
    /// Undoes pickling. CoNLL-U does not always name the rules.
    #[new]
    fn new(conllu: &str, rules: Vec<Option<String>>) -> PyResult<Self> {
        let read = yojana::read_conllu([yojana::Input::text(conllu)]).next().transpose().map_err(raised)?;
        let mut sentence = read.unwrap_or_default();
        sentence.words.iter_mut().zip(rules).for_each(|(word, rule)| word.rule = rule);
        Ok(Self(sentence))
    }

    fn write(&self, format: &str) -> PyResult<String> {
        Ok(self.0.to_format(named("format", format)?))
    }

    fn rules(&self) -> Vec<Option<String>> {
        self.0.words.iter().map(|word| word.rule.clone()).collect()
    }
}
