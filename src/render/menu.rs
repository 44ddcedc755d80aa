//! The moves that the user can choose from. A click on one makes it.

use serde_json::{Value, json};

use super::deeds::offer;
use super::pointers;
use super::screen::Screen;
use super::text::{Style, Text, text};
use crate::play::Deed;

/// A longer menu shows its first moves and its last, which is the never-seen name.
const MOST_LINES: usize = 20;
const LONGEST_MOVE: usize = 200;

fn statement(index: usize) -> String {
    format!("move {}", index + 1)
}

pub fn show(screen: &mut Screen, menu: &[Deed]) {
    let (total, digits) = (menu.len(), menu.len().to_string().len());
    let row = |index: usize| {
        let ((offered, note), statement) = (offer(menu, index), statement(index));
        let number = Text::styled(Style::Strong, format!("{:>digits$}", index + 1));
        [number.running(&statement), screen.spelled(offered).running(&statement), note.in_style(Style::Faint)]
    };
    let rows: Vec<_> =
        (0..total).filter(|index| index + 1 < MOST_LINES || index + 1 == total).map(row).collect();
    if rows.iter().all(|[_, offered, note]| note.is_empty() || offered.width() <= screen.look.width / 2) {
        screen.table(
            "    ",
            rows.into_iter().map(|row| row.into_iter().filter(|cell| !cell.is_empty()).collect()),
        );
    } else {
        for [number, offered, note] in rows {
            screen.paragraph(&format!("    {number}  "), Style::Plain, screen.cut(offered, LONGEST_MOVE));
            if !note.is_empty() {
                screen.paragraph(&" ".repeat(digits + 8), Style::Faint, note);
            }
        }
    }
    if total > MOST_LINES {
        let unlisted = text!(
            "Moves {} to {} are not listed; give one by its number, or as `move 'NAME` or `move TAG('NAME)`.",
            MOST_LINES,
            total - 1
        );
        screen.paragraph("    ", Style::Faint, unlisted);
    }
}

pub fn json(menu: &[Deed]) -> Value {
    let entry = |index: usize| {
        let (offered, note) = offer(menu, index);
        json!({
            "number": index + 1,
            "text": offered.to_string(),
            "note": note.to_string(),
            "statement": statement(index),
            "step": menu[index].step().map(pointers::step),
        })
    };
    (0..menu.len()).map(entry).collect()
}
