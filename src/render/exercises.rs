//! Exercises as they are listed and posed, and the files that are handed out and in.

use std::rc::Rc;

use serde_json::{Value, json};

use super::screen::Screen;
use super::text::{Style, Text, text};
use crate::outcome::{Handout, Submission};
use crate::player::Player;
use crate::syntax::label;
use crate::teaching::{Design, Exercise, Points, Specification, Standing, Task};
use crate::words::{count, listed};

pub fn result_style(is_right: bool) -> Style {
    Style::Player(Player::claiming(is_right))
}

pub fn points(points: Points) -> String {
    format!("{points} point{}", if points == Points::ONE { "" } else { "s" })
}

pub fn list(screen: &mut Screen, standings: &[Standing]) {
    if standings.is_empty() {
        return screen
            .prose("There is no exercise yet. `load \"FILE\"` reads a sheet, and `tutorial` has its own.");
    }
    let row = |Standing { exercise, is_solved, .. }: &Standing| {
        let name = label(&exercise.name);
        let status = if *is_solved { (result_style(true), "solved") } else { (Style::Faint, "open") };
        let pose = format!("exercise {name}");
        vec![Text::styled(Style::Strong, name).running(&pose), status.into(), Text::from(&exercise.text)]
    };
    screen.table("", standings.iter().map(row));
}

pub fn pose(screen: &mut Screen, Standing { exercise, is_solved, .. }: &Standing) {
    let worth = (exercise.points != Points::ONE).then(|| points(exercise.points));
    let notes =
        worth.into_iter().chain(is_solved.then(|| "solved".to_owned())).map(|note| format!(" ({note})"));
    screen.line([
        (Style::Strong, format!("Exercise {}", label(&exercise.name))),
        (Style::Faint, notes.collect()),
    ]);
    screen.paragraph("  ", &exercise.text);
    screen.gap();
    if let Task::Verdict(question, _) | Task::States(question, _) | Task::Game(question, _) = &exercise.task {
        screen.paragraph("  ", Text::formula(&question.title));
        screen.gap();
    }
    match &exercise.task {
        Task::Formula(specification) => pose_formula(screen, specification),
        Task::Model(design) => pose_model(screen, design),
        Task::Verdict(..) => screen.prose(text!(
            "Predict the verdict: type {} or {}. `show MODEL` prints a model.",
            Text::command("answer holds"),
            Text::command("answer fails")
        )),
        Task::States(_, verdicts) => screen.prose(text!(
            "Type `answer {STATE, ...}` with the states where it holds, out of {}. `show MODEL` prints a model.",
            Text::listed(verdicts.iter().map(|(state, _)| Text::state(state)), "and")
        )),
        Task::Game(_, user) => {
            screen.prose(text!("Win this game as {}, against the solver. {} starts it.", *user, Text::command("answer play")));
        }
    }
}

fn pose_formula(screen: &mut Screen, Specification { cases, solution, assumed }: &Specification) {
    let demands = [(Player::Defender, "hold"), (Player::Attacker, "fail")].map(|(wanted, verb)| {
        let cases = cases.iter().filter(|case| case.wanted == wanted);
        let titles = Vec::from_iter(cases.map(|case| format!("`{}`", case.title)));
        (!titles.is_empty()).then(|| format!("{verb} on {}", listed(titles, "and")))
    });
    let demands = Vec::from_iter(demands.into_iter().flatten()).join(", and ");
    let mut told = Text::from("Type `answer FORMULA`.");
    if !demands.is_empty() {
        told += format!(" It must {demands}. `show MODEL` prints a model.");
    }
    let assumed = Text::listed(assumed.iter().map(|it| text!("`{}`", Text::formula(&it.text))), "and");
    told += match (solution.is_some(), assumed.is_empty()) {
        (true, true) => text!(" It is also tried on many small models."),
        (true, false) => text!(" It is also tried on many small models that satisfy {}.", assumed),
        (false, false) => text!(" You may assume that a model satisfies {}.", assumed),
        (false, true) => Text::default(),
    };
    screen.prose(told);
}

fn pose_model(screen: &mut Screen, Design { faulty, requirements, most_states, .. }: &Design) {
    let how = match faulty.as_deref().map(label) {
        Some(name) => {
            let [edit, answer] =
                ["edit", "answer"].map(|command| Text::command(&format!("{command} {name}")));
            text!("Repair the model with {}, and then type {}.", edit, answer)
        }
        None => text!("Define a model, and then type `answer MODEL` with its name."),
    };
    let size = most_states.map(|most| format!(" It may have at most {}.", count(most, "state")));
    screen.prose(text!("{}{} With yours as `model`, these must be so:", how, size));
    screen.gap();
    requirements.iter().for_each(|it| screen.paragraph("  ", Text::formula(&it.question.title)));
}

pub fn standing_json(Standing { exercise, is_solved, .. }: &Standing) -> Value {
    let Exercise { name, text, points, task, .. } = &**exercise;
    let cases = exercise.specification().into_iter().flat_map(|specification| &specification.cases);
    let cases =
        Value::from_iter(cases.map(|case| json!({ "model": case.title, "wanted": case.wanted.verdict() })));
    let mut object = json!({ "exercise": &**name, "text": &**text, "cases": cases, "solved": is_solved, "points": Value::from(*points) });
    let details = match task {
        Task::Formula(Specification { assumed, .. }) => {
            json!({ "kind": "formula", "assume": Value::from_iter(assumed.iter().map(|it| &*it.text)) })
        }
        Task::Model(Design { faulty, requirements, most_states, .. }) => json!({
            "kind": "model",
            "repair": faulty.as_deref(),
            "require": Value::from_iter(requirements.iter().map(|it| &*it.question.title)),
            "most_states": most_states,
        }),
        Task::Verdict(question, _) => json!({ "kind": "verdict", "query": question.title }),
        Task::States(question, verdicts) => {
            let states = Value::from_iter(verdicts.iter().map(|(state, _)| &**state));
            json!({ "kind": "states", "query": question.title, "states": states })
        }
        Task::Game(question, user) => {
            json!({ "kind": "game", "query": question.title, "side": user.keyword() })
        }
    };
    details.as_object().into_iter().flatten().for_each(|(field, value)| object[field] = value.clone());
    object
}

pub fn handed_out(
    screen: &mut Screen,
    Handout { file, is_page, exercises, extra_cases, left_out }: &Handout,
) {
    let form = if *is_page { "a page" } else { "a script" };
    let contents = format!(
        "{form} with {}, no solution and {}",
        count(*exercises, "exercise"),
        count(*extra_cases, "extra case")
    );
    screen.line(Text::styled(Style::Plain, format!("wrote {} ({contents})", file.display())));
    if *left_out > 0 {
        screen.prose(format!("Also left out, as giving a solution away: {left_out} of the sheet's statements, hints and comments."));
    }
}

pub fn handout_json(Handout { file, is_page, exercises, extra_cases, left_out }: &Handout) -> Value {
    let file = file.display().to_string();
    json!({ "file": file, "page": is_page, "exercises": exercises, "extra_cases": extra_cases, "left_out": left_out })
}

pub fn submitted(screen: &mut Screen, Submission { file, answers, unanswered, backup }: &Submission) {
    let wrote = format!("wrote {} ({}); hand in this file", file.display(), count(*answers, "answer"));
    screen.line(Text::styled(Style::Plain, wrote));
    if let Some(backup) = backup {
        screen.line(Text::styled(Style::Plain, format!("what it held before is in {}", backup.display())));
    }
    if !unanswered.is_empty() {
        let posing = |name: &Rc<str>| Text::command(&format!("exercise {}", label(name)));
        screen
            .prose(text!("Still without an answer: {}", Text::listed(unanswered.iter().map(posing), "and")));
    }
}

pub fn submission_json(Submission { file, answers, unanswered, backup }: &Submission) -> Value {
    json!({
        "file": file.display().to_string(),
        "answers": answers,
        "unanswered": Value::from_iter(unanswered.iter().map(|name| &**name)),
        "backup": backup.as_ref().map(|backup| backup.display().to_string()),
    })
}
