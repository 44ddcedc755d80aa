//! The tests of the state, for both games: what their words mean in a model, and whether an orbit passes one.

use std::rc::Rc;

use super::setup::Setup;
use crate::diagnostic::{Diagnostic, Result};
use crate::logic::{Kind, Probe, Slot};
use crate::model::{CellContent, Inspection, Inspector, NameCell, Orbit, Origin};
use crate::syntax::{Word, label, state_label};
use crate::words::{applied, count};

/// The cells that `probe` reads.
pub fn cells(probe: &Probe) -> Vec<NameCell> {
    match *probe {
        Probe::In { agent, state, ref names } => {
            names.iter().map(|&(index, _)| NameCell::Held { agent, state, index }).collect()
        }
        Probe::Has { variable, .. } => vec![NameCell::Shared(variable)],
        Probe::Same(left, right) => vec![NameCell::Shared(left), NameCell::Shared(right)],
    }
}

/// `has` says whether a slot has the name of a constant or a register.
pub(super) fn passes(
    probe: &Probe,
    model: &dyn Inspection,
    orbit: Orbit,
    has: impl Fn(Slot, Origin) -> bool,
) -> bool {
    let is_in =
        |slot, cell| matches!(model.content(orbit, cell), CellContent::Public(origin) if has(slot, origin));
    match *probe {
        Probe::In { agent, state, ref names } => {
            model.state_of(orbit, agent) == state
                && names.iter().all(|&(index, slot)| is_in(slot, NameCell::Held { agent, state, index }))
        }
        Probe::Has { variable, slot } => is_in(slot, NameCell::Shared(variable)),
        Probe::Same(left, right) => {
            model.content(orbit, NameCell::Shared(left)) == model.content(orbit, NameCell::Shared(right))
        }
    }
}

impl Setup {
    pub fn inspector(&self) -> Inspector {
        Inspector(Rc::clone(&self.model))
    }

    /// Whether the solved game forgets the names that no run can notice. A test of the state may notice them too.
    pub fn forgets_dead_registers(&self) -> bool {
        let inspector = self.inspector();
        let reads_one = |kind: &Kind| matches!(kind, Kind::State { probe, .. } if cells(probe).into_iter().any(|it| inspector.inspection().may_forget(it)));
        self.reductions && !self.nnf.nodes.iter().any(|node| reads_one(&node.kind))
    }
}

pub(super) fn agent(model: &dyn Inspection, word: &Word) -> Result<usize> {
    let agents = model.agent_names();
    agents.iter().position(|name| *name == word.text).ok_or_else(|| {
        Diagnostic::new(format!("this model has no agent `{}`", word.text))
            .at(word.span)
            .help("only a `system` has agents that a formula can name; the state of an automaton is tested as `@STATE`")
            .suggest(&word.text, &agents, "agents")
    })
}

pub(super) fn shared_variable(model: &dyn Inspection, word: &Word) -> Result<usize> {
    let variables = model.shared_variables();
    variables.iter().position(|name| *name == word.text).ok_or_else(|| {
        Diagnostic::new(format!("this model has no shared variable `{}`", word.text))
            .at(word.span)
            .help("a `system` declares them with `var`; what a state holds is tested as in `@full(u, _)`")
            .suggest(&word.text, &variables, "shared variables")
    })
}

/// The numbers of an agent and of its state, which is said to hold `arity` names.
pub(super) fn agent_state(
    inspector: &Inspector,
    owner: Option<&Word>,
    word: &Word,
    arity: Option<usize>,
) -> Result<(usize, usize)> {
    let (model, text) = (inspector.inspection(), &word.text);
    if !inspector.can_inspect() {
        return Err(Diagnostic::new("the states of this model are terms, which `@` cannot test")
            .help("say what the state can do, as in `<a> true`, or write the model as a `system`"));
    } else if owner.is_none() && !model.agent_names().is_empty() {
        return Err(without_its_agent(model, word));
    }
    let agent = owner.map_or(Ok(0), |word| agent(model, word))?;
    let states = model.states(agent);
    let state = states.iter().position(|(name, _)| name == text).ok_or_else(|| {
        let whose = owner.map_or("this model".to_owned(), |agent| format!("the agent `{}`", agent.text));
        let error = Diagnostic::new(format!("{whose} has no state `{text}`")).at(word.span);
        error.suggest(text, states.iter().map(|(name, _)| name), "states")
    })?;
    let held = states[state].1;
    if let Some(given) = arity.filter(|&given| given != held) {
        let bare =
            format!("@{}{}", owner.map_or(String::new(), |it| label(&it.text) + "."), state_label(text));
        return Err(Diagnostic::new(format!("`{text}` holds {}, not {given}", count(held, "name")))
            .help(format!("write `{}`", applied(bare, vec!["_"; held]))));
    }
    Ok((agent, state))
}

fn without_its_agent(model: &dyn Inspection, Word { text, span }: &Word) -> Diagnostic {
    let agents = model.agent_names();
    let has_it = |&agent: &usize| model.states(agent).iter().any(|(name, _)| name == text);
    let help = match (0..agents.len()).find(has_it) {
        Some(agent) => format!("write `@{}.{}`", label(&agents[agent]), state_label(text)),
        None if model.shared_variables().contains(text) => {
            format!("compare the variable, as in `@{text} = 0`")
        }
        None => "write `@AGENT.STATE`, or `@VARIABLE = NAME`".to_owned(),
    };
    Diagnostic::new("in a system, a test of a state says which agent is in it").at(*span).help(help)
}
