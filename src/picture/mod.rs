//! Labelled graphs as SVG, DOT and TikZ.

mod dot;
mod figure;
mod latex;
mod layers;
mod layout;
mod outline;
mod route;
mod scene;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod tikz;

use std::path::Path;

use petgraph::graph::{DiGraph, NodeIndex};

use crate::diagnostic::Diagnostic;
use crate::player::Player;
use figure::Figure;
use scene::Scene;

/// A graph to draw. All its text is plain: any character is safe, and long lines are wrapped.
#[derive(Clone, Debug)]
pub struct Picture {
    pub title: String,
    pub graph: DiGraph<Node, Edge>,
    /// Gets an entry arrow.
    pub root: NodeIndex,
    pub flow: Flow,
    /// Printed under the legend.
    pub notes: Vec<String>,
    /// If the graph is only a part of something larger, the words that follow "cut" to say which.
    pub cut: Option<String>,
}

/// The direction in which the graph grows from its root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Across,
    Down,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub lines: Vec<String>,
    pub shape: Shape,
    pub winner: Option<Player>,
    pub is_current: bool,
    /// It has edges that are not drawn.
    pub is_cut: bool,
}

/// A model's state, or who chooses at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    State,
    Defender,
    Attacker,
    /// Nobody chooses.
    Forced,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub lines: Vec<String>,
    /// Set under the lines, and fainter.
    pub notes: Vec<String>,
    /// It belongs to the strategy.
    pub is_bold: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Dot,
    Tikz,
}

impl Format {
    /// The format that the file's extension asks for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "svg" => Some(Self::Svg),
            "dot" | "gv" => Some(Self::Dot),
            "tex" | "tikz" => Some(Self::Tikz),
            _ => None,
        }
    }
}

impl Picture {
    /// The text of a complete file.
    pub fn render(&self, format: Format) -> Result<String, Diagnostic> {
        let figure = Figure::of(self);
        Ok(match format {
            Format::Svg => svg::write(&Scene::of(&figure, svg::columns)?, &figure.title),
            Format::Dot => dot::write(&figure),
            Format::Tikz => tikz::write(&Scene::of(&figure, latex::columns)?),
        })
    }
}
