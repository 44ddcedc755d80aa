//! What `replay` and `resume` have to say.

use std::rc::Rc;
use std::time::Duration;

use serde_json::{Value, json};

use super::text::{Text, text};
use super::{Screen, Style, definitions, play, transcript};
use crate::outcome::{Bookmark, Cue, Difference, DifferenceKind, Replayed, Resumed};
use crate::words::count;

pub fn cue(screen: &mut Screen, cue: &Cue) {
    transcript::narration(screen, &cue.comments);
    cue.statement.iter().for_each(|statement| transcript::typed(screen, cue.prompt, statement));
}

pub fn replayed(screen: &mut Screen, replayed: &Replayed) {
    let Replayed { file, commands, compared, left_after, .. } = replayed;
    if let Some(line) = left_after {
        let place = if *line == 0 { "at its start".to_owned() } else { format!("after line {line}") };
        differences(screen, replayed);
        let back = Text::command("continue");
        return screen.prose(text!("You have left {} {}. {} goes back to it.", file, place, back));
    }
    if *commands == 0 {
        return screen.prose(text!("There was nothing to replay: {} has no commands.", file));
    }
    screen.line([(Style::Plain, "")]);
    differences(screen, replayed);
    let found = match replayed.differences.len() {
        0 => (Style::Strong, "no differences".to_owned()),
        found => (Style::Error, count(found, "difference")),
    };
    let done = format!("replayed {}, compared {}: ", count(*commands, "command"), count(*compared, "result"));
    screen.line([(Style::Plain, done), found]);
}

/// The line under a lecture. It is short enough for a narrow screen, where it has to be erased.
pub fn keys(Bookmark { shown, total, is_posed }: Bookmark, ascii: bool) -> String {
    let (back, on) = if ascii { ("Left", "Right") } else { ("←", "→") };
    let next = match (is_posed, shown < total) {
        (true, _) => "answer",
        (false, true) => "next",
        (false, false) => "end",
    };
    format!("[{shown} of {total}   {back} back, {on} {next}, c: the rest, q: prompt]")
}

pub fn stepped_back(screen: &mut Screen) {
    screen.line([(Style::Plain, "")]);
    screen.line([(Style::Faint, format!("{} back", screen.symbol("←", "<-")))]);
}

pub fn continued(screen: &mut Screen, restored: &[Rc<str>]) {
    if !restored.is_empty() {
        let names = Text::listed(restored.iter().map(|name| Text::code(&**name)), "and");
        screen
            .prose(text!("The script's definition of {} is back. What `save` writes has yours too.", names));
    }
}

pub fn message(Difference { place, kind, .. }: &Difference) -> String {
    match kind {
        DifferenceKind::Result { recorded, now: Some(now) } => {
            format!("recorded `{recorded}`, but now `{now}`")
        }
        DifferenceKind::Result { recorded, now: None } => {
            let command = place.text().split_whitespace().next().unwrap_or_default();
            format!("recorded `{recorded}`, but `{command}` has no such result")
        }
        DifferenceKind::NewState(now) => format!("found `{now}`, which was not recorded"),
        DifferenceKind::PlayGoesOn { recorded } => format!("recorded `{recorded}`, but the play is not over"),
        DifferenceKind::FailedAssertion => "the assertion fails".to_owned(),
        DifferenceKind::WrongAnswer => "the answer is wrong".to_owned(),
        DifferenceKind::Worded(message) => message.clone(),
        DifferenceKind::IllegalMove(error) => format!("this move cannot be made: {error}"),
    }
}

fn differences(screen: &mut Screen, replayed: &Replayed) {
    for difference @ Difference { place, line, .. } in &replayed.differences {
        let heading = format!("{}:{line}: ", place.source.name);
        screen.line([(Style::Error, &heading), (Style::Plain, &message(difference))]);
        screen.table("  ", [vec![(Style::Code, screen.formula(place.line_parts().1))]]);
    }
    if replayed.skipped > 0 {
        let skipped = count(replayed.skipped, "command");
        screen.prose(format!("Skipped {skipped} that came after a move that could not be made."));
    }
}

pub fn resumed(screen: &mut Screen, resumed: &Resumed) {
    let commands = count(resumed.replayed.commands, "command");
    screen.prose(format!("Resumed the session of {} ago ({commands}).", roughly(resumed.age)));
    differences(screen, &resumed.replayed);
    definitions::list(screen, &resumed.entries);
    resumed.view.iter().for_each(|view| play::show(screen, view));
    let [go_on, back] = ["tutorial", "continue"].map(Text::command);
    if let Some(lesson) = resumed.subject.lesson {
        screen.prose(text!("You are in lesson {}, where you left it. {} goes on.", lesson, go_on));
    }
    if let Some(file) = &resumed.subject.lecture {
        screen.prose(text!("You were stepping through {}. {} goes back to it.", file, back));
    }
}

fn roughly(age: Duration) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    let unit = units.into_iter().find(|(seconds, _)| age.as_secs() >= *seconds);
    unit.map_or("a moment".to_owned(), |(seconds, unit)| count(age.as_secs() / seconds, unit))
}

pub fn replayed_json(replayed: &Replayed) -> Value {
    let detail = |it: &Difference| json!({ "line": it.line, "message": message(it) });
    json!({
        "file": replayed.file,
        "commands": replayed.commands,
        "compared": replayed.compared,
        "skipped": replayed.skipped,
        "differences": replayed.differences.len(),
        "details": Value::from_iter(replayed.differences.iter().map(detail)),
    })
}

pub fn resumed_json(resumed: &Resumed) -> Value {
    let mut object = replayed_json(&resumed.replayed);
    if let Some(view) = &resumed.view {
        object["game"] = play::json(view)["game"].take();
    }
    object
}
