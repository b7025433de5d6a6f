//! What a pack does to a corpus: snapshots, the changes between two results, and coverage.

pub(crate) mod changes;
pub(crate) mod comparison;
pub(crate) mod corpora;
pub(crate) mod coverage;
pub(crate) mod pending;
pub(crate) mod snapshot;
