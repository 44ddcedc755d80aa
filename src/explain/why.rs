//! `why`: one play between the winner's strategy and the loser's longest resistance.

use super::ending::Ending;
use super::game_trail::{GameTrail, GameTurn, arrival};
use super::idle::{IdleBox, idle_boxes};
use super::notes::{self, Note, is_leaf};
use super::part::Focus;
use super::steps::{Label, ShownState, ShownStep};
use crate::diagnostic::Diagnostic;
use crate::game::{Game, Setup};
use crate::limits::Budget;
use crate::player::Player;

/// A long play is shown by this many steps at each end of its stem and of its loop.
const STEPS_AT_AN_END: usize = 8;

pub struct Why {
    /// The label of every step.
    pub trace: Vec<Label>,
    /// How many of the steps come before the loop, if there is one.
    pub loop_start: Option<usize>,
    pub rows: Vec<Row>,
    pub ending: Ending,
    /// Whether the loser had other moves.
    pub branches: bool,
    /// Whether any of those would not have ended the play at once.
    pub has_other_stories: bool,
    pub is_shortest: bool,
    /// The boxes that never had a step to take, if the formula holds.
    pub idle_boxes: Vec<IdleBox>,
}

pub enum Row {
    /// The state at which the play or its loop starts, and what was chosen there.
    Start {
        state: ShownState,
        notes: Vec<Note>,
    },
    /// A step, and what was chosen in the state that it leads to.
    Step {
        step: ShownStep,
        /// The part of the formula that asks for the step.
        modality: Focus,
        notes: Vec<Note>,
    },
    /// So many steps are not shown.
    Skipped(usize),
    LoopStart,
}

/// The main play, and whether the loser passed up a move that would have gone on.
fn main_play(game: &mut Game, budget: &Budget) -> Result<(GameTrail, bool), Diagnostic> {
    let mut trail = GameTrail::new(arrival(game, None, game.setup.first_position()));
    let mut has_other_stories = false;
    while trail.loop_start.is_none() {
        let Some((moves, best)) = game.best_move(&trail.position, budget)? else { break };
        if game.setup.kind(&trail.position).owner() == Some(game.winner().opponent()) {
            let mut others = moves.iter().enumerate().filter(|(index, _)| *index != best);
            has_other_stories |= others.any(|(_, other)| !is_leaf(game.setup.kind(&other.next)));
        }
        let next = game.follow(&trail.position, &moves[best], budget)?;
        trail.advance(
            moves[best].choice.clone(),
            moves.len(),
            arrival(game, Some(&moves[best].choice), next),
            budget,
        )?;
    }
    Ok((trail, has_other_stories))
}

pub fn why(game: &mut Game, is_shortest: bool, budget: &Budget) -> Result<Why, Diagnostic> {
    tell(game, is_shortest, false, budget)
}

/// As [`why`], with a row for every step, however many there are.
pub fn whole_why(game: &mut Game, is_shortest: bool, budget: &Budget) -> Result<Why, Diagnostic> {
    tell(game, is_shortest, true, budget)
}

fn tell(game: &mut Game, is_shortest: bool, is_whole: bool, budget: &Budget) -> Result<Why, Diagnostic> {
    let (trail, has_other_stories) = main_play(game, budget)?;
    let (setup, loser) = (&game.setup, game.winner().opponent());
    let transitions = trail.turns.iter().filter_map(GameTurn::transition);
    let trace: Vec<_> = transitions.map(|taken| Label::of(&*setup.model, taken)).collect();
    let loop_start =
        trail.loop_start.map(|start| trail.turns[..start].iter().filter_map(GameTurn::transition).count());
    let is_losers_choice =
        |turn: &GameTurn| turn.options > 1 && setup.kind(&turn.from).owner() == Some(loser);
    let ends = [0, loop_start.unwrap_or(0), trace.len()];
    let is_whole = is_whole || trace.len() <= 5 * STEPS_AT_AN_END;
    let is_shown = |step: usize| is_whole || ends.iter().any(|end| end.abs_diff(step) <= STEPS_AT_AN_END);
    Ok(Why {
        rows: rows(setup, &trail, is_shown, loser, budget)?,
        ending: Ending::of(setup, &trail, budget),
        branches: trail.turns.iter().any(is_losers_choice),
        idle_boxes: if loser == Player::Attacker {
            idle_boxes(game, trail.position.node)
        } else {
            Vec::new()
        },
        trace,
        loop_start,
        has_other_stories,
        is_shortest,
    })
}

/// `is_shown` says which steps get a row, counting from 1.
fn rows(
    setup: &Setup,
    trail: &GameTrail,
    is_shown: impl Fn(usize) -> bool,
    loser: Player,
    budget: &Budget,
) -> Result<Vec<Row>, Diagnostic> {
    let standing_still = |turns| {
        let state = ShownState::of(&*setup.model, &trail.position_after(turns).configuration.state);
        Row::Start { state, notes: Vec::new() }
    };
    let (mut rows, mut steps) = (vec![standing_still(0)], 0);
    for (index, turn) in trail.turns.iter().enumerate() {
        if trail.loop_start == Some(index) {
            if matches!(rows.as_slice(), [Row::Start { notes, .. }] if notes.is_empty()) {
                rows.clear();
            }
            rows.extend([Row::LoopStart, standing_still(index)]);
        }
        if let Some(transition) = turn.transition() {
            steps += 1;
            match rows.last_mut() {
                _ if is_shown(steps) => {
                    let step = ShownStep::of(&*setup.model, &turn.from.configuration, transition);
                    rows.push(Row::Step {
                        step,
                        modality: Focus::at(setup, &turn.from),
                        notes: notes::on_step(setup, trail, index),
                    });
                }
                Some(Row::Skipped(skipped)) => *skipped += 1,
                _ => rows.push(Row::Skipped(1)),
            }
        } else if let Some(Row::Start { notes, .. } | Row::Step { notes, .. }) = rows.last_mut() {
            notes.extend(notes::on_choice(setup, trail, index, loser, budget)?);
        }
    }
    // The loop's first state is only worth a second row for what is chosen there.
    if let Some(start) = rows.iter().position(|row| matches!(row, Row::LoopStart))
        && matches!(&rows[start + 1..], [Row::Start { notes, .. }, _, ..] if notes.is_empty() && start > 0)
    {
        rows.remove(start + 1);
    }
    Ok(rows)
}
