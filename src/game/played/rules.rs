//! The paper's rules: the moves at each kind of position, and who wins where there are none.

use std::rc::Rc;

use indexmap::IndexSet;

use super::position::{Choice, Move, Position};
use crate::diagnostic::Result;
use crate::game::probing;
use crate::game::setup::Setup;
use crate::limits::Budget;
use crate::logic::{Action, Kind, NodeId, Slot, Tests};
use crate::model::{Configuration, Filter, Origin, State, Transition};
use crate::name::Name;
use crate::player::Player;

/// How many choices of new names for a step are looked at, before all of them are.
pub(in crate::game) const FEW_CHOICES: usize = 64;

impl Position {
    /// The configuration and the bound names once the next slot has `name`.
    fn binding(&self, name: &Name) -> (Configuration, Rc<[Name]>) {
        let mut configuration = self.configuration.clone();
        configuration.reserve(name);
        (configuration, self.bound.iter().chain([name]).cloned().collect())
    }
}

impl Setup {
    pub fn first_position(&self) -> Position {
        self.arrive(self.start.clone(), self.nnf.root, Rc::from([]))
    }

    /// The positions at `node` and the query's configuration: one for each class of values of its variables.
    pub fn starts_at(&self, node: NodeId, budget: &Budget) -> Result<Vec<Position>> {
        let (live, first) = (&self.nnf.node(node).live, self.nnf.names.len() as Slot);
        let mut starts = vec![Position { node, bound: Rc::from([]), ..self.first_position() }];
        for slot in first..self.nnf.node(node).depth {
            for start in std::mem::take(&mut starts) {
                let earlier = live.iter().take_while(|&&earlier| earlier < slot);
                let known = earlier.map(|&earlier| self.name(&start, earlier).clone());
                let known = live.contains(&slot).then(|| known.collect());
                let names = match self.nnf.range_of(node, slot).filter(|_| live.contains(&slot)) {
                    Some(range) => range.slots.iter().map(|&slot| self.name(&start, slot).clone()).collect(),
                    None => self.names_to_pick(&start.configuration, known),
                };
                for name in names {
                    budget.tick()?;
                    budget.game_size(starts.len() * 4, 0)?;
                    let (configuration, bound) = start.binding(&name);
                    starts.push(Position { configuration, bound, node, aim: None });
                }
            }
        }
        Ok(starts)
    }

    /// One name of each class, given those that are `known`; without them, only a name never seen.
    fn names_to_pick(&self, configuration: &Configuration, known: Option<Vec<Name>>) -> IndexSet<Name> {
        let mut names = IndexSet::new();
        if let Some(known) = known {
            let old = configuration.anonymous_old_name(&*self.model, known.iter());
            let held = configuration.state.registers.iter().chain(self.model.constants());
            names.extend(known.into_iter().chain(held.cloned()).chain(old));
        }
        names.extend(configuration.unused_names().next());
        names
    }

    fn arrive(&self, configuration: Configuration, node: NodeId, bound: Rc<[Name]>) -> Position {
        let position = Position { configuration, node, bound, aim: None };
        let Kind::Call { fixpoint, arguments } = &self.nnf.node(node).kind else { return position };
        let fixpoint = &self.nnf.fixpoints[*fixpoint];
        let outer = &position.bound[..fixpoint.first_parameter as usize - self.nnf.names.len()];
        let bound =
            outer.iter().chain(arguments.iter().map(|&slot| self.name(&position, slot))).cloned().collect();
        Position { node: fixpoint.node, bound, ..position }
    }

    pub fn name<'a>(&'a self, position: &'a Position, slot: Slot) -> &'a Name {
        let names = &self.nnf.names;
        names.get_index(slot as usize).unwrap_or_else(|| &position.bound[slot as usize - names.len()])
    }

    /// The distinct names that the formula can still reach.
    pub fn live_names(&self, position: &Position) -> Vec<Name> {
        let names = self.nnf.node(position.node).live.iter().map(|&slot| self.name(position, slot).clone());
        names.collect::<IndexSet<_>>().into_iter().collect()
    }

    pub fn kind(&self, position: &Position) -> &Kind {
        &self.nnf.node(position.node).kind
    }

    /// Who wins at a position that has no moves.
    pub fn winner_at_end(&self, position: &Position) -> Player {
        let name = |slot| self.name(position, slot);
        match *self.kind(position) {
            Kind::Truth(value) => Player::claiming(value),
            Kind::Compare { left, right, equal } => Player::claiming((name(left) == name(right)) == equal),
            Kind::Unseen { slot, unseen } => {
                Player::claiming(position.configuration.history.contains(name(slot)) != unseen)
            }
            Kind::State { ref probe, passes } => {
                let State { orbit, registers } = &position.configuration.state;
                let has = |slot, origin| match origin {
                    Origin::Constant(index) => self.model.constants()[index as usize] == *name(slot),
                    Origin::Register(index) => registers[index as usize] == *name(slot),
                    Origin::New(_) => false,
                };
                Player::claiming(probing::passes(probe, self.inspector().inspection(), *orbit, has) == passes)
            }
            ref stuck => stuck.owner().expect("a forced move can always be made").opponent(),
        }
    }

    /// One move for each class of choices that behave alike.
    pub fn moves(&self, position: &Position, budget: &Budget) -> Result<Vec<Move>> {
        self.first_moves(position, usize::MAX, budget)
    }

    pub fn is_dead_end(&self, position: &Position, budget: &Budget) -> Result<bool> {
        Ok(self.first_moves(position, FEW_CHOICES, budget)?.is_empty()
            && self.moves(position, budget)?.is_empty())
    }

    /// The moves, but with only the first `most` choices of new names for each step of the model.
    pub(in crate::game) fn first_moves(
        &self,
        position: &Position,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Move>> {
        budget.poll()?;
        let Position { configuration, bound, .. } = position;
        let go =
            |choice, node| Move { choice, next: self.arrive(configuration.clone(), node, Rc::clone(bound)) };
        Ok(match self.kind(position) {
            Kind::Junction { parts, .. } => {
                parts.iter().enumerate().map(|(index, &part)| go(Choice::Part(index), part)).collect()
            }
            Kind::Unfold { body, .. } => vec![go(Choice::Unfold, *body)],
            Kind::Pick { range: Some(range), .. } => range
                .slots
                .iter()
                .map(|&slot| self.pick(position, self.name(position, slot).clone()))
                .collect(),
            Kind::Pick { owner, .. } => {
                let names = self.names_to_pick(configuration, owner.map(|_| self.live_names(position)));
                names.into_iter().map(|name| self.pick(position, name)).collect()
            }
            Kind::Modal { action, .. } => {
                let (tag, label) = match action {
                    Action::Is(pattern) => {
                        let name = |slot: &Option<Slot>| slot.map(|slot| self.name(position, slot).clone());
                        let alphabet = self.model.alphabet();
                        let tag = pattern.tag.map(|tag| &*self.nnf.tags[tag as usize]);
                        let tag = tag.map(|key| alphabet.find(key).map_or(key, |tag| alphabet.text(tag)));
                        (tag, pattern.names.as_ref().map(|slots| slots.iter().map(name).collect::<Vec<_>>()))
                    }
                    _ => (None, None),
                };
                let filter = Filter { tag, label: label.as_deref(), known: &self.live_names(position) };
                let transitions = configuration.first_transitions(&*self.model, &filter, most, budget)?;
                transitions.into_iter().filter_map(|transition| self.step(position, transition)).collect()
            }
            _ => Vec::new(),
        })
    }

    /// The move that gives `name` to the variable of the quantifier at `position`.
    pub fn pick(&self, position: &Position, name: Name) -> Move {
        let (configuration, bound) = position.binding(&name);
        Move {
            next: self.arrive(configuration, self.kind(position).parts()[0], bound),
            choice: Choice::Name(name),
        }
    }

    /// The move for `choice`, which must be one that can be made at `position`.
    pub fn make(&self, position: &Position, choice: Choice) -> Move {
        let (part, configuration) = match &choice {
            Choice::Name(name) => return self.pick(position, name.clone()),
            Choice::Step(transition) => (0, &transition.target),
            Choice::Part(index) => (*index, &position.configuration),
            Choice::Unfold => (0, &position.configuration),
        };
        let node = self.kind(position).parts()[part];
        Move { next: self.arrive(configuration.clone(), node, Rc::clone(&position.bound)), choice }
    }

    /// The move that takes `transition`, if `position` is at a modality that matches it.
    pub fn step(&self, position: &Position, transition: Transition) -> Option<Move> {
        let Kind::Modal { action, body, .. } = self.kind(position) else { return None };
        let has_tag =
            |tag: u32| *self.nnf.tags[tag as usize] == *self.model.alphabet().key(transition.step.tag);
        let has_name = |index: usize, slot| transition.names[index] == *self.name(position, slot);
        let are_equal = |left, right| self.name(position, left) == self.name(position, right);
        let is_match = Tests { arity: transition.names.len(), has_tag, has_name, are_equal }.is_in(action);
        is_match.then(|| Move {
            next: self.arrive(transition.target.clone(), *body, Rc::clone(&position.bound)),
            choice: Choice::Step(transition),
        })
    }
}
