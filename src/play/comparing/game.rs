//! The game as a [`Playable`].

use std::rc::Rc;

use super::round::{Comparing, Round, SideStep};
use crate::compare::{Challenge, Move, Pair, Side};
use crate::diagnostic::Result;
use crate::explain::{Narrator, tagged};
use crate::game::Outlook;
use crate::limits::Budget;
use crate::model::{Locations, Transition};
use crate::play::obstacle::Refusal;
use crate::play::playable::{ArrivalOf, Playable, TrailOf};
use crate::play::view::{Deed, Situation, Stage, Standoff, Whereabouts};
use crate::player::Player;
use crate::syntax::{self, label, quoted};

impl Playable for Comparing {
    type Position = Round;
    type Choice = SideStep;
    type Key = Pair;

    fn start(&self) -> ArrivalOf<Self> {
        let comparison = self.0.borrow();
        self.arrival(comparison.start.clone(), None, Rc::new(comparison.names.clone()))
    }

    fn mover(&self, at: &Round) -> Option<Player> {
        Some(Player::claiming(at.challenge.is_some()))
    }

    fn choices(&self, at: &Round, budget: &Budget) -> Result<Vec<SideStep>> {
        let rules = self.0.borrow().rules().clone();
        let steps = match &at.challenge {
            None => rules.challenges(&at.pair, budget)?,
            Some(challenge) => {
                let targets = rules.answers(&at.pair, challenge, budget)?.points.into_iter();
                targets.map(|target| challenge.answer(target)).collect()
            }
        };
        let mut extended = foldhash::HashMap::default();
        let steps = indexmap::IndexSet::<_>::from_iter(steps).into_iter().map(|step| {
            let history = step.label.extend(at.pair.history);
            let names = extended.entry(history).or_insert_with(|| Rc::new(at.names.up_to(history)));
            SideStep { step, names: Rc::clone(names) }
        });
        Ok(self.distinct(at, steps))
    }

    /// Even a lone move is asked for, so that a play never runs by on its own.
    fn is_decision(&self, _: &Round, _: usize) -> bool {
        true
    }

    fn follow(&self, at: &Round, SideStep { step, names }: &SideStep, _: &Budget) -> Result<ArrivalOf<Self>> {
        Ok(match &at.challenge {
            None => self.arrival(at.pair.clone(), Some(step.clone()), Rc::clone(names)),
            Some(challenge) => {
                self.arrival(challenge.answered(&at.pair, step.target.clone()), None, Rc::clone(names))
            }
        })
    }

    /// Attacker wins soonest, or else leaves the most answers to go wrong among. Defender wins, or holds out longest.
    fn advice(&self, at: &Round, choices: &[SideStep], budget: &Budget) -> Result<usize> {
        let mut merits = Vec::new();
        if let Some(challenge) = &at.challenge {
            let safe = self.0.borrow_mut().winning_answer(&at.pair, challenge, budget)?;
            let safe = safe.map(|target| self.look(at, &challenge.answer(target), &at.names));
            for SideStep { step, names } in choices {
                merits.push(match &safe {
                    Some(safe) => usize::from(self.look(at, step, names) == *safe),
                    None => {
                        self.rounds(&challenge.answered(&at.pair, step.target.clone()), budget)?.0 as usize
                    }
                });
            }
        } else if self.winner(at, budget)? == Some(Player::Attacker) {
            let (best, ..) = self.0.borrow_mut().attack(&at.pair, budget)?;
            let best = self.look(at, &best, &at.names);
            merits.extend(choices.iter().map(|it| usize::from(self.look(at, &it.step, &it.names) == best)));
        } else {
            for choice in choices {
                merits.push(self.0.borrow().rules().answers(&at.pair, &choice.step, budget)?.points.len());
            }
        }
        Ok((0..merits.len()).rev().max_by_key(|&index| merits[index]).unwrap_or(0))
    }

    fn are_alike(&self, at: &Round, one: &SideStep, other: &SideStep) -> bool {
        one.step == other.step
            || self.look(at, &one.step, &one.names) == self.look(at, &other.step, &other.names)
    }

    fn winner(&self, at: &Round, budget: &Budget) -> Result<Option<Player>> {
        let mut comparison = self.0.borrow_mut();
        Ok(Some(match &at.challenge {
            None => comparison.winner_at(&at.pair, budget)?,
            Some(challenge) => {
                Player::claiming(comparison.winning_answer(&at.pair, challenge, budget)?.is_some())
            }
        }))
    }

    /// The steps are the challenges that Attacker still has to make.
    fn outlook(&self, at: &Round, choice: &SideStep, budget: &Budget) -> Result<Option<Outlook>> {
        if self.winner(at, budget)? == Some(Player::Defender) {
            return Ok(Some(Outlook { winner: Player::Defender, steps: None, is_exact: true }));
        }
        let answered = |challenge: &Challenge| challenge.answered(&at.pair, choice.step.target.clone());
        let (rounds, is_exact) =
            self.rounds(&at.challenge.as_ref().map_or_else(|| at.pair.clone(), answered), budget)?;
        Ok(Some(Outlook { winner: Player::Attacker, steps: Some(rounds), is_exact }))
    }

    fn meant(&self, at: &Round, written: &syntax::TypedMove, budget: &Budget) -> Result<SideStep, Refusal> {
        self.read(at, written, budget)
    }

    /// The printed form of a process may change between releases, so it is given only if the label is not enough.
    fn statement(&self, at: &Round, choice: &SideStep, budget: &Budget) -> Result<String> {
        let (step, comparison, side) = (self.made(at, choice).step, self.0.borrow(), choice.step.side);
        let rules = comparison.rules();
        let model = label(&comparison.titles()[side as usize].key);
        let text = format!("{model}: {}", tagged(&step.label.tag, &step.label.names));
        if rules.models.on(side).locations() != Locations::Terms {
            return Ok(format!("{text} --> {}", step.target.text));
        }
        let targets = match &at.challenge {
            Some(challenge) => rules.answers(&at.pair, challenge, budget)?.points,
            None => rules.targets(side, at.pair.on(side), &choice.step.label, at.pair.history, budget)?,
        };
        Ok(if targets.len() > 1 { format!("{text} --> {}", quoted(&step.target.text)) } else { text })
    }

    fn narrators(&self) -> Vec<Narrator> {
        self.0.borrow().narrators().into()
    }

    fn path(
        &self,
        at: &Round,
        choice: &SideStep,
        narrator: &Narrator,
        budget: &Budget,
    ) -> Result<Vec<Transition>> {
        let Move { step, is_weak, .. } = self.made(at, choice);
        narrator.retrace(&step, is_weak, budget)
    }

    fn deed(&self, at: &Round, choice: &SideStep) -> Deed {
        let model = self.0.borrow().titles()[choice.step.side as usize].clone();
        Deed::Comparing { model, made: self.made(at, choice), is_answer: at.challenge.is_some() }
    }

    fn scene(&self, at: &Round) -> Whereabouts {
        let comparison = self.0.borrow();
        let states = at.names.states(comparison.rules(), &at.standing()).into();
        Whereabouts { states, ..Whereabouts::of(&*comparison.contenders[0].model, &at.left) }
    }

    fn situation(&self, trail: &TrailOf<Self>, is_over: bool, budget: &Budget) -> Situation {
        let (at, comparison) = (&trail.position, self.0.borrow());
        let stage = match (&at.challenge, is_over) {
            (None, false) => Stage::Challenge,
            (None, true) if trail.loop_start.is_some() => Stage::Recurred,
            (None, true) => Stage::NoChallenge,
            (Some(challenge), _) => {
                let (side, label) =
                    (challenge.side.other(), at.names.label(comparison.rules(), &challenge.label));
                let obstacle = || at.names.obstacle(comparison.rules(), &at.pair, challenge, budget).ok();
                if is_over { Stage::NoAnswer(side, label, obstacle()) } else { Stage::Answer(side, label) }
            }
        };
        let last_steps = Side::BOTH.map(|side| {
            let turn = trail.turns.iter().rev().find(|turn| turn.choice.step.side == side)?;
            Some(self.made(&turn.from, &turn.choice).step)
        });
        Situation::Comparing(Box::new(Standoff {
            relation: comparison.relation,
            sides: comparison.rules().sides_at(&at.pair),
            titles: comparison.titles(),
            stage,
            last_steps,
        }))
    }
}
