//! The `fhml` program.

fn main() {}
