//! The agents behind a veil. Each private name keeps its spelling for the whole run.

use std::rc::Rc;

use super::veil::{Veil, is_private, private_name};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Cast, Followed, Member, Origin, State, Transition, Wait};

pub struct VeiledCast {
    veil: Rc<Veil>,
    /// The inner model's state, and its agents there.
    state: State,
    inner: Rc<dyn Cast>,
    /// How many private names the run has had.
    spelt: usize,
}

impl VeiledCast {
    pub fn new(veil: &Rc<Veil>, start: &State) -> Option<Self> {
        let state = veil.inside(start);
        let spelt = state.registers.iter().filter(|name| is_private(name)).count();
        Some(Self { veil: Rc::clone(veil), inner: veil.inner.cast(&state)?, state, spelt })
    }
}

impl Cast for VeiledCast {
    fn members(&self) -> Vec<Member> {
        self.inner.members()
    }

    fn private_names(&self) -> Vec<String> {
        self.inner.private_names()
    }

    fn follow(&self, transition: &Transition, budget: &Budget) -> Result<Followed> {
        let (model, outer, mut found) = (&self.veil.inner, &*transition.step, None);
        self.veil.steps(self.veil.outside(&self.state).orbit, budget, |step, veiled| {
            found = found
                .take()
                .or_else(|| (veiled.step == *outer).then(|| (step.clone(), veiled.shown.clone())));
            Ok(())
        })?;
        let (step, shown) = found.expect("the transition starts at this state");
        let name = |origin: Origin| {
            let on_label = shown.iter().position(|&it| it == origin);
            let place =
                on_label.and_then(|new| outer.label.iter().position(|&it| it == Origin::New(new as u32)));
            match (place, origin) {
                (Some(place), _) => transition.names[place].clone(),
                (None, Origin::Constant(index)) => model.constants()[index as usize].clone(),
                (None, Origin::Register(index)) => self.state.registers[index as usize].clone(),
                (None, Origin::New(index)) => private_name(self.spelt + 1 + index as usize),
            }
        };
        let state =
            State { orbit: step.target, registers: step.registers.iter().copied().map(name).collect() };
        let (names, mut target) = (step.label.iter().copied().map(name).collect(), transition.target.clone());
        let spelt = self.spelt + if outer.label.is_empty() { step.new.len() } else { 0 };
        target.state = state.clone();
        let followed = self.inner.follow(&Transition { step: Rc::new(step), names, target }, budget)?;
        let next = Self { veil: Rc::clone(&self.veil), state, inner: followed.next, spelt };
        Ok(Followed { next: Rc::new(next), ..followed })
    }

    fn waits(&self, budget: &Budget) -> Result<Vec<Wait>> {
        self.inner.waits(budget)
    }
}
