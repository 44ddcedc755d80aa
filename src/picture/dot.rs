//! Graphviz's DOT, which leaves the layout to Graphviz.

use super::figure::{Arrow, Figure, Key, colour, fill};
use super::{Flow, Node, Shape};
use crate::player::Player;
use crate::words::joined;

pub fn write(figure: &Figure) -> String {
    let direction = if figure.flow == Flow::Across { "LR" } else { "TB" };
    let legend = figure.legend.iter().map(|&key| format!("{}: {}", look(key), key.meaning()));
    let caption: Vec<String> = legend.chain(figure.notes.iter().cloned()).collect();
    let mut lines = vec![
        "digraph {".to_owned(),
        format!(
            "  graph [rankdir={direction}, fontname=monospace, fontsize=12, labeljust=l, pad=0.2, nodesep=0.45];"
        ),
        format!("  graph [labelloc=b, label={}];", label(&caption, LEFT)),
        "  node [fontname=monospace, fontsize=12, width=0.45, height=0.45];".to_owned(),
        format!("  edge [fontname=monospace, fontsize=12, color=\"#{}\"];", colour::LINE),
        // A graph has one label, so the title needs a cluster of its own.
        "  subgraph cluster_picture {".to_owned(),
        format!("    graph [peripheries=0, labelloc=t, fontsize=14, label={}];", label(&figure.title, LEFT)),
    ];
    lines.extend(figure.nodes.iter().enumerate().map(|(index, it)| format!("    n{index} [{}];", node(it))));
    if figure.root < figure.nodes.len() {
        lines.push("    entry [shape=none, label=\"\", width=0, height=0];".to_owned());
        lines.push(format!("    entry -> n{};", figure.root));
    }
    lines.extend(figure.arrows.iter().map(|it| format!("    n{} -> n{} [{}];", it.from, it.to, arrow(it))));
    joined(lines, "\n") + "\n  }\n}\n"
}

fn node(node: &Node) -> String {
    let (shape, rounded) = match node.shape {
        Shape::Defender => ("hexagon, margin=0", ""),
        Shape::Attacker => ("box", ""),
        Shape::State | Shape::Forced => ("box", ",rounded"),
    };
    let dashed = if node.is_cut { ",dashed" } else { "" };
    let thick = if node.is_current { ", penwidth=3.5" } else { "" };
    let (label, fill) = (label(&node.lines, CENTRED), fill(node.winner));
    format!("label={label}, shape={shape}, style=\"filled{rounded}{dashed}\", fillcolor=\"#{fill}\"{thick}")
}

fn arrow(arrow: &Arrow) -> String {
    // Graphviz sets a label hard against its edge.
    let padded: Vec<String> = arrow.lines.iter().map(|row| format!(" {row} ")).collect();
    let bold = if arrow.is_bold { ", penwidth=3, color=black" } else { "" };
    format!("label={}{bold}", label(&padded, LEFT))
}

fn look(key: Key) -> &'static str {
    match key {
        Key::Owner(Shape::Defender) => "hexagon",
        Key::Owner(Shape::Attacker) => "box",
        Key::Owner(Shape::State | Shape::Forced) => "rounded",
        Key::Winner(Player::Defender) => "blue",
        Key::Winner(Player::Attacker) => "orange",
        Key::Strategy => "bold edge",
        Key::Current => "thick outline",
        Key::Cut => "dashed outline",
    }
}

const LEFT: &str = r"\l";
const CENTRED: &str = r"\n";

/// A string for each row, since Graphviz limits the length of one. It reads entities even in plain labels.
fn label(rows: &[String], ending: &str) -> String {
    let escaped = |row: &String| row.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", joined(rows.iter().map(|row| escaped(row) + ending), "\" + \""))
}
