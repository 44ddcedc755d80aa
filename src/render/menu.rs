//! The moves that the user can choose from. A click on one makes it.

use serde_json::{Value, json};

use super::deeds::offer;
use super::gathering::gathered;
use super::pointers;
use super::screen::Screen;
use super::text::{Style, Text, text};
use crate::explain::Binding;
use crate::name::Name;
use crate::play::Deed;

/// A longer menu shows its first moves and its last, which is the never-seen name.
const MOST_LINES: usize = 20;
const LONGEST_MOVE: usize = 400;

fn statement(index: usize) -> String {
    format!("move {}", index + 1)
}

/// `or with 'b (2), 'c (3)`
fn alternatives(others: &[(usize, Vec<Name>)]) -> Text {
    let other = |(index, names): &(usize, Vec<Name>)| {
        text!("{} ({})", Text::joined(names, " "), index + 1).running(&statement(*index))
    };
    let more = (others.len() > MOST_LINES).then(|| text!(" and {} more", others.len() - MOST_LINES));
    text!("or with {}{}", Text::joined(others.iter().take(MOST_LINES).map(other), ", "), more)
}

/// `variables` are the formula's, whose names always get lines of their own.
pub fn show(screen: &mut Screen, menu: &[Deed], variables: &[Binding]) {
    let (mut lines, digits) = (gathered(menu, variables), menu.len().to_string().len());
    let last = lines.len().saturating_sub(1);
    let unlisted = Vec::from_iter(lines.drain(last.min(MOST_LINES - 1)..last));
    let row = |(index, others): &(usize, Vec<_>)| {
        let ((offered, note), statement) = (offer(menu, *index), statement(*index));
        let number = Text::styled(Style::Strong, format!("{:>digits$}", index + 1));
        let notes =
            [Some(note).filter(|note| !note.is_empty()), (!others.is_empty()).then(|| alternatives(others))];
        let note = Text::joined(notes.into_iter().flatten(), "; ");
        [number.running(&statement), screen.spelled(offered).running(&statement), note.in_style(Style::Faint)]
    };
    let rows = Vec::from_iter(lines.iter().map(row));
    if rows.iter().all(|[_, offered, note]| note.is_empty() || offered.width() <= screen.look.width / 2) {
        let cells = |row: [Text; 3]| row.into_iter().filter(|cell| !cell.is_empty()).collect();
        screen.table("    ", rows.into_iter().map(cells));
    } else {
        for [number, offered, note] in rows {
            screen.paragraph(&format!("    {number}  "), screen.cut(offered, LONGEST_MOVE));
            if !note.is_empty() {
                screen.aside(&" ".repeat(digits + 8), note);
            }
        }
    }
    if let Some(((first, _), (last, _))) = unlisted.first().zip(unlisted.last()) {
        let unlisted = text!(
            "Moves {} to {} are not listed; give one by its number, or as `move 'NAME` or `move TAG('NAME)`.",
            first + 1,
            last + 1
        );
        screen.aside("    ", unlisted);
    }
}

pub fn json(menu: &[Deed]) -> Value {
    let entry = |index: usize| {
        let (offered, note) = offer(menu, index);
        json!({
            "number": index + 1,
            "text": Value::from(offered),
            "note": note.to_string(),
            "statement": statement(index),
            "step": menu[index].step().map(pointers::step),
        })
    };
    (0..menu.len()).map(entry).collect()
}
