//! Each operator of a formula as a node, with negations pushed inwards and named formulas expanded.

use std::rc::Rc;

use super::translator::{Context, Translator};
use crate::diagnostic::Span;
use crate::logic::definition::Definition;
use crate::logic::nnf::Kind;
use crate::logic::slot::{NodeId, Slot};
use crate::logic::written::Form;
use crate::syntax::{Formula, FormulaKind, Quantifier, Sort, Term, Word};

impl Translator<'_> {
    /// A definition's body sees only its parameters, so nothing is captured.
    pub fn expand(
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

    pub fn formula(&mut self, formula: &Formula, context: Context<'_>) -> NodeId {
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
            FormulaKind::Foreign { dialect, text, body } => {
                let id = self.formula(body, Context { dialect: Some(*dialect), ..context });
                if context.dialect.is_some() {
                    self.nnf.nodes[id as usize].written.spelling = Some(Rc::clone(text));
                }
                return id;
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
            FormulaKind::Quantified { quantifier, variables, sorts, body } => {
                return self.quantified(*quantifier, variables, sorts, body, formula.span, context);
            }
            FormulaKind::Modal { modality, path, body } => {
                return self.modal(*modality, path, body, formula.span, context);
            }
            FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body } => {
                let fixpoint = self.open_fixpoint(*extremum, Some(variable), context);
                let inner = parameters
                    .iter()
                    .zip(sorts)
                    .fold(context, |inner, parameter| self.bind(parameter, inner));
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
        let id = self.push(kind, formula.span, form, context);
        self.nnf.nodes[id as usize].written.operands = operands(formula);
        id
    }

    fn implication(&mut self, premise: &Formula, conclusion: &Formula, context: Context<'_>) -> Kind {
        let parts = vec![self.formula(premise, context.negate()), self.formula(conclusion, context)];
        Kind::Junction { owner: context.owner(true), parts, spans: vec![premise.span, conclusion.span] }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        variables: &[Word],
        sorts: &[Option<Sort>],
        body: &Formula,
        span: Span,
        context: Context<'_>,
    ) -> NodeId {
        let owner =
            (quantifier != Quantifier::Fresh).then(|| context.owner(quantifier == Quantifier::Exists));
        let mut contexts = vec![context];
        for (index, variable) in variables.iter().zip(sorts).enumerate() {
            contexts.push(self.bind(variable, contexts[index]));
        }
        let innermost = self.formula(body, contexts[variables.len()]);
        variables.iter().enumerate().rev().fold(innermost, |body, (index, variable)| {
            let (span, form) = match index {
                0 => (span, Form::Plain),
                _ => (variable.span.to(span), Form::LaterVariable(quantifier)),
            };
            self.push(
                Kind::Pick {
                    owner,
                    variable: Rc::clone(&variable.text),
                    range: self.range(&sorts[index]),
                    body,
                },
                span,
                form,
                contexts[index],
            )
        })
    }
}

fn operands(formula: &Formula) -> [Option<Rc<str>>; 2] {
    let variable = |term: &Term| matches!(term, Term::Variable(_)).then(|| Rc::clone(&term.word().text));
    match &*formula.kind {
        FormulaKind::Compare { left, right, .. } => [variable(left), variable(right)],
        FormulaKind::Unseen(term) => [variable(term), None],
        _ => [None, None],
    }
}
