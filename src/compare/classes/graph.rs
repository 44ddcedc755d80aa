//! A graph with numbered labels, in flat arrays.

use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedMap;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Arc {
    pub label: u32,
    pub target: u32,
}

pub struct StepGraph {
    starts: Vec<u32>,
    arcs: Vec<Arc>,
    /// The label of the silent arcs. There need be none.
    pub silent: u32,
}

pub fn make_set<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}

impl StepGraph {
    pub fn new(silent: Option<u32>) -> Self {
        Self { starts: vec![0], arcs: Vec::new(), silent: silent.unwrap_or(u32::MAX - 1) }
    }

    /// Adds the next vertex.
    pub fn push(&mut self, arcs: impl IntoIterator<Item = Arc>) {
        self.arcs.extend(arcs);
        self.starts.push(self.arcs.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    pub fn arcs(&self, vertex: u32) -> &[Arc] {
        &self.arcs[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    pub fn is_silent(&self, arc: &Arc) -> bool {
        arc.label == self.silent
    }

    pub fn silent_targets(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.arcs(vertex).iter().filter(|arc| self.is_silent(arc)).map(|arc| arc.target)
    }

    /// A graph of `size` vertices, with what `image` makes of each source and arc of this one.
    fn mapped(&self, size: usize, image: impl Fn(u32, Arc) -> Option<(u32, Arc)>) -> Self {
        let images = || {
            let arcs =
                self.vertices().flat_map(|source| self.arcs(source).iter().map(move |&it| (source, it)));
            arcs.filter_map(|(source, arc)| image(source, arc))
        };
        let mut starts = vec![0; size + 2];
        images().for_each(|(source, _)| starts[source as usize + 2] += 1);
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut arcs = vec![Arc::default(); starts[size + 1] as usize];
        images().for_each(|(source, arc)| {
            let next = &mut starts[source as usize + 1];
            arcs[*next as usize] = arc;
            *next += 1;
        });
        starts.pop();
        Self { starts, arcs, silent: self.silent }
    }

    /// The arcs that are `wanted`, turned round.
    pub fn reversed(&self, wanted: impl Fn(&Arc) -> bool) -> Self {
        self.mapped(self.len(), |source, arc| {
            wanted(&arc).then_some((arc.target, Arc { target: source, ..arc }))
        })
    }

    /// The same with the arcs of each vertex in order, and none twice.
    pub fn sorted(&self) -> Self {
        let (mut sorted, mut arcs) = (Self::new(Some(self.silent)), Vec::new());
        for vertex in self.vertices() {
            arcs.extend_from_slice(self.arcs(vertex));
            make_set(&mut arcs);
            sorted.push(arcs.drain(..));
        }
        sorted
    }

    /// One vertex for each class. If it `is_weak`, a silent arc within a class is left out.
    pub fn quotient(&self, class_of: &[u32], is_weak: bool) -> Self {
        let size = class_of.iter().max().map_or(0, |&last| last as usize + 1);
        let merged = self.mapped(size, |source, arc| {
            let (source, target) = (class_of[source as usize], class_of[arc.target as usize]);
            (!is_weak || source != target || !self.is_silent(&arc)).then_some((source, Arc { target, ..arc }))
        });
        merged.sorted()
    }

    /// Numbers the vertices alike that lie on a silent cycle, so that no silent arc leads to a higher number.
    /// This is Gabow's path-based search.
    pub fn silent_cycles(&self) -> Vec<u32> {
        const OPEN: u32 = u32::MAX;
        let (mut cycle_of, mut heights, mut count) = (vec![OPEN; self.len()], vec![0; self.len()], 0);
        let (mut open, mut roots, mut path) = (Vec::new(), Vec::<usize>::new(), Vec::new());
        for start in self.vertices() {
            let mut arriving = Some(start as usize);
            loop {
                if let Some(vertex) = arriving.filter(|&vertex| cycle_of[vertex] == OPEN) {
                    if heights[vertex] == 0 {
                        open.push(vertex);
                        heights[vertex] = open.len();
                        roots.push(open.len());
                        path.push((vertex, self.silent_targets(vertex as u32)));
                    }
                    while roots.pop_if(|root| *root > heights[vertex]).is_some() {}
                }
                let Some((vertex, targets)) = path.last_mut() else { break };
                arriving = targets.next().map(|target| target as usize);
                if arriving.is_none() {
                    if let Some(root) = roots.pop_if(|root| *root == heights[*vertex]) {
                        open.drain(root - 1..).for_each(|member| cycle_of[member] = count);
                        count += 1;
                    }
                    path.pop();
                }
            }
        }
        cycle_of
    }

    /// An arc for each weak step. Each silent arc must lead to a lower vertex.
    pub fn saturated(&self, budget: &Budget) -> Result<Self> {
        let closure =
            self.inherited(budget, |vertex, arcs| arcs.push(Arc { label: self.silent, target: vertex }))?;
        self.inherited(budget, |vertex, arcs| {
            arcs.push(Arc { label: self.silent, target: vertex });
            for &Arc { label, target } in self.arcs(vertex).iter().filter(|arc| !self.is_silent(arc)) {
                arcs.extend(closure.arcs(target).iter().map(|after| Arc { label, ..*after }));
            }
        })
    }

    /// Gives each vertex its `own` arcs, and those of all that it leads to silently.
    fn inherited(&self, budget: &Budget, own: impl Fn(u32, &mut Vec<Arc>)) -> Result<Self> {
        let (mut graph, mut arcs) = (Self::new(Some(self.silent)), Vec::new());
        for vertex in self.vertices() {
            own(vertex, &mut arcs);
            self.silent_targets(vertex).for_each(|target| arcs.extend_from_slice(graph.arcs(target)));
            make_set(&mut arcs);
            graph.push(arcs.drain(..));
            // Refining turns the arcs round, which takes as much room again.
            budget.table_size(4 * graph.arc_count(), "words for silent steps")?;
            budget.tick()?;
        }
        Ok(graph)
    }

    /// How many silent arcs lie between `start` and the nearest visible one, if it can reach one.
    pub fn silent_distance(&self, start: u32) -> Option<usize> {
        let mut distances = OrderedMap::from_iter([(start, 0)]);
        for index in 0.. {
            let (&vertex, &distance) = distances.get_index(index)?;
            if !self.arcs(vertex).iter().all(|arc| self.is_silent(arc)) {
                return Some(distance);
            }
            self.silent_targets(vertex)
                .for_each(|target| _ = distances.entry(target).or_insert(distance + 1));
        }
        None
    }
}
