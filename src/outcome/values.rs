//! The small values in outcomes: definitions, verdicts, measures and remarks.

use std::path::PathBuf;
use std::rc::Rc;

use crate::diagnostic::Place;
use crate::explain::drawing::Coverage;
use crate::game::Effort;
use crate::logic::{Definition, Measures};
use crate::model::Model;
use crate::name::Name;
use crate::player::Player;
use crate::words::joined;

pub enum Entry {
    Model(Rc<str>, Rc<dyn Model>),
    Formula(Rc<Definition>),
    Sort(Rc<str>, Rc<[Name]>),
}

impl Entry {
    pub fn name(&self) -> &str {
        match self {
            Self::Model(name, _) | Self::Sort(name, _) => name,
            Self::Formula(definition) => definition.name.as_deref().unwrap_or_default(),
        }
    }

    /// Statements that define it in an empty session.
    pub fn script(&self) -> String {
        match self {
            Self::Model(name, model) => model.script(name),
            Self::Formula(definition) => definition.script(),
            Self::Sort(name, values) => format!("sort {name} = {{{}}}", joined(values.iter(), ", ")),
        }
    }
}

pub struct Verdict {
    pub title: String,
    pub winner: Player,
    pub effort: Effort,
    /// For an `assert`, whether it says that the formula holds, and where it stands.
    pub asserted: Option<(bool, Place)>,
    pub is_comparison: bool,
    /// False for a comparison by traces.
    pub has_game: bool,
}

impl Verdict {
    pub fn is_failed_assertion(&self) -> bool {
        self.asserted.as_ref().is_some_and(|(holds, _)| Player::claiming(*holds) != self.winner)
    }
}

pub struct Stats {
    pub verdict: Verdict,
    pub measures: Measures,
    /// The most names that a state holds, constants included.
    pub register_index: usize,
    /// Whether that is only the most among the states that were met.
    pub register_index_is_partial: bool,
    pub orbits: usize,
    pub reductions: bool,
    pub tracks_history: bool,
    pub counts_history: bool,
}

/// Why a command had nothing to do, or nothing more to show.
#[derive(Clone, Copy)]
pub enum Remark {
    NotRunInReplay,
    NotDrawnInReplay,
    ProofHasOtherNumbers,
    NoHint,
    LeftPlay,
    LeftSimulation,
    NothingToLeave,
    LessonWaits,
}

/// What is in a file that was written.
pub enum Written {
    Picture(Coverage),
    Game {
        positions: usize,
    },
    Aldebaran {
        states: u32,
        transitions: usize,
    },
    Mcf,
    /// With the file that now has what was there before.
    Script {
        commands: usize,
        backup: Option<PathBuf>,
    },
}
