//! Conditions on names and the history, as values: what splits a state into cases in `states`, `stages` and
//! `strategy`. It uses `game` and what lies below that.
//!
//! Configurations that the game cannot tell apart form a [`Class`]. A [`Condition`] is true or false of a whole
//! class, and a decision table finds short conditions that tell apart classes with different results.

mod aspect;
mod class;
mod classifier;
mod decision_table;
mod fact;
mod state_table;
mod subjects;
mod term;

pub(super) use aspect::Aspect;
pub(super) use class::{Class, NamePlace};
pub(super) use classifier::Classifier;
pub use decision_table::Case;
pub(super) use decision_table::{LastCase, cases, cases_by, is_decided_by};
pub use fact::{Condition, Fact, Test};
pub(super) use state_table::reachable;
pub use state_table::{FixedNames, NamedState, StateCases, StateTable};
pub(super) use subjects::Subjects;
pub use term::{NameGroup, Referent, Variable};
