//! A system as a [`Model`].

use std::rc::Rc;

use super::explored::System;
use super::moves::JointRule;
use super::product::Tuple;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::model::hiding::hide;
use crate::model::{Alphabet, Inspection, Model, Orbit, Origin, State, StepSink, Traits};
use crate::name::Name;
use crate::syntax::{Binder, Word};

impl Model for System {
    fn constants(&self) -> &[Name] {
        &self.product.constants
    }

    fn alphabet(&self) -> &Alphabet {
        &self.product.alphabet
    }

    fn traits(&self) -> Traits {
        let binds = |binders: &[Binder]| {
            let mut arguments = self.product.rules.iter().flat_map(|rule| &rule.arguments);
            arguments.any(|argument| argument.binder().is_some_and(|binder| binders.contains(&binder)))
        };
        Traits {
            register_index: Some(self.product.agents.slot_count()),
            has_locally_fresh: binds(&[Binder::Any, Binder::New]),
            has_globally_fresh: binds(&[Binder::Fresh]),
        }
    }

    fn initial(&self) -> State {
        self.holding(self.first_holding())
    }

    fn register_count(&self, orbit: Orbit) -> usize {
        self.packed.register_count(orbit)
    }

    fn holdings(&self, orbit: Orbit) -> Vec<Option<Origin>> {
        let Tuple { locations, values } = self.packed.tuple(orbit);
        self.product.agents.holders(&locations).map(|(slot, _)| values[slot]).collect()
    }

    fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        self.packed.steps(orbit, budget, sink)
    }

    fn without_dead_registers(&self, orbit: Orbit) -> Option<(Orbit, Vec<u32>)> {
        self.dead_slots(orbit).find(|&slot| self.packed.value(orbit, slot).is_some())?;
        let (mut tuple, mut kept) = (self.packed.tuple(orbit), Vec::new());
        self.dead_slots(orbit).for_each(|slot| tuple.values[slot] = None);
        tuple.renumber(&mut kept);
        Some((self.packed.orbit(&tuple), kept.into_iter().filter_map(Origin::register).collect()))
    }

    fn inspection(&self) -> Option<&dyn Inspection> {
        Some(self)
    }

    fn hiding(self: Rc<Self>, tags: &[Word], warnings: &mut Vec<Diagnostic>) -> Result<Rc<dyn Model>> {
        let binders = |rule: &JointRule| (rule.tag, rule.arguments.iter().map(|it| it.binder()).collect());
        let rules = self.product.rules.iter().map(binders).collect();
        hide(self, rules, tags, warnings)
    }
}
