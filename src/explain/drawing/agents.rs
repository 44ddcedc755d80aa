//! The automata of a system's agents, to be drawn side by side.

use super::coverage::{Coverage, Cut, Options, Unit};
use super::model::{ModelDiagram, locations_around};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Factor, Location, Model};

/// No further agent is drawn once the picture has so many states, since it would not fit a slide.
const MOST_STATES: usize = 24;

pub struct AgentsDiagram {
    pub agents: Vec<AgentDiagram>,
    pub shared_variables: Vec<String>,
    pub coverage: Coverage,
}

pub struct AgentDiagram {
    /// Its place among the system's agents.
    pub index: usize,
    pub factor: Factor,
    pub diagram: ModelDiagram,
    /// The states of all agents are numbered together, and this is the number of its first.
    pub first_state: u32,
}

/// The agents of `model`, if it has any, each near its state in `current`. If not all fit, the `moving` ones do,
/// and those are also drawn in the state `before` their step.
pub fn agents(
    model: &dyn Model,
    [before, current]: [Option<Location>; 2],
    moving: impl Fn(&str) -> bool,
    options: Options,
    budget: &Budget,
) -> Result<Option<AgentsDiagram>> {
    let factors = model.factors(current.unwrap_or_else(|| model.location(model.initial().orbit)));
    if factors.is_empty() || options.product {
        return Ok(None);
    }
    let (total, mut agents, mut states) = (factors.len(), Vec::new(), 0);
    let size = |factor: &Factor| factor.automaton.locations().listed().unwrap_or(0);
    let drawn = |factor: &Factor| size(factor).min(options.most_states.unwrap_or(usize::MAX));
    let earlier = before.map(|before| model.factors(before)).unwrap_or_default();
    let mut room = if options.all { usize::MAX } else { MOST_STATES };
    room = room.saturating_sub(factors.iter().filter(|factor| moving(&factor.name)).map(drawn).sum());
    for (index, factor) in factors.into_iter().enumerate() {
        let first_state = states;
        states += size(&factor) as u32;
        if room > 0 || moving(&factor.name) {
            room = room.saturating_sub(if moving(&factor.name) { 0 } else { drawn(&factor) });
            let left = earlier.get(index).filter(|_| moving(&factor.name)).map(|it| it.location);
            let centres = Vec::from_iter(left.into_iter().chain(current.map(|_| factor.location)));
            let diagram = locations_around(&*factor.automaton, factor.initial, &centres, options, budget)?;
            agents.push(AgentDiagram { index, factor, diagram, first_state });
        }
    }
    let shown = agents.iter().map(|agent| agent.diagram.coverage.shown).sum();
    let cut = (shown < states as usize).then_some(Cut::Agents { drawn: agents.len(), total });
    let variables = model.inspection().map(|it| it.shared_variables()).unwrap_or_default();
    let shared_variables = variables.iter().map(ToString::to_string).collect();
    let coverage = Coverage { unit: Unit::State, shown, folded: 0, cut };
    Ok(Some(AgentsDiagram { agents, shared_variables, coverage }))
}

impl AgentsDiagram {
    pub fn mark_current_states(&mut self) {
        for AgentDiagram { factor, diagram, .. } in &mut self.agents {
            diagram
                .graph
                .node_weights_mut()
                .for_each(|place| place.is_current = place.location == factor.location);
        }
    }
}
