//! `why`: one play between the winner's strategy and the loser's longest resistance.

use indexmap::IndexSet;

use super::describe::{self, brief, claims_as_written};
use super::ending::Ending;
use super::narrate;
use super::trail::{Trail, Turn};
use crate::game::{Choice, Game, Setup};
use crate::limits::Budget;
use crate::logic::{Form, Kind, NodeId};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::{Diagnostic, Span};

/// A long play is shown by this many steps at each end of its stem and of its loop.
const STEPS_AT_AN_END: usize = 8;

pub struct Why {
    /// Each step's tag and names.
    pub trace: Vec<(String, Vec<Name>)>,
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
    pub idle_boxes: Vec<String>,
}

pub enum Row {
    /// A state, the step that led to it, and what was chosen around that step.
    State {
        label: Option<String>,
        state: String,
        notes: Vec<String>,
        rule: Option<Span>,
    },
    Skipped(usize),
    LoopStart,
}

/// The main play, and whether the loser passed up a move that would have gone on.
fn main_play(game: &mut Game, budget: &Budget) -> Result<(Trail, bool), Diagnostic> {
    let (mut trail, mut has_other_stories) = (Trail::new(game), false);
    loop {
        let moves = trail.moves(game, budget)?;
        if moves.is_empty() {
            return Ok((trail, has_other_stories));
        }
        let best = game.advice(&trail.position, &moves, budget)?;
        if game.setup.kind(&trail.position).owner() == Some(game.winner().opponent()) {
            has_other_stories |= moves
                .iter()
                .enumerate()
                .any(|(index, other)| index != best && !is_leaf(game.setup.kind(&other.next)));
        }
        trail.advance(game, &moves[best], moves.len(), budget)?;
    }
}

fn is_leaf(kind: &Kind) -> bool {
    matches!(kind, Kind::Truth(_) | Kind::Compare { .. } | Kind::Unseen { .. })
}

pub fn why(game: &mut Game, is_shortest: bool, budget: &Budget) -> Result<Why, Diagnostic> {
    let (trail, has_other_stories) = main_play(game, budget)?;
    let (setup, loser) = (&game.setup, game.winner().opponent());
    let transitions = trail.turns.iter().filter_map(Turn::transition);
    let trace: Vec<_> = transitions
        .map(|taken| (setup.model.alphabet().text(taken.step.tag).to_owned(), taken.names.clone()))
        .collect();
    let loop_start =
        trail.loop_start.map(|start| trail.turns[..start].iter().filter_map(Turn::transition).count());
    Ok(Why {
        rows: rows(setup, &trail, &[0, loop_start.unwrap_or(0), trace.len()]),
        ending: Ending::of(setup, &trail, budget),
        branches: trail
            .turns
            .iter()
            .any(|turn| turn.options > 1 && setup.kind(&turn.from).owner() == Some(loser)),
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

fn idle_boxes(game: &Game, except: NodeId) -> Vec<String> {
    let nnf = &game.setup.nnf;
    let is_idle = |&id: &NodeId| {
        id != except && nnf.node(id).kind.owner() == Some(Player::Attacker) && game.never_had_a_step(id)
    };
    let boxes = (0..nnf.nodes.len() as NodeId).rev().filter(is_idle).take(100).map(|id| brief(&nnf.text(id)));
    boxes.collect::<IndexSet<_>>().into_iter().collect()
}

/// The rows for the steps near `ends`, which are counts of steps.
fn rows(setup: &Setup, trail: &Trail, ends: &[usize; 3]) -> Vec<Row> {
    let is_shown = |step: usize| {
        ends[2] <= 5 * STEPS_AT_AN_END || ends.iter().any(|end| end.abs_diff(step) <= STEPS_AT_AN_END)
    };
    let state_after = |turns| setup.model.describe(&trail.position_after(turns).configuration.state);
    let standing_still =
        |turns| Row::State { label: None, state: state_after(turns), notes: Vec::new(), rule: None };
    let (mut rows, mut steps) = (vec![standing_still(0)], 0);
    // Notes on names that the next step shows, which read better beside it.
    let mut waiting = Vec::new();
    for (index, turn) in trail.turns.iter().enumerate() {
        if trail.loop_start == Some(index) {
            if matches!(rows.as_slice(), [Row::State { notes, .. }] if notes.is_empty()) {
                rows.clear();
            }
            rows.extend([Row::LoopStart, standing_still(index)]);
        }
        if let Some(transition) = turn.transition() {
            steps += 1;
            let mut notes = std::mem::take(&mut waiting);
            match rows.last_mut() {
                _ if is_shown(steps) => {
                    notes.extend(step_notes(setup, trail, index));
                    let label = Some(describe::step_label(&*setup.model, transition));
                    rows.push(Row::State {
                        label,
                        state: state_after(index + 1),
                        notes,
                        rule: setup.model.rule_span(transition.step.rule),
                    });
                }
                Some(Row::Skipped(skipped)) => *skipped += 1,
                _ => rows.push(Row::Skipped(1)),
            }
        } else if (is_shown(steps) || is_shown(steps + 1)) && matters(setup, trail, index) {
            let deed = narrate::deed(setup, &turn.from, &turn.choice, false).unwrap_or_default();
            let note = setup.kind(&turn.from).owner().map_or(deed.clone(), |owner| format!("{owner} {deed}"));
            match rows.last_mut() {
                _ if is_on_next_label(trail, index) => waiting.push(note),
                Some(Row::State { notes, .. }) => notes.push(note),
                _ => {}
            }
        }
    }
    // The loop's first state is only worth a second row for what is chosen there.
    if let Some(start) = rows.iter().position(|row| matches!(row, Row::LoopStart))
        && matches!(&rows[start + 1..], [Row::State { notes, .. }, _, ..] if notes.is_empty() && start > 0)
    {
        rows.remove(start + 1);
    }
    rows
}

fn is_on_next_label(trail: &Trail, index: usize) -> bool {
    let end = trail.loop_start.filter(|&start| start > index).unwrap_or(trail.turns.len());
    let next = trail.turns[index..end].iter().find_map(Turn::transition);
    matches!((&trail.turns[index].choice, next), (Choice::Name(name), Some(next)) if next.names.contains(name))
}

/// Whether the choice at a turn tells the reader something that the steps do not.
fn matters(setup: &Setup, trail: &Trail, index: usize) -> bool {
    let turn = &trail.turns[index];
    let node = setup.nnf.node(turn.from.node);
    match (&node.kind, &turn.choice) {
        (Kind::Pick { owner, .. }, _) if setup.nnf.reads_its_variable(turn.from.node) => {
            // A variable that is used for one step and then forgotten is only a way of saying "any step".
            let later = (index + 1..=trail.turns.len())
                .map(|turns| (turns, setup.nnf.node(trail.position_after(turns).node)));
            let mut alive = later
                .take_while(|(_, later)| later.live.binary_search(&node.depth).is_ok())
                .map(|(turns, _)| trail.turns.get(turns));
            let mut steps = 0;
            let outlasts_a_step = alive.any(|turn| {
                steps += usize::from(turn.is_some_and(|turn| turn.transition().is_some()));
                turn.is_none() || steps > 1
            });
            outlasts_a_step || owner.is_none() || !is_on_next_label(trail, index)
        }
        (Kind::Junction { parts, .. }, &Choice::Part(part))
            if !matches!(node.written.form, Form::Path { .. }) =>
        {
            let kind = |part: NodeId| &setup.nnf.node(part).kind;
            let speaks_for_itself = match kind(parts[part]) {
                Kind::Call { fixpoint, .. } => setup.nnf.fixpoints[*fixpoint].node > turn.from.node,
                Kind::Modal { .. } => true,
                other => is_leaf(other),
            };
            !speaks_for_itself
                && parts.iter().filter(|&&part| !is_leaf(kind(part))).count() > 1
                && !is_only_a_step(setup, trail, index)
        }
        _ => false,
    }
}

/// Whether the part chosen at a turn just takes a step and returns to a fixpoint around it.
fn is_only_a_step(setup: &Setup, trail: &Trail, index: usize) -> bool {
    let junction = &trail.turns[index].from;
    let mut later = trail.turns[index + 1..].iter().map(|turn| &turn.from).chain([&trail.position]);
    let fixpoint = later.find(|position| matches!(setup.kind(position), Kind::Unfold { .. }));
    fixpoint.is_some_and(|fixpoint| fixpoint.node > junction.node)
        && setup.kind(junction).owner().is_some_and(|owner| !claims_as_written(setup, junction, owner))
}

/// The model's own remark on a step, and the formula's names that it lets go of.
fn step_notes(setup: &Setup, trail: &Trail, index: usize) -> Vec<String> {
    let (model, turn, after) = (&*setup.model, &trail.turns[index], trail.position_after(index + 1));
    let state = &turn.from.configuration.state;
    let forgotten = setup
        .live_names(after)
        .into_iter()
        .filter(|name| !after.configuration.holds(model, name))
        .filter_map(|name| {
            let register = state.registers.iter().position(|held| *held == name)?;
            Some(
                match model
                    .register_name(state.orbit, register)
                    .filter(|place| place.starts_with("register "))
                {
                    Some(register) => format!("{register} forgets {name}"),
                    None => format!("{name} is no longer held"),
                },
            )
        });
    turn.transition()
        .and_then(|transition| model.remark(state, &transition.step))
        .into_iter()
        .chain(forgotten)
        .collect()
}
