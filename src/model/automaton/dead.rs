//! Finds the variables whose values no run can notice any more.
//!
//! A variable is noticed on a label, in a guard, by being copied to one that is noticed, and by any `new`,
//! which must avoid it. `fresh` does not notice it: a forgotten name stays in the history.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use super::rules::{Argument, Automaton, Condition, Operand};
use crate::syntax::Binder;

pub fn live_variables(automaton: &Automaton) -> Vec<Vec<bool>> {
    // An edge from a to b says that noticing a notices b.
    let mut notices = DiGraph::<(), ()>::new();
    let observer = notices.add_node(());
    let mut nodes = |count| (0..count).map(|_| notices.add_node(())).collect::<Vec<NodeIndex>>();
    let variables: Vec<_> = automaton.locations.values().map(|location| nodes(location.arity)).collect();
    for rule in &automaton.rules {
        let held = &variables[rule.source as usize];
        let mut notice = |noticer, operand| {
            if let Operand::Variable(variable) = operand
                && let Some(&noticed) = held.get(variable as usize)
            {
                notices.add_edge(noticer, noticed, ());
            }
        };
        for argument in &rule.arguments {
            if let Argument::Just(operand) = *argument {
                notice(observer, operand);
            }
        }
        if rule.binds(&[Binder::New]) {
            (0..held.len() as u32).for_each(|variable| notice(observer, Operand::Variable(variable)));
        }
        rule.guard.iter().for_each(|guard| each_operand(guard, &mut |operand| notice(observer, operand)));
        variables[rule.target as usize]
            .iter()
            .zip(&rule.assignments)
            .for_each(|(&copy, &operand)| notice(copy, operand));
    }
    let mut live = vec![false; notices.node_count()];
    Dfs::new(&notices, observer).iter(&notices).for_each(|node| live[node.index()] = true);
    variables.iter().map(|nodes| nodes.iter().map(|node| live[node.index()]).collect()).collect()
}

fn each_operand(condition: &Condition, visit: &mut dyn FnMut(Operand)) {
    match condition {
        Condition::Equal(left, right) => [*left, *right].into_iter().for_each(visit),
        Condition::Not(inner) => each_operand(inner, visit),
        Condition::All(parts) | Condition::Any(parts) => {
            parts.iter().for_each(|part| each_operand(part, visit))
        }
    }
}
