//! A quicker way for formulas without names or variables, which is what plain graphs are asked.
//!
//! There the moves at a node are the same in every orbit, but for where the steps lead. So the expander works
//! them out once and records them as a plan, and at all other orbits the plan is followed.

use std::iter::empty;

use super::key::{Successor, Target};
use super::step_cache::{Listed, StepCache, Steps};
use super::stepping::note_step;
use crate::diagnostic::Result;
use crate::game::solved::reductions::Reductions;
use crate::limits::Budget;
use crate::logic::{Action, Kind, Nnf, NodeId, Pattern, Tests};
use crate::model::{Orbit, Tag};
use crate::player::Player;

/// A part of a plan. The orbit that its move leads to means nothing.
#[derive(Clone, Copy)]
pub enum PlannedMove {
    /// One move, without a step.
    Stay(Successor),
    /// A move for each step that the modality matches.
    Cross { modality: NodeId, matched: Matched, to: Successor },
}

/// The steps that an action matches.
#[derive(Clone, Copy)]
pub enum Matched {
    All,
    /// Those with a tag, which the model may lack.
    Tagged(Option<Tag>),
    Tested,
}

impl Matched {
    pub fn by(action: &Action, reductions: &Reductions) -> Self {
        match *action {
            Action::Is(Pattern { tag: None, .. }) => Self::All,
            Action::Is(Pattern { tag: Some(written), .. }) => Self::Tagged(reductions.tags[written as usize]),
            _ => Self::Tested,
        }
    }
}

pub struct Plan {
    pub owner: Player,
    /// Whether one of the moves ends the play without a step.
    pub has_immediate_end: bool,
    needs_steps: bool,
    choices: Vec<PlannedMove>,
}

impl Plan {
    pub fn new(owner: Player, choices: Vec<PlannedMove>) -> Self {
        let has_immediate_end =
            choices.iter().any(|choice| matches!(choice, PlannedMove::Stay(to) if to.ends_the_play()));
        let needs_steps = choices.iter().any(|choice| matches!(choice, PlannedMove::Cross { .. }));
        Self { owner, has_immediate_end, needs_steps, choices }
    }
}

/// A place for each node's plan if `nnf` is such a formula, and else none.
pub fn blank_plans(nnf: &Nnf, reductions: &Reductions) -> Vec<Option<Plan>> {
    let is_nameless =
        reductions.are_on && nnf.slot_count() == 0 && nnf.ignores_names() && !reductions.tests_the_state;
    nnf.nodes.iter().take_while(|_| is_nameless).map(|_| None).collect()
}

/// Adds the moves of one position to those of others.
pub struct Follower<'a> {
    pub nnf: &'a Nnf,
    pub reductions: &'a Reductions,
    pub had_a_step: &'a mut [Option<bool>],
    pub successors: &'a mut Vec<Successor>,
    pub budget: &'a Budget,
}

impl Follower<'_> {
    #[inline]
    pub fn follow(self, plan: &Plan, orbit: Orbit, cache: &mut StepCache) -> Result<()> {
        if !plan.needs_steps {
            return self.choose(plan, orbit, empty());
        }
        cache.list(orbit, self.budget)?;
        match cache.steps(orbit) {
            Steps::Kept(steps) => self.choose(plan, orbit, steps.iter().copied()),
            Steps::InModel(steps) => self.choose(plan, orbit, steps),
        }
    }

    #[inline(always)]
    fn choose(self, plan: &Plan, orbit: Orbit, steps: impl Iterator<Item = Listed> + Clone) -> Result<()> {
        let Self { nnf, reductions, had_a_step, successors, budget } = self;
        // The move that was added last. None has been, so it starts as one that no step can equal.
        let mut last = Successor::new(Target::Won(plan.owner), false);
        for &choice in &plan.choices {
            match choice {
                PlannedMove::Stay(to) => {
                    last = if to.ends_the_play() { to } else { to.in_orbit(orbit) };
                    successors.push(last);
                }
                PlannedMove::Cross { modality, matched, to } => {
                    let (steps, last) = (steps.clone(), &mut last);
                    let found = match matched {
                        Matched::All => take(steps, |_| true, to, successors, last),
                        Matched::Tagged(wanted) => {
                            take(steps, |tag| wanted == Some(tag), to, successors, last)
                        }
                        Matched::Tested => {
                            take(steps, |tag| matches(nnf, reductions, modality, tag), to, successors, last)
                        }
                    };
                    note_step(&mut had_a_step[modality as usize], found);
                    budget.table_size(successors.len() * 4, "moves")?;
                }
            }
        }
        Ok(())
    }
}

fn matches(nnf: &Nnf, reductions: &Reductions, modality: NodeId, tag: Tag) -> bool {
    let Kind::Modal { action, .. } = &nnf.node(modality).kind else {
        unreachable!("only a modality is crossed")
    };
    let has_tag = |written: u32| reductions.tags[written as usize] == Some(tag);
    Tests { arity: 0, has_tag, has_name: |_, _| false, are_equal: |_, _| false }.is_in(action)
}

/// Adds the move `to` the target of each step that `matches`, and says whether there is one. As without a plan, a
/// move is left out if it is the `last` that the position was given.
#[inline(always)]
fn take(
    mut steps: impl Iterator<Item = Listed>,
    matches: impl Fn(Tag) -> bool,
    to: Successor,
    successors: &mut Vec<Successor>,
    last: &mut Successor,
) -> bool {
    let mut add = |is_taken: bool, successor| {
        if is_taken && std::mem::replace(last, successor) != successor {
            successors.push(successor);
        }
        is_taken
    };
    if to.ends_the_play() {
        return add(steps.any(|step| matches(step.tag)), to);
    }
    steps.fold(false, |found, step| found | add(matches(step.tag), to.in_orbit(step.target)))
}
