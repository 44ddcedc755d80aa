//! The picture of a model.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::bundles::Bundles;
use super::captions::captioned;
use super::terms;
use crate::explain::drawing::{AgentsDiagram, ModelDiagram, Options};
use crate::picture::{Bubble, Connector, Line, Picture, Shape, Tone};

const MARKS: [(char, &str); 2] = [('•', "locally fresh"), ('⊛', "globally fresh")];

pub fn model(name: &str, diagram: &ModelDiagram, options: Options) -> Picture {
    let mut picture = Picture::new(Line::prose(name), DiGraph::new(), NodeIndex::new(0));
    picture.has_entry = diagram.starts_at_initial;
    add(&mut picture, diagram, 0, "", options);
    add_notes(&mut picture, &[diagram]);
    captioned(picture, &diagram.coverage, options)
}

/// Each agent's automaton. Its name stands in a box, from which an arrow leads to where it starts.
pub fn agents(name: &str, diagram: &AgentsDiagram, options: Options) -> Picture {
    let mut picture = Picture::new(Line::prose(name), DiGraph::new(), NodeIndex::new(0));
    picture.has_entry = false;
    for agent in &diagram.agents {
        let name = Line::prose(&agent.factor.name).toned(Tone::Strong);
        let heading = picture.graph.add_node(Bubble::new(Shape::Heading, vec![name]));
        add(&mut picture, &agent.diagram, agent.first_state, &format!(" of {}", agent.factor.name), options);
        if agent.diagram.starts_at_initial {
            let first = NodeIndex::new(heading.index() + 1);
            picture.graph.add_edge(heading, first, Connector { lines: Vec::new(), is_bold: false });
        }
    }
    if !diagram.shared_variables.is_empty() {
        let variables = Line::math(&diagram.shared_variables.join(", "));
        picture.key.push(Line::prose("The agents share ") + variables + Line::prose("."));
    }
    add_notes(&mut picture, &Vec::from_iter(diagram.agents.iter().map(|agent| &agent.diagram)));
    captioned(picture, &diagram.coverage, options)
}

/// Adds the states of `diagram`, numbered from `first_state`, and its transitions.
fn add(picture: &mut Picture, diagram: &ModelDiagram, first_state: u32, whose: &str, options: Options) {
    let (earlier, mut bundles) = (picture.graph.node_count(), Bundles::default());
    let states = Vec::from_iter(diagram.graph.node_weights().map(|place| &*place.caption));
    let (captions, left_out) = terms::captions(&states, options.all);
    picture.key.extend(left_out);
    for (place, caption) in diagram.graph.node_weights().zip(captions) {
        picture.graph.add_node(Bubble {
            is_current: place.is_current,
            is_cut: place.is_cut,
            name: place.name.clone(),
            state: Some(first_state + place.location.0),
            ..Bubble::new(Shape::State, caption)
        });
    }
    for edge in diagram.graph.edge_references() {
        let rows = edge.weight().label.lines().map(|row| Line::math(row).of_arrow(edge.weight().index));
        let [source, target] =
            [edge.source(), edge.target()].map(|end| NodeIndex::new(earlier + end.index()));
        bundles.add(source, target, false, rows.collect());
    }
    bundles.draw(&mut picture.graph, options);
    if !diagram.shared_variables.is_empty() {
        let variables = Line::math(&diagram.shared_variables.join(", "));
        picture.key.push(Line::prose(&format!("Every state{whose} holds ")) + variables + Line::prose("."));
    }
}

fn add_notes(picture: &mut Picture, diagrams: &[&ModelDiagram]) {
    let passages = || diagrams.iter().flat_map(|diagram| diagram.graph.edge_weights());
    let is_used = |sign: &str| passages().any(|passage| passage.label.contains(sign));
    let marks = MARKS.iter().filter(|(mark, _)| is_used(&mark.to_string()));
    picture.notes.extend(marks.map(|(mark, meaning)| Line::prose(&format!("{mark} {meaning}"))));
    if is_used(":=") {
        picture.notes.push(Line::prose("A variable that is not assigned keeps its value."));
    }
}
