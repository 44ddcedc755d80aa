//! Decides how much of the solved game to build, by solving it as it grows.

use std::time::Duration;

use super::effort::Effort;
use super::fast::{Batch, Instances};
use super::game::Game;
use super::reductions::Reductions;
use crate::diagnostic::{Fault, Result};
use crate::game::setup::Setup;
use crate::limits::Budget;
use crate::ordered::OrderedSet;
use crate::player::Player;
use crate::solve::{Arena, Edge, Endings, Solution, Vertex, confirm, sink, solve};

/// With more positions than this, a game's memory is worth some work to save.
const HUGE: usize = 1 << 21;

/// The number of closed vertices at which to try solving next. Failed attempts cost a fraction of the whole.
fn next_attempt(closed: Vertex) -> Vertex {
    Vertex(closed.0.saturating_mul(if closed.0 < 1 << 14 { 4 } else { 8 }).max(64))
}

fn timed<T>(total: &mut Duration, budget: &Budget, work: impl FnOnce() -> T) -> T {
    let started = budget.elapsed();
    let result = work();
    *total += budget.elapsed() - started;
    result
}

impl Game {
    /// Builds and solves as much as the verdict needs, and confirms the winner's strategy.
    pub fn solve(setup: Setup, budget: &Budget) -> Result<Self> {
        let mut game = Self::unsolved(setup.fitted(budget)?);
        game.effort = game.decide_root(budget)?;
        Ok(game)
    }

    fn decide_root(&mut self, budget: &Budget) -> Result<Effort> {
        let mut effort = Effort::default();
        self.add_root();
        while self.solution.winner(Self::ROOT).is_none() {
            let end = if self.setup.reductions { next_attempt(self.frontier) } else { Vertex(u32::MAX) };
            let built = timed(&mut effort.building, budget, || self.build_towards(end, budget));
            if self.is_outgrown() {
                self.forget_positions();
                continue;
            }
            // Solving needs the most memory, and needs neither of these. A verdict may be all that is wanted.
            if self.arena.is_complete() && self.arena.positions() > HUGE && self.arena.attacker_has_a_chance()
            {
                self.table.shed();
                self.expander.cache.shed();
            }
            // What was built before a limit may be enough.
            if built.as_ref().err().is_none_or(|error| error.fault == Fault::Limit) {
                self.solve_what_is_built(&self.hopeful_players(), &mut effort, budget)?;
            }
            if self.solution.winner(Self::ROOT).is_none() {
                built.map_err(|error| {
                    if error.fault == Fault::Limit { self.blaming_variables(error) } else { error }
                })?;
            }
        }
        let cache = &self.expander.cache;
        Ok(Effort {
            positions: self.arena.positions(),
            moves: self.arena.moves(),
            lookups: self.table.lookups,
            orbits: cache.orbits,
            widest_orbit: cache.widest,
            stopped_early: !self.arena.is_complete(),
            ..effort
        })
    }

    /// Builds up to `end`. A game whose open vertices are running out is given as much again to become
    /// complete, since solving most of it now and all of it soon after would be double the work.
    fn build_towards(&mut self, end: Vertex, budget: &Budget) -> Result<()> {
        let stride = end.0 / 8;
        self.build_up_to(Vertex(end.0 - stride), budget)?;
        for _ in 0..=8 {
            let open = self.arena.end().0 - self.frontier.0;
            self.build_up_to(self.frontier.plus(stride), budget)?;
            if self.arena.end().0 - self.frontier.0 >= open {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn add_root(&mut self) {
        let Setup { nnf, start, .. } = &self.setup;
        self.expander.enter(start, &nnf.node(nnf.root).live, |slot| &nnf.names[slot as usize]);
        let key = self.expander.key(nnf, nnf.root);
        self.intern(key);
    }

    pub(super) fn is_outgrown(&self) -> bool {
        self.expander.is_outgrown()
    }

    pub(super) fn forget_positions(&mut self) {
        self.expander.reductions = Reductions::new(&self.setup, self.expander.cache.widest);
        self.expander.instances = Instances::new(&self.setup.nnf, self.expander.reductions.history);
        (self.table, self.arena, self.solution) = Default::default();
        (self.endings, self.is_shortest, self.frontier) = (None, None, Self::ROOT);
        self.generation += 1;
        self.add_root();
    }

    /// Begins again with a higher cap. If that fails, the game is as it was.
    pub(in crate::game) fn rebuild(&mut self, budget: &Budget) -> Result<()> {
        let mut game = Self::unsolved(self.setup.clone());
        (game.generation, game.effort) = (self.generation, self.effort);
        game.expander.cache.widest = self.expander.cache.widest;
        game.forget_positions();
        game.decide_root(budget)?;
        *self = game;
        Ok(())
    }

    /// The players who might have won the root already, by tests that cost next to nothing.
    fn hopeful_players(&self) -> Vec<Player> {
        let arena = &self.arena;
        // The opponent can walk out of what is built if they own every choice on the way.
        let can_be_escaped = |player: Player| {
            let mut vertex = Self::ROOT;
            while !arena.is_open(vertex) && (arena.owner(vertex) != player || arena.edges(vertex).len() == 1)
            {
                let Some(newest) = arena.successors(vertex).max().filter(|&newest| newest > vertex) else {
                    break;
                };
                vertex = newest;
            }
            arena.is_open(vertex)
        };
        let has_a_chance = |player| player == Player::Defender || arena.attacker_has_a_chance();
        Player::BOTH.into_iter().filter(|&player| has_a_chance(player) && !can_be_escaped(player)).collect()
    }

    fn solve_what_is_built(
        &mut self,
        claimants: &[Player],
        effort: &mut Effort,
        budget: &Budget,
    ) -> Result<()> {
        if claimants.is_empty() {
            return Ok(());
        }
        effort.trying += std::mem::take(&mut effort.solving);
        let solution = timed(&mut effort.solving, budget, || solve(&self.arena, claimants, budget))?;
        if solution.winner(Self::ROOT).is_some() {
            timed(&mut effort.confirming, budget, || confirm(&self.arena, &solution, budget))?;
            self.solution.absorb(solution);
        }
        Ok(())
    }

    /// Builds and solves everything that can be reached from the positions so far.
    /// A caller that holds vertices must find them again if the generation has changed.
    pub fn complete(&mut self, budget: &Budget) -> Result<()> {
        loop {
            self.build_up_to(Vertex(u32::MAX), budget)?;
            if !self.is_outgrown() {
                break;
            }
            self.rebuild(budget)?;
        }
        if self.arena.vertices().any(|vertex| self.solution.winner(vertex).is_none()) {
            self.solve_what_is_built(&Player::BOTH, &mut Effort::default(), budget)?;
        }
        Ok(())
    }

    /// Builds on until the winner's way to end the play is known to be the quickest, or a limit is met, and
    /// says which.
    pub fn find_shortest(&mut self, budget: &Budget) -> Result<bool> {
        while self.is_shortest.is_none() {
            match self.shorten(budget) {
                Err(error) if error.fault == Fault::Limit => self.is_shortest = Some(false),
                result => result?,
            }
        }
        Ok(self.is_shortest == Some(true))
    }

    fn shorten(&mut self, budget: &Budget) -> Result<()> {
        self.endings = None;
        let steps = self.steps_from(Self::ROOT, budget)?;
        let is_decided = |vertex| self.solution.winner(vertex).is_some();
        if self.arena.is_complete() && self.arena.vertices().all(is_decided)
            || steps == Endings::lower_bounds(&self.arena, self.winner(), budget)?[Self::ROOT]
        {
            self.is_shortest = Some(true);
            return Ok(());
        }
        self.endings = None;
        self.build_further(budget)
    }

    /// Builds a few times as much as there is, and solves it.
    pub(super) fn build_further(&mut self, budget: &Budget) -> Result<()> {
        let built = self.build_up_to(next_attempt(self.frontier), budget);
        if self.is_outgrown() {
            return self.rebuild(budget);
        }
        self.solve_what_is_built(&Player::BOTH, &mut Effort::default(), budget)?;
        built
    }

    /// Builds what `vertex` needs, and no more than a few times that, to find its winner.
    /// Gives up, with the vertex undecided, if the game is outgrown.
    pub(in crate::game) fn decide(&mut self, vertex: Vertex, budget: &Budget) -> Result<()> {
        /// A game that has met its limit can still be asked about the positions next to it.
        const FREE_OF_CHARGE: usize = 64;
        let mut region = OrderedSet::<Vertex>::from_iter([vertex]);
        let (mut closed, mut batch) = (0, Batch::default());
        while self.solution.winner(vertex).is_none() {
            let attempt = (closed * 4).max(1);
            while closed < attempt.min(region.len()) {
                let next = region[closed];
                if self.arena.is_open(next) {
                    if closed >= FREE_OF_CHARGE {
                        budget.game_size(self.arena.positions(), self.arena.moves())?;
                    }
                    self.construction().close(next..next.plus(1), &mut batch, budget)?;
                }
                region.extend(self.arena.successors(next).filter(|&to| self.solution.winner(to).is_none()));
                closed += 1;
            }
            if self.is_outgrown() {
                break;
            }
            self.solve_region(&region, closed, budget)?;
        }
        Ok(())
    }

    /// Solves the first `closed` vertices of `region` as a game of their own, whose sinks stand for what is decided.
    fn solve_region(&mut self, region: &OrderedSet<Vertex>, closed: usize, budget: &Budget) -> Result<()> {
        let Self { arena, solution, .. } = self;
        let local =
            |solution: &Solution, vertex: Vertex| match solution.winner(vertex) {
                Some(winner) => sink(winner),
                None => Arena::FIRST
                    .plus(region.get_index_of(&vertex).expect("the region holds its undecided successors")
                        as u32),
            };
        let undecided: Vec<_> = (Arena::FIRST.0..)
            .map(Vertex)
            .zip(region)
            .take(closed)
            .filter(|(_, vertex)| solution.winner(**vertex).is_none())
            .collect();
        let mut part = Arena::default();
        region.iter().for_each(|_| _ = part.add());
        for &(inner, &vertex) in &undecided {
            let edges: Vec<_> =
                arena.successors(vertex).map(|to| Edge::new(local(solution, to), false)).collect();
            part.close(inner, arena.owner(vertex), arena.rank(vertex), &edges);
        }
        let solved = solve(&part, &Player::BOTH, budget)?;
        confirm(&part, &solved, budget)?;
        let decision = |&(inner, &vertex): &(Vertex, &Vertex)| {
            let choice = arena.successors(vertex).find(|&to| local(solution, to) == solved.strategy[inner]);
            Some((vertex, solved.winner(inner)?, choice.unwrap_or(vertex)))
        };
        let decisions: Vec<_> = undecided.iter().filter_map(decision).collect();
        decisions.into_iter().for_each(|(vertex, winner, choice)| solution.decide(vertex, winner, choice));
        Ok(())
    }
}
