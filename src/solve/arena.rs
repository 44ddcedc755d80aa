//! The graph of a parity game, in flat arrays.

use super::vertex::{PerVertex, Vertex, sink};
use crate::player::Player;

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

    /// Adds an open vertex.
    #[inline]
    pub fn add(&mut self) -> Vertex {
        self.ranks.push(0);
        self.owners.push(Player::Defender);
        self.ranges.push([0, 0]);
        self.open += 1;
        Vertex(self.end().0 - 1)
    }

    /// Gives an open vertex its owner, its rank and at least one move.
    #[inline]
    pub fn close(&mut self, vertex: Vertex, owner: Player, rank: u16, edges: &[Edge]) {
        debug_assert!(self.is_open(vertex) && !edges.is_empty());
        let start = self.edges.len() as u32;
        for &edge in edges {
            self.edges.push(edge);
            if let Some(entered) = self.sink_is_entered.get_mut(edge.vertex().index()) {
                *entered = true;
            }
        }
        (self.owners[vertex], self.ranks[vertex], self.ranges[vertex]) =
            (owner, rank, [start, self.edges.len() as u32]);
        self.has_odd_rank |= rank % 2 == 1;
        self.open -= 1;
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
