//! The picture of a model.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::bundles::Bundles;
use super::captions::captioned;
use crate::explain::drawing::{ModelDiagram, Options};
use crate::picture::{Bubble, Line, Picture, Shape};

const MARKS: [(char, &str); 2] = [('•', "locally fresh"), ('⊛', "globally fresh")];

pub fn model(name: &str, diagram: &ModelDiagram, options: Options) -> Picture {
    let (mut graph, mut bundles) = (DiGraph::new(), Bundles::default());
    for place in diagram.graph.node_weights() {
        graph.add_node(Bubble {
            is_current: place.is_current,
            is_cut: place.is_cut,
            name: place.name.clone(),
            state: Some(place.location.0),
            ..Bubble::new(Shape::State, vec![Line::math(&place.caption)])
        });
    }
    for edge in diagram.graph.edge_references() {
        let rows = edge.weight().label.lines().map(|row| Line::math(row).of_arrow(edge.weight().index));
        bundles.add(edge.source(), edge.target(), false, rows.collect());
    }
    bundles.draw(&mut graph, options);

    let mut picture = Picture::new(Line::prose(name), graph, NodeIndex::new(0));
    picture.has_entry = diagram.starts_at_initial;
    if !diagram.shared_variables.is_empty() {
        let variables = Line::math(&diagram.shared_variables.join(", "));
        picture.key.push(Line::prose("Every state holds ") + variables + Line::prose("."));
    }
    let is_used = |sign: &str| diagram.graph.edge_weights().any(|passage| passage.label.contains(sign));
    let marks = MARKS.iter().filter(|(mark, _)| is_used(&mark.to_string()));
    picture.notes.extend(marks.map(|(mark, meaning)| Line::prose(&format!("{mark} {meaning}"))));
    if is_used(":=") {
        picture.notes.push(Line::prose("A variable that is not assigned keeps its value."));
    }
    captioned(picture, &diagram.coverage, options)
}
