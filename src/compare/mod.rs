//! Compares two models by bisimilarity, simulation or traces, strong or weak, and says how they differ.
//! It uses `explain` and what lies below that.
//!
//! In a round of the game, Attacker takes a step in one model and Defender answers it in the other. Against
//! `coin.tea + coin.coffee`, Attacker takes the `coin` of `coin.(tea + coffee)`, and then the drink that Defender's
//! answer has lost. That strategy is the formula `<coin> (<tea> true && <coffee> true)`.
//!
//! `played` has the rules, and `solved` finds the winner on the fly. `classes` makes finite models smaller first, and
//! `solver` picks between the two. If Defender wins, the evidence is a relation; if Attacker does, `refuting` turns the
//! strategy into a formula. Traces need no game, and have `traces`. `confirm` checks any evidence before there is a
//! verdict. The rest puts this in the user's terms.

mod classes;
mod comparison;
mod confirm;
mod difference;
mod lifting;
mod minimising;
mod naming;
mod played;
mod quickest;
mod refuting;
mod runs;
mod solved;
mod solver;
mod tableau;
mod titles;
mod traces;
mod tracing;
mod why;
mod writing;

pub use comparison::{Comparison, Contender, Measures};
pub use minimising::Minimal;
pub use naming::{Move, Names, Novelty, Obstacle};
pub use played::{Challenge, Lead, Pair, Side};
pub use runs::Round;
pub use tableau::{Exchange, PairEntry, Scope, Tableau};
pub use titles::SideTitle;
pub use why::{Agreement, Disagreement, RelatedPair};
