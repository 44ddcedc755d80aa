//! The kinds of file that a picture can become.

use std::path::Path;

use super::content::Picture;
use super::{dot, svg, tikz};
use crate::diagnostic::Result;
use crate::limits::Budget;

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

/// Whether `text` is a Graphviz graph or a LaTeX document that was not drawn here, and so is someone's work.
pub fn is_foreign_source(text: &str) -> bool {
    let starts_graph = |line: &str| {
        let first = line.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
        first
            .is_some_and(|word| ["digraph", "graph", "strict"].iter().any(|it| word.eq_ignore_ascii_case(it)))
    };
    let is_source = text.lines().any(starts_graph) || text.contains(r"\begin{");
    is_source
        && !text.starts_with("<svg")
        && ![dot::SIGNATURE, tikz::SIGNATURE].iter().any(|it| text.contains(it))
}

impl Picture {
    /// The text of a complete file.
    pub fn render(&self, format: Format, budget: &Budget) -> Result<String> {
        match format {
            Format::Svg => svg::write(self, budget),
            Format::Dot => Ok(dot::write(self)),
            Format::Tikz => tikz::write(self, budget),
        }
    }
}
