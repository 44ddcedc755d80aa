//! Each operator of a formula as a node, with negations pushed inwards and named formulas expanded.

use std::rc::Rc;

use super::context::{BoundFixpoint, Context};
use super::translator::Translator;
use crate::diagnostic::Span;
use crate::logic::call::Call;
use crate::logic::nnf::Kind;
use crate::logic::slot::NodeId;
use crate::logic::written::Form;
use crate::syntax::{Formula, FormulaKind, Quantifier, Sort, Term, Word};

impl Translator<'_> {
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
            FormulaKind::State(test) => self.state_test(test, formula.span, context),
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
                spans: parts.iter().map(|part| context.excerpt(part.span)).collect(),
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
                let (owner, spans) = (context.owner(false), vec![context.excerpt(formula.span); 2]);
                Kind::Junction { owner, parts: directions.into(), spans }
            }
            FormulaKind::Quantified { quantifier, variables, sorts, body } => {
                return self.quantified(*quantifier, variables, sorts, body, formula.span, context);
            }
            FormulaKind::Modal { modality, path, body } => {
                return self.modal(*modality, path, body, formula.span, context);
            }
            FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body } => {
                let fixpoint = self.open_fixpoint(*extremum, Some(&variable.text), context);
                let inner = parameters
                    .iter()
                    .zip(sorts)
                    .fold(context, |inner, parameter| self.bind(parameter, inner));
                let recursion = Some(&BoundFixpoint { variable, fixpoint, outer: context.recursion });
                let body = self.formula(body, Context { recursion, ..inner });
                self.nnf.fixpoints[fixpoint].node =
                    self.push(Kind::Unfold { fixpoint, body }, formula.span, form, inner);
                Kind::Call { fixpoint, arguments: self.slots(arguments, context) }
            }
            FormulaKind::Call { .. } | FormulaKind::Apply(_) => {
                return self.call(&Call::of(formula), context);
            }
        };
        let id = self.push(kind, formula.span, form, context);
        self.nnf.nodes[id as usize].written.operands = operands(formula);
        id
    }

    fn implication(&mut self, premise: &Formula, conclusion: &Formula, context: Context<'_>) -> Kind {
        let parts = vec![self.formula(premise, context.negate()), self.formula(conclusion, context)];
        Kind::Junction {
            owner: context.owner(true),
            parts,
            spans: [premise, conclusion].map(|part| context.excerpt(part.span)).into(),
        }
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
