//! Bytes to models and back: one file or folder for each format.

pub(crate) mod alignment;
pub(crate) mod atomic;
pub(crate) mod brackets;
pub(crate) mod compound;
pub(crate) mod conllu;
pub(crate) mod input;
pub(crate) mod lattices;
pub(crate) mod notation;
pub(crate) mod script;
pub(crate) mod spreadsheet;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod trees;
pub(crate) mod unicode;
