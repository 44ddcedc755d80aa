//! The words for a comparison of two models: `why`, `proof`, `stats` and the moves of a play.

mod difference;
mod finding;
pub mod minimised;
pub mod play;
mod relation;
mod stats;
pub mod words;

pub use finding::{json, show};
