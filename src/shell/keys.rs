//! Waits for the key that steers a lecture.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, OnceLock};

use rustyline::{
    Behavior, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, DefaultEditor, Event,
    EventContext, EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::output::is_dumb;
use crate::session::Step;

const HISTORY_ENTRIES: usize = 2000;
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";
const ERASE_LINE_ABOVE: &str = "\x1b[A\x1b[2K";

/// How the line editor works, at the prompt too.
pub fn configuration() -> rustyline::Result<Config> {
    let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
    Ok(Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        // The assistant decides, so that `set color` takes effect at once.
        .color_mode(ColorMode::Forced)
        .behavior(behavior)
        .build())
}

/// Ends the line at the first key that asks for a step, and keeps that.
struct FirstKey(Arc<OnceLock<Step>>);

impl ConditionalEventHandler for FirstKey {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext<'_>) -> Option<Cmd> {
        _ = self.0.set(match event.get(0)? {
            KeyEvent(KeyCode::Char('C' | 'D'), Modifiers::CTRL) => Step::Leave,
            KeyEvent(KeyCode::Char('H'), Modifiers::CTRL)
            | KeyEvent(KeyCode::Left | KeyCode::Up | KeyCode::PageUp | KeyCode::Backspace, _) => Step::Back,
            KeyEvent(KeyCode::Char(letter), _) => asked_by(*letter),
            KeyEvent(KeyCode::Right | KeyCode::Down | KeyCode::PageDown | KeyCode::Enter, _) => Step::Next,
            // A clicker has other buttons, such as F5, that must not give an answer away.
            _ => return Some(Cmd::Noop),
        });
        Some(Cmd::AcceptLine)
    }
}

fn asked_by(letter: char) -> Step {
    match letter.to_ascii_lowercase() {
        'q' => Step::Leave,
        'c' => Step::Rest,
        'b' => Step::Back,
        _ => Step::Next,
    }
}

/// Hides an answer that the class is to guess again.
pub fn clear_screen() {
    if io::stdout().is_terminal() && !is_dumb() {
        // If this fails, so does what is printed next, which says so.
        _ = write!(io::stdout(), "{CLEAR_SCREEN}");
    }
}

/// Shows the line `keys` until one is pressed.
pub fn read_step(keys: &str) -> rustyline::Result<Step> {
    let (mut editor, step) = (DefaultEditor::with_config(configuration()?)?, Arc::default());
    editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(FirstKey(Arc::clone(&step)))));
    // A dumb terminal sends a whole line.
    let line = editor.readline(&format!("{keys} "))?;
    if let Some((width, _)) = terminal_size::terminal_size_of(io::stdout()).filter(|_| !is_dumb()) {
        let rows = (keys.chars().count() + 1) / usize::from(width.0) + 1;
        write!(io::stdout(), "{}", ERASE_LINE_ABOVE.repeat(rows)).and_then(|()| io::stdout().flush())?;
    }
    Ok(step.get().copied().unwrap_or_else(|| line.chars().next().map_or(Step::Next, asked_by)))
}
