//! The model-checking game, played by the paper's rules one at a time.

use std::cell::RefCell;
use std::rc::Rc;

use super::choose;
use super::obstacle::Refusal;
use super::playable::{ArrivalOf, Playable, TrailOf};
use super::view::{Deed, Situation, Whereabouts};
use crate::diagnostic::{Diagnostic, Result};
use crate::explain::{Act, Ending, Focus, Narrator, Question, arrival, bindings, is_decision, plainest};
use crate::game::{Choice, Fingerprint, Game, Move, Outlook, Position, Setup};
use crate::limits::Budget;
use crate::logic::{Form, Kind};
use crate::model::Transition;
use crate::name::Name;
use crate::player::Player;
use crate::syntax;
use crate::words::{brief, joined};

#[derive(Clone)]
pub struct Checking {
    pub setup: Setup,
    /// The solved game, which gives the advice.
    pub solved: Rc<RefCell<Game>>,
}

impl Checking {
    pub fn new(solved: &Rc<RefCell<Game>>) -> Self {
        Self { setup: solved.borrow().setup.clone(), solved: Rc::clone(solved) }
    }

    fn meant_step(
        &self,
        at: &Position,
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<Choice, Refusal> {
        let (setup, model) = (&self.setup, &*self.setup.model);
        let mut possible =
            choose::candidates(model, &at.configuration, setup.live_names(at), written, budget)?;
        possible.retain(|transition| setup.step(at, transition.clone()).is_some());
        choose::single(model, possible)?.map(Choice::Step).ok_or_else(|| {
            let visible = bindings(setup, at).into_iter().filter(|bound| !bound.is_hidden);
            let values = joined(visible.map(|bound| format!("{} = {}", bound.variable, bound.name)), ", ");
            let (modality, here) =
                (brief(&setup.nnf.text(at.node)), if values.is_empty() { "" } else { " here; " });
            Diagnostic::new(format!("the model has such a step, but `{modality}` does not match it"))
                .help(format!("{values}{here}`position` lists the steps that match"))
                .into()
        })
    }
}

impl Playable for Checking {
    type Position = Position;
    type Choice = Choice;
    type Key = Fingerprint;

    fn start(&self) -> ArrivalOf<Self> {
        arrival(&mut self.solved.borrow_mut(), None, self.setup.first_position())
    }

    fn mover(&self, at: &Position) -> Option<Player> {
        self.setup.kind(at).owner()
    }

    fn choices(&self, at: &Position, budget: &Budget) -> Result<Vec<Choice>> {
        Ok(self.setup.moves(at, budget)?.into_iter().map(|played| played.choice).collect())
    }

    fn is_decision(&self, at: &Position, options: usize) -> bool {
        is_decision(self.setup.kind(at), options)
    }

    fn way_to_a_step(&self, at: &Position) -> Option<(Choice, Position)> {
        let repeats = matches!(self.setup.nnf.node(at.node).written.form, Form::Path { repeats: true, .. });
        let Move { choice, next } = repeats.then(|| self.setup.make(at, Choice::Part(1)))?;
        matches!(self.setup.kind(&next), Kind::Modal { .. }).then_some((choice, next))
    }

    fn follow(&self, at: &Position, choice: &Choice, budget: &Budget) -> Result<ArrivalOf<Self>> {
        let solved = &mut *self.solved.borrow_mut();
        if !matches!(choice, Choice::Step(_)) {
            solved.settle(at, budget)?;
        }
        let next = solved.follow(at, &self.setup.make(at, choice.clone()), budget)?;
        Ok(arrival(solved, Some(choice), next))
    }

    fn advice(&self, at: &Position, choices: &[Choice], budget: &Budget) -> Result<usize> {
        let solved = &mut *self.solved.borrow_mut();
        if choices.len() > 1 {
            solved.settle(at, budget)?;
        }
        let moves: Vec<_> = choices.iter().map(|choice| self.setup.make(at, choice.clone())).collect();
        let best = solved.advice(at, &moves, budget)?;
        Ok(plainest(solved, at, &moves, best, budget))
    }

    fn are_alike(&self, at: &Position, one: &Choice, other: &Choice) -> bool {
        let solved = &mut *self.solved.borrow_mut();
        let mut fingerprint = |choice: &Choice| solved.fingerprint(&self.setup.make(at, choice.clone()).next);
        fingerprint(one) == fingerprint(other)
    }

    fn winner(&self, at: &Position, budget: &Budget) -> Result<Option<Player>> {
        self.solved.borrow_mut().winner_at(at, budget).map(Some)
    }

    fn outlook(&self, at: &Position, choice: &Choice, budget: &Budget) -> Result<Option<Outlook>> {
        self.solved.borrow_mut().outlook(at, &self.setup.make(at, choice.clone()), budget).map(Some)
    }

    fn meant(&self, at: &Position, written: &syntax::TypedMove, budget: &Budget) -> Result<Choice, Refusal> {
        let wrong_kind = |what: &str, example: &str| {
            Err(Diagnostic::new(format!("the choice here is {what}"))
                .help(format!("give a number from the menu, or write `move {example}`"))
                .into())
        };
        match (self.setup.kind(at), written) {
            (Kind::Junction { .. }, syntax::TypedMove::Part(number)) => {
                Ok(choose::numbered(&self.choices(at, budget)?, *number)?)
            }
            (Kind::Junction { .. }, _) => {
                wrong_kind("between parts of the formula, not of a name or a step", "part 1")
            }
            (Kind::Pick { range, .. }, syntax::TypedMove::Name(name)) => {
                let name = Name::new(&name.text);
                range.iter().try_for_each(|range| range.admit(&name, &self.setup.nnf.names))?;
                Ok(Choice::Name(name))
            }
            (Kind::Pick { variable, .. }, _) => wrong_kind(&format!("of a name for {variable}"), "'NAME"),
            _ => self.meant_step(at, written, budget),
        }
    }

    fn statement(&self, at: &Position, choice: &Choice, budget: &Budget) -> Result<String> {
        match choice {
            Choice::Part(index) => Ok(format!("part {}", index + 1)),
            Choice::Name(name) => Ok(name.to_string()),
            Choice::Step(taken) => choose::statement(&*self.setup.model, &at.configuration, taken, budget),
            Choice::Unfold => unreachable!("nobody chooses to unfold"),
        }
    }

    fn narrators(&self) -> Vec<Narrator> {
        vec![Narrator::new(&self.setup.model, &self.setup.start)]
    }

    fn path(&self, _: &Position, choice: &Choice, _: &Narrator, _: &Budget) -> Result<Vec<Transition>> {
        Ok(if let Choice::Step(taken) = choice { vec![taken.clone()] } else { Vec::new() })
    }

    fn deed(&self, at: &Position, choice: &Choice) -> Deed {
        Deed::Checking(Act::of(&self.setup, at, choice))
    }

    fn scene(&self, at: &Position) -> Whereabouts {
        Whereabouts {
            bindings: bindings(&self.setup, at),
            ..Whereabouts::of(&*self.setup.model, &at.configuration)
        }
    }

    fn situation(&self, trail: &TrailOf<Self>, is_over: bool, budget: &Budget) -> Situation {
        let (setup, at) = (&self.setup, &trail.position);
        match is_over {
            true => Situation::Decided(Box::new(Ending::of(setup, trail, budget))),
            false => Situation::Asked(Focus::at(setup, at), Question::at(setup, at)),
        }
    }
}
