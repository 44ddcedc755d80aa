//! Runs changed scripts on the side, within an allowance of work.
//!
//! Work is counted and never timed, so the same changes are tried on every machine.

use std::rc::Rc;

use crate::diagnostic::{Fault, Result, Source};
use crate::limits::Budget;
use crate::model::{Locations, Model, Orbit};
use crate::repair::Conduct;
use crate::session::asked::{Asked, Decision};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::{Command, Reader};

/// Work is in units of one character read. These are the costs of a trial as such, a position, and a state.
const TRIAL: usize = 600;
const POSITION: usize = 3;
const ORBIT: usize = 10;
/// A state of a process, which has to be brought into its normal form, and each of its steps.
const TERM: usize = 40;
const STEP_OF_A_TERM: usize = 2;
/// A change that lets a process grow without end is seldom a repair, and its states are dear. So such a process
/// gets only this many, or a few times what it has needed before the change.
const GROWING_STATES: usize = 100;

pub enum Trial {
    /// With the definitions that the script has left.
    Decided(Box<(Asked, Workspace)>),
    TooLarge,
    Illegal,
}

pub struct Trials<'a> {
    session: Session,
    outer: &'a Budget,
    pub allowance: usize,
    growing_states: usize,
    orbit_cost: usize,
}

/// The model on the left of a query, and where it starts.
pub fn subject(asked: &Asked) -> (Rc<dyn Model>, Orbit) {
    let start = match &asked.decision {
        Decision::Check(solved) => solved.game.borrow().setup.start.state.orbit,
        Decision::Comparison(solved) => solved.comparison.borrow().contenders[0].state.orbit,
    };
    (asked.models().swap_remove(0), start)
}

impl Workspace {
    /// The definitions and the settings, without all that has been asked.
    pub(super) fn scratch(&self) -> Self {
        let (models, formulas, settings) =
            (self.models.clone(), self.formulas.clone(), self.settings.clone());
        Self { models, formulas, settings, ..Self::default() }
    }
}

impl<'a> Trials<'a> {
    pub fn new(session: &Session, outer: &'a Budget) -> Self {
        Self {
            session: Session::new(Rc::clone(&session.host)),
            outer,
            allowance: 0,
            growing_states: GROWING_STATES,
            orbit_cost: ORBIT,
        }
    }

    /// A budget of so many `positions`. Only the command as a whole has a time limit.
    pub fn budget(&self, positions: usize) -> Budget {
        let mut budget = self.outer.renewed();
        let limits = &mut budget.limits;
        limits.max_positions = limits.max_positions.min(positions as u64);
        limits.max_process_states = limits.max_process_states.min(self.growing_states as u64);
        limits.bounds_finite_processes = false;
        limits.timeout = None;
        budget
    }

    /// Leaves room for the states that `asked`, of the unchanged model, has needed.
    pub fn make_room_for(&mut self, asked: &Asked) {
        self.growing_states = self.growing_states.max(4 * asked.verdict().effort.orbits);
    }

    /// Takes each state of a changed `model` to be as dear as those that its `conduct` has met.
    pub fn weigh_states(&mut self, model: &dyn Model, conduct: &Conduct) {
        if model.locations() == Locations::Terms {
            self.orbit_cost = TERM + STEP_OF_A_TERM * conduct.steps.div_ceil(conduct.orbits.max(1));
        }
    }

    pub fn spend_on(&mut self, Conduct { orbits, steps, pairs, .. }: &Conduct) {
        self.allowance = self.allowance.saturating_sub(self.orbit_cost * orbits + steps + pairs);
    }

    /// Makes the definitions of `script` on top of `base`, and decides the query that it ends with, if any.
    pub fn run(
        &mut self,
        base: &Workspace,
        script: &Rc<Source>,
        budget: &Budget,
    ) -> Result<(Option<Asked>, Workspace)> {
        let (host, mut asked) = (Rc::clone(&self.session.host), None);
        self.session.workspace = base.scratch();
        for read in Reader::new(script) {
            let statement = read?;
            let run = &mut Run {
                is_page: false,
                place: &statement.place,
                host: &*host,
                budget: budget.renewed(),
                warnings: Vec::new(),
            };
            match &statement.command {
                Command::Check(query) => asked = Some(self.session.workspace.decide_only(query, run)?),
                definition => drop(self.session.dispatch(definition, run, &mut |_, _| {})?),
            }
        }
        Ok((asked, std::mem::take(&mut self.session.workspace)))
    }

    /// The same within so many `positions`, and at the cost of the allowance.
    pub fn attempt(&mut self, base: &Workspace, script: &Rc<Source>, positions: usize) -> Result<Trial> {
        self.outer.poll()?;
        let (trial, work) = match self.run(base, script, &self.budget(positions)) {
            Ok((Some(asked), workspace)) => {
                let effort = asked.verdict().effort;
                let work = POSITION * effort.positions + effort.moves + self.orbit_cost * effort.orbits;
                (Trial::Decided(Box::new((asked, workspace))), work)
            }
            Err(error) if error.fault == Fault::Limit => {
                (Trial::TooLarge, (POSITION + ORBIT) * positions + self.orbit_cost * self.growing_states)
            }
            Err(error) if error.fault != Fault::BadInput => return Err(error),
            _ => (Trial::Illegal, 0),
        };
        self.allowance = self.allowance.saturating_sub(TRIAL + script.text.len() + work);
        Ok(trial)
    }
}
