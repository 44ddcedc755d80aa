//! The steps of each orbit, listed once and indexed by label.

use std::rc::Rc;

use indexmap::Equivalent;

use super::models::Models;
use super::pair::{Atom, Point, Side};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Freshness, Orbit, Origin, Step};
use crate::ordered::OrderedSet;

/// The room that an edge takes, beside its registers.
const WORDS_PER_EDGE: usize = 24;

/// A label as a state sees it. Constants are atoms, and new names are numbered as they first occur,
/// so two steps of a state can have the same label only if they have the same shape.
#[derive(PartialEq, Eq, Hash)]
pub struct LabelShape {
    pub tag: u32,
    pub names: Box<[Origin]>,
}

#[derive(Hash)]
struct BorrowedShape<'a>(u32, &'a [Origin]);

impl Equivalent<Rc<LabelShape>> for BorrowedShape<'_> {
    fn equivalent(&self, shape: &Rc<LabelShape>) -> bool {
        self.0 == shape.tag && *self.1 == *shape.names
    }
}

pub struct Edge {
    pub shape: Rc<LabelShape>,
    pub new: Box<[Freshness]>,
    pub target: Orbit,
    /// For each register of the target, an index into the source's registers followed by the new names.
    sources: Box<[u32]>,
    /// The same indexes as a set.
    kept: Box<[u64]>,
}

/// A set of indexes below `bound`, as a bit for each.
pub fn bits(bound: usize, indexes: impl Iterator<Item = u32>) -> Box<[u64]> {
    let mut words = vec![0; bound.div_ceil(64)];
    indexes.for_each(|index| words[index as usize / 64] |= 1 << (index % 64));
    words.into()
}

impl Edge {
    /// How many indexes are in just one of `others` and those that the target keeps.
    pub fn distance(&self, others: &[u64]) -> u32 {
        self.kept.iter().zip(others).map(|(own, other)| (own ^ other).count_ones()).sum()
    }

    /// `known` is the source's registers followed by the new names.
    pub fn follow(&self, known: &[Atom]) -> Point {
        Point {
            orbit: self.target,
            registers: self.sources.iter().map(|&index| known[index as usize]).collect(),
        }
    }
}

/// The edges of one orbit, in the model's order.
pub struct Edges {
    pub all: Vec<Edge>,
    /// The number of each edge's shape with the edge's index, sorted.
    by_shape: Vec<(u32, u32)>,
}

impl Edges {
    pub fn shaped(&self, shape: u32) -> impl Iterator<Item = &Edge> {
        let rest = &self.by_shape[self.by_shape.partition_point(|entry| entry.0 < shape)..];
        rest.iter().take_while(move |entry| entry.0 == shape).map(|entry| &self.all[entry.1 as usize])
    }
}

#[derive(Default)]
pub struct EdgeCache {
    shapes: OrderedSet<Rc<LabelShape>>,
    orbits: [foldhash::HashMap<Orbit, Rc<Edges>>; 2],
    words: usize,
    /// How often edges have been asked for. Listing one counts as several times.
    pub work: usize,
}

impl EdgeCache {
    /// The number of a shape, if an edge that has been listed has it.
    pub fn shape(&self, tag: u32, names: &[Origin]) -> Option<u32> {
        self.shapes.get_index_of(&BorrowedShape(tag, names)).map(|index| index as u32)
    }

    pub fn edges(&mut self, models: &Models, side: Side, orbit: Orbit, budget: &Budget) -> Result<Rc<Edges>> {
        self.work += 1;
        if let Some(edges) = self.orbits[side as usize].get(&orbit) {
            return Ok(Rc::clone(edges));
        }
        let mut edges = Edges { all: Vec::new(), by_shape: Vec::new() };
        let held = models.on(side).register_count(orbit) as u32;
        models.steps(side, orbit, budget, &mut |step| {
            let (shape, edge) = self.edge(models, side, held, step);
            edges.by_shape.push((shape, edges.all.len() as u32));
            edges.all.push(edge);
            self.words += WORDS_PER_EDGE + step.registers.len() + held as usize / 32;
            budget.table_size(self.words, "words for the models' steps")
        })?;
        edges.by_shape.sort_unstable();
        self.work += 4 * edges.all.len();
        Ok(Rc::clone(self.orbits[side as usize].entry(orbit).or_insert(Rc::new(edges))))
    }

    fn edge(&mut self, models: &Models, side: Side, held: u32, step: &Step) -> (u32, Edge) {
        let mut order = Vec::new();
        let mut renumbered = |index| {
            order.iter().position(|&earlier| earlier == index).unwrap_or_else(|| {
                order.push(index);
                order.len() - 1
            }) as u32
        };
        let names = Box::from_iter(step.label.iter().map(|&origin| match origin {
            Origin::Constant(index) => Origin::Constant(models.constant(side, index)),
            Origin::Register(_) => origin,
            Origin::New(index) => Origin::New(renumbered(index)),
        }));
        let sources = Box::from_iter(step.registers.iter().map(|&origin| match origin {
            Origin::Register(index) => index,
            Origin::New(index) => held + renumbered(index),
            Origin::Constant(_) => unreachable!("no register holds a constant of its own model"),
        }));
        let tag = models.shared_tag(side, step.tag);
        let number = self
            .shape(tag, &names)
            .unwrap_or_else(|| self.shapes.insert_full(Rc::new(LabelShape { tag, names })).0 as u32);
        let new = order.iter().map(|&index| step.new[index as usize]).collect();
        let kept = bits(held as usize + order.len(), sources.iter().copied());
        let shape = Rc::clone(&self.shapes[number as usize]);
        (number, Edge { shape, new, target: step.target, sources, kept })
    }
}
