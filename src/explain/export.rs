//! `export game`: the solved game in PGSolver's format.

use std::io::{self, Write};

use indexmap::IndexSet;

use super::condition::NamedState;
use super::names::bindings;
use crate::game::Game;
use crate::limits::Budget;
use crate::logic::NodeId;
use crate::ordered::OrderedSet;
use crate::solve::{Arena, Vertex};
use crate::words::{joined, shortened};

/// Writes all that the root of a complete game can reach, and returns how many vertices that is.
/// Ranks are read max-parity, player 0 is Defender, the root is vertex 0, and dead ends lead to a loop.
pub fn write_pgsolver(game: &Game, out: &mut dyn Write, budget: &Budget) -> io::Result<usize> {
    let arena = game.arena();
    let mut order = OrderedSet::<Vertex>::from_iter([Game::ROOT]);
    let mut next = 0;
    while let Some(&vertex) = order.get_index(next) {
        order.extend(arena.successors(vertex));
        next += 1;
    }
    writeln!(out, "parity {};", order.len() - 1)?;
    let mut texts = foldhash::HashMap::default();
    for (number, &vertex) in order.iter().enumerate() {
        budget.poll().map_err(|_| io::ErrorKind::Other)?;
        let successors: IndexSet<usize> =
            arena.successors(vertex).filter_map(|to| order.get_index_of(&to)).collect();
        let label =
            label(game, vertex, &mut texts).replace(['"', '\\', ';'], "'").replace(char::is_control, " ");
        let (rank, owner) = (arena.rank(vertex), arena.owner(vertex) as u8);
        writeln!(out, "{number} {rank} {owner} {} \"{label}\";", joined(successors, ","))?;
    }
    Ok(order.len())
}

fn label(game: &Game, vertex: Vertex, texts: &mut foldhash::HashMap<NodeId, String>) -> String {
    if vertex < Arena::FIRST {
        return format!("{} has won", game.arena().owner(vertex));
    }
    let (setup, position) = (&game.setup, game.example(vertex));
    let state = &position.configuration.state;
    let state = if state.registers.len() > 16 {
        NamedState::new(&*setup.model, setup.model.location(state.orbit)).name
    } else {
        setup.model.describe(state)
    };
    let sign = if setup.nnf.node(position.node).written.negated { "|/=" } else { "|=" };
    let formula = texts.entry(position.node).or_insert_with(|| shortened(&setup.nnf.text(position.node), 60));
    let bindings = match game.has_open_variable(vertex) {
        true => "a name is still to be picked".to_owned(),
        false => joined(
            bindings(setup, &position).iter().map(|bound| format!("{} = {}", bound.called(), bound.name)),
            ", ",
        ),
    };
    let lead = if bindings.is_empty() { "" } else { " where " };
    format!("{} {sign} {formula}{lead}{bindings}", shortened(&state, 100))
}
