//! Labelled graphs as SVG, DOT and TikZ, laid out to be read on a slide.
//!
//! A [`Picture`] says what to draw, and has all its words already. This module knows nothing of models or
//! games, and uses only the ground floor: errors, limits and the players.

mod chart;
mod content;
mod dot;
mod figure;
mod format;
mod geometry;
mod glyphs;
mod latex;
mod layout;
mod line;
mod outline;
mod palette;
mod scene;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

pub use content::{Bubble, Chart, ChartRow, Connector, Picture, Sample, Shape};
pub use format::{Format, is_foreign_source};
pub use geometry::Size;
pub use line::{FONT_SIZE, Line, Tone};
