//! Puts one fair run in the place of the part of a play that is inside a fair property.

use super::fair_loop::fair_loop;
use super::states::{FairStates, FairStep, at};
use crate::diagnostic::{Diagnostic, Result};
use crate::explain::game_trail::{GameTrail, GameTurn, arrival};
use crate::explain::steps::Label;
use crate::explain::trail::Arrival;
use crate::game::{Choice, Game, Move, Setup};
use crate::limits::Budget;
use crate::logic::{FairNodes, FairnessAssumption, Kind, NodeId, Property};

/// Where a loop meets an assumption. Steps are counted through the whole play, from 1.
#[derive(Clone)]
pub enum Meeting {
    Taken {
        step: usize,
        label: Label,
    },
    /// A weak one is met by a state that has no such step.
    ImpossibleAfter(usize),
    NeverPossible,
}

impl Meeting {
    pub fn step(&self) -> Option<usize> {
        match *self {
            Self::Taken { step, .. } | Self::ImpossibleAfter(step) => Some(step),
            Self::NeverPossible => None,
        }
    }
}

/// If `trail` comes to a fair property, goes on from there with a run that shows its verdict: one to the goal if it
/// holds, and else a fair one that is complete without the goal.
pub fn retell(game: &mut Game, trail: &mut GameTrail, budget: &Budget) -> Result<()> {
    let nnf = game.setup.nnf.clone();
    let Some(entry) =
        (0..=trail.turns.len()).find(|&turn| nnf.assumes_fairness(trail.position_after(turn).node))
    else {
        return Ok(());
    };
    trail.cut(entry);
    let (Some(nodes), Some(property)) =
        (nnf.fair_nodes(trail.position.node), nnf.property_at(trail.position.node))
    else {
        return Ok(());
    };
    let fails = Some(game.winner_at(&trail.position, budget)?) == nnf.node(nodes.step_of_run).kind.owner();
    let mut teller = Teller { states: FairStates::new(game, &nodes, &trail.position, budget), trail };
    if fails { teller.avoid_the_goal(&property) } else { teller.reach_the_goal(&property) }
}

struct Teller<'a> {
    states: FairStates<'a>,
    trail: &'a mut GameTrail,
}

impl<'a> Teller<'a> {
    fn avoid_the_goal(&mut self, property: &Property) -> Result<()> {
        let FairNodes { run, fair_loop: endless, any_step, step_of_run, step_of_loop, .. } =
            *self.states.nodes;
        let stem = self.run_to(Some(run), |states, state| {
            Ok(states.is_refuted(state, endless) || !states.has_step(state, any_step)?)
        })?;
        let end = stem.last().map_or(0, |step| step.to);
        if !self.states.has_step(end, any_step)? {
            self.take(&stem, step_of_run)?;
            return self.go_to(any_step);
        }
        let mut round = fair_loop(&mut self.states, &property.assumptions, end)?;
        let on_the_loop = foldhash::HashSet::from_iter(round.iter().map(|step| step.to));
        let stem = self.run_to(Some(run), |_, state| Ok(on_the_loop.contains(&state)))?;
        let end = stem.last().map_or(0, |step| step.to);
        let last = round.iter().rposition(|step| step.to == end).unwrap_or_default();
        round.rotate_left(last + 1);
        self.take(&stem, step_of_run)?;
        self.go_to(endless)?;
        let loop_start = self.trail.turns.len();
        self.take(&round, step_of_loop)?;
        self.trail.loop_start = Some(loop_start);
        Ok(())
    }

    fn reach_the_goal(&mut self, property: &Property) -> Result<()> {
        let FairNodes { run, any_step, step_of_run, .. } = *self.states.nodes;
        let (setup, budget) = (&self.states.game.setup.clone(), self.states.budget);
        let goal_step = |position: &_| {
            let (mut moves, others) =
                (setup.moves(&at(position, any_step), budget)?.into_iter(), at(position, step_of_run));
            let is_goal = |it: &Move| matches!(&it.choice, Choice::Step(taken) if setup.step(&others, taken.clone()).is_none());
            Ok::<_, Diagnostic>(moves.find(is_goal))
        };
        let steps = self.run_to(None, |states, state| {
            if property.awaits_a_step() {
                return Ok(goal_step(&states.position(state, run))?.is_some());
            }
            let body = setup.make(&states.position(state, run), Choice::Unfold).next;
            let goal = setup.make(&body, Choice::Part(0)).next;
            Ok(Some(states.game.winner_at(&goal, budget)?) == setup.kind(&body).owner())
        })?;
        self.take(&steps, step_of_run)?;
        let Some(last) = goal_step(&self.trail.position)? else { return Ok(()) };
        self.go_to(any_step)?;
        self.make(last)
    }

    /// A shortest run from the entry to a state that `is_end`.
    fn run_to(
        &mut self,
        within: Option<NodeId>,
        is_end: impl Fn(&mut FairStates<'a>, usize) -> Result<bool>,
    ) -> Result<Vec<FairStep>> {
        if is_end(&mut self.states, 0)? {
            return Ok(Vec::new());
        }
        let mut tried = foldhash::HashSet::default();
        self.states
            .shortest_run(0, within, |states, step| Ok(tried.insert(step.to) && is_end(states, step.to)?))?
            .map_err(|_| lost())
    }

    /// Takes `steps` with real names.
    fn take(&mut self, steps: &[FairStep], modality: NodeId) -> Result<()> {
        for step in steps {
            self.go_to(modality)?;
            let moves = self.states.moves(&self.trail.position)?;
            self.make(moves.into_iter().find(|(_, made)| made == step).ok_or_else(lost)?.0)?;
        }
        Ok(())
    }

    /// Goes down the formula to `node`. A part's own parts come straight before it.
    fn go_to(&mut self, node: NodeId) -> Result<()> {
        while self.trail.position.node != node {
            let (setup, here) = (&self.states.game.setup, &self.trail.position);
            let choice = match setup.kind(here) {
                Kind::Junction { parts, .. } => Choice::Part(parts.partition_point(|&part| part < node)),
                _ => Choice::Unfold,
            };
            self.make(setup.make(here, choice))?;
        }
        Ok(())
    }

    /// A fair loop may pass a state twice, so no position has a key that would end the play.
    fn make(&mut self, Move { choice, next }: Move) -> Result<()> {
        let next = Arrival { key: None, ..arrival(self.states.game, Some(&choice), next) };
        self.trail.advance(choice, 1, next, self.states.budget)
    }
}

fn lost() -> Diagnostic {
    Diagnostic::bug("the run behind a fair property's verdict cannot be found")
}

/// Where the loop of `trail`, which is inside a fair property, meets each assumption.
pub(super) fn meetings(
    setup: &Setup,
    trail: &GameTrail,
    property: &Property,
    budget: &Budget,
) -> Result<Vec<Meeting>> {
    let (Some(start), Some(nodes)) = (trail.loop_start, setup.nnf.fair_nodes(trail.position.node)) else {
        return Ok(Vec::new());
    };
    let before = trail.turns[..start].iter().filter_map(GameTurn::transition).count();
    let steps = trail.turns[start..].iter().filter_map(|turn| Some((&turn.from, turn.transition()?)));
    let meeting = |(&node, assumption): (&NodeId, &FairnessAssumption)| {
        let (mut lacking, mut was_possible) = (None, false);
        for (step, (from, taken)) in (before + 1..).zip(steps.clone()) {
            if setup.step(&at(from, node), taken.clone()).is_some() {
                return Ok(Meeting::Taken { step, label: Label::of(&*setup.model, taken) });
            }
            match setup.is_dead_end(&at(&from.moved_to(taken.target.clone()), node), budget)? {
                true => _ = lacking.get_or_insert(step),
                false => was_possible = true,
            }
        }
        match lacking {
            _ if !was_possible => Ok(Meeting::NeverPossible),
            Some(step) if !assumption.is_strong => Ok(Meeting::ImpossibleAfter(step)),
            _ => Err(Diagnostic::bug("the loop that was found is not fair")),
        }
    };
    nodes.possible.iter().zip(&property.assumptions).map(meeting).collect()
}
