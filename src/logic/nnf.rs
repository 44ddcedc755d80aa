//! The negation-free form on which the game is played.

use std::rc::Rc;

use indexmap::IndexSet;

use super::written::{Binding, Piece, Written, WrittenModality};
use super::{Definition, liveness, translate};
use crate::diagnostic::{Diagnostic, Place, Span};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::Dialect;

/// An index into [`Nnf::nodes`]. A node's parts come before it.
pub type NodeId = u32;

/// Where a name is kept. The formula's own names have the first slots, and each binder takes the next.
pub type Slot = u32;

pub struct Nnf {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    pub fixpoints: Vec<Fixpoint>,
    /// What the first slots hold.
    pub names: IndexSet<Name>,
    /// The tags that [`Pattern::tag`] refers to.
    pub tags: IndexSet<Rc<str>>,
    pub mentions: Vec<Mention>,
    pub modalities: Vec<WrittenModality>,
    pub(super) bindings: Vec<Binding>,
    pub(super) pieces: Vec<Piece>,
}

pub struct Node {
    pub kind: Kind,
    /// The number of slots in scope.
    pub depth: u32,
    /// The slots that can still be read from here, also through recursion variables, in rising order.
    pub live: Vec<Slot>,
    pub written: Written,
}

pub enum Kind {
    Truth(bool),
    Compare {
        left: Slot,
        right: Slot,
        equal: bool,
    },
    /// `#u`, or its negation.
    Unseen {
        slot: Slot,
        unseen: bool,
    },
    /// ∨ for Defender, ∧ for Attacker. `spans` are the parts as written.
    Junction {
        owner: Player,
        parts: Vec<NodeId>,
        spans: Vec<Span>,
    },
    /// ⋁ for Defender, ⋀ for Attacker, И for nobody. It fills the slot [`Node::depth`].
    Pick {
        owner: Option<Player>,
        variable: Rc<str>,
        body: NodeId,
    },
    /// ⟨⟩ for Defender, [] for Attacker.
    Modal {
        owner: Player,
        action: Action,
        body: NodeId,
    },
    /// Enters or re-enters a fixpoint. It is not a position itself.
    Call {
        fixpoint: usize,
        arguments: Vec<Slot>,
    },
    /// A fixpoint with its parameters filled, about to unfold.
    Unfold {
        fixpoint: usize,
        body: NodeId,
    },
}

pub struct Fixpoint {
    /// Its [`Kind::Unfold`].
    pub node: NodeId,
    /// Who wins by unfolding it for ever: Defender for ν.
    pub favours: Player,
    /// `None` for the repetition in a regular modality.
    pub variable: Option<Rc<str>>,
    pub first_parameter: Slot,
    pub alternation_depth: u16,
}

impl Fixpoint {
    /// Not the paper's ranks, which can put an inner fixpoint above an outer one.
    pub fn rank(&self) -> u16 {
        match self.favours {
            Player::Defender => self.alternation_depth / 2 * 2,
            Player::Attacker => (self.alternation_depth - 1) / 2 * 2 + 1,
        }
    }
}

/// A set of labels.
pub enum Action {
    Is(Pattern),
    Not(Box<Action>),
    Any(Vec<Action>),
}

/// A missing tag, list of names or name matches any.
pub struct Pattern {
    pub tag: Option<u32>,
    pub names: Option<Vec<Option<Slot>>>,
}

/// A step as a modality has it, for the warnings about those that the model lacks.
pub struct Mention {
    pub tag: Option<Rc<str>>,
    pub arity: Option<usize>,
    pub dialect: Option<Dialect>,
    /// The first name on the label, if it is spelt out.
    pub first_name: Option<Name>,
    /// The variable, if the step is just that one word, which would otherwise be a tag.
    pub bare_variable: Option<Rc<str>>,
    pub place: Place,
}

impl Action {
    /// Whether a label is in the set, given tests for its tag and for the name at each index.
    pub fn matches(
        &self,
        arity: usize,
        has_tag: &impl Fn(u32) -> bool,
        has_name: &impl Fn(usize, Slot) -> bool,
    ) -> bool {
        match self {
            Self::Is(Pattern { tag, names }) => {
                tag.is_none_or(has_tag)
                    && names.as_ref().is_none_or(|names| {
                        names.len() == arity
                            && names
                                .iter()
                                .enumerate()
                                .all(|(index, slot)| slot.is_none_or(|slot| has_name(index, slot)))
                    })
            }
            Self::Not(inner) => !inner.matches(arity, has_tag, has_name),
            Self::Any(parts) => parts.iter().any(|part| part.matches(arity, has_tag, has_name)),
        }
    }

    pub fn slots(&self) -> Vec<Slot> {
        match self {
            Self::Is(pattern) => pattern.names.iter().flatten().flatten().copied().collect(),
            Self::Not(inner) => inner.slots(),
            Self::Any(parts) => parts.iter().flat_map(Self::slots).collect(),
        }
    }
}

impl Kind {
    /// The nodes directly below, not following recursion variables.
    pub fn parts(&self) -> &[NodeId] {
        match self {
            Self::Junction { parts, .. } => parts,
            Self::Pick { body, .. } | Self::Modal { body, .. } | Self::Unfold { body, .. } => {
                std::slice::from_ref(body)
            }
            _ => &[],
        }
    }

    /// Who chooses here, if anyone does.
    pub fn owner(&self) -> Option<Player> {
        match *self {
            Self::Junction { owner, .. } | Self::Modal { owner, .. } => Some(owner),
            Self::Pick { owner, .. } => owner,
            _ => None,
        }
    }
}

impl Nnf {
    /// The negation-free form of `definition`, with `arguments` for its parameters.
    pub fn new(definition: &Rc<Definition>, arguments: &[Name]) -> Result<Self, Diagnostic> {
        let mut nnf = translate::translate(definition, arguments);
        liveness::analyse(&mut nnf)
            .map_err(|error| error.at(definition.body.span).within(&definition.source))?;
        Ok(nnf)
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn rank(&self, id: NodeId) -> u16 {
        if let Kind::Unfold { fixpoint, .. } = self.node(id).kind {
            self.fixpoints[fixpoint].rank()
        } else {
            0
        }
    }

    /// Whether the variable of the quantifier `id` is ever read.
    pub fn reads_its_variable(&self, id: NodeId) -> bool {
        let node = self.node(id);
        node.kind.parts().iter().any(|&body| self.node(body).live.last() == Some(&node.depth))
    }

    /// For each part of the formula, the part straight around it.
    pub fn parents(&self) -> Vec<Option<NodeId>> {
        let mut parents = vec![None; self.nodes.len()];
        for (id, node) in (0..).zip(&self.nodes) {
            node.kind.parts().iter().for_each(|&part| parents[part as usize] = Some(id));
        }
        parents
    }

    /// The most slots that are in use at once.
    pub fn slot_count(&self) -> usize {
        self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0)
    }
}
