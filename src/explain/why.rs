//! `why`: one play between the winner's strategy and the loser's longest resistance.

use super::conjuncts::{FailingConjunct, failing_conjuncts};
use super::ending::Ending;
use super::exercising::deeper_opening;
use super::game_trail::{GameTrail, GameTurn, arrival};
use super::idle::{IdleBox, idle_boxes};
use super::notes::{self, is_leaf};
use super::openings::{Opening, direct_opening};
use super::part::Focus;
use super::properties::{Meeting, going_on, retell};
use super::run::{Narrator, Row, RunBuilder, ShownRun};
use super::sample_data::plainest;
use super::steps::Label;
use crate::diagnostic::{Fault, Result};
use crate::game::{Choice, Game, Move, Setup};
use crate::limits::Budget;
use crate::player::Player;

/// A long play is shown by this many steps at each end of its stem and of its loop.
const STEPS_AT_AN_END: usize = 8;
/// And by at most this many in between, at which it moves on in the formula.
const MOST_LANDMARKS: usize = 16;

pub struct Why {
    /// The label of every step.
    pub trace: Vec<Label>,
    /// How many of the steps come before the loop, if there is one.
    pub loop_start: Option<usize>,
    pub run: ShownRun,
    pub ending: Ending,
    /// Whether the loser had other moves.
    pub branches: bool,
    /// Whether any of those would not have ended the play at once.
    pub has_other_stories: bool,
    pub is_shortest: bool,
    /// The boxes that never had a step to take, if the formula holds.
    pub idle_boxes: Vec<IdleBox>,
    pub failing_conjuncts: Vec<FailingConjunct>,
}

/// The play that goes on from `opening` with the best moves.
fn play_out(game: &mut Game, opening: Opening, budget: &Budget) -> Result<GameTrail> {
    let mut trail = GameTrail::new(arrival(game, None, game.setup.first_position()));
    let mut opening = opening.into_iter();
    while trail.loop_start.is_none() {
        let (Move { choice, next }, options) = match opening.next() {
            Some(made) => made,
            None => {
                let Some((moves, best)) = game.best_move(&trail.position, budget)? else { break };
                let chosen = going_on(game, &trail.position);
                let played =
                    &moves[chosen.unwrap_or_else(|| plainest(game, &trail.position, &moves, best, budget))];
                let next = game.follow(&trail.position, played, budget)?;
                (Move { choice: played.choice.clone(), next }, moves.len())
            }
        };
        let next = arrival(game, Some(&choice), next);
        trail.advance(choice, options, next, budget)?;
    }
    Ok(trail)
}

/// The `usual` play, or one that exercises a formula that holds, or one that comes sooner to the point.
fn main_play(game: &mut Game, usual: GameTrail, budget: &Budget) -> Result<GameTrail> {
    let (edition, budget, holds) =
        (game.strategy_edition(), &budget.renewed(), game.winner() == Player::Defender);
    let opening =
        if holds { deeper_opening(game, &usual, budget) } else { direct_opening(game, &usual, budget) };
    let length = opening.as_ref().map_or(0, Vec::len);
    let other = opening.and_then(|it| (!it.is_empty()).then(|| play_out(game, it, budget)).transpose());
    match other {
        // Only a loop that follows one strategy all the way round is sure to be Defender's.
        Ok(Some(deeper)) if holds && edition == game.strategy_edition() => Ok(deeper),
        Ok(Some(direct)) if !holds && direct.turns.len() >= length => Ok(direct),
        Err(error) if error.fault != Fault::Limit => Err(error),
        _ => Ok(usual),
    }
}

/// Whether the chooser at `turn` passed up a move that would have gone on.
fn has_other_story(setup: &Setup, GameTurn { from, choice, .. }: &GameTurn) -> bool {
    let parts = setup.kind(from).parts().iter().enumerate();
    let mut others = parts.filter(|(index, _)| *choice != Choice::Part(*index));
    others.any(|(_, &part)| !is_leaf(&setup.nnf.node(part).kind))
}

pub fn why(game: &mut Game, is_shortest: bool, budget: &Budget) -> Result<Why> {
    tell(game, is_shortest, false, budget)
}

/// As [`why`], with a row for every step, however many there are.
pub fn whole_why(game: &mut Game, is_shortest: bool, budget: &Budget) -> Result<Why> {
    tell(game, is_shortest, true, budget)
}

fn tell(game: &mut Game, is_shortest: bool, is_whole: bool, budget: &Budget) -> Result<Why> {
    let usual = play_out(game, Vec::new(), budget)?;
    // A box that even the search for a deeper play ends at is still worth calling idle.
    let usual_end = usual.position.node;
    let mut trail = main_play(game, usual, budget)?;
    retell(game, &mut trail, budget)?;
    let (setup, loser) = (&game.setup.clone(), game.winner().opponent());
    let transitions = trail.turns.iter().filter_map(GameTurn::transition);
    let trace: Vec<_> = transitions.map(|taken| Label::of(&*setup.model, taken)).collect();
    let loop_start =
        trail.loop_start.map(|start| trail.turns[..start].iter().filter_map(GameTurn::transition).count());
    let mut losers_choices =
        trail.turns.iter().filter(|turn| turn.options > 1 && setup.kind(&turn.from).owner() == Some(loser));
    let ending = Ending::of_best_play(game, &trail, budget)?;
    let (ends, mut landmarks) = ([0, loop_start.unwrap_or(0), trace.len()], landmarks(&trail));
    landmarks.extend(ending.story.iter().flat_map(|story| &story.meetings).filter_map(Meeting::step));
    let is_whole = is_whole || trace.len() <= 5 * STEPS_AT_AN_END;
    let is_wanted = |step: usize| {
        landmarks.contains(&step) || ends.iter().any(|end| end.abs_diff(step) <= STEPS_AT_AN_END)
    };
    // To leave out a single step would save no line.
    let is_shown = |step: usize| is_whole || is_wanted(step) || is_wanted(step - 1) && is_wanted(step + 1);
    let holds = loser == Player::Attacker;
    Ok(Why {
        run: rows(setup, &trail, is_shown, loser, budget)?.finish(&ending.wanted, budget),
        ending,
        branches: losers_choices.clone().next().is_some(),
        has_other_stories: losers_choices.any(|turn| has_other_story(setup, turn)),
        idle_boxes: if holds { idle_boxes(game, usual_end) } else { Vec::new() },
        failing_conjuncts: if holds { Vec::new() } else { failing_conjuncts(game, &trail, budget) },
        trace,
        loop_start,
        is_shortest,
    })
}

/// The steps at which a modality is first used, and after which a part of the formula is met for the last time.
/// Those are where a name is picked for good, and where one repetition gives way to the next.
fn landmarks(trail: &GameTrail) -> Vec<usize> {
    let (mut first, mut last, mut steps) = (foldhash::HashMap::default(), foldhash::HashMap::default(), 0);
    for turn in &trail.turns {
        if turn.transition().is_some() {
            steps += 1;
            first.entry(turn.from.node).or_insert(steps);
        }
        last.insert(turn.from.node, steps);
    }
    let all = std::collections::BTreeSet::from_iter(first.into_values().chain(last.into_values()));
    let between_ends =
        all.into_iter().filter(|&step| step > STEPS_AT_AN_END && step + STEPS_AT_AN_END < steps);
    between_ends.rev().take(MOST_LANDMARKS).collect()
}

/// `is_shown` says which steps get a row, counting from 1.
fn rows(
    setup: &Setup,
    trail: &GameTrail,
    is_shown: impl Fn(usize) -> bool,
    loser: Player,
    budget: &Budget,
) -> Result<RunBuilder> {
    let (mut run, mut steps) = (RunBuilder::new(Narrator::new(&setup.model, &setup.start)), 0);
    for (index, turn) in trail.turns.iter().enumerate() {
        if trail.loop_start == Some(index) {
            if matches!(run.rows.as_slice(), [Row::Start { notes, .. }] if notes.is_empty()) {
                run.rows.clear();
            }
            run.rows.push(Row::LoopStart);
            run.stand_still();
        }
        if let Some(transition) = turn.transition() {
            steps += 1;
            match is_shown(steps) {
                true => run.show(steps, transition, Some(Focus::in_users_text(setup, &turn.from)), budget)?,
                false => run.skip(steps, transition, budget)?,
            }
        }
        if let Some(notes) = run.notes() {
            notes.extend(match turn.transition() {
                Some(_) => notes::on_step(setup, trail, index),
                None => notes::on_choice(setup, trail, index, loser, budget)?,
            });
        }
    }
    // The loop's first state is only worth a second row for what is chosen there.
    if let Some(start) = run.rows.iter().position(|row| matches!(row, Row::LoopStart))
        && matches!(&run.rows[start + 1..], [Row::Start { notes, .. }, _, ..] if notes.is_empty() && start > 0)
    {
        run.rows.remove(start + 1);
    }
    Ok(run)
}
