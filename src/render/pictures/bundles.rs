//! Draws all the transitions or moves between two nodes as one edge.

use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::explain::drawing::Options;
use crate::picture::{Bubble, Connector, Line, Tone};
use crate::words::grouped;

const MOST_LABELS: usize = 6;

/// The rows of each label, by the edge's ends and whether it is the strategy's.
#[derive(Default)]
pub struct Bundles(IndexMap<(NodeIndex, NodeIndex, bool), Vec<Vec<Line>>>);

impl Bundles {
    pub fn add(&mut self, source: NodeIndex, target: NodeIndex, is_bold: bool, rows: Vec<Line>) {
        let labels = self.0.entry((source, target, is_bold)).or_default();
        labels.extend(rows.iter().any(|row| !row.is_empty()).then_some(rows));
    }

    pub fn draw(self, graph: &mut DiGraph<Bubble, Connector>, options: Options) {
        for ((source, target, is_bold), mut labels) in self.0 {
            if !options.all && labels.len() > MOST_LABELS {
                let rest = grouped(labels.split_off(MOST_LABELS - 1).len());
                labels.push(vec![Line::prose(&format!("and {rest} more")).toned(Tone::Faint)]);
            }
            graph.add_edge(source, target, Connector { lines: labels.concat(), is_bold });
        }
    }
}
