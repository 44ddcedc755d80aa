//! The states that a run inside a fair property can pass, up to renaming, as far as a search has needed them.

use crate::diagnostic::Result;
use crate::game::{Choice, Fingerprint, Game, Move, Position};
use crate::limits::Budget;
use crate::logic::{FairNodes, NodeId};
use crate::ordered::OrderedMap;

/// A step, with whether it is one of each assumption.
#[derive(Clone, PartialEq)]
pub struct FairStep {
    pub to: usize,
    pub meets: Vec<bool>,
}

struct FairState {
    position: Position,
    steps: Option<Vec<FairStep>>,
    /// For each assumption, whether a step of it is possible.
    possible: Option<Vec<bool>>,
}

/// State 0 is the one at which the property is entered.
pub struct FairStates<'a> {
    pub game: &'a mut Game,
    pub nodes: &'a FairNodes,
    pub budget: &'a Budget,
    states: OrderedMap<Fingerprint, FairState>,
    words: usize,
}

/// `position` at another node of the same property, where the same variables are in scope.
pub fn at(position: &Position, node: NodeId) -> Position {
    let mut moved = position.moved_to(position.configuration.clone());
    moved.node = node;
    moved
}

impl<'a> FairStates<'a> {
    pub fn new(game: &'a mut Game, nodes: &'a FairNodes, entry: &Position, budget: &'a Budget) -> Self {
        let mut states = Self { game, nodes, budget, states: OrderedMap::default(), words: 0 };
        states.number(entry);
        states
    }

    fn number(&mut self, position: &Position) -> usize {
        let position = at(position, self.nodes.fair_loop);
        let entry = self.states.entry(self.game.fingerprint(&position));
        let number = entry.index();
        entry.or_insert(FairState { position, steps: None, possible: None });
        number
    }

    pub fn position(&self, state: usize, node: NodeId) -> Position {
        at(&self.states[state].position, node)
    }

    /// Whether the game has shown that the fixpoint `node` fails at `state`. What it has shown is closed: a run that
    /// is needed for that stays within it.
    pub fn is_refuted(&mut self, state: usize, node: NodeId) -> bool {
        let refuter = self.game.setup.nnf.node(self.nodes.step_of_loop).kind.owner();
        let vertex = self.game.vertex_of(&self.position(state, node));
        self.game.solution().winner(vertex) == refuter
    }

    /// The moves at a modality of the property, each with the step that it is.
    pub fn moves(&mut self, position: &Position) -> Result<Vec<(Move, FairStep)>> {
        let asks = Vec::from_iter(self.nodes.possible.iter().map(|&node| at(position, node)));
        let mut moves = Vec::new();
        for played in self.game.setup.moves(position, self.budget)? {
            let Choice::Step(taken) = &played.choice else { continue };
            let meets = asks.iter().map(|asks| self.game.setup.step(asks, taken.clone()).is_some()).collect();
            let (known, to) = (self.states.len(), self.number(&played.next));
            self.words += 8 + asks.len() / 4 + if to == known { taken.words() } else { 0 };
            self.budget.table_size(self.words, "words to find a fair run")?;
            moves.push((played, FairStep { to, meets }));
        }
        Ok(moves)
    }

    /// Its steps, but for those that are the goal.
    fn steps(&mut self, state: usize) -> Result<Vec<FairStep>> {
        if self.states[state].steps.is_none() {
            let moves = self.moves(&self.position(state, self.nodes.step_of_loop))?;
            self.states[state].steps = Some(moves.into_iter().map(|(_, step)| step).collect());
        }
        Ok(self.states[state].steps.clone().unwrap_or_default())
    }

    pub fn has_step(&self, state: usize, modality: NodeId) -> Result<bool> {
        Ok(!self.game.setup.is_dead_end(&self.position(state, modality), self.budget)?)
    }

    pub fn possible(&mut self, state: usize) -> Result<&[bool]> {
        if self.states[state].possible.is_none() {
            let possible = self.nodes.possible.iter().map(|&node| self.has_step(state, node));
            self.states[state].possible = Some(possible.collect::<Result<_, _>>()?);
        }
        Ok(self.states[state].possible.as_deref().unwrap_or_default())
    }

    /// A shortest run from `from` that ends with a step that `is_wanted`, through states where the fixpoint `within`
    /// is refuted. If there is none, the states that were reached, the nearest first.
    pub fn shortest_run(
        &mut self,
        from: usize,
        within: Option<NodeId>,
        mut is_wanted: impl FnMut(&mut Self, &FairStep) -> Result<bool>,
    ) -> Result<Result<Vec<FairStep>, Vec<usize>>> {
        let mut reached = OrderedMap::<usize, Option<(usize, FairStep)>>::from_iter([(from, None)]);
        let mut done = 0;
        while let Some((&state, _)) = reached.get_index(done) {
            for step in self.steps(state)? {
                self.budget.tick()?;
                if within.is_some_and(|node| !self.is_refuted(step.to, node)) {
                    continue;
                } else if is_wanted(self, &step)? {
                    let last = (state, step);
                    let back =
                        std::iter::successors(Some(&last), |(before, _)| reached.get(before)?.as_ref());
                    let mut run = Vec::from_iter(back.map(|(_, step)| step.clone()));
                    run.reverse();
                    return Ok(Ok(run));
                }
                reached.entry(step.to).or_insert(Some((state, step)));
            }
            done += 1;
        }
        Ok(Err(reached.into_keys().collect()))
    }
}
