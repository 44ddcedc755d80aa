//! The reachable states of both models, as one graph.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::compare::played::{Models, Pair, Side};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::{Orbit, Origin};

const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Arc {
    /// Equal for equal labels. For one without names, it is the tag.
    pub label: u32,
    pub target: u32,
}

pub struct Graph {
    /// For each side, the vertex of each orbit.
    vertices: [Vec<u32>; 2],
    /// The left model's come first.
    orbits: Vec<Orbit>,
    starts: Vec<u32>,
    arcs: Vec<Arc>,
    pub silent: Option<u32>,
}

impl Graph {
    /// `None` if a state may hold a name, or a model may be infinite.
    pub fn of(models: &Models, start: &Pair, budget: &Budget) -> Result<Option<Self>, Diagnostic> {
        let takes_names = |side| {
            let traits = models.on(side).traits();
            traits.has_locally_fresh || traits.has_globally_fresh || !start.on(side).registers.is_empty()
        };
        if models.may_be_infinite() || Side::BOTH.into_iter().any(takes_names) {
            return Ok(None);
        }
        let mut graph = Self {
            vertices: Default::default(),
            orbits: Vec::new(),
            starts: vec![0],
            arcs: Vec::new(),
            silent: models.silent,
        };
        let mut labels = IndexSet::default();
        for side in Side::BOTH {
            graph.meet(side, start.on(side).orbit);
            graph.explore(models, side, &mut labels, budget)?;
        }
        Ok(Some(graph))
    }

    fn meet(&mut self, side: Side, orbit: Orbit) -> u32 {
        let (vertices, index) = (&mut self.vertices[side as usize], orbit.0 as usize);
        if vertices.len() <= index {
            vertices.resize(index + 1, UNREACHED);
        }
        if vertices[index] == UNREACHED {
            vertices[index] = self.orbits.len() as u32;
            self.orbits.push(orbit);
        }
        vertices[index]
    }

    fn explore(
        &mut self,
        models: &Models,
        side: Side,
        labels: &mut IndexSet<Vec<u32>, RandomState>,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        let mut words = Vec::new();
        while let Some(&orbit) = self.orbits.get(self.starts.len() - 1) {
            models.on(side).steps(orbit, budget, &mut |step| {
                let mut label = models.shared_tag(side, step.tag);
                if !step.label.is_empty() {
                    words.clear();
                    words.push(label);
                    words.extend(step.label.iter().map(|origin| match *origin {
                        Origin::Constant(index) => models.constant(side, index),
                        _ => unreachable!("a model that takes no names has only constants"),
                    }));
                    let index =
                        labels.get_index_of(&words).unwrap_or_else(|| labels.insert_full(words.clone()).0);
                    label = (models.tags().len() + index) as u32;
                }
                let target = self.meet(side, step.target);
                self.arcs.push(Arc { label, target });
                Ok(())
            })?;
            self.starts.push(self.arcs.len() as u32);
            budget.game_size(self.len(), self.arcs.len())?;
            budget.tick()?;
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.orbits.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    pub fn vertex(&self, side: Side, orbit: Orbit) -> u32 {
        self.vertices[side as usize][orbit.0 as usize]
    }

    pub fn arcs(&self, vertex: u32) -> &[Arc] {
        &self.arcs[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    pub fn is_silent(&self, arc: &Arc) -> bool {
        Some(arc.label) == self.silent
    }

    /// The sources of the arcs that are `wanted`, by their target.
    pub fn predecessors(&self, wanted: impl Fn(&Arc) -> bool) -> Predecessors {
        let mut starts = vec![0; self.len() + 2];
        self.arcs.iter().filter(|arc| wanted(arc)).for_each(|arc| starts[arc.target as usize + 2] += 1);
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut sources = vec![0; starts[self.len() + 1] as usize];
        for source in 0..self.len() as u32 {
            for arc in self.arcs(source).iter().filter(|arc| wanted(arc)) {
                let next = &mut starts[arc.target as usize + 1];
                sources[*next as usize] = source;
                *next += 1;
            }
        }
        Predecessors { starts, sources }
    }
}

pub struct Predecessors {
    starts: Vec<u32>,
    sources: Vec<u32>,
}

impl Predecessors {
    pub fn of(&self, vertex: u32) -> &[u32] {
        &self.sources[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}
