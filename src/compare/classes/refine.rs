//! Signature refinement: each round parts the states that differ in which blocks their labels lead to.
//!
//! Signatures are compared by a 64-bit hash. A clash would leave two states together, and `confirm` would say so.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::quality::FixedState;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::graph::Graph;
use super::partition::Partition;
use crate::compare::played::Side;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::Orbit;

/// The classes of strongly or weakly bisimilar states.
pub struct Classes {
    pub graph: Rc<Graph>,
    pub is_weak: bool,
    partition: Partition,
}

fn entry(label: u32, block: u32) -> u64 {
    u64::from(label) << 32 | u64::from(block)
}

fn make_set<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}

impl Classes {
    /// A signature changes only if a target has moved, so each round looks only at the sources of those.
    pub fn strong(graph: Rc<Graph>, budget: &Budget) -> Result<Self, Diagnostic> {
        let (mut partition, predecessors) =
            (Partition::whole(graph.len() as u32), graph.predecessors(|_| true));
        let (mut signatures, mut entries) = (vec![0; graph.len()], Vec::new());
        let (mut pending, mut is_pending) = (Vec::from_iter(0..graph.len() as u32), vec![true; graph.len()]);
        while !pending.is_empty() {
            for vertex in pending.drain(..) {
                entries.clear();
                entries.extend(
                    graph
                        .arcs(vertex)
                        .iter()
                        .map(|arc| entry(arc.label, partition.block_of[arc.target as usize])),
                );
                make_set(&mut entries);
                signatures[vertex as usize] = FixedState::default().hash_one(&entries);
                is_pending[vertex as usize] = false;
                partition.mark(vertex);
                budget.tick()?;
            }
            for &source in partition.split(&signatures).iter().flat_map(|&moved| predecessors.of(moved)) {
                if !std::mem::replace(&mut is_pending[source as usize], true) {
                    pending.push(source);
                }
            }
            // In the order of memory, when they are so many that it pays.
            if pending.len() > graph.len() / 32 {
                pending.clear();
                pending.extend((0..graph.len() as u32).filter(|&vertex| is_pending[vertex as usize]));
            }
        }
        Ok(Self { graph, is_weak: false, partition })
    }

    /// The states on a silent cycle share a signature, which includes those of the cycles after it.
    pub fn weak(graph: Rc<Graph>, budget: &Budget) -> Result<Self, Diagnostic> {
        let (cycles, mut partition) = (Cycles::of(&graph), Partition::whole(graph.len() as u32));
        loop {
            let signatures = cycles.signatures(&graph, &partition.block_of, budget)?;
            (0..graph.len() as u32).for_each(|vertex| partition.mark(vertex));
            if partition.split(&signatures).is_empty() {
                return Ok(Self { graph, is_weak: true, partition });
            }
        }
    }

    pub fn count(&self) -> usize {
        self.partition.block_count()
    }

    /// The class of each vertex of the graph.
    pub fn of_vertices(&self) -> &[u32] {
        &self.partition.block_of
    }

    pub fn are_together(&self, orbits: [Orbit; 2]) -> bool {
        let class = |side| self.of_vertices()[self.graph.vertex(side, orbits[side as usize]) as usize];
        class(Side::Left) == class(Side::Right)
    }

    /// `None` for bisimilar states. Otherwise Defender survives one round fewer than this.
    pub fn parted_in(&self, orbits: [Orbit; 2]) -> Option<u32> {
        self.partition.parted_in(Side::BOTH.map(|side| self.graph.vertex(side, orbits[side as usize])))
    }
}

/// The strongly connected components of the silent steps, each after those that it leads to.
struct Cycles {
    members: Vec<Vec<u32>>,
    of_vertex: Vec<usize>,
}

impl Cycles {
    fn of(graph: &Graph) -> Self {
        let mut silent = DiGraph::<(), ()>::new();
        (0..graph.len()).for_each(|_| _ = silent.add_node(()));
        for source in 0..graph.len() as u32 {
            let arcs = graph.arcs(source).iter().filter(|arc| graph.is_silent(arc));
            silent.extend_with_edges(arcs.map(|arc| (source, arc.target)));
        }
        let vertices =
            |nodes: Vec<petgraph::graph::NodeIndex>| nodes.iter().map(|node| node.index() as u32).collect();
        let members: Vec<Vec<u32>> = kosaraju_scc(&silent).into_iter().map(vertices).collect();
        let mut of_vertex = vec![0; graph.len()];
        for (index, cycle) in members.iter().enumerate() {
            cycle.iter().for_each(|&vertex| of_vertex[vertex as usize] = index);
        }
        Self { members, of_vertex }
    }

    /// For each cycle, its `own` items and those of all that it leads to silently.
    fn gather(
        &self,
        graph: &Graph,
        own: impl Fn(u32, &mut Vec<u64>),
        budget: &Budget,
    ) -> Result<Vec<Rc<[u64]>>, Diagnostic> {
        let (mut sets, mut items, mut words) = (Vec::<Rc<[u64]>>::new(), Vec::new(), 0);
        let mut distinct = foldhash::HashSet::<Rc<[u64]>>::default();
        for cycle in &self.members {
            items.clear();
            for &vertex in cycle {
                own(vertex, &mut items);
                let arcs = graph.arcs(vertex).iter().filter(|arc| graph.is_silent(arc));
                items.extend(
                    arcs.filter_map(|arc| sets.get(self.of_vertex[arc.target as usize]))
                        .flat_map(|set| set.iter()),
                );
                budget.table_size(words + 2 * items.len(), "words for silent steps")?;
                budget.tick()?;
            }
            make_set(&mut items);
            sets.push(distinct.get(&items[..]).cloned().unwrap_or_else(|| {
                let set = Rc::from(&items[..]);
                words += 2 * items.len();
                distinct.insert(Rc::clone(&set));
                set
            }));
        }
        Ok(sets)
    }

    fn signatures(&self, graph: &Graph, block_of: &[u32], budget: &Budget) -> Result<Vec<u64>, Diagnostic> {
        let silently =
            self.gather(graph, |vertex, items| items.push(block_of[vertex as usize].into()), budget)?;
        let visible = |vertex, items: &mut Vec<u64>| {
            for arc in graph.arcs(vertex).iter().filter(|arc| !graph.is_silent(arc)) {
                let blocks = silently[self.of_vertex[arc.target as usize]].iter();
                items.extend(blocks.map(|&block| entry(arc.label, block as u32)));
            }
        };
        let visibly = self.gather(graph, visible, budget)?;
        let hashes =
            Vec::from_iter(silently.iter().zip(&visibly).map(|sets| FixedState::default().hash_one(sets)));
        Ok(self.of_vertex.iter().map(|&cycle| hashes[cycle]).collect())
    }
}
