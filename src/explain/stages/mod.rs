//! `stages`: the approximants of a fixpoint, as a textbook defines them. It uses `condition`, `game` and what lies
//! below that.
//!
//! Stage 0 is no state for μ and every state for ν, and each later stage is the body with the variable standing
//! for the stage before. Fixpoints inside the body are worked out in full, and those around it have their final value.

mod approximants;
mod fixpoints;
mod table;

pub use fixpoints::FixpointName;
pub use table::{Repetition, Stage, Stages, stages};
