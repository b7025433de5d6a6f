//! Bracketed phrase structure.
