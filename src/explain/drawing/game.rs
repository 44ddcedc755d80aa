//! The played game up to renaming, or the winner's strategy in it.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{Bundles, is_cut};
use crate::diagnostic::Diagnostic;
use crate::explain::part::Claim;
use crate::explain::survey::{Scope, Survey, Visit, past_repetitions, survey};
use crate::explain::{Label, describe};
use crate::game::{Choice, Game, Position, Setup};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::name::Name;
use crate::picture::{Edge, Flow, Node, Picture, Shape};
use crate::player::Player;
use crate::words::{count, joined, shortened};

const WHOLE_POSITIONS: usize = 28;
/// Of a larger game, fewer are drawn: it branches too widely for more to fit a slide.
const NEAR_POSITIONS: usize = 14;
const LONGEST_TEXT: usize = 84;

/// All of it or, if it is too large, the positions near the root or the end of a play.
/// `recent` is that play's last few positions, the current one first.
pub fn game(
    query: &str,
    game: &mut Game,
    scope: Scope,
    recent: &[Position],
    budget: &Budget,
) -> Result<Picture, Diagnostic> {
    let first = game.setup.first_position();
    // The current position is the first seed, so that it is drawn with the names of the play.
    let mut seeds = Vec::from_iter(recent.first().into_iter().chain([&first]).cloned());
    let mut visits = survey(game, seeds.clone(), scope, WHOLE_POSITIONS, budget)?;
    let mut graph = drawn(game, &visits);
    let mut cut = None;
    if is_cut(&graph) {
        if !recent.is_empty() {
            // The moves that led here need not be the strategy's.
            seeds = recent[..if scope == Scope::Game { recent.len() } else { 1 }].to_vec();
        }
        visits = survey(game, seeds.clone(), scope, NEAR_POSITIONS, budget)?;
        graph = drawn(game, &visits);
        let centre = if recent.is_empty() { "root" } else { "current one" };
        cut = Some(format!("to the {} nearest the {centre}", count(graph.node_count(), "position")));
    }
    graph[NodeIndex::new(0)].is_current = !recent.is_empty();
    let earliest = past_repetitions(game, seeds.pop().unwrap_or(first), budget)?;
    let earliest = game.fingerprint(&earliest);
    let root = visits.node_indices().find(|&index| game.fingerprint(&visits[index].position) == earliest);
    let title = match scope {
        Scope::Game => format!("The game for {query}"),
        Scope::Strategy => format!("{}'s strategy for {query}", visits[NodeIndex::new(0)].winner),
    };
    let mut notes =
        vec!["Each position shows Defender's claim, and stands for all its renamings.".to_owned()];
    if game.counts_history() {
        notes.push("Old names in a history are counted only as far as they can matter.".to_owned());
    }
    Ok(Picture { title, graph, root: root.unwrap_or_default(), flow: Flow::Down, notes, cut })
}

fn drawn(game: &Game, visits: &Survey) -> DiGraph<Node, Edge> {
    let (mut graph, mut bundles) = (DiGraph::new(), Bundles::default());
    visits.node_weights().for_each(|visit| _ = graph.add_node(node(game, visit)));
    for link in visits.edge_references() {
        let label = label(&game.setup, &visits[link.source()].position, &link.weight().choice);
        graph[link.source()].is_cut |=
            !bundles.add(link.source().index(), link.target().index(), link.weight().is_strategy, label);
    }
    bundles.draw(&mut graph);
    graph
}

fn node(game: &Game, visit: &Visit) -> Node {
    let (setup, position) = (&game.setup, &visit.position);
    let Claim { state, holds, formula } = Claim::at(setup, position, Player::Defender);
    let bindings = describe::bindings(&describe::variables(setup, position));
    let lines = vec![
        format!("{}   {bindings}", shortened(&state, LONGEST_TEXT)).trim_end().to_owned(),
        history(game, position),
        format!("{} {}", if holds { "⊨" } else { "⊭" }, shortened(&formula, LONGEST_TEXT)),
    ];
    let shape = match setup.kind(position).owner() {
        Some(Player::Defender) => Shape::Defender,
        Some(Player::Attacker) => Shape::Attacker,
        None => Shape::Forced,
    };
    Node { lines, shape, winner: Some(visit.winner), is_current: false, is_cut: visit.is_cut }
}

/// As much of the history as the game can notice. Without it, positions with different winners would read alike.
fn history(game: &Game, position: &Position) -> String {
    let (setup, configuration) = (&game.setup, &position.configuration);
    if game.counts_history() {
        return shortened(&format!("history {{{}}}", joined(&configuration.history, ", ")), LONGEST_TEXT);
    }
    let is_open = |name: &Name| game.tracks_history() && !configuration.holds(&*setup.model, name);
    let standing = |name: Name| {
        format!("{name} {}", if configuration.history.contains(&name) { "seen" } else { "never seen" })
    };
    joined(setup.live_names(position).into_iter().filter(is_open).map(standing), ", ")
}

fn label(setup: &Setup, position: &Position, choice: &Choice) -> String {
    let tag = match (setup.kind(position), choice) {
        (Kind::Pick { variable, .. }, Choice::Name(name)) => format!("{variable} = {name}"),
        (_, Choice::Step(transition)) => Label::of(&*setup.model, transition).to_string(),
        _ => String::new(),
    };
    match choice {
        // A step without names, such as `tau`, says too little by itself.
        Choice::Step(transition) if transition.names.is_empty() => {
            let remark = setup.model.remark(&position.configuration.state, &transition.step);
            joined([tag].into_iter().chain(remark.map(describe::remark)), " ")
        }
        _ => tag,
    }
}
