//! Choosing the cheapest dependency tree over a lattice. Parsing and projection both do it.
//!
//! A `grammar` proposes the arcs of a `chart`, `costs` prices them, and `ranking` hands them to the `search`.

pub(crate) mod beam;
pub(crate) mod chart;
mod constraints;
mod costs;
pub(crate) mod examples;
pub(crate) mod explain;
mod formula;
pub(crate) mod fragments;
pub(crate) mod grammar;
mod partners;
mod proposing;
mod prune;
pub(crate) mod ranker;
pub(crate) mod ranking;
pub(crate) mod relations;
pub(crate) mod remarks;
pub(crate) mod remedy;
mod requirement;
mod scoring;
pub(crate) mod search;
pub(crate) mod settings;
pub(crate) mod teach;
