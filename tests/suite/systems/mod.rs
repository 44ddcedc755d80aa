//! Systems of agents, and hiding.

mod commands;
mod meaning;
mod random;
mod runs;
