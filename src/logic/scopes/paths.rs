//! The walk over a path.

use super::errors;
use super::walk::{Scopes, Standpoint};
use crate::diagnostic::Result;
use crate::logic::usage::Expected;
use crate::syntax::{Path, PathKind};

/// `Some` where a path must be a single step, with the definition that wants it so, if it is not an operator.
type Single<'a> = Option<Option<&'a str>>;

impl<'a> Scopes<'a> {
    pub(super) fn path(&mut self, path: &'a Path, single: Single<'a>, at: Standpoint<'a>) -> Result<u32> {
        self.count(1, at);
        match &*path.kind {
            PathKind::Bare(word) if self.use_as_name(word) => {}
            PathKind::Bare(word) => {
                if let Some(parameter) = self.parameters.paths.iter().position(|path| path == word) {
                    self.hole(parameter, path.span, at);
                    if single.is_some() {
                        self.tallies[parameter].usage.stands = Expected::Step;
                    }
                }
            }
            PathKind::By(_) => {}
            PathKind::Step { names, .. } => {
                self.count(names.as_ref().map_or(0, Vec::len) as u64, at);
                let last = names.iter().flatten().flatten().next_back();
                let is_listed = last.is_some_and(|it| it.word().span.end == path.span.end);
                self.terms(names.iter().flatten().flatten()).map_err(|error| match is_listed {
                    true => errors::or_else(error, "either of two actions is written `a | b`"),
                    false => error,
                })?;
            }
            PathKind::Not(inner) => _ = self.path(inner, Some(None), at)?,
            PathKind::Weak(step) if !step.is_one_step() => return Err(errors::weak_path(step.span)),
            PathKind::Weak(step) => {
                self.count(8, at);
                self.path(step, Some(None), at)?;
            }
            PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) if single.is_some() => {
                return Err(errors::not_one_step(path.span, single.flatten()));
            }
            PathKind::Test(condition) => _ = self.formula(condition, at)?,
            PathKind::Exists { variables, body, .. } => {
                self.variables.extend(variables);
                self.path(body, Some(None), at)?;
                self.variables.truncate(self.variables.len() - variables.len());
            }
            PathKind::Together(actions) => {
                let each = at.copied(orders(actions));
                actions.iter().try_for_each(|action| self.path(action, Some(None), each).map(drop))?;
            }
            PathKind::Sequence(parts) | PathKind::Choice(parts) | PathKind::Both(parts) => {
                parts.iter().try_for_each(|part| self.path(part, single, at).map(drop))?;
            }
            PathKind::Star(inner) | PathKind::Plus(inner) => _ = self.path(inner, None, at)?,
        }
        Ok(path.depth)
    }
}

/// In how many orders a label can have the names of these actions.
fn orders(actions: &[Path]) -> u64 {
    let mut alike = foldhash::HashMap::default();
    let counts = actions.iter().filter_map(|action| match &*action.kind {
        PathKind::Step { tag, names: Some(names) } if !names.is_empty() => {
            Some(*alike.entry((tag, names.len())).and_modify(|count| *count += 1).or_insert(1))
        }
        _ => None,
    });
    counts.fold(1, u64::saturating_mul)
}
