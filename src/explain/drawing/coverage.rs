//! How much a picture is asked to show, and how much it does.

use crate::syntax::Destination;

/// A graph with more pairs of joined nodes than this is too tangled for a slide.
pub const MOST_EDGES: usize = 80;

/// The words after `draw WHAT "FILE"`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Nothing is cut, folded or shortened.
    pub all: bool,
    /// No winner and no strategy is given away.
    pub unsolved: bool,
    /// There is no title and no legend.
    pub bare: bool,
    /// A system is drawn as one automaton, and not agent by agent.
    pub product: bool,
    /// No more of a model's or an agent's states than this are drawn, since there is little room.
    pub most_states: Option<usize>,
}

impl Options {
    pub fn of(to: &Destination) -> Self {
        Self {
            all: to.has("all"),
            unsolved: to.has("unsolved"),
            bare: to.has("bare"),
            product: to.has("product"),
            most_states: None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Coverage {
    pub unit: Unit,
    /// How many states or positions the picture stands for.
    pub shown: usize,
    /// How many of those have no node of their own.
    pub folded: usize,
    pub cut: Option<Cut>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    State,
    Position,
}

/// The part that is left of something too large.
#[derive(Clone, Copy, Debug)]
pub enum Cut {
    /// What is nearest the start, or the place where a play stands.
    Nearest { is_current: bool, total: Option<usize> },
    /// The two ends of a long play's stem and loop.
    Ends,
    /// The first agents of a system, and of a large one the nearest states.
    Agents { drawn: usize, total: usize },
}
