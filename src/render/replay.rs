//! What `replay` and `resume` have to say.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Screen, Style, json_explore, play, transcript};
use crate::session::{Cue, Difference, Replayed, Resumed};
use crate::words::count;

pub fn cue(screen: &mut Screen, cue: &Cue) {
    transcript::narration(screen, &cue.comments);
    cue.statement.iter().for_each(|statement| transcript::typed(screen, cue.prompt, statement));
}

pub fn replayed(screen: &mut Screen, replayed: &Replayed) {
    let Replayed { file, commands, compared, left_after, .. } = replayed;
    screen.line([(Style::Plain, "")]);
    differences(screen, replayed);
    let found = match replayed.differences.len() {
        0 => (Style::Strong, "no differences".to_owned()),
        found => (Style::Error, count(found, "difference")),
    };
    let done = format!("replayed {}, compared {}: ", count(*commands, "command"), count(*compared, "result"));
    screen.line([(Style::Plain, done), found]);
    if let Some(line) = left_after {
        screen.prose(&format!("You have left {file} after line {line}. Go on by hand."));
    }
}

fn differences(screen: &mut Screen, replayed: &Replayed) {
    for Difference { place, line, message } in &replayed.differences {
        let heading = format!("{}:{line}: ", place.source.name);
        screen.line([(Style::Error, &heading), (Style::Plain, message)]);
        screen.table("  ", [vec![(Style::Code, screen.formula(place.line_parts().1))]]);
    }
    if replayed.skipped > 0 {
        let skipped = count(replayed.skipped, "command");
        screen.prose(&format!("Skipped {skipped} that came after a move that could not be made."));
    }
}

pub fn resumed(screen: &mut Screen, resumed: &Resumed) {
    let commands = count(resumed.replayed.commands, "command");
    screen.prose(&format!("Resumed the session of {} ago ({commands}).", roughly(resumed.age)));
    differences(screen, &resumed.replayed);
    super::list(screen, &resumed.entries);
    resumed.view.iter().for_each(|view| play::show(screen, view));
}

fn roughly(age: Duration) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    let unit = units.into_iter().find(|(seconds, _)| age.as_secs() >= *seconds);
    unit.map_or("a moment".to_owned(), |(seconds, unit)| count(age.as_secs() / seconds, unit))
}

pub fn replayed_json(replayed: &Replayed) -> Value {
    let detail = |Difference { line, message, .. }: &Difference| json!({ "line": line, "message": message });
    json!({
        "file": replayed.file,
        "differences": replayed.differences.len(),
        "details": Value::from_iter(replayed.differences.iter().map(detail)),
    })
}

pub fn resumed_json(resumed: &Resumed) -> Value {
    let mut object = replayed_json(&resumed.replayed);
    if let Some(view) = &resumed.view {
        object["game"] = json_explore::view(view)["game"].take();
    }
    object
}
