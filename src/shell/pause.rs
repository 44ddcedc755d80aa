//! Waits for a key between the commands of a replay.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, OnceLock};

use rustyline::{
    Cmd, ConditionalEventHandler, DefaultEditor, Event, EventContext, EventHandler, KeyCode, KeyEvent,
    Modifiers, RepeatCount,
};

use super::interactive::configuration;
use super::output::is_dumb;
use crate::session::Pace;

/// Short enough for one line of any screen, so that it can be erased.
const PROMPT: &str = "[Space: next, c: the rest, q: by hand] ";
const ERASE_LINE_ABOVE: &str = "\x1b[A\x1b[2K";

/// Ends the line at its first key, and keeps what that key asks for.
struct FirstKey(Arc<OnceLock<Pace>>);

impl ConditionalEventHandler for FirstKey {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext<'_>) -> Option<Cmd> {
        _ = self.0.set(match event.get(0)? {
            KeyEvent(KeyCode::Char('C' | 'D'), Modifiers::CTRL) => Pace::Leave,
            KeyEvent(KeyCode::Char(letter), _) => asked_by(*letter),
            _ => Pace::Step,
        });
        Some(Cmd::AcceptLine)
    }
}

fn asked_by(letter: char) -> Pace {
    match letter.to_ascii_lowercase() {
        'q' => Pace::Leave,
        'c' => Pace::Run,
        _ => Pace::Step,
    }
}

/// Without a keyboard there is nobody to wait for.
pub fn pause() -> Pace {
    if io::stdin().is_terminal() { read_key().unwrap_or(Pace::Leave) } else { Pace::Run }
}

fn read_key() -> rustyline::Result<Pace> {
    let (mut editor, pace) = (DefaultEditor::with_config(configuration()?)?, Arc::default());
    editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(FirstKey(Arc::clone(&pace)))));
    // A dumb terminal sends a whole line.
    let line = editor.readline(PROMPT)?;
    if io::stdout().is_terminal() && !is_dumb() {
        write!(io::stdout(), "{ERASE_LINE_ABOVE}").and_then(|()| io::stdout().flush())?;
    }
    Ok(pace.get().copied().unwrap_or_else(|| line.chars().next().map_or(Pace::Step, asked_by)))
}
