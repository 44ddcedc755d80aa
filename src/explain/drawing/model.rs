//! A model's states and transitions.

use indexmap::IndexSet;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Bundles, is_cut, state_node};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::{Location, Model};
use crate::picture::{Edge, Flow, Node, Picture};
use crate::words::{count, grouped, joined};

const WHOLE_STATES: usize = 20;
/// Of a larger model, fewer are drawn: its dense corner would be no easier to read than the whole.
const NEAR_STATES: usize = 10;
/// Labels are wide and flat, so a graph that is deeper than this fits better from top to bottom.
const DEEPEST_ACROSS: usize = 5;
const MARKS: [(char, &str); 2] = [('•', "locally fresh"), ('⊛', "globally fresh")];

/// The whole model or, if it is too large, the states near `current` or the initial one.
pub fn model(
    name: &str,
    model: &dyn Model,
    current: Option<Location>,
    budget: &Budget,
) -> Result<Picture, Diagnostic> {
    let (initial, total) = (model.location(model.initial().orbit), model.location_count());
    let all = (0..total.unwrap_or(0).min(WHOLE_STATES) as u32).map(Location);
    let mut graph = around(model, [initial].into_iter().chain(all).collect(), WHOLE_STATES, current, budget)?;
    let mut cut = None;
    if is_cut(&graph) || total.is_some_and(|total| total > WHOLE_STATES) {
        graph = around(model, [current.unwrap_or(initial)].into(), NEAR_STATES, current, budget)?;
        cut = Some(format!(
            "to the {} nearest the {} one{}",
            count(graph.node_count(), "state"),
            if current.is_some() { "current" } else { "initial" },
            total.map_or(String::new(), |total| format!(", of {}", grouped(total)))
        ));
    }
    let is_used = |mark| graph.edge_weights().flat_map(|edge| &edge.lines).any(|line| line.contains(mark));
    let marks = MARKS.iter().filter(|(mark, _)| is_used(*mark));
    let notes = vec![joined(marks.map(|(mark, meaning)| format!("{mark} {meaning}")), "   ")];
    let root = NodeIndex::new(0);
    let is_deep =
        dijkstra(&graph, root, None, |_| 1).into_values().any(|depth: usize| depth > DEEPEST_ACROSS);
    let flow = if is_deep { Flow::Down } else { Flow::Across };
    Ok(Picture { title: name.to_owned(), graph, root, flow, notes, cut })
}

/// `locations` and the nearest that they lead to, `most` in all.
fn around(
    model: &dyn Model,
    mut locations: IndexSet<Location>,
    most: usize,
    current: Option<Location>,
    budget: &Budget,
) -> Result<DiGraph<Node, Edge>, Diagnostic> {
    let (mut graph, mut bundles) = (DiGraph::new(), Bundles::default());
    while let Some(&location) = locations.get_index(graph.node_count()) {
        let mut is_cut = false;
        for arrow in model.arrows(location, budget)? {
            let has_room = locations.len() < most || locations.contains(&arrow.target);
            let target = has_room.then(|| locations.insert_full(arrow.target).0);
            is_cut |=
                !target.is_some_and(|target| bundles.add(graph.node_count(), target, false, arrow.label));
        }
        let node = state_node(vec![model.location_caption(location)]);
        graph.add_node(Node { is_current: current == Some(location), is_cut, ..node });
    }
    bundles.draw(&mut graph);
    Ok(graph)
}
