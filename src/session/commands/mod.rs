//! The table of commands, and the handlers of those that define, ask, explain and play.

mod asking;
mod columns;
mod comparing;
mod defining;
mod drawing;
mod explaining;
mod minimising;
mod playing;
mod table;

pub use columns::{Button, InReplay, Role, Saved, Takes};
pub use table::{ROWS, row};
