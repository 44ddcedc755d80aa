//! Rows that each belong to a state.

use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::words::count;

/// Rows that each start with a state, or with none to go on with the last. Long states get lines of their own,
/// because processes that are cut short all look alike.
pub fn by_state(screen: &mut Screen, indent: &str, rows: Vec<(Text, Vec<Text>)>) {
    if rows.iter().all(|(state, _)| state.width() <= screen.widest_column()) {
        return screen.table(indent, rows.into_iter().map(|(state, cells)| [vec![state], cells].concat()));
    }
    for (state, cells) in rows {
        if !state.is_empty() {
            screen.paragraph(indent, state);
        }
        screen.table(&format!("{indent}    "), [cells]);
    }
}

/// ``and 3 more states; `--json` lists all``, if `total` is more than `shown`.
pub fn left_out(total: usize, shown: usize, noun: &str) -> Option<Text> {
    let more = || count(total - shown, &format!("more {noun}"));
    (total > shown).then(|| text!("and {}; `--json` lists all", more()).in_style(Style::Faint))
}
