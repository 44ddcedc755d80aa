//! What a translation keeps as it goes: the form so far, and the variables in scope.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::logic::definition::Definition;
use crate::logic::nnf::{Fixpoint, Kind, Nnf, Node};
use crate::logic::signature::Signature;
use crate::logic::slot::{NodeId, Range, Slot};
use crate::logic::written::{Binding, Form, Written};
use crate::player::Player;
use crate::syntax::{Dialect, Extremum, Sort, Term, Word};

/// What surrounds a part of a formula.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub definition: &'a Rc<Definition>,
    pub scope: Option<u32>,
    pub depth: u32,
    pub negated: bool,
    pub dialect: Option<Dialect>,
}

impl Context<'_> {
    /// The owner of an operator that Defender owns if `existential`, before any negation.
    pub fn owner(self, existential: bool) -> Player {
        Player::claiming(existential != self.negated)
    }

    pub fn negate(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

pub struct Translator<'m> {
    pub nnf: Nnf,
    pub ranges: foldhash::HashMap<Sort, Rc<Range>>,
    pub model: Option<&'m dyn Signature>,
    /// The recursion variables in scope, innermost last.
    pub recursion: Vec<(Rc<str>, usize)>,
}

impl Translator<'_> {
    pub fn push(&mut self, kind: Kind, span: Span, form: Form, context: Context<'_>) -> NodeId {
        let Context { definition, scope, depth, negated, .. } = context;
        let written = Written {
            definition: Rc::clone(definition),
            span,
            negated,
            form,
            scope,
            operands: [None, None],
            is_direction: false,
            spelling: None,
        };
        self.nnf.nodes.push(Node { kind, depth, live: Rc::default(), written });
        self.nnf.nodes.len() as NodeId - 1
    }

    pub fn alias<'a>(&mut self, variable: &Word, slot: Slot, context: Context<'a>) -> Context<'a> {
        self.nnf.bindings.push(Binding {
            variable: Rc::clone(&variable.text),
            slot,
            range: None,
            outer: context.scope,
        });
        Context { scope: Some(self.nnf.bindings.len() as u32 - 1), ..context }
    }

    pub fn bind<'a>(
        &mut self,
        (variable, sort): (&Word, &Option<Sort>),
        context: Context<'a>,
    ) -> Context<'a> {
        let (inner, binding) = (self.alias(variable, context.depth, context), self.nnf.bindings.len() - 1);
        self.nnf.bindings[binding].range = self.range(sort);
        Context { depth: context.depth + 1, ..inner }
    }

    pub fn variable(&self, variable: &Word, context: Context<'_>) -> Option<Slot> {
        let mut bindings = self.nnf.in_scope(context.scope);
        bindings.find(|binding| binding.variable == variable.text).map(|binding| binding.slot)
    }

    pub fn slot(&self, term: &Term, context: Context<'_>) -> Slot {
        let slot = match term.name() {
            Some(name) => self.nnf.names.get_index_of(&name).map(|index| index as Slot),
            None => self.variable(term.word(), context),
        };
        slot.expect("a definition's scopes are checked")
    }

    pub fn slots(&self, terms: &[Term], context: Context<'_>) -> Vec<Slot> {
        terms.iter().map(|term| self.slot(term, context)).collect()
    }

    pub fn range(&self, sort: &Option<Sort>) -> Option<Rc<Range>> {
        self.ranges.get(sort.as_ref()?).cloned()
    }

    pub fn open_fixpoint(
        &mut self,
        extremum: Extremum,
        variable: Option<&Word>,
        context: Context<'_>,
    ) -> usize {
        self.nnf.fixpoints.push(Fixpoint {
            node: 0,
            favours: context.owner(extremum == Extremum::Greatest),
            variable: variable.map(|word| Rc::clone(&word.text)),
            first_parameter: context.depth,
            alternation_depth: 1,
        });
        self.nnf.fixpoints.len() - 1
    }
}
