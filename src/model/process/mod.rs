//! π-calculus processes, with early semantics.
//!
//! An orbit is a process up to structural congruence and renaming, without the parts that can never act.
//! Orbits are found as they are asked for, since there may be infinitely many.

mod canonical;
mod compile;
mod equal_operands;
mod expand;
mod garbage;
mod meter;
mod model;
mod offers;
mod orbits;
mod print;
mod program;
mod recursion;
mod soup;
#[cfg(test)]
mod tests;

pub use model::Process;
