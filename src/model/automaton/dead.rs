//! Finds the variables whose values no run can notice any more.
//!
//! A variable is noticed on a label, in a guard, by being copied to one that is noticed, and by any `new`,
//! of any agent, which must avoid it. `fresh` does not notice it: a forgotten name stays in the history.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use super::rules::{Automaton, Operand};
use crate::syntax::Binder;

/// Whether each variable can still be noticed.
pub struct Liveness {
    pub shared: Vec<bool>,
    /// By agent and location.
    pub own: Vec<Vec<Vec<bool>>>,
}

pub fn live_variables(automaton: &Automaton) -> Vec<Vec<bool>> {
    liveness(&[automaton], 0).own.remove(0)
}

/// For `agents` that run side by side, with so many `shared` variables.
pub fn liveness(agents: &[&Automaton], shared: usize) -> Liveness {
    // An edge from a to b says that noticing a notices b.
    let mut notices = DiGraph::<(), ()>::new();
    let observer = notices.add_node(());
    let mut nodes = |count| (0..count).map(|_| notices.add_node(())).collect::<Vec<NodeIndex>>();
    let shared = nodes(shared);
    let own = agents.iter().map(|agent| Vec::from_iter(agent.locations.values().map(|it| nodes(it.arity))));
    let own = Vec::from_iter(own);
    let avoiders = agents.iter().filter(|agent| agent.binds(&[Binder::New])).count();
    let mut avoided = if avoiders > 0 { shared.clone() } else { Vec::new() };
    for (agent, variables) in agents.iter().zip(&own) {
        if avoiders > usize::from(agent.binds(&[Binder::New])) {
            avoided.extend(variables.iter().flatten());
        }
        for rule in &agent.rules {
            let held = &variables[rule.source as usize];
            let mut notice = |noticer, operand| {
                if let Operand::Variable(index) = operand
                    && let Some(&noticed) = shared.iter().chain(held).nth(index as usize)
                {
                    notices.add_edge(noticer, noticed, ());
                }
            };
            rule.arguments.iter().filter_map(|it| it.given()).for_each(|operand| notice(observer, operand));
            rule.guard.iter().for_each(|guard| guard.each_operand(&mut |operand| notice(observer, operand)));
            let copies = variables[rule.target as usize].iter().zip(&rule.assignments);
            copies.for_each(|(&copy, &operand)| notice(copy, operand));
            rule.updates.iter().for_each(|&(copy, operand)| notice(shared[copy as usize], operand));
            avoided.extend(held.iter().filter(|_| rule.binds(&[Binder::New])));
        }
    }
    notices.extend_with_edges(avoided.into_iter().map(|variable| (observer, variable)));
    let mut live = vec![false; notices.node_count()];
    Dfs::new(&notices, observer).iter(&notices).for_each(|node| live[node.index()] = true);
    let are_live = |nodes: &Vec<NodeIndex>| nodes.iter().map(|node| live[node.index()]).collect();
    Liveness {
        shared: are_live(&shared),
        own: own.iter().map(|it| it.iter().map(are_live).collect()).collect(),
    }
}
