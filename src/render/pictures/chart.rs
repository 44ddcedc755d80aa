//! The sequence chart of a run of agents, or of the two runs of a comparison side by side.

use super::captions::prose;
use crate::explain::drawing::Options;
use crate::explain::{Change, Impasse, Note, Row, ShownRun};
use crate::model::{Status, Subtext};
use crate::picture::{Chart, ChartRow, Line, Picture, Tone};
use crate::render::notes::note;
use crate::render::run::{agents, impasse};
use crate::render::steps::happening;
use crate::render::text::Text;
use crate::words::count;

/// A longer state would crowd out the messages, and is drawn only on request.
const LONGEST_STATE: usize = 32;
const MOST_WAITS: usize = 12;

/// A term that is under way is less to the point than a call, which names a state.
fn is_brief(state: &str) -> bool {
    state.chars().count() <= if state.contains('.') { LONGEST_STATE / 3 } else { LONGEST_STATE }
}

/// One model's share of a chart.
struct Part<'a> {
    run: &'a ShownRun,
    /// Its first column.
    offset: usize,
    options: Options,
    has_left_out: bool,
}

impl Part<'_> {
    fn column(&self, name: &str) -> usize {
        let members = self.run.columns().map_or(&[][..], |lineup| &lineup.members);
        self.offset + members.iter().position(|member| *member.name == *name).unwrap_or(0)
    }

    fn states(&mut self, states: Vec<(usize, String)>) -> Vec<(usize, Line)> {
        let (fitting, others): (Vec<_>, Vec<_>) =
            states.into_iter().partition(|(_, state)| self.options.all || is_brief(state));
        self.has_left_out |= !others.is_empty();
        fitting
            .into_iter()
            .filter(|(_, state)| !state.is_empty())
            .map(|(column, state)| (column, Line::math(&state)))
            .collect()
    }

    fn changed(&self, changes: &[Change]) -> Vec<(usize, String)> {
        let changes = changes.iter().filter(|_| self.run.columns().is_some());
        changes.map(|Change { of, to }| (self.column(of), to.clone())).collect()
    }

    /// The choices that are noted are the strategy's.
    fn notes(&self, notes: &[Note]) -> Vec<Line> {
        let is_drawn =
            |it: &&Note| !self.options.unsolved && !matches!(it, Note::Remark(Subtext::Communication { .. }));
        notes.iter().filter(is_drawn).map(|it| prose(&note(it)).toned(Tone::Faint)).collect()
    }

    fn start(&mut self) -> Vec<(usize, Line)> {
        let states = match (self.run.columns(), self.run.rows.first()) {
            (Some(lineup), _) => {
                (self.offset..).zip(lineup.members.iter().map(|it| it.state.clone())).collect()
            }
            (None, Some(Row::Start { state, .. })) => vec![(self.offset, state.text.clone())],
            (None, _) => Vec::new(),
        };
        self.states(states)
    }

    /// The rows after the start, each with the number that it is sorted by. `None` stands where a loop starts.
    fn rows(&mut self) -> Vec<(usize, Option<ChartRow>)> {
        let (run, mut latest) = (self.run, 0);
        let row = |row: &Row| {
            let drawn = match row {
                Row::LoopStart => None,
                Row::Start { notes, .. } => {
                    Some(ChartRow { notes: self.notes(notes), ..ChartRow::default() })
                }
                Row::Skipped { steps, changes } => Some(ChartRow {
                    states: self.states(self.changed(changes)),
                    notes: vec![
                        Line::prose(&format!("({} left out)", count(*steps, "step"))).toned(Tone::Faint),
                    ],
                    ..ChartRow::default()
                }),
                Row::Step { number, step, notes, .. } => {
                    latest = *number;
                    let movers = step.acted.as_ref().map_or(&[][..], |acted| &acted.movers);
                    let [from, to] = [movers.first(), movers.last()]
                        .map(|it| it.map_or(self.offset, |it| self.column(it)));
                    let alone = self.run.columns().is_none().then(|| (self.offset, step.target.text.clone()));
                    Some(ChartRow {
                        number: Line::prose(&number.to_string()).toned(Tone::Faint),
                        step: Some(*number as u32),
                        message: Some((from, to, Line::math(&happening(step, "τ").to_string()))),
                        states: self.states(self.changed(&step.changes).into_iter().chain(alone).collect()),
                        notes: self.notes(notes),
                    })
                }
            };
            (latest, drawn)
        };
        run.rows.iter().map(row).collect()
    }
}

/// Gives `picture` a chart of `runs`, if any of them has several agents. Each comes with its model's name.
pub fn add_chart(picture: &mut Picture, runs: &[(&str, &ShownRun)], options: Options) {
    if runs.iter().all(|(_, run)| run.columns().is_none()) {
        return;
    }
    let (mut chart, mut rows, mut has_left_out) = (Chart::default(), Vec::new(), false);
    let mut start = ChartRow { step: Some(0), ..ChartRow::default() };
    let are_both_agents = runs.len() > 1 && runs.iter().all(|(_, run)| run.columns().is_some());
    for &(title, run) in runs {
        let mut part = Part { run, offset: chart.columns.len(), options, has_left_out };
        let head = |name: &str| Line::prose(name).toned(Tone::Strong);
        match run.columns() {
            Some(lineup) => chart.columns.extend(lineup.members.iter().map(|member| {
                let name = if are_both_agents {
                    format!("{title}: {}", member.name)
                } else {
                    member.name.to_string()
                };
                (head(&name), member.status != Status::Variable)
            })),
            None => chart.columns.push((head(title), true)),
        }
        start.states.extend(part.start());
        rows.extend(part.rows());
        has_left_out = part.has_left_out;
        picture.key.extend(run.columns().and_then(agents::restrictions).map(|names| prose(&names)));
    }
    rows.sort_by_key(|(number, _)| *number);
    chart.rows.push(start);
    for (_, row) in rows {
        match row {
            None => {
                chart.repeats = Some((chart.rows.len(), Line::prose("again and again").toned(Tone::Strong)))
            }
            Some(row) if row.message.is_none() && row.notes.is_empty() => {}
            Some(row) => chart.rows.push(row),
        }
    }
    picture.key.extend(has_left_out.then(|| Line::prose("Long states and unfinished terms are not drawn.")));
    picture.chart = Some(chart);
}

/// Who waits for whom, and what nearly gave a wanted step.
pub fn impasse_notes(Impasse { deadlock, near_misses }: &Impasse) -> Vec<Line> {
    let waits = deadlock.iter().flat_map(|deadlock| &deadlock.stuck).flat_map(|(_, waits)| waits);
    let waits = Vec::from_iter(waits.chain(near_misses));
    let more = (waits.len() > MOST_WAITS).then(|| format!("  and {} more", waits.len() - MOST_WAITS).into());
    let waits = waits.iter().take(MOST_WAITS).map(|wait| Text::from("  ") + impasse::near_miss(wait));
    let nearly = (!near_misses.is_empty()).then(|| "Nearly:".into());
    let circle = deadlock.iter().filter_map(|deadlock| impasse::circle(deadlock, ", "));
    deadlock
        .iter()
        .map(impasse::heading)
        .chain(nearly)
        .chain(waits)
        .chain(more)
        .chain(circle)
        .map(|it| prose(&it))
        .collect()
}
