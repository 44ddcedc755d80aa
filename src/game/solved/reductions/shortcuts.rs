//! Passes the nodes where no player has a real choice, so that they are no positions.

use super::treatments::Treatment;
use crate::game::solved::orbits::OrbitPosition;
use crate::logic::{Kind, Nnf, NodeId, Slot};
use crate::model::Inspector;
use crate::player::Player;

/// How a play passes a node without a move: its [`Treatment`], with all that this needs at hand.
#[repr(u8)]
pub enum Shortcut {
    /// It cannot.
    Stop,
    /// The node's truth decides the play.
    Settle,
    /// A never-seen name goes into `slot`.
    Pick { slot: Slot, body: NodeId },
    /// Its owner wins by one of the `settled` parts, or else takes the only other, if there is only one.
    Guard { settled: Box<[NodeId]>, owner: Player, next: Option<NodeId> },
}

impl Shortcut {
    pub(super) fn through(nnf: &Nnf, treatments: &[Treatment], id: NodeId) -> Self {
        match (treatments[id as usize], &nnf.node(id).kind) {
            (Treatment::Settled, _) => Self::Settle,
            (Treatment::Forced, &Kind::Pick { body, .. }) => Self::Pick { slot: nnf.node(id).depth, body },
            (Treatment::Guarded, &Kind::Junction { owner, ref parts, .. }) => {
                let (settled, open): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|&&part| treatments[part as usize] == Treatment::Settled);
                Self::Guard { settled: settled.into(), owner, next: (open.len() == 1).then(|| open[0]) }
            }
            _ => Self::Stop,
        }
    }
}

impl OrbitPosition {
    /// Skips the nodes where no player has a real choice. Gives the first node where one has, or else the winner.
    #[inline(always)]
    pub fn narrow(
        &mut self,
        nnf: &Nnf,
        inspector: &Inspector,
        shortcuts: &[Shortcut],
        mut id: NodeId,
    ) -> Result<NodeId, Player> {
        loop {
            id = match shortcuts[id as usize] {
                Shortcut::Stop => return Ok(id),
                Shortcut::Settle => return Err(Player::claiming(self.evaluate(nnf, inspector, id))),
                Shortcut::Pick { slot, body } => {
                    self.values[slot as usize] = self.unseen_name(slot);
                    body
                }
                Shortcut::Guard { ref settled, owner, next } => {
                    if Player::claiming(self.evaluate_junction(nnf, inspector, owner, settled)) == owner {
                        return Err(owner);
                    }
                    let Some(next) = next else { return Ok(id) };
                    next
                }
            };
        }
    }
}
