//! What a translation keeps as it goes: the form so far, and the variables in scope.

use std::rc::Rc;

use super::context::Context;
use crate::diagnostic::{Diagnostic, Span};
use crate::logic::call::{Call, Passed};
use crate::logic::definition::{Definition, Equations};
use crate::logic::nnf::{Fixpoint, Kind, Nnf, Node};
use crate::logic::signature::Signature;
use crate::logic::slot::{NodeId, Range, Slot};
use crate::logic::written::{Binding, DefinitionUse, Form, Written};
use crate::syntax::{Extremum, Sort, Term, Word};

pub struct Translator<'m> {
    pub nnf: Nnf,
    pub ranges: foldhash::HashMap<Sort, Rc<Range>>,
    pub model: Option<&'m dyn Signature>,
    /// The fixpoint of each equation so far, by its block, its index there, and whether it is negated.
    pub equations: foldhash::HashMap<(*const Equations, usize, bool), usize>,
    /// The first word that the model has no meaning for.
    pub error: Option<Diagnostic>,
}

type CallInContext<'a> = (&'a Call<'a>, Context<'a>);

impl Translator<'_> {
    /// The context at the start of one use of `definition`. A call comes with the slot of each argument that is a name.
    pub fn enter<'a>(
        &mut self,
        definition: &'a Rc<Definition>,
        called: Option<(&'a CallInContext<'a>, &[Option<Slot>])>,
    ) -> Context<'a> {
        let mut expansion =
            DefinitionUse { definition: Rc::clone(definition), call: None, arguments: Vec::new() };
        let (mut scope, mut depth, mut negated) = (None, self.nnf.names.len() as u32, false);
        if let Some((&(call, outside), slots)) = called {
            let paths = call.all_paths().map(|path| Some((outside.excerpt(path.span), path.is_infix())));
            let formulas = call.arguments.iter().zip(slots).map(|(passed, slot)| {
                let is_loose =
                    matches!(passed, Passed::Formula(formula) if formula.needs_brackets_as_operand());
                slot.is_none().then_some((outside.excerpt(passed.span()), is_loose))
            });
            (expansion.call, expansion.arguments) =
                (Some(outside.excerpt(call.span)), paths.chain(formulas).collect());
            // What is passed may read the caller's variables, so explanations go on showing them.
            scope = outside.scope.filter(|_| expansion.arguments.iter().any(Option::is_some));
            (depth, negated) = (outside.depth, outside.negated);
        }
        self.nnf.expansions.push(expansion);
        let (expansion, caller) = (self.nnf.expansions.len() as u32 - 1, called.map(|(caller, _)| caller));
        Context {
            definition,
            expansion,
            scope,
            depth,
            negated,
            dialect: None,
            recursion: None,
            caller,
            block: None,
        }
    }

    /// If `word` is one of `parameters` and is no name: the call, the index of the argument, and the context for that.
    pub fn argument<'a>(
        &self,
        word: &Word,
        parameters: &[Word],
        context: Context<'a>,
    ) -> Option<(&'a Call<'a>, usize, Context<'a>)> {
        let index =
            parameters.iter().position(|it| it == word).filter(|_| self.variable(word, context).is_none())?;
        let &(call, outside) = context.caller?;
        Some((call, index, Context { depth: context.depth, negated: context.negated, ..outside }))
    }

    pub fn push(&mut self, kind: Kind, span: Span, form: Form, context: Context<'_>) -> NodeId {
        let Context { definition, expansion, scope, depth, negated, .. } = context;
        let written = Written {
            definition: Rc::clone(definition),
            span,
            negated,
            form,
            is_built_in: definition.is_built_in(),
            expansion,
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
            expansion: context.expansion,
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
        let mut bindings =
            self.nnf.in_scope(context.scope).take_while(|it| it.expansion == context.expansion);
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
        variable: Option<&Rc<str>>,
        context: Context<'_>,
    ) -> usize {
        self.nnf.fixpoints.push(Fixpoint {
            node: 0,
            favours: context.owner(extremum == Extremum::Greatest),
            variable: variable.cloned(),
            first_parameter: context.depth,
            alternation_depth: 1,
            equation: None,
        });
        self.nnf.fixpoints.len() - 1
    }
}
