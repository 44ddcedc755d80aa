//! Why there is no move at a position.

use super::names::{Binding, bindings};
use super::part::claims_as_written;
use super::readings::{Sighting, found};
use crate::game::{Position, Setup};
use crate::logic::{Form, Kind, Slot};
use crate::name::Name;

#[derive(Clone)]
pub struct DeadEnd {
    /// Whether the part of the formula, as it is written, is true.
    pub truth: bool,
    pub cause: Cause,
}

#[derive(Clone)]
pub enum Cause {
    /// The formula says `true` or `false`.
    Literal,
    /// A part that comes to `true` or `false` without saying so.
    Trivial,
    Comparison(TestedName, TestedName),
    /// `#u`.
    History {
        term: TestedName,
        is_seen: bool,
    },
    /// What a test of the state finds, and the variables in it.
    State {
        found: Vec<Sighting>,
        bindings: Vec<Binding>,
    },
    /// The state has no step that the modality matches, given the variables in it.
    NoStep {
        /// `None` if it is made of agents, and so too long for a sentence.
        state: Option<String>,
        bindings: Vec<Binding>,
    },
}

/// A name in a test, and the variable that it is written as, if any.
#[derive(Clone)]
pub struct TestedName {
    pub variable: Option<String>,
    pub name: Name,
}

impl DeadEnd {
    pub fn at(setup: &Setup, position: &Position) -> Self {
        let node = setup.nnf.node(position.node);
        let term = |index: usize, slot: Slot| TestedName {
            variable: node.written.operands[index].as_deref().map(str::to_owned),
            name: setup.name(position, slot).clone(),
        };
        let cause = match node.kind {
            Kind::Compare { left, right, .. } => Cause::Comparison(term(0, left), term(1, right)),
            Kind::Unseen { slot, .. } => {
                let is_seen = position.configuration.history.contains(setup.name(position, slot));
                Cause::History { term: term(0, slot), is_seen }
            }
            Kind::State { ref probe, .. } => {
                let mut bindings = bindings(setup, position);
                bindings.retain(|binding| probe.slots().contains(&binding.slot));
                Cause::State { found: found(setup, &position.configuration.state, probe), bindings }
            }
            Kind::Modal { ref action, .. } => {
                let (slots, mut bindings) = (action.slots(), bindings(setup, position));
                bindings.retain(|binding| slots.contains(&binding.slot));
                let has_named_states = setup.model.locations().listed().is_some();
                let state = has_named_states.then(|| setup.model.describe(&position.configuration.state));
                Cause::NoStep { state, bindings }
            }
            _ if node.written.form == Form::Plain => Cause::Literal,
            _ => Cause::Trivial,
        };
        Self { truth: claims_as_written(setup, position, setup.winner_at_end(position)), cause }
    }
}
