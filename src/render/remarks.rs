//! Answers of one line.

use std::path::Path;

use serde_json::{Value, json};

use super::pictures;
use super::screen::Screen;
use super::text::{Style, Text};
use crate::outcome::{Remark, Written};
use crate::words::count;

pub fn remark(remark: Remark) -> &'static str {
    match remark {
        Remark::NotRunInReplay => {
            "A replay changes no file, so this is passed over. `fhml FILE` runs a script with it."
        }
        Remark::NotDrawnInReplay => {
            "A replay changes no file. The page shows this picture, and `fhml FILE` writes it."
        }
        Remark::ProofHasOtherNumbers => "This solver's proof has other numbers.",
        Remark::NoHint => "This exercise has no hint.",
        Remark::LeftPlay => "You have left the play.",
        Remark::LeftSimulation => "You have left the simulation.",
        Remark::NothingToLeave => "There is no play or simulation to leave.",
        Remark::LessonWaits => "It is your turn in the lesson. `tutorial` shows what it asks for.",
    }
}

fn contents(written: &Written) -> String {
    match written {
        Written::Picture(coverage) => pictures::contents(coverage),
        Written::Game { positions } => format!("a parity game of {}", count(*positions, "position")),
        Written::Aldebaran { states, transitions } => {
            format!("{} and {}", count(*states, "state"), count(*transitions, "transition"))
        }
        Written::Mcf => "a formula of mCRL2".to_owned(),
        Written::Script { commands, .. } => count(*commands, "command"),
    }
}

pub fn wrote(screen: &mut Screen, file: &Path, written: &Written) {
    screen.line(Text::styled(Style::Plain, format!("wrote {} ({})", file.display(), contents(written))));
    if screen.look.is_interactive && matches!(written, Written::Picture(coverage) if coverage.cut.is_some()) {
        screen.line(Text::styled(Style::Faint, "`all` after the file's name draws everything."));
    }
    if let Written::Script { backup: Some(backup), .. } = written {
        screen.line(Text::styled(Style::Plain, format!("what it held before is in {}", backup.display())));
    }
}

pub fn wrote_json(file: &Path, written: &Written) -> Value {
    let mut object = json!({ "file": file.display().to_string(), "contents": contents(written) });
    if let Written::Script { backup: Some(backup), .. } = written {
        object["backup"] = backup.display().to_string().into();
    }
    object
}
