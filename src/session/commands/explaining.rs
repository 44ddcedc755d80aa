//! The commands that explain a verdict.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::explain::{self, Proof};
use crate::model::{Location, Model, unknown_location};
use crate::outcome::Outcome;
use crate::session::asked::Asked;
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{FixpointChoice, Query, StateTerm};

/// The state that `written` names, with or without what it holds.
pub(super) fn location(model: &dyn Model, written: &StateTerm) -> Result<Location, Diagnostic> {
    match model.locations().listed() {
        Some(total) if written.arguments.is_empty() => (0..total as u32)
            .map(Location)
            .find(|&location| model.location_name(location) == *written.location.text)
            .ok_or_else(|| unknown_location(model, &written.location)),
        _ => Ok(model.location(model.state(written)?.orbit)),
    }
}

impl Workspace {
    /// Does `work` on the given query or the last, which is the last from then on if that succeeds.
    pub fn about<T>(
        &mut self,
        query: Option<&Query>,
        run: &mut Run<'_>,
        work: impl FnOnce(&Asked, &mut Run<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let asked = self.asked(query, run)?;
        let result = work(&asked, run)?;
        self.last_query = Some(asked);
        Ok(result)
    }

    pub fn why(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        self.about(query, run, |asked, run| {
            Ok(Outcome::Explained(Box::new(asked.why(run)?), asked.file.clone()))
        })
    }

    pub fn proof(
        &mut self,
        at: Option<usize>,
        depth: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        self.about(None, run, |asked, run| {
            asked.prepare(run)?;
            let (game, kept) = (&mut *asked.game.borrow_mut(), &mut *asked.proof.borrow_mut());
            if let (Some(at), Some(proof)) = (at, kept.as_mut().filter(|proof| proof.is_of(game))) {
                return proof.view(game, at, depth, &run.budget).map(Outcome::Proof);
            }
            // The numbers are those of the screen that `proof` alone shows.
            let mut proof = Proof::new(game, &run.budget)?;
            let mut view = proof.view(game, 1, depth.filter(|_| at.is_none()), &run.budget)?;
            if let Some(at) = at {
                view = proof.view(game, at, depth, &run.budget)?;
            }
            *kept = Some(proof);
            Ok(Outcome::Proof(view))
        })
    }

    pub fn strategy(&mut self, at: Option<&StateTerm>, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        self.about(None, run, |asked, run| {
            let at = at.map(|written| location(&*asked.game.borrow().setup.model, written)).transpose()?;
            asked.prepare(run)?;
            explain::strategy(&mut asked.game.borrow_mut(), at, &run.budget).map(Outcome::Strategy)
        })
    }

    pub fn states(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        self.about(query, run, |asked, run| {
            explain::states(&mut asked.game.borrow_mut(), &run.budget).map(Outcome::States)
        })
    }

    pub fn stages(
        &mut self,
        of: Option<&FixpointChoice>,
        query: Option<&Query>,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        self.about(query, run, |asked, run| {
            Ok(Outcome::Stages(Rc::new(explain::stages(&mut asked.game.borrow_mut(), of, &run.budget)?)))
        })
    }
}
