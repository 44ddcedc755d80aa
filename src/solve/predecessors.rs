//! The edges of an arena, reversed.

use super::{Arena, Edge, Vertex};

pub struct Predecessors {
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl Predecessors {
    /// The sinks' own loops are left out.
    pub fn new(arena: &Arena) -> Self {
        let vertices = Arena::FIRST..arena.end();
        let mut starts = vec![0u32; arena.end() as usize + 1];
        for vertex in vertices.clone() {
            arena.successors(vertex).for_each(|target| starts[target as usize] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Filling each list from its end leaves `starts` at the starts, and the lists in rising order.
        let mut edges = vec![Edge::default(); total as usize];
        for vertex in vertices.rev() {
            for edge in arena.edges(vertex) {
                let start = &mut starts[edge.vertex() as usize];
                *start -= 1;
                edges[*start as usize] = Edge::new(vertex, edge.is_step());
            }
        }
        Self { starts, edges }
    }

    /// Something from the start of the list of `vertex`, to bring that into the cache.
    #[inline]
    pub fn first_word(&self, vertex: Vertex) -> u32 {
        self.edges.get(self.starts[vertex as usize] as usize).map_or(0, |edge| edge.vertex())
    }

    #[inline]
    pub fn of(&self, vertex: Vertex) -> &[Edge] {
        &self.edges[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}
