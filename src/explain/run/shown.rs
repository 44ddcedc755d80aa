//! The rows of a run.

use super::impasse::Impasse;
use super::narrator::{Lineup, Narrator};
use crate::diagnostic::Result;
use crate::explain::notes::Note;
use crate::explain::part::Focus;
use crate::explain::steps::{Change, ShownState, ShownStep};
use crate::limits::Budget;
use crate::model::{Configuration, Transition, WantedStep};

pub struct ShownRun {
    pub start: Configuration,
    /// Every step, shown or not, with the number that its row would have.
    pub transitions: Vec<(usize, Transition)>,
    pub rows: Vec<Row>,
    /// All the members that the run has, each as it is at the start, and all their private names.
    pub lineup: Option<Lineup>,
    pub impasse: Impasse,
}

pub enum Row {
    /// The state at which the play or its loop starts, and what was chosen there.
    Start {
        state: ShownState,
        notes: Vec<Note>,
    },
    /// A step, and what was chosen in the state that it leads to.
    Step {
        /// Counted from 1. In a comparison it is that of the round, which a weak answer's steps share.
        number: usize,
        step: Box<ShownStep>,
        /// The part of the formula that asks for the step.
        modality: Option<Focus>,
        notes: Vec<Note>,
    },
    /// So many steps are not shown. Between them they make these changes to the agents.
    Skipped {
        steps: usize,
        changes: Vec<Change>,
    },
    LoopStart,
}

impl ShownRun {
    /// The members, if there are enough for a column each.
    pub fn columns(&self) -> Option<&Lineup> {
        self.lineup.as_ref().filter(|lineup| lineup.has_several())
    }

    pub fn steps(&self) -> impl Iterator<Item = &ShownStep> {
        self.rows.iter().filter_map(|row| if let Row::Step { step, .. } = row { Some(&**step) } else { None })
    }
}

pub struct RunBuilder {
    pub narrator: Narrator,
    pub rows: Vec<Row>,
    start: Configuration,
    transitions: Vec<(usize, Transition)>,
    lineup: Option<Lineup>,
    /// The members before the steps that are being left out.
    before_gap: Option<Lineup>,
}

impl RunBuilder {
    pub fn new(narrator: Narrator) -> Self {
        let (start, lineup) = (narrator.at.clone(), narrator.lineup());
        let mut builder =
            Self { narrator, rows: Vec::new(), start, transitions: Vec::new(), lineup, before_gap: None };
        builder.stand_still();
        builder
    }

    /// Adds a row for the state as it is.
    pub fn stand_still(&mut self) {
        self.catch_up();
        let state = ShownState::of(&*self.narrator.model, &self.narrator.at.state);
        self.rows.push(Row::Start { state, notes: Vec::new() });
    }

    pub fn show(
        &mut self,
        number: usize,
        transition: &Transition,
        modality: Option<Focus>,
        budget: &Budget,
    ) -> Result<()> {
        self.catch_up();
        let step = Box::new(self.narrator.take(transition, budget)?);
        self.rows.push(Row::Step { number, step, modality, notes: Vec::new() });
        self.transitions.push((number, transition.clone()));
        Ok(())
    }

    pub fn skip(&mut self, number: usize, transition: &Transition, budget: &Budget) -> Result<()> {
        if let Some(Row::Skipped { steps, .. }) = self.rows.last_mut() {
            *steps += 1;
        } else {
            self.before_gap = self.catch_up();
            self.rows.push(Row::Skipped { steps: 1, changes: Vec::new() });
        }
        self.transitions.push((number, transition.clone()));
        self.narrator.pass(transition, budget).map(drop)
    }

    /// The notes of the last row, unless the last step was left out.
    pub fn notes(&mut self) -> Option<&mut Vec<Note>> {
        match self.rows.last_mut()? {
            Row::Start { notes, .. } | Row::Step { notes, .. } => Some(notes),
            Row::Skipped { .. } | Row::LoopStart => None,
        }
    }

    /// Takes note of the members as they are, which ends any gap.
    fn catch_up(&mut self) -> Option<Lineup> {
        let now = self.narrator.lineup()?;
        self.lineup.iter_mut().for_each(|lineup| lineup.widen(&now));
        if let Some(before) = self.before_gap.take()
            && let Some(Row::Skipped { changes, .. }) =
                self.rows.iter_mut().rfind(|row| matches!(row, Row::Skipped { .. }))
        {
            *changes = now.changes_since(&before);
        }
        Some(now)
    }

    /// Ends the run where the `wanted` steps are missing.
    pub fn finish(mut self, wanted: &[WantedStep], budget: &Budget) -> ShownRun {
        let lineup = self.catch_up().and(self.lineup);
        let impasse = self.narrator.impasse(wanted, budget);
        ShownRun { start: self.start, transitions: self.transitions, rows: self.rows, lineup, impasse }
    }
}
