//! A play so far, of any game. It knows when it has come round to an earlier position.

use std::hash::Hash;

use crate::diagnostic::Result;
use crate::limits::Budget;

#[derive(Clone)]
pub struct Turn<Position, Choice> {
    pub from: Position,
    pub choice: Choice,
    /// How many moves there were.
    pub options: usize,
}

/// A position that a play comes to.
#[derive(Clone)]
pub struct Arrival<Position, Key> {
    pub position: Position,
    /// If the play has been at a position with this key before, it ends.
    pub key: Option<Key>,
    /// About how much memory the position takes, in 4-byte words.
    pub words: usize,
}

#[derive(Clone)]
pub struct Trail<Position, Choice, Key> {
    pub turns: Vec<Turn<Position, Choice>>,
    pub position: Position,
    /// The turn at which `position` occurred before, up to renaming.
    pub loop_start: Option<usize>,
    /// The turn at which each key was first met.
    visited: foldhash::HashMap<Key, usize>,
    /// The memory that the trail takes, after each turn.
    words: Vec<usize>,
}

/// The end of a trail, cut off.
#[derive(Clone)]
pub struct Tail<Position, Choice, Key>(Trail<Position, Choice, Key>);

impl<Position: Clone, Choice, Key: Eq + Hash> Trail<Position, Choice, Key> {
    pub fn new(Arrival { position, key, .. }: Arrival<Position, Key>) -> Self {
        let visited = key.into_iter().map(|key| (key, 0)).collect();
        Self { turns: Vec::new(), position, loop_start: None, visited, words: Vec::new() }
    }

    /// The position after the first `turns` turns.
    pub fn position_after(&self, turns: usize) -> &Position {
        self.turns.get(turns).map_or(&self.position, |turn| &turn.from)
    }

    /// Makes `choice`, one of so many `options`.
    pub fn advance(
        &mut self,
        choice: Choice,
        options: usize,
        next: Arrival<Position, Key>,
        budget: &Budget,
    ) -> Result<()> {
        let words = self.words.last().unwrap_or(&0).saturating_add(next.words);
        budget.table_size(words, "words for the play")?;
        self.words.push(words);
        self.turns.push(Turn { from: std::mem::replace(&mut self.position, next.position), choice, options });
        let first = next.key.map(|key| *self.visited.entry(key).or_insert(self.turns.len()));
        self.loop_start = first.filter(|&first| first < self.turns.len());
        Ok(())
    }

    /// Goes back to just before turn `length`.
    pub fn cut(&mut self, length: usize) -> Tail<Position, Choice, Key> {
        let (earlier, is_shortened) = (self.position_after(length).clone(), length < self.turns.len());
        let later_keys = is_shortened.then(|| self.visited.extract_if(|_, turn| *turn > length));
        Tail(Self {
            visited: later_keys.into_iter().flatten().collect(),
            turns: self.turns.split_off(length),
            words: self.words.split_off(length),
            position: std::mem::replace(&mut self.position, earlier),
            loop_start: self.loop_start.take_if(|_| is_shortened),
        })
    }

    /// Puts back what [`Self::cut`] took.
    pub fn restore(&mut self, Tail(tail): Tail<Position, Choice, Key>) {
        self.turns.extend(tail.turns);
        self.words.extend(tail.words);
        self.visited.extend(tail.visited);
        (self.position, self.loop_start) = (tail.position, self.loop_start.or(tail.loop_start));
    }
}
