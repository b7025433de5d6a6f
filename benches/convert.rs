//! Speed of `convert`.

fn main() {}
