//! What a picture shows: bubbles, the connectors between them, and the text around them.

use petgraph::graph::{DiGraph, NodeIndex};

use super::geometry::Size;
use super::line::Line;
use crate::player::Player;

/// A graph to draw, with its captions.
#[derive(Clone, Debug)]
pub struct Picture {
    pub title: Line,
    pub graph: DiGraph<Bubble, Connector>,
    /// It takes the place of the graph, except in DOT, which has no such thing.
    pub chart: Option<Chart>,
    /// The graph grows from here.
    pub root: NodeIndex,
    /// Whether an arrow points at the root, as the place where everything starts.
    pub has_entry: bool,
    /// What the graph's abbreviations stand for. It is set straight under the graph.
    pub key: Vec<Line>,
    pub legend: Vec<(Sample, Line)>,
    /// Set under the legend.
    pub notes: Vec<Line>,
    /// The size that it may have and still be read, if it is for a pane of a page and not for a slide.
    pub room: Option<Size>,
}

/// A sequence chart.
#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// Each column's name, and whether it has a lifeline, as an agent has and a variable has not.
    pub columns: Vec<(Line, bool)>,
    pub rows: Vec<ChartRow>,
    /// The first row of a loop that goes on to the end, and what to write over it.
    pub repeats: Option<(usize, Line)>,
}

#[derive(Clone, Debug, Default)]
pub struct ChartRow {
    /// It stands in the margin.
    pub number: Line,
    /// The number by which a page finds it.
    pub step: Option<u32>,
    /// The columns of the sender and the receiver, which are the same if an agent moves alone, and the label.
    pub message: Option<(usize, usize, Line)>,
    /// The columns that have a new state, each with that state.
    pub states: Vec<(usize, Line)>,
    pub notes: Vec<Line>,
}

/// A state or a position.
#[derive(Clone, Debug)]
pub struct Bubble {
    pub lines: Vec<Line>,
    pub shape: Shape,
    pub winner: Option<Player>,
    pub is_current: bool,
    /// It has edges that are not drawn.
    pub is_cut: bool,
    /// What TikZ source should call it, if that is a plain word.
    pub name: String,
    /// The numbers by which a page finds it in an SVG picture.
    pub state: Option<u32>,
    pub position: Option<u32>,
}

/// A transition or a move, or several with the same ends.
#[derive(Clone, Debug)]
pub struct Connector {
    pub lines: Vec<Line>,
    /// It belongs to the strategy.
    pub is_bold: bool,
}

/// A model's state, or who chooses at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    State,
    /// The name of a part of the picture.
    Heading,
    Defender,
    Attacker,
    /// Nobody chooses.
    Forced,
}

/// A mark that the legend explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sample {
    Owner(Shape),
    Winner(Player),
    Strategy,
    Current,
    Cut,
}

impl Picture {
    pub fn new(title: Line, graph: DiGraph<Bubble, Connector>, root: NodeIndex) -> Self {
        let (key, legend, notes) = Default::default();
        Self { title, graph, chart: None, root, has_entry: true, key, legend, notes, room: None }
    }

    pub fn uses(&self, sample: Sample) -> bool {
        let mut bubbles = self.graph.node_weights();
        match sample {
            Sample::Owner(shape) => bubbles.any(|bubble| bubble.shape == shape),
            Sample::Winner(winner) => bubbles.any(|bubble| bubble.winner == Some(winner)),
            Sample::Strategy => self.graph.edge_weights().any(|connector| connector.is_bold),
            Sample::Current => bubbles.any(|bubble| bubble.is_current),
            Sample::Cut => bubbles.any(|bubble| bubble.is_cut),
        }
    }
}

impl Bubble {
    pub fn new(shape: Shape, lines: Vec<Line>) -> Self {
        let (name, state, position) = Default::default();
        Self { lines, shape, winner: None, is_current: false, is_cut: false, name, state, position }
    }
}

impl Shape {
    /// The shape of a position at which `owner` chooses.
    pub fn of(owner: Option<Player>) -> Self {
        match owner {
            Some(Player::Defender) => Self::Defender,
            Some(Player::Attacker) => Self::Attacker,
            None => Self::Forced,
        }
    }
}
