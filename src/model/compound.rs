//! Compounds and their bracketings.
