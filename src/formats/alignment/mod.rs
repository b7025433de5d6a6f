//! Word alignments and the source parses that come with them.
