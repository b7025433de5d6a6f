//! Speed of `morphology`.

fn main() {}
