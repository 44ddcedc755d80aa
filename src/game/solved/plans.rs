//! A short cut for formulas without names or variables, which is what plain graphs are asked.
//!
//! There the moves at a node are the same in every orbit, but for where the steps lead. So the expander works
//! them out once and records them as a plan, and at all other orbits the plan is followed.

use std::hint::select_unpredictable;

use super::key::{Key, Successor, Target};
use super::reductions::Reductions;
use super::step_cache::{Listed, StepCache, Steps};
use super::stepping::note_step;
use crate::branchless::push_if;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::logic::{Action, Kind, Nnf, NodeId, Pattern, Tests};
use crate::model::{Orbit, Tag};
use crate::player::Player;

/// A part of a plan. The orbit of its target means nothing.
#[derive(Clone, Copy)]
pub enum Choice {
    /// One move, without a step.
    Stay(Target),
    /// A move for each step that the modality matches.
    Cross { modality: NodeId, target: Target },
}

pub struct Plan {
    pub owner: Player,
    pub choices: Vec<Choice>,
}

/// A place for each node's plan if `nnf` is such a formula, and else none.
pub fn blank_plans(nnf: &Nnf, reductions: &Reductions) -> Vec<Option<Plan>> {
    let is_nameless = reductions.are_on && nnf.slot_count() == 0 && nnf.ignores_names();
    nnf.nodes.iter().take_while(|_| is_nameless).map(|_| None).collect()
}

/// Adds the moves of one position to those of others, which end at `first`.
pub struct Follower<'a> {
    pub nnf: &'a Nnf,
    pub reductions: &'a Reductions,
    pub cache: &'a mut StepCache,
    pub had_a_step: &'a mut [Option<bool>],
    pub successors: &'a mut Vec<Successor>,
    pub first: usize,
    pub orbit: Orbit,
}

impl Follower<'_> {
    /// Says whether one of the moves ends the play without a step.
    #[inline]
    pub fn follow(&mut self, plan: &Plan, budget: &Budget) -> Result<bool, Diagnostic> {
        let mut has_immediate_end = false;
        for &choice in &plan.choices {
            match choice {
                Choice::Stay(target) => {
                    has_immediate_end |= matches!(target, Target::Won(_));
                    let target =
                        target.key().map_or(target, |key| Target::At(Key::new(key.instance(), self.orbit)));
                    self.successors.push(Successor { target, is_step: false });
                }
                Choice::Cross { modality, target } => {
                    self.cache.list(self.orbit, budget)?;
                    let found = self.cross(modality, target);
                    note_step(&mut self.had_a_step[modality as usize], found);
                    budget.table_size(self.successors.len() * 4, "moves")?;
                }
            }
        }
        Ok(has_immediate_end)
    }

    /// Adds the moves across `modality`, and says whether it matched a step.
    #[inline]
    fn cross(&mut self, modality: NodeId, target: Target) -> bool {
        let (nnf, reductions) = (self.nnf, self.reductions);
        let Kind::Modal { action, .. } = &nnf.node(modality).kind else {
            unreachable!("only a modality is crossed")
        };
        let is_tag = |written: u32, tag: Tag| reductions.tags[written as usize] == Some(tag);
        match *action {
            Action::Is(Pattern { tag: None, .. }) => self.cross_by(|_| true, target),
            Action::Is(Pattern { tag: Some(written), .. }) => {
                let wanted = reductions.tags[written as usize];
                self.cross_by(|tag| wanted == Some(tag), target)
            }
            _ => {
                let tests = |tag| Tests {
                    arity: 0,
                    has_tag: move |written| is_tag(written, tag),
                    has_name: |_, _| false,
                    are_equal: |_, _| false,
                };
                self.cross_by(|tag| tests(tag).is_in(action), target)
            }
        }
    }

    #[inline(always)]
    fn cross_by(&mut self, matches: impl Fn(Tag) -> bool, target: Target) -> bool {
        match self.cache.steps(self.orbit) {
            Steps::Kept(steps) => take(steps.iter().copied(), matches, target, self.successors, self.first),
            Steps::InModel(steps) => take(steps, matches, target, self.successors, self.first),
        }
    }
}

/// Adds a move to `target` for each step that `matches`, and says whether there is one. As without a plan, a move
/// is left out if the position, whose moves start at `first`, has just been given it.
#[inline(always)]
fn take(
    mut steps: impl Iterator<Item = Listed>,
    matches: impl Fn(Tag) -> bool,
    target: Target,
    successors: &mut Vec<Successor>,
    first: usize,
) -> bool {
    let last = successors[first..].last().filter(|last| last.is_step).map(|last| last.target);
    let Target::At(key) = target else {
        let found = steps.any(|step| matches(step.tag));
        push_if(found && last != Some(target), successors, Successor { target, is_step: true });
        return found;
    };
    let instance = key.instance();
    let last = last.and_then(Target::key).filter(|last| last.instance() == instance);
    let (mut last, mut found) = (last.map_or(Orbit(u32::MAX), Key::orbit), false);
    for step in steps {
        let is_taken = matches(step.tag);
        let successor = Successor { target: Target::At(Key::new(instance, step.target)), is_step: true };
        push_if(is_taken & (step.target != last), successors, successor);
        last = select_unpredictable(is_taken, step.target, last);
        found |= is_taken;
    }
    found
}
