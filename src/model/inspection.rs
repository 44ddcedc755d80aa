//! What a formula can read of a state: where each agent is, and the names that it and the shared variables hold.
//!
//! `@p.full(u, _)` asks whether [`Inspection::state_of`] the agent p is `full`, and then compares u with the
//! [`Inspection::content`] of p's first cell. An `automaton` or an `fra` is one agent, number 0, without a name.

use std::rc::Rc;

use super::state::Orbit;
use super::step::{Origin, Tag};

/// Where a state keeps a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameCell {
    /// An index into [`Inspection::shared_variables`].
    Shared(usize),
    /// One of the names that `agent` holds in `state`.
    Held { agent: usize, state: usize, index: usize },
}

/// The name in a cell. Two cells of one orbit have the same name exactly if their contents are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellContent {
    /// A constant or a register.
    Public(Origin),
    /// It equals none of a formula's names.
    Private(u32),
}

pub trait Inspection {
    /// Empty for a model that is one agent without a name.
    fn agent_names(&self) -> Vec<Rc<str>> {
        Vec::new()
    }

    fn shared_variables(&self) -> Vec<Rc<str>> {
        Vec::new()
    }

    /// Each state of `agent`, with the number of names that it holds.
    fn states(&self, agent: usize) -> Vec<(Rc<str>, usize)>;

    /// An index into [`Self::states`].
    fn state_of(&self, orbit: Orbit, agent: usize) -> usize;

    /// It is asked only about a cell that `orbit` has, and has not forgotten.
    fn content(&self, orbit: Orbit, cell: NameCell) -> CellContent;

    /// Whether `without_dead_registers` ever forgets `cell`. A formula that reads such a cell does without that.
    fn may_forget(&self, _cell: NameCell) -> bool {
        true
    }

    /// The tags of the steps that `agent` takes part in, hidden or not. No other step may have one of them.
    fn tags_by(&self, _agent: usize) -> Vec<Tag> {
        Vec::new()
    }
}
