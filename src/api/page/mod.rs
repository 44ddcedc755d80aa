//! What the page in `web/` asks of a session beyond the library's promises, as the JSON that
//! `web/page/protocol.ts` declares. It may change in any release.

mod replies;
mod sheet;

use std::rc::Rc;

use serde_json::{Value, json};

use super::scene::{Picture, Room, Scene, View};
use super::session::Session;
use crate::diagnostic::Source;
use crate::host::Host;
use crate::limits::with_deep_stack;
use crate::outcome::{Frames, Spotlight};
use crate::render::page as words;
use crate::syntax::Keyword;

pub use replies::{offset, pieces, problems, reply};

const VIEWS: [(&str, View); 4] =
    [("model", View::Model), ("game", View::Game), ("strategy", View::Strategy), ("why", View::Why)];

/// A session that is shown in a browser.
pub struct Page {
    /// For all that the library offers to any front end.
    pub session: Session,
    /// The spotlight at the last status.
    seen: Option<Rc<Spotlight>>,
}

impl Page {
    /// Its host has the page itself as the file `fhml.html`, and downloads what is written.
    pub fn with_host(host: impl Host + 'static) -> Self {
        let mut session = Session::with_host(host);
        (session.core.is_page, session.wanted.is_page) = (true, true);
        Self { session, seen: None }
    }

    /// What the prompt and the buttons around it show.
    pub fn status(&mut self) -> Value {
        let core = &self.session.core;
        let earlier = std::mem::replace(&mut self.seen, core.spotlight());
        let offers = core.next_steps().into_iter().flat_map(|keyword| match keyword {
            Keyword::Play => vec!["play attacker", "play defender"],
            keyword => vec![keyword.text()],
        });
        let exercises = &core.workspace.exercises.all;
        let may_submit = core.subject().lesson.is_none() && exercises.values().any(|it| it.given.is_some());
        let offers = offers.chain((may_submit && self.session.prompt() == "fhml").then_some("submit"));
        let keys = core.bookmark().map(words::keys);
        json!({
            "prompt": self.session.prompt(),
            "offers": Value::from_iter(offers),
            "lecture": core.slide().map(|slide| json!({ "slide": slide, "keys": keys })),
            "isNewScene": earlier.as_ref().map(Rc::as_ptr) != self.seen.as_ref().map(Rc::as_ptr),
            "title": words::title(core.subject()),
            "latest": core.latest_statement().map(|text| words::latest(&text)).unwrap_or_default(),
        })
    }

    /// The scene for a pane of `width` by `height` pixels, in which no text is to be under `least_text` high.
    pub fn scene(&self, view: &str, frame: Option<usize>, [width, height, least_text]: [f64; 3]) -> Value {
        let view = VIEWS.iter().find(|(name, _)| *name == view).map_or(View::Model, |(_, view)| *view);
        let room = Room { width, height, least_text };
        let Scene { pictures, formula, caption, frame, frames, drawn } =
            self.session.scene_in(view, frame, Some(room));
        let core = &self.session.core;
        let has_stages = core.spotlight().is_some_and(|it| matches!(it.frames, Frames::Stages(_)));
        let wanted = drawn.or((has_stages || !core.shows_query()).then_some(View::Model));
        let picture = |Picture { title, svg, lights }: &Picture| json!({ "title": title, "svg": svg, "lights": lights });
        json!({
            "pictures": Value::from_iter(pictures.iter().map(picture)),
            "columns": room.columns(pictures.len()),
            "formula": pieces(&formula),
            "caption": pieces(&caption),
            "frame": frame,
            "frames": frames,
            "wanted": VIEWS.iter().find(|(_, view)| Some(*view) == wanted).map(|(name, _)| name),
        })
    }

    /// What to enter for a button whose statement is `clicked`, in a reply that had `topic`.
    pub fn meant(&self, clicked: &str, topic: &str) -> Value {
        match with_deep_stack(|| self.session.core.workspace.meant(clicked, topic)) {
            Ok(text) => json!({ "text": text }),
            Err(gone) => {
                json!({ "refusal": replies::text(&words::bygone(&gone.title, gone.redefined.as_deref())) })
            }
        }
    }

    /// The definitions that `script` would replace by others, each with its text.
    pub fn replaced(&self, script: &str) -> Value {
        json!(with_deep_stack(|| self.session.core.replaced_by(&Source::new("<script>", script))))
    }
}
