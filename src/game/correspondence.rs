//! The paper's *nom-bisimulation*, or bisimulation up to renaming, between the played game and the solved one.
//!
//! It takes a played position to its vertex, and the solved strategy's move back to real names. One solved move
//! can be several played ones, so a played position carries its [`Aim`] until it gets there. Every fixpoint is
//! a vertex, which makes each loop of a guided play a loop of the solved strategy.

use std::rc::Rc;

use super::played::{Choice, FEW_CHOICES, Move, Position};
use super::solved::{Aim, Game, Held, Key, Successor, Target, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::model::{Configuration, Orbit, State};
use crate::name::Name;
use crate::player::Player;
use crate::solve::{NEVER, Vertex};

/// Equal for positions that are renamings of each other, with old names counted only as far as they matter.
///
/// A play ends when one recurs, so saved sessions depend on it: a new reduction must not make it coarser.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint {
    key: Key,
    /// What the key forgets of the state: its orbit, and which dead registers hold the formula's names.
    orbit: Orbit,
    registers: Vec<Option<usize>>,
    generation: u32,
}

impl Game {
    fn unpack(&mut self, position: &Position) {
        let Self { setup, expander, .. } = self;
        expander.enter(&position.configuration, &setup.nnf.node(position.node).live, |slot| {
            setup.name(position, slot)
        });
    }

    fn key_of(&mut self, position: &Position) -> Key {
        self.unpack(position);
        self.expander.key(&self.setup.nnf, position.node)
    }

    fn target_of(&mut self, position: &Position) -> Target {
        self.unpack(position);
        self.expander.target(&self.setup.nnf, position.node)
    }

    pub fn fingerprint(&mut self, position: &Position) -> Fingerprint {
        let State { orbit, registers } = &position.configuration.state;
        let holder = |name: &Name| registers.iter().position(|held| held == name);
        let registers = self.setup.live_names(position).iter().map(holder).collect();
        self.unpack(position);
        let key = self.expander.instances.key(&self.expander.here, position.node);
        Fingerprint { key, orbit: *orbit, registers, generation: self.generation }
    }

    /// The vertex for `position`, which may be undecided. It lasts only as long as [`Self::generation`].
    pub fn vertex_of(&mut self, position: &Position) -> Vertex {
        let key = self.key_of(position);
        self.intern(key)
    }

    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// The vertex of `position`, with its winner worked out. Where no choice that is left can change the winner,
    /// as at `true || φ`, it is that player's sink.
    pub(super) fn locate(&mut self, position: &Position, budget: &Budget) -> Result<Vertex> {
        loop {
            let vertex = match self.target_of(position) {
                Target::Won(winner) => return Ok(crate::solve::sink(winner)),
                Target::At(key) => self.intern(key),
            };
            self.decide(vertex, budget)?;
            if self.solution.winner(vertex).is_some() {
                return Ok(vertex);
            }
            self.rebuild(budget)?;
        }
    }

    pub fn winner_at(&mut self, position: &Position, budget: &Budget) -> Result<Player> {
        let vertex = self.locate(position, budget)?;
        Ok(self.solution.winner(vertex).expect("a located vertex is decided"))
    }

    /// The number of steps within which the winner at `position` can force an end, if they can.
    pub fn steps_left(&mut self, position: &Position, budget: &Budget) -> Result<Option<u32>> {
        let vertex = self.locate(position, budget)?;
        Ok(Some(self.steps_from(vertex, budget)?).filter(|&steps| steps != NEVER))
    }

    fn aim(&mut self, position: &Position, budget: &Budget) -> Result<Aim> {
        let aim = self.solved_move(position, budget)?;
        Ok(Aim { successor: self.with_name_picked(position.node, aim.successor, budget)?, ..aim })
    }

    fn solved_move(&mut self, position: &Position, budget: &Budget) -> Result<Aim> {
        if let Some(aim) = position.aim.filter(|aim| aim.generation == self.generation) {
            return Ok(aim);
        }
        let vertex = self.locate(position, budget)?;
        let (target, is_step, owner) = match self.target(vertex) {
            Target::At(key) if self.expander.instances.node(key.instance()) == position.node => {
                let edge = self.best_edge(vertex, budget)?;
                (self.target(edge.vertex()), edge.is_step(), Some(self.arena.owner(vertex)))
            }
            ahead => (ahead, false, None),
        };
        Ok(Aim { successor: Successor::new(target, is_step), owner, generation: self.generation })
    }

    fn leads_to(&mut self, played: &Move, aim: Aim, budget: &Budget) -> Result<bool> {
        let arrival = Successor::new(self.target_of(&played.next), matches!(played.choice, Choice::Step(_)));
        match arrival.target() {
            _ if arrival == aim.successor => Ok(true),
            Target::At(key) if !arrival.is_step() && self.setup.reductions && aim.owner.is_some() => {
                let owner = self.setup.nnf.node(self.expander.instances.node(key.instance())).kind.owner();
                Ok(owner == aim.owner
                    && self.expander.has_move(&self.setup.nnf, key, aim.successor, budget)?)
            }
            _ => Ok(false),
        }
    }

    /// Which of `moves`, all those at `position`, is best for the player who chooses there.
    pub fn advice(&mut self, position: &Position, moves: &[Move], budget: &Budget) -> Result<usize> {
        if moves.len() == 1 {
            return Ok(0);
        }
        self.counterpart(position, moves, budget)?.ok_or_else(|| {
            Diagnostic::bug("the solver's move has no counterpart among the moves of this position")
        })
    }

    /// Which of `moves` carries out the solved game's best move.
    fn counterpart(&mut self, position: &Position, moves: &[Move], budget: &Budget) -> Result<Option<usize>> {
        let aim = self.aim(position, budget)?;
        // Where it makes no difference, a never-seen name is easier to follow, and it is listed last.
        let first = if matches!(self.setup.kind(position), Kind::Pick { .. }) { moves.len() - 1 } else { 0 };
        for index in (first..moves.len()).chain(0..first) {
            budget.poll()?;
            if self.leads_to(&moves[index], aim, budget)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Enough of the moves at `position` to have the best among them, and which that is. `None` at a dead end.
    pub fn best_move(&mut self, position: &Position, budget: &Budget) -> Result<Option<(Vec<Move>, usize)>> {
        let few = self.setup.first_moves(position, FEW_CHOICES, budget)?;
        if few.len() > 1
            && let Some(best) = self.counterpart(position, &few, budget)?
        {
            return Ok(Some((few, best)));
        }
        let is_all = !matches!(self.setup.kind(position), Kind::Modal { .. });
        let moves = if is_all { few } else { self.setup.moves(position, budget)? };
        if moves.is_empty() {
            return Ok(None);
        }
        let best = self.advice(position, &moves, budget)?;
        Ok(Some((moves, best)))
    }

    /// `position` with its plan worked out, which saves doing that for each of its `moves` that is followed.
    pub fn planned(&mut self, position: &Position, moves: &[Move], budget: &Budget) -> Result<Position> {
        let needs_a_plan = moves.len() > 1 && !matches!(moves[0].choice, Choice::Step(_));
        let aim = if needs_a_plan { Some(self.aim(position, budget)?) } else { position.aim };
        Ok(Position { aim, ..position.clone() })
    }

    /// The position after `played`, from which [`Self::advice`] goes on with the same plan.
    pub fn follow(&mut self, position: &Position, played: &Move, budget: &Budget) -> Result<Position> {
        let mut next = played.next.clone();
        if !matches!(played.choice, Choice::Step(_)) && !matches!(self.setup.kind(&next), Kind::Unfold { .. })
        {
            let aim = self.aim(position, budget)?;
            let has_arrived = aim.successor == Successor::new(Target::At(self.key_of(&next)), false);
            if !has_arrived && self.leads_to(played, aim, budget)? {
                next.aim = Some(aim);
            }
        }
        Ok(next)
    }

    /// A played position that `vertex` stands for, with made-up names.
    pub fn example(&self, vertex: Vertex) -> Position {
        let Self { setup, expander, .. } = self;
        let (instance, orbit) = (self.table.key(vertex).instance(), self.table.key(vertex).orbit());
        let (id, model) = (expander.instances.node(instance), &*setup.model);
        let is_free = |name: &Name| !model.constants().contains(name) && !setup.nnf.names.contains(name);
        let mut supply = (0..).map(Name::generated).filter(is_free);
        let mut next_name = || supply.next().expect("there are always more names");
        // The formula's own names have the first slots, so they get to name their values.
        let mut names = foldhash::HashMap::<Value, Name>::default();
        let mut values = Vec::new();
        expander
            .instances
            .unpack(instance, &setup.nnf.node(id).live, |slot, value| values.push((slot, value)));
        names.extend(
            values.iter().filter_map(|&(slot, value)| {
                Some((value, setup.nnf.names.get_index(slot as usize)?.clone()))
            }),
        );
        let mut name_of = |value: Value| match value.held() {
            Held::Constant(index) if value != Value::UNBOUND => model.constants()[index as usize].clone(),
            _ => names.entry(value).or_insert_with(&mut next_name).clone(),
        };
        let registers: Rc<[Name]> =
            (0..model.register_count(orbit) as u32).map(|index| name_of(Value::register(index))).collect();
        let live: Vec<_> = values.iter().map(|&(slot, value)| (slot, value, name_of(value))).collect();
        let first = setup.nnf.names.len() as u32;
        let bound: Rc<[Name]> = (first..setup.nnf.node(id).depth)
            .map(|slot| {
                live.iter().find(|live| live.0 == slot).map_or_else(&mut next_name, |live| live.2.clone())
            })
            .collect();
        let mut seen: indexmap::IndexSet<Name> = registers.iter().cloned().collect();
        seen.extend(
            live.into_iter()
                .filter(|(_, value, _)| value.is_own() && !value.is_unseen())
                .map(|(.., name)| name),
        );
        while expander.reductions.history.capped(seen.len() as u32, registers.len() as u32)
            != expander.instances.seen(instance)
        {
            seen.insert(next_name());
        }
        let blank = self.blank.get_or_init(|| {
            let names = Vec::from_iter(setup.nnf.names.iter().cloned());
            Configuration::new(model, State { orbit, registers: Rc::new([]) }, [], &names)
        });
        let configuration = blank.extended(State { orbit, registers }, seen, &bound);
        Position { configuration, node: id, bound, aim: None }
    }
}
