//! The XML of RALib and the Automata Wiki: an automaton whose every state holds all the global variables.

mod automaton;
mod declarations;
mod direction;
mod guard;
mod scope;
mod spelling;
mod transition;

pub use automaton::read;
