//! Views of a solved game in the user's own terms: explanations, proofs, strategies and plays.
//!
//! All of them walk the played game and ask the solved one for advice, so none sees a vertex's number.

mod cases;
mod choose;
mod describe;
pub mod drawing;
mod ending;
mod export;
mod facts;
mod narrate;
mod notes;
mod obstacle;
mod play;
mod proof;
mod sample;
mod simulation;
mod states;
mod strategy;
mod survey;
mod trail;
mod view;
pub mod vocabulary;
mod why;

pub use describe::{Focus, Scene, bindings};
pub use export::write_pgsolver;
pub use play::{Hint, Play};
pub use proof::{Closure, Proof, ProofLine, ProofView};
pub use simulation::Simulation;
pub use states::{States, states};
pub use strategy::{Strategy, strategy};
pub use view::{Event, View};
pub use why::{Row, Why, why};
