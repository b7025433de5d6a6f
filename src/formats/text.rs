//! Plain text, one sentence a line.
