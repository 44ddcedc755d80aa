//! The paper's history-bounded orbits game: finite, made smaller by [`reductions`], and built only as far as
//! a question needs. It uses `setup`, and knows nothing of the played game.

mod batch;
mod best;
mod build;
mod columns;
mod effort;
mod exact_endings;
mod expand;
mod game;
mod grow;
mod hashed;
mod instances;
mod key;
mod known_endings;
mod pipeline;
mod plans;
mod probe;
mod reductions;
mod step_cache;
mod stepping;
mod table;
mod unpacked;
mod value;
mod well_bounding;

pub use effort::Effort;
pub use game::Game;
pub(super) use key::{Aim, Key, Successor, Target};
pub(super) use value::{Held, Value};
