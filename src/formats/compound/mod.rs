//! Compounds, one a line.
