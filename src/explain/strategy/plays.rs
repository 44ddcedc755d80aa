//! The plays that the winner's strategy allows, as a graph of classes with one choice at each.

use std::collections::VecDeque;

use super::instruction::{Instruction, WinnersTurn};
use crate::diagnostic::Result;
use crate::explain::condition::{Class, Classifier};
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::{Kind, NodeId};
use crate::model::Locations;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::solve::{Arena, Edge, sink, solve};

/// The moves that one exploration may list, however few positions they come from.
const MOST_MOVES: usize = 200_000;

/// Where a move leads, and how to make it if it is the winner's choice.
type Outlet = (usize, Option<Instruction>);

pub struct Plays {
    classifier: Classifier,
    /// Each class at each part of the formula. One that has not been looked at has no links.
    points: OrderedMap<(NodeId, Class), Vec<Outlet>>,
    seeds: Vec<usize>,
    /// How many positions have been looked at.
    pub size: usize,
}

impl Plays {
    pub fn new(game: &Game) -> Self {
        Self {
            classifier: Classifier::new(&game.setup),
            points: OrderedMap::default(),
            seeds: Vec::new(),
            size: 0,
        }
    }

    fn point(&mut self, game: &Game, position: &Position) -> usize {
        let entry = self.points.entry((position.node, self.classifier.class(game, position)));
        let index = entry.index();
        entry.or_default();
        index
    }

    /// Adds the `most` positions that are nearest to `seeds`, and says whether there are no others.
    pub fn explore(
        &mut self,
        game: &mut Game,
        seeds: Vec<Position>,
        most: usize,
        budget: &Budget,
    ) -> Result<bool> {
        let mut queue = VecDeque::from_iter(seeds.into_iter().map(|seed| (self.point(game, &seed), seed)));
        self.seeds.extend(queue.iter().map(|(point, _)| point));
        // The solver may choose differently at positions of one class, if they differ in this.
        let has_terms = game.setup.model.locations() == Locations::Terms;
        let variant = |at: &Position| (at.aim(), has_terms.then_some(at.configuration.state.orbit));
        let mut met = foldhash::HashSet::from_iter(queue.iter().map(|(point, seed)| (*point, variant(seed))));
        let (end, mut listed) = (self.size + most, 0);
        while self.size < end
            && listed < MOST_MOVES
            && let Some((point, position)) = queue.pop_front()
        {
            let moves = game.setup.moves(&position, budget)?;
            listed += moves.len();
            self.size += usize::from(!matches!(game.setup.kind(&position), Kind::Unfold { .. }));
            let position = game.planned(&position, &moves, budget)?;
            let (mut allowed, mut instruction) = (&moves[..], None);
            if !moves.is_empty() && game.setup.kind(&position).owner() == Some(game.winner()) {
                let best = game.advice(&position, &moves, budget)?;
                let ((_, class), _) =
                    self.points.get_index(point).expect("a point is added before it is queued");
                let turn =
                    WinnersTurn { setup: &game.setup, position: &position, class, moves: &moves, budget };
                (allowed, instruction) = (&moves[best..=best], turn.instruction(best, &mut self.classifier));
            }
            for played in allowed {
                budget.poll()?;
                let next = game.follow(&position, played, budget)?;
                let target = self.point(game, &next);
                self.points[point].push((target, instruction.take()));
                if met.insert((target, variant(&next))) {
                    queue.push_back((target, next));
                }
            }
        }
        Ok(queue.is_empty())
    }

    /// The winner's choices, in the order in which they come up.
    pub fn choices(&mut self, game: &Game, budget: &Budget) -> Result<Vec<(NodeId, &Class, &Instruction)>> {
        self.choose_once(game, budget)?;
        let mut reached = OrderedSet::<usize>::from_iter(self.seeds.iter().copied());
        let (mut choices, mut next) = (Vec::new(), 0);
        while let Some(((node, class), links)) =
            reached.get_index(next).and_then(|&point| self.points.get_index(point))
        {
            choices.extend(
                links.first().and_then(|(_, instruction)| Some((*node, class, instruction.as_ref()?))),
            );
            reached.extend(links.iter().map(|(target, _)| target));
            next += 1;
        }
        Ok(choices)
    }

    /// One move of the solver's can be several choices, so it may pass a position twice and leave it differently.
    /// A rule cannot remember how it got there, and to mix the two might go round in circles. So the plays are
    /// solved as a game of their own, which gives one choice at each position that is sure to win.
    fn choose_once(&mut self, game: &Game, budget: &Budget) -> Result<()> {
        let (nnf, winner) = (&game.setup.nnf, game.winner());
        let is_winners = |node: NodeId| nnf.node(node).kind.owner() == Some(winner);
        let vertex = |point: usize| Arena::FIRST.plus(point as u32);
        let is_torn = |links: &[Outlet]| links.iter().any(|(target, _)| *target != links[0].0);
        if !self.points.iter().any(|((node, _), links)| is_winners(*node) && is_torn(links)) {
            return Ok(());
        }
        let mut arena = Arena::default();
        self.points.iter().for_each(|_| _ = arena.add());
        for (point, (&(node, _), links)) in self.points.iter().enumerate() {
            let targets = links.iter().map(|&(target, _)| vertex(target));
            let edges = targets.chain(links.is_empty().then(|| sink(winner))).map(|to| Edge::new(to, false));
            let owner = if is_winners(node) { winner } else { winner.opponent() };
            arena.close(vertex(point), owner, nnf.rank(node), &Vec::from_iter(edges));
        }
        let solution = solve(&arena, &[winner], budget)?;
        for (point, (&(node, _), links)) in self.points.iter_mut().enumerate() {
            if is_winners(node) && solution.winner(vertex(point)) == Some(winner) {
                links.retain(|&(target, _)| vertex(target) == solution.strategy[vertex(point)]);
            }
        }
        Ok(())
    }
}
