//! The screens of a play and of a simulation.

use super::screen::width;
use super::{Screen, Style, focus};
use crate::explain::{Event, Hint, Scene, View, bindings};
use crate::words::{count, grouped, joined};

/// A longer menu shows its first moves and its last, which is the never-seen name.
const MENU_LINES: usize = 20;

pub fn show(screen: &mut Screen, view: &View) {
    if view.is_repeat {
        return;
    }
    view.opening.iter().for_each(|sentence| screen.prose(sentence));
    if view.untold > 0 {
        screen.line([(
            Style::Faint,
            format!("     ({} before these; `log` lists all)", count(view.untold, "move")),
        )]);
    }
    events(screen, &view.events);
    screen.gap();
    scene(screen, &view.scene);
    if let Some(ending) = &view.ending {
        focus::show(screen, &ending.focus, &ending.caption);
        screen.gap();
        if view.is_loop {
            screen.prose("This position has come up before, so the play would go round for ever.");
        }
        ending.remarks.iter().for_each(|remark| screen.prose(remark));
        screen.prose(&if view.user == Some(ending.winner) {
            format!("You win, as {}.", ending.winner)
        } else {
            format!("{} wins.", ending.winner)
        });
    } else {
        view.focus.iter().for_each(|part| focus::show(screen, part, ""));
        screen.paragraph("  ", Style::Plain, &view.question);
        menu(screen, view);
    }
    view.remarks.iter().for_each(|remark| screen.prose(remark));
}

/// What can be done once a play is over.
pub fn ways_on(screen: &mut Screen, view: &View) {
    if screen.look.is_interactive && !view.is_repeat && view.ending.is_some() && view.remarks.is_empty() {
        screen.paragraph("", Style::Faint, &view.ways_on);
    }
}

pub fn events(screen: &mut Screen, events: &[Event]) {
    for Event { number, text } in events {
        screen.paragraph(
            &number.map_or("     ".to_owned(), |number| format!("{number:>3}. ")),
            Style::Plain,
            text,
        );
    }
}

fn scene(screen: &mut Screen, scene: &Scene) {
    let unlisted = (scene.history_size > scene.history.len())
        .then(|| format!("{} more", grouped(scene.history_size - scene.history.len())));
    let history = joined(scene.history.iter().map(ToString::to_string).chain(unlisted), ", ");
    let variables = bindings(&scene.variables);
    let parts = [
        format!("state {}", crate::words::shortened(&scene.state, 400)),
        format!("history {{{history}}}"),
        variables,
    ];
    let line = joined(parts.iter().filter(|part| !part.is_empty()), "   ");
    if width(&line) + 2 <= screen.look.width {
        screen.line([(Style::Code, format!("  {line}"))]);
    } else {
        parts
            .iter()
            .filter(|part| !part.is_empty())
            .for_each(|part| screen.paragraph("  ", Style::Code, part));
    }
}

fn menu(screen: &mut Screen, view: &View) {
    let (total, digits) = (view.menu.len(), view.menu.len().to_string().len());
    let shown: Vec<_> = view
        .menu
        .iter()
        .enumerate()
        .filter(|(index, _)| index + 1 < MENU_LINES || index + 1 == total)
        .collect();
    let texts: Vec<String> = shown
        .iter()
        .map(|(_, offer)| if offer.is_formula { screen.formula(&offer.text) } else { offer.text.clone() })
        .collect();
    let number = |index: usize| format!("{:>digits$}", index + 1);
    if shown
        .iter()
        .zip(&texts)
        .all(|((_, offer), text)| offer.note.is_empty() || width(text) <= screen.look.width / 2)
    {
        let rows = shown.iter().zip(texts).map(|((index, offer), text)| {
            let note = (!offer.note.is_empty()).then(|| (Style::Faint, offer.note.clone()));
            [(Style::Strong, number(*index)), (Style::Code, text)].into_iter().chain(note).collect()
        });
        screen.table("    ", rows);
    } else {
        for ((index, offer), text) in shown.iter().zip(texts) {
            screen.paragraph(
                &format!("    {}  ", number(*index)),
                Style::Code,
                &crate::words::shortened(&text, 200),
            );
            if !offer.note.is_empty() {
                screen.paragraph(&" ".repeat(digits + 8), Style::Faint, &offer.note);
            }
        }
    }
    if shown.len() < total {
        let note = format!(
            "Moves {MENU_LINES} to {} are not listed; give one by its number, or as `move 'NAME` or `move TAG('NAME)`.",
            total - 1
        );
        screen.paragraph("    ", Style::Faint, &note);
    }
}

pub fn hint(screen: &mut Screen, hint: &Hint) {
    screen.prose(&format!("Move {}: {}.", hint.number, hint.text));
    screen.prose(&hint.reason);
}
