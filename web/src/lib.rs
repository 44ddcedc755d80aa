//! The fhml library as a WebAssembly module. It only passes texts and JSON between the library and the page.

mod host;

use std::rc::Rc;
use std::sync::OnceLock;

use fhml::page::{self, Page};
use fhml::{Reply, Session, Step};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use host::{Browser, Tab, World};

/// The milliseconds that are spent on what the user has not typed: a picture, or the errors in the editor.
const PATIENCE: f64 = 3000.0;

static PANIC: OnceLock<String> = OnceLock::new();

/// A session whose host is the page.
#[wasm_bindgen]
pub struct Shell {
    page: Page,
    tab: Rc<Tab>,
}

#[wasm_bindgen]
impl Shell {
    /// An empty session.
    #[wasm_bindgen(constructor)]
    pub fn new(world: World) -> Self {
        std::panic::set_hook(Box::new(|panic| _ = PANIC.set(panic.to_string())));
        let tab = Rc::new(Tab::new(world));
        Self { page: Page::with_host(Browser(Rc::clone(&tab))), tab }
    }

    /// Brings a session back, but gives up a statement that takes more than `patience` milliseconds.
    pub fn restore(&mut self, journal: &str, patience: f64) {
        if let Some(warning) = self.tab.within(patience, || self.page.session.restore(journal)) {
            shower(&self.tab, "", "")(warning);
        }
    }

    /// See [`Session::set_width`].
    #[wasm_bindgen(js_name = setWidth)]
    pub fn set_width(&mut self, columns: usize) {
        self.page.session.set_width(columns);
    }

    /// See [`Session::enter`]. A page cannot close its tab, so `quit` ends only the text that it is in.
    pub fn enter(&mut self, text: &str) {
        self.page.session.enter(text, shower(&self.tab, "", ""));
    }

    /// See [`Session::enter_script`].
    #[wasm_bindgen(js_name = enterScript)]
    pub fn enter_script(&mut self, name: &str, text: &str) {
        self.page.session.enter_script(name, text, shower(&self.tab, name, text));
    }

    /// See [`Session::step`].
    pub fn step(&mut self, step: &str) {
        let step = match step {
            "next" => Step::Next,
            "back" => Step::Back,
            "rest" => Step::Rest,
            _ => Step::Leave,
        };
        self.page.session.step(step, shower(&self.tab, "", ""));
    }

    /// What the prompt and the buttons around it show, as JSON.
    pub fn status(&mut self) -> String {
        self.page.status().to_string()
    }

    /// [`Page::scene`], as JSON.
    pub fn scene(
        &self,
        view: &str,
        frame: Option<usize>,
        width: f64,
        height: f64,
        least_text: f64,
    ) -> String {
        self.tab.within(PATIENCE, || self.page.scene(view, frame, [width, height, least_text])).to_string()
    }

    /// [`Page::meant`], as JSON.
    pub fn meant(&self, clicked: &str, topic: &str) -> String {
        self.page.meant(clicked, topic).to_string()
    }

    /// [`Page::sheet`], as JSON.
    pub fn sheet(&self, file: &str) -> String {
        self.page.sheet(file).to_string()
    }

    /// [`Page::replaced`], as JSON.
    pub fn replaced(&self, script: &str) -> String {
        self.page.replaced(script).to_string()
    }

    /// [`Session::complete`], as JSON.
    pub fn complete(&self, typed: &str) -> String {
        let (start, words) = self.tab.within(PATIENCE, || self.page.session.complete(typed));
        json!([page::offset(typed, start), words]).to_string()
    }

    /// [`Session::problems`], as JSON.
    pub fn problems(&self, text: &str) -> String {
        page::problems(&self.tab.within(PATIENCE, || self.page.session.problems(text)), text).to_string()
    }

    /// See [`Session::script`].
    pub fn script(&self) -> String {
        self.page.session.script()
    }
}

/// Sends replies to the page, each with its problems in `text`, which is called `name`.
fn shower<'a>(tab: &'a Tab, name: &'a str, text: &'a str) -> impl Fn(Reply) + 'a {
    move |reply| {
        let (json, whole) = page::reply(&reply, name, text);
        tab.world.reply(&json.to_string(), whole);
    }
}

/// [`Session::highlight`], as JSON.
#[wasm_bindgen]
pub fn highlight(text: &str) -> String {
    page::pieces(&Session::highlight(text)).to_string()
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
