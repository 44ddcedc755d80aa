//! The screen for `why`.

use super::screen::{width, wrapped};
use super::{Screen, Style, focus};
use crate::diagnostic::Source;
use crate::explain::{Row, Why};
use crate::words::{count, listed};

pub fn show(screen: &mut Screen, why: &Why, file: Option<&Source>) {
    let (winner, steps) = (why.ending.winner, why.trace.len());
    screen.prose(&match why.loop_start {
        None if steps == 0 => format!("{winner} wins without a step of the model:"),
        None => format!("{winner} wins after {}:", count(steps, "step")),
        Some(0) if steps == 0 => {
            format!("{winner} wins a play that goes on for ever without a step of the model:")
        }
        Some(start) if start == steps => format!(
            "{winner} wins a play that takes {}, and then goes on for ever without one:",
            count(start, "step")
        ),
        Some(0) => {
            format!("{winner} wins a play that goes round a loop of {} for ever:", count(steps, "step"))
        }
        Some(start) => format!(
            "{winner} wins a play that takes {} and then a loop of {} for ever:",
            count(start, "step"),
            count(steps - start, "step")
        ),
    });
    screen.gap();
    run(screen, &why.rows, file);
    screen.gap();
    focus::show(screen, &why.ending.focus, &why.ending.caption);
    screen.gap();
    why.ending.remarks.iter().for_each(|remark| screen.prose(remark));
    if !why.idle_boxes.is_empty() {
        let boxes = listed(&why.idle_boxes, "and");
        let untested = if why.has_untested_part { ", so what follows the step was never tested" } else { "" };
        screen.prose(&format!(
            "{boxes} never had a step to take, in this play or any other that the verdict rests on{untested}."
        ));
    }
    let loser = winner.opponent();
    if why.has_other_stories {
        screen.prose(&format!(
            "This is one play: {loser} had other choices, and loses those too. `proof` shows them all."
        ));
    } else if why.branches {
        screen.prose(&format!("{loser}'s other choices lose at once, as `proof` shows."));
    }
    if !why.is_shortest {
        screen.prose("This play may not be the shortest: a limit was reached before that could be proved. `set` shows the limits.");
    }
}

/// The model's steps, in columns: label, state, the transition's place in `file`, and notes.
fn run(screen: &mut Screen, rows: &[Row], file: Option<&Source>) {
    let total = screen.look.width;
    let mut places = places(rows, file).into_iter();
    let cells: Vec<Option<[String; 3]>> = rows
        .iter()
        .map(|row| {
            let Row::State { label, state, rule, .. } = row else { return None };
            let label = label.as_ref().map_or(String::new(), |label| {
                format!("{} {}", screen.clipped(label, total / 3), screen.symbol("→", "->"))
            });
            Some([label, state.clone(), rule.and_then(|_| places.next()).unwrap_or_default()])
        })
        .collect();
    let widest = |column: usize| cells.iter().flatten().map(|cells| width(&cells[column])).max().unwrap_or(0);
    let margin = widest(0) + if widest(0) > 0 { 4 } else { 2 };
    // A long state, such as a process, needs the room more than its place does.
    let places_fit_beside = margin + widest(1) + 2 + widest(2) <= total;
    let place_width = if places_fit_beside { widest(2) } else { 0 };
    let state_width = widest(1).min(total.saturating_sub(margin + place_width).max(20));
    let notes_column = margin + state_width + if place_width > 0 { place_width + 5 } else { 3 };
    let notes_fit_beside = notes_column + 30 <= total;
    for (row, cells) in rows.iter().zip(cells) {
        let (notes, [label, state, mut place]) = match (row, cells) {
            (Row::State { notes, .. }, Some(cells)) => (notes, cells),
            (Row::Skipped(steps), _) => {
                screen.line([(
                    Style::Faint,
                    format!("{:margin$}({} left out; `--json` lists all)", "", count(*steps, "step")),
                )]);
                continue;
            }
            _ => {
                screen.line([(Style::Mark, "  again and again:")]);
                continue;
            }
        };
        let mut states = wrapped(&state, state_width);
        if states.len() > 3 {
            states[2] = screen.clipped(&states[2..].join(" "), state_width);
            states.truncate(3);
        }
        let mut notes: Vec<String> = notes.iter().map(|note| screen.respelled(note)).collect();
        if !places_fit_beside && !place.is_empty() {
            notes.insert(0, format!("by {}", std::mem::take(&mut place)));
        }
        let beside: Vec<String> = notes
            .iter()
            .filter(|_| notes_fit_beside)
            .flat_map(|note| hanging(note, total - notes_column))
            .collect();
        for index in 0..states.len().max(beside.len()) {
            let first = |text: &str| if index == 0 { text.to_owned() } else { String::new() };
            let (label, state, place) = (
                first(&label),
                states.get(index).map_or(String::new(), |line| screen.clipped(line, state_width)),
                first(&place),
            );
            let left = format!("{}{label}  {state}", " ".repeat(margin - 2 - width(&label)));
            let place =
                format!("{}{place}", " ".repeat((margin + state_width + 2).saturating_sub(width(&left))));
            let padding = " ".repeat(notes_column.saturating_sub(width(&left) + width(&place)));
            screen.line([
                (Style::Code, left),
                (Style::Faint, place),
                (Style::Plain, padding + beside.get(index).map_or("", String::as_str)),
            ]);
        }
        for note in notes.iter().filter(|_| !notes_fit_beside) {
            screen.paragraph(&" ".repeat(margin + 2), Style::Plain, note);
        }
    }
}

/// A note in lines of at most `room` columns, the later ones indented.
fn hanging(note: &str, room: usize) -> Vec<String> {
    let lines = if width(note) <= room { vec![note.to_owned()] } else { wrapped(note, room - 2) };
    lines
        .into_iter()
        .enumerate()
        .map(|(index, line)| if index == 0 { line } else { format!("  {line}") })
        .collect()
}

/// `keygen.xml:94` for each step that comes from `file`, in one pass over it however large it is.
fn places(rows: &[Row], file: Option<&Source>) -> Vec<String> {
    let Some(file) = file else { return Vec::new() };
    let name = file
        .path
        .as_deref()
        .and_then(|path| path.file_name())
        .map_or(file.name.clone(), |name| name.to_string_lossy().into_owned());
    let offsets: Vec<usize> = rows
        .iter()
        .filter_map(
            |row| if let Row::State { rule, .. } = row { Some((*rule)?.start as usize) } else { None },
        )
        .collect();
    let (mut line, mut counted) = (file.first_line, 0);
    let mut lines: std::collections::BTreeMap<usize, usize> =
        offsets.iter().map(|&offset| (offset, 0)).collect();
    for (&offset, number) in &mut lines {
        line += file
            .text
            .get(counted..offset)
            .map_or(0, |passed| passed.bytes().filter(|&byte| byte == b'\n').count());
        (*number, counted) = (line, offset);
    }
    offsets.iter().map(|offset| format!("{name}:{}", lines[offset])).collect()
}
