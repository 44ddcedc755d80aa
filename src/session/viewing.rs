//! Draws what the spotlight is on, for a front end.

use std::rc::Rc;

use super::commands::row;
use super::run::Run;
use super::state::Session;
use crate::diagnostic::{Diagnostic, Place, Result, Source, Span};
use crate::explain::drawing::Options;
use crate::model::Model;
use crate::outcome::{Frame, Frames, Spotlight};
use crate::picture::Size;
use crate::render::pictures::lit::{self, Lit};
use crate::syntax::{Command, Drawing};
use crate::teaching::Task;

impl Session {
    /// While a lecture's question waits for its answer, that is the question's own models, and no verdict.
    pub fn spotlight(&self) -> Option<Rc<Spotlight>> {
        self.questioned().map(Rc::new).or_else(|| self.workspace.spotlight.clone())
    }

    fn questioned(&self) -> Option<Spotlight> {
        let lecture = self.lecture.as_ref().filter(|it| it.is_posed && it.left.is_none())?;
        let (workspace, statement) =
            (&self.workspace, self.understood(lecture.replay.reader.clone().next()?).ok()?);
        let names = match statement.command {
            _ if row(statement.keyword).role.reads_play() => return None,
            Command::Check(mut query)
            | Command::Assert { mut query, .. }
            | Command::About(_, Some(mut query)) => {
                query.models().map(|name| Rc::clone(&name.text)).collect()
            }
            Command::Simulate(subject) => vec![subject.model.text],
            Command::Show(name) if workspace.models.contains_key(&name.text) => vec![name.text],
            command if command.reads_query() => {
                let models = workspace.last_query.as_ref()?.models();
                let is_asked = |model| models.iter().any(|it| Rc::ptr_eq(it, model));
                let named = workspace.models.iter().filter(|(_, named)| is_asked(&named.model));
                named.map(|(name, _)| Rc::clone(name)).collect()
            }
            _ => Vec::from_iter(workspace.spotlight.as_ref()?.models.iter().map(|(name, _)| Rc::clone(name))),
        };
        let model = |name| workspace.models.get(&name).map(|named| (name, Rc::clone(&named.model)));
        let models = names.into_iter().filter_map(model).collect();
        Some(Spotlight { models, frames: Frames::Listed(vec![Frame::default()]), drawn: None })
    }

    /// Whether the spotlight is on a query, whose game and run then go with its frames.
    pub fn shows_query(&self) -> bool {
        self.workspace.topics.shown.is_some() && self.questioned().is_none()
    }

    /// The picture of the model on one `side` of `frame`.
    pub fn lit_model(
        &self,
        model: &dyn Model,
        frame: &Frame,
        side: usize,
        options: Options,
        room: Option<Size>,
    ) -> Result<Lit> {
        lit::model(model, frame, side, options, room, &self.budget())
    }

    /// The query that the spotlight is on, or else the last, and what `draw` would write of it. Nothing is recorded.
    pub fn lit_query(
        &self,
        what: &Drawing,
        mut options: Options,
        room: Option<Size>,
    ) -> Result<(String, Lit)> {
        let place = Place::new(&Source::new("<picture>", ""), Span::default());
        let mut run = Run {
            place: &place,
            host: &*self.host,
            budget: self.budget(),
            is_page: self.is_page,
            warnings: Vec::new(),
        };
        let mut workspace = self.workspace.clone();
        workspace.last_query = workspace.topics.shown.take().or(workspace.last_query);
        let title = workspace.last_verdict().map(|verdict| verdict.title).unwrap_or_default();
        if let Some(name) = self.game_to_win(&title) {
            if !matches!(what, Drawing::Game) {
                return Err(Diagnostic::new(format!("in exercise `{name}` the moves are yours to find")));
            }
            options.unsolved = true;
        }
        let (picture, _) = workspace.picture(what, options, &mut run)?;
        Ok((title, lit::unlit(picture, room, &run.budget)?))
    }

    /// The unsolved exercise that asks the student to win the game of the query `title`.
    fn game_to_win(&self, title: &str) -> Option<&Rc<str>> {
        let unsolved = self.workspace.exercises.all.values().filter(|standing| !standing.is_solved);
        let mut exercises = unsolved.map(|standing| &standing.exercise);
        let is_asked = |asked: &str| asked.split_whitespace().eq(title.split_whitespace());
        exercises
            .find(|it| matches!(&it.task, Task::Game(game, _) if is_asked(&game.title)))
            .map(|it| &it.name)
    }
}
