//! Warnings of a property that holds for no reason. It uses `game` and what lies below that.
//!
//! A false alarm teaches people to ignore the true ones, so each warning is given only where it is certain.

mod dialect;
mod multi_action;
mod names;
mod premise;
mod untested;
mod vocabulary;

pub use untested::untested_conclusions;
pub use vocabulary::vocabulary_warnings;
