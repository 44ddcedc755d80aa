//! The moves at a modality, as in the orbits game. But the label is matched first, so that only the new names that
//! it leaves open are chosen in every way.

use super::instances::Instances;
use super::key::Successor;
use super::step_cache::{Listed, StepCache};
use crate::diagnostic::Result;
use crate::game::solved::orbits::{DROPPED, OrbitPosition, Shape};
use crate::game::solved::reductions::Reductions;
use crate::game::solved::value::{Held, Value};
use crate::game::solved::well_bounding::MANY;
use crate::limits::Budget;
use crate::logic::{Action, Nnf, NodeId, Pattern, Slot, Tests};
use crate::model::{Freshness, Origin};

/// Buffers that are reused from one position to the next.
pub(super) struct Scratch {
    pub names: Vec<Value>,
    /// Where the moves of the position that is being expanded start.
    pub first_successor: usize,
    /// Whether one of them ends the play without a step.
    pub has_immediate_end: bool,
    there: OrbitPosition,
    /// The own name that each new name of the step is; [`Value::UNBOUND`] while that is open.
    new: Vec<Value>,
    /// The variables of fused quantifiers that the step has bound.
    bound: Vec<Slot>,
}

impl Scratch {
    pub fn new(there: OrbitPosition) -> Self {
        Self {
            names: Vec::new(),
            first_successor: 0,
            has_immediate_end: false,
            there,
            new: Vec::new(),
            bound: Vec::new(),
        }
    }
}

/// Records that a modality has come up, and whether it `found` a step this time.
#[inline]
pub(super) fn note_step(had_a_step: &mut Option<bool>, found: bool) {
    *had_a_step = Some(found | (*had_a_step == Some(true)));
}

/// Stands for the step's new name `index`, whichever name that turns out to be.
#[inline]
fn placeholder(here: &OrbitPosition, index: u32) -> Value {
    Value::own(here.spare_id(index, false), false)
}

/// The steps at one modality, on their way to becoming moves.
pub(super) struct Crossing<'a> {
    pub nnf: &'a Nnf,
    pub reductions: &'a Reductions,
    pub budget: &'a Budget,
    pub instances: &'a mut Instances,
    pub here: &'a mut OrbitPosition,
    pub successors: &'a mut Vec<Successor>,
    pub scratch: &'a mut Scratch,
    pub live: &'a [Slot],
    pub action: &'a Action,
    pub body: NodeId,
    pub live_after: &'a [Slot],
    /// Whether the action has matched a step.
    pub found: bool,
}

impl Crossing<'_> {
    /// Adds a move for each class of transitions that the action matches, among `steps`.
    #[inline]
    pub fn take_steps(&mut self, cache: &StepCache, steps: impl Iterator<Item = Listed>) -> Result<()> {
        let pattern = match self.action {
            Action::Is(pattern) => pattern,
            _ => &Pattern { tag: None, names: None },
        };
        let tag = match pattern.tag.map(|tag| self.reductions.tags[tag as usize]) {
            Some(None) => return Ok(()),
            tag => tag.flatten(),
        };
        let names = self.action.names();
        for step in steps.filter(|step| tag.is_none_or(|tag| tag == step.tag)) {
            let shape = cache.shape(step);
            self.scratch.new.clear();
            if !shape.new.is_empty() {
                self.scratch.new.extend(shape.new.iter().map(|_| Value::UNBOUND));
                self.here.own_values(self.live, &mut self.scratch.names);
            }
            if names.is_none_or(|names| self.unify(shape, names)) {
                self.identify(step, shape, 0, 0)?;
            }
            while let Some(slot) = self.scratch.bound.pop() {
                self.here.values[slot as usize] = Value::UNBOUND;
            }
        }
        Ok(())
    }

    #[inline]
    fn may_be_new(&self, shape: &Shape, value: Value, index: usize) -> bool {
        (value.is_unseen() || shape.new[index].0 == Freshness::Local) && !self.scratch.new.contains(&value)
    }

    /// Makes the label fit the pattern, by binding fused variables and identifying new names, if it can.
    #[inline(always)]
    fn unify(&mut self, shape: &Shape, names: &[Option<Slot>]) -> bool {
        if names.len() != shape.label.len() {
            return false;
        }
        for (slot, &origin) in names.iter().zip(&shape.label) {
            if let &Some(slot) = slot
                && !self.unify_name(shape, slot, origin)
            {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn unify_name(&mut self, shape: &Shape, slot: Slot, origin: Origin) -> bool {
        let on_label = match origin {
            Origin::Constant(index) => Value::constant(index),
            Origin::Register(index) => Value::register(index),
            Origin::New(index) => placeholder(self.here, index),
        };
        let value = self.here.values[slot as usize];
        if value == Value::UNBOUND {
            self.here.values[slot as usize] = on_label;
            self.scratch.bound.push(slot);
            return true;
        }
        match origin {
            Origin::New(index) if self.scratch.names.contains(&value) => {
                let index = index as usize;
                if self.scratch.new[index] == Value::UNBOUND && self.may_be_new(shape, value, index) {
                    self.scratch.new[index] = value;
                }
                self.scratch.new[index] == value
            }
            _ => value == on_label,
        }
    }

    /// Decides in every way what the new names from `index` on are: never seen, a variable's own name, or
    /// an old name that nothing holds, of which `old` are taken already.
    #[inline(always)]
    fn identify(&mut self, step: Listed, shape: &Shape, index: usize, old: u32) -> Result<()> {
        if !self.scratch.names.is_empty() || self.here.seen != MANY {
            for open in index..shape.new.len() {
                if self.scratch.new[open] == Value::UNBOUND {
                    return self.branch(step, shape, open, old);
                }
            }
        }
        self.arrive(step, shape, old);
        Ok(())
    }

    fn branch(&mut self, step: Listed, shape: &Shape, index: usize, old: u32) -> Result<()> {
        self.budget.tick()?;
        self.budget.table_size(self.successors.len() * 4, "moves")?;
        self.identify(step, shape, index + 1, old)?;
        for own in 0..self.scratch.names.len() {
            let value = self.scratch.names[own];
            if self.may_be_new(shape, value, index) {
                self.scratch.new[index] = value;
                self.identify(step, shape, index + 1, old)?;
                self.scratch.new[index] = Value::UNBOUND;
            }
        }
        // An old name differs from a never-seen one only in what it does to the count.
        let left = self.here.anonymous_old_names(shape.registers.len() as u32, &self.scratch.names);
        if shape.new[index].0 == Freshness::Local && left != MANY && left > old {
            self.identify(step, shape, index + 1, old + 1)?;
        }
        Ok(())
    }

    fn passes(&self, step: Listed, shape: &Shape) -> bool {
        let is_unified = self.action.names().is_some();
        let has_name = |index: usize, slot| {
            is_unified || self.here.value(slot) == Value::from_origin(shape.label[index], &self.scratch.new)
        };
        let has_tag = |tag| self.reductions.tags[tag as usize] == Some(step.tag);
        let are_equal = |left, right| self.here.value(left) == self.here.value(right);
        Tests { arity: shape.label.len(), has_tag, has_name, are_equal }.is_in(self.action)
    }

    /// Gives the variables that are live after the step their values in its target.
    #[inline(always)]
    fn carry(&mut self, shape: &Shape) {
        let (before, after) = (&self.here.values[..], &mut self.scratch.there.values[..]);
        let (new, registers) = (&self.scratch.new[..], &shape.registers[..]);
        let moved = |register, id| match register {
            DROPPED => Value::own(id, self.reductions.tracks_history),
            _ => Value::register(register),
        };
        for &slot in self.live_after {
            let value = before[slot as usize];
            after[slot as usize] = match value.held() {
                Held::Constant(_) => value,
                Held::Register(index) => moved(registers[index as usize], self.here.spare_id(index, true)),
                Held::Own { .. } => (0..new.len() as u32)
                    .find(|&index| new[index as usize] == value || placeholder(self.here, index) == value)
                    .map_or(value, |index| {
                        moved(shape.new[index as usize].1, self.here.spare_id(index, false))
                    }),
            };
        }
    }

    #[inline]
    fn arrive(&mut self, step: Listed, shape: &Shape, old: u32) {
        // A plain pattern has been matched already. Any other action is tested now that the label is known.
        if !matches!(self.action, Action::Is(_)) && !self.passes(step, shape) {
            return;
        }
        self.found = true;
        self.carry(shape);
        let Scratch { there, new, .. } = self.scratch;
        there.orbit = step.target;
        there.seen = match self.here.seen {
            MANY => MANY,
            seen => {
                let first_seen =
                    new.iter().filter(|&&value| value == Value::UNBOUND || value.is_unseen()).count() as u32;
                self.reductions.history.capped(seen + first_seen - old, shape.target_registers)
            }
        };
        self.add_move();
    }

    /// Adds the move to the modality's body at `self.scratch.there`, unless it has just been added.
    #[inline(always)]
    fn add_move(&mut self) {
        let target = self.instances.target(&mut self.scratch.there, self.nnf, self.reductions, self.body);
        let successor = Successor::new(target, true);
        if self.successors[self.scratch.first_successor..].last() != Some(&successor) {
            self.successors.push(successor);
        }
    }
}
