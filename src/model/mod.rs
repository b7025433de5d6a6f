//! Plain data that the formats and the jobs pass to each other.

pub(crate) mod alignment;
pub(crate) mod compound;
pub(crate) mod lattice;
pub(crate) mod phrase;
pub(crate) mod sentence;

pub(crate) mod summary;
