//! The marks of a class: a table with the common mistakes, CSV for a grade book, and JSON.

use serde_json::{Value, json};

use super::answers::{self, fault};
use super::example::definition;
use super::marks::{self, briefly, is_found};
use super::screen::{Screen, printable};
use super::text::{Style, Text, text};
use crate::diagnostic::Diagnostic;
use crate::syntax::label;
use crate::teaching::{Cohort, Mark, Mistake, Paper, Tally};
use crate::words::{count, shortened};

const MISTAKES_SHOWN: usize = 5;

/// Aligns the columns and cuts nothing, since a row is no use without its file's whole name.
fn columns(screen: &mut Screen, rows: &[Vec<Text>]) {
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..rows[0].len()).map(widest));
    for row in rows {
        let cell = |(column, cell): (usize, &Text)| {
            let padding = Text::from(" ".repeat(widths[column] - cell.width()));
            if column == 0 { cell.clone() + padding } else { Text::from("  ") + padding + cell }
        };
        screen.line(Text::from_iter(row.iter().enumerate().map(cell)));
    }
}

pub fn show(screen: &mut Screen, class: &Cohort) {
    let names = class.exercises.iter().map(|exercise| label(&exercise.name));
    let titles = ["file".to_owned()].into_iter().chain(headings(names)).chain(["total".to_owned()]);
    let row = |Paper { file, marks, refusal }: &Paper| {
        let cells = marks.marks.iter().map(|(exercise, mark)| match mark {
            _ if refusal.is_some() => Text::styled(Style::Error, "!"),
            Mark::Unanswered => Text::styled(Style::Faint, "-"),
            Mark::Error(_) => Text::styled(Style::Error, "!"),
            Mark::Answered(..) => Text::styled(marks::style(mark), mark.earned(exercise).to_string()),
        });
        let total = Text::styled(Style::Strong, marks.earned().to_string());
        [Text::styled(Style::Plain, printable(file))].into_iter().chain(cells).chain([total]).collect()
    };
    let titles = titles.map(|title| Text::styled(Style::Strong, title)).collect();
    columns(screen, &Vec::from_iter([titles].into_iter().chain(class.papers.iter().map(row))));
    screen.gap();
    let possible = class.papers.first().map(|paper| paper.marks.possible()).unwrap_or_default();
    let legend = format!(
        "{}, each out of {possible}. A - is no answer, and a ! is an error.",
        count(class.papers.len(), "file")
    );
    screen.aside("", legend);
    let tallies = class.tallies();
    exercises(screen, &tallies);
    mistakes(screen, &tallies);
}

fn exercises(screen: &mut Screen, tallies: &[Tally<'_>]) {
    let titles = ["Exercises, hardest first", "right", "wrong", "error", "unanswered"];
    let row = |Tally { exercise, right, wrong, errors, unanswered, .. }: &Tally<'_>| {
        let numbers = [right, wrong, errors, unanswered].map(|number| Text::from(*number));
        [Text::code(format!("  {}", label(&exercise.name)))].into_iter().chain(numbers).collect()
    };
    let titles = titles.map(|title| Text::styled(Style::Strong, title)).to_vec();
    screen.gap();
    columns(screen, &Vec::from_iter([titles].into_iter().chain(tallies.iter().map(row))));
}

fn mistakes(screen: &mut Screen, tallies: &[Tally<'_>]) {
    let mut all = Vec::from_iter(tallies.iter().flat_map(|tally| &tally.mistakes));
    all.sort_by_key(|&&(.., times)| std::cmp::Reverse(times));
    if !all.is_empty() {
        screen.gap();
        screen.line(Text::styled(Style::Strong, "The most common mistakes"));
    }
    for &(answered, mistake, times) in all.into_iter().take(MISTAKES_SHOWN) {
        let exercise = Text::code(label(&answered.exercise.name));
        let given = Text::formula(shortened(&answered.given.text(), 200));
        let lead = format!("{times:>4} {} ", screen.symbol("×", "x"));
        screen.paragraph(&lead, text!("{}: an answer such as `{}` {}", exercise, given, fault(mistake)));
        if let (Mistake::Case { case, .. }, true) = (mistake, is_found(mistake)) {
            definition(screen, &case.name, &*case.named.model);
        }
    }
}

/// A line for each file or answer that could not be marked, and for what was left out of a file.
pub fn problems(class: &Cohort) -> Vec<Diagnostic> {
    let mut problems = Vec::new();
    for Paper { file, marks, refusal } in &class.papers {
        let mut tell = |what: String| problems.push(Diagnostic::new(format!("{file}: {what}")));
        if let Some(refusal) = refusal {
            tell(format!("not marked: {refusal}"));
            continue;
        }
        for (exercise, mark) in &marks.marks {
            if let Mark::Error(error) = mark {
                tell(format!("{}, {}", label(&exercise.name), briefly(error)));
            }
        }
        match &marks.remarks[..] {
            _ if marks.marks.iter().all(|(_, mark)| matches!(mark, Mark::Unanswered)) => {
                tell("it has no answer".to_owned())
            }
            [] => {}
            [only] => tell(briefly(only)),
            [first, ..] => tell(format!("{}; there are more such", briefly(first))),
        }
    }
    problems
}

/// A spreadsheet takes a cell for a formula by its first character, even inside quotes, unless that is a `'`.
fn cell(text: &str) -> String {
    let text = printable(text);
    let text = if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text };
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// The exercises' `names`, made to differ from each other and from the table's own headings. A grade book may
/// not tell capitals apart.
fn headings(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = foldhash::HashSet::from_iter(["file", "total"].map(str::to_owned));
    let distinct = |name: String| {
        let (stem, quote) = name.strip_suffix('"').map_or((&*name, ""), |stem| (stem, "\""));
        let numbered = (2..).map(|number| format!("{stem} ({number}){quote}"));
        [name.clone()].into_iter().chain(numbered).find(|it| taken.insert(it.to_lowercase()))
    };
    names.filter_map(distinct).collect()
}

pub fn csv(class: &Cohort) -> Vec<String> {
    let line =
        |first: &str, middle: Vec<String>, last: &str| format!("{},{},{last}", cell(first), middle.join(","));
    let titles = line("file", headings(class.exercises.iter().map(|exercise| cell(&exercise.name))), "total");
    let rows = class.papers.iter().map(|Paper { file, marks, .. }| {
        let earned = marks.marks.iter().map(|(exercise, mark)| mark.earned(exercise).to_string());
        line(file, earned.collect(), &marks.earned().to_string())
    });
    [titles].into_iter().chain(rows).collect()
}

/// An object for each file, and last one for the class.
pub fn json(class: &Cohort) -> Vec<Value> {
    let paper = |Paper { file, marks, refusal }: &Paper| {
        let mut object = marks::json(marks);
        object["file"] = file.as_str().into();
        refusal.iter().for_each(|error| object["error"] = super::json::error("mark", error)["error"].take());
        object
    };
    let tally = |Tally { exercise, right, wrong, errors, unanswered, mistakes }: Tally<'_>| {
        let mistakes = mistakes.into_iter().map(|(answered, _, times)| {
            let mut object = answers::json(answered);
            (object["answer"], object["times"]) = (answered.given.text().into(), times.into());
            object
        });
        json!({
            "exercise": &*exercise.name,
            "right": right,
            "wrong": wrong,
            "errors": errors,
            "unanswered": unanswered,
            "mistakes": Value::from_iter(mistakes),
        })
    };
    let exercises = Value::from_iter(class.tallies().into_iter().map(tally));
    let summary = json!({ "command": "mark", "files": class.papers.len(), "exercises": exercises });
    class.papers.iter().map(paper).chain([summary]).collect()
}
