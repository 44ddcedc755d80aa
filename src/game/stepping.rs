//! The moves at a modality: matching steps against it, and carrying the variables across.

use super::expand::{Expander, Successor};
use super::frames::Frames;
use super::rules::{MANY, Rules};
use super::situation::Situation;
use super::space::{DROPPED, Listed, Shape};
use super::value::{Held, Value};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::logic::{Action, Nnf, NodeId, Pattern, Slot};
use crate::model::{Freshness, Origin};

/// Buffers that are reused from one position to the next.
pub(super) struct Scratch {
    pub names: Vec<Value>,
    /// Where the moves of the position that is being expanded start.
    pub first_successor: usize,
    /// Whether one of them ends the play without a step.
    pub has_immediate_end: bool,
    there: Situation,
    /// The own name that each new name of the step is; [`Value::UNBOUND`] while that is open.
    new: Vec<Value>,
    /// The variables of fused quantifiers that the step has bound.
    bound: Vec<Slot>,
}

impl Scratch {
    pub fn new(there: Situation) -> Self {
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

impl Expander {
    /// Adds a move for each class of transitions that `action` matches, and says whether there was any.
    #[inline]
    pub(super) fn take_steps(
        &mut self,
        nnf: &Nnf,
        live: &[Slot],
        action: &Action,
        body: NodeId,
        budget: &Budget,
    ) -> Result<bool, Diagnostic> {
        let range = self.space.list(self.here.orbit, budget)?;
        let Self { rules, space, frames, here, successors, scratch, .. } = self;
        let (pattern, test) = match action {
            Action::Is(pattern) => (pattern, None),
            _ => (&Pattern { tag: None, names: None }, Some(action)),
        };
        let tag = match pattern.tag.map(|tag| rules.tags[tag as usize]) {
            Some(None) => return Ok(false),
            tag => tag.flatten(),
        };
        let names = pattern.names.as_deref();
        let mut crossing = Crossing {
            nnf,
            rules,
            budget,
            frames,
            here,
            successors,
            scratch,
            live,
            test,
            body,
            found: false,
        };
        for &step in space.steps[range].iter().filter(|step| tag.is_none_or(|tag| tag == step.tag)) {
            let shape = space.shape(step);
            crossing.scratch.new.clear();
            if !shape.new.is_empty() {
                crossing.scratch.new.extend(shape.new.iter().map(|_| Value::UNBOUND));
                crossing.here.own_values(crossing.live, &mut crossing.scratch.names);
            }
            if names.is_none_or(|names| crossing.unify(shape, names)) {
                crossing.identify(step, shape, 0, 0)?;
            }
            while let Some(slot) = crossing.scratch.bound.pop() {
                crossing.here.values[slot as usize] = Value::UNBOUND;
            }
        }
        Ok(crossing.found)
    }
}

/// The steps at one modality, on their way to becoming moves.
struct Crossing<'a> {
    nnf: &'a Nnf,
    rules: &'a Rules,
    budget: &'a Budget,
    frames: &'a mut Frames,
    here: &'a mut Situation,
    successors: &'a mut Vec<Successor>,
    scratch: &'a mut Scratch,
    live: &'a [Slot],
    /// An action that is not a plain pattern, to be tested once the label is known.
    test: Option<&'a Action>,
    body: NodeId,
    found: bool,
}

impl Crossing<'_> {
    /// Own names beyond those of frames and binders: for the step's new names, and for dropped registers.
    #[inline]
    fn spare_id(&self, index: u32, is_register: bool) -> u32 {
        2 * (self.here.values.len() as u32 + index) + u32::from(is_register)
    }

    /// Stands for the step's new name `index`, whichever name that turns out to be.
    #[inline]
    fn placeholder(&self, index: u32) -> Value {
        Value::own(self.spare_id(index, false), false)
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
            if slot.is_some_and(|slot| !self.unify_name(shape, slot, origin)) {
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
            Origin::New(index) => self.placeholder(index),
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
    fn identify(&mut self, step: Listed, shape: &Shape, index: usize, old: u32) -> Result<(), Diagnostic> {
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

    fn branch(&mut self, step: Listed, shape: &Shape, index: usize, old: u32) -> Result<(), Diagnostic> {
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

    fn passes(&self, step: Listed, shape: &Shape, action: &Action) -> bool {
        let has_name = |index: usize, slot: Slot| {
            self.here.values[slot as usize]
                == match shape.label[index] {
                    Origin::Constant(index) => Value::constant(index),
                    Origin::Register(index) => Value::register(index),
                    Origin::New(index) => self.scratch.new[index as usize],
                }
        };
        action.matches(shape.label.len(), &|tag| self.rules.tags[tag as usize] == Some(step.tag), &has_name)
    }

    /// What `value` is in the target.
    #[inline(always)]
    fn carried(&self, shape: &Shape, value: Value) -> Value {
        let (register, id) = match value.held() {
            Held::Constant(_) => return value,
            Held::Register(index) => (shape.registers[index as usize], self.spare_id(index, true)),
            Held::Own { .. } => {
                let is_it = |index: &u32| {
                    self.scratch.new[*index as usize] == value || self.placeholder(*index) == value
                };
                let Some(index) = (0..self.scratch.new.len() as u32).find(is_it) else { return value };
                (shape.new[index as usize].1, self.spare_id(index, false))
            }
        };
        if register == DROPPED {
            Value::own(id, self.rules.tracks_history)
        } else {
            Value::register(register)
        }
    }

    #[inline]
    fn arrive(&mut self, step: Listed, shape: &Shape, old: u32) {
        if self.test.is_some_and(|action| !self.passes(step, shape, action)) {
            return;
        }
        self.found = true;
        for &slot in &self.nnf.node(self.body).live {
            self.scratch.there.values[slot as usize] = self.carried(shape, self.here.values[slot as usize]);
        }
        let Scratch { there, new, .. } = self.scratch;
        there.orbit = step.target;
        there.seen = match self.here.seen {
            MANY => MANY,
            seen => {
                let first_seen =
                    new.iter().filter(|&&value| value == Value::UNBOUND || value.is_unseen()).count() as u32;
                self.rules.capped(seen + first_seen - old, shape.target_registers)
            }
        };
        let successor =
            Successor { target: there.resolve(self.nnf, self.rules, self.frames, self.body), is_step: true };
        if self.successors[self.scratch.first_successor..].last() != Some(&successor) {
            self.successors.push(successor);
        }
    }
}
