//! What a test of the state finds there.

use std::rc::Rc;

use crate::game::{Setup, cells};
use crate::logic::Probe;
use crate::model::{CellContent, NameCell, State};
use crate::name::Name;

/// A name that is `None` is private.
#[derive(Clone)]
pub enum Sighting {
    /// The agent has no name if it is the whole model.
    Agent {
        agent: Option<Rc<str>>,
        state: Rc<str>,
        names: Vec<Option<Name>>,
    },
    Variable {
        variable: Rc<str>,
        name: Option<Name>,
    },
}

pub fn found(setup: &Setup, State { orbit, registers }: &State, probe: &Probe) -> Vec<Sighting> {
    let inspector = setup.inspector();
    let model = inspector.inspection();
    let name = |cell| match model.content(*orbit, cell) {
        CellContent::Public(origin) => origin.name(setup.model.constants(), registers, &[]).cloned(),
        CellContent::Private(_) => None,
    };
    if let Probe::In { agent, .. } = *probe {
        let state = model.state_of(*orbit, agent);
        let (text, arity) = model.states(agent).swap_remove(state);
        let names = (0..arity).map(|index| name(NameCell::Held { agent, state, index })).collect();
        return vec![Sighting::Agent { agent: model.agent_names().get(agent).cloned(), state: text, names }];
    }
    let variable = |cell| {
        let NameCell::Shared(index) = cell else { return None };
        Some(Sighting::Variable { variable: model.shared_variables().swap_remove(index), name: name(cell) })
    };
    cells(probe).into_iter().filter_map(variable).collect()
}
