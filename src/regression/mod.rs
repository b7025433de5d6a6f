//! Measuring a pack: scores against gold data, snapshots, diffs, explanations and coverage.

pub(crate) mod attachment;
pub(crate) mod case;
pub(crate) mod changes;
pub(crate) mod comparison;
pub(crate) mod corpora;
pub(crate) mod coverage;
pub(crate) mod explanation;
pub(crate) mod jobs;
pub(crate) mod parse_scores;
pub(crate) mod snapshot;
