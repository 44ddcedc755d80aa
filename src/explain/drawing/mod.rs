//! `draw`: models, games, strategies and plays as pictures, cut to a size that can be read.

mod game;
mod model;

use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};

pub use super::survey::Scope;
use crate::picture::{Edge, Node, Shape};
use crate::words::grouped;
pub use game::game;
pub use model::model;

const MOST_EDGES: usize = 80;
const MOST_LABELS: usize = 6;

pub fn state_node(lines: Vec<String>) -> Node {
    Node { lines, shape: Shape::State, winner: None, is_current: false, is_cut: false }
}

fn is_cut(graph: &DiGraph<Node, Edge>) -> bool {
    graph.node_weights().any(|node| node.is_cut)
}

/// Labels for the edges between each two nodes, with the strategy's kept apart.
#[derive(Default)]
struct Bundles(IndexMap<(usize, usize, bool), Vec<String>>);

impl Bundles {
    /// Adds a label, unless that would take one edge too many.
    fn add(&mut self, source: usize, target: usize, is_bold: bool, label: String) -> bool {
        let key = (source, target, is_bold);
        let fits = self.0.len() < MOST_EDGES || self.0.contains_key(&key);
        if fits {
            self.0.entry(key).or_default().extend(Some(label).filter(|label| !label.is_empty()));
        }
        fits
    }

    fn draw(self, graph: &mut DiGraph<Node, Edge>) {
        for ((source, target, is_bold), mut lines) in self.0 {
            let mut notes = Vec::new();
            if lines.len() > MOST_LABELS {
                notes.push(format!("and {} more", grouped(lines.split_off(MOST_LABELS - 1).len())));
            }
            graph.add_edge(NodeIndex::new(source), NodeIndex::new(target), Edge { lines, notes, is_bold });
        }
    }
}
