//! Compares two models by strong or weak bisimilarity or simulation, and says how they differ.
//! It uses `explain` and what lies below that.
//!
//! `played` has the rules of the game. `solved` finds its winner on the fly, and `classes` does so for models
//! without names. If Defender wins, the evidence is a relation; if Attacker does, `refuting` turns the strategy
//! into a formula. `confirm` checks either before there is a verdict. The rest puts this in the user's terms.

mod classes;
mod comparison;
mod confirm;
mod difference;
mod naming;
mod played;
mod refuting;
mod runs;
mod solved;
mod solver;
mod tableau;
mod why;
mod writing;

pub use comparison::{Comparison, Contender, Measures};
pub use naming::{Move, Names, Novelty, Obstacle};
pub use played::{Challenge, Pair, Side};
pub use runs::Round;
pub use tableau::{Entry, Exchange, Scope, Tableau};
pub use why::{Agreement, Disagreement};
