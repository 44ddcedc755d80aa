//! The paper's *fresh labelled transition system*, as the rest of the program sees one.

use std::any::Any;
use std::rc::Rc;

use super::alphabet::Alphabet;
use super::graph::Graph;
use super::inspection::Inspection;
use super::presentation::Presentation;
use super::state::{Orbit, State};
use super::step::{Origin, Step, Tag};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::name::Name;
use crate::syntax::Word;

/// What a model can do with names, known without exploring it. It may err towards `true` and upwards.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// The most registers that any orbit has; `None` if only exploring can tell.
    pub register_index: Option<usize>,
    pub has_locally_fresh: bool,
    pub has_globally_fresh: bool,
}

/// Receives the steps of an orbit, one at a time, and may refuse more.
pub type StepSink<'a> = dyn FnMut(&Step) -> Result<()> + 'a;

/// How an orbit-finite FLTS behaves. A verdict rests on these methods alone.
pub trait Model: Presentation + Any {
    /// The names that every state holds, indexed by `Origin::Constant`.
    fn constants(&self) -> &[Name] {
        &[]
    }

    fn alphabet(&self) -> &Alphabet;

    fn traits(&self) -> Traits;

    fn initial(&self) -> State;

    fn register_count(&self, orbit: Orbit) -> usize;

    /// What each holder of the orbit's location has: a register or a constant, or `None` if that is forgotten.
    /// An [`Origin::New`] is a private name.
    fn holdings(&self, orbit: Orbit) -> Vec<Option<Origin>> {
        (0..self.register_count(orbit) as u32).map(|register| Some(Origin::Register(register))).collect()
    }

    /// What a formula can read of a state, if that is more than the location and its holdings.
    fn inspection(&self) -> Option<&dyn Inspection> {
        None
    }

    /// If steps with `tag` have a channel as their first name, all that it could be in a run from `start`.
    /// `None` if they have none, or if it could be any name.
    fn channels(&self, _tag: Tag, _start: &State) -> Option<Vec<Name>> {
        None
    }

    /// Lists the steps of `orbit`, always in the same order.
    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()>;

    /// This model with its steps of those `tags` made silent. An error's place is in the model's own text.
    fn hiding(self: Rc<Self>, _tags: &[Word], _warnings: &mut Vec<Diagnostic>) -> Result<Rc<dyn Model>> {
        Err(Diagnostic::new("`hiding` does not work on a process")
            .help("a process hides a channel by restricting it, as in `initial new c. (P(c) | Q(c))`"))
    }

    /// All the steps at once, without their labels' constants, if the model keeps them so.
    fn graph(&self) -> Option<Rc<Graph>> {
        None
    }

    /// The orbit that is left when the registers that no run can notice are forgotten, with the registers
    /// that it keeps, in its own order. `None` if there is nothing to forget.
    fn without_dead_registers(&self, _orbit: Orbit) -> Option<(Orbit, Vec<u32>)> {
        None
    }
}
