//! Word alignments.
