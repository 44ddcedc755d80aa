//! The tuned model of a process, on which verdicts rest. It must have the steps of the plain `rules`.
//!
//! A process has far fewer sequential terms than states, so each term is worked on once. Five words are used:
//!
//! - A *component* is a sequential term up to renaming, such as `Cell(_, _)`. Each gets a number ([`components`]).
//! - A *thread* is a component with its names. A state is a list of threads ([`state`]).
//! - An *offer* is a prefix that a component can take next ([`offers`]).
//! - A *residue* is the threads that a component becomes by an offer ([`residues`]).
//! - A *draft* is a state that is written in its one way ([`canonical`]), and not yet looked up ([`orbits`]).
//!
//! With `Cell(i, o) = i(x). o<x>. Cell(i, o)`, the state `$m. (m<'c>. Cell('a, m) | Cell(m, 'b))` has two threads.
//! Their offers `m<'c>` and `m(x)` are [`partners`]. So [`expand`] puts the two residues in their places, which
//! gives `Cell('a, m) | 'b<'c>. Cell(m, 'b)`, and drafts that. Only if the draft is new is it searched for threads
//! that can never act ([`garbage`]).

mod canonical;
mod closures;
mod components;
mod expand;
mod garbage;
mod garbage_filter;
mod meter;
mod names;
mod normalise;
mod offers;
mod orbits;
mod partners;
mod payloads;
mod process;
mod report;
mod residues;
mod scout;
mod state;
mod steps;
mod targets;
#[cfg(test)]
mod tests;
mod ties;

pub use process::FastProcess;
