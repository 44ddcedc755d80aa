//! Turns the parser's errors, which list tokens, into sentences for people.

mod advice;
mod errors;
mod mcrl2;
mod mistake;
mod systems;

pub use errors::{complain, unknown_command};
pub use systems::composition_advice;
