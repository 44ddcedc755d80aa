//! The rules of the bisimulation game and its relatives. It uses `model` and what lies below that.
//!
//! Names are numbered here, in the order in which they join the history.

mod answers;
mod edges;
mod models;
mod pair;
mod rules;

pub use models::{Models, Reduction};
pub use pair::{Atom, Challenge, JointLabel, Lead, Pair, Point, Side};
pub use rules::Rules;
