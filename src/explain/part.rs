//! The part of the formula that a position is at, and what the players claim about it.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::game::{Position, Setup};
use crate::logic::{Definition, Excerpt, Kind, Nnf, NodeId};
use crate::player::Player;

/// A part of a formula, to be underlined in the text that it was written in.
#[derive(Clone)]
pub struct Focus {
    pub definition: Rc<Definition>,
    pub span: Span,
    /// Whether the text is that of a named formula inside the query, and so needs its name.
    pub is_nested: bool,
    /// Its parameters that stand for a path or a formula, each with what was passed.
    pub passed: Vec<(Rc<str>, String)>,
}

/// `state ⊨ formula`, or `state ⊭ formula`.
pub struct Claim {
    pub state: String,
    pub holds: bool,
    pub formula: String,
}

impl Focus {
    pub fn at(setup: &Setup, position: &Position) -> Self {
        Self::on(&setup.nnf, position.node)
    }

    pub fn on(nnf: &Nnf, node: NodeId) -> Self {
        Self::within(nnf, nnf.own_place(node))
    }

    /// As [`Self::at`], but a part of a built-in definition is shown by its call.
    pub fn in_users_text(setup: &Setup, position: &Position) -> Self {
        Self::within(&setup.nnf, setup.nnf.users_place(position.node))
    }

    fn within(nnf: &Nnf, place: Excerpt) -> Self {
        let (definition, query) = (nnf.definition_at(place), nnf.definition_at(nnf.users_place(nnf.root)));
        let is_nested = !Rc::ptr_eq(definition, query) || definition.has_parameters();
        Self { definition: Rc::clone(definition), span: place.span, is_nested, passed: nnf.passed_at(place) }
    }

    pub fn text(&self) -> String {
        self.definition.text(self.span)
    }
}

impl Claim {
    /// What `player` claims at `position`.
    pub fn at(setup: &Setup, position: &Position, player: Player) -> Self {
        Self {
            state: setup.model.describe(&position.configuration.state),
            holds: claims_as_written(setup, position, player),
            formula: setup.nnf.text(position.node),
        }
    }
}

/// Whether `player` wants the text at `position` to be true. Negations swap the roles.
pub fn claims_as_written(setup: &Setup, position: &Position, player: Player) -> bool {
    (player == Player::Defender) != setup.nnf.node(position.node).written.negated
}

/// Whether someone chooses at `position`, and wants its text to be true.
pub fn chooser_claims(setup: &Setup, position: &Position) -> bool {
    setup.kind(position).owner().is_some_and(|owner| claims_as_written(setup, position, owner))
}

/// For each part of the formula, the part straight around it. A fixpoint is in the call that enters it.
pub fn parents(nnf: &Nnf) -> Vec<Option<NodeId>> {
    let mut parents = nnf.parents();
    for (id, node) in (0..).zip(&nnf.nodes) {
        if let Kind::Call { fixpoint, .. } = node.kind
            && nnf.fixpoints[fixpoint].node < id
        {
            parents[nnf.fixpoints[fixpoint].node as usize].get_or_insert(id);
        }
    }
    parents
}
