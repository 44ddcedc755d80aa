//! What the table of commands says of each.

use crate::syntax::Command;

pub struct Row {
    pub role: Role,
    pub saved: Saved,
    pub in_replay: InReplay,
    /// What Tab offers for each word after the command's own. The last goes on.
    pub takes: &'static [Takes],
}

/// What a command builds on and changes. A replay, a tidy `save` and `continue` go by it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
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
    /// The name of a model or a formula.
    Definition,
    /// A model, perhaps at a state, and what is asked of it.
    Query,
    Formula,
    /// A file's name in quotes.
    Path,
    Move,
    Exercise,
    /// Whatever the exercise asks for.
    Answer,
    Topic,
    Setting,
}

impl Role {
    pub fn reads_query(self, command: &Command) -> bool {
        matches!(self, Self::Explains | Self::Plays) && !command.stands_alone()
    }

    pub fn sets_query(self, command: &Command) -> bool {
        matches!(self, Self::Asks | Self::Evaluates) || command.has_query()
    }

    pub fn reads_play(self) -> bool {
        matches!(self, Self::Moves | Self::Evaluates | Self::Watches | Self::Stops)
    }
}
