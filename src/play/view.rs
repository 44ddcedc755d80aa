//! What the user is shown after each command of a play or a simulation.

use crate::compare::{Move, Obstacle, Side, SideTitle};
use crate::explain::{Act, Binding, Ending, Focus, Impasse, Label, Lineup, Question, ShownState, ShownStep};
use crate::model::{Configuration, Model, WantedStep};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::Notation;
use crate::syntax::Relation;

pub struct View {
    /// The user's side; `None` in a simulation.
    pub user: Option<Player>,
    pub preface: Option<Preface>,
    /// How many moves before those of `log` are not told.
    pub untold: usize,
    /// The moves that the command made.
    pub log: Log,
    /// The latest move that was a step of a model, whichever command made it.
    pub last_step: Option<Deed>,
    pub scene: Whereabouts,
    pub situation: Situation,
    /// What is in the way, if the play is over for want of a step.
    pub impasse: Impasse,
    /// Empty if the play is over.
    pub menu: Vec<Deed>,
    /// Whether it ended by coming round to an earlier position.
    pub is_loop: bool,
    pub can_undo: bool,
    pub can_redo: bool,
    pub regret: Option<Regret>,
    /// Whether the command only confirmed what has been shown already.
    pub is_repeat: bool,
    /// The `move` and `reply` statements that do again what the command did.
    pub script: Vec<String>,
}

/// What there is to say before the moves.
#[derive(Clone, Copy)]
pub enum Preface {
    /// A play has begun. If it is over already, the user had no choice to make.
    Start {
        can_win: bool,
        solver_has_chosen: bool,
    },
    /// A simulation has begun after so many steps of a run, which has this many in all.
    FromRun {
        steps: usize,
        length: usize,
    },
    TookBack(usize),
    NothingToRedo,
}

/// What a move does, in each kind of game.
#[derive(Clone)]
pub enum Deed {
    Checking(Act),
    Comparing { model: SideTitle, made: Move, is_answer: bool },
    LoneModel(ShownStep),
}

/// How things stand, in each kind of game.
pub enum Situation {
    /// The user must choose at this part of the formula.
    Asked(Focus, Question),
    Decided(Box<Ending>),
    Comparing(Box<Standoff>),
    /// A lone model, with or without steps to take.
    LoneModel,
}

/// How things stand in a comparison.
pub struct Standoff {
    pub relation: Relation,
    /// Where Attacker may step.
    pub sides: &'static [Side],
    /// What the two models are called.
    pub titles: [SideTitle; 2],
    pub stage: Stage,
    /// The latest step of each.
    pub last_steps: [Option<ShownStep>; 2],
}

pub enum Stage {
    Challenge,
    /// This side is to take a step with this label.
    Answer(Side, Label),
    /// It cannot. The reason is missing if a limit was reached in the search for it.
    NoAnswer(Side, Label, Option<Obstacle>),
    NoChallenge,
    Recurred,
}

#[derive(Default)]
pub struct Log {
    pub events: Vec<Event>,
    /// The members before the first of them, if there is one model and it is made of agents.
    pub opening: Option<Lineup>,
}

pub struct Event {
    /// The user's own choices are counted from 1.
    pub number: Option<usize>,
    pub mover: Option<Player>,
    pub is_users: bool,
    /// Whether there was nothing to decide.
    pub is_forced: bool,
    pub deed: Deed,
}

/// The user's move that threw a win away.
pub struct Regret {
    /// Which of the user's moves it was, counted from 1.
    pub number: usize,
    pub deed: Deed,
    /// How many moves must be taken back to get there.
    pub undo: usize,
    /// Whether it led to a position that could still be won, but on round a loop that is lost.
    pub is_by_loop: bool,
}

/// Where the models are, with the variables that still matter.
pub struct Whereabouts {
    /// One for each model.
    pub states: Vec<ShownState>,
    /// For each model, its members if it is made of agents.
    pub lineups: Vec<Option<Lineup>>,
    /// The first few names of the history.
    pub history: Vec<Name>,
    pub history_size: usize,
    /// False for CCS, whose only names are its labels.
    pub has_history: bool,
    pub bindings: Vec<Binding>,
}

impl Whereabouts {
    pub fn of(model: &dyn Model, Configuration { state, history, .. }: &Configuration) -> Self {
        const NAMES_SHOWN: usize = 12;
        Self {
            states: vec![ShownState::of(model, state)],
            lineups: Vec::new(),
            history: history.iter().take(NAMES_SHOWN).cloned().collect(),
            history_size: history.size(),
            has_history: model.notation() != Notation::Textbook,
            bindings: Vec::new(),
        }
    }
}

impl Deed {
    pub fn step(&self) -> Option<&ShownStep> {
        match self {
            Self::Checking(Act::Step(step)) | Self::LoneModel(step) => Some(step),
            Self::Comparing { made, .. } => Some(&made.step),
            Self::Checking(_) => None,
        }
    }

    /// Which model moves: 1 for the right of two.
    pub(super) fn side(&self) -> usize {
        if let Self::Comparing { made, .. } = self { made.side as usize } else { 0 }
    }

    /// The unfolding of a repetition, which the user never wrote, goes untold.
    pub fn is_told(&self) -> bool {
        !matches!(self, Self::Checking(Act::Unfold { variable: None, .. }))
    }
}

impl Situation {
    pub fn winner(&self) -> Option<Player> {
        match self {
            Self::Decided(ending) => Some(ending.winner),
            Self::Comparing(standoff) => match standoff.stage {
                Stage::Challenge | Stage::Answer(..) => None,
                Stage::NoAnswer(..) => Some(Player::Attacker),
                Stage::NoChallenge | Stage::Recurred => Some(Player::Defender),
            },
            Self::Asked(..) | Self::LoneModel => None,
        }
    }

    /// The model that lacks a step, and the steps that are wanted of it.
    pub(super) fn wanted(&self) -> Option<(usize, Vec<WantedStep>)> {
        match self {
            Self::Decided(ending) => Some((0, ending.wanted.clone())),
            Self::Comparing(standoff) => match &standoff.stage {
                Stage::NoAnswer(side, label, _) => Some((*side as usize, vec![WantedStep::of(label)])),
                _ => None,
            },
            Self::LoneModel => Some((0, Vec::new())),
            Self::Asked(..) => None,
        }
    }

    /// The part of the formula that the play is at, or that has decided it.
    pub fn focus(&self) -> Option<&Focus> {
        match self {
            Self::Asked(focus, _) => Some(focus),
            Self::Decided(ending) => Some(&ending.focus),
            Self::Comparing(_) | Self::LoneModel => None,
        }
    }
}

impl View {
    pub fn is_over(&self) -> bool {
        self.menu.is_empty()
    }

    pub fn winner(&self) -> Option<Player> {
        self.situation.winner()
    }
}
