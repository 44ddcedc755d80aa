//! Lists the steps of packed states.
//!
//! Where a state holds only constants, what a rule does depends on nothing but the slots that it reads. So the plain
//! product is asked once for each rule and each content of those slots, and from then on a step is a few masks.
//! A state that has registers is unpacked, since a step may renumber them all.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::numbering::Numbering;
use super::packing::{BitField, Packing};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::automaton::Operand;
use crate::model::interface::StepSink;
use crate::model::state::Orbit;
use crate::model::step::{Origin, Step};
use crate::model::system::product::{Departure, Product, Tuple};

pub struct PackedProduct {
    product: Rc<Product>,
    packing: Packing,
    orbits: RefCell<Numbering>,
    /// For each state of each agent, the rules that it begins. `None` if some rule reads more than a key can hold.
    outgoing: Option<Vec<Vec<Vec<PackedRule>>>>,
    remembered: RefCell<Remembered>,
    spare: Cell<Listing>,
}

struct PackedRule {
    number: u32,
    /// Where the receiver's state lies, and what it must be.
    receiver: Option<(BitField, u32)>,
    reads: Vec<BitField>,
}

#[derive(Default)]
struct Remembered {
    /// The steps of a rule, by its number and the content of the slots that it reads.
    ranges: foldhash::HashMap<(u32, u64), Range<u32>>,
    steps: Vec<Step>,
    /// For each step and each word of a state, the bits that it changes and what they become.
    patches: Vec<[u64; 2]>,
}

/// The remembered steps of one state, and their targets.
#[derive(Default)]
struct Listing {
    steps: Vec<u32>,
    words: Vec<u64>,
    step: Step,
}

impl PackedProduct {
    pub fn new(product: &Rc<Product>) -> Self {
        let packing = Packing::new(product);
        let rules =
            |numbers: &Vec<u32>| numbers.iter().map(|&it| PackedRule::new(product, &packing, it)).collect();
        Self {
            outgoing: product.outgoing.iter().map(|states| states.iter().map(rules).collect()).collect(),
            product: Rc::clone(product),
            orbits: RefCell::new(Numbering::new(packing.width)),
            packing,
            remembered: RefCell::default(),
            spare: Cell::default(),
        }
    }

    /// How many orbits have been met.
    pub fn count(&self) -> usize {
        self.orbits.borrow().count()
    }

    pub fn orbit(&self, tuple: &Tuple) -> Orbit {
        let mut words = Vec::new();
        self.packing.pack(tuple, &mut words);
        self.orbits.borrow_mut().number(&words)
    }

    pub fn tuple(&self, orbit: Orbit) -> Tuple {
        self.packing.unpack(self.orbits.borrow().state(orbit))
    }

    pub fn location(&self, orbit: Orbit, agent: usize) -> u32 {
        self.packing.locations[agent].get(self.orbits.borrow().state(orbit))
    }

    pub fn value(&self, orbit: Orbit, slot: usize) -> Option<Origin> {
        self.packing.value(self.orbits.borrow().state(orbit), slot)
    }

    pub fn register_count(&self, orbit: Orbit) -> usize {
        self.packing.register_count.get(self.orbits.borrow().state(orbit)) as usize
    }

    pub fn steps(&self, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        let mut listing = self.spare.take();
        match self.outgoing.as_ref().filter(|_| self.register_count(orbit) == 0) {
            Some(outgoing) => {
                self.recall(outgoing, orbit, &mut listing, budget)?;
                let Listing { steps, words, step } = &mut listing;
                self.orbits.borrow().prefetch(words);
                for (&index, target) in steps.iter().zip(words.chunks_exact(self.packing.width)) {
                    copy(&self.remembered.borrow().steps[index as usize], step);
                    step.target = self.meet(target, budget)?;
                    sink(step)?;
                }
            }
            None => self.product.steps(&self.tuple(orbit), budget, &mut |step, target| {
                listing.words.clear();
                self.packing.pack(target, &mut listing.words);
                step.target = self.meet(&listing.words, budget)?;
                sink(step)
            })?,
        }
        self.spare.set(listing);
        Ok(())
    }

    #[inline]
    fn meet(&self, state: &[u64], budget: &Budget) -> Result<Orbit> {
        let mut orbits = self.orbits.borrow_mut();
        let (next, orbit) = (orbits.count(), orbits.number(state));
        if orbit.0 as usize == next {
            budget.new_orbit(2 * state.len() + 4)?;
        }
        Ok(orbit)
    }

    fn recall(
        &self,
        outgoing: &[Vec<Vec<PackedRule>>],
        orbit: Orbit,
        listing: &mut Listing,
        budget: &Budget,
    ) -> Result<()> {
        budget.tick()?;
        let (orbits, remembered) = (self.orbits.borrow(), &mut *self.remembered.borrow_mut());
        let source = orbits.state(orbit);
        listing.steps.clear();
        listing.words.clear();
        for (states, location) in outgoing.iter().zip(&self.packing.locations) {
            for rule in &states[location.get(source) as usize] {
                if rule.receiver.is_some_and(|(location, wanted)| location.get(source) != wanted) {
                    continue;
                }
                let read = rule.reads.iter().fold(0, |key, it| key << it.bits | u64::from(it.get(source)));
                let steps = match remembered.ranges.get(&(rule.number, read)) {
                    Some(steps) => steps.clone(),
                    None => self.learn((rule.number, read), source, remembered, budget)?,
                };
                for step in steps {
                    let patch = &remembered.patches[step as usize * source.len()..][..source.len()];
                    listing
                        .words
                        .extend(source.iter().zip(patch).map(|(word, [changed, to])| word & !changed | to));
                    listing.steps.push(step);
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn learn(
        &self,
        key: (u32, u64),
        source: &[u64],
        remembered: &mut Remembered,
        budget: &Budget,
    ) -> Result<Range<u32>> {
        let (packing, rule) = (&self.packing, &self.product.rules[key.0 as usize]);
        let (mut changed, first) = (vec![0; packing.width], remembered.steps.len() as u32);
        packing.register_count.fill(&mut changed);
        rule.movers.iter().for_each(|mover| packing.locations[mover.agent].fill(&mut changed));
        rule.writes.iter().for_each(|&(slot, _)| packing.values[slot].fill(&mut changed));
        Departure::new(&self.product, &packing.unpack(source), budget).by(
            rule,
            key.0,
            &mut |step, target| {
                let mut words = Vec::new();
                packing.pack(target, &mut words);
                remembered
                    .patches
                    .extend(changed.iter().zip(words).map(|(&changed, word)| [changed, word & changed]));
                remembered.steps.push(step.clone());
                budget.new_orbit(40 + 4 * packing.width + 2 * step.label.len())
            },
        )?;
        let steps = first..remembered.steps.len() as u32;
        remembered.ranges.insert(key, steps.clone());
        Ok(steps)
    }
}

/// Unlike `clone`, it keeps the room that `to` has.
#[inline]
fn copy(step: &Step, to: &mut Step) {
    (to.tag, to.rule) = (step.tag, step.rule);
    if !(step.label.is_empty() && to.label.is_empty()) {
        to.label.clone_from(&step.label);
        to.new.clone_from(&step.new);
        to.registers.clone_from(&step.registers);
    }
}

impl PackedRule {
    fn new(product: &Product, packing: &Packing, number: u32) -> Option<Self> {
        let (rule, mut slots) = (&product.rules[number as usize], std::collections::BTreeSet::new());
        let mut read = |operand| {
            if let Operand::Variable(slot) = operand {
                slots.insert(slot as usize);
            }
        };
        rule.arguments.iter().filter_map(|argument| argument.given()).for_each(&mut read);
        rule.guard.iter().for_each(|guard| guard.each_operand(&mut read));
        rule.writes.iter().filter_map(|(_, operand)| *operand).for_each(&mut read);
        let reads = Vec::from_iter(slots.into_iter().filter_map(|slot| packing.values.get(slot).copied()));
        let receiver =
            rule.movers.get(1).map(|it| (packing.locations[it.agent], it.rule(&product.agents).source));
        let bits: usize = reads.iter().map(|field| usize::from(field.bits)).sum();
        (bits <= 64).then_some(Self { number, receiver, reads })
    }
}
