//! Reports and diagnostics as text for people and as JSON for programs: all the English.
//! It uses the modules up to `outcome`.

mod answers;
mod ascii;
pub mod class;
mod comparing;
mod deeds;
mod definitions;
mod diagnostic;
mod ending;
mod example;
mod exercises;
mod fields;
mod focus;
mod folding;
mod gathering;
mod help;
mod highlight;
mod hint;
pub mod json;
pub mod marks;
mod menu;
mod narration;
mod notes;
pub mod pictures;
mod places;
mod play;
mod pointers;
mod proof;
mod remarks;
pub mod replay;
mod report;
mod run;
mod screen;
pub mod spotlight;
mod stats;
mod steps;
mod tables;
mod text;
pub mod transcript;
mod tutorial;
mod why;

pub use diagnostic::{Severity, diagnostic};
pub use report::report;
pub use screen::{Line, Look, Screen};
pub use tables::recorded_states;
pub use text::{Piece, Style, Text};
