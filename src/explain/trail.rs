//! A play so far, which knows when it has come round to an earlier position.

use crate::diagnostic::Diagnostic;
use crate::game::{Choice, Fingerprint, Game, Move, Position, Setup};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::model::Transition;

#[derive(Clone)]
pub struct Turn {
    pub from: Position,
    pub choice: Choice,
    /// How many moves there were.
    pub options: usize,
}

impl Turn {
    pub fn transition(&self) -> Option<&Transition> {
        if let Choice::Step(transition) = &self.choice { Some(transition) } else { None }
    }

    /// Whether a player decided anything. A quantifier has many names even if they are all of one class.
    pub fn is_decision(&self, setup: &Setup) -> bool {
        is_decision(setup.kind(&self.from), self.options)
    }
}

pub fn is_decision(kind: &Kind, options: usize) -> bool {
    options > 1 || matches!(kind, Kind::Pick { owner: Some(_), .. })
}

#[derive(Clone)]
pub struct Trail {
    pub turns: Vec<Turn>,
    pub position: Position,
    /// The turn at which `position` occurred before, up to renaming.
    pub loop_start: Option<usize>,
    /// Every loop passes a fixpoint, so only those positions are remembered.
    visited: foldhash::HashMap<Fingerprint, usize>,
}

/// The end of a trail, cut off.
#[derive(Clone)]
pub struct Tail {
    turns: Vec<Turn>,
    position: Position,
}

impl Trail {
    pub fn new(game: &mut Game) -> Self {
        let mut trail = Self {
            turns: Vec::new(),
            position: game.setup.first_position(),
            loop_start: None,
            visited: <_>::default(),
        };
        trail.remember(game);
        trail
    }

    fn remember(&mut self, game: &mut Game) {
        if matches!(game.setup.kind(&self.position), Kind::Unfold { .. }) {
            let first = *self.visited.entry(game.fingerprint(&self.position)).or_insert(self.turns.len());
            self.loop_start = (first < self.turns.len()).then_some(first);
        }
    }

    /// The moves at the current position; none if the play is over.
    pub fn moves(&self, game: &Game, budget: &Budget) -> Result<Vec<Move>, Diagnostic> {
        if self.loop_start.is_some() { Ok(Vec::new()) } else { game.setup.moves(&self.position, budget) }
    }

    /// The position after the first `turns` turns.
    pub fn position_after(&self, turns: usize) -> &Position {
        self.turns.get(turns).map_or(&self.position, |turn| &turn.from)
    }

    pub fn advance(
        &mut self,
        game: &mut Game,
        played: &Move,
        options: usize,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        budget.table_size(self.turns.len() * 32, "words for the play")?;
        let next = game.follow(&self.position, played, budget)?;
        self.turns.push(Turn {
            from: std::mem::replace(&mut self.position, next),
            choice: played.choice.clone(),
            options,
        });
        self.remember(game);
        Ok(())
    }

    /// Goes back to just before turn `length`.
    pub fn cut(&mut self, length: usize) -> Tail {
        let earlier = self.position_after(length).clone();
        let tail = Tail {
            turns: self.turns.split_off(length),
            position: std::mem::replace(&mut self.position, earlier),
        };
        if !tail.turns.is_empty() {
            self.visited.retain(|_, turn| *turn <= length);
            self.loop_start = None;
        }
        tail
    }

    /// Puts back what [`Self::cut`] took.
    pub fn restore(&mut self, game: &mut Game, tail: Tail) {
        for turn in tail.turns {
            self.position = turn.from.clone();
            self.remember(game);
            self.turns.push(turn);
        }
        self.position = tail.position;
        self.remember(game);
    }
}
