//! The negation-free form on which the game is played.

use std::rc::Rc;

use indexmap::IndexSet;

use super::action::Action;
use super::definition::Definition;
use super::slot::{NodeId, Range, Slot};
use super::written::{Binding, DefinitionUse, Excerpt, Mention, PathRest, Written, WrittenModality};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::name::Name;
use crate::player::Player;

pub struct Nnf {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    pub fixpoints: Vec<Fixpoint>,
    /// What the first slots hold.
    pub names: IndexSet<Name>,
    /// The tags that patterns refer to.
    pub tags: IndexSet<Rc<str>>,
    pub mentions: Vec<Mention>,
    pub modalities: Vec<WrittenModality>,
    /// What was assumed in fitting it to a model.
    pub warnings: Vec<Diagnostic>,
    /// Whether it has sorts or terms of mCRL2, whose meaning depends on the model.
    pub has_data: bool,
    /// Its first test of the state or `by`, which has a meaning only in a model.
    pub reads_the_model: Option<Place>,
    pub is_fitted: bool,
    pub(super) definition: Rc<Definition>,
    /// The names for the definition's parameters.
    pub(super) given: Vec<Name>,
    pub(super) bindings: Vec<Binding>,
    pub(super) pieces: Vec<PathRest>,
    pub(super) expansions: Vec<DefinitionUse>,
}

pub struct Node {
    pub kind: Kind,
    /// The number of slots in scope.
    pub depth: u32,
    /// The slots that can still be read from here, also through recursion variables, in rising order.
    pub live: Rc<[Slot]>,
    pub written: Written,
}

/// With a plain tag, the builder's inner loops tell the kinds apart and find an owner with one read each.
#[repr(u8)]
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
    /// A test of the state, which is true if whether the state passes `probe` is `passes`.
    State {
        probe: Probe,
        passes: bool,
    },
    /// ∨ for Defender, ∧ for Attacker. `spans` are the parts as written.
    Junction {
        owner: Player,
        parts: Vec<NodeId>,
        spans: Vec<Excerpt>,
    },
    /// ⋁ for Defender, ⋀ for Attacker, И for nobody. It fills the slot [`Node::depth`].
    Pick {
        owner: Option<Player>,
        variable: Rc<str>,
        /// `None` for all names.
        range: Option<Rc<Range>>,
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

/// What `@` asks, with the model's numbers for its agents, states and shared variables.
pub enum Probe {
    /// `names` has a slot for some indices of what the state holds.
    In {
        agent: usize,
        state: usize,
        names: Vec<(usize, Slot)>,
    },
    Has {
        variable: usize,
        slot: Slot,
    },
    Same(usize, usize),
}

impl Probe {
    pub fn slots(&self) -> Vec<Slot> {
        match self {
            Self::In { names, .. } => names.iter().map(|&(_, slot)| slot).collect(),
            Self::Has { slot, .. } => vec![*slot],
            Self::Same(..) => Vec::new(),
        }
    }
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
    pub equation: Option<EquationPlace>,
}

/// Equations that use each other are a cycle. All their bodies come first, and then their [`Kind::Unfold`]s, the
/// outermost last. A call from outside may enter at any of them, and none sees a variable from there.
pub struct EquationPlace {
    /// The fixpoints of its cycle, the outermost first.
    pub cycle: std::ops::Range<usize>,
    /// Equal for the equations that are written together.
    pub block: usize,
    /// Its place among those.
    pub index: usize,
}

impl Kind {
    /// Whether the truth of this depends on names or on the state, and needs no move.
    pub fn is_test(&self) -> bool {
        matches!(self, Self::Compare { .. } | Self::Unseen { .. } | Self::State { .. })
    }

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
    /// A form with the names of `definition`, and no node yet.
    pub(super) fn empty(definition: &Rc<Definition>, given: &[Name]) -> Self {
        Self {
            nodes: Vec::new(),
            root: 0,
            fixpoints: Vec::new(),
            names: definition.support(),
            tags: IndexSet::new(),
            mentions: Vec::new(),
            modalities: Vec::new(),
            warnings: Vec::new(),
            has_data: false,
            is_fitted: false,
            definition: Rc::clone(definition),
            given: given.to_vec(),
            bindings: Vec::new(),
            pieces: Vec::new(),
            expansions: Vec::new(),
            reads_the_model: None,
        }
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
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

    /// Whether no modality looks at the names on a label.
    pub fn ignores_names(&self) -> bool {
        self.nodes
            .iter()
            .all(|node| !matches!(&node.kind, Kind::Modal { action, .. } if !action.ignores_names()))
    }

    /// Refuses a formula that has a meaning only in one model, for a command that tries it on any.
    pub fn without_a_model(&self) -> Result<()> {
        let Some(place) = &self.reads_the_model else { return Ok(()) };
        Err(Diagnostic::new(format!("`{}` looks inside one model, and here there is none to look into", place.text()))
            .during(place)
            .help("this tries the formula on models of its own making, which lack your states and agents; speak of steps, as in `<enter> true`"))
    }

    pub fn tests_the_state(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, Kind::State { .. }))
    }

    /// The most slots that are in use at once.
    pub fn slot_count(&self) -> usize {
        self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0)
    }
}
