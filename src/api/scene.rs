//! The picture beside the answers, and what lights up in it.

use std::rc::Rc;

use super::markup::Piece;
use super::session::Session;
use crate::limits::with_deep_stack;
use crate::model::Model;
use crate::outcome::{Frame, Spotlight};
use crate::picture::{FONT_SIZE, Size};
use crate::render::pictures::lit::Lit;
use crate::render::{Text, spotlight};
use crate::syntax::Drawing;

/// What a [`Scene`] is to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The model that the last statement was about, or the two of a comparison.
    Model,
    /// The last query's game.
    Game,
    /// The winner's part of that game.
    Strategy,
    /// The run that `why` tells.
    Why,
}

/// One frame of what the session is looking at.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scene {
    /// To be shown side by side. There is none if nothing can be drawn.
    pub pictures: Vec<Picture>,
    /// The formula. The part that a play or a run is at has the meaning `mark`.
    pub formula: Vec<Piece>,
    /// What the frame shows, or why there is no picture.
    pub caption: Vec<Piece>,
    /// Which frame this is, counted from 0.
    pub frame: usize,
    /// How many there are to step through: more than one after `why` or `stages`.
    pub frames: usize,
    /// The view that the last statement asked for, if it was a `draw`. Its options then apply.
    pub drawn: Option<View>,
}

/// A picture, and the parts of it that light up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Picture {
    /// The model's name, or the query.
    pub title: String,
    /// As `draw` writes it. `docs/page.md` lists its classes and attributes.
    pub svg: String,
    /// A CSS selector for each part that lights up, and why it does: `here` for the current state or a chart's row; `step` and
    /// `label` for the step that led there; `in`, `partly` and `changed` for the states of a stage.
    pub lights: Vec<(String, &'static str)>,
}

/// A pane that pictures share, and the least size of text in it, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub width: f64,
    pub height: f64,
    pub least_text: f64,
}

impl Room {
    /// How many of the pictures stand side by side, for each to have a part that is nearly square.
    pub fn columns(self, pictures: usize) -> usize {
        ((pictures as f64 * self.width / self.height).sqrt().round() as usize).clamp(1, pictures.max(1))
    }

    /// Each picture's part, in a picture's own units, without its title and a margin.
    fn share(self, pictures: usize) -> Size {
        let (columns, units) = (self.columns(pictures), FONT_SIZE / self.least_text);
        let (width, height) =
            (self.width / columns as f64, self.height / pictures.div_ceil(columns).max(1) as f64);
        let title = if pictures == 0 { 0.0 } else { 2.1 * self.least_text };
        Size::new(((width - 8.0) * units).max(1.0), ((height - title - 8.0) * units).max(1.0))
    }
}

impl Session {
    /// What to show beside the answers, at `frame` or else at the frame that comes first. It changes nothing.
    ///
    /// ```
    /// use fhml::{Session, View};
    ///
    /// let mut session = Session::new();
    /// session.run("automaton door { initial shut; shut -- open --> ajar }; why door |= [open] false")?;
    ///
    /// let scene = session.scene(View::Model, Some(1));
    /// assert_eq!(scene.frames, 3);
    /// assert!(scene.pictures[0].svg.starts_with("<svg"));
    /// assert_eq!(scene.pictures[0].lights[0], (r#"[data-state="1"]"#.to_owned(), "here"));
    /// assert_eq!(String::from_iter(scene.caption.iter().map(|it| it.text())), "step 1 of 1  open → ajar");
    /// # Ok::<(), fhml::Error>(())
    /// ```
    pub fn scene(&self, view: View, frame: Option<usize>) -> Scene {
        self.scene_in(view, frame, None)
    }

    pub(super) fn scene_in(&self, view: View, frame: Option<usize>, room: Option<Room>) -> Scene {
        let spotlight = self.core.spotlight();
        let Some(Spotlight { models, frames, drawn }) = spotlight.as_deref() else { return Scene::default() };
        let number = frame.unwrap_or(frames.opening()).min(frames.count() - 1);
        let (frame, look) = (frames.at(number), self.wanted.look(&self.core.workspace.settings));
        let options = drawn.as_ref().map(|(_, options)| *options).unwrap_or_default();
        let share = |pictures| room.map(|room| room.share(pictures));
        let of_model = |(side, (name, model)): (usize, &(Rc<str>, Rc<dyn Model>))| {
            let lit = self.core.lit_model(&**model, &frame, side, options, share(models.len()))?;
            Ok(Picture::new((name.to_string(), lit)))
        };
        let of_query =
            |what| self.core.lit_query(&what, options, share(1)).map(|lit| vec![Picture::new(lit)]);
        let mut has_frames = view == View::Model;
        let pictures = with_deep_stack(|| match view {
            View::Model => models.iter().enumerate().map(of_model).collect(),
            View::Game => of_query(Drawing::Game),
            View::Strategy => of_query(Drawing::Strategy),
            View::Why => self.core.lit_query(&Drawing::Why, options, share(1)).map(|(title, mut lit)| {
                let step = frames.step_at(number).filter(|_| self.core.shows_query());
                has_frames = step.is_some_and(|step| lit.light_row(step));
                vec![Picture::new((title, lit))]
            }),
        });
        // The frame may be of something else than the last query, whose game this is.
        let frame = if view == View::Model || self.core.shows_query() { frame } else { Frame::default() };
        let (pictures, caption) = match pictures {
            Ok(pictures) => (pictures, spotlight::caption(&frame, look)),
            Err(error) => (Vec::new(), spotlight::no_picture(&error, look)),
        };
        let (formula, caption) = (pieces(&spotlight::formula(&frame, look)), pieces(&caption));
        let (frame, frames) = if has_frames { (number, frames.count()) } else { (0, 1) };
        Scene {
            pictures,
            formula,
            caption,
            frame,
            frames,
            drawn: drawn.as_ref().map(|(what, _)| View::of(what)),
        }
    }
}

impl View {
    fn of(what: &Drawing) -> Self {
        match what {
            Drawing::Model(_) => Self::Model,
            Drawing::Game => Self::Game,
            Drawing::Strategy => Self::Strategy,
            Drawing::Why => Self::Why,
        }
    }
}

impl Picture {
    fn new((title, Lit { svg, lights }): (String, Lit)) -> Self {
        Self { title, svg, lights }
    }
}

pub(super) fn pieces(text: &Text) -> Vec<Piece> {
    text.pieces().iter().map(|piece| Piece::new(piece.style, &piece.text)).collect()
}
