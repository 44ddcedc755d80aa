//! The one view of a run, whether it comes from a check, a comparison or a play.
//!
//! A lone model gets a state on each row. Agents get a column each if those fit the screen, and otherwise each
//! row says who talked to whom.

pub mod agents;
pub mod impasse;
mod lanes;
pub mod states;
mod table;
mod whole;

pub use table::{left_out, padded};
pub use whole::{add_lineup, json, show};
