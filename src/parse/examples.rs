//! The examples that a rule carries.

use serde::Deserialize;

use crate::rules::Text;

/// A sentence and an arc in it. Words are counted from 1, and a root has no `head`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Example {
    pub text: Text,
    pub dep: usize,
    pub head: Option<usize>,
}
