//! Speed of `project`.

fn main() {}
