//! What the user is shown after each command of a play or a simulation.

use super::describe::{Focus, Scene};
use super::ending::Ending;
use super::narrate::Offer;
use crate::player::Player;

/// How many moves are narrated at once. `log` has them all.
pub const EVENTS_SHOWN: usize = 24;

pub struct View {
    /// The user's side; `None` in a simulation.
    pub user: Option<Player>,
    /// Sentences to come before everything else.
    pub opening: Vec<String>,
    /// The moves before `events` that are not told.
    pub untold: usize,
    pub events: Vec<Event>,
    pub scene: Scene,
    pub focus: Option<Focus>,
    pub question: String,
    pub menu: Vec<Offer>,
    pub ending: Option<Ending>,
    pub is_over: bool,
    /// Whether it ended by coming round to an earlier position.
    pub is_loop: bool,
    /// Whether the command only confirmed what has been shown already.
    pub is_repeat: bool,
    pub remarks: Vec<String>,
    /// What can be done, once a play is over.
    pub ways_on: String,
    /// The `move` and `reply` statements that do again what the command did.
    pub script: Vec<String>,
}

pub struct Event {
    /// The user's own moves are counted from 1.
    pub number: Option<usize>,
    pub text: String,
}

impl View {
    pub fn winner(&self) -> Option<Player> {
        self.ending.as_ref().map(|ending| ending.winner)
    }

    pub fn new(scene: Scene) -> Self {
        Self {
            user: None,
            opening: Vec::new(),
            untold: 0,
            events: Vec::new(),
            scene,
            focus: None,
            question: String::new(),
            menu: Vec::new(),
            ending: None,
            is_over: false,
            is_loop: false,
            is_repeat: false,
            remarks: Vec::new(),
            ways_on: String::new(),
            script: Vec::new(),
        }
    }
}
