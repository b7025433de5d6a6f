//! Splitting, bracketing, typing and paraphrasing compounds.
