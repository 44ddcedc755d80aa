//! What input may ask for, and what a command may spend. It uses `diagnostic` and `host`.

mod bounds;
mod budget;

pub use bounds::*;
pub use budget::Budget;
