//! Projecting syntax across word alignments.
