//! The steps of one state, without repeats.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::names::{Atom, AtomSort};
use super::payloads::{Payload, Payloads};
use crate::model::{Freshness, Orbit, Origin, Step, Tag};

/// Among this many, looking through them all is quicker than hashing.
const FEW_STEPS: usize = 16;

/// A tag that no step can have is left at its default.
#[derive(Clone, Copy)]
pub struct Tags {
    pub input: Tag,
    pub output: Tag,
    pub silent: Tag,
}

/// A channel and names that are public. The registers after the state's last stand for new names, in order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum AtomLabel {
    Silent,
    Input(Atom, Payload),
    Output(Atom, Payload),
}

pub struct FoundStep {
    label: AtomLabel,
    target: Orbit,
    /// Where [`StepList::registers`] has the source's register for each of the target's.
    registers: Range<usize>,
    /// The first prefix that gives it; for a communication, the sender's.
    prefix: u32,
}

#[derive(Default)]
pub struct StepList {
    pub list: Vec<FoundStep>,
    registers: Vec<u32>,
    /// How many registers the state has.
    held: u32,
    /// A bit for each target, by its number modulo 64. If a step's bit is clear, it is no repeat.
    targets: u64,
    /// Finds repeats once there are more than a few steps.
    index: HashTable<usize>,
    hasher: RandomState,
}

impl StepList {
    pub fn clear(&mut self, held: u32) {
        (self.held, self.targets) = (held, 0);
        self.list.clear();
        self.registers.clear();
        self.index.clear();
    }

    #[inline]
    pub fn add(&mut self, label: AtomLabel, target: Orbit, sources: &[u32], prefix: u32) {
        let bit = 1 << (target.0 % u64::BITS);
        if self.targets & bit == 0 || !self.has(label, target, sources) {
            let registers = self.registers.len()..self.registers.len() + sources.len();
            self.list.push(FoundStep { label, target, registers, prefix });
            self.registers.extend(sources.iter().copied());
            self.targets |= bit;
        }
    }

    fn has(&mut self, label: AtomLabel, target: Orbit, sources: &[u32]) -> bool {
        let Self { list, registers, index, hasher, .. } = self;
        let identity = |at: usize| (list[at].target, list[at].label, &registers[list[at].registers.clone()]);
        let is_it = |at: usize| list[at].target == target && identity(at) == (target, label, sources);
        if list.len() < FEW_STEPS {
            (0..list.len()).any(is_it)
        } else {
            let hash = |&at: &usize| hasher.hash_one(identity(at));
            (index.len()..list.len()).for_each(|at| _ = index.insert_unique(hash(&at), at, hash));
            index.find(hasher.hash_one((target, label, sources)), |&at| is_it(at)).is_some()
        }
    }

    /// The room that they take.
    pub fn words(&self) -> usize {
        16 * self.list.len() + self.registers.len()
    }

    /// Writes `found` as a step of the model.
    #[inline]
    pub fn write(&self, found: &FoundStep, tags: Tags, payloads: &Payloads, step: &mut Step) {
        let register =
            |number: u32| number.checked_sub(self.held).map_or(Origin::Register(number), Origin::New);
        let origin = |name: Atom| match name.sort() {
            AtomSort::Constant => Origin::Constant(name.number()),
            _ => register(name.number()),
        };
        let (tag, names) = match found.label {
            AtomLabel::Silent => (tags.silent, None),
            AtomLabel::Input(channel, names) => (tags.input, Some((channel, names, Freshness::Local))),
            AtomLabel::Output(channel, names) => (tags.output, Some((channel, names, Freshness::Global))),
        };
        (step.tag, step.target, step.rule) = (tag, found.target, found.prefix);
        step.label.clear();
        step.new.clear();
        if let Some((channel, names, freshness)) = names {
            step.label.push(origin(channel));
            for name in payloads.names(&names).iter().map(|name| origin(name.atom)) {
                step.label.push(name);
                step.new.extend((name == Origin::New(step.new.len() as u32)).then_some(freshness));
            }
        }
        step.registers.clear();
        step.registers.extend(self.registers[found.registers.clone()].iter().map(|&number| register(number)));
    }
}
