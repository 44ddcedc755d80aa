//! `why`, as text and as JSON.

use serde_json::{Value, json};

use super::narration::{self, quoted};
use super::run::{self, RunRow};
use super::screen::Screen;
use super::text::{Text, text};
use super::{ending, focus, pointers};
use crate::diagnostic::Source;
use crate::explain::{IdleBox, Label, Note, Row, Why};
use crate::model::RegisterName;
use crate::name::Name;
use crate::syntax::Modality;
use crate::words::{brief, count};

/// `file` is where the model's transitions are written, if it is another tool's.
pub fn show(screen: &mut Screen, why: &Why, file: Option<&Source>) {
    screen.prose(heading(why));
    screen.gap();
    run::show(screen, run_rows(why, file));
    screen.gap();
    focus::show(screen, &why.ending.focus, ending::caption(&why.ending));
    screen.gap();
    remarks(why).into_iter().for_each(|remark| screen.prose(remark));
}

fn heading(why: &Why) -> Text {
    let (steps, counted) = (why.trace.len(), |steps| count(steps, "step"));
    let how = match why.loop_start {
        None if steps == 0 => "without a step of the model".into(),
        None => text!("after {}", counted(steps)),
        Some(0) if steps == 0 => "a play that goes on for ever without a step of the model".into(),
        Some(start) if start == steps => {
            text!("a play that takes {}, and then goes on for ever without one", counted(start))
        }
        Some(0) => text!("a play that goes round a loop of {} for ever", counted(steps)),
        Some(start) => {
            text!(
                "a play that takes {} and then a loop of {} for ever",
                counted(start),
                counted(steps - start)
            )
        }
    };
    text!("{} wins {}:", why.ending.winner, how)
}

fn run_rows(why: &Why, file: Option<&Source>) -> Vec<RunRow> {
    let row = |(row, place): (&Row, Option<String>)| match row {
        Row::Start { state, notes } => RunRow::State {
            label: Text::default(),
            state: Text::state(&state.text),
            place,
            notes: notes.iter().map(note).collect(),
        },
        Row::Step { step, notes, .. } => RunRow::State {
            label: narration::label(&step.label),
            state: Text::state(&step.target.text),
            place,
            notes: notes.iter().map(note).collect(),
        },
        Row::Skipped(steps) => RunRow::Skipped(*steps),
        Row::LoopStart => RunRow::LoopStart,
    };
    why.rows.iter().zip(places(&why.rows, file)).map(row).collect()
}

pub fn note(note: &Note) -> Text {
    match note {
        Note::Chose(None, act) => narration::act(act, false),
        Note::Chose(Some(player), act) => text!("{} {}", *player, narration::act(act, false)),
        Note::PassedUp { formula, dead_end: Some(dead_end) } => {
            text!("{} is {}", quoted(formula), ending::dead_end(dead_end))
        }
        Note::PassedUp { formula, dead_end: None } => text!("{} is false here", quoted(formula)),
        Note::Remark(remark) => narration::remark(remark),
        Note::Forgot { name, register: Some(RegisterName::Numbered(number)) } => {
            text!("register {} forgets {}", number.to_string(), name)
        }
        Note::Forgot { name, .. } => text!("{} is no longer held", name),
    }
}

fn remarks(why: &Why) -> Vec<Text> {
    let (mut remarks, loser) = (ending::remarks(&why.ending), why.ending.winner.opponent());
    if !why.idle_boxes.is_empty() {
        let is_untested = why.idle_boxes.iter().any(|idle| idle.has_untested_part);
        remarks.push(text!(
            "{} never had a step to take, in this play or any other that the verdict rests on{}.",
            Text::listed(why.idle_boxes.iter().map(idle_box), "and"),
            is_untested.then_some(", so what follows the step was never tested"),
        ));
    }
    let proof = Text::command("proof");
    if why.has_other_stories {
        remarks.push(text!(
            "This is one play: {} had other choices, and loses those too. {} shows them all.",
            loser,
            proof
        ));
    } else if why.branches {
        remarks.push(text!("{}'s other choices lose at once, as {} shows.", loser, proof));
    }
    if !why.is_shortest {
        remarks.push(text!(
            "This play may not be the shortest: a limit was reached before that could be proved. {} shows the limits.",
            Text::command("set")
        ));
    }
    remarks
}

fn idle_box(idle: &IdleBox) -> Text {
    let modality = if idle.is_diamond { Modality::Diamond } else { Modality::Box };
    let whole = idle.whole_path.as_ref().map(|path| Text::formula(modality.around(brief(path))));
    quoted(&idle.formula) + whole.map(|whole| text!(" (what is left of `{}`)", whole))
}

/// `keygen.xml:94` for each row whose step comes from `file`, in one pass over it however large it is.
fn places(rows: &[Row], file: Option<&Source>) -> Vec<Option<String>> {
    let Some(file) = file else { return vec![None; rows.len()] };
    let name = file.path.as_deref().and_then(|path| path.file_name());
    let name = name.map_or(file.name.clone(), |name| name.to_string_lossy().into_owned());
    let offset = |row: &Row| match row {
        Row::Step { step, .. } => Some(step.written_at?.start as usize),
        _ => None,
    };
    let mut lines: std::collections::BTreeMap<usize, usize> =
        rows.iter().filter_map(offset).map(|offset| (offset, 0)).collect();
    let (mut line, mut counted) = (file.first_line, 0);
    for (&offset, number) in &mut lines {
        line += file.text.get(counted..offset).map_or(0, |passed| passed.matches('\n').count());
        (*number, counted) = (line, offset);
    }
    rows.iter().map(|row| Some(format!("{name}:{}", lines[&offset(row)?]))).collect()
}

pub fn json(why: &Why, file: Option<&Source>) -> Value {
    let label = |Label { tag, names }: &Label| json!({ "tag": tag, "names": Value::from_iter(names.iter().map(Name::text)) });
    let worded = |notes: &[Note]| Value::from_iter(notes.iter().map(note));
    let row = |(row, place): (&Row, Option<String>)| match row {
        Row::Start { state, notes } => {
            json!({ "state": state.text, "location": state.location.0, "notes": worded(notes) })
        }
        Row::Step { step, notes, .. } => json!({
            "step": pointers::step(step),
            "state": step.target.text,
            "location": step.target.location.0,
            "place": place,
            "notes": worded(notes),
        }),
        Row::Skipped(steps) => json!({ "skipped": steps }),
        Row::LoopStart => json!({ "loop": true }),
    };
    json!({
        "verdict": why.ending.winner.verdict(),
        "trace": Value::from_iter(why.trace.iter().map(label)),
        "loop_start": why.loop_start,
        "branches": why.branches,
        "shortest": why.is_shortest,
        "decided_at": why.ending.focus.text(),
        "reason": ending::caption(&why.ending).to_string(),
        "focus": pointers::focus(&why.ending.focus),
        "rows": Value::from_iter(why.rows.iter().zip(places(&why.rows, file)).map(row)),
        "idle_boxes": Value::from_iter(why.idle_boxes.iter().map(|idle| &*idle.formula)),
        "remarks": Value::from_iter(remarks(why)),
    })
}
