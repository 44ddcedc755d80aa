//! Labelled graphs as SVG, DOT and TikZ.
