//! One student's marks: for the teacher, and as feedback for the student.

use std::rc::Rc;

use serde_json::{Value, json};

use super::answers::{self, evidence, fault, merit};
use super::diagnostic::{Severity, diagnostic};
use super::exercises::{points, result_style};
use super::screen::Screen;
use super::text::{Style, Text, text};
use crate::diagnostic::Diagnostic;
use crate::syntax::label;
use crate::teaching::{Answered, Exercise, Mark, Marks, Mistake, Paper, Points};
use crate::words::count;

pub fn style(mark: &Mark) -> Style {
    match mark {
        Mark::Unanswered => Style::Faint,
        Mark::Answered(..) => result_style(mark.is_right()),
        Mark::Error(_) => Style::Error,
    }
}

/// An error on one line.
pub fn briefly(error: &Diagnostic) -> String {
    error.place().map(|place| format!("line {}: ", place.line())).unwrap_or_default() + &error.message
}

fn total(marks: &Marks) -> Text {
    let mut total = format!("{} of {} right", marks.right(), count(marks.marks.len(), "exercise"));
    if marks.marks.iter().any(|(exercise, _)| exercise.points != Points::ONE) {
        total += &format!(", {} of {}", marks.earned(), points(marks.possible()));
    }
    Text::styled(Style::Strong, total)
}

pub fn show(screen: &mut Screen, marks: &Marks) {
    let row = |(exercise, mark): &(Rc<Exercise>, Mark)| {
        let detail = match (mark, mark.mistake()) {
            (Mark::Answered(_, warnings), Some((answered, mistake))) => {
                let warnings =
                    String::from_iter(warnings.iter().map(|warning| format!("; {}", warning.message)));
                format!("line {}: {}{warnings}", answered.place.line(), fault(mistake))
            }
            (Mark::Error(error), _) => briefly(error),
            _ => String::new(),
        };
        let name = Text::styled(Style::Strong, label(&exercise.name));
        vec![name, (style(mark), mark.result()).into(), detail.into()]
    };
    screen.table("", marks.marks.iter().map(row));
    // The sheet has the other models.
    for (exercise, mark) in &marks.marks {
        if let Some((_, Mistake::Case { case, .. })) = mark.mistake().filter(|(_, mistake)| is_found(mistake))
        {
            screen.gap();
            screen.prose(text!("For {}, a search found:", Text::code(label(&exercise.name))));
            super::example::definition(screen, &case.name, &*case.named.model);
        }
    }
    screen.gap();
    screen.line(total(marks));
}

pub fn is_found(mistake: &Mistake) -> bool {
    matches!(mistake, Mistake::Case { case, .. } if case.is_found)
}

/// All that a student is told. It has no hint but one for the very mistake, since a last hint may be an answer.
pub fn feedback(screen: &mut Screen, Paper { file, marks, refusal }: &Paper) {
    screen.line(Text::styled(Style::Strong, format!("Feedback on {file}: ")) + total(marks));
    let problems = refusal.iter().map(|error| (error, Severity::Error));
    for (problem, severity) in problems.chain(marks.remarks.iter().map(|remark| (remark, Severity::Warning)))
    {
        screen.gap();
        screen.append(diagnostic(problem, severity, screen.look));
    }
    for (exercise, mark) in marks.marks.iter().filter(|_| refusal.is_none()) {
        let (name, earned, worth) = (label(&exercise.name), mark.earned(exercise), points(exercise.points));
        screen.gap();
        screen
            .line(Text::styled(Style::Strong, format!("== {name}: {}, {earned} of {worth}", mark.result())));
        screen.prose(&exercise.text);
        screen.gap();
        match mark {
            Mark::Unanswered => {}
            Mark::Error(error) => screen.append(diagnostic(error, Severity::Error, screen.look)),
            Mark::Answered(answered, warnings) => {
                answer_feedback(screen, answered);
                warnings.iter().for_each(|it| screen.append(diagnostic(it, Severity::Warning, screen.look)));
            }
        }
    }
}

fn answer_feedback(screen: &mut Screen, answered: &Answered) {
    let given = answered.given.text();
    screen.line(Text::code(format!("  answer {given}")));
    screen.gap();
    screen
        .prose(format!("Your answer {}.", answered.mistake.as_ref().map_or_else(|| merit(answered), fault)));
    answered.mistake.iter().for_each(|mistake| evidence(screen, mistake));
    if let Some(Mistake::Case { case, .. }) = &answered.mistake {
        case.hint.iter().for_each(|hint| screen.paragraph("Hint: ", hint));
        let first = if case.is_found { "enter that model" } else { "load the sheet" };
        screen.prose(format!("To see why, {first} and type:"));
        screen.line(Text::code(format!("  why {} |= {given}", case.title)));
    }
}

pub fn json(marks: &Marks) -> Value {
    let texts = |warnings: &[Diagnostic]| Value::from_iter(warnings.iter().map(Diagnostic::to_string));
    let results = marks.marks.iter().map(|(exercise, mark)| {
        let mut object = json!({ "exercise": &*exercise.name, "result": mark.result() });
        match mark {
            Mark::Unanswered => {}
            Mark::Answered(answered, warnings) => {
                object = answers::json(answered);
                object["line"] = answered.place.line().into();
                object["warnings"] = texts(warnings);
            }
            Mark::Error(error) => object["error"] = super::json::error("answer", error)["error"].take(),
        }
        object["points"] = mark.earned(exercise).into();
        object
    });
    json!({
        "command": "mark",
        "results": Value::from_iter(results),
        "right": marks.right(),
        "total": marks.marks.len(),
        "points": Value::from(marks.earned()),
        "possible_points": Value::from(marks.possible()),
        "warnings": texts(&marks.remarks),
    })
}
