//! A picture's graph as it is drawn: its text wrapped to some width, and its loops merged.

use petgraph::visit::EdgeRef;

use super::content::{Bubble, Connector, Picture};
use super::line::Line;

#[derive(Default)]
pub struct Figure {
    pub bubbles: Vec<Bubble>,
    /// A bubble has at most two loops, one bold and one plain.
    pub strokes: Vec<Stroke>,
    pub root: usize,
    pub has_entry: bool,
}

/// A connector with its ends.
pub struct Stroke {
    pub from: usize,
    pub to: usize,
    pub connector: Connector,
}

impl Stroke {
    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

impl Figure {
    /// Bubbles are wrapped to `inside` columns, and labels to `beside`.
    pub fn of(picture: &Picture, [inside, beside]: [usize; 2]) -> Self {
        let wrapped =
            |lines: &[Line], columns| Vec::from_iter(lines.iter().flat_map(|line| line.wrapped(columns)));
        let (mut strokes, mut loops) = (Vec::<Stroke>::new(), foldhash::HashMap::default());
        for edge in picture.graph.edge_references() {
            let (from, to, drawn) = (edge.source().index(), edge.target().index(), edge.weight());
            let next = strokes.len();
            let index = if from == to { *loops.entry((from, drawn.is_bold)).or_insert(next) } else { next };
            if index == next {
                let connector = Connector { is_bold: drawn.is_bold, lines: Vec::new() };
                strokes.push(Stroke { from, to, connector });
            }
            strokes[index].connector.lines.extend(wrapped(&drawn.lines, beside));
        }
        let bubble = |bubble: &Bubble| Bubble { lines: wrapped(&bubble.lines, inside), ..bubble.clone() };
        Self {
            bubbles: picture.graph.node_weights().map(bubble).collect(),
            strokes,
            root: picture.root.index(),
            has_entry: picture.has_entry && picture.graph.node_count() > 0,
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &Line> {
        let labels = self.strokes.iter().flat_map(|stroke| &stroke.connector.lines);
        self.bubbles.iter().flat_map(|bubble| &bubble.lines).chain(labels)
    }
}
