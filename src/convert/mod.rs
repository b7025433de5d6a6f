//! Converting phrase structure to dependencies.
