//! The commands that explain a verdict.

use std::rc::Rc;

use crate::diagnostic::Result;
use crate::explain::{self, Proof, ProofView};
use crate::model::{Location, Model, unknown_location};
use crate::outcome::Outcome;
use crate::session::asked::{Decision, SolvedCheck};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{FixpointChoice, Query, StateTerm};

/// The state that `written` names, with or without what it holds.
pub(super) fn location(model: &dyn Model, written: &StateTerm) -> Result<Location> {
    match model.locations().listed() {
        Some(total) if written.arguments.is_empty() => (0..total as u32)
            .map(Location)
            .find(|&location| model.location_name(location) == *written.location.text)
            .ok_or_else(|| unknown_location(model, &written.location)),
        _ => model.written_location(written),
    }
}

impl SolvedCheck {
    fn proof(&self, at: Option<usize>, depth: Option<usize>, run: &mut Run<'_>) -> Result<ProofView> {
        self.prepare(run)?;
        let (game, kept) = (&mut *self.game.borrow_mut(), &mut *self.proof.borrow_mut());
        if let (Some(at), Some(proof)) = (at, kept.as_mut().filter(|proof| proof.is_of(game))) {
            return proof.view(game, at, depth, &run.budget);
        }
        // The numbers are those of the screen that `proof` alone shows.
        let mut proof = Proof::new(game, &run.budget)?;
        let mut view = proof.view(game, 1, depth.filter(|_| at.is_none()), &run.budget)?;
        if let Some(at) = at {
            view = proof.view(game, at, depth, &run.budget)?;
        }
        *kept = Some(proof);
        Ok(view)
    }
}

impl Workspace {
    pub fn why(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome> {
        let mut asked = self.asked(query, run)?;
        let was_current = asked.revision == Some(self.revision);
        let outcome = match &asked.decision {
            Decision::Check(solved) => Outcome::Explained(Box::new(solved.why(run)?)),
            Decision::Comparison(solved) => solved.outcome(&asked, self.explain_comparison(solved, run)?),
        };
        // Naming a difference changes no model.
        asked.revision = was_current.then_some(self.revision);
        self.last_query = Some(asked);
        Ok(outcome)
    }

    pub fn proof(&mut self, at: Option<usize>, depth: Option<usize>, run: &mut Run<'_>) -> Result<Outcome> {
        self.about(None, run, |asked, run| match &asked.decision {
            Decision::Check(solved) => solved.proof(at, depth, run).map(Outcome::Proof),
            Decision::Comparison(solved) => Ok(solved.outcome(asked, solved.proof(at, depth, run)?)),
        })
    }

    pub fn strategy(&mut self, at: Option<&StateTerm>, run: &mut Run<'_>) -> Result<Outcome> {
        self.about(None, run, |asked, run| match &asked.decision {
            Decision::Check(solved) => {
                let at =
                    at.map(|written| location(&*solved.game.borrow().setup.model, written)).transpose()?;
                solved.prepare(run)?;
                explain::strategy(&mut solved.game.borrow_mut(), at, &run.budget).map(Outcome::Strategy)
            }
            Decision::Comparison(solved) => Ok(solved.outcome(asked, solved.strategy(at, run)?)),
        })
    }

    pub fn states(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome> {
        self.about(query, run, |asked, run| {
            explain::states(&mut asked.check()?.game.borrow_mut(), &run.budget).map(Outcome::States)
        })
    }

    pub fn stages(
        &mut self,
        of: Option<&FixpointChoice>,
        query: Option<&Query>,
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        self.about(query, run, |asked, run| {
            let stages = explain::stages(&mut asked.check()?.game.borrow_mut(), of, &run.budget)?;
            Ok(Outcome::Stages(Rc::new(stages)))
        })
    }
}
