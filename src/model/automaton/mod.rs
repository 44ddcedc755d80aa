//! Automata with named registers, labels of any arity, and guards.
//!
//! A state's variables may hold equal names, or constants, so one location has an orbit for each such pattern.
//!
//! `pair(x, y)` has two, as the names are equal or not, and `pair(x, y) -- same when x = y --> done` gives a step only
//! to the first. So guards are decided once for each orbit, and never for real names.

mod compile;
mod dead;
mod expand;
mod guarded;
mod model;
mod rules;

pub(super) use dead::{Liveness, liveness};
pub(super) use expand::Labelling;
pub use rules::Automaton;
pub(super) use rules::{Condition, LabelPart, NumberedRule, Operand};
