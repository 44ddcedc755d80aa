//! Exercises, answers and marks, as text and as JSON.

use std::rc::Rc;

use serde_json::{Value, json};

use super::{Screen, Style};
use crate::diagnostic::Diagnostic;
use crate::player::Player;
use crate::syntax::label;
use crate::teaching::{Answered, Case, Mark, Marks, Mistake, Standing};
use crate::words::{count, listed};

/// A longer model would push the verdict off the screen.
const MOST_MODEL_LINES: usize = 14;

fn result_style(is_right: bool) -> Style {
    Style::Player(Player::claiming(is_right))
}

pub fn list(screen: &mut Screen, standings: &[Standing]) {
    if standings.is_empty() {
        return screen
            .prose("There is no exercise yet. `load \"FILE\"` reads a sheet, and `tutorial` has its own.");
    }
    let row = |Standing { exercise, is_solved, .. }: &Standing| {
        let status = if *is_solved { (result_style(true), "solved") } else { (Style::Faint, "open") };
        vec![
            (Style::Strong, label(&exercise.name)),
            (status.0, status.1.to_owned()),
            (Style::Plain, exercise.text.to_string()),
        ]
    };
    screen.table("", standings.iter().map(row));
}

pub fn pose(screen: &mut Screen, Standing { exercise, is_solved, .. }: &Standing) {
    screen.line([
        (Style::Strong, format!("Exercise {}", label(&exercise.name))),
        (Style::Faint, if *is_solved { " (solved)" } else { "" }.to_owned()),
    ]);
    screen.paragraph("  ", Style::Plain, &exercise.text);
    let demands = [(Player::Defender, "hold"), (Player::Attacker, "fail")].map(|(wanted, verb)| {
        let cases = exercise.cases.iter().filter(|case| case.wanted == wanted);
        let titles: Vec<_> = cases.map(|case| format!("`{}`", case.title)).collect();
        (!titles.is_empty()).then(|| format!("{verb} on {}", listed(titles, "and")))
    });
    let demands: Vec<_> = demands.into_iter().flatten().collect();
    screen.gap();
    screen.prose(&format!(
        "Type `answer FORMULA`. It must {}. `show MODEL` prints a model.",
        demands.join(", and ")
    ));
}

/// `holds on m, where it should fail`
fn difference(case: &Case) -> String {
    let wanted = if case.wanted == Player::Defender { "hold" } else { "fail" };
    format!("{} on `{}`, where it should {wanted}", case.wanted.opponent().verdict(), case.title)
}

pub fn answered(screen: &mut Screen, answered: &Answered) {
    let Answered { exercise, place, mistake, next } = answered;
    let word = (result_style(mistake.is_none()), answered.result().to_owned());
    let is_interactive = screen.look.is_interactive;
    let subject = match place.source.path {
        Some(_) => format!("the answer to {} on line {}", label(&exercise.name), place.line()),
        None => "your answer".to_owned(),
    };
    let Some(Mistake { case, is_redefined, hint }) = mistake else {
        let cases = if exercise.cases.len() == 1 { "the one case" } else { "every case" };
        screen.table("", [vec![word, (Style::Plain, format!("{subject} has the right verdict in {cases}"))]]);
        if let Some(next) = next.as_ref().filter(|_| is_interactive) {
            screen.prose(&format!("Next: `exercise {}`", label(next)));
        }
        return;
    };
    screen.table("", [vec![word, (Style::Plain, format!("{subject} {}", difference(case)))]]);
    screen.gap();
    model(screen, case);
    screen.gap();
    if *is_redefined {
        screen.prose("That is the exercise's own model; its name has since been given to another.");
    }
    case.reason.iter().for_each(|reason| screen.prose(reason));
    hint.iter().for_each(|hint| screen.paragraph("Hint: ", Style::Plain, hint));
    if is_interactive {
        screen.prose("`why` explains this verdict, and `play` lets you dispute it. Then `answer` again.");
    }
}

fn model(screen: &mut Screen, case: &Case) {
    let script = case.named.model.script(&case.subject.model.text);
    if script.lines().nth(MOST_MODEL_LINES).is_some() {
        let name = label(&case.subject.model.text);
        return screen.paragraph("  ", Style::Plain, &format!("{name}: {}", case.named.model.summary()));
    }
    script.lines().for_each(|line| screen.line([(Style::Code, format!("  {line}"))]));
}

pub fn marks(screen: &mut Screen, marks: &Marks) {
    let row = |(name, mark): &(Rc<str>, Mark)| {
        let (style, detail) = match mark {
            Mark::Unanswered => (Style::Faint, String::new()),
            Mark::Answered(Answered { mistake: None, .. }, _) => (result_style(true), String::new()),
            Mark::Answered(Answered { mistake: Some(mistake), place, .. }, warnings) => {
                let warnings: String =
                    warnings.iter().map(|warning| format!("; {}", warning.message)).collect();
                (
                    result_style(false),
                    format!("line {}: {}{warnings}", place.line(), difference(&mistake.case)),
                )
            }
            Mark::Error(error) => {
                let line = error.place().map(|place| format!("line {}: ", place.line()));
                (Style::Error, line.unwrap_or_default() + &error.message)
            }
        };
        vec![(Style::Strong, label(name)), (style, mark.result().to_owned()), (Style::Plain, detail)]
    };
    screen.table("", marks.marks.iter().map(row));
    screen.gap();
    screen.line([(
        Style::Strong,
        format!("{} of {} right", marks.right(), count(marks.marks.len(), "exercise")),
    )]);
}

pub fn standing_json(Standing { exercise, is_solved, .. }: &Standing) -> Value {
    let cases =
        exercise.cases.iter().map(|case| json!({ "model": case.title, "wanted": case.wanted.verdict() }));
    json!({
        "exercise": &*exercise.name,
        "text": &*exercise.text,
        "cases": Value::from_iter(cases),
        "solved": is_solved,
    })
}

pub fn answered_json(answered: &Answered) -> Value {
    let mut object = json!({ "exercise": &*answered.exercise.name, "result": answered.result() });
    if let Some(Mistake { case, hint, .. }) = &answered.mistake {
        object["model"] = case.title.as_str().into();
        object["verdict"] = case.wanted.opponent().verdict().into();
        object["wanted"] = case.wanted.verdict().into();
        object["reason"] = case.reason.as_deref().into();
        object["hint"] = hint.as_deref().into();
    }
    object
}

pub fn marks_json(marks: &Marks) -> Value {
    let texts = |warnings: &[Diagnostic]| Value::from_iter(warnings.iter().map(Diagnostic::to_string));
    let results = marks.marks.iter().map(|(name, mark)| {
        let mut object = json!({ "exercise": &**name, "result": mark.result() });
        match mark {
            Mark::Unanswered => {}
            Mark::Answered(answered, warnings) => {
                object = answered_json(answered);
                object["line"] = answered.place.line().into();
                object["warnings"] = texts(warnings);
            }
            Mark::Error(error) => object["error"] = super::json::error("answer", error)["error"].take(),
        }
        object
    });
    json!({
        "command": "mark",
        "results": Value::from_iter(results),
        "right": marks.right(),
        "total": marks.marks.len(),
        "warnings": texts(&marks.remarks),
    })
}
