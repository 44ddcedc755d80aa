//! A position of the solved game, unpacked so that moves can be worked out on it.

use super::instances::Instances;
use super::key::{Key, Target};
use super::reductions::{Reductions, Shortcut};
use super::value::Value;
use super::well_bounding::MANY;
use crate::logic::{Kind, Nnf, NodeId, Slot};
use crate::model::Orbit;
use crate::player::Player;

/// A configuration up to renaming, with the variables' values in it.
#[derive(Default)]
pub struct Unpacked {
    pub orbit: Orbit,
    /// The size of the history, well-bounded.
    pub seen: u32,
    /// By slot. Only the live ones mean anything.
    pub values: Vec<Value>,
}

impl Unpacked {
    /// A number for a new own name in `slot`. Packed instances use lower numbers, and each slot gets a different one.
    #[inline]
    pub fn unused_id(&self, slot: Slot) -> u32 {
        self.values.len() as u32 + slot
    }

    #[inline]
    pub fn pick_unseen(&mut self, slot: Slot) {
        self.values[slot as usize] = Value::own(self.unused_id(slot), false);
    }

    /// The distinct own names among the `live` slots.
    #[inline(always)]
    pub fn own_values(&self, live: &[Slot], values: &mut Vec<Value>) {
        values.clear();
        for value in live.iter().map(|&slot| self.values[slot as usize]) {
            if value.is_own() {
                values.push(value);
            }
        }
        if values.len() > 1 {
            values.sort_by_key(|value| value.0);
            values.dedup();
        }
    }

    /// How many names of the history are neither constants, nor in `registers`, nor among `own`.
    #[inline]
    pub fn anonymous_old_names(&self, registers: u32, own: &[Value]) -> u32 {
        match self.seen {
            MANY => MANY,
            seen => seen - registers - own.iter().filter(|value| !value.is_unseen()).count() as u32,
        }
    }

    #[inline(always)]
    pub fn evaluate(&self, nnf: &Nnf, id: NodeId) -> bool {
        match &nnf.node(id).kind {
            Kind::Truth(value) => *value,
            Kind::Compare { left, right, equal } => {
                (self.values[*left as usize] == self.values[*right as usize]) == *equal
            }
            Kind::Unseen { slot, unseen } => self.values[*slot as usize].is_unseen() == *unseen,
            Kind::Junction { owner, parts, .. } => self.evaluate_junction(nnf, *owner, parts),
            _ => unreachable!("only a node without modalities and binders is evaluated"),
        }
    }

    #[inline(never)]
    fn evaluate_junction(&self, nnf: &Nnf, owner: Player, parts: &[NodeId]) -> bool {
        let mut values = parts.iter().map(|&part| self.evaluate(nnf, part));
        if owner == Player::Defender { values.any(|value| value) } else { values.all(|value| value) }
    }

    /// Skips the nodes where no player has a real choice. Gives the first node where one has, or else the winner.
    #[inline(always)]
    pub fn narrow(&mut self, nnf: &Nnf, reductions: &Reductions, mut id: NodeId) -> Result<NodeId, Player> {
        loop {
            id = match reductions.shortcuts[id as usize] {
                Shortcut::Stop => return Ok(id),
                Shortcut::Settle => return Err(Player::claiming(self.evaluate(nnf, id))),
                Shortcut::Pick { slot, body } => {
                    self.pick_unseen(slot);
                    body
                }
                Shortcut::Unless { left, right, wins_if_equal, owner, next } => {
                    if (self.values[left as usize] == self.values[right as usize]) == wins_if_equal {
                        return Err(owner);
                    }
                    next
                }
                Shortcut::Guard { ref settled, owner, next } => {
                    if Player::claiming(self.evaluate_junction(nnf, owner, settled)) == owner {
                        return Err(owner);
                    }
                    let Some(next) = next else { return Ok(id) };
                    next
                }
            };
        }
    }

    /// The position at `id`.
    #[inline(always)]
    pub fn key(&self, instances: &mut Instances, id: NodeId) -> Key {
        Key::new(instances.instance(id, self.seen, &self.values), self.orbit)
    }

    /// Where a move to `id` arrives.
    #[inline(always)]
    pub fn resolve(
        &mut self,
        nnf: &Nnf,
        reductions: &Reductions,
        instances: &mut Instances,
        id: NodeId,
    ) -> Target {
        match self.narrow(nnf, reductions, id) {
            Ok(node) => Target::At(self.key(instances, node)),
            Err(winner) => Target::Won(winner),
        }
    }
}
