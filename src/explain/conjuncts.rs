//! The other conjuncts that fail, beside the one that a play shows.

use super::game_trail::GameTrail;
use crate::game::{Choice, Game};
use crate::limits::Budget;
use crate::logic::{Form, Kind, Nnf, NodeId};
use crate::player::Player;

/// What the other conjuncts may take beyond the game of the verdict, since `why` must not wait for them.
const SPARE_POSITIONS: u64 = 200_000;
const SPARE_PROCESS_STATES: u64 = 10_000;

pub struct FailingConjunct {
    pub formula: String,
    /// After how many steps of the play it fails.
    pub steps: usize,
}

/// Whether `part` leads back to a fixpoint around it. It would then fail merely because the whole does.
fn recurs(nnf: &Nnf, part: NodeId) -> bool {
    let (mut pending, mut met) = (vec![part], foldhash::HashSet::default());
    while let Some(id) = pending.pop() {
        match nnf.node(id).kind {
            _ if !met.insert(id) => {}
            Kind::Call { fixpoint, .. } if nnf.fixpoints[fixpoint].node > part => return true,
            Kind::Call { fixpoint, .. } => pending.push(nnf.fixpoints[fixpoint].node),
            ref kind => pending.extend(kind.parts()),
        }
    }
    false
}

/// Those that Attacker passed over on `trail`, the last time that each came up, as far as that is quick to find out.
pub fn failing_conjuncts(game: &mut Game, trail: &GameTrail, budget: &Budget) -> Vec<FailingConjunct> {
    const MOST_TRIED: usize = 32;
    let (setup, mut steps, mut passed_over) = (game.setup.clone(), 0, indexmap::IndexMap::new());
    for turn in &trail.turns {
        steps += usize::from(turn.transition().is_some());
        let node = setup.nnf.node(turn.from.node);
        if let (Kind::Junction { owner: Player::Attacker, parts, .. }, &Choice::Part(chosen)) =
            (&node.kind, &turn.choice)
            && node.written.form == Form::Plain
            && !node.written.negated
        {
            let is_users = |index: usize| {
                !(node.written.is_built_in && setup.nnf.node(parts[index]).written.is_built_in)
            };
            let others = (0..parts.len()).filter(|&index| index != chosen && is_users(index));
            passed_over
                .extend(others.map(|index| ((turn.from.node, index), (&turn.from, parts[index], steps))));
        }
    }
    let mut budget = budget.renewed();
    let limits = &mut budget.limits;
    limits.max_positions = limits.max_positions.min(game.arena().positions() as u64 + SPARE_POSITIONS);
    limits.set_max_process_states(Some(limits.max_process_states.min(SPARE_PROCESS_STATES)));
    let candidates = passed_over.into_iter().filter(|(_, (_, part, _))| !recurs(&setup.nnf, *part));
    let failing = candidates.take(MOST_TRIED).filter_map(|((junction, index), (from, _, steps))| {
        let winner = game.winner_at(&setup.make(from, Choice::Part(index)).next, &budget).ok()?;
        (winner == Player::Attacker)
            .then(|| FailingConjunct { formula: setup.nnf.part_text(junction, index), steps })
    });
    failing.collect()
}
