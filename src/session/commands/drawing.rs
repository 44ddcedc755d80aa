//! `draw` and `export`.

use std::path::Path;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::explain;
use crate::explain::drawing::{self, Scope};
use crate::outcome::{Outcome, Written};
use crate::picture::{Format, Picture};
use crate::render;
use crate::session::files;
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Destination, Drawing};
use crate::words::count;

impl Workspace {
    pub fn export(&mut self, to: &Destination, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        let file = files::for_output(to, run)?;
        self.about(None, run, |asked, run| {
            let (game, mut vertices) = (&mut *asked.game.borrow_mut(), 0);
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

    pub fn draw(
        &mut self,
        what: &Drawing,
        to: &Destination,
        run: &mut Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let path = &to.path;
        let format = Format::of(Path::new(&*path.text)).ok_or_else(|| {
            let error =
                Diagnostic::new("the file's ending does not say what kind of picture to draw").at(path.span);
            error.help("end it in `.svg`, in `.dot` for Graphviz, or in `.tex` for TikZ")
        })?;
        let file = files::for_output(to, run)?;
        let picture = self.picture(what, run)?;
        let text = picture.render(format)?;
        files::write(run.host, &file, |out| out.write_all(text.as_bytes()))
            .map_err(|error| error.at(path.span))?;
        let cut = picture.cut.as_ref().map(|cut| format!("cut {cut}"));
        let noun = if matches!(what, Drawing::Game | Drawing::Strategy) { "position" } else { "state" };
        Ok(Outcome::Wrote {
            file,
            written: Written::Picture(cut.unwrap_or_else(|| count(picture.graph.node_count(), noun))),
        })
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
                return self
                    .about(None, run, |asked, run| Ok(render::why_picture(&asked.title, &asked.why(run)?)));
            }
            Drawing::Game => Scope::Game,
            Drawing::Strategy => Scope::Strategy,
        };
        let play = self.activity.as_ref().and_then(|activity| activity.checking());
        let play = play.map(|play| (Rc::clone(&play.game.solved), play.recent_positions()));
        self.about(None, run, |asked, run| {
            asked.prepare(run)?;
            let play = play.filter(|(game, _)| Rc::ptr_eq(game, &asked.game));
            let recent = play.map(|(_, recent)| recent).unwrap_or_default();
            drawing::game(&asked.title, &mut asked.game.borrow_mut(), scope, &recent, &run.budget)
        })
    }
}
