//! Who has won a finished play, and the reason in plain words.

use indexmap::IndexSet;

use super::describe::{self, Focus, brief, claims_as_written};
use super::trail::{Trail, Turn};
use crate::game::{Position, Setup};
use crate::limits::Budget;
use crate::logic::{Form, Kind, Nnf, NodeId, Slot};
use crate::model::Filter;
use crate::name::Name;
use crate::player::Player;
use crate::syntax::{Token, lexer::Lexer};
use crate::words::{joined, listed};

pub struct Ending {
    pub winner: Player,
    /// The part of the formula that decides.
    pub focus: Focus,
    /// To stand under that part: `false: x and y are both 'a`.
    pub caption: String,
    /// Sentences that complete the reason.
    pub remarks: Vec<String>,
}

impl Ending {
    pub fn of(setup: &Setup, trail: &Trail, budget: &Budget) -> Self {
        let (position, winner, caption, mut remarks) = match trail.loop_start {
            Some(start) => {
                let position = deciding(setup, trail.turns[start..].iter().map(|turn| &turn.from));
                let (winner, caption) = endless(setup, position);
                (position, winner, caption, rounds(setup, trail, start))
            }
            None => {
                let position = &trail.position;
                (
                    position,
                    setup.winner_at_end(position),
                    dead_end(setup, position) + meaning_of_run(setup, trail),
                    other_steps(setup, position, budget),
                )
            }
        };
        if setup.nnf.node(position.node).written.negated {
            let truth = claims_as_written(setup, position, winner);
            let place =
                if is_in_premise(&setup.nnf, position.node) { "on the left of `=>`" } else { "negated" };
            remarks.push(format!("That part is {place}, so its being {truth} is a win for {winner}."));
        }
        Self { winner, focus: Focus::at(setup, position), caption, remarks }
    }
}

/// Whether it is an implication, and not a `!`, that has swapped the roles at the negated part `id`.
fn is_in_premise(nnf: &Nnf, mut id: NodeId) -> bool {
    let parents = describe::parents(nnf);
    while let Some(parent) = parents[id as usize] {
        let (kind, written) = (&nnf.node(parent).kind, &nnf.node(parent).written);
        if !written.negated {
            return written.form == Form::Implication && kind.parts()[0] == id;
        }
        id = parent;
    }
    false
}

/// The outermost fixpoint on a loop. It has the highest rank there.
pub fn deciding<'a>(setup: &Setup, positions: impl Iterator<Item = &'a Position>) -> &'a Position {
    let fixpoints = positions.filter(|position| matches!(setup.kind(position), Kind::Unfold { .. }));
    fixpoints.max_by_key(|position| position.node).expect("every loop passes a fixpoint")
}

/// Who wins by unfolding the fixpoint at `position` for ever, and why.
pub fn endless(setup: &Setup, position: &Position) -> (Player, String) {
    let Kind::Unfold { fixpoint, .. } = setup.kind(position) else { unreachable!("only a fixpoint unfolds") };
    let fixpoint = &setup.nnf.fixpoints[*fixpoint];
    let reason = match (&fixpoint.variable, claims_as_written(setup, position, fixpoint.favours)) {
        (Some(variable), true) => {
            format!("true: {variable} is a greatest fixpoint, so it may go on for ever, as it does here")
        }
        (Some(variable), false) => {
            format!("false: {variable} is a least fixpoint, so it must end, and here it never does")
        }
        (None, true) => "true: the repetition goes on for ever, and nothing goes wrong".to_owned(),
        (None, false) => "false: the repetition must come to an end, and here it never does".to_owned(),
    };
    (fixpoint.favours, reason)
}

/// Why there is no move at `position`.
pub fn dead_end(setup: &Setup, position: &Position) -> String {
    let node = setup.nnf.node(position.node);
    let truth = claims_as_written(setup, position, setup.winner_at_end(position));
    let text = node.written.definition.text(node.written.span);
    // The variables as they are written here: two of them may share a slot.
    let terms: Vec<Option<&str>> = Lexer::new(&text)
        .filter_map(|(token, _)| match token {
            Token::Word(variable) => Some(Some(variable)),
            Token::Name(_) | Token::Number(_) => Some(None),
            _ => None,
        })
        .collect();
    let term = |index: usize, slot: Slot| (terms.get(index).copied().flatten(), setup.name(position, slot));
    let reason = match node.kind {
        Kind::Compare { left, right, .. } => match (term(0, left), term(1, right)) {
            ((Some(x), a), (Some(y), b)) if a == b => format!("{x} and {y} are both {a}"),
            ((Some(x), a), (Some(y), b)) => format!("{x} is {a} and {y} is {b}"),
            ((Some(x), a), _) | (_, (Some(x), a)) => format!("{x} is {a}"),
            ((_, a), (_, b)) => {
                format!("these are {}", if a == b { "the same name" } else { "different names" })
            }
        },
        Kind::Unseen { slot, .. } => {
            let (variable, name) = term(0, slot);
            let subject =
                variable.map_or(name.to_string(), |variable| format!("{variable} is {name}, which"));
            format!(
                "{subject} has {}",
                if position.configuration.history.contains(name) { "been seen" } else { "never been seen" }
            )
        }
        Kind::Modal { ref action, .. } => {
            let slots = action.slots();
            let variables = describe::live_variables(setup, position)
                .into_iter()
                .filter(|(_, slot)| slots.contains(slot));
            let values = joined(
                variables.map(|(variable, slot)| format!("{variable} = {}", setup.name(position, slot))),
                ", ",
            );
            let with = if values.is_empty() { String::new() } else { format!(" with {values}") };
            let state = brief(&setup.model.describe(&position.configuration.state));
            let consequence = if truth { ", so the box has nothing to check" } else { "" };
            format!("{state} has no such step{with}{consequence}")
        }
        _ if matches!(node.written.form, Form::Plain) => return format!("the play reaches `{truth}`"),
        _ => return truth.to_string(),
    };
    format!("{truth}: {reason}")
}

/// What it shows to reach the `false` of `[path] false`, or the `true` of `<path> true`.
fn meaning_of_run(setup: &Setup, trail: &Trail) -> &'static str {
    let (Some(Turn { from, .. }), Kind::Truth(value)) = (trail.turns.last(), setup.kind(&trail.position))
    else {
        return "";
    };
    let node = setup.nnf.node(from.node);
    let is_modality =
        matches!(node.kind, Kind::Modal { .. }) || matches!(node.written.form, Form::Path { .. });
    let (winner, is_negated) =
        (Player::claiming(*value), setup.nnf.node(trail.position.node).written.negated);
    match claims_as_written(setup, from, winner) {
        _ if !is_modality || node.kind.owner() != Some(winner) || is_negated != node.written.negated => "",
        true => ": the model has a run that the diamond asks for",
        false => ": the model has a run that the box forbids",
    }
}

/// At a modality without a step, the steps that the state does have.
fn other_steps(setup: &Setup, position: &Position, budget: &Budget) -> Vec<String> {
    let (model, configuration) = (&*setup.model, &position.configuration);
    if !matches!(setup.kind(position), Kind::Modal { .. }) {
        return Vec::new();
    }
    // Only an aid to the reader, so a state with too many steps to list goes without it.
    let Ok(transitions) = configuration.transitions(model, &Filter::default(), budget) else {
        return Vec::new();
    };
    let labels = super::facts::symbolic_labels(model, &transitions);
    vec![match labels.len() {
        0 => "That state has no steps at all.".to_owned(),
        1 => format!("That state's only step is {}.", labels[0]),
        _ => format!("That state's steps are {}.", listed(labels, "and")),
    }]
}

/// How one round of the loop from `start` differs from the next.
fn rounds(setup: &Setup, trail: &Trail, start: usize) -> Vec<String> {
    let (before, after) = (trail.position_after(start), &trail.position);
    let names = |position: &Position| -> Vec<Name> {
        let live = setup.nnf.node(position.node).live.iter().map(|&slot| setup.name(position, slot));
        position.configuration.state.registers.iter().chain(live).cloned().collect()
    };
    let earlier = names(before);
    let renamed: IndexSet<String> = earlier
        .iter()
        .zip(names(after))
        .filter(|(old, new)| *old != new)
        .map(|(old, new)| format!("{new} in the place of {old}"))
        .collect();
    let used = trail.turns[start..].iter().filter_map(Turn::transition).flat_map(|taken| &taken.names);
    let made: IndexSet<&Name> =
        used.filter(|name| !before.configuration.history.contains(name) && !earlier.contains(name)).collect();
    let mut sentence = match renamed.is_empty() {
        true => "Each round ends where it began.".to_owned(),
        false => format!("Each round ends where it began, but with {}.", listed(renamed, "and")),
    };
    if !made.is_empty() {
        let (verb, what) = if made.len() == 1 { ("is", "a name") } else { ("are", "names") };
        sentence += &format!(
            " {} {verb} made anew: every round takes {what} never seen before.",
            listed(made, "and")
        );
    }
    vec![sentence]
}

/// [`endless`], in a few words.
pub fn loop_in_brief(setup: &Setup, position: &Position) -> String {
    let Kind::Unfold { fixpoint, .. } = setup.kind(position) else { unreachable!("only a fixpoint unfolds") };
    let fixpoint = &setup.nnf.fixpoints[*fixpoint];
    let subject = fixpoint.variable.as_deref().unwrap_or("the repetition");
    match claims_as_written(setup, position, fixpoint.favours) {
        true => format!("{subject} may go on for ever"),
        false => format!("{subject} must end, and never does"),
    }
}
