//! A model's states and transitions.

use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::coverage::{Coverage, Cut, MOST_EDGES, Options, Unit};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Location, Model, Presentation};
use crate::syntax::state_label;

const WHOLE_STATES: usize = 20;
/// Of a larger model, fewer are drawn: its dense corner would be no easier to read than the whole.
const NEAR_STATES: usize = 10;
/// Fewer states can each say what they hold.
const SHARING_STATES: usize = 4;

pub struct ModelDiagram {
    /// The first state is the one that the picture grows from.
    pub graph: DiGraph<DrawnState, Passage>,
    pub starts_at_initial: bool,
    /// The variables that every state has, if the captions leave them out.
    pub shared_variables: Vec<String>,
    pub coverage: Coverage,
}

pub struct DrawnState {
    pub location: Location,
    pub name: String,
    pub caption: String,
    pub is_current: bool,
    pub is_cut: bool,
}

pub struct Passage {
    pub label: String,
    /// Its place among the arrows of its source.
    pub index: u32,
}

/// The whole model or, if it is too large, the states near `current` or the initial one.
pub fn model(
    model: &dyn Model,
    current: Option<Location>,
    options: Options,
    budget: &Budget,
) -> Result<ModelDiagram> {
    let mut diagram = model_around(model, current.as_slice(), options, budget)?;
    diagram.graph.node_weights_mut().for_each(|place| place.is_current = current == Some(place.location));
    Ok(diagram)
}

/// The same with no state marked, and near all of `centres` if there are any.
pub fn model_around(
    model: &dyn Model,
    centres: &[Location],
    options: Options,
    budget: &Budget,
) -> Result<ModelDiagram> {
    locations_around(model, model.location(model.initial().orbit), centres, options, budget)
}

pub(super) fn locations_around(
    model: &dyn Presentation,
    initial: Location,
    centres: &[Location],
    options: Options,
    budget: &Budget,
) -> Result<ModelDiagram> {
    let total = model.locations().listed();
    let most = if options.all { usize::MAX } else { options.most_states.unwrap_or(WHOLE_STATES) };
    let known = (0..total.unwrap_or(0).min(most) as u32).map(Location);
    let (mut graph, mut cut) =
        (around(model, [initial].into_iter().chain(known).collect(), most, budget)?, None);
    if !options.all && (is_too_large(&graph) || total > Some(most)) {
        let seeds = centres.iter().copied().chain(centres.is_empty().then_some(initial));
        graph = around(model, seeds.collect(), NEAR_STATES.min(most), budget)?;
        let is_part = graph.node_weights().any(|place| place.is_cut) || total > Some(graph.node_count());
        cut = is_part.then_some(Cut::Nearest { is_current: !centres.is_empty(), total });
    }
    let shared_variables = shared_variables(model, &graph);
    for place in graph.node_weights_mut() {
        if !shared_variables.is_empty() {
            place.caption = state_label(&place.name);
        }
    }
    let coverage = Coverage { unit: Unit::State, shown: graph.node_count(), folded: 0, cut };
    let starts_at_initial = graph[NodeIndex::new(0)].location == initial;
    Ok(ModelDiagram { graph, starts_at_initial, shared_variables, coverage })
}

fn is_too_large(graph: &DiGraph<DrawnState, Passage>) -> bool {
    let pairs: foldhash::HashSet<_> =
        graph.edge_references().map(|edge| (edge.source(), edge.target())).collect();
    pairs.len() > MOST_EDGES || graph.node_weights().any(|place| place.is_cut)
}

fn shared_variables(model: &dyn Presentation, graph: &DiGraph<DrawnState, Passage>) -> Vec<String> {
    let mut lists = graph.node_weights().map(|place| model.location_variables(place.location));
    let first = lists.next().unwrap_or_default();
    if graph.node_count() >= SHARING_STATES && lists.all(|list| list == first) { first } else { Vec::new() }
}

/// `locations` and the nearest that they lead to, `most` in all.
fn around(
    model: &dyn Presentation,
    mut locations: IndexSet<Location>,
    most: usize,
    budget: &Budget,
) -> Result<DiGraph<DrawnState, Passage>> {
    let (mut graph, mut passages) = (DiGraph::new(), Vec::new());
    while let Some(&location) = locations.get_index(graph.node_count()) {
        budget.poll()?;
        let (name, caption) = (model.location_name(location), model.location_caption(location));
        let source = graph.add_node(DrawnState { location, name, caption, is_current: false, is_cut: false });
        for (index, arrow) in (0..).zip(model.arrows(location, budget)?) {
            if locations.len() < most || locations.contains(&arrow.target) {
                let target = NodeIndex::new(locations.insert_full(arrow.target).0);
                passages.push((source, target, Passage { label: arrow.label, index }));
            } else {
                graph[source].is_cut = true;
            }
        }
        budget.game_size(locations.len(), passages.len())?;
    }
    passages.into_iter().for_each(|(source, target, passage)| _ = graph.add_edge(source, target, passage));
    Ok(graph)
}
