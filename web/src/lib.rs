//! The fhml library as a WebAssembly module. It only passes texts and JSON between the library and the page.

mod host;
mod wire;

use std::rc::Rc;
use std::sync::OnceLock;

use fhml::{Reply, Session, Step};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use host::{Browser, Page, World};

/// The milliseconds that are spent on what the user has not typed: a picture, or the errors in the editor.
const PATIENCE: f64 = 3000.0;

static PANIC: OnceLock<String> = OnceLock::new();

/// A session whose host is the page.
#[wasm_bindgen]
pub struct Shell {
    session: Session,
    page: Rc<Page>,
}

#[wasm_bindgen]
impl Shell {
    /// An empty session.
    #[wasm_bindgen(constructor)]
    pub fn new(world: World) -> Self {
        std::panic::set_hook(Box::new(|panic| _ = PANIC.set(panic.to_string())));
        let page = Rc::new(Page::new(world));
        Self { session: Session::with_host(Browser(Rc::clone(&page))), page }
    }

    /// Brings a session back, but gives up a statement that takes more than `patience` milliseconds.
    pub fn restore(&mut self, journal: &str, patience: f64) {
        if let Some(warning) = self.page.within(patience, || self.session.restore(journal)) {
            shower(&self.page, "", "")(warning);
        }
    }

    /// See [`Session::set_width`].
    #[wasm_bindgen(js_name = setWidth)]
    pub fn set_width(&mut self, columns: usize) {
        self.session.set_width(columns);
    }

    /// See [`Session::enter`]. A page cannot close its tab, so `quit` ends only the text that it is in.
    pub fn enter(&mut self, text: &str) {
        self.session.enter(text, shower(&self.page, "", ""));
    }

    /// See [`Session::enter_script`].
    #[wasm_bindgen(js_name = enterScript)]
    pub fn enter_script(&mut self, name: &str, text: &str) {
        self.session.enter_script(name, text, shower(&self.page, name, text));
    }

    /// See [`Session::step`].
    pub fn step(&mut self, step: &str) {
        let step = match step {
            "next" => Step::Next,
            "back" => Step::Back,
            "rest" => Step::Rest,
            _ => Step::Leave,
        };
        self.session.step(step, shower(&self.page, "", ""));
    }

    /// What the prompt and the buttons around it show, as JSON.
    pub fn status(&self) -> String {
        wire::status(&self.session).to_string()
    }

    /// [`Session::scene`], as JSON.
    pub fn scene(&self, view: &str, frame: Option<usize>) -> String {
        wire::scene(&self.page.within(PATIENCE, || self.session.scene(wire::view(view), frame))).to_string()
    }

    /// [`Session::complete`], as JSON.
    pub fn complete(&self, typed: &str) -> String {
        let (start, words) = self.page.within(PATIENCE, || self.session.complete(typed));
        json!([wire::offset(typed, start), words]).to_string()
    }

    /// [`Session::problems`], as JSON.
    pub fn problems(&self, text: &str) -> String {
        wire::problems(&self.page.within(PATIENCE, || self.session.problems(text)), text).to_string()
    }

    /// See [`Session::script`].
    pub fn script(&self) -> String {
        self.session.script()
    }
}

/// Sends replies to the page, each with its problems in `text`, which is called `name`.
fn shower<'a>(page: &'a Page, name: &'a str, text: &'a str) -> impl Fn(Reply) + 'a {
    move |reply| {
        let (json, whole) = wire::reply(&reply, name, text);
        page.world.reply(&json.to_string(), whole);
    }
}

/// [`Session::highlight`], as JSON.
#[wasm_bindgen]
pub fn highlight(text: &str) -> String {
    wire::pieces(&Session::highlight(text)).to_string()
}

/// See [`Session::missing`].
#[wasm_bindgen]
pub fn missing(text: &str) -> Option<String> {
    Session::missing(text)
}

/// See [`Session::wants_more`].
#[wasm_bindgen(js_name = wantsMore)]
pub fn wants_more(text: &str) -> bool {
    Session::wants_more(text)
}

/// See [`Session::quoted`].
#[wasm_bindgen]
pub fn quoted(text: &str) -> String {
    Session::quoted(text)
}

/// What the module said as it panicked, if it has.
#[wasm_bindgen(js_name = lastPanic)]
pub fn last_panic() -> Option<String> {
    PANIC.get().cloned()
}
