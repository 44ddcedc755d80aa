//! Two models, with their tags and constants numbered alike.

use std::rc::Rc;

use super::pair::{Atom, Pair, Point, Side};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Locations, Model, Orbit, StepSink, Tag};
use crate::name::Name;
use crate::ordered::OrderedSet;

/// Smaller models, in which each state of the real ones has one that is as good for the relation.
pub trait Reduction {
    fn point(&self, side: Side, point: &Point) -> Point;

    fn steps(&self, side: Side, orbit: Orbit, sink: &mut StepSink<'_>) -> Result<()>;
}

#[derive(Clone)]
pub struct Models {
    models: [Rc<dyn Model>; 2],
    reduction: Option<Rc<dyn Reduction>>,
    pub constants: OrderedSet<Name>,
    /// For each side, the atom of each of its constants.
    atoms: [Vec<Atom>; 2],
    /// For each side, the constants that only the other has, in rising order.
    foreign: [Vec<Atom>; 2],
    tags: OrderedSet<Rc<str>>,
    shared_tags: [Vec<u32>; 2],
    /// `tau`, if either model has it without names.
    pub silent: Option<u32>,
    /// The most names on any label.
    pub widest_label: u32,
    /// Whether a step can tell an old name that nothing holds from one never seen.
    pub minds_history: bool,
}

impl Models {
    pub fn new(models: [Rc<dyn Model>; 2]) -> Self {
        let (mut constants, mut tags) = (OrderedSet::default(), OrderedSet::default());
        let atoms = models.each_ref().map(|model| {
            Vec::from_iter(model.constants().iter().map(|name| constants.insert_full(name.clone()).0 as Atom))
        });
        let foreign = atoms.each_ref().map(|own| {
            let own = foldhash::HashSet::from_iter(own);
            (0..constants.len() as Atom).filter(|atom| !own.contains(atom)).collect()
        });
        let (mut silent, mut widest_label) = (None, 0);
        let shared_tags = models.each_ref().map(|model| {
            let alphabet = model.alphabet();
            Vec::from_iter(alphabet.tags().map(|tag| {
                let shared = tags.insert_full(Rc::from(alphabet.text(tag))).0 as u32;
                if alphabet.may_be_silent(tag) {
                    silent = Some(shared);
                }
                widest_label = widest_label.max(alphabet.arities(tag).last().map_or(0, |&most| most as u32));
                shared
            }))
        });
        let minds_history = models.iter().any(|model| model.traits().has_globally_fresh);
        let reduction = None;
        Self {
            models,
            reduction,
            constants,
            atoms,
            foreign,
            tags,
            shared_tags,
            silent,
            widest_label,
            minds_history,
        }
    }

    pub fn reduced(&self, reduction: Rc<dyn Reduction>) -> Self {
        Self { reduction: Some(reduction), ..self.clone() }
    }

    /// What stands here for a state of a real model.
    pub fn point(&self, side: Side, real: &Point) -> Point {
        self.reduction.as_ref().map_or_else(|| real.clone(), |reduction| reduction.point(side, real))
    }

    pub fn pair(&self, real: &Pair) -> Pair {
        Pair { points: Side::BOTH.map(|side| self.point(side, real.on(side))), ..*real }
    }

    pub fn steps(&self, side: Side, orbit: Orbit, budget: &Budget, sink: &mut StepSink<'_>) -> Result<()> {
        match &self.reduction {
            Some(reduction) => reduction.steps(side, orbit, sink),
            None => self.on(side).steps(orbit, budget, sink),
        }
    }

    pub fn on(&self, side: Side) -> &Rc<dyn Model> {
        &self.models[side as usize]
    }

    /// The atoms below this are constants.
    pub fn constant_count(&self) -> Atom {
        self.constants.len() as Atom
    }

    pub fn constant(&self, side: Side, index: u32) -> Atom {
        self.atoms[side as usize][index as usize]
    }

    pub fn is_constant_of(&self, side: Side, atom: Atom) -> bool {
        atom < self.constant_count() && self.foreign(side).binary_search(&atom).is_err()
    }

    /// The constants that are ordinary old names to `side`.
    pub fn foreign(&self, side: Side) -> &[Atom] {
        &self.foreign[side as usize]
    }

    pub fn shared_tag(&self, side: Side, tag: Tag) -> u32 {
        self.shared_tags[side as usize][tag.0 as usize]
    }

    pub fn tags(&self) -> &OrderedSet<Rc<str>> {
        &self.tags
    }

    /// Whether there may be infinitely many orbits.
    pub fn may_be_infinite(&self) -> bool {
        self.models.iter().any(|model| model.locations() == Locations::Terms)
    }
}
