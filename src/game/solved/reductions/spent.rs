//! Forgets which constant a variable has, once no step can have that constant again.
//!
//! In a recorded run with thousands of handles, `[(!open(h))* . use(h)] false` walks to the end of the run for each
//! h that was closed. Past its last use a handle is as good as a name never seen, so all those walks are one.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::game::setup::Setup;
use crate::game::solved::orbits::OrbitPosition;
use crate::game::solved::value::{Held, Value};
use crate::limits::Budget;
use crate::logic::{Kind, Slot};
use crate::model::{Graph, Orbit, Origin};

pub struct Spent {
    /// By state. No step leads to a lower number.
    progress: Vec<u32>,
    /// By constant, the progress from which no label has it.
    spent_from: Vec<u32>,
    /// Whether the formula compares names. If not, those that no label has are all alike.
    is_compared: bool,
    /// The slots below are the formula's own names.
    first_variable: Slot,
}

impl Spent {
    pub fn new(Setup { model, nnf, .. }: &Setup, graph: &Graph) -> Self {
        let states = (0..graph.state_count()).map(Orbit);
        let arcs = states.clone().flat_map(|from| graph.steps(from).map(move |(_, to)| (from.0, to.0)));
        let mut progress = vec![0; graph.state_count() as usize];
        for (number, component) in (0..).zip(kosaraju_scc(&DiGraph::<(), ()>::from_edges(arcs)).iter().rev())
        {
            component.iter().for_each(|state| progress[state.index()] = number);
        }
        let (mut spent_from, budget) = (vec![0; model.constants().len()], Budget::default());
        for state in states {
            let listed = model.steps(state, &budget, &mut |step| {
                for &origin in &step.label {
                    let Origin::Constant(index) = origin else { continue };
                    spent_from[index as usize] =
                        spent_from[index as usize].max(progress[state.0 as usize] + 1);
                }
                Ok(())
            });
            listed.expect("a graph's steps are only read");
        }
        let is_compared = nnf.nodes.iter().any(|node| match &node.kind {
            Kind::Modal { action, .. } => action.compares_names(),
            kind => matches!(kind, Kind::Compare { .. }),
        });
        // A constant that the formula spells out must stay equal to itself.
        for (constant, from) in model.constants().iter().zip(&mut spent_from) {
            if is_compared && nnf.names.contains(constant) {
                *from = u32::MAX;
            }
        }
        Self { progress, spent_from, is_compared, first_variable: nnf.names.len() as Slot }
    }

    /// Gives the `live` variables never-seen names for their spent constants, and says whether that changed any.
    pub fn forget(&self, position: &mut OrbitPosition, live: &[Slot]) -> bool {
        let (progress, mut has_changed) = (self.progress[position.orbit.0 as usize], false);
        for &slot in live.iter().filter(|&&slot| slot >= self.first_variable) {
            let is_spent = |index| self.spent_from.get(index as usize).is_some_and(|&from| from <= progress);
            let number = match position.value(slot).held() {
                Held::Constant(index) if is_spent(index) => index * u32::from(self.is_compared),
                Held::Own { .. } if !self.is_compared => 0,
                _ => continue,
            };
            position.values[slot as usize] = Value::own(position.spare_id(number, true), false);
            has_changed = true;
        }
        has_changed
    }
}
