//! Analysing and inflecting words with a lexicon.
