//! The commands that explain a verdict or draw it.

use std::path::Path;
use std::rc::Rc;

use super::{Asked, Outcome, Run, Workspace, files};
use crate::diagnostic::Diagnostic;
use crate::explain::drawing::{self, Scope};
use crate::explain::{self, Proof, Why};
use crate::model::{Location, Model, unknown_location};
use crate::picture::{Format, Picture};
use crate::syntax::{Drawing, Query, StateTerm, Word};
use crate::words::count;

impl Asked {
    /// Builds what the quickest strategy needs, and says whether it is known to be the quickest.
    /// Meeting a limit on the way is no failure, so what follows gets a budget of its own.
    pub(super) fn prepare(&self, run: &mut Run<'_>) -> Result<bool, Diagnostic> {
        let is_shortest = self.game.borrow_mut().find_shortest(&run.budget)?;
        run.budget = run.budget.renewed();
        Ok(is_shortest)
    }

    fn why(&self, run: &mut Run<'_>) -> Result<Why, Diagnostic> {
        let is_shortest = self.prepare(run)?;
        explain::why(&mut self.game.borrow_mut(), is_shortest, &run.budget)
    }
}

/// The state that `written` names, with or without what it holds.
fn location(model: &dyn Model, written: &StateTerm) -> Result<Location, Diagnostic> {
    match model.location_count() {
        Some(total) if written.arguments.is_empty() => (0..total as u32)
            .map(Location)
            .find(|&location| model.location_name(location) == *written.location.text)
            .ok_or_else(|| unknown_location(model, &written.location)),
        _ => Ok(model.location(model.state(written)?.orbit)),
    }
}

impl Workspace {
    /// Does `work` on the given query or the last, which is the last from then on if that succeeds.
    pub(super) fn about<T>(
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

    pub(super) fn why(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        self.about(query, run, |asked, run| {
            Ok(Outcome::Explained(Box::new(asked.why(run)?), asked.file.clone()))
        })
    }

    pub(super) fn proof(
        &mut self,
        at: Option<usize>,
        depth: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        self.about(None, run, |asked, run| {
            asked.prepare(run)?;
            let (game, kept) = (&mut *asked.game.borrow_mut(), &mut *asked.proof.borrow_mut());
            if let (Some(at), Some(proof)) = (at, kept.as_mut()) {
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

    pub(super) fn strategy(
        &mut self,
        at: Option<&StateTerm>,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        self.about(None, run, |asked, run| {
            let at = at.map(|written| location(&*asked.game.borrow().setup.model, written)).transpose()?;
            asked.prepare(run)?;
            explain::strategy(&mut asked.game.borrow_mut(), at, &run.budget).map(Outcome::Strategy)
        })
    }

    pub(super) fn states(&mut self, query: Option<&Query>, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        self.about(query, run, |asked, run| {
            explain::states(&mut asked.game.borrow_mut(), &run.budget).map(Outcome::States)
        })
    }

    pub(super) fn export(&mut self, path: &Word, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        let file = files::resolve(path, &run.place.source);
        self.about(None, run, |asked, run| {
            let (game, mut vertices) = (&mut *asked.game.borrow_mut(), 0);
            game.complete(&run.budget)?;
            let write = |out: &mut dyn std::io::Write| {
                explain::write_pgsolver(game, out, &run.budget).map(|written| vertices = written)
            };
            // If it was the user or the clock that ended the writing, that is the error to report.
            files::write_atomically(&file, write)
                .map_err(|error| run.budget.poll().err().unwrap_or(error.at(path.span)))?;
            Ok(Outcome::Wrote { file, remark: format!("a parity game of {}", count(vertices, "position")) })
        })
    }

    pub(super) fn draw(
        &mut self,
        what: &Drawing,
        path: &Word,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let format = Format::of(Path::new(&*path.text)).ok_or_else(|| {
            let error =
                Diagnostic::new("the file's ending does not say what kind of picture to draw").at(path.span);
            error.help("end it in `.svg`, in `.dot` for Graphviz, or in `.tex` for TikZ")
        })?;
        let picture = self.picture(what, run)?;
        let (text, file) = (picture.render(format)?, files::resolve(path, &run.place.source));
        files::write_atomically(&file, |out| out.write_all(text.as_bytes()))
            .map_err(|error| error.at(path.span))?;
        let cut = picture.cut.as_ref().map(|cut| format!("cut {cut}"));
        let noun = if matches!(what, Drawing::Game | Drawing::Strategy) { "position" } else { "state" };
        Ok(Outcome::Wrote { file, remark: cut.unwrap_or_else(|| count(picture.graph.node_count(), noun)) })
    }

    fn picture(&mut self, what: &Drawing, run: &mut Run<'_>) -> Result<Picture, Diagnostic> {
        let scope = match what {
            Drawing::Model(name) => {
                let model = &self.model(name)?.model;
                let walked = self
                    .activity
                    .as_ref()
                    .map(|activity| activity.whereabouts())
                    .filter(|(walked, _)| Rc::ptr_eq(walked, model));
                return drawing::model(
                    &name.text,
                    &**model,
                    walked.map(|(_, now)| model.location(now.state.orbit)),
                    &run.budget,
                );
            }
            Drawing::Why => {
                return self.about(None, run, |asked, run| Ok(drawing::why(&asked.title, &asked.why(run)?)));
            }
            Drawing::Game => Scope::Game,
            Drawing::Strategy => Scope::Strategy,
        };
        let play = self.activity.as_ref().and_then(|activity| activity.play());
        let play = play.map(|play| (Rc::clone(&play.game), play.recent_positions()));
        self.about(None, run, |asked, run| {
            asked.prepare(run)?;
            let play = play.filter(|(game, _)| Rc::ptr_eq(game, &asked.game));
            let recent = play.map(|(_, recent)| recent).unwrap_or_default();
            drawing::game(&asked.title, &mut asked.game.borrow_mut(), scope, &recent, &run.budget)
        })
    }
}
