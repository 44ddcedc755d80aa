//! The two models with one orbit for each class, which has the steps of all its members.

use std::rc::Rc;

use super::graph::StepGraph;
use super::space::Classes;
use crate::compare::played::{Point, Reduction, Side};
use crate::diagnostic::Result;
use crate::model::{Orbit, Step, StepSink};

/// A class goes by the orbit of its first member on each side, and has its names in the order of the frames.
pub struct Quotient {
    pub classes: Rc<Classes>,
    /// For each vertex, one of `graph`, and for each of those its first member.
    merged: Vec<u32>,
    firsts: Vec<u32>,
    /// It is not needed if the two start in one class.
    graph: std::cell::OnceCell<StepGraph>,
}

impl Quotient {
    pub fn new(classes: Rc<Classes>) -> Self {
        let (space, mut firsts, mut numbers) = (&classes.space, Vec::new(), foldhash::HashMap::default());
        let merged = space.graph.vertices().zip(&classes.refinement.class_of).map(|(vertex, class)| {
            // Orbits without a step are alike, however many names they hold.
            *numbers.entry((space.side(vertex), class, space.frame(vertex).len())).or_insert_with(|| {
                firsts.push(vertex);
                firsts.len() as u32 - 1
            })
        });
        let merged = merged.collect();
        Self { classes, merged, firsts, graph: Default::default() }
    }

    fn orbit(&self, merged: u32) -> Orbit {
        self.classes.space.orbits[self.firsts[merged as usize] as usize]
    }
}

impl Reduction for Quotient {
    fn point(&self, side: Side, point: &Point) -> Point {
        let vertex = self.classes.space.vertex(side, point.orbit);
        let frame = self.classes.space.frame(vertex).iter();
        Point {
            orbit: self.orbit(self.merged[vertex as usize]),
            registers: frame.map(|&register| point.registers[register as usize]).collect(),
        }
    }

    fn steps(&self, side: Side, orbit: Orbit, sink: &mut StepSink<'_>) -> Result<()> {
        let (space, mut step) = (&self.classes.space, Step::default());
        let graph = self.graph.get_or_init(|| space.graph.quotient(&self.merged, self.classes.is_weak()));
        let vertex = space.vertex(side, orbit);
        graph.arcs(self.merged[vertex as usize]).iter().try_for_each(|arc| {
            space.labels.write(side, space.frame(vertex).len(), arc.label, graph.is_silent(arc), &mut step);
            step.target = self.orbit(arc.target);
            sink(&step)
        })
    }
}
