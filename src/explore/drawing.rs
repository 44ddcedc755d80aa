//! `draw`: models, games, strategies and plays as pictures, cut to a size that can be read.

use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::describe::{self, Claim};
pub use super::survey::Scope;
use super::survey::survey;
use super::{Row, Why, narrate};
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::model::{Location, Model};
use crate::picture::{Edge, Flow, Node, Picture, Shape, Winner};
use crate::player::Player;
use crate::syntax::Diagnostic;
use crate::words::{count, grouped, shortened};

const MOST_STATES: usize = 20;
const MOST_POSITIONS: usize = 24;
const MOST_EDGES: usize = 80;
const MOST_LABELS: usize = 6;

fn state_node(lines: Vec<String>) -> Node {
    Node { lines, shape: Shape::State, winner: None, is_current: false, is_cut: false }
}

fn winner(player: Player) -> Winner {
    if player == Player::Defender { Winner::Defender } else { Winner::Attacker }
}

/// Labels for the edges between each two nodes, with the strategy's kept apart.
#[derive(Default)]
struct Bundles(IndexMap<(usize, usize, bool), Vec<String>>);

impl Bundles {
    /// Adds a label, unless that would take one edge too many.
    fn add(&mut self, source: usize, target: usize, is_bold: bool, label: String) -> bool {
        let fits = self.0.len() < MOST_EDGES || self.0.contains_key(&(source, target, is_bold));
        if fits {
            self.0
                .entry((source, target, is_bold))
                .or_default()
                .extend(Some(label).filter(|label| !label.is_empty()));
        }
        fits
    }

    fn draw(self, graph: &mut DiGraph<Node, Edge>) {
        for ((source, target, is_bold), mut lines) in self.0 {
            if lines.len() > MOST_LABELS {
                let more = lines.split_off(MOST_LABELS - 1).len();
                lines.push(format!("and {} more", grouped(more)));
            }
            graph.add_edge(NodeIndex::new(source), NodeIndex::new(target), Edge { lines, is_bold });
        }
    }
}

/// The model around its initial state or, if it is too large for that to show it, around `current`.
pub fn model(
    name: &str,
    model: &dyn Model,
    current: Option<Location>,
    budget: &Budget,
) -> Result<Picture, Diagnostic> {
    let initial = model.location(model.initial().orbit);
    let total = model.location_count();
    let whole = total.filter(|&total| total <= MOST_STATES);
    let centre = current.filter(|_| whole.is_none()).unwrap_or(initial);
    let mut locations = indexmap::IndexSet::from([centre]);
    locations.extend((0..whole.unwrap_or(0) as u32).map(Location));
    let (mut graph, mut bundles) = (DiGraph::new(), Bundles::default());
    while let Some(&location) = locations.get_index(graph.node_count()) {
        let mut node = Node {
            is_current: current == Some(location),
            ..state_node(vec![model.location_caption(location)])
        };
        for arrow in model.arrows(location, budget)? {
            let has_room = locations.len() < MOST_STATES || locations.contains(&arrow.target);
            node.is_cut |= !(has_room
                && bundles.add(
                    graph.node_count(),
                    locations.insert_full(arrow.target).0,
                    false,
                    arrow.label,
                ));
        }
        graph.add_node(node);
    }
    bundles.draw(&mut graph);
    let mut notes = Vec::new();
    if graph.node_weights().any(|node| node.is_cut) || total.is_some_and(|total| total > locations.len()) {
        let of = total.map_or(String::new(), |total| format!(", of {}", grouped(total)));
        notes.push(format!(
            "Cut to the {} nearest the {} one{of}.",
            count(locations.len(), "state"),
            if centre == initial { "initial" } else { "current" }
        ));
    }
    Ok(Picture { title: name.to_owned(), graph, root: NodeIndex::new(0), flow: Flow::Across, notes })
}

/// The game or the strategy, from the root or from the `current` position of a play.
pub fn game(
    title: &str,
    game: &mut Game,
    scope: Scope,
    current: Option<&Position>,
    budget: &Budget,
) -> Result<Picture, Diagnostic> {
    let start = current.cloned().unwrap_or_else(|| game.setup.first_position());
    let survey = survey(game, vec![start], scope, MOST_POSITIONS, budget)?;
    let (setup, mut graph, mut bundles) = (&game.setup, DiGraph::new(), Bundles::default());
    for visit in survey.node_weights() {
        let Claim { state, holds, formula } = Claim::at(setup, &visit.position, Player::Defender);
        let bindings = describe::bindings(&describe::variables(setup, &visit.position));
        let shape = match setup.kind(&visit.position).owner() {
            Some(Player::Defender) => Shape::Defender,
            Some(Player::Attacker) => Shape::Attacker,
            None => Shape::Forced,
        };
        let lines = vec![
            format!("{}   {bindings}", shortened(&state, 90)).trim_end().to_owned(),
            format!("{} {}", if holds { "⊨" } else { "⊭" }, shortened(&formula, 40)),
        ];
        let is_current = current.is_some() && graph.node_count() == 0;
        graph.add_node(Node {
            lines,
            shape,
            winner: Some(winner(visit.winner)),
            is_current,
            is_cut: visit.is_cut,
        });
    }
    for link in survey.edge_references() {
        let label = narrate::tag(setup, &survey[link.source()].position, &link.weight().choice);
        graph[link.source()].is_cut |=
            !bundles.add(link.source().index(), link.target().index(), link.weight().is_strategy, label);
    }
    bundles.draw(&mut graph);
    let mut notes =
        vec!["Each position shows Defender's claim, and stands for all its renamings.".to_owned()];
    if graph.node_weights().any(|node| node.is_cut) {
        notes.push(format!(
            "Cut to the {} nearest the {}.",
            count(graph.node_count(), "position"),
            if current.is_some() { "current one" } else { "root" }
        ));
    }
    Ok(Picture { title: title.to_owned(), graph, root: NodeIndex::new(0), flow: Flow::Down, notes })
}

/// The main play as a run of the model.
pub fn why(title: &str, why: &Why) -> Picture {
    let (mut graph, mut bundles) = (DiGraph::<Node, Edge>::new(), Bundles::default());
    let (mut loop_start, mut skipped, mut notes) = (None, None, Vec::new());
    let last_step = why.rows.iter().rposition(|row| matches!(row, Row::State { label: Some(_), .. }));
    for (index, row) in why.rows.iter().enumerate() {
        let last = graph.node_count().saturating_sub(1);
        match row {
            Row::LoopStart => loop_start = Some(last),
            Row::Skipped(steps) => {
                skipped = Some(format!("{} left out, then", count(*steps, "step")));
                notes = vec!["Cut to the steps near the start, the loop and the end.".to_owned()];
            }
            Row::State { label: None, notes, .. } if graph.node_count() > 0 => {
                graph[NodeIndex::new(last)].lines.extend(notes.iter().map(|note| note.replace('`', "")))
            }
            Row::State { label, state, notes, .. } => {
                let notes = notes.iter().map(|note| note.replace('`', ""));
                let Some(label) = label else {
                    graph.add_node(state_node([state.clone()].into_iter().chain(notes).collect()));
                    continue;
                };
                let closing = loop_start.filter(|_| last_step == Some(index));
                let target =
                    closing.unwrap_or_else(|| graph.add_node(state_node(vec![state.clone()])).index());
                skipped
                    .take()
                    .into_iter()
                    .chain([label.clone()])
                    .chain(notes)
                    .for_each(|line| _ = bundles.add(last, target, true, line));
            }
        }
    }
    bundles.draw(&mut graph);
    graph.node_weights_mut().for_each(|node| node.winner = Some(winner(why.ending.winner)));
    let part = shortened(&why.ending.focus.definition.text(why.ending.focus.span), 60);
    notes.push(format!("{} wins at {part} ({}).", why.ending.winner, why.ending.caption.replace('`', "")));
    notes.extend(why.ending.remarks.iter().map(|remark| remark.replace('`', "")));
    Picture { title: title.to_owned(), flow: Flow::Down, graph, root: NodeIndex::new(0), notes }
}
