//! Says what made a system large, when a query on it has met a limit.

use std::cmp::Reverse;

use super::explored::System;
use super::moves::JointRule;
use super::product::Tuple;
use crate::diagnostic::Place;
use crate::limits::Budget;
use crate::model::automaton::Operand;
use crate::model::{Orbit, Origin};
use crate::syntax::Binder;
use crate::words::{count, grouped, listed};

/// About so many slots are looked at, in orbits from all over the search.
const SAMPLE: usize = 2_000_000;

impl System {
    /// `None` if the system has too few states to be the reason.
    pub(super) fn growth(&self, budget: &Budget) -> Option<String> {
        let (agents, met) = (&self.product.agents, self.packed.count());
        if (met as u64) < (budget.limits.max_positions / 50).clamp(2, 20_000) {
            return None;
        }
        let stride = (met * (agents.all.len() + agents.slot_count())).div_ceil(SAMPLE);
        let mut states = vec![foldhash::HashSet::default(); agents.all.len()];
        let mut constants = vec![foldhash::HashSet::default(); agents.slot_count()];
        for orbit in (0..met as u32).step_by(stride) {
            let Tuple { locations, values } = self.packed.tuple(Orbit(orbit));
            for ((agent, location), states) in agents.all.iter().zip(locations).zip(&mut states) {
                let mut own =
                    Tuple { locations: vec![location], values: values[agent.slots.clone()].to_vec() };
                own.renumber(&mut Vec::new());
                states.insert(own);
            }
            for (value, constants) in values.into_iter().zip(&mut constants) {
                constants.extend(value.filter(|value| matches!(value, Origin::Constant(_))));
            }
        }
        let mut sizes =
            Vec::from_iter(agents.all.iter().zip(&states).map(|(agent, it)| (it.len(), &agent.name)));
        sizes.sort_by_key(|(size, _)| Reverse(*size));
        let largest = listed(
            sizes.iter().take(3).map(|(size, name)| format!("`{name}` has {}", grouped(*size))),
            "and",
        );
        let size = format!("{} of the system have been met", count(met, "state"));
        let inputs =
            self.product.rules.iter().filter_map(|rule| {
                Some((self.kept_inputs(rule).map(|slot| constants[slot].len()).max()?, rule))
            });
        Some(match inputs.min_by_key(|(taken, _)| Reverse(*taken)) {
            Some((taken @ 2.., rule)) => {
                let (mover, written) = (rule.movers[0], &rule.movers[0].rule(agents).written);
                format!(
                    "{size}. In `{}`, the input `{}` on line {} can be any constant or held name, and what it fills has held {taken} \
                     constants. If the value is only passed on, write `new` or `fresh` for `any`",
                    agents.all[mover.agent].name,
                    written.action(),
                    Place::new(&self.source, written.span).line(),
                )
            }
            _ if sizes.len() == 1 || sizes[0].0 > 2 * sizes[1].0 => format!(
                "{size}, and the agent `{}` alone has at least {}. Try it with fewer states or variables",
                sizes[0].1,
                grouped(sizes[0].0)
            ),
            _ => format!(
                "{size}, since the states of its {} multiply: {largest}. Try fewer agents",
                count(sizes.len(), "agent")
            ),
        })
    }

    /// The slots in which `rule` keeps a name that it takes with `any`.
    fn kept_inputs(&self, rule: &JointRule) -> impl Iterator<Item = usize> {
        let binders = Vec::from_iter(rule.arguments.iter().filter_map(|argument| argument.binder()));
        let is_input = move |variable: u32| {
            let binder = (variable as usize).checked_sub(self.product.agents.slot_count());
            binder.is_some_and(|binder| binders[binder] == Binder::Any)
        };
        let kept = rule
            .writes
            .iter()
            .filter(move |(_, it)| matches!(*it, Some(Operand::Variable(it)) if is_input(it)));
        kept.map(|(slot, _)| *slot)
    }
}
