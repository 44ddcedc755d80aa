//! A whole run, as text and as JSON.

use serde_json::{Value, json};

use super::agents::{self, AgentRow};
use super::impasse;
use super::states::{self, StateRow};
use super::table::left_out;
use crate::diagnostic::Place;
use crate::explain::{Lineup, Note, Row, ShownRun, ShownStep};
use crate::model::Status;
use crate::render::notes::note;
use crate::render::places::Lines;
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::render::{narration, steps};

/// Among so many values, the reader needs to be shown which have changed.
const MANY_VALUES: usize = 4;

pub fn show(screen: &mut Screen, run: &ShownRun) {
    match run.columns() {
        Some(lineup) => {
            let (mut rows, mut latest) = (Vec::from_iter(run.rows.iter().flat_map(agent_rows)), None);
            // The steps of a weak answer share their round's number, and only the first shows it.
            for row in &mut rows {
                if let AgentRow::Step(number, _) = row {
                    *number = number.filter(|&number| latest.replace(number) != Some(number));
                }
            }
            agents::show(screen, lineup, &rows);
            if let Some(rule) = run.steps().last().and_then(guarded_rule) {
                screen.paragraph("  ", rule);
            }
        }
        None => {
            let lines = Lines::of(run.steps().flat_map(|step| &step.rules));
            states::show(screen, run.rows.iter().map(|row| state_row(row, &lines)).collect());
        }
    }
}

/// The last step decides, so a guard that let it through is often the cause.
fn guarded_rule(step: &ShownStep) -> Option<Text> {
    let movers = step.acted.as_ref()?.movers.len();
    let mut rules = step.rules.iter().take(movers).map(|rule| Vec::from_iter(rule.text().split_whitespace()));
    let words = rules.find(|words| words.contains(&"when"))?;
    Some(text!("The last step is allowed by {}.", Text::code(words.join(" "))))
}

fn agent_rows(row: &Row) -> Vec<AgentRow<'_>> {
    let (first, notes) = match row {
        Row::Start { notes, .. } => (None, &notes[..]),
        Row::Step { number, step, notes, .. } => (Some(AgentRow::Step(Some(*number), step)), &notes[..]),
        Row::Skipped { steps, changes } => (Some(AgentRow::Skipped(*steps, changes)), &[][..]),
        Row::LoopStart => (Some(AgentRow::LoopStart), &[][..]),
    };
    // The row itself says what was passed or revealed.
    let notes = notes.iter().filter(|it| !matches!(it, Note::Remark(_)));
    first.into_iter().chain(notes.map(|it| AgentRow::Note(note(it)))).collect()
}

/// A process's state leaves out an agent that is stuck for good, but `0` would say that it has finished.
fn reached(step: &ShownStep) -> &str {
    match &step.changes[..] {
        [agent] if step.acted.is_some() && step.target.text == "0" => &agent.to,
        _ => &step.target.text,
    }
}

fn state_row(row: &Row, lines: &Lines) -> StateRow {
    // The rules of a script read as the row does, but those of another tool's file need finding.
    let is_foreign = |rule: &&Place| {
        rule.source.path.as_ref().is_some_and(|path| path.extension().is_none_or(|ending| ending != "fhml"))
    };
    match row {
        Row::Start { state, notes } => StateRow::State {
            label: Text::default(),
            state: Text::state(&state.text),
            place: None,
            notes: notes.iter().map(note).collect(),
        },
        Row::Step { step, notes, .. } => {
            let (state, changes) = marked(step).unzip();
            StateRow::State {
                label: narration::label(&step.label),
                state: state.unwrap_or_else(|| Text::state(reached(step))),
                place: step.rules.first().filter(is_foreign).map(|rule| lines.place(rule)),
                notes: changes.into_iter().chain(notes.iter().map(note)).collect(),
            }
        }
        Row::Skipped { steps, .. } => StateRow::Skipped(left_out(*steps, "step")),
        Row::LoopStart => StateRow::LoopStart,
    }
}

/// The target of `step` with the values marked that have changed, and a note that names them, if it has many.
fn marked(ShownStep { target, changes, .. }: &ShownStep) -> Option<(Text, Text)> {
    if target.values.len() < MANY_VALUES || changes.is_empty() {
        return None;
    }
    let values = target.values.iter().map(|(holder, value)| {
        let has_changed = changes.iter().any(|it| it.of == *holder);
        Text::styled(if has_changed { Style::Mark } else { Style::State }, value)
    });
    let values = text!("({})", Text::joined(values, ", ")).in_style(Style::State);
    let assigned = changes.iter().map(|change| Text::code(format!("{} := {}", change.of, change.to)));
    Some((Text::state(target.text.strip_suffix(&values.to_string())?) + values, Text::joined(assigned, ", ")))
}

pub fn json(run: &ShownRun) -> Value {
    let lines = Lines::of(run.steps().flat_map(|step| &step.rules));
    let worded = |notes: &[Note]| Value::from_iter(notes.iter().map(note));
    let row = |row: &Row| match row {
        Row::Start { state, notes } => {
            json!({ "state": state.text, "location": state.location.0, "notes": worded(notes) })
        }
        Row::Step { number, step, notes, .. } => {
            let mut object = steps::row_json(step, &lines);
            (object["notes"], object["number"]) = (worded(notes), (*number).into());
            object
        }
        Row::Skipped { steps, changes } => {
            json!({ "skipped": steps, "changes": steps::changes_json(changes) })
        }
        Row::LoopStart => json!({ "loop": true }),
    };
    let mut object = json!({ "rows": Value::from_iter(run.rows.iter().map(row)) });
    if let Some(lineup) = &run.lineup {
        add_lineup(&mut object, "initially", lineup);
    }
    impasse::add_json(&mut object, &run.impasse);
    object
}

/// Adds the agents' names and the private ones to `object`, and each member with its state as `field`.
pub fn add_lineup(object: &mut Value, field: &str, Lineup { members, private_names }: &Lineup) {
    let agents = members.iter().filter(|member| member.status != Status::Variable);
    let present = members.iter().filter(|member| !member.state.is_empty());
    object["agents"] = agents.map(|agent| &*agent.name).collect();
    object[field] = present.map(|member| json!({ "of": &*member.name, "is": member.state })).collect();
    object["private_names"] = private_names.iter().cloned().collect();
}
