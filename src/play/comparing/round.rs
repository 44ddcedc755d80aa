//! The positions and the moves of the game, with real names.

use std::cell::RefCell;
use std::rc::Rc;

use crate::compare::{Challenge, Comparison, Move, Names, Pair, Side};
use crate::diagnostic::Result;
use crate::explain::Arrival;
use crate::limits::Budget;
use crate::model::Configuration;
use crate::name::Name;
use crate::play::playable::ArrivalOf;

#[derive(Clone)]
pub struct Comparing(pub Rc<RefCell<Comparison>>);

#[derive(Clone)]
pub struct Round {
    /// Where the round began.
    pub(super) pair: Pair,
    /// Attacker's step, once it is made.
    pub(super) challenge: Option<Challenge>,
    pub(super) names: Rc<Names>,
    /// Where the left model stands, which is where `eval` asks.
    pub left: Configuration,
}

/// A challenge, or an answer, which has the challenge's label and the other side.
#[derive(Clone)]
pub struct SideStep {
    pub(super) step: Challenge,
    /// The history with the label's names.
    pub(super) names: Rc<Names>,
}

/// Two states of a process may read the same, and steps that read the same are one step to a player.
pub(super) type Look = (Side, Vec<Name>, u32, String);

impl PartialEq for SideStep {
    fn eq(&self, other: &Self) -> bool {
        self.step == other.step
            && self.step.label.atoms.iter().all(|&it| self.names.of(it) == other.names.of(it))
    }
}

impl Round {
    /// Where the two models are now.
    pub(super) fn standing(&self) -> Pair {
        let halfway = |made: &Challenge| made.answered(&self.pair, self.pair.on(made.side.other()).clone());
        self.challenge.as_ref().map_or_else(|| self.pair.clone(), halfway)
    }
}

impl Comparing {
    pub(super) fn arrival(
        &self,
        pair: Pair,
        challenge: Option<Challenge>,
        names: Rc<Names>,
    ) -> ArrivalOf<Self> {
        let comparison = self.0.borrow();
        let key = challenge.is_none().then(|| comparison.normal_form(&pair));
        let left = comparison.configuration(Side::Left, &pair, &names);
        let mut position = Round { pair, challenge, names, left };
        position.left = comparison.configuration(Side::Left, &position.standing(), &position.names);
        Arrival { key, words: 64 * (2 + position.names.all().len()), position }
    }

    pub(super) fn made(&self, at: &Round, SideStep { step, names }: &SideStep) -> Move {
        let comparison = self.0.borrow();
        match &at.challenge {
            Some(challenge) => {
                names.answer(comparison.rules(), &at.pair, challenge, &step.target, &Budget::default())
            }
            None => names.challenge(comparison.rules(), &at.pair, step),
        }
    }

    /// How `step` reads, with any names that `names` lacks made up.
    pub(super) fn look(&self, at: &Round, step: &Challenge, names: &Names) -> Look {
        let names = names.up_to(step.label.extend(at.pair.history));
        let target = names.shown(self.0.borrow().rules(), step.side, &step.target).text.to_string();
        let label = step.label.atoms.iter().map(|&atom| names.of(atom).clone()).collect();
        (step.side, label, step.label.tag, target)
    }

    /// The first of the steps that read the same.
    pub(super) fn distinct(&self, at: &Round, steps: impl IntoIterator<Item = SideStep>) -> Vec<SideStep> {
        let mut seen = foldhash::HashSet::default();
        steps.into_iter().filter(|it| seen.insert(self.look(at, &it.step, &it.names))).collect()
    }

    /// The rounds in which Attacker wins from `pair`, and whether they are sure to be the fewest.
    pub(super) fn rounds(&self, pair: &Pair, budget: &Budget) -> Result<(u32, bool)> {
        self.0.borrow_mut().attack(pair, budget).map(|(_, rounds, is_least)| (rounds, is_least))
    }
}
