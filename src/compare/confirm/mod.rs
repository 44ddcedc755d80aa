//! Checks the evidence for a verdict, by the definitions. No verdict is shown without it.
//!
//! It reads the models' steps for itself, and takes nothing from the search but the evidence. It does share the
//! graph and its quotient with `classes`, and the test for a generated pair with `solved`.

mod classes;
mod formula;
mod relation;
mod steps;
#[cfg(test)]
mod tests;
mod traces;

pub use classes::confirm_classes;
pub use formula::Evaluator;
pub use relation::Evidence;
pub use steps::rejected;
pub use traces::confirm_inclusion;
