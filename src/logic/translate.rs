//! Builds the negation-free form: pushes negations in, expands definitions, and turns paths into fixpoints.

use std::rc::Rc;

use super::nnf::{Fixpoint, Mention, Node};
use super::written::{Binding, Piece, WrittenModality};
use super::{Action, Definition, Form, Kind, Nnf, NodeId, Pattern, Slot, Written};
use crate::diagnostic::{Place, Span};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::{
    Dialect, Extremum, Formula, FormulaKind, Modality, Path, PathKind, Quantifier, Term, Word,
};

pub fn translate(definition: &Rc<Definition>, arguments: &[Name]) -> Nnf {
    let mut names = definition.support();
    let slots: Vec<Slot> = arguments.iter().map(|name| names.insert_full(name.clone()).0 as Slot).collect();
    let depth = names.len() as u32;
    let nnf = Nnf {
        nodes: Vec::new(),
        root: 0,
        fixpoints: Vec::new(),
        names,
        tags: <_>::default(),
        mentions: Vec::new(),
        modalities: Vec::new(),
        bindings: Vec::new(),
        pieces: Vec::new(),
    };
    let mut translator = Translator { nnf, recursion: Vec::new() };
    translator.nnf.root = translator.expand(definition, &slots, depth, false);
    translator.nnf
}

/// What surrounds a part of a formula.
#[derive(Clone, Copy)]
struct Context<'a> {
    definition: &'a Rc<Definition>,
    scope: Option<u32>,
    depth: u32,
    negated: bool,
    dialect: Option<Dialect>,
}

impl Context<'_> {
    /// The owner of an operator that Defender owns if `existential`, before any negation.
    fn owner(self, existential: bool) -> Player {
        Player::claiming(existential != self.negated)
    }

    fn negate(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

/// The regular modality that is being taken apart.
#[derive(Clone, Copy)]
struct Regular<'a> {
    context: Context<'a>,
    modality: Modality,
    whole: Span,
    body: Span,
}

struct Translator {
    nnf: Nnf,
    /// The recursion variables in scope, innermost last.
    recursion: Vec<(Rc<str>, usize)>,
}

impl Translator {
    fn push(&mut self, kind: Kind, span: Span, form: Form, context: Context<'_>) -> NodeId {
        let Context { definition, scope, depth, negated, .. } = context;
        let written =
            Written { definition: Rc::clone(definition), span, negated, form, scope, is_direction: false };
        self.nnf.nodes.push(Node { kind, depth, live: Vec::new(), written });
        self.nnf.nodes.len() as NodeId - 1
    }

    fn alias<'a>(&mut self, variable: &Word, slot: Slot, context: Context<'a>) -> Context<'a> {
        self.nnf.bindings.push(Binding { variable: Rc::clone(&variable.text), slot, outer: context.scope });
        Context { scope: Some(self.nnf.bindings.len() as u32 - 1), ..context }
    }

    fn bind<'a>(&mut self, variable: &Word, context: Context<'a>) -> Context<'a> {
        Context { depth: context.depth + 1, ..self.alias(variable, context.depth, context) }
    }

    fn variable(&self, variable: &Word, context: Context<'_>) -> Option<Slot> {
        let mut bindings = self.nnf.in_scope(context.scope);
        bindings.find(|binding| binding.variable == variable.text).map(|binding| binding.slot)
    }

    fn slot(&self, term: &Term, context: Context<'_>) -> Slot {
        let slot = match term.name() {
            Some(name) => self.nnf.names.get_index_of(&name).map(|index| index as Slot),
            None => self.variable(term.word(), context),
        };
        slot.expect("a definition's scopes are checked")
    }

    fn slots(&self, terms: &[Term], context: Context<'_>) -> Vec<Slot> {
        terms.iter().map(|term| self.slot(term, context)).collect()
    }

    /// A definition's body sees only its parameters, so nothing is captured.
    fn expand(
        &mut self,
        definition: &Rc<Definition>,
        arguments: &[Slot],
        depth: u32,
        negated: bool,
    ) -> NodeId {
        let mut context = Context { definition, scope: None, depth, negated, dialect: None };
        for (parameter, &slot) in definition.parameters.iter().zip(arguments) {
            context = self.alias(parameter, slot, context);
        }
        let outer = std::mem::take(&mut self.recursion);
        let node = self.formula(&definition.body, context);
        self.recursion = outer;
        node
    }

    fn formula(&mut self, formula: &Formula, context: Context<'_>) -> NodeId {
        let Context { negated, .. } = context;
        let mut form = Form::Plain;
        let kind = match &*formula.kind {
            FormulaKind::Truth(value) => Kind::Truth(*value != negated),
            FormulaKind::Compare { left, right, equal } => Kind::Compare {
                left: self.slot(left, context),
                right: self.slot(right, context),
                equal: *equal != negated,
            },
            FormulaKind::Unseen(term) => Kind::Unseen { slot: self.slot(term, context), unseen: !negated },
            FormulaKind::Not(body) => return self.formula(body, context.negate()),
            FormulaKind::Foreign { dialect, body, .. } => {
                return self.formula(body, Context { dialect: Some(*dialect), ..context });
            }
            FormulaKind::And(parts) | FormulaKind::Or(parts) => Kind::Junction {
                owner: context.owner(matches!(*formula.kind, FormulaKind::Or(_))),
                parts: parts.iter().map(|part| self.formula(part, context)).collect(),
                spans: parts.iter().map(|part| part.span).collect(),
            },
            FormulaKind::Implies(premise, conclusion) => {
                form = Form::Implication;
                self.implication(premise, conclusion, context)
            }
            FormulaKind::Equivalent(left, right) => {
                form = Form::Equivalence;
                let directions = [(left, right), (right, left)].map(|(premise, conclusion)| {
                    let kind = self.implication(premise, conclusion, context);
                    let id = self.push(kind, formula.span, Form::Implication, context);
                    self.nnf.nodes[id as usize].written.is_direction = true;
                    id
                });
                let (owner, spans) = (context.owner(false), vec![formula.span; 2]);
                Kind::Junction { owner, parts: directions.into(), spans }
            }
            FormulaKind::Quantified { quantifier, variables, body } => {
                return self.quantified(*quantifier, variables, body, formula.span, context);
            }
            FormulaKind::Modal { modality, path, body } => {
                return self.modal(*modality, path, body, formula.span, context);
            }
            FormulaKind::Fixpoint { extremum, variable, parameters, arguments, body } => {
                let fixpoint = self.open_fixpoint(*extremum, Some(variable), context);
                let inner = parameters.iter().fold(context, |inner, parameter| self.bind(parameter, inner));
                self.recursion.push((Rc::clone(&variable.text), fixpoint));
                let body = self.formula(body, inner);
                self.recursion.pop();
                self.nnf.fixpoints[fixpoint].node =
                    self.push(Kind::Unfold { fixpoint, body }, formula.span, form, inner);
                Kind::Call { fixpoint, arguments: self.slots(arguments, context) }
            }
            FormulaKind::Call { callee, arguments } => {
                let arguments = self.slots(arguments, context);
                match self.recursion.iter().rev().find(|(variable, _)| *variable == callee.text) {
                    Some(&(_, fixpoint)) => Kind::Call { fixpoint, arguments },
                    None => {
                        return self.expand(
                            &context.definition.uses[&callee.text],
                            &arguments,
                            context.depth,
                            negated,
                        );
                    }
                }
            }
        };
        self.push(kind, formula.span, form, context)
    }

    fn implication(&mut self, premise: &Formula, conclusion: &Formula, context: Context<'_>) -> Kind {
        let parts = vec![self.formula(premise, context.negate()), self.formula(conclusion, context)];
        Kind::Junction { owner: context.owner(true), parts, spans: vec![premise.span, conclusion.span] }
    }

    fn modal(
        &mut self,
        modality: Modality,
        path: &Path,
        body: &Formula,
        span: Span,
        context: Context<'_>,
    ) -> NodeId {
        let then = self.formula(body, context);
        let last = if is_one_step(path) {
            let owner = context.owner(modality == Modality::Diamond);
            let kind = Kind::Modal { owner, action: self.action(path, context), body: then };
            self.push(kind, span, Form::Plain, context)
        } else {
            let body = Span { start: body_start(path, context), end: span.end };
            self.path(path, then, None, Regular { context, modality, whole: path.span, body })
        };
        self.nnf.modalities.push(WrittenModality {
            definition: Rc::clone(context.definition),
            span,
            path: path.span,
            body: body.span,
            is_claimed_box: modality == Modality::Box && !context.negated,
            conclusion: then,
            last,
        });
        last
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        variables: &[Word],
        body: &Formula,
        span: Span,
        context: Context<'_>,
    ) -> NodeId {
        let owner =
            (quantifier != Quantifier::Fresh).then(|| context.owner(quantifier == Quantifier::Exists));
        let mut contexts = vec![context];
        for (index, variable) in variables.iter().enumerate() {
            contexts.push(self.bind(variable, contexts[index]));
        }
        let innermost = self.formula(body, contexts[variables.len()]);
        variables.iter().enumerate().rev().fold(innermost, |body, (index, variable)| {
            let (span, form) = match index {
                0 => (span, Form::Plain),
                _ => (variable.span.to(span), Form::LaterVariable(quantifier)),
            };
            self.push(
                Kind::Pick { owner, variable: Rc::clone(&variable.text), body },
                span,
                form,
                contexts[index],
            )
        })
    }

    fn open_fixpoint(&mut self, extremum: Extremum, variable: Option<&Word>, context: Context<'_>) -> usize {
        self.nnf.fixpoints.push(Fixpoint {
            node: 0,
            favours: context.owner(extremum == Extremum::Greatest),
            variable: variable.map(|word| Rc::clone(&word.text)),
            first_parameter: context.depth,
            alternation_depth: 1,
        });
        self.nnf.fixpoints.len() - 1
    }

    fn piece(&mut self, path: &Path, add_star: bool, next: Option<u32>) -> u32 {
        let is_infix = matches!(*path.kind, PathKind::Sequence(_) | PathKind::Choice(_));
        self.nnf.pieces.push(Piece { span: path.span, is_infix, add_star, next });
        self.nnf.pieces.len() as u32 - 1
    }

    /// `[path] then` or `<path> then`, where `next` lists the pieces of the modality after `path`.
    fn path(&mut self, path: &Path, then: NodeId, next: Option<u32>, regular: Regular<'_>) -> NodeId {
        let Regular { context, modality, whole, body } = regular;
        let owner = context.owner(modality == Modality::Diamond);
        let rest = self.piece(path, false, next);
        let form = |rest, repeats| Form::Path { modality, whole, rest, body, repeats };
        let kind = match &*path.kind {
            PathKind::Sequence(parts) => {
                let (mut then, mut next) = (then, next);
                for part in parts.iter().rev() {
                    then = self.path(part, then, next, regular);
                    next = Some(self.piece(part, false, next));
                }
                return then;
            }
            PathKind::Choice(parts) if !is_one_step(path) => Kind::Junction {
                owner,
                parts: parts.iter().map(|part| self.path(part, then, next, regular)).collect(),
                spans: parts.iter().map(|part| part.span).collect(),
            },
            PathKind::Star(round) | PathKind::Plus(round) => {
                let extremum = if modality == Modality::Box { Extremum::Greatest } else { Extremum::Least };
                let fixpoint = self.open_fixpoint(extremum, None, context);
                let is_star = matches!(*path.kind, PathKind::Star(_));
                let more = if is_star { rest } else { self.piece(round, true, next) };
                let call = || Kind::Call { fixpoint, arguments: Vec::new() };
                let leave_or = |this: &mut Self, again| {
                    let junction =
                        Kind::Junction { owner, parts: vec![then, again], spans: vec![body, round.span] };
                    this.push(junction, path.span, form(more, true), context)
                };
                let again = self.push(call(), path.span, form(rest, false), context);
                let body = if is_star {
                    let once = self.path(round, again, Some(more), regular);
                    leave_or(self, once)
                } else {
                    let after_once = leave_or(self, again);
                    self.path(round, after_once, Some(more), regular)
                };
                self.nnf.fixpoints[fixpoint].node =
                    self.push(Kind::Unfold { fixpoint, body }, path.span, form(rest, false), context);
                call()
            }
            _ => Kind::Modal { owner, action: self.action(path, context), body: then },
        };
        self.push(kind, path.span, form(rest, false), context)
    }

    fn action(&mut self, path: &Path, context: Context<'_>) -> Action {
        let (tag, names) = match &*path.kind {
            PathKind::Not(inner) => return Action::Not(Box::new(self.action(inner, context))),
            PathKind::Choice(parts) => {
                return Action::Any(parts.iter().map(|part| self.action(part, context)).collect());
            }
            PathKind::Bare(word) => match self.variable(word, context) {
                Some(slot) => (None, Some(vec![Some(slot)])),
                None => (Some(word), None),
            },
            PathKind::Step { tag, names } => {
                let slot = |term: &Option<Term>| term.as_ref().map(|term| self.slot(term, context));
                (tag.as_ref(), names.as_ref().map(|names| names.iter().map(slot).collect()))
            }
            PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) => {
                unreachable!("not a single step")
            }
        };
        let tag = tag.map(|word| Rc::clone(&word.text));
        let place = Place::new(&context.definition.source, path.span);
        let first_slot: Option<Slot> = names.as_ref().and_then(|names: &Vec<_>| *names.first()?);
        self.nnf.mentions.push(Mention {
            tag: tag.clone(),
            arity: names.as_ref().map(Vec::len),
            dialect: context.dialect,
            first_name: first_slot.and_then(|slot| self.nnf.names.get_index(slot as usize).cloned()),
            bare_variable: match &*path.kind {
                PathKind::Bare(word) if tag.is_none() => Some(Rc::clone(&word.text)),
                _ => None,
            },
            place,
        });
        Action::Is(Pattern { tag: tag.map(|text| self.nnf.tags.insert_full(text).0 as u32), names })
    }
}

fn is_one_step(path: &Path) -> bool {
    match &*path.kind {
        PathKind::Bare(_) | PathKind::Step { .. } | PathKind::Not(_) => true,
        PathKind::Choice(parts) => parts.iter().all(is_one_step),
        PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) => false,
    }
}

/// Where the body after `path` starts, with any brackets, which its own span leaves out.
fn body_start(path: &Path, context: Context<'_>) -> u32 {
    use crate::syntax::{Token, lexer::Lexer};
    let mut after = Lexer::starting_at(&context.definition.source.text, path.span.end as usize)
        .filter(|(token, _)| !token.is_layout() && !matches!(token, Token::CloseParen | Token::Dot));
    after.nth(1).map_or(path.span.end, |(_, span)| span.start)
}
