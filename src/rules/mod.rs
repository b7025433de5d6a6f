//! Rule packs and the condition language, which all jobs share.
//!
//! A job loads a [`Pack`], reads its own sections through a [`Compiler`], and ends with a
//! [`items::Schema`] that makes the items its conditions test.

pub(crate) mod catalogue;
pub(crate) mod classes;
mod compiler;
pub(crate) mod condition;
pub(crate) mod features;
pub(crate) mod inspection;
pub(crate) mod items;
pub(crate) mod json_schema;
mod lints;
pub(crate) mod notation;
pub(crate) mod pack;
mod sections;
pub(crate) mod shapes;
pub(crate) mod source;
pub(crate) mod templates;
pub(crate) mod weight_table;
pub(crate) mod weights;

pub(crate) use compiler::Compiler;
pub(crate) use pack::{Job, Pack, Text};
