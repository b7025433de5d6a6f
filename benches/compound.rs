//! Speed of `compound`.

fn main() {}
