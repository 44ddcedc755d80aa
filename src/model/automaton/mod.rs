//! Automata with named registers, labels of any arity, and guards.
//!
//! A state's variables may hold equal names, or constants, so one location has an orbit for each such pattern.

mod compile;
mod dead;
mod expand;
mod guarded;
mod model;
mod rules;

pub use rules::Automaton;
