//! Fresh labelled transition systems (FLTSs): one interface, and the kinds of model behind it.
//! It uses `syntax` and what lies below that.
//!
//! A state is an [`Orbit`] with a name in each of the orbit's registers. Those names are distinct, and none
//! is a constant: which held names coincide, and which are constants, is part of the orbit.
//!
//! Take the rule `full(x) -- swap(new y) --> full(y)`. All of `full('a)`, `full('b)` and so on are one orbit, with one
//! register. It has one [`Step`]: the label is a new name, and the target's register gets that name.

mod agents;
mod alphabet;
mod automaton;
mod ccs;
mod configuration;
mod fra;
mod graph;
mod hiding;
mod inspection;
mod inspector;
mod interface;
mod lts;
mod lts_builder;
mod lts_hiding;
mod presentation;
mod process;
mod roster;
mod state;
mod step;
mod system;
mod unfolded;
mod written;

pub use agents::{Cast, Followed, Hindrance, Member, Status, Wait, WantedStep, system_state};
pub use alphabet::{Alphabet, SILENT, is_silent};
pub use automaton::Automaton;
pub use ccs::Ccs;
pub use configuration::Filter;
pub use fra::Fra;
pub use graph::Graph;
pub use inspection::{CellContent, Inspection, NameCell};
pub use inspector::Inspector;
pub use interface::{Model, StepSink, Traits};
pub use lts::Lts;
pub use lts_builder::{LtsBuilder, tag_and_names};
pub use presentation::{Arrow, Factor, Holder, Locations, Presentation, RegisterName, Subtext, Summary};
pub use process::Process;
pub use roster::Roster;
pub use state::{Configuration, Location, Orbit, State};
pub use step::{Freshness, Origin, Step, Tag, Transition};
pub use system::System;
pub use unfolded::{ConstantLabel, Unfolded};
pub use written::{unknown_location, written_names};
