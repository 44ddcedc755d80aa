//! The solved game: finite, because it does not tell apart positions that differ only by renaming.
//!
//! Read [`orbits`] first. It is the paper's history-bounded orbits game, one rule a move, and it is what
//! `set reductions off` solves. [`reductions`] makes that game smaller without changing a winner, and [`fast`]
//! builds it quickly. The other files decide how much to build, and find the best moves in what is built.
//!
//! Take `forall x. [put(x)] <get(x)> true` at the empty state of a one-place buffer. The played game has a move
//! for each name. In the orbits game there is one, since all names are alike while nothing has been seen, and then
//! one for the step. The reductions make those two moves one, and read x off the step's label.

mod best;
mod culprit;
mod deferred;
mod effort;
mod exact_endings;
mod fast;
mod game;
mod grow;
mod known_endings;
mod orbits;
mod probe;
mod reductions;
mod value;
mod well_bounding;

pub use effort::Effort;
pub(super) use fast::{Aim, Key, Successor, Target};
pub use game::Game;
pub(super) use value::{Held, Value};
