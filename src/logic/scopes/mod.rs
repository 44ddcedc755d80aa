//! Checks that a formula is closed and that its fixpoints are monotone, finds out what each of its parameters stands
//! for, and measures it against the limits.

mod calls;
mod errors;
mod formulas;
mod paths;
mod walk;

pub(super) use formulas::built_in;
pub use walk::{Known, Scopes};
