//! Checks that a partition of a graph is a bisimulation.

use super::steps::rejected;
use crate::compare::classes::{Likeness, Refinement, StepGraph};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedSet;

const UNMATCHED: &str = "two states of one of the solver's classes have different steps";

pub fn confirm_classes(graph: &StepGraph, classes: &Refinement, budget: &Budget) -> Result<()> {
    let (class, is_weak) = (&classes.class_of, classes.likeness != Likeness::Strong);
    // What some member of each class can do: a label, and a class that it leads to.
    let mut abilities = vec![Vec::new(); classes.count()];
    let (mut own, mut is_met) = (Vec::new(), vec![false; classes.count()]);
    for vertex in 0..graph.len() as u32 {
        own.clear();
        own.extend(graph.arcs(vertex).iter().map(|arc| (arc.label, class[arc.target as usize])));
        own.sort_unstable();
        own.dedup();
        let index = class[vertex as usize] as usize;
        if !std::mem::replace(&mut is_met[index], true) || is_weak {
            abilities[index].extend_from_slice(&own);
        } else if abilities[index] != own {
            return Err(rejected(UNMATCHED));
        }
        budget.tick()?;
    }
    if is_weak { confirm_weak(graph, class, abilities, budget) } else { Ok(()) }
}

/// A state that has a silent step to another of its class can do all that the other can, so few need a search.
fn confirm_weak(
    graph: &StepGraph,
    class: &[u32],
    mut abilities: Vec<Vec<(u32, u32)>>,
    budget: &Budget,
) -> Result<()> {
    for list in &mut abilities {
        list.sort_unstable();
        list.dedup();
    }
    let (silent_sources, mut is_confirmed) =
        (graph.reversed(|arc| graph.is_silent(arc)), vec![false; graph.len()]);
    let can_stay = |&vertex: &u32| {
        graph
            .arcs(vertex)
            .iter()
            .any(|arc| graph.is_silent(arc) && class[arc.target as usize] == class[vertex as usize])
    };
    let (mut others, bottoms): (Vec<u32>, Vec<u32>) = graph.vertices().partition(can_stay);
    // Any order will do, but in this one a silent cycle is confirmed before all that lead to it.
    let cycle_of = graph.silent_cycles();
    others.sort_unstable_by_key(|&vertex| cycle_of[vertex as usize]);
    for vertex in bottoms.into_iter().chain(others) {
        if is_confirmed[vertex as usize] {
            continue;
        }
        if !can_do_all(graph, class, vertex, &abilities[class[vertex as usize] as usize], budget)? {
            return Err(rejected(UNMATCHED));
        }
        let mut pending = vec![vertex];
        while let Some(next) = pending.pop() {
            if class[next as usize] == class[vertex as usize]
                && !std::mem::replace(&mut is_confirmed[next as usize], true)
            {
                pending.extend(silent_sources.silent_targets(next));
            }
        }
    }
    Ok(())
}

/// Whether weak steps from `start` match all the sorted `abilities`.
fn can_do_all(
    graph: &StepGraph,
    class: &[u32],
    start: u32,
    abilities: &[(u32, u32)],
    budget: &Budget,
) -> Result<bool> {
    let silent = graph.silent;
    let mut missing = foldhash::HashSet::from_iter(abilities.iter().copied());
    // Each vertex comes with the visible label on the way to it, or else the silent one.
    let mut reached = OrderedSet::from_iter([(silent, start)]);
    let mut visited = 0;
    while let Some(&(label, vertex)) = reached.get_index(visited).filter(|_| !missing.is_empty()) {
        missing.remove(&(label, class[vertex as usize]));
        let arcs = graph.arcs(vertex).iter().filter(|arc| label == silent || arc.label == silent);
        reached.extend(arcs.map(|arc| (if label == silent { arc.label } else { label }, arc.target)));
        visited += 1;
        budget.tick()?;
    }
    Ok(missing.is_empty())
}
