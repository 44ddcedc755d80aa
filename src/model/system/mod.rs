//! Systems of agents. A system means the one automaton that is the product of its agents, and that product is
//! never written out: its rules are made from those of the agents, and its states are met as a query needs them.
//!
//! ```text
//! agent client { idle  -- send!(fresh n)             --> waiting(n) }
//! agent server { ready -- send?(any m) do last := m  --> busy       }
//! ```
//!
//! These two rules make one *move*, which is a rule of the product wherever both agents are at their sources:
//!
//! ```text
//! send(fresh n) do client.n := n, last := n
//! ```
//!
//! `agents` checks the text, `moves` joins the rules, and `product` takes the steps, with the engine of an
//! `automaton`. That is the whole meaning. `fast` gives the same steps from packed states.

mod agents;
mod cast;
mod copies;
mod explored;
mod fast;
mod growth;
mod messages;
mod model;
mod moves;
mod presentation;
mod product;

pub use explored::System;
