//! What `why` notes beside a state: the choices made there that matter, and what the step to it let go of.

use super::act::Act;
use super::dead_end::DeadEnd;
use super::game_trail::{GameTrail, GameTurn};
use super::part::chooser_claims;
use crate::diagnostic::Result;
use crate::game::{Choice, Move, Position, Setup};
use crate::limits::Budget;
use crate::logic::{Form, Kind, NodeId};
use crate::model::{RegisterName, Subtext};
use crate::name::Name;
use crate::player::Player;

pub enum Note {
    /// A move that the steps do not show, and who made it.
    Chose(Option<Player>, Box<Act>),
    /// A part that the loser did not choose, with the reason if it would have lost at once.
    PassedUp {
        formula: String,
        dead_end: Option<DeadEnd>,
    },
    Remark(Subtext),
    /// The step let go of one of the formula's names.
    Forgot {
        name: Name,
        register: Option<RegisterName>,
    },
}

/// Of the parts that leave the loser no way out of one junction, this many are spelled out.
const MOST_PASSED_UP: usize = 2;

pub fn is_leaf(kind: &Kind) -> bool {
    matches!(kind, Kind::Truth(_)) || kind.is_test()
}

/// The notes on a turn that is not a step of the model.
pub fn on_choice(
    setup: &Setup,
    trail: &GameTrail,
    index: usize,
    loser: Player,
    budget: &Budget,
) -> Result<Vec<Note>> {
    let GameTurn { from, choice, .. } = &trail.turns[index];
    let (owner, mut notes) = (setup.kind(from).owner(), Vec::new());
    let is_built_in = |position: &Position| setup.nnf.node(position.node).written.is_built_in;
    // Inside a built-in property, only what is lacking where the run ends is worth a note.
    if is_built_in(from) && is_built_in(trail.position_after(index + 1)) {
        let is_last =
            trail.loop_start.is_none() && trail.turns[index..].iter().all(|turn| turn.transition().is_none());
        let lacks = is_last && owner == Some(loser) && matches!(choice, Choice::Part(_));
        return if lacks { passed_up(setup, &trail.turns[index], budget) } else { Ok(notes) };
    }
    if owner == Some(loser) && matches!(choice, Choice::Part(_)) {
        notes.extend(passed_up(setup, &trail.turns[index], budget)?);
    }
    if matters(setup, trail, index) {
        notes.push(Note::Chose(owner, Box::new(Act::of(setup, from, choice))));
    }
    Ok(notes)
}

/// In `<key(k)> true => #k`, half of the reason is the part that the loser did not choose: a test, or the
/// conclusion of an implication.
fn passed_up(setup: &Setup, turn: &GameTurn, budget: &Budget) -> Result<Vec<Note>> {
    let GameTurn { from, choice, .. } = turn;
    let denies_premise =
        setup.nnf.node(from.node).written.form == Form::Implication && *choice == Choice::Part(0);
    let mut notes = Vec::new();
    let is_users = |other: &&Move| !setup.nnf.node(other.next.node).written.is_built_in;
    for other in setup.moves(from, budget)?.iter().filter(|other| other.choice != *choice).filter(is_users) {
        let is_dead_end = match setup.kind(&other.next) {
            Kind::Truth(_) => continue,
            test if test.is_test() => true,
            _ if !denies_premise => continue,
            Kind::Modal { .. } => setup.is_dead_end(&other.next, budget)?,
            _ => false,
        };
        let formula = match other.choice {
            Choice::Part(index) if !is_dead_end => setup.nnf.part_text(from.node, index),
            _ => setup.nnf.text(other.next.node),
        };
        notes
            .push(Note::PassedUp { formula, dead_end: is_dead_end.then(|| DeadEnd::at(setup, &other.next)) });
        if notes.len() == MOST_PASSED_UP {
            break;
        }
    }
    Ok(notes)
}

fn is_on_next_label(trail: &GameTrail, index: usize) -> bool {
    let end = trail.loop_start.filter(|&start| start > index).unwrap_or(trail.turns.len());
    let next = trail.turns[index..end].iter().find_map(GameTurn::transition);
    matches!((&trail.turns[index].choice, next), (Choice::Name(name), Some(next)) if next.names.contains(name))
}

/// Whether the choice at a turn tells the reader something that the steps do not.
fn matters(setup: &Setup, trail: &GameTrail, index: usize) -> bool {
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
            let mut steps_left = trail.turns[index..].iter().filter_map(GameTurn::transition);
            let is_near_the_end = trail.loop_start.is_none() && steps_left.nth(1).is_none();
            outlasts_a_step || is_near_the_end || owner.is_none() || !is_on_next_label(trail, index)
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
fn is_only_a_step(setup: &Setup, trail: &GameTrail, index: usize) -> bool {
    let junction = &trail.turns[index].from;
    let mut later = trail.turns[index + 1..].iter().map(|turn| &turn.from).chain([&trail.position]);
    let fixpoint = later.find(|position| matches!(setup.kind(position), Kind::Unfold { .. }));
    fixpoint.is_some_and(|fixpoint| fixpoint.node > junction.node) && !chooser_claims(setup, junction)
}

/// The model's own remark on a step, and the formula's names that it lets go of.
pub fn on_step(setup: &Setup, trail: &GameTrail, index: usize) -> Vec<Note> {
    let (model, turn, after) = (&*setup.model, &trail.turns[index], trail.position_after(index + 1));
    let state = &turn.from.configuration.state;
    let lost = setup.live_names(after).into_iter().filter(|name| !after.configuration.holds(model, name));
    let forgotten = lost.filter_map(|name| {
        let index = state.registers.iter().position(|held| *held == name)?;
        Some(Note::Forgot { name, register: model.register_name(state.orbit, index) })
    });
    let remark = turn.transition().and_then(|transition| model.remark(state, &transition.step));
    remark.map(Note::Remark).into_iter().chain(forgotten).collect()
}
