//! What the word of a call means, and whether its arguments fit.
//!
//! The first of these wins: a recursion variable, a parameter, an equation of the same block, the user's definition,
//! the prelude's.

use std::rc::Rc;

use super::errors;
use super::formulas::built_in;
use super::walk::{Scopes, Standpoint};
use crate::diagnostic::{Diagnostic, Result};
use crate::logic::call::{Call, Passed};
use crate::logic::definition::{Definition, Provenance};
use crate::logic::fairness::{self, FAIR_PROPERTIES};
use crate::logic::usage::{Expected, Polarity, Usage};
use crate::syntax::{Term, Word};

impl<'a> Scopes<'a> {
    pub(super) fn call(&mut self, call: &Call<'a>, at: Standpoint<'a>) -> Result<u32> {
        let callee = call.callee;
        self.count(call.arguments.len() as u64, at);
        if let Some(index) = self.recursion.iter().rposition(|bound| bound.variable == callee) {
            let bound = &self.recursion[index];
            if index < at.out_of_reach {
                return Err(errors::used_both_ways(call, at.negated_by));
            } else if bound.is_negated != at.is_negated {
                return Err(errors::negated(call, at.negated_by));
            }
            return self.names_only(call, bound.arity);
        }
        if let Some(parameter) = self.formula_parameter(callee).filter(|_| call.is_bare()) {
            if self.tallies[parameter].as_formula.is_none() {
                self.tallies[parameter].as_formula = Some(self.named(call, at).map(drop));
            }
            self.hole(parameter, call.span, at);
            let namesake = self.uses.get(&callee.text).map_or((0, 0), |it| (it.size, it.depth));
            self.count(namesake.0, at);
            return Ok(namesake.1);
        }
        if let Some((index, _, &arity)) = self.siblings.and_then(|all| all.get_full(&callee.text)) {
            self.sibling_calls.push((index, at.polarity, call.span));
            return self.names_only(call, arity);
        }
        self.named(call, at)
    }

    fn formula_parameter(&self, word: &Word) -> Option<usize> {
        self.round_parameter(word).filter(|_| self.takes_formulas)
    }

    fn names_only(&mut self, call: &Call<'a>, arity: usize) -> Result<u32> {
        errors::if_unfit(call, &vec![Usage::default(); arity], None)?;
        if !call.fairness.is_empty() {
            return Err(errors::takes_no_fairness(call, false));
        }
        call.arguments.iter().try_fold(0, |_, &passed| self.name_argument(call, passed))
    }

    fn name_argument(&mut self, call: &Call<'a>, passed: Passed<'a>) -> Result<u32> {
        match passed {
            Passed::Term(term) => self.terms([term]),
            Passed::Formula(formula) => Err(errors::name_wanted(call.callee, formula.span)),
        }
    }

    fn named(&mut self, call: &Call<'a>, at: Standpoint<'a>) -> Result<u32> {
        let definition = self.definition_of(call)?;
        self.count(definition.size, at);
        let (paths, round) = definition.usages.split_at(definition.paths.len());
        let mut depth = 0;
        for (index, (path, usage)) in call.all_paths().zip(paths).enumerate() {
            let wanted_by = if index < call.paths.len() { &*call.callee.text } else { "fair" };
            let single =
                (usage.stands == Expected::Step || index >= call.paths.len()).then_some(Some(wanted_by));
            depth = depth.max(self.path(path, single, at.copied(usage.copies))?);
        }
        for (&passed, usage) in call.arguments.iter().zip(round) {
            depth = depth.max(self.argument(call, passed, *usage, at)?);
        }
        self.uses.insert(call.key(), Rc::clone(&definition));
        Ok(definition.depth + depth)
    }

    fn definition_of(&self, call: &Call<'a>) -> Result<Rc<Definition>> {
        let text = &call.callee.text;
        let found = self.known.own.get(text).or(self.known.prelude.get(text));
        let definition = found.ok_or_else(|| self.unknown(call.callee))?;
        errors::if_unfit(call, &definition.usages, Some(definition))?;
        if call.fairness.is_empty() {
            return Ok(Rc::clone(definition));
        } else if !definition.is_built_in() || !FAIR_PROPERTIES.contains(&&**text) {
            return Err(errors::takes_no_fairness(call, definition.is_built_in()));
        }
        let strengths = call.fairness.iter().map(|assumption| assumption.is_strong).collect();
        let made =
            || built_in(&fairness::statement(call), &Provenance::Fairness(strengths)).into_values().next();
        self.uses.get(&call.key()).cloned().or_else(made).ok_or_else(|| errors::too_large(call.span))
    }

    fn argument(
        &mut self,
        call: &Call<'a>,
        passed: Passed<'a>,
        usage: Usage,
        at: Standpoint<'a>,
    ) -> Result<u32> {
        let mut inside = at.copied(usage.copies);
        if usage.polarity.odd {
            let turned =
                if usage.polarity == Polarity::BOTH { self.both_ways(inside) } else { inside.negated() };
            inside = Standpoint { negated_by: Some(call.callee), ..turned };
        }
        match (usage.stands, passed) {
            (Expected::Name, _) | (Expected::Either, Passed::Term(Term::Name(_))) => {
                self.name_argument(call, passed)
            }
            (_, Passed::Formula(formula)) => self.formula(formula, inside),
            (_, Passed::Term(Term::Name(name))) => Err(errors::formula_wanted(call.callee, name)),
            (Expected::Either, Passed::Term(Term::Variable(word))) if self.is_variable(word) => {
                if let Some(parameter) = self.formula_parameter(word) {
                    self.tallies[parameter].usage.stands = Expected::Either;
                    self.hole(parameter, word.span, inside);
                }
                Ok(0)
            }
            (_, Passed::Term(Term::Variable(word))) => {
                self.call(&Call::bare(word), inside).map_err(|error| {
                    let text = &word.text;
                    match FAIR_PROPERTIES.contains(&&*call.callee.text)
                        && error.message.starts_with("there is no")
                    {
                        true => errors::or_else(
                            error,
                            &format!("that a step is sure to come is `inevitably[{text}]`"),
                        ),
                        false => error,
                    }
                })
            }
        }
    }

    fn unknown(&self, callee: &Word) -> Diagnostic {
        if self.is_variable(callee) {
            return errors::name_as_formula(callee);
        } else if self.parameters.paths.contains(callee) {
            return errors::path_misplaced(callee, "formula");
        }
        let recursion = self.recursion.iter().map(|bound| &bound.variable.text);
        let siblings = self.siblings.into_iter().flat_map(|all| all.keys());
        // One letter is near to each of CTL's names.
        let prelude = self.known.prelude.keys().filter(|name| name.len() > 2);
        errors::unknown(callee, recursion.chain(siblings).chain(self.known.own.keys()).chain(prelude))
    }
}
