//! Graphviz's DOT, which leaves the layout to Graphviz.

use super::content::{Bubble, Connector, Picture, Sample, Shape};
use super::figure::Figure;
use super::line::Line;
use super::palette::{FAINT, fill};
use crate::player::Player;
use crate::words::joined;

/// A line that every file has, and that nobody else would write.
pub const SIGNATURE: &str = "  subgraph cluster_picture {";
const COLUMNS: usize = 36;
const CAPTION_COLUMNS: usize = 100;
/// What ends a row that is set flush left, and one that is centred.
const LEFT: &str = r"\l";
const CENTRED: &str = r"\n";

pub fn write(picture: &Picture) -> String {
    let figure = Figure::of(picture, [COLUMNS; 2]);
    let legend = picture.legend.iter().map(|(sample, meaning)| Line::prose(look(*sample)) + meaning.clone());
    let captions = picture.key.iter().cloned().chain(legend).chain(picture.notes.iter().cloned());
    let caption = label(captions.flat_map(|line| line.wrapped(CAPTION_COLUMNS)), LEFT);
    let title = label(picture.title.wrapped(CAPTION_COLUMNS), LEFT);
    let mut lines = vec![
        "digraph {".to_owned(),
        "  graph [rankdir=LR, fontname=monospace, fontsize=12, labeljust=l, pad=0.2, ranksep=0.25];"
            .to_owned(),
        format!("  graph [labelloc=b, label={caption}];"),
        "  node [fontname=monospace, fontsize=12, width=0.45, height=0.45];".to_owned(),
        format!("  edge [fontname=monospace, fontsize=12, color=\"#{FAINT}\"];"),
        // A graph has one label, so the title needs a cluster of its own.
        SIGNATURE.to_owned(),
        format!("    graph [peripheries=0, labelloc=t, fontsize=14, label={title}];"),
    ];
    lines
        .extend(figure.bubbles.iter().enumerate().map(|(index, it)| format!("    n{index} [{}];", node(it))));
    if figure.has_entry {
        lines.push("    entry [shape=none, label=\"\", width=0, height=0];".to_owned());
        lines.push(format!("    entry -> n{};", figure.root));
    }
    lines.extend(
        figure.strokes.iter().map(|it| format!("    n{} -> n{} [{}];", it.from, it.to, edge(&it.connector))),
    );
    joined(lines, "\n") + "\n  }\n}\n"
}

fn node(bubble: &Bubble) -> String {
    let (shape, rounded) = match bubble.shape {
        Shape::Defender => ("hexagon, margin=0", ""),
        Shape::Attacker | Shape::Heading => ("box", ""),
        Shape::State | Shape::Forced => ("box", ",rounded"),
    };
    let dashed = if bubble.is_cut { ",dashed" } else { "" };
    let thick = if bubble.is_current { ", penwidth=3.5" } else { "" };
    let (label, fill) = (label(&bubble.lines, CENTRED), fill(bubble.winner));
    format!("label={label}, shape={shape}, style=\"filled{rounded}{dashed}\", fillcolor=\"#{fill}\"{thick}")
}

fn edge(connector: &Connector) -> String {
    let bold = if connector.is_bold { ", penwidth=3, color=black" } else { "" };
    // Graphviz sets a label hard against its edge.
    format!("label={}{bold}", label(connector.lines.iter().map(|row| format!(" {row} ")), LEFT))
}

/// A caption cannot hold a sample, so it names it.
fn look(sample: Sample) -> &'static str {
    match sample {
        Sample::Owner(Shape::Defender) => "hexagon: ",
        Sample::Owner(Shape::Attacker | Shape::Heading) => "box: ",
        Sample::Owner(Shape::State | Shape::Forced) => "rounded: ",
        Sample::Winner(Player::Defender) => "blue: ",
        Sample::Winner(Player::Attacker) => "orange: ",
        Sample::Strategy => "bold edge: ",
        Sample::Current => "thick outline: ",
        Sample::Cut => "dashed outline: ",
    }
}

/// A string for each row, since Graphviz limits the length of one. It reads entities even in plain labels.
fn label(rows: impl IntoIterator<Item = impl ToString>, ending: &str) -> String {
    let escaped = |row: String| row.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", joined(rows.into_iter().map(|row| escaped(row.to_string()) + ending), "\" + \""))
}
