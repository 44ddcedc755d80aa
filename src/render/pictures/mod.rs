//! The words in pictures: what nodes and edges say, and the titles, keys and legends around them.

mod bundles;
mod captions;
mod chart;
pub mod comparison;
mod game;
pub mod lit;
mod model;
mod terms;
mod why;

pub use captions::contents;
pub use game::game;
pub use model::{agents, model};
pub use why::why;
