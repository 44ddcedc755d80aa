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

/// What an open vertex is given.
#[derive(Clone, Copy)]
pub struct Closing {
    pub vertex: Vertex,
    pub owner: Player,
    pub rank: u16,
    /// How many it has.
    pub edges: u32,
}

/// All about a vertex but its edges, in 8 bytes.
#[derive(Clone, Copy)]
struct VertexRecord {
    first_edge: u32,
    rank: u16,
    /// How many edges it has, up to [`MANY_EDGES`].
    edges: u8,
    owner: Player,
}

const OPEN: VertexRecord = VertexRecord { first_edge: 0, rank: 0, edges: 0, owner: Player::Defender };

/// A vertex with this many edges or more has their number in a table of its own.
const MANY_EDGES: u8 = u8::MAX;

/// A game that may be partly built: a vertex without edges is *open*, and nothing is known of its moves.
pub struct Arena {
    entries: PerVertex<VertexRecord>,
    edges: Vec<Edge>,
    many_edges: foldhash::HashMap<Vertex, u32>,
    open: usize,
    /// For each player, whether some move leads to their sink.
    sink_is_entered: [bool; 2],
    has_odd_rank: bool,
}

impl Default for Arena {
    fn default() -> Self {
        let entry =
            |player| VertexRecord { first_edge: player as u32, rank: player as u16, edges: 1, owner: player };
        Self {
            entries: PerVertex(Player::BOTH.map(entry).to_vec()),
            many_edges: foldhash::HashMap::default(),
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

    /// Makes room for so many more `vertices` and `edges`.
    pub fn reserve(&mut self, vertices: usize, edges: usize) {
        self.entries.reserve(vertices);
        self.edges.reserve(edges);
    }

    /// Adds an open vertex.
    pub fn add(&mut self) -> Vertex {
        let vertex = self.end();
        self.grow_to(vertex.plus(1));
        vertex
    }

    /// Adds open vertices up to `end`, which is left out.
    pub fn grow_to(&mut self, end: Vertex) {
        self.open += end.index() - self.entries.len();
        self.entries.resize(end.index(), OPEN);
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
            if edges >= MANY_EDGES.into() {
                self.many_edges.insert(vertex, edges);
            }
            let few = edges.try_into().unwrap_or(MANY_EDGES);
            self.entries[vertex] = VertexRecord { first_edge: start, rank, edges: few, owner };
            self.has_odd_rank |= rank % 2 == 1;
            start += edges;
        }
        self.open -= closings.len();
    }

    /// One more than the last vertex.
    #[inline]
    pub fn end(&self) -> Vertex {
        Vertex(self.entries.len() as u32)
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
        self.entries.len() - Self::FIRST.index()
    }

    /// The number of edges, not counting the sinks' loops.
    #[inline]
    pub fn moves(&self) -> usize {
        self.edges.len() - Self::FIRST.index()
    }

    #[inline]
    pub fn owner(&self, vertex: Vertex) -> Player {
        self.entries[vertex].owner
    }

    #[inline]
    pub fn rank(&self, vertex: Vertex) -> u16 {
        self.entries[vertex].rank
    }

    #[inline]
    pub fn edges(&self, vertex: Vertex) -> &[Edge] {
        let VertexRecord { first_edge, edges, .. } = self.entries[vertex];
        let count = if edges == MANY_EDGES { self.count_many(vertex) } else { edges.into() };
        &self.edges[first_edge as usize..first_edge as usize + count]
    }

    #[cold]
    fn count_many(&self, vertex: Vertex) -> usize {
        self.many_edges[&vertex] as usize
    }

    #[inline]
    pub fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.edges(vertex).iter().map(|edge| edge.vertex())
    }

    #[inline]
    pub fn is_open(&self, vertex: Vertex) -> bool {
        self.entries[vertex].edges == 0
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
