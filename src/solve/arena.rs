//! The graph of a parity game, in flat arrays.

use super::vertex::{PerVertex, Vertex, sink};
use crate::player::Player;
use crate::prefetch::reserve;

/// A move: a vertex, and whether the model takes a step on the way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge(u32);

impl Edge {
    #[inline]
    pub fn new(vertex: Vertex, is_step: bool) -> Self {
        Self(vertex.0 << 1 | u32::from(is_step))
    }

    #[inline]
    pub fn vertex(self) -> Vertex {
        Vertex(self.0 >> 1)
    }

    #[inline]
    pub fn is_step(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What an open vertex is given.
#[derive(Clone, Copy)]
pub struct Closing {
    pub vertex: Vertex,
    pub owner: Player,
    pub rank: u16,
    /// How many it has.
    pub edges: u32,
}

/// A game that may be partly built: a vertex without edges is *open*, and nothing is known of its moves.
pub struct Arena {
    ranks: PerVertex<u16>,
    owners: PerVertex<Player>,
    ranges: PerVertex<[u32; 2]>,
    edges: Vec<Edge>,
    open: usize,
    /// For each player, whether some move leads to their sink.
    sink_is_entered: [bool; 2],
    has_odd_rank: bool,
}

impl Default for Arena {
    fn default() -> Self {
        Self {
            ranks: PerVertex(vec![0, 1]),
            owners: PerVertex(Player::BOTH.to_vec()),
            ranges: PerVertex(vec![[0, 1], [1, 2]]),
            edges: Player::BOTH.map(|player| Edge::new(sink(player), false)).to_vec(),
            open: 0,
            sink_is_entered: [false; 2],
            has_odd_rank: false,
        }
    }
}

impl Arena {
    /// The two sinks come before it.
    pub const FIRST: Vertex = Vertex(2);

    /// Makes room for so many `vertices` in all, and a few edges for each, if the system allows it.
    pub fn reserve(&mut self, vertices: usize) {
        reserve(&mut self.ranks, vertices);
        reserve(&mut self.owners, vertices);
        reserve(&mut self.ranges, vertices);
        reserve(&mut self.edges, 4 * vertices);
    }

    /// Adds an open vertex.
    pub fn add(&mut self) -> Vertex {
        let vertex = self.end();
        self.grow_to(vertex.plus(1));
        vertex
    }

    /// Adds open vertices up to `end`, which is left out.
    pub fn grow_to(&mut self, end: Vertex) {
        self.open += end.index() - self.ranges.len();
        self.ranks.resize(end.index(), 0);
        self.owners.resize(end.index(), Player::Defender);
        self.ranges.resize(end.index(), [0, 0]);
    }

    /// Gives an open vertex its owner, its rank and at least one move.
    pub fn close(&mut self, vertex: Vertex, owner: Player, rank: u16, edges: &[Edge]) {
        self.close_all(&[Closing { vertex, owner, rank, edges: edges.len() as u32 }], edges);
    }

    /// Closes several vertices, whose `edges` come one vertex after another.
    pub fn close_all(&mut self, closings: &[Closing], edges: &[Edge]) {
        let mut start = self.edges.len() as u32;
        self.edges.extend_from_slice(edges);
        for (player, is_entered) in Player::BOTH.into_iter().zip(&mut self.sink_is_entered) {
            *is_entered =
                *is_entered || edges.iter().filter(|edge| edge.vertex() == sink(player)).count() > 0;
        }
        for &Closing { vertex, owner, rank, edges } in closings {
            debug_assert!(self.is_open(vertex) && edges > 0);
            (self.owners[vertex], self.ranks[vertex], self.ranges[vertex]) =
                (owner, rank, [start, start + edges]);
            self.has_odd_rank |= rank % 2 == 1;
            start += edges;
        }
        self.open -= closings.len();
    }

    /// One more than the last vertex.
    #[inline]
    pub fn end(&self) -> Vertex {
        Vertex(self.ranges.len() as u32)
    }

    /// All the vertices, with the sinks.
    #[inline]
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + Clone + use<> {
        Vertex(0).until(self.end())
    }

    /// A table with an entry for each vertex.
    #[inline]
    pub fn tabulate<T>(&self, entry: impl FnMut(Vertex) -> T) -> PerVertex<T> {
        PerVertex(self.vertices().map(entry).collect())
    }

    /// The number of vertices, not counting the sinks.
    #[inline]
    pub fn positions(&self) -> usize {
        self.ranges.len() - Self::FIRST.index()
    }

    /// The number of edges, not counting the sinks' loops.
    #[inline]
    pub fn moves(&self) -> usize {
        self.edges.len() - Self::FIRST.index()
    }

    #[inline]
    pub fn owner(&self, vertex: Vertex) -> Player {
        self.owners[vertex]
    }

    #[inline]
    pub fn rank(&self, vertex: Vertex) -> u16 {
        self.ranks[vertex]
    }

    #[inline]
    pub fn edges(&self, vertex: Vertex) -> &[Edge] {
        let [start, end] = self.ranges[vertex];
        &self.edges[start as usize..end as usize]
    }

    #[inline]
    pub fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.edges(vertex).iter().map(|edge| edge.vertex())
    }

    #[inline]
    pub fn is_open(&self, vertex: Vertex) -> bool {
        self.ranges[vertex][1] == 0
    }

    pub fn is_complete(&self) -> bool {
        self.open == 0
    }

    pub fn sink_is_entered(&self, player: Player) -> bool {
        self.sink_is_entered[player as usize]
    }

    /// Whether any play of what is built could go to Attacker.
    pub fn attacker_has_a_chance(&self) -> bool {
        self.has_odd_rank || self.sink_is_entered(Player::Attacker)
    }
}
