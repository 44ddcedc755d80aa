//! The picture of a game, or of a strategy in it.

use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;

use super::bundles::Bundles;
use super::captions::{captioned, title};
use super::terms;
use crate::explain::drawing::{Deed, DrawnPosition, GameDiagram, Glossary, History, Options, Surveyed, Way};
use crate::picture::{Bubble, Line, Picture, Shape, Tone};
use crate::render::narration;
use crate::words::{count, joined};

/// Stands for a forced move that is folded.
const FOLD: &str = "»";
/// A longer run of forced moves is only counted.
const MOST_FORCED: usize = 3;

pub fn game(query: &str, diagram: &GameDiagram, options: Options) -> Picture {
    let (mut graph, mut bundles) = (DiGraph::new(), Bundles::default());
    let states = Vec::from_iter(diagram.graph.node_weights().map(|stop| &*stop.state));
    let (captions, left_out) = terms::captions(&states, options.all);
    for ((index, stop), caption) in (0..).zip(diagram.graph.node_weights()).zip(captions) {
        graph.add_node(Bubble { position: Some(index), ..bubble(stop, caption) });
    }
    for edge in diagram.graph.edge_references() {
        let is_bold = edge.weight().is_strategy && !options.unsolved;
        bundles.add(edge.source(), edge.target(), is_bold, vec![label(edge.weight())]);
    }
    bundles.draw(&mut graph, options);

    let title = match diagram.scope {
        Surveyed::Game => title("The game for", query),
        Surveyed::Strategy => title(&format!("{}'s strategy for", diagram.winner), query),
    };
    let mut picture = Picture::new(title, graph, diagram.root);
    (picture.has_entry, picture.key, picture.notes) =
        (diagram.starts_at_first, key(&diagram.key), notes(diagram));
    picture.key.extend(left_out);
    if diagram.coverage.folded > 0 || diagram.graph.node_weights().any(|stop| !stop.unfolded.is_empty()) {
        picture.key.push(Line::prose(&format!("{FOLD} a forced move, folded")).toned(Tone::Faint));
    }
    captioned(picture, &diagram.coverage, options)
}

/// `lines` show its state.
fn bubble(stop: &DrawnPosition, mut lines: Vec<Line>) -> Bubble {
    let bindings = joined(stop.bindings.iter().map(|(variable, name)| format!("{variable}={name}")), ", ");
    lines.push(Line::math(&bindings));
    match &stop.history {
        History::Whole(names) => lines.push(Line::math(&format!("H={{{}}}", joined(names, ", ")))),
        History::Seen(names) => lines.extend(names.iter().map(|(name, is_seen)| {
            Line::math(&name.to_string()) + Line::prose(if *is_seen { " seen" } else { " never seen" })
        })),
    }
    lines.push(Line::math(&joined(stop.unfolded.iter().chain([&stop.formula]), &format!(" {FOLD} "))));
    lines.extend(stop.rank.map(|rank| Line::prose(&format!("rank {rank}")).toned(Tone::Strong)));
    lines.extend(stop.is_stuck.then(|| Line::prose("no step").toned(Tone::Faint)));
    Bubble {
        winner: Some(stop.winner),
        is_current: stop.is_current,
        is_cut: stop.is_cut,
        state: Some(stop.location.0),
        ..Bubble::new(Shape::of(stop.owner), lines)
    }
}

fn label(way: &Way) -> Line {
    let (first, forced) = way.deeds.split_first().expect("a way has a move");
    let then = |line: Line, next: Line| {
        let [before, after] = [&line, &next].map(|it| if it.is_empty() { "" } else { " " });
        line + Line::math(&format!("{before}{FOLD}{after}")) + next
    };
    match forced.len() {
        0..=MOST_FORCED => forced.iter().map(deed).fold(deed(first), then),
        moves => then(deed(first), Line::prose(&count(moves, "move"))),
    }
}

fn deed(deed: &Deed) -> Line {
    match deed {
        Deed::Pick(variable, name) => Line::math(&format!("{variable}={name}")),
        Deed::Step(label, remark) => {
            let remark = remark.as_ref().map(|remark| format!(" {}", narration::remark(remark)));
            Line::math(&label.to_string()) + Line::prose(&remark.unwrap_or_default())
        }
        Deed::Descend => Line::default(),
    }
}

fn key(key: &Glossary) -> Vec<Line> {
    let definition = |(numeral, formula): &(String, String)| Line::math(&format!("{numeral} = {formula}"));
    let repetition = |(variable, path): &(String, String)| {
        Line::math(variable) + Line::prose(" repeats ") + Line::math(path)
    };
    let rest = key.is_cut.then(|| Line::prose("Further subformulas are cut."));
    key.subformulas.iter().map(definition).chain(key.repetitions.iter().map(repetition)).chain(rest).collect()
}

fn notes(diagram: &GameDiagram) -> Vec<Line> {
    let stops = || diagram.graph.node_weights();
    let notes = [
        (true, "Each position stands for all its renamings, and Defender claims its formula."),
        (diagram.has_negations, "Negations are pushed inwards."),
        (
            stops().any(|stop| stop.rank.is_some()),
            "The highest rank on a loop decides it: even for Defender, odd for Attacker.",
        ),
        (
            stops().any(|stop| matches!(stop.history, History::Whole(_))),
            "H is the history. Its old names are counted only as far as they can matter.",
        ),
    ];
    notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| Line::prose(note)).collect()
}
