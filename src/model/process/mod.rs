//! π-calculus processes, with early semantics.
//!
//! An orbit is a process up to structural congruence and renaming, without the parts that can never act.
//! Orbits are found as they are asked for, since there may be infinitely many.
//!
//! A state is a [`soup`] of sequential [`components`]. A process has far fewer components than states, so the
//! terms are only ever taken apart once for each ([`threads`], [`offers`]), and what its steps leave of it is
//! kept ([`residues`]). A step of a state then swaps one or two numbers for others ([`ready`], [`expand`]), and the
//! result is written in one way ([`canonical`]) and looked up ([`orbits`]). A second thread may do all but the
//! looking up ahead of time ([`scout`]).

mod canonical;
mod channels;
mod compile;
mod components;
mod details;
mod equal_operands;
mod expand;
mod garbage;
mod meter;
mod model;
mod names;
mod normalise;
mod offers;
mod orbits;
mod presentation;
mod print;
mod program;
mod ready;
mod recursion;
mod report;
mod residues;
mod scout;
mod sketch;
mod soup;
mod steps;
mod targets;
#[cfg(test)]
mod tests;
mod threads;
mod ties;

pub use model::Process;
