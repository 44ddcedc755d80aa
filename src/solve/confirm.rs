//! Checks a solution. It shares no code with the solver, and no verdict is shown without it.

use std::collections::BTreeSet;
use std::iter::from_fn;
use std::sync::Mutex;
use std::thread::{Builder, scope};

use super::{Arena, Solution, Vertex};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::player::Player;

const MOVES_WORTH_A_THREAD: usize = 1 << 16;
const LOSING_LOOP: &str = "allows a loop that the opponent wins";

/// Confirms that each player's strategy stays inside their region, and that every cycle it allows is theirs.
pub fn confirm(arena: &Arena, solution: &Solution, budget: &Budget) -> Result<()> {
    refute_ranks(arena, solution, check_regions(arena, solution, budget)?, budget)
}

/// Checks that no play leaves its region. Gives the ranks of the vertices whose winners they do not favour.
fn check_regions(arena: &Arena, solution: &Solution, budget: &Budget) -> Result<BTreeSet<u16>> {
    let mut suspect_ranks = BTreeSet::new();
    for vertex in arena.vertices() {
        budget.tick()?;
        let Some(winner) = solution.winner(vertex) else { continue };
        let stays = |to| solution.winner(to) == Some(winner);
        let is_closed = if arena.owner(vertex) == winner {
            let choice = solution.strategy[vertex];
            arena.successors(vertex).any(|to| to == choice) && stays(choice)
        } else {
            !arena.is_open(vertex) && arena.successors(vertex).all(stays)
        };
        if !is_closed {
            return Err(rejected("leaves the region that it claims to win"));
        }
        if Player::of_rank(arena.rank(vertex)) != winner {
            suspect_ranks.insert(arena.rank(vertex));
        }
    }
    Ok(suspect_ranks)
}

/// Searches for each rank's cycles; in a large game, two ranks at a time.
fn refute_ranks(arena: &Arena, solution: &Solution, ranks: BTreeSet<u16>, budget: &Budget) -> Result<()> {
    let is_worth_a_thread = ranks.len() > 1 && arena.moves() > MOVES_WORTH_A_THREAD && budget.threads() > 1;
    let ranks = Mutex::new(ranks);
    let next_rank = || ranks.lock().expect("taking a rank cannot panic").pop_last();
    let refute_all = |budget: &Budget| {
        let result = from_fn(next_rank).try_for_each(|rank| refute_cycles(arena, solution, rank, budget));
        // After an error, such as Ctrl-C, the other thread takes no more.
        from_fn(next_rank).for_each(drop);
        result
    };
    if !is_worth_a_thread {
        return refute_all(budget);
    }
    scope(|scope| {
        // A diagnostic cannot leave its thread. If none can be started, this one takes all the ranks.
        let other = Builder::new().spawn_scoped(scope, || refute_all(&Budget::default()).is_ok());
        refute_all(budget)?;
        let agrees = other.map_or(true, |other| other.join().expect("confirming does not panic"));
        if agrees { Ok(()) } else { Err(rejected(LOSING_LOOP)) }
    })
}

/// Fails if the player whom `rank` does not favour allows a cycle whose highest rank it is.
fn refute_cycles(arena: &Arena, solution: &Solution, rank: u16, budget: &Budget) -> Result<()> {
    const DONE: u32 = u32::MAX;
    let player = Player::of_rank(rank).opponent();
    let allowed = |vertex: Vertex, index: u32| match arena.owner(vertex) == player {
        true => (index == 0).then(|| solution.strategy[vertex]),
        false => arena.edges(vertex).get(index as usize).map(|edge| edge.vertex()),
    };
    let is_searched = |vertex| arena.rank(vertex) <= rank && solution.winner(vertex) == Some(player);
    // A depth-first search that merges the vertices on a cycle into one group as soon as it closes.
    let mut heights = arena.tabulate(|vertex| if is_searched(vertex) { 0 } else { DONE });
    let (mut active, mut path) = (Vec::<Vertex>::new(), Vec::<(Vertex, u32)>::new());
    // Each group's lowest height, and whether it holds a vertex of `rank`.
    let mut groups = Vec::<(u32, bool)>::new();
    for start in arena.vertices().filter(|&vertex| arena.rank(vertex) == rank) {
        let mut next = Some(start);
        loop {
            match next.map(|vertex| (vertex, heights[vertex])) {
                Some((_, DONE)) => {}
                Some((vertex, 0)) => {
                    budget.tick()?;
                    active.push(vertex);
                    heights[vertex] = active.len() as u32;
                    groups.push((active.len() as u32, arena.rank(vertex) == rank));
                    path.push((vertex, 0));
                }
                Some((_, height)) => {
                    while let Some(&(lowest, has_rank)) = groups.last() {
                        if has_rank {
                            return Err(rejected(LOSING_LOOP));
                        }
                        if lowest <= height {
                            break;
                        }
                        groups.pop();
                    }
                }
                None => {
                    let height = path.pop().map(|(vertex, _)| heights[vertex]);
                    if let Some((lowest, _)) = groups.pop_if(|group| Some(group.0) == height) {
                        active.drain(lowest as usize - 1..).for_each(|vertex| heights[vertex] = DONE);
                    }
                }
            }
            let Some((vertex, tried)) = path.last_mut() else { break };
            next = allowed(*vertex, *tried);
            *tried += 1;
        }
    }
    Ok(())
}

fn rejected(flaw: &str) -> Diagnostic {
    Diagnostic::new(format!("no verdict: the solver's strategy {flaw}"))
        .help("this is a bug in fhml, not in your input; please report it with the model and the formula")
}
