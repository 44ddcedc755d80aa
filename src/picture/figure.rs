//! What every format shows of a picture: fitted text, merged loops, colours and a legend.

use petgraph::visit::EdgeRef;

use super::text::fitted;
use super::{Flow, Node, Picture, Shape};
use crate::player::Player;

const NODE_COLUMNS: usize = 46;
/// Layers that stand side by side add up their widths, so wide states soon outgrow a slide.
const STATE_COLUMNS: usize = 30;
const EDGE_COLUMNS: usize = 36;
pub const CAPTION_COLUMNS: usize = 80;

pub struct Figure {
    pub title: Vec<String>,
    pub nodes: Vec<Node>,
    /// A node has at most two loops, one bold and one plain.
    pub arrows: Vec<Arrow>,
    pub root: usize,
    pub flow: Flow,
    pub legend: Vec<Key>,
    pub notes: Vec<String>,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
    /// How many of the last lines are notes.
    pub notes: usize,
    pub is_bold: bool,
}

impl Arrow {
    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

/// An entry of the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Owner(Shape),
    Winner(Player),
    Strategy,
    Current,
    Cut,
}

const KEYS: [(Key, &str); 8] = [
    (Key::Owner(Shape::Defender), "Defender chooses"),
    (Key::Owner(Shape::Attacker), "Attacker chooses"),
    (Key::Owner(Shape::Forced), "no choice"),
    (Key::Winner(Player::Defender), "Defender wins"),
    (Key::Winner(Player::Attacker), "Attacker wins"),
    (Key::Strategy, "strategy"),
    (Key::Current, "you are here"),
    (Key::Cut, "has edges not drawn"),
];

impl Key {
    pub fn meaning(self) -> &'static str {
        KEYS.iter().find(|(key, _)| *key == self).map_or("", |(_, meaning)| meaning)
    }

    fn occurs_in(self, picture: &Picture) -> bool {
        let mut nodes = picture.graph.node_weights();
        match self {
            Self::Owner(shape) => nodes.any(|node| node.shape == shape),
            Self::Winner(winner) => nodes.any(|node| node.winner == Some(winner)),
            Self::Strategy => picture.graph.edge_weights().any(|edge| edge.is_bold),
            Self::Current => nodes.any(|node| node.is_current),
            Self::Cut => nodes.any(|node| node.is_cut),
        }
    }
}

/// Colours as `RRGGBB`. The fills are tints of Okabe and Ito's sky blue and orange.
pub mod colour {
    pub const INK: &str = "1A1A1A";
    pub const LINE: &str = "606060";
    pub const PAPER: &str = "FFFFFF";
    pub const DEFENDER: &str = "BBE1F6";
    pub const ATTACKER: &str = "F7D68F";
}

pub fn fill(winner: Option<Player>) -> &'static str {
    match winner {
        Some(Player::Defender) => colour::DEFENDER,
        Some(Player::Attacker) => colour::ATTACKER,
        None => colour::PAPER,
    }
}

impl Figure {
    pub fn of(picture: &Picture) -> Self {
        let fit = |node: &Node| {
            let is_narrow = node.shape == Shape::State && picture.flow == Flow::Across;
            let rows = fitted(&node.lines, if is_narrow { STATE_COLUMNS } else { NODE_COLUMNS });
            // These rows are centred, which an indent would upset.
            Node { lines: rows.iter().map(|row| row.trim_start().to_owned()).collect(), ..*node }
        };
        let cut = picture.cut.as_ref().map(|cut| format!("Cut {cut}."));
        Self {
            title: fitted([&picture.title], CAPTION_COLUMNS),
            nodes: picture.graph.node_weights().map(fit).collect(),
            arrows: arrows(picture),
            root: picture.root.index(),
            flow: picture.flow,
            legend: KEYS.into_iter().map(|(key, _)| key).filter(|key| key.occurs_in(picture)).collect(),
            notes: fitted(picture.notes.iter().chain(&cut), CAPTION_COLUMNS),
        }
    }
}

fn arrows(picture: &Picture) -> Vec<Arrow> {
    let mut arrows: Vec<Arrow> = Vec::new();
    for edge in picture.graph.edge_references() {
        let (from, to, is_bold) = (edge.source().index(), edge.target().index(), edge.weight().is_bold);
        let (mut lines, notes) =
            (fitted(&edge.weight().lines, EDGE_COLUMNS), fitted(&edge.weight().notes, EDGE_COLUMNS));
        let is_alike =
            |other: &Arrow| other.is_loop() && (other.from, other.to, other.is_bold) == (from, to, is_bold);
        let index = arrows.iter().position(is_alike).unwrap_or_else(|| {
            arrows.push(Arrow { from, to, lines: Vec::new(), notes: 0, is_bold });
            arrows.len() - 1
        });
        let arrow = &mut arrows[index];
        lines.extend(arrow.lines.drain(arrow.lines.len() - arrow.notes..));
        arrow.notes += notes.len();
        arrow.lines.extend(lines.into_iter().chain(notes));
    }
    arrows
}
