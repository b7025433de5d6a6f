//! Measuring a pack's output against gold data.

pub(crate) mod attachment;
pub(crate) mod parses;
