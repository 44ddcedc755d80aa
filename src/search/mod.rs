//! Looks for a small model where a formula holds, or where two formulas differ.
//!
//! Satisfiability is undecidable, so the search guesses models, and the game gives each its verdict: a model
//! that is found is certain, and finding none proves nothing. Guesses are counted and not timed, so the result
//! is the same on every machine. It uses `game` and what lies below it.
//!
//! To separate `<a> true` from `[_] <a> true`, a state without steps is enough. The search may first guess a larger
//! model that does it too, and then shrinks that for as long as the two verdicts still differ.

mod claim;
mod dice;
mod edit;
mod find;
mod judge;
mod long_runs;
mod mutants;
mod naming;
mod property_slips;
mod shrink;
mod sketch;
mod tableau;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use find::{Found, Reach, Search, Searched};
pub use judge::Objective;
pub use mutants::mutants;
