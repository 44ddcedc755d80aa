//! One JSON object for each command. `docs/json.md` lists the fields, which later releases must keep.

use serde_json::{Value, json};

use super::exercises::{handout_json, standing_json, submission_json};
use super::fields::{merged, verdict};
use super::{
    answers, definitions, example, hint, play, proof, remarks, repairs, replay, tables, tutorial, why,
};
use crate::diagnostic::Diagnostic;
use crate::outcome::{Outcome, Report, Stats};

/// The object on one line, with no control character left for a terminal to obey.
pub fn line(object: &Value) -> String {
    let escaped = |character: char| format!("\\u{:04x}", u32::from(character));
    let text = object.to_string();
    if !text.contains(char::is_control) {
        return text;
    }
    text.chars()
        .map(|character| if character.is_control() { escaped(character) } else { character.into() })
        .collect()
}

/// `command` is the statement's first word, as far as it could be read.
pub fn error(command: &str, error: &Diagnostic) -> Value {
    let place = error.place();
    json!({
        "command": command,
        "error": {
            "message": error.to_string(),
            "line": place.as_ref().map(|place| place.line()),
            "column": place.as_ref().map(|place| place.column()),
            "file": place.as_ref().map(|place| &place.source.name),
        },
    })
}

pub fn report(report: &Report, timing: bool) -> Value {
    let fields = match &report.outcome {
        Outcome::Defined(made) | Outcome::Listed(made) | Outcome::Forgotten(made) => definitions::json(made),
        Outcome::Ran(path) => json!({ "script": path.display().to_string() }),
        Outcome::Shown(text) | Outcome::Edit(text) => json!({ "text": text }),
        Outcome::Checked(checked) => verdict(checked),
        Outcome::Compared(compared) => super::comparing::json(compared, timing),
        Outcome::Minimised(made) => super::comparing::minimised::json(made),
        Outcome::Stats(measured) => stats(measured, timing),
        Outcome::Explained(explained) => why::json(explained),
        Outcome::Repairs(found) => repairs::json(found),
        Outcome::Repaired(made) => repairs::made_json(made),
        Outcome::Proof(view) => proof::json(view),
        Outcome::Strategy(strategy) => tables::strategy::json(strategy),
        Outcome::Stages(stages) => tables::stages::json(stages),
        Outcome::States(states) => tables::states::json(states),
        Outcome::Played(view) => play::json(view),
        Outcome::Hint(given) => hint::json(given),
        Outcome::Log(log) => play::log_json(log),
        Outcome::Remark(remark) => json!({ "remarks": [remarks::remark(*remark)] }),
        Outcome::Wrote { file, written } => remarks::wrote_json(file, written),
        Outcome::Page(page) => json!({ "lesson": tutorial::page_json(page) }),
        Outcome::Lessons(chapters) => tutorial::contents_json(chapters),
        Outcome::ExerciseDefined(standing) | Outcome::Posed(standing) => standing_json(standing),
        Outcome::Exercises(all) => json!({ "exercises": Value::from_iter(all.iter().map(standing_json)) }),
        Outcome::ExerciseHint(hint) => json!({ "hint": &**hint }),
        Outcome::Answered(answered) => answers::json(answered),
        Outcome::Example(found) => example::json(found),
        Outcome::HandedOut(handout) => handout_json(handout),
        Outcome::Submitted(submission) => submission_json(submission),
        Outcome::Settings(values, _) => json!({ "settings": Value::from_iter(values.iter().cloned()) }),
        Outcome::Help(topic) => super::help::json(topic.as_ref()),
        Outcome::Replayed(replayed) => replay::replayed_json(replayed),
        Outcome::Resumed(resumed) => replay::resumed_json(resumed),
        Outcome::Continued(restored) => {
            json!({ "restored": Value::from_iter(restored.iter().map(|name| &**name)) })
        }
        Outcome::Cue(_) | Outcome::Paused | Outcome::SteppedBack | Outcome::Quit => json!({}),
    };
    let mut object = merged(json!({ "command": report.keyword.text() }), fields);
    if !report.warnings.is_empty() || matches!(report.outcome, Outcome::Checked(_)) {
        object["warnings"] = report.warnings.iter().map(Diagnostic::to_string).collect();
    }
    report.mark.iter().for_each(|mark| object["mark"] = answers::json(mark));
    if let Some(page) = &report.response {
        object["lesson"] = tutorial::page_json(page);
    }
    if timing {
        object["seconds"] = report.elapsed.as_secs_f64().into();
    }
    object
}

fn stats(stats: &Stats, timing: bool) -> Value {
    let Stats { measures, register_index, .. } = stats;
    let effort = stats.verdict.effort;
    let fields = json!({
        "size": measures.size,
        "bounding_depth": measures.bounding_depth,
        "alternation_depth": measures.alternation_depth,
        "support": measures.support,
        "register_index": register_index,
        "grade": measures.grade(*register_index),
        "orbits": stats.orbits,
        "log10_position_bound": measures.log_position_bound(stats.orbits, *register_index),
        "stopped_early": effort.stopped_early,
        "reductions": stats.reductions,
    });
    let times = json!({
        "lookups": effort.lookups,
        "seconds_building": effort.building.as_secs_f64(),
        "seconds_trying": effort.trying.as_secs_f64(),
        "seconds_solving": effort.solving.as_secs_f64(),
        "seconds_confirming": effort.confirming.as_secs_f64(),
    });
    merged(merged(verdict(&stats.verdict), fields), if timing { times } else { Value::Null })
}
