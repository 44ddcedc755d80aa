//! The edges of an arena, reversed.

use super::{Arena, Edge, Vertex};

pub struct Predecessors {
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl Predecessors {
    /// The sinks' own loops are left out.
    pub fn new(arena: &Arena) -> Self {
        let vertices = Arena::FIRST.until(arena.end());
        let mut starts = vec![0u32; arena.end().index() + 1];
        for vertex in vertices.clone() {
            arena.successors(vertex).for_each(|target| starts[target.index()] += 1);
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
                let start = &mut starts[edge.vertex().index()];
                *start -= 1;
                edges[*start as usize] = Edge::new(vertex, edge.is_step());
            }
        }
        Self { starts, edges }
    }

    #[inline]
    pub fn of(&self, vertex: Vertex) -> &[Edge] {
        &self.edges[self.starts[vertex.index()] as usize..self.starts[vertex.index() + 1] as usize]
    }
}
