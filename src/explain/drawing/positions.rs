//! What a picture says of a position of the game, and of a move.

use super::subformulas::{Mentions, Subformulas};
use crate::explain::steps::Label;
use crate::game::{Choice, Game, Position};
use crate::logic::Kind;
use crate::model::{Location, Subtext};
use crate::name::Name;
use crate::player::Player;

/// A position, with the unfoldings that lead straight to it if those are folded in.
pub struct DrawnPosition {
    pub state: String,
    pub location: Location,
    /// The variables that can still be read, with their names.
    pub bindings: Vec<(String, Name)>,
    pub history: History,
    /// The binders that are folded in, such as `νX`.
    pub unfolded: Vec<String>,
    pub formula: String,
    /// The highest among its fixpoints, if it has any.
    pub rank: Option<u16>,
    pub owner: Option<Player>,
    pub winner: Player,
    pub is_current: bool,
    pub is_cut: bool,
    /// Its owner has to take a step, and there is none.
    pub is_stuck: bool,
}

/// As much of the history as the game can notice. Without it, positions with different winners would read alike.
pub enum History {
    Whole(Vec<Name>),
    /// For each of the formula's names that the state does not hold, whether it has been seen.
    Seen(Vec<(Name, bool)>),
}

/// A move, and the forced ones after it that are folded in.
pub struct Way {
    pub deeds: Vec<Deed>,
    pub is_strategy: bool,
}

#[derive(Clone)]
pub enum Deed {
    Pick(String, Name),
    /// With a remark if the label has no names, since `tau` says too little by itself.
    Step(Label, Option<Subtext>),
    /// The position that it leads to says all.
    Descend,
}

pub struct Describer<'a> {
    pub game: &'a Game,
    pub subformulas: Subformulas<'a>,
    pub mentions: Mentions,
}

/// The fixpoint that unfolds at `position`. That of a repetition has no position apart from its body's.
pub fn fixpoint_at(game: &Game, position: &Position) -> Option<usize> {
    let nnf = &game.setup.nnf;
    // A node's last part comes just before it.
    match (game.setup.kind(position), nnf.nodes.get(position.node as usize + 1).map(|node| &node.kind)) {
        (&Kind::Unfold { fixpoint, .. }, _) => Some(fixpoint),
        (_, Some(&Kind::Unfold { fixpoint, body })) => {
            (body == position.node && nnf.fixpoints[fixpoint].variable.is_none()).then_some(fixpoint)
        }
        _ => None,
    }
}

impl Describer<'_> {
    /// `passed` are the fixpoints that are folded into the position.
    pub fn stop(&mut self, position: &Position, passed: &[usize], winner: Player) -> DrawnPosition {
        let (setup, state) = (&self.game.setup, &position.configuration.state);
        let own = fixpoint_at(self.game, position);
        let repetition = own.filter(|&fixpoint| setup.nnf.fixpoints[fixpoint].variable.is_none());
        let binder = |&fixpoint: &usize| self.subformulas.binder(fixpoint, &mut self.mentions);
        let unfolded = passed.iter().chain(&repetition).map(binder).collect();
        let variables =
            setup.nnf.node(position.node).live.iter().filter(|&&it| it as usize >= setup.nnf.names.len());
        let binding =
            |&slot| (self.subformulas.slot(position.node, slot), setup.name(position, slot).clone());
        DrawnPosition {
            state: setup.model.describe(state),
            location: setup.model.location(state.orbit),
            bindings: variables.map(binding).collect(),
            history: self.history(position),
            unfolded,
            formula: self.subformulas.text(position.node, &mut self.mentions),
            rank: passed.iter().chain(&own).map(|&fixpoint| setup.nnf.fixpoints[fixpoint].rank()).max(),
            owner: setup.kind(position).owner(),
            winner,
            is_current: false,
            is_cut: false,
            is_stuck: false,
        }
    }

    pub fn deed(&self, position: &Position, choice: &Choice) -> Deed {
        let (setup, model) = (&self.game.setup, &*self.game.setup.model);
        match choice {
            Choice::Name(name) => {
                let node = setup.nnf.node(position.node);
                Deed::Pick(self.subformulas.slot(node.kind.parts()[0], node.depth), name.clone())
            }
            Choice::Step(taken) => {
                let remark = || model.remark(&position.configuration.state, &taken.step);
                Deed::Step(Label::of(model, taken), taken.names.is_empty().then(remark).flatten())
            }
            Choice::Part(_) | Choice::Unfold => Deed::Descend,
        }
    }

    fn history(&self, position: &Position) -> History {
        let (game, configuration) = (self.game, &position.configuration);
        if game.counts_history() {
            return History::Whole(configuration.history.iter().cloned().collect());
        }
        let is_open = |name: &Name| game.tracks_history() && !configuration.holds(&*game.setup.model, name);
        let open = game.setup.live_names(position).into_iter().filter(is_open);
        History::Seen(open.map(|name| (name.clone(), configuration.history.contains(&name))).collect())
    }
}
