//! A run of a lone model, in columns: label, state, where the transition is written, and notes.

use super::table::{loop_start, padded};
use crate::render::screen::{Screen, width};
use crate::render::text::{Style, Text, text};

/// A longer state is cut.
const MOST_STATE_LINES: usize = 3;
/// The columns of a row that its indent, its arrow and the spaces take.
const GAPS: usize = 10;

pub enum StateRow {
    /// The label is empty if no step leads to the state.
    State {
        label: Text,
        state: Text,
        place: Option<String>,
        notes: Vec<Text>,
    },
    /// With the words for what is left out.
    Skipped(Text),
    LoopStart,
}

/// The columns at which a row's parts start, and the room for its state.
struct Columns {
    state: usize,
    state_width: usize,
    /// `None` if places go among the notes.
    place: Option<usize>,
    /// `None` if notes go below their state.
    notes: Option<usize>,
}

pub fn show(screen: &mut Screen, mut rows: Vec<StateRow>) {
    let (total, mut widest) = (screen.look.width, [0; 3]);
    // A label with data may be long, and gets whatever room the states and places leave.
    let taken = |row: &StateRow| match row {
        StateRow::State { state, place, .. } => state.width() + place.as_deref().map_or(0, width),
        _ => 0,
    };
    let room = total.saturating_sub(rows.iter().map(taken).max().unwrap_or(0) + GAPS).max(total / 3);
    for row in &mut rows {
        let StateRow::State { label, state, place, .. } = row else { continue };
        if !label.is_empty() {
            *label = screen.cut(screen.spelled(&*label), room) + screen.symbol(" →", " ->");
        }
        let widths = [label.width(), state.width(), place.as_deref().map_or(0, width)];
        widest = std::array::from_fn(|column| widest[column].max(widths[column]));
    }
    let columns = Columns::new(widest, total);
    for row in rows {
        match row {
            StateRow::State { label, state, place, notes } => {
                columns.row(screen, label, &state, place, notes)
            }
            StateRow::Skipped(skipped) => screen.line(padded(Text::default(), columns.state) + skipped),
            StateRow::LoopStart => loop_start(screen),
        }
    }
}

impl Columns {
    fn new([label, state, place]: [usize; 3], total: usize) -> Self {
        let margin = label + if label > 0 { 4 } else { 2 };
        // A long state, such as a process, needs the room more than its place does.
        let places_fit = margin + state + 2 + place <= total;
        let place = if places_fit { place } else { 0 };
        let state_width = state.min(total.saturating_sub(margin + place).max(20));
        let notes = margin + state_width + if place > 0 { place + 5 } else { 3 };
        Self {
            state: margin,
            state_width,
            place: places_fit.then_some(margin + state_width + 2),
            notes: (notes + 30 <= total).then_some(notes),
        }
    }

    fn row(
        &self,
        screen: &mut Screen,
        label: Text,
        state: &Text,
        mut place: Option<String>,
        mut notes: Vec<Text>,
    ) {
        let mut states = state.fitted(self.state_width, 0);
        let rest = states.split_off(states.len().min(MOST_STATE_LINES) - 1);
        states.push(Text::joined(rest.into_iter().take(2), " "));
        notes.splice(..0, place.take_if(|_| self.place.is_none()).map(|place| text!("by {}", place)));
        let mut beside = Vec::new();
        if let Some(column) = self.notes {
            beside.extend(
                notes.drain(..).flat_map(|note| hanging(screen.spelled(note), screen.look.width - column)),
            );
        }
        let mut label = Some(padded(Text::default(), self.state - 2 - label.width()) + label);
        for index in 0..states.len().max(beside.len()) {
            let state = states.get(index).map(|line| screen.cut(line.clone(), self.state_width));
            let line = padded(label.take().into(), self.state) + state;
            let line =
                padded(line, self.place.unwrap_or(0)) + place.take().map(|place| (Style::Faint, place));
            screen.line(padded(line, self.notes.unwrap_or(0)) + beside.get(index));
        }
        notes.into_iter().for_each(|note| screen.paragraph(&" ".repeat(self.state + 2), note));
    }
}

/// A note in lines of at most `room` columns, the later ones indented.
fn hanging(note: Text, room: usize) -> Vec<Text> {
    let mut lines = note.fitted(room, 2);
    lines.iter_mut().skip(1).for_each(|line| *line = text!("  {}", &*line));
    lines
}
