//! Rule packs and the condition language, which all jobs share.
//!
//! A job loads a [`Pack`], reads its own sections through a [`Compiler`], and ends with a
//! [`items::Schema`] that makes the items its conditions test.

pub(crate) mod bundled;
pub(crate) mod catalogue;
pub(crate) mod classes;
mod compiler;
pub(crate) mod condition;
pub(crate) mod examples;
pub(crate) mod features;
mod files;
mod former_names;
pub(crate) mod inspection;
pub(crate) mod items;
pub(crate) mod json_schema;
mod lints;
mod old_spellings;
pub(crate) mod pack;
pub(crate) mod rule;
mod sections;
pub(crate) mod shapes;
pub(crate) mod source;
mod starter;
pub(crate) mod symbol;
pub(crate) mod templates;
mod toml_value;
pub(crate) mod weight_table;
pub(crate) mod weights;

pub(crate) use compiler::Compiler;
pub(crate) use pack::{JobKind, Pack, Text};
