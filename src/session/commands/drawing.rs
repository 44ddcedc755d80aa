//! `draw` and `export`.

use std::path::Path;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::explain::drawing::{self, Coverage, Options, Surveyed};
use crate::explain::{self, whole_why, why};
use crate::outcome::{Outcome, Written};
use crate::picture::{Format, Picture};
use crate::render::pictures;
use crate::session::asked::Decision;
use crate::session::files;
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Destination, Drawing, Word};

impl Workspace {
    pub fn export(&mut self, to: &Destination, run: &mut Run<'_>) -> Result<Outcome> {
        let file = files::for_output(to, run)?;
        self.about(None, run, |asked, run| {
            let (game, mut vertices) = (&mut *asked.check()?.game.borrow_mut(), 0);
            game.complete(&run.budget)?;
            let write = |out: &mut dyn std::io::Write| {
                explain::write_pgsolver(game, out, &run.budget).map(|written| vertices = written)
            };
            // If it was the user or the clock that ended the writing, that is the error to report.
            files::write(run.host, &file, write)
                .map_err(|error| run.budget.poll().err().unwrap_or(error.at(to.path.span)))?;
            Ok(Outcome::Wrote { file, written: Written::Game { positions: vertices } })
        })
    }

    pub fn draw(&mut self, what: &Drawing, to: &Destination, run: &mut Run<'_>) -> Result<Outcome> {
        let path = &to.path;
        let format = Format::of(Path::new(&*path.text)).ok_or_else(|| {
            let error =
                Diagnostic::new("the file's ending does not say what kind of picture to draw").at(path.span);
            error.help("end it in `.svg`, in `.dot` for Graphviz, or in `.tex` for TikZ")
        })?;
        let file = files::for_output(to, run)?;
        let options = Options::of(to);
        let (picture, coverage) = self.picture(what, options, run)?;
        let text = picture.render(format, &run.budget)?;
        files::write(run.host, &file, |out| out.write_all(text.as_bytes()))
            .map_err(|error| error.at(path.span))?;
        Ok(Outcome::Wrote { file, written: Written::Picture(coverage) })
    }

    pub(in crate::session) fn picture(
        &mut self,
        what: &Drawing,
        options: Options,
        run: &mut Run<'_>,
    ) -> Result<(Picture, Coverage)> {
        if let Drawing::Model(name) = what {
            return self.model_picture(name, options, run);
        }
        let play = self.activity.as_ref().and_then(|activity| activity.checking());
        let play = play.map(|play| (Rc::clone(&play.game.solved), play.recent_positions()));
        self.about(None, run, |asked, run| match (&asked.decision, what) {
            (Decision::Comparison(solved), _) => solved.picture(&asked.title, what, options, run),
            (Decision::Check(solved), Drawing::Why) => {
                let (is_shortest, tell) = (solved.prepare(run)?, if options.all { whole_why } else { why });
                let told = tell(&mut solved.game.borrow_mut(), is_shortest, &run.budget)?;
                Ok(pictures::why(&asked.title, &told, options))
            }
            (Decision::Check(solved), _) => {
                solved.prepare(run)?;
                let scope = if matches!(what, Drawing::Game) { Surveyed::Game } else { Surveyed::Strategy };
                let play = play.filter(|(game, _)| Rc::ptr_eq(game, &solved.game));
                let recent = play.map(|(_, recent)| recent).unwrap_or_default();
                let diagram =
                    drawing::game(&mut solved.game.borrow_mut(), scope, &recent, options, &run.budget)?;
                Ok((pictures::game(&asked.title, &diagram, options), diagram.coverage))
            }
        })
    }

    fn model_picture(&self, name: &Word, options: Options, run: &Run<'_>) -> Result<(Picture, Coverage)> {
        let named = self.model(name)?;
        let model = &named.model;
        let walked = self.activity.as_ref().map(|activity| activity.whereabouts());
        let walked = walked.filter(|(walked, _)| named.is(walked));
        let current = walked.map(|(walked, now)| walked.location(now.state.orbit));
        if let Some(mut diagram) =
            drawing::agents(&**model, [None, current], |_| false, options, &run.budget)?
        {
            if current.is_some() {
                diagram.mark_current_states();
            }
            return Ok((pictures::agents(&name.text, &diagram, options), diagram.coverage));
        }
        let diagram = drawing::model(&**model, current, options, &run.budget)?;
        Ok((pictures::model(&name.text, &diagram, options), diagram.coverage))
    }
}
