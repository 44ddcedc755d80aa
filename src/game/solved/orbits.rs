//! The paper's *history-bounded orbits game*: the played game up to renaming, with one rule a move.
//!
//! A position has no real names. It says of each variable whether it holds a constant, a register's name or a name
//! of its own, and it counts the history. Where the played game has a move for each name, this has one for each
//! class of names that a position cannot tell apart.
//!
//! At a state with one register, after two names have been seen, `exists x. φ` has three moves: x is never seen, x is
//! the register's name, or x is the old name that nothing holds.

use super::value::{Held, Value};
use super::well_bounding::{HistoryBound, MANY};
use crate::diagnostic::Result;
use crate::game::probing;
use crate::limits::Budget;
use crate::logic::{Action, Kind, Nnf, NodeId, Probe, Slot, Tests};
use crate::model::{Freshness, Inspector, Model, Orbit, Origin, Tag};
use crate::player::Player;

/// A position but for its node: a configuration up to renaming, with the variables' values in it.
#[derive(Clone, Default)]
pub struct OrbitPosition {
    pub orbit: Orbit,
    /// The size of the history, well-bounded.
    pub seen: u32,
    /// By slot. Only the live ones mean anything.
    pub values: Vec<Value>,
}

/// What a step does with names. Many steps share one.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    pub label: Vec<Origin>,
    /// Each new name's freshness, and the register of the target that it goes to.
    pub new: Vec<(Freshness, u32)>,
    /// The register of the target that each register of the source goes to.
    pub registers: Vec<u32>,
    pub target_registers: u32,
}

/// Where a name goes when the target does not hold it.
pub const DROPPED: u32 = u32::MAX;

pub struct OrbitRules<'a> {
    pub nnf: &'a Nnf,
    pub model: &'a dyn Model,
    pub inspector: &'a Inspector,
    /// The model's tag for each of the formula's.
    pub tags: &'a [Option<Tag>],
    pub history: HistoryBound,
    pub budget: &'a Budget,
}

impl OrbitRules<'_> {
    /// Gives `go` each move from `here` at the node `id`, and returns who chooses among them. A player without a
    /// move loses. `steps` are those of the orbit, and matter only at a modality.
    pub fn moves<'s>(
        &self,
        here: &OrbitPosition,
        id: NodeId,
        steps: impl Iterator<Item = (Tag, &'s Shape, Orbit)>,
        mut go: impl FnMut(&OrbitPosition, NodeId),
    ) -> Result<Player> {
        let node = self.nnf.node(id);
        let mut own = Vec::new();
        here.own_values(&node.live, &mut own);
        match &node.kind {
            Kind::Junction { parts, .. } => parts.iter().for_each(|&part| go(here, part)),
            Kind::Unfold { body, .. } => go(here, *body),
            Kind::Pick { owner, range, body, .. } => {
                match (owner, range) {
                    (None, _) => own = vec![here.unseen_name(node.depth)],
                    (_, Some(range)) => own = range.slots.iter().map(|&slot| here.value(slot)).collect(),
                    (_, None) => here.complete_choice(self.model, node.depth, true, &mut own),
                }
                let mut there = here.clone();
                for name in own {
                    self.budget.tick()?;
                    there.values[node.depth as usize] = name;
                    go(&there, *body);
                }
            }
            Kind::Modal { action, body, .. } => {
                for (tag, shape, target) in steps.filter(|&(tag, ..)| self.may_have_tag(action, tag)) {
                    for new in self.new_names(here, shape, &own)? {
                        if self.matches(here, action, tag, shape, &new) {
                            go(&self.after_step(here, *body, shape, target, &new), *body);
                        }
                    }
                }
            }
            // The player whom a test proves wrong is left without a move.
            _ => return Ok(Player::claiming(here.evaluate(self.nnf, self.inspector, id)).opponent()),
        }
        Ok(node.kind.owner().unwrap_or(Player::Defender))
    }

    /// Each class of choices for a step's new names. One is never seen, or a variable's `own` name, or an old name
    /// that nothing holds.
    fn new_names(&self, here: &OrbitPosition, shape: &Shape, own: &[Value]) -> Result<Vec<Vec<Value>>> {
        let old_names = here.anonymous_old_names(shape.registers.len() as u32, own);
        let mut choices = vec![Vec::<Value>::new()];
        for (index, &(freshness, _)) in (0..).zip(&shape.new) {
            let is_local = freshness == Freshness::Local;
            for earlier in std::mem::take(&mut choices) {
                let taken = earlier.iter().filter(|name| !name.is_unseen() && !own.contains(name)).count();
                // Once the count has stopped, an old name does just what a never-seen one does.
                let may_be_old = is_local && old_names != MANY && old_names as usize > taken;
                let [unseen, old] = [false, true].map(|seen| Value::own(here.spare_id(index, false), seen));
                let known =
                    own.iter().filter(|name| (is_local || name.is_unseen()) && !earlier.contains(name));
                let names = [unseen].into_iter().chain(known.copied()).chain(may_be_old.then_some(old));
                choices.extend(names.map(|name| [&earlier[..], &[name]].concat()));
                self.budget.tick()?;
                self.budget.table_size(choices.len() * (index as usize + 8), "moves")?;
            }
        }
        Ok(choices)
    }

    /// Whether a step's tag leaves `action` a chance, which spares choosing names for most steps.
    fn may_have_tag(&self, action: &Action, tag: Tag) -> bool {
        let Action::Is(pattern) = action else { return true };
        pattern.tag.is_none_or(|written| self.tags[written as usize] == Some(tag))
    }

    fn matches(&self, here: &OrbitPosition, action: &Action, tag: Tag, shape: &Shape, new: &[Value]) -> bool {
        let has_tag = |written| self.tags[written as usize] == Some(tag);
        let has_name = |index: usize, slot| here.value(slot) == Value::from_origin(shape.label[index], new);
        let are_equal = |left, right| here.value(left) == here.value(right);
        Tests { arity: shape.label.len(), has_tag, has_name, are_equal }.is_in(action)
    }

    /// The position after a step. Each variable keeps its name, wherever the step has put that.
    fn after_step(
        &self,
        here: &OrbitPosition,
        body: NodeId,
        shape: &Shape,
        target: Orbit,
        new: &[Value],
    ) -> OrbitPosition {
        let moved =
            |register, id| if register == DROPPED { Value::own(id, true) } else { Value::register(register) };
        let mut values = here.values.clone();
        for &slot in self.nnf.node(body).live.iter() {
            let value = here.value(slot);
            values[slot as usize] = match (value.held(), new.iter().position(|&name| name == value)) {
                (Held::Register(index), _) => {
                    moved(shape.registers[index as usize], here.spare_id(index, true))
                }
                (Held::Own { id, .. }, Some(index)) => moved(shape.new[index].1, id),
                _ => value,
            };
        }
        let first_seen = new.iter().filter(|name| name.is_unseen()).count() as u32;
        let seen = self.history.capped(here.seen.saturating_add(first_seen), shape.target_registers);
        OrbitPosition { orbit: target, seen, values }
    }
}

impl OrbitPosition {
    #[inline(always)]
    pub fn value(&self, slot: Slot) -> Value {
        self.values[slot as usize]
    }

    /// A never-seen name for `slot`. Its number is above those of a position's names, and differs for each slot.
    #[inline]
    pub fn unseen_name(&self, slot: Slot) -> Value {
        Value::own(self.values.len() as u32 + slot, false)
    }

    /// A number above all those, for a step's new name or for a register that it drops.
    #[inline]
    pub fn spare_id(&self, index: u32, is_register: bool) -> u32 {
        2 * (self.values.len() as u32 + index) + u32::from(is_register)
    }

    /// Puts the distinct own names of the `live` slots in `own`.
    #[inline(always)]
    pub fn own_values(&self, live: &[Slot], own: &mut Vec<Value>) {
        own.clear();
        for value in live.iter().map(|&slot| self.value(slot)) {
            if value.is_own() {
                own.push(value);
            }
        }
        if own.len() > 1 {
            own.sort_by_key(|value| value.0);
            own.dedup();
        }
    }

    /// Adds one name of each other class to the variables' `own`, which gives a quantifier's choices for `slot`.
    pub fn complete_choice(&self, model: &dyn Model, slot: Slot, tracks_history: bool, own: &mut Vec<Value>) {
        let registers = model.register_count(self.orbit) as u32;
        let has_old_name = tracks_history && self.anonymous_old_names(registers, own) > 0;
        own.insert(0, self.unseen_name(slot));
        own.extend((0..registers).map(Value::register));
        own.extend((0..model.constants().len() as u32).map(Value::constant));
        own.extend(has_old_name.then(|| self.unseen_name(slot).once_seen()));
    }

    /// How many names of the history are neither constants, nor in `registers`, nor among `own`.
    #[inline]
    pub fn anonymous_old_names(&self, registers: u32, own: &[Value]) -> u32 {
        match self.seen {
            MANY => MANY,
            seen => seen - registers - own.iter().filter(|value| !value.is_unseen()).count() as u32,
        }
    }

    /// The truth of a node without modalities and binders.
    #[inline(always)]
    pub fn evaluate(&self, nnf: &Nnf, inspector: &Inspector, id: NodeId) -> bool {
        match &nnf.node(id).kind {
            Kind::Truth(value) => *value,
            Kind::Compare { left, right, equal } => (self.value(*left) == self.value(*right)) == *equal,
            Kind::Unseen { slot, unseen } => self.value(*slot).is_unseen() == *unseen,
            Kind::State { probe, passes } => self.passes(probe, inspector) == *passes,
            Kind::Junction { owner, parts, .. } => self.evaluate_junction(nnf, inspector, *owner, parts),
            _ => unreachable!("only a node without modalities and binders is evaluated"),
        }
    }

    #[inline(never)]
    fn passes(&self, probe: &Probe, inspector: &Inspector) -> bool {
        let has = |slot, origin| self.value(slot) == Value::from_origin(origin, &[]);
        probing::passes(probe, inspector.inspection(), self.orbit, has)
    }

    #[inline(never)]
    pub fn evaluate_junction(
        &self,
        nnf: &Nnf,
        inspector: &Inspector,
        owner: Player,
        parts: &[NodeId],
    ) -> bool {
        let mut values = parts.iter().map(|&part| self.evaluate(nnf, inspector, part));
        if owner == Player::Defender { values.any(|value| value) } else { values.all(|value| value) }
    }
}
