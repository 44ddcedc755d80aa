//! What surrounds a part of a formula. An argument is translated in the context of the call that passed it, so nothing
//! is captured.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::logic::call::Call;
use crate::logic::definition::{Definition, Equations};
use crate::logic::written::Excerpt;
use crate::player::Player;
use crate::syntax::{Dialect, Word};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub definition: &'a Rc<Definition>,
    /// Which use of the definition this is.
    pub expansion: u32,
    pub scope: Option<u32>,
    pub depth: u32,
    pub negated: bool,
    pub dialect: Option<Dialect>,
    pub recursion: Option<&'a BoundFixpoint<'a>>,
    /// The call of the definition, and where it stands.
    pub caller: Option<&'a (&'a Call<'a>, Context<'a>)>,
    /// The block that the definition is an equation of.
    pub block: Option<&'a Rc<Equations>>,
}

/// A link in the list of the recursion variables in scope.
pub struct BoundFixpoint<'a> {
    pub variable: &'a Word,
    pub fixpoint: usize,
    pub outer: Option<&'a BoundFixpoint<'a>>,
}

impl Context<'_> {
    /// The owner of an operator that Defender owns if `existential`, before any negation.
    pub fn owner(self, existential: bool) -> Player {
        Player::claiming(existential != self.negated)
    }

    pub fn negate(self) -> Self {
        Self { negated: !self.negated, ..self }
    }

    pub fn excerpt(self, span: Span) -> Excerpt {
        Excerpt { expansion: self.expansion, span }
    }

    pub fn fixpoint(self, variable: &Word) -> Option<usize> {
        let mut bound = std::iter::successors(self.recursion, |bound| bound.outer);
        bound.find(|bound| bound.variable == variable).map(|bound| bound.fixpoint)
    }
}
