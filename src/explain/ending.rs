//! Who has won a finished play, and why.

use std::rc::Rc;

use indexmap::IndexSet;

use super::dead_end::{Cause, DeadEnd};
use super::game_trail::{GameTrail, GameTurn};
use super::part::{Focus, claims_as_written, parents};
use super::properties::PropertyStory;
use super::steps::OpenLabel;
use crate::diagnostic::Result;
use crate::game::{Game, Position, Setup};
use crate::limits::Budget;
use crate::logic::{Action, Form, Kind, Nnf, NodeId, Pattern};
use crate::model::{Filter, WantedStep};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::Modality;

pub struct Ending {
    pub winner: Player,
    /// The part of the formula that decides.
    pub focus: Focus,
    /// What has swapped the roles at that part, if anything has.
    pub negation: Option<Negation>,
    pub finish: Finish,
    /// The steps that a diamond asks for in vain.
    pub wanted: Vec<WantedStep>,
    /// For `why`, the prelude's property that the deciding part is in.
    pub story: Option<PropertyStory>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Negation {
    Not,
    /// The part is on the left of `=>`.
    Premise,
}

pub enum Finish {
    DeadEnd {
        dead_end: DeadEnd,
        /// The modality of `[path] false` or `<path> true`, if the play is a run along that path.
        run_of: Option<Modality>,
        /// At a modality without a step, the steps that the state does have.
        other_steps: Option<Vec<OpenLabel>>,
    },
    Loop {
        fixpoint: Endless,
        /// Each name at the start of a round, with the one in its place at the end, where they differ.
        renamed: Vec<(Name, Name)>,
        /// The names that a round takes for the first time.
        made: Vec<Name>,
    },
}

/// A fixpoint that is unfolded for ever.
#[derive(Clone)]
pub struct Endless {
    /// `None` for a repetition.
    pub variable: Option<Rc<str>>,
    /// Whether it is a greatest fixpoint as it is written, and so true.
    pub is_greatest: bool,
    pub winner: Player,
}

impl Endless {
    /// The outermost fixpoint on a loop, which has the highest rank there, and its position.
    pub fn deciding<'a>(setup: &Setup, round: impl Iterator<Item = &'a Position>) -> (Self, &'a Position) {
        let fixpoints = round.filter_map(|position| match setup.kind(position) {
            Kind::Unfold { fixpoint, .. } => Some((&setup.nnf.fixpoints[*fixpoint], position)),
            _ => None,
        });
        let (fixpoint, position) =
            fixpoints.max_by_key(|(_, position)| position.node).expect("every loop passes a fixpoint");
        let is_greatest = claims_as_written(setup, position, fixpoint.favours);
        (Self { variable: fixpoint.variable.clone(), is_greatest, winner: fixpoint.favours }, position)
    }
}

impl Ending {
    pub fn of(setup: &Setup, trail: &GameTrail, budget: &Budget) -> Self {
        let (position, winner, finish) = match trail.loop_start {
            Some(start) => {
                let (fixpoint, position) =
                    Endless::deciding(setup, trail.turns[start..].iter().map(|turn| &turn.from));
                (position, fixpoint.winner, round(setup, trail, start, fixpoint))
            }
            None => {
                let position = &trail.position;
                let finish = Finish::DeadEnd {
                    dead_end: DeadEnd::at(setup, position),
                    run_of: run_of(setup, trail),
                    other_steps: other_steps(setup, position, budget),
                };
                (position, setup.winner_at_end(position), finish)
            }
        };
        let wanted = match (&finish, setup.kind(position)) {
            (Finish::DeadEnd { dead_end, .. }, Kind::Modal { action, .. }) if !dead_end.truth => {
                wanted_steps(setup, position, action)
            }
            _ => Vec::new(),
        };
        let (focus, negation) = (Focus::at(setup, position), negation(&setup.nnf, position.node));
        Self { winner, focus, negation, finish, wanted, story: None }
    }

    /// For a play between the best strategies, in which the winner has won each part on the way. So it can speak of a
    /// built-in property as a whole, where the user wrote it.
    pub fn of_best_play(game: &mut Game, trail: &GameTrail, budget: &Budget) -> Result<Self> {
        let (setup, winner) = (&game.setup.clone(), game.winner());
        let round = trail.loop_start.map(|start| trail.turns[start..].iter().map(|turn| &turn.from));
        let deciding = round.map_or(&trail.position, |round| Endless::deciding(setup, round).1);
        let (focus, story) =
            (Focus::in_users_text(setup, deciding), PropertyStory::of(game, trail, deciding, budget)?);
        // The run that shows a fair property to hold stops at its goal.
        if trail.loop_start.is_none() && matches!(setup.kind(deciding), Kind::Unfold { .. }) {
            let dead_end =
                DeadEnd { truth: claims_as_written(setup, deciding, winner), cause: Cause::Trivial };
            let finish = Finish::DeadEnd { dead_end, run_of: None, other_steps: None };
            let negation = negation(&setup.nnf, deciding.node);
            return Ok(Self { winner, focus, negation, finish, wanted: Vec::new(), story });
        }
        Ok(Self { focus, story, ..Self::of(setup, trail, budget) })
    }

    /// Whether the deciding part, as it is written, is true.
    pub fn truth(&self) -> bool {
        (self.winner == Player::Defender) == self.negation.is_none()
    }
}

fn negation(nnf: &Nnf, mut id: NodeId) -> Option<Negation> {
    if !nnf.node(id).written.negated {
        return None;
    }
    let parents = parents(nnf);
    while let Some(parent) = parents[id as usize] {
        let (kind, written) = (&nnf.node(parent).kind, &nnf.node(parent).written);
        if !written.negated {
            let is_premise = written.form == Form::Implication && kind.parts()[0] == id;
            return Some(if is_premise { Negation::Premise } else { Negation::Not });
        }
        id = parent;
    }
    Some(Negation::Not)
}

fn run_of(setup: &Setup, trail: &GameTrail) -> Option<Modality> {
    let (from, Kind::Truth(value)) = (&trail.turns.last()?.from, setup.kind(&trail.position)) else {
        return None;
    };
    let (node, winner) = (setup.nnf.node(from.node), Player::claiming(*value));
    let is_modality =
        matches!(node.kind, Kind::Modal { .. }) || matches!(node.written.form, Form::Path { .. });
    let is_bare = setup.nnf.node(trail.position.node).written.negated == node.written.negated;
    let modality = if claims_as_written(setup, from, winner) { Modality::Diamond } else { Modality::Box };
    (is_modality && is_bare && node.kind.owner() == Some(winner)).then_some(modality)
}

fn wanted_steps(setup: &Setup, position: &Position, action: &Action) -> Vec<WantedStep> {
    match action {
        Action::Is(Pattern { tag, names }) => {
            let alphabet = setup.model.alphabet();
            let tag = tag.map(|tag| &*setup.nnf.tags[tag as usize]);
            let name = |slot: &Option<_>| slot.map(|slot| setup.name(position, slot).clone());
            vec![WantedStep {
                tag: tag.map(|key| alphabet.find(key).map_or(key, |tag| alphabet.text(tag)).into()),
                names: names.as_ref().map(|slots| slots.iter().map(name).collect()),
            }]
        }
        Action::Any(parts) => parts.iter().flat_map(|part| wanted_steps(setup, position, part)).collect(),
        _ => Vec::new(),
    }
}

fn other_steps(setup: &Setup, position: &Position, budget: &Budget) -> Option<Vec<OpenLabel>> {
    let Kind::Modal { .. } = setup.kind(position) else { return None };
    // Only an aid to the reader, so a state with too many steps to list goes without it.
    let transitions =
        position.configuration.first_transitions(&*setup.model, &Filter::default(), 1, budget).ok()?;
    Some(OpenLabel::all(&*setup.model, &transitions))
}

/// How one round of the loop from `start` differs from the next.
fn round(setup: &Setup, trail: &GameTrail, start: usize, fixpoint: Endless) -> Finish {
    let (before, after) = (trail.position_after(start), &trail.position);
    let names = |position: &Position| -> Vec<Name> {
        let live = setup.nnf.node(position.node).live.iter().map(|&slot| setup.name(position, slot));
        position.configuration.state.registers.iter().chain(live).cloned().collect()
    };
    let earlier = names(before);
    let renamed: IndexSet<_> =
        earlier.iter().cloned().zip(names(after)).filter(|(old, new)| old != new).collect();
    let used = trail.turns[start..].iter().filter_map(GameTurn::transition).flat_map(|taken| &taken.names);
    let made: IndexSet<&Name> =
        used.filter(|name| !before.configuration.history.contains(name) && !earlier.contains(name)).collect();
    Finish::Loop { fixpoint, renamed: Vec::from_iter(renamed), made: made.into_iter().cloned().collect() }
}
