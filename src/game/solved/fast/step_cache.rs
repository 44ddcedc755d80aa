//! The model's half of the game: each orbit's steps, listed once and kept in the form that building needs.
//! A model that has them in such a form already is read directly.

use std::rc::Rc;

use indexmap::IndexSet;

use super::key::Key;
use crate::diagnostic::Result;
use crate::game::setup::Setup;
use crate::game::solved::orbits::{DROPPED, Shape};
use crate::limits::Budget;
use crate::model::{Graph, Model, Orbit, Origin, Step, Tag};
use crate::ordered::OrderedSet;
use crate::prefetch::touch;

#[derive(Clone, Copy)]
pub struct Listed {
    pub tag: Tag,
    pub shape: u32,
    pub target: Orbit,
}

impl Listed {
    #[inline]
    pub fn without_names((tag, target): (Tag, Orbit)) -> Self {
        Self { tag, shape: 0, target }
    }
}

pub struct StepCache {
    model: Rc<dyn Model>,
    graph: Option<Rc<Graph>>,
    /// Whether all that the formula needs is in `graph`. If so, for each orbit whether it has been asked about.
    is_visited: Option<Vec<bool>>,
    drops_dead_registers: bool,
    /// Whether the formula looks only at tags, so that constants on a label make no difference.
    ignores_names: bool,
    /// For each orbit, its part of `steps`, once it is listed.
    ranges: Vec<[u32; 2]>,
    steps: Vec<Listed>,
    /// The first is that of a step without names.
    shapes: OrderedSet<Shape>,
    scratch: Shape,
    shape_words: usize,
    pub orbits: usize,
    /// The most registers of any orbit met.
    pub widest: usize,
}

/// The steps of an orbit. Each kind has a loop of its own, which is quicker than one that asks at every step.
pub enum Steps<'a, I> {
    Kept(&'a [Listed]),
    InModel(I),
}

const UNLISTED: [u32; 2] = [1, 0];

impl StepCache {
    pub fn new(setup: &Setup) -> Self {
        let (graph, ignores_names) = (setup.model.graph(), setup.nnf.ignores_names());
        let sufficient = graph.as_ref().filter(|_| ignores_names || !setup.model.alphabet().has_data());
        Self {
            model: Rc::clone(&setup.model),
            is_visited: sufficient.map(|graph| vec![false; graph.state_count() as usize]),
            graph,
            drops_dead_registers: setup.forgets_dead_registers(),
            ignores_names,
            ranges: Vec::new(),
            steps: Vec::new(),
            shapes: IndexSet::from_iter([Shape::default()]),
            scratch: Shape::default(),
            shape_words: 0,
            orbits: 0,
            widest: setup.start.state.registers.len(),
        }
    }

    /// The orbit that stands for `orbit` in the solved game, and the registers that it keeps, if not all.
    pub fn reduced(&self, orbit: Orbit) -> (Orbit, Option<Vec<u32>>) {
        let reduced = if self.drops_dead_registers { self.model.without_dead_registers(orbit) } else { None };
        reduced.map_or((orbit, None), |(orbit, kept)| (orbit, Some(kept)))
    }

    #[inline]
    pub fn shape(&self, step: Listed) -> &Shape {
        &self.shapes[step.shape as usize]
    }

    /// Gets the steps of `orbit` ready for [`Self::steps`].
    #[inline(always)]
    pub fn list(&mut self, orbit: Orbit, budget: &Budget) -> Result<()> {
        if let Some(is_visited) = &mut self.is_visited {
            self.orbits += usize::from(!std::mem::replace(&mut is_visited[orbit.0 as usize], true));
        } else if self.range(orbit) == UNLISTED {
            self.ask_model(orbit, budget)?;
        }
        Ok(())
    }

    #[inline]
    fn range(&self, orbit: Orbit) -> [u32; 2] {
        self.ranges.get(orbit.0 as usize).copied().unwrap_or(UNLISTED)
    }

    #[inline(always)]
    pub fn steps(&self, orbit: Orbit) -> Steps<'_, impl Iterator<Item = Listed> + Clone> {
        match &self.graph {
            Some(graph) if self.is_visited.is_some() => {
                Steps::InModel(graph.steps(orbit).map(Listed::without_names))
            }
            _ => {
                let [start, end] = self.range(orbit);
                Steps::Kept(&self.steps[start as usize..end as usize])
            }
        }
    }

    pub fn all_steps(&mut self, orbit: Orbit, budget: &Budget) -> Result<Vec<Listed>> {
        self.list(orbit, budget)?;
        Ok(match self.steps(orbit) {
            Steps::Kept(steps) => steps.to_vec(),
            Steps::InModel(steps) => steps.collect(),
        })
    }

    /// Frees the steps. An orbit's are listed again when they are next needed.
    pub fn shed(&mut self) {
        (self.ranges, self.steps) = Default::default();
    }

    /// Brings the steps of the orbits of `keys` into the cache, if there are too many orbits to stay there.
    pub fn prefetch(&self, keys: impl Iterator<Item = Key> + Clone) {
        const CACHED_ORBITS: usize = 1 << 12;
        if self.orbits <= CACHED_ORBITS {
            return;
        }
        let orbits = keys.map(Key::orbit);
        if self.is_visited.is_none() {
            let firsts = orbits.clone().filter_map(|orbit| self.steps.get(self.range(orbit)[0] as usize));
            touch(firsts.map(|step| step.shape));
        }
        if let Some(graph) = &self.graph {
            graph.prefetch(orbits.filter(|&orbit| self.range(orbit) == UNLISTED));
        }
    }

    #[inline(never)]
    fn ask_model(&mut self, orbit: Orbit, budget: &Budget) -> Result<()> {
        let model = Rc::clone(&self.model);
        let (start, registers) = (self.steps.len(), model.register_count(orbit));
        let mut shape = std::mem::take(&mut self.scratch);
        model
            .steps(orbit, budget, &mut |step| {
                self.add(step, registers, &mut shape);
                budget.table_size(self.steps.len() * 3 + self.shape_words, "words for the model's steps")
            })
            .inspect_err(|_| self.steps.truncate(start))?;
        if self.ranges.len() <= orbit.0 as usize {
            self.ranges.resize(orbit.0 as usize + 1, UNLISTED);
        }
        (self.scratch, self.orbits) = (shape, self.orbits + 1);
        self.ranges[orbit.0 as usize] = [start as u32, self.steps.len() as u32];
        Ok(())
    }

    fn add(&mut self, step: &Step, registers: usize, shape: &mut Shape) {
        if registers == 0 && (step.label.is_empty() || self.ignores_names && step.new.is_empty()) {
            return self.steps.push(Listed::without_names((step.tag, self.reduced(step.target).0)));
        }
        let (target, kept) = self.reduced(step.target);
        shape.label.clone_from(&step.label);
        shape.new.clear();
        shape.new.extend(step.new.iter().map(|&freshness| (freshness, DROPPED)));
        shape.registers.clear();
        shape.registers.resize(registers, DROPPED);
        shape.target_registers = kept.as_ref().map_or(step.registers.len(), Vec::len) as u32;
        for register in 0..shape.target_registers {
            match step.registers[kept.as_ref().map_or(register, |kept| kept[register as usize]) as usize] {
                Origin::Register(source) => shape.registers[source as usize] = register,
                Origin::New(index) => shape.new[index as usize].1 = register,
                Origin::Constant(_) => unreachable!("no register holds a constant"),
            }
        }
        self.widest = self.widest.max(shape.target_registers as usize);
        let index = self.shapes.get_index_of(shape).unwrap_or_else(|| {
            self.shape_words += 32 + 2 * (shape.label.len() + shape.new.len()) + registers;
            self.shapes.insert_full(shape.clone()).0
        });
        self.steps.push(Listed { tag: step.tag, shape: index as u32, target });
    }
}
