//! A run with a column for each agent and variable, arrows for messages, and only what changed.

use std::rc::Rc;

use super::table::{AgentRow, AgentTable, PLACE_HEADING, left_out, loop_start, padded};
use crate::explain::{Change, Lineup, ShownStep};
use crate::render::screen::Screen;
use crate::render::text::{Style, Text};

/// The space after a cell, and the least that an arrow takes with the spaces around it.
const GAP: usize = 2;
const SHORTEST_ARROW: usize = 4;

/// One row of the members' columns.
struct Cells {
    cells: Vec<Text>,
    /// The columns of the sender and the receiver.
    message: Option<(usize, usize)>,
}

impl Cells {
    fn of(screen: &Screen, lineup: &Lineup, changes: &[Change], step: Option<&ShownStep>) -> Self {
        let movers = step.map(ShownStep::movers).unwrap_or_default();
        let cell = |name: &Rc<str>| match changes.iter().find(|change| change.of == *name) {
            Some(change) => screen.spelled(Text::state(&change.to)),
            None => movers.contains(name).then_some(screen.symbol("●", "o")).into(),
        };
        let column = |name: &Rc<str>| lineup.members.iter().position(|member| member.name == *name);
        let message =
            if let [sender, receiver] = movers { column(sender).zip(column(receiver)) } else { None };
        Self { cells: lineup.members.iter().map(|member| cell(&member.name)).collect(), message }
    }

    /// The columns at the two ends of the arrow, from left to right.
    fn span(&self) -> Option<(usize, usize)> {
        self.message.map(|(sender, receiver)| (sender.min(receiver), sender.max(receiver)))
    }

    fn width(&self, column: usize) -> usize {
        let starts_arrow = self.span().is_some_and(|(left, _)| left == column);
        self.cells[column].width() + if starts_arrow { SHORTEST_ARROW } else { GAP }
    }

    fn line(&self, screen: &Screen, widths: &[usize]) -> Text {
        let (mut line, mut start) = (Text::default(), 0);
        for (column, (cell, width)) in self.cells.iter().zip(widths).enumerate() {
            if self.span().is_some_and(|(_, right)| right == column) {
                let shaft = screen.symbol("─", "-").repeat(start - line.width() - 3);
                line += match self.message.is_some_and(|(_, receiver)| receiver == column) {
                    true => format!(" {shaft}{} ", screen.symbol("▶", ">")),
                    false => format!(" {}{shaft} ", screen.symbol("◀", "<")),
                };
            }
            if !cell.is_empty() {
                line = padded(line, start) + cell;
            }
            start += width;
        }
        padded(line, start)
    }
}

/// Shows nothing, and says so, if the columns do not fit.
pub fn show(screen: &mut Screen, lineup: &Lineup, table: &AgentTable<'_>) -> bool {
    let members = &lineup.members;
    if members.len() * GAP > screen.look.width {
        return false;
    }
    let heading = |style, text: &dyn Fn(usize) -> String| Cells {
        cells: (0..members.len()).map(|column| screen.spelled(Text::styled(style, text(column)))).collect(),
        message: None,
    };
    let names = heading(Style::Strong, &|column| members[column].name.to_string());
    let start = heading(Style::State, &|column| members[column].state.clone());
    let rows = Vec::from_iter(table.rows.iter().map(|row| match row {
        AgentRow::Step(_, step) => Cells::of(screen, lineup, &step.changes, Some(step)),
        AgentRow::Skipped(_, changes) => Cells::of(screen, lineup, changes, None),
        AgentRow::Note(_) | AgentRow::LoopStart => Cells::of(screen, lineup, &[], None),
    }));
    let width = |column| rows.iter().chain([&names, &start]).map(|row| row.width(column)).max().unwrap_or(0);
    let widths = Vec::from_iter((0..members.len()).map(width));
    let margin = table.number(None).width() + table.happening_width + GAP;
    let is_crossed = |row: &Cells| {
        row.span().is_some_and(|(left, right)| {
            left == right || row.cells[left + 1..right].iter().any(|it| !it.is_empty())
        })
    };
    if margin + widths.iter().sum::<usize>() + table.place_width > screen.look.width
        || rows.iter().any(is_crossed)
    {
        return false;
    }

    let line = |screen: &mut Screen, lead: Text, cells: &Cells, place: Text| {
        screen.line(padded(lead, margin) + cells.line(screen, &widths) + place);
    };
    let place_heading = table.steps().next().map(|_| Text::styled(Style::Faint, PLACE_HEADING));
    line(screen, Text::default(), &names, place_heading.into());
    line(screen, Text::default(), &start, Text::default());
    for (row, cells) in table.rows.iter().zip(&rows) {
        match row {
            AgentRow::Step(number, step) => {
                let lead = table.number(*number) + AgentTable::happening(screen, step);
                line(screen, lead, cells, table.place(step));
                AgentTable::remark(step).iter().for_each(|remark| table.note(screen, remark));
            }
            AgentRow::Note(note) => table.note(screen, note),
            AgentRow::Skipped(steps, changes) => {
                table.note(screen, &left_out(*steps, "step"));
                if !changes.is_empty() {
                    line(screen, Text::default(), cells, Text::default());
                }
            }
            AgentRow::LoopStart => loop_start(screen),
        }
    }
    true
}
