//! Phrase-structure trees.
