//! How soon each winner can end the play, as far as that has been worked out.

use crate::solve::{Arena, Edge, Endings, NEVER, PerVertex, Vertex};

/// Endings that only ever gain entries, so that a strategy does not change in the middle of a play.
pub struct KnownEndings {
    pub endings: Endings,
    pub is_known: PerVertex<bool>,
}

impl KnownEndings {
    pub fn steps(&self, vertex: Vertex) -> Option<u32> {
        self.is_known.get(vertex.index()).is_some_and(|&known| known).then(|| self.endings.steps[vertex])
    }

    pub fn steps_by(&self, edge: Edge) -> Option<u32> {
        self.steps(edge.vertex()).map(|steps| steps.saturating_add(edge.is_step().into()))
    }

    pub fn learn(&mut self, vertex: Vertex, steps: u32, choice: Edge) {
        let index = vertex.index();
        if self.is_known.len() <= index {
            self.is_known.resize(index + 1, false);
            self.endings.steps.resize(index + 1, NEVER);
            self.endings.choices.resize(index + 1, choice);
        }
        (self.is_known[vertex], self.endings.steps[vertex], self.endings.choices[vertex]) =
            (true, steps, choice);
    }
}

/// Which of the known endings are the quickest that there are.
#[derive(Default)]
pub struct Exactness {
    pub is_exact: PerVertex<bool>,
    /// The positions and moves that the game had when the bounds were last compared.
    pub compared_at: (usize, usize),
    pub has_met_limit: bool,
    /// How often a known ending has given way to a quicker one.
    pub improvements: u32,
}

impl Exactness {
    pub fn of(&self, vertex: Vertex) -> bool {
        vertex < Arena::FIRST || self.is_exact.get(vertex.index()) == Some(&true)
    }
}
