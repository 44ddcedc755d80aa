//! A model in its user's own terms. No verdict depends on any of this.

use std::rc::Rc;

use super::agents::{Cast, Wait, WantedStep};
use super::state::{Configuration, Location, Orbit, State};
use super::step::{Step, Tag};
use crate::diagnostic::{Result, Source, Span};
use crate::limits::Budget;
use crate::syntax::{Notation, StateTerm};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RegisterName {
    /// A register of an FRA.
    Numbered(u32),
    /// The variables of an automaton's state that hold the name, and whether the state has others, which do not.
    Variables { names: Vec<Rc<str>>, has_others: bool },
}

/// Where a state holds a name, in the user's text. Unlike registers, two variables may hold the same name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    /// A register of an FRA.
    Register(u32),
    Variable(Rc<str>),
}

/// What the label of a process's step leaves unsaid. Names are spelled as in the state, where some are private.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subtext {
    Communication { channel: Rc<str>, passed: Rc<str> },
    Revealed { private: Rc<str> },
}

/// An edge in the model's picture.
pub struct Arrow {
    /// It may have several lines.
    pub label: String,
    pub tag: Tag,
    pub target: Location,
    /// The [`Presentation::rule_span`] of its steps, if they all have the same.
    pub written_at: Option<Span>,
}

/// One agent of a product, as a picture shows it.
pub struct Factor {
    pub name: Rc<str>,
    /// Only its locations and arrows mean anything without the other agents.
    pub automaton: Rc<dyn Presentation>,
    pub initial: Location,
    pub location: Location,
}

/// What a model's locations are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locations {
    /// So many named states, which the model's text lists. They are numbered from 0.
    Listed(usize),
    /// A named state for each agent. There are finitely many, but only exploring can tell which.
    Product,
    /// The terms of a process, of which there may be infinitely many.
    Terms,
}

impl Locations {
    pub fn listed(self) -> Option<usize> {
        if let Self::Listed(count) = self { Some(count) } else { None }
    }
}

/// The kind of a model, and how much its text has.
#[derive(PartialEq)]
pub enum Summary {
    Fra { states: usize, transitions: usize },
    Automaton { states: usize, rules: usize },
    Lts { states: u32, transitions: usize },
    System { agents: usize, variables: usize },
    Process { definitions: usize },
    Ccs { agents: usize },
}

pub trait Presentation {
    /// The agents at `start`, if the model is made of agents.
    fn cast(&self, _start: &State) -> Option<Rc<dyn Cast>> {
        None
    }

    /// The state that the user wrote after `at`.
    fn state(&self, written: &StateTerm) -> Result<State>;

    /// The location of a written state. A model that does not list its locations may let it leave out its names.
    fn written_location(&self, written: &StateTerm) -> Result<Location> {
        Ok(self.location(self.state(written)?.orbit))
    }

    /// `q1('a)`, or a process term.
    fn describe(&self, state: &State) -> String;

    /// How the formulas that are made for this model are written.
    fn notation(&self) -> Notation {
        Notation::Usual
    }

    /// What the user calls a register. `None` if it has no name of its own.
    fn register_name(&self, _orbit: Orbit, _register: usize) -> Option<RegisterName> {
        None
    }

    /// Where `location` holds names, in the order in which `at` takes them.
    fn holders(&self, location: Location) -> Vec<Holder> {
        self.location_variables(location).into_iter().map(|name| Holder::Variable(name.into())).collect()
    }

    /// Whether the model's text gives a private name this spelling.
    fn spells_private(&self, _text: &str) -> bool {
        false
    }

    /// What the label of a step from `state` leaves unsaid, such as the channel of a `tau`.
    fn remark(&self, _state: &State, _step: &Step) -> Option<Subtext> {
        None
    }

    /// The label of a step as the model's file spells it, if labels there have data: `put(v1, 2)`.
    fn whole_label(&self, _step: &Step) -> Option<&str> {
        None
    }

    /// Where there is no `wanted` step: the rules that would give one, but for their guards.
    /// A model of agents leaves this to its [`Cast`].
    fn guarded_rules(&self, _at: &Configuration, _wanted: &WantedStep) -> Vec<Wait> {
        Vec::new()
    }

    /// The text that the model was read from. One that a command has made has none.
    fn source(&self) -> Option<&Rc<Source>> {
        None
    }

    /// Where the transition behind a step is written in that text.
    fn rule_span(&self, rule: u32) -> Option<Span>;

    /// By default, each orbit is a location of its own.
    fn location(&self, orbit: Orbit) -> Location {
        Location(orbit.0)
    }

    fn locations(&self) -> Locations;

    /// `q1`, unquoted.
    fn location_name(&self, location: Location) -> String;

    /// The location with what it holds: `q1 {1}`, `known(u, k)`.
    fn location_caption(&self, location: Location) -> String {
        self.location_name(location)
    }

    /// The variables in that caption, if the location has any.
    fn location_variables(&self, _location: Location) -> Vec<String> {
        Vec::new()
    }

    /// The transitions from `location`, labelled in the paper's notation.
    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>>;

    /// The agents of a [`Locations::Product`], and where each is at `location`.
    fn factors(&self, _location: Location) -> Vec<Factor> {
        Vec::new()
    }

    /// After a query has met a limit: what made the model so large, and what to try.
    fn reason_for_size(&self, _budget: &Budget) -> Option<String> {
        None
    }

    fn summary(&self) -> Summary;

    /// A statement that defines this model under `name`.
    fn script(&self, name: &str) -> String;
}
