//! The paper's *fresh labelled transition system*, as the rest of the program sees one.

use super::alphabet::Alphabet;
use super::state::{Location, Orbit, State};
use super::step::Step;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Budget;
use crate::name::Name;
use crate::syntax::StateTerm;

/// What a model can do with names, known without exploring it. It may err towards `true` and upwards.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// The most registers that any orbit has; `None` if only exploring can tell.
    pub register_index: Option<usize>,
    pub has_locally_fresh: bool,
    pub has_globally_fresh: bool,
}

/// An edge in the model's picture.
pub struct Arrow {
    pub label: String,
    pub target: Location,
}

/// Receives the steps of an orbit, one at a time, and may refuse more.
pub type StepSink<'a> = dyn FnMut(&Step) -> Result<(), Diagnostic> + 'a;

/// An orbit-finite FLTS. The game sees nothing of a model but this.
pub trait Model {
    /// The names that every state holds, indexed by `Origin::Constant`.
    fn constants(&self) -> &[Name] {
        &[]
    }

    fn alphabet(&self) -> &Alphabet;

    fn traits(&self) -> Traits;

    fn initial(&self) -> State;

    /// The state that the user wrote after `at`.
    fn state(&self, written: &StateTerm) -> Result<State, Diagnostic>;

    fn register_count(&self, orbit: Orbit) -> usize;

    /// Lists the steps of `orbit`, always in the same order.
    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<(), Diagnostic>;

    /// A hint that the steps of `orbits` are about to be listed.
    fn prefetch(&self, _orbits: &[Orbit]) {}

    /// The orbit that is left when the registers that no run can notice are forgotten, with the registers
    /// that it keeps, in its own order. `None` if there is nothing to forget.
    fn without_dead_registers(&self, _orbit: Orbit) -> Option<(Orbit, Vec<u32>)> {
        None
    }

    // The rest is for speaking to users in the model's own terms.

    /// `q1('a)`, or a process term.
    fn describe(&self, state: &State) -> String;

    /// What the user calls a register: `register 1`, or a variable. `None` if it has no name of its own.
    fn register_name(&self, orbit: Orbit, register: usize) -> Option<String>;

    /// What the label of a step from `state` leaves unsaid, such as the channel of a `tau`.
    fn remark(&self, _state: &State, _step: &Step) -> Option<String> {
        None
    }

    /// Where the transition behind a step is written, in the text that the model came from.
    fn rule_span(&self, rule: u32) -> Option<Span>;

    fn location(&self, orbit: Orbit) -> Location;

    /// The number of locations, which are then `0..n`; `None` if only exploring can tell.
    fn location_count(&self) -> Option<usize>;

    /// `q1`, unquoted.
    fn location_name(&self, location: Location) -> String;

    /// The location with what it holds: `q1 {1}`, `known(u, k)`.
    fn location_caption(&self, location: Location) -> String;

    /// The transitions from `location`, labelled in the paper's notation.
    fn arrows(&self, location: Location, budget: &Budget) -> Result<Vec<Arrow>, Diagnostic>;

    /// `fra with 2 states and 3 transitions`.
    fn summary(&self) -> String;

    /// A statement that defines this model under `name`.
    fn script(&self, name: &str) -> String;
}
