//! The tuned model of a process, on which verdicts rest. It must have the steps of the plain `rules`.

mod canonical;
mod components;
mod expand;
mod garbage;
mod meter;
mod names;
mod normalise;
mod offers;
mod orbits;
mod process;
mod ready;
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

pub use process::FastProcess;
