//! What a front end with a picture shows beside the answers: which models, and what lights up in them.

use std::rc::Rc;

use crate::compare::Disagreement;
use crate::explain::drawing::Options;
use crate::explain::{Binding, Focus, Row, ShownState, ShownStep, Stages, Why};
use crate::model::Model;
use crate::play::{Deed, Situation, View};
use crate::player::Player;
use crate::syntax::Drawing;

/// The models that the last statement was about, as one frame or as several to step through.
pub struct Spotlight {
    /// Each with its name. There are two in a comparison.
    pub models: Vec<(Rc<str>, Rc<dyn Model>)>,
    pub frames: Frames,
    /// What the statement asked for, if it was a `draw`.
    pub drawn: Option<(Drawing, Options)>,
}

pub enum Frames {
    /// There is at least one.
    Listed(Vec<Frame>),
    /// One for each stage, up to the first that repeats. There may be too many to list.
    Stages(Rc<Stages>),
    /// The start of a comparison, and each round up to the one that has no answer. There may be very many.
    Rounds(Rc<Disagreement>),
}

#[derive(Clone, Default)]
pub struct Frame {
    /// Where each model is, if it is anywhere.
    pub spots: Vec<Spot>,
    pub focus: Option<Focus>,
    pub moment: Moment,
}

#[derive(Clone)]
pub struct Spot {
    pub state: ShownState,
    /// The step that led there.
    pub step: Option<ShownStep>,
    /// If that is a weak answer, the steps that it is made of.
    pub path: Vec<ShownStep>,
}

/// What a frame is a picture of.
#[derive(Clone, Default)]
pub enum Moment {
    #[default]
    Definition,
    /// Any focus is then the whole formula.
    Verdict(Player),
    Play(Vec<Binding>),
    /// A run, after `steps` of its `length`.
    Run {
        steps: usize,
        length: usize,
        is_in_loop: bool,
    },
    /// Where a play or a run is won.
    Ending(Player),
    Stage(Rc<Stages>, u32),
}

impl Frames {
    pub fn count(&self) -> usize {
        match self {
            Self::Listed(frames) => frames.len(),
            Self::Stages(stages) => stages.stable_at as usize + 2,
            Self::Rounds(found) => found.rounds.len() + 1,
        }
    }

    /// The frame to show first: of a run the one that decides it, and of the stages the first.
    pub fn opening(&self) -> usize {
        if let Self::Stages(_) = self { 0 } else { self.count() - 1 }
    }

    pub fn at(&self, number: usize) -> Frame {
        match self {
            Self::Listed(frames) => frames[number].clone(),
            Self::Stages(stages) => Frame {
                spots: Vec::new(),
                focus: Some(stages.focus.clone()),
                moment: Moment::Stage(Rc::clone(stages), number as u32),
            },
            Self::Rounds(found) => Frame::after_rounds(found, number),
        }
    }

    /// If these are the frames of a run, the step that one of them is at.
    pub fn step_at(&self, number: usize) -> Option<usize> {
        match (self.at(number).moment, self.at(0).moment) {
            (Moment::Run { steps, .. }, _) => Some(steps),
            (_, Moment::Run { length, .. }) => Some(length),
            _ => None,
        }
    }

    pub fn of_play(view: &View) -> Self {
        let mut spots = Vec::from_iter(view.scene.states.iter().map(Spot::at));
        match (&view.situation, &view.last_step) {
            (Situation::Comparing(standoff), Some(Deed::Comparing { made, is_answer, .. })) => {
                // A challenge that is not answered lights up alone.
                let side = made.side as usize;
                spots[1 - side].step = standoff.last_steps[1 - side].clone().filter(|_| *is_answer);
                (spots[side].step, spots[side].path) = (Some(made.step.clone()), made.path.clone());
            }
            (_, last) => spots[0].step = last.as_ref().and_then(Deed::step).cloned(),
        }
        Self::Listed(vec![Frame {
            spots,
            focus: view.situation.focus().cloned(),
            moment: view.winner().map_or_else(|| Moment::Play(view.scene.bindings.clone()), Moment::Ending),
        }])
    }

    /// The start, each step that is shown, and the ending. `root` is the whole formula.
    pub fn of_run(why: &Why, root: &Focus) -> Self {
        let (mut frames, mut steps, mut is_in_loop) = (Vec::<Frame>::new(), 0, false);
        for row in &why.run.rows {
            let (spot, focus) = match row {
                Row::Start { state, .. } if frames.is_empty() => (Spot::at(state), root),
                Row::Step { step, modality, .. } => {
                    steps += 1;
                    (Spot::after(step), modality.as_ref().unwrap_or(root))
                }
                Row::Skipped { steps: skipped, .. } => {
                    steps += skipped;
                    continue;
                }
                Row::Start { .. } | Row::LoopStart => {
                    is_in_loop = true;
                    continue;
                }
            };
            let moment = Moment::Run { steps, length: why.trace.len(), is_in_loop };
            frames.push(Frame { spots: vec![spot], focus: Some(focus.clone()), moment });
        }
        let spots = frames.last().map(|last| last.spots.clone()).unwrap_or_default();
        let (focus, winner) = (Some(why.ending.focus.clone()), why.ending.winner);
        frames.push(Frame { spots, focus, moment: Moment::Ending(winner) });
        Self::Listed(frames)
    }
}

impl Frame {
    fn after_rounds(Disagreement { start, rounds, runs, .. }: &Disagreement, count: usize) -> Self {
        let mut spots = Vec::from_iter(start.iter().map(Spot::at));
        let mut moment = Moment::Run { steps: count, length: rounds.len(), is_in_loop: false };
        // Both sides move in each round but the last, so two rounds say where they are.
        for round in &rounds[count.saturating_sub(2)..count] {
            spots.iter_mut().for_each(|spot| *spot = Spot::at(&spot.state));
            for made in [&round.challenge].into_iter().chain(&round.answer) {
                let path = runs[made.side as usize].rows.iter().filter_map(|row| match row {
                    Row::Step { number, step, .. } if made.is_weak && *number == count => {
                        Some((**step).clone())
                    }
                    _ => None,
                });
                spots[made.side as usize] = Spot { path: path.collect(), ..Spot::after(&made.step) };
            }
            if round.answer.is_none() {
                moment = Moment::Ending(Player::Attacker);
            }
        }
        Self { spots, focus: None, moment }
    }
}

impl Spot {
    /// The model's own steps that led there.
    pub fn steps(&self) -> &[ShownStep] {
        if self.path.is_empty() { self.step.as_slice() } else { &self.path }
    }

    fn at(state: &ShownState) -> Self {
        Self { state: state.clone(), step: None, path: Vec::new() }
    }

    fn after(step: &ShownStep) -> Self {
        Self { state: step.target.clone(), step: Some(step.clone()), path: Vec::new() }
    }
}
