//! The walk over each operator of a formula.

use std::rc::Rc;

use super::errors;
use super::walk::{Known, Recursion, Scopes, Standpoint};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::limits::{MAX_FORMULA_SIZE, MAX_NESTING};
use crate::logic::call::Call;
use crate::logic::definition::{Definition, Definitions, Provenance};
use crate::logic::usage::Polarity;
use crate::syntax::{Command, Formula, FormulaKind, Reader, Word, too_deep};

/// The definitions in `text`, which is fhml's own.
pub(in crate::logic) fn built_in(text: &str, provenance: &Provenance) -> Definitions {
    let (source, none) = (Source::new("the prelude", text), &Definitions::new());
    let define = |command| {
        let Command::Formula { name, parameters, body } = command else { return None };
        let checked =
            Scopes::new(Known { own: none, prelude: none }, &parameters, true).definition(&body, &source);
        let (named, provenance) = (Some(Rc::clone(&name.text)), provenance.clone());
        Some((name.text, Rc::new(Definition { name: named, provenance, ..checked.ok()? })))
    };
    Reader::new(&source).filter_map(|statement| define(statement.ok()?.command)).collect()
}

impl<'a> Scopes<'a> {
    /// Checks the whole formula. The result has no name yet, and nothing from the session but what it uses.
    pub fn definition(&mut self, body: &'a Formula, source: &Rc<Source>) -> Result<Definition> {
        let (parameters, placed) = (self.parameters, |error: Diagnostic| error.within(source));
        errors::if_repeated(parameters.paths.iter().chain(&parameters.round)).map_err(placed)?;
        let depth = self.scoped(&parameters.round, body, Standpoint::WHOLE).map_err(placed)?;
        if self.size > MAX_FORMULA_SIZE {
            return Err(placed(errors::too_large(body.span)));
        }
        Ok(Definition {
            name: None,
            paths: parameters.paths.clone(),
            parameters: parameters.round.clone(),
            body: body.clone(),
            source: Rc::clone(source),
            provenance: Provenance::User,
            usages: self.usages().map_err(placed)?,
            holes: std::mem::take(&mut self.holes),
            uses: std::mem::take(&mut self.uses),
            sorts: Rc::default(),
            names: std::mem::take(&mut self.names),
            serial: 0,
            size: self.size,
            depth,
        })
    }

    pub(super) fn formula(&mut self, formula: &'a Formula, at: Standpoint<'a>) -> Result<u32> {
        self.count(1, at);
        let inner = match &*formula.kind {
            FormulaKind::Truth(_) => 0,
            FormulaKind::Compare { left, right, .. } => {
                let advice = "a system's shared variable is tested with `@`, as in `@turn = 0`";
                let is_assignment = left.name().is_none() && right.name().is_some();
                self.terms([left, right])
                    .map_err(|it| if is_assignment { errors::or_else(it, advice) } else { it })?
            }
            FormulaKind::Unseen(term) => self.terms([term])?,
            FormulaKind::State(test) => self.terms(test.terms())?,
            FormulaKind::Not(body) => self.formula(body, at.negated())?,
            FormulaKind::Foreign { body, .. } => self.formula(body, at)?,
            FormulaKind::And(parts) | FormulaKind::Or(parts) => parts
                .iter()
                .try_fold(0, |depth, part| self.formula(part, at).map(|inner| inner.max(depth)))?,
            FormulaKind::Implies(premise, conclusion) => {
                self.formula(premise, at.negated())?.max(self.formula(conclusion, at)?)
            }
            // It stands for two implications, so each side counts twice, and is once under a negation.
            FormulaKind::Equivalent(left, right) => {
                self.count(2, at);
                let side = Standpoint { negated_by: None, ..self.both_ways(at.copied(2)) };
                self.formula(left, side)?.max(self.formula(right, side)?) + 1
            }
            FormulaKind::Quantified { variables, body, .. } => {
                self.count(variables.len() as u64, at);
                self.scoped(variables, body, at)? - 1
            }
            FormulaKind::Modal { path, body, .. } => self.path(path, None, at)?.max(self.formula(body, at)?),
            FormulaKind::Fixpoint { variable, parameters, arguments, body, .. } => {
                if parameters.len() != arguments.len() {
                    return Err(errors::missing_first_values(variable, parameters, arguments.len()));
                }
                self.count(arguments.len() as u64, at);
                self.terms(arguments)?;
                errors::if_repeated(parameters.iter())?;
                self.recursion.push(Recursion {
                    variable,
                    arity: parameters.len(),
                    is_negated: at.is_negated,
                });
                let depth = self.scoped(parameters, body, at)?;
                self.recursion.pop();
                depth
            }
            FormulaKind::Call { .. } | FormulaKind::Apply(_) => self.call(&Call::of(formula), at)?,
        };
        if inner >= MAX_NESTING { Err(too_deep(formula.span)) } else { Ok(inner + 1) }
    }

    /// For a part that counts both as it is and negated, and so may not have the recursion variables around it.
    pub(super) fn both_ways(&self, at: Standpoint<'a>) -> Standpoint<'a> {
        Standpoint { polarity: Polarity::BOTH, out_of_reach: self.recursion.len(), ..at }
    }

    fn scoped(&mut self, variables: &'a [Word], body: &'a Formula, at: Standpoint<'a>) -> Result<u32> {
        let outer = self.variables.len();
        self.variables.extend(variables);
        if self.variables.len() > MAX_NESTING as usize {
            return Err(too_deep(self.variables[MAX_NESTING as usize].span));
        }
        let depth = self.formula(body, at)?;
        self.variables.truncate(outer);
        Ok(depth + variables.len() as u32)
    }
}
