//! `why`: one play between the winner's strategy and the loser's longest resistance.

use indexmap::IndexSet;

use super::describe::{self, brief};
use super::ending::Ending;
use super::notes::{self, is_leaf};
use super::trail::{Trail, Turn};
use crate::diagnostic::{Diagnostic, Span};
use crate::game::{Game, Setup};
use crate::limits::Budget;
use crate::logic::{Form, Kind, Nnf, NodeId};
use crate::name::Name;
use crate::player::Player;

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
    /// Whether one of those has more to it than `false`.
    pub has_untested_part: bool,
}

pub enum Row {
    /// A state, the step that led to it, and what was chosen there.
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

pub fn why(game: &mut Game, is_shortest: bool, budget: &Budget) -> Result<Why, Diagnostic> {
    let (trail, has_other_stories) = main_play(game, budget)?;
    let (setup, loser) = (&game.setup, game.winner().opponent());
    let transitions = trail.turns.iter().filter_map(Turn::transition);
    let trace: Vec<_> = transitions
        .map(|taken| (setup.model.alphabet().text(taken.step.tag).to_owned(), taken.names.clone()))
        .collect();
    let loop_start =
        trail.loop_start.map(|start| trail.turns[..start].iter().filter_map(Turn::transition).count());
    let idle = if loser == Player::Attacker { idle_boxes(game, trail.position.node) } else { Vec::new() };
    let kind = |id: NodeId| &setup.nnf.node(id).kind;
    Ok(Why {
        rows: rows(setup, &trail, &[0, loop_start.unwrap_or(0), trace.len()], loser, budget)?,
        ending: Ending::of(setup, &trail, budget),
        branches: trail
            .turns
            .iter()
            .any(|turn| turn.options > 1 && setup.kind(&turn.from).owner() == Some(loser)),
        idle_boxes: IndexSet::<_>::from_iter(idle.iter().map(|&id| idle_box(setup, id)))
            .into_iter()
            .collect(),
        has_untested_part: idle.iter().any(|&id| !matches!(kind(kind(id).parts()[0]), Kind::Truth(_))),
        trace,
        loop_start,
        has_other_stories,
        is_shortest,
    })
}

fn idle_boxes(game: &Game, except: NodeId) -> Vec<NodeId> {
    let nnf = &game.setup.nnf;
    let conditions = conditions(nnf);
    let is_idle = |&id: &NodeId| {
        id != except
            && nnf.node(id).kind.owner() == Some(Player::Attacker)
            && game.never_had_a_step(id)
            && !conditions.contains(&id)
    };
    (0..nnf.nodes.len() as NodeId).rev().filter(is_idle).take(100).collect()
}

/// The parts such as the diamond of `<key(k)> true => #k`, which only ask for a step, beside a test of names.
/// They are looked at only where the test goes against Defender, so to find no step there is their very point.
fn conditions(nnf: &Nnf) -> foldhash::HashSet<NodeId> {
    let (mut is_test, mut conditions) = (Vec::<bool>::new(), foldhash::HashSet::default());
    let is_bare = |&&id: &&NodeId| matches!(nnf.node(id).kind, Kind::Modal { body, .. } if matches!(nnf.node(body).kind, Kind::Truth(_)));
    for node in &nnf.nodes {
        let Kind::Junction { parts, .. } = &node.kind else {
            is_test.push(matches!(node.kind, Kind::Compare { .. } | Kind::Unseen { .. }));
            continue;
        };
        let tests = parts.iter().filter(|&&part| is_test[part as usize]).count();
        if tests > 0 && node.kind.owner() == Some(Player::Defender) {
            conditions.extend(parts.iter().filter(is_bare));
        }
        is_test.push(tests == parts.len());
    }
    conditions
}

/// In `[a . a] false` only one `a` may be idle, so a part of a path is named with the whole.
fn idle_box(setup: &Setup, id: NodeId) -> String {
    let (written, text) = (&setup.nnf.node(id).written, brief(&setup.nnf.text(id)));
    match written.form {
        Form::Path { modality, whole, .. } => {
            format!(
                "`{text}` (what is left of `{}`)",
                modality.around(brief(&written.definition.text(whole)))
            )
        }
        _ => format!("`{text}`"),
    }
}

/// The rows for the steps near `ends`, which are counts of steps.
fn rows(
    setup: &Setup,
    trail: &Trail,
    ends: &[usize; 3],
    loser: Player,
    budget: &Budget,
) -> Result<Vec<Row>, Diagnostic> {
    let is_shown = |step: usize| {
        ends[2] <= 5 * STEPS_AT_AN_END || ends.iter().any(|end| end.abs_diff(step) <= STEPS_AT_AN_END)
    };
    let state_after = |turns| setup.model.describe(&trail.position_after(turns).configuration.state);
    let standing_still =
        |turns| Row::State { label: None, state: state_after(turns), notes: Vec::new(), rule: None };
    let (mut rows, mut steps) = (vec![standing_still(0)], 0);
    for (index, turn) in trail.turns.iter().enumerate() {
        if trail.loop_start == Some(index) {
            if matches!(rows.as_slice(), [Row::State { notes, .. }] if notes.is_empty()) {
                rows.clear();
            }
            rows.extend([Row::LoopStart, standing_still(index)]);
        }
        if let Some(transition) = turn.transition() {
            steps += 1;
            match rows.last_mut() {
                _ if is_shown(steps) => {
                    let label = Some(describe::step_label(&*setup.model, transition));
                    rows.push(Row::State {
                        label,
                        state: state_after(index + 1),
                        notes: notes::on_step(setup, trail, index),
                        rule: setup.model.rule_span(transition.step.rule),
                    });
                }
                Some(Row::Skipped(skipped)) => *skipped += 1,
                _ => rows.push(Row::Skipped(1)),
            }
        } else if let Some(Row::State { notes, .. }) = rows.last_mut() {
            notes.extend(notes::on_choice(setup, trail, index, loser, budget)?);
        }
    }
    // The loop's first state is only worth a second row for what is chosen there.
    if let Some(start) = rows.iter().position(|row| matches!(row, Row::LoopStart))
        && matches!(&rows[start + 1..], [Row::State { notes, .. }, _, ..] if notes.is_empty() && start > 0)
    {
        rows.remove(start + 1);
    }
    Ok(rows)
}
