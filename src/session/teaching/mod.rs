//! The commands of lessons and exercises, the search for a model, and marking.

mod answering;
mod copying;
mod designing;
mod discretion;
mod duel;
mod finding;
mod handout;
mod marking;
mod pieces;
mod progress;
mod questions;
mod secrets;
mod setting;
mod submitting;
mod tutorial;

pub use copying::HEADING as HANDOUT_HEADING;
