//! A run of several agents. Where they cannot have a column each, a row says who talked to whom, about what, and
//! what became of them.

use super::lanes;
pub use super::table::AgentRow;
use super::table::{AgentTable, PLACE_HEADING, left_out, loop_start, padded};
use crate::explain::{Lineup, ShownStep};
use crate::model::Member;
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::render::{places, steps};
use crate::words::count;

/// With less room than this beside a step, its changes go below it.
const LEAST_ROOM: usize = 30;
const MOST_MEMBERS: usize = 60;

pub fn show(screen: &mut Screen, lineup: &Lineup, rows: &[AgentRow<'_>]) {
    let table = AgentTable::new(screen, rows);
    let has_lanes = lanes::show(screen, lineup, &table);
    if !has_lanes {
        members(screen, "  At first  ", lineup);
        conversation(screen, &table);
    }
    let file = table.steps().find_map(|step| places::file_name(step.rules.first()?));
    let file = file.map(|file| text!("The lines are in {}.", Text::code(file)));
    let has_dot = has_lanes && table.steps().any(|step| unchanged(step).next().is_some());
    let dot = has_dot.then(|| text!("{} takes part, and stays as it was.", screen.symbol("●", "o")));
    let legend = Text::joined(dot.into_iter().chain(restrictions(lineup)).chain(file), " ");
    if !legend.is_empty() {
        screen.aside("  ", legend);
    }
}

/// The movers that are in the same state after `step`.
fn unchanged(step: &ShownStep) -> impl Iterator<Item = &str> {
    let movers = step.movers().iter();
    movers.filter(|mover| step.changes.iter().all(|change| change.of != **mover)).map(|mover| &**mover)
}

pub fn restrictions(Lineup { private_names, .. }: &Lineup) -> Option<Text> {
    const MOST: usize = 24;
    let names = private_names.iter().take(MOST).map(Text::code);
    let more = (private_names.len() > MOST).then(|| count(private_names.len() - MOST, "other").into());
    (!private_names.is_empty()).then(|| text!("Private names: {}.", Text::joined(names.chain(more), ", ")))
}

/// Each member with its state, after `lead`.
pub fn members(screen: &mut Screen, lead: &str, Lineup { members, .. }: &Lineup) {
    let present = Vec::from_iter(members.iter().filter(|member| !member.state.is_empty()));
    let shown = present.iter().take(MOST_MEMBERS);
    let shown = shown.map(|Member { name, state, .. }| {
        let is_named = state.split('(').next() == Some(name);
        Text::from((!is_named).then(|| text!("{}: ", Text::code(&**name)))) + Text::state(state)
    });
    let more = (present.len() > MOST_MEMBERS).then(|| text!("and {} more", present.len() - MOST_MEMBERS));
    let lead = Text::styled(Style::Faint, lead);
    let margin = lead.width();
    flow(screen, lead, margin, shown.chain(more));
}

/// Sets `items` from the column `margin` on, as many to a line as fit, beginning beside `lead` if that is short enough.
fn flow(screen: &mut Screen, mut line: Text, margin: usize, items: impl IntoIterator<Item = Text>) {
    let (total, mut is_open) = (screen.look.width, line.width() <= margin);
    for item in items {
        let item = screen.spelled(item);
        if line.width() > margin && line.width() + 3 + item.width() <= total && is_open {
            line += Text::from("   ") + item;
            continue;
        }
        let room = total.saturating_sub(margin).max(20);
        let parts = item.fitted(room, 2);
        is_open = parts.len() == 1;
        for (index, part) in parts.into_iter().enumerate() {
            if line.width() > margin {
                screen.line(std::mem::take(&mut line));
            }
            line = padded(line, margin + if index == 0 { 0 } else { 2 }) + part;
        }
    }
    screen.line(line);
}

fn conversation(screen: &mut Screen, table: &AgentTable<'_>) {
    let (arrow, ellipsis) = (screen.symbol(" → ", " -> "), screen.symbol("…", "..."));
    let who = |step: &ShownStep| {
        Text::joined(step.movers().iter().map(|name| Text::styled(Style::Strong, &**name)), arrow)
    };
    let widths = [table.widest(who).max(3) + 2, table.happening_width.max(4) + 2, table.place_width + 2];
    let lead = |number, cells: [Text; 3]| {
        table.number(number)
            + Text::from_iter(cells.into_iter().zip(widths).map(|(cell, width)| padded(cell, width)))
    };
    let beside = table.number(None).width() + widths.iter().sum::<usize>();
    let margin =
        if beside + LEAST_ROOM <= screen.look.width { beside } else { table.number(None).width() + 4 };
    let room = screen.look.width.saturating_sub(margin);
    let outcome = |step: &ShownStep| {
        let mut items = Vec::from_iter(unchanged(step).map(|name| text!("{}: as before", Text::code(name))));
        items.extend(steps::changes(&step.changes, Some(step), room, ellipsis));
        items.into_iter().chain(AgentTable::remark(step))
    };
    let faint = |heading| Text::styled(Style::Faint, heading);
    if table.steps().next().is_some() && beside <= screen.look.width + 2 {
        screen.line(
            lead(None, ["who", "what", PLACE_HEADING].map(faint))
                + (margin == beside).then(|| faint("becomes")),
        );
    }
    for row in table.rows {
        match row {
            AgentRow::Step(number, step) => {
                let cells = [who(step), AgentTable::happening(screen, step), table.place(step)];
                if beside <= screen.look.width + 2 {
                    flow(screen, lead(*number, cells), margin, outcome(step));
                } else {
                    let ([who, what, place], number) = (cells, table.number(*number));
                    let (cells, margin) = ([who, what, faint("line ") + place], number.width());
                    flow(screen, number, margin, cells.into_iter().chain(outcome(step)));
                }
            }
            AgentRow::Note(note) => table.note(screen, note),
            AgentRow::Skipped(steps, changes) => {
                table.note(screen, &left_out(*steps, "step"));
                if !changes.is_empty() {
                    flow(screen, Text::default(), margin, steps::changes(changes, None, room, ellipsis));
                }
            }
            AgentRow::LoopStart => loop_start(screen),
        }
    }
}
