//! Statements, as written.

use super::{
    Answer, AutomatonItem, Equation, ExerciseItem, Formula, FraItem, Keyword, Parameters, ProcessItem, Query,
    Spanned, StateTerm, Strength, Subject, SystemItem, Word,
};
use crate::diagnostic::{Place, Span};
use crate::player::Player;

/// A command and where it stands.
#[derive(Clone, Debug)]
pub struct Statement {
    pub command: Command,
    /// The command's first word; `move` for a number alone.
    pub keyword: Keyword,
    pub place: Place,
}

/// A move, by its number in the menu or by what it is.
#[derive(Clone, Debug)]
pub enum TypedMove {
    Number(usize),
    Name(Word),
    /// `MODEL: step`, in a comparison.
    On(Word, Box<TypedMove>),
    /// `part 2`: an operand of `&&` or `||`, counted from 1.
    Part(usize),
    /// `tag('a) --> target('a)`; without a tag, `('a) --> target('a)`.
    Step {
        tag: Option<Word>,
        names: Vec<Word>,
        target: Option<Box<StateTerm>>,
    },
}

/// A file to write, and the words after it, such as `force`.
#[derive(Clone, Debug)]
pub struct Destination {
    pub path: Word,
    pub options: Vec<Word>,
}

impl Destination {
    pub fn has(&self, option: &str) -> bool {
        self.options.iter().any(|word| *word.text == *option)
    }
}

/// `of X`, or `of X 2` for the second fixpoint of that name.
#[derive(Clone, Debug)]
pub struct FixpointChoice {
    pub variable: Word,
    pub number: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Drawing {
    Model(Word),
    Game,
    Strategy,
    Why,
}

/// What a command wants to know about a query.
#[derive(Clone, Debug)]
pub enum Ask {
    Why,
    Repairs,
    /// One of those, by its number.
    Repair(usize),
    Proof {
        at: Option<usize>,
        depth: Option<usize>,
    },
    Strategy {
        at: Option<StateTerm>,
    },
    States,
    Stages(Option<FixpointChoice>),
    Stats,
    Play(Option<Player>),
    /// After so many steps of the run that `why` tells.
    SimulateFrom(Spanned<usize>),
    Export(Destination),
}

#[derive(Clone, Debug)]
pub enum Command {
    Fra {
        name: Word,
        items: Vec<FraItem>,
    },
    Automaton {
        name: Word,
        items: Vec<AutomatonItem>,
    },
    System {
        name: Word,
        items: Vec<SystemItem>,
    },
    Process {
        name: Word,
        items: Vec<ProcessItem>,
    },
    Formula {
        name: Word,
        parameters: Parameters,
        body: Formula,
    },
    Ccs(Vec<super::ccs::CcsItem>),
    Equations(Vec<Equation>),
    Load {
        path: Word,
        names: Vec<Word>,
        /// The tags after `hiding`.
        hidden: Vec<Word>,
    },
    Sort {
        name: Word,
        values: Vec<Word>,
    },

    Check(Query),
    Assert {
        query: Query,
        holds: bool,
    },
    /// `fhml compare`: the verdict, and the formula if there is one.
    Compare(Query),
    /// Any command that is about the query that it is given, or else about the last.
    About(Ask, Option<Query>),

    Simulate(Box<Subject>),
    Move(TypedMove, Span),
    /// Puts a move in the place of the solver's: its next, or with `at N` its Nth since the user's last.
    Reply(Option<usize>, TypedMove, Span),
    Undo(Option<usize>),
    Redo,
    Auto(Option<usize>),
    Hint,
    Position,
    Log,
    Stop,
    Eval(Formula),

    Minimise {
        subject: Box<Subject>,
        strength: Strength,
        name: Option<Word>,
    },
    Edit(Word),
    Forget(Vec<Word>),
    Show(Word),
    ShowNnf(Formula),
    List,
    Draw {
        what: Drawing,
        to: Destination,
    },

    /// The session, or the one definition that is named.
    Save {
        name: Option<Word>,
        to: Destination,
    },
    Replay {
        path: Word,
        step: bool,
    },
    Continue,
    Resume {
        force: bool,
    },
    Tutorial(Option<usize>),
    /// `tutorial list`.
    ListLessons,
    Exercise {
        name: Word,
        text: Word,
        items: Vec<Spanned<ExerciseItem>>,
    },
    /// `exercise` lists the exercises, and `exercise NAME` poses one.
    PoseExercise(Option<Word>),
    Answer {
        exercise: Option<Word>,
        answer: Answer,
    },
    Example {
        formula: Spanned<Formula>,
        name: Option<Word>,
    },
    Separate {
        first: Spanned<Formula>,
        second: Spanned<Formula>,
        name: Option<Word>,
    },
    /// With the built page, if the copy is to be one.
    Handout {
        sheet: Word,
        page: Option<Word>,
        to: Destination,
    },
    Submit(Option<Destination>),

    /// `set` and `help` take the rest of their line as plain words.
    Set(Vec<Word>),
    Help(Vec<Word>),
    Quit,
}

impl Command {
    /// Whether it starts the game of an exercise.
    pub fn is_answer_by_play(&self) -> bool {
        matches!(self, Self::Answer { answer, .. } if answer.is_play())
    }

    /// Whether it is about the last query.
    pub fn reads_query(&self) -> bool {
        match self {
            Self::About(_, query) => query.is_none(),
            Self::Draw { what, .. } => !matches!(what, Drawing::Model(_)),
            _ => false,
        }
    }
}
