//! What the two layouts of a run of agents share.

use crate::explain::{Change, ShownStep};
use crate::model::Subtext;
use crate::render::places::Lines;
use crate::render::screen::Screen;
use crate::render::steps::happening;
use crate::render::text::{Style, Text, text};
use crate::words::count;

pub enum AgentRow<'a> {
    /// With its number, if it has one.
    Step(Option<usize>, &'a ShownStep),
    Note(Text),
    Skipped(usize, &'a [Change]),
    LoopStart,
}

pub struct AgentTable<'a> {
    pub rows: &'a [AgentRow<'a>],
    lines: Lines,
    digits: usize,
    /// How wide the lines of a step's rules are, and what happened in it.
    pub place_width: usize,
    pub happening_width: usize,
}

pub const PLACE_HEADING: &str = "line";

pub fn padded(text: Text, columns: usize) -> Text {
    let padding = " ".repeat(columns.saturating_sub(text.width()));
    text + padding
}

pub fn left_out(number: usize, noun: &str) -> Text {
    text!("({} left out; `--json` lists all)", count(number, noun)).in_style(Style::Faint)
}

pub fn loop_start(screen: &mut Screen) {
    screen.line(Text::styled(Style::Mark, "  again and again:"));
}

impl<'a> AgentTable<'a> {
    pub fn new(screen: &Screen, rows: &'a [AgentRow<'a>]) -> Self {
        let number = |row: &AgentRow<'_>| if let AgentRow::Step(number, _) = row { *number } else { None };
        let digits = rows.iter().filter_map(number).max().unwrap_or(0).to_string().len();
        let mut table = Self { rows, lines: Lines::of([]), digits, place_width: 0, happening_width: 0 };
        table.lines = Lines::of(table.steps().flat_map(|step| &step.rules));
        table.place_width = table.widest(|step| table.place(step)).max(PLACE_HEADING.len());
        table.happening_width = table.widest(|step| Self::happening(screen, step));
        table
    }

    pub fn steps(&self) -> impl Iterator<Item = &'a ShownStep> + use<'a> {
        self.rows.iter().filter_map(|row| if let AgentRow::Step(_, step) = row { Some(*step) } else { None })
    }

    pub fn widest(&self, cell: impl Fn(&ShownStep) -> Text) -> usize {
        self.steps().map(|step| cell(step).width()).max().unwrap_or(0)
    }

    /// The number of a row, with the space around it.
    pub fn number(&self, number: Option<usize>) -> Text {
        let number = number.map(|number| number.to_string()).unwrap_or_default();
        Text::styled(Style::Faint, format!("  {number:>0$}  ", self.digits))
    }

    pub fn happening(screen: &Screen, step: &ShownStep) -> Text {
        screen.spelled(happening(step, screen.symbol("τ", "tau")))
    }

    /// The line of each mover's rule.
    pub fn place(&self, step: &ShownStep) -> Text {
        let movers = step.acted.as_ref().map_or(1, |acted| acted.movers.len());
        Text::styled(Style::Faint, self.lines.numbers(&step.rules[..movers.min(step.rules.len())]))
    }

    /// What the step does that its row would not show.
    pub fn remark(step: &ShownStep) -> Option<Text> {
        let Some(Subtext::Revealed { private }) = &step.remark else { return None };
        Some(text!("(reveals {})", Text::code(&**private)).in_style(Style::Faint))
    }

    pub fn note(&self, screen: &mut Screen, note: &Text) {
        screen.paragraph(&" ".repeat(self.digits + 6), note);
    }
}
