//! What the table of commands says of each.

use crate::syntax::Command;

pub struct CommandRow {
    pub role: Role,
    pub saved: Saved,
    pub in_replay: InReplay,
    /// What Tab offers for each word after the command's own. The last goes on.
    pub takes: &'static [Takes],
    pub button: Button,
}

/// What a command builds on and changes. A replay, a tidy `save` and `continue` go by it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It has one model written out in it, which builds on nothing.
    WritesModel,
    /// It has several, which may build on each other and on earlier ones.
    WritesModels,
    /// It has formulas or a sort written out in it.
    WritesFormula,
    /// It defines or forgets in any other way.
    Defines,
    /// It makes a query of its own the last one.
    Asks,
    /// It is about the query that it is given, or else the last.
    Explains,
    /// Likewise, and it starts a play.
    Plays,
    Simulates,
    Moves,
    /// It asks a query where the play stands.
    Evaluates,
    /// It shows the play, and changes nothing.
    Watches,
    Stops,
    Sets,
    /// It changes nothing, or only by the statements that it runs.
    Looks,
}

/// What a saved session has for a command.
#[derive(Clone, Copy, PartialEq)]
pub enum Saved {
    AsTyped,
    /// As typed, with the last query's verdict for a replay to compare.
    WithVerdict,
    /// Likewise, and with its table's result at each state.
    WithStates,
    /// As typed, with the word for what it found.
    WithResult,
    /// Each move by what it is, whatever the menu or the solver of a later release.
    AsMoves,
    /// The statements that it runs are saved, and the command itself is not.
    AsWhatItRuns,
    Never,
}

#[derive(Clone, Copy, PartialEq)]
pub enum InReplay {
    Run,
    /// It would change a file, or leave the script.
    Skipped,
}

#[derive(Clone, Copy)]
pub enum Takes {
    Nothing,
    Words(&'static [&'static str]),
    Model,
    /// What may follow a model of which another is made.
    ModelAndName,
    /// The name of a model or a formula.
    Definition,
    /// A model, perhaps at a state, and what is asked of it.
    Query,
    /// The same, perhaps after `of` and a fixpoint.
    FixpointAndQuery,
    Formula,
    DefinitionOrPath,
    /// A file's name in quotes.
    Path,
    Move,
    Exercise,
    /// Whatever the exercise asks for.
    Answer,
    Topic,
    Setting,
}

/// When a front end offers the command as a button. They stand in this order, and then in the table's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Button {
    No,
    IfLectureLeft,
    IfLessonWaits,
    InWalk,
    IfHintLeft,
    IfSolverMayMove,
    ToLeaveWalk,
    AfterQuery,
    /// After any query but one by traces.
    AfterGame,
    AfterFailure,
    AfterCheck,
    AfterFixpoint,
    IfExercises,
}

impl Role {
    pub fn writes(self) -> bool {
        matches!(self, Self::WritesModel | Self::WritesModels | Self::WritesFormula)
    }

    pub fn defines(self) -> bool {
        self.writes() || self == Self::Defines
    }

    pub fn sets_query(self, command: &Command) -> bool {
        matches!(self, Self::Asks | Self::Evaluates) || matches!(command, Command::About(_, Some(_)))
    }

    pub fn reads_play(self) -> bool {
        matches!(self, Self::Moves | Self::Evaluates | Self::Watches | Self::Stops)
    }
}
