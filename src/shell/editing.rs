//! `edit`: a definition on the prompt, or in the user's own editor, until it is entered without an error.

use std::io::{self, Write};
use std::process::Command;

use super::output::is_dumb;
use crate::diagnostic::{Diagnostic, Result};

/// A definition of more lines is easier to change in an editor.
const MOST_LINES_ON_THE_PROMPT: usize = 12;

/// The editor to open for `text`, if the prompt is not the better place.
pub fn editor_for(text: &str) -> Option<String> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|it| !it.trim().is_empty()));
    let is_long =
        text.lines().nth(MOST_LINES_ON_THE_PROMPT).is_some() || text.len() > 80 * MOST_LINES_ON_THE_PROMPT;
    chosen.or(cfg!(windows).then(|| "notepad".to_owned())).filter(|_| is_long || is_dumb())
}

/// `text`, as the user has left it in `editor`.
pub fn edited(editor: &str, text: &str) -> Result<String> {
    run(editor, text).map_err(|error| {
        Diagnostic::new(format!("the editor `{editor}` did not finish: {error}"))
            .help("nothing was changed; `$VISUAL` or `$EDITOR` names the editor")
    })
}

fn run(editor: &str, text: &str) -> io::Result<String> {
    let mut file = tempfile::Builder::new().prefix("edit-").suffix(".fhml").tempfile()?;
    writeln!(file, "{text}")?;
    let path = file.into_temp_path();
    // The variable may hold options too, as in `code --wait`, so the system's shell reads it.
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    match cfg!(windows) {
        true => command.arg("/C").args(editor.split_whitespace()),
        false => command.args(["-c", &format!("{editor} \"$1\""), "sh"]),
    };
    let status = command.arg(&path).status()?;
    if !status.success() {
        return Err(io::Error::other(status.to_string()));
    }
    Ok(String::from_utf8_lossy(&std::fs::read(&path)?).trim_start_matches('\u{feff}').trim_end().to_owned())
}
