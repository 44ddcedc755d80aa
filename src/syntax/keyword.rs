//! Soft keywords: words that are commands or options in one place, and free for the user everywhere else.

macro_rules! keywords {
    (commands: $($command:ident $command_text:literal)*; options: $($option:ident $option_text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Keyword { $($command,)* $($option,)* }

        impl Keyword {
            /// The words that can start a statement.
            pub const COMMANDS: &[Keyword] = &[$(Keyword::$command),*];

            pub fn text(self) -> &'static str {
                match self { $(Keyword::$command => $command_text,)* $(Keyword::$option => $option_text,)* }
            }
        }
    };
}

keywords! {
    commands:
        Fra "fra" Automaton "automaton" System "system" Process "process" Ccs "ccs" Formula "formula" Equations "equations" Sort "sort" Load "load"
        Check "check" Assert "assert" Why "why" Repair "repair" Proof "proof" Strategy "strategy" States "states" Stages "stages"
        Play "play" Simulate "simulate" Move "move" Reply "reply" Undo "undo" Redo "redo" Auto "auto"
        Hint "hint" Position "position" Log "log" Stop "stop" Eval "eval"
        Edit "edit" Forget "forget" Show "show" List "list" Stats "stats" Draw "draw" Export "export"
        Save "save" Replay "replay" Continue "continue" Resume "resume" Tutorial "tutorial" Exercise "exercise" Answer "answer"
        Minimise "minimise" Example "example" Separate "separate" Handout "handout" Submit "submit"
        Set "set" Help "help" Quit "quit";
    options:
        Solution "solution" Sealed "sealed" Assume "assume" Points "points" Require "require" Predict "predict" Win "win"
        Attacker "attacker" Compare "compare" Defender "defender" Game "game" Nnf "nnf" Of "of" Part "part" Weakly "weakly"
        Agent "agent" Var "var" Do "do"
}

/// What people type who know other shells.
const SYNONYMS: &[(Keyword, &[&str])] = &[
    (Keyword::List, &["ls", "dir", "env", "defs", "definitions"]),
    (Keyword::Forget, &["delete", "del", "remove", "rm", "drop", "undefine", "unset", "clear"]),
    (Keyword::Show, &["print", "cat", "display", "view", "describe", "dump"]),
    (Keyword::Load, &["run", "open", "read", "import", "source", "include", "use", "exec"]),
    (Keyword::Edit, &["change", "modify", "vi", "vim", "nano"]),
    (Keyword::Check, &["verify", "test", "prove", "solve"]),
    (Keyword::Why, &["explain", "trace", "counterexample", "witness"]),
    (Keyword::Repair, &["fix", "mend", "suggest"]),
    (Keyword::Stages, &["approximants", "iterate", "unfold"]),
    (Keyword::Save, &["write", "store"]),
    (Keyword::Draw, &["plot", "graph"]),
    (Keyword::Formula, &["let", "def", "define"]),
    (Keyword::Submit, &["handin", "upload"]),
    (Keyword::Example, &["sat", "satisfy", "find"]),
    (Keyword::Separate, &["distinguish", "equivalent"]),
    (Keyword::System, &["compose", "par", "parallel", "product", "network", "agent", "var"]),
    (Keyword::Minimise, &["reduce", "quotient", "collapse"]),
    (Keyword::Undo, &["back"]),
    (Keyword::Help, &["man", "info"]),
    (Keyword::Quit, &["exit", "bye", "q"]),
];

impl Keyword {
    /// The command that someone means who types `word`, which is none.
    pub fn meant_by(word: &str) -> Option<Self> {
        SYNONYMS.iter().find(|(_, words)| words.contains(&word)).map(|(command, _)| *command)
    }

    /// The command that a statement's text starts with.
    pub fn starting(statement: &str) -> Option<Self> {
        Self::command(statement.split(|character: char| !character.is_alphanumeric()).next()?)
    }

    /// Whether a release has had no such command, so that a play may have the word as a move.
    pub fn may_be_a_tag(self) -> bool {
        matches!(self, Self::System | Self::Ccs | Self::Equations | Self::Minimise | Self::Repair)
    }

    pub fn command(word: &str) -> Option<Self> {
        let word = if word == "minimize" { "minimise" } else { word };
        Self::COMMANDS.iter().copied().find(|command| command.text() == word)
    }

    /// The words that are keywords straight after this command.
    pub fn options(self) -> &'static [Keyword] {
        match self {
            Self::Play => &[Self::Attacker, Self::Defender],
            Self::Draw => &[Self::Game, Self::Strategy, Self::Why],
            Self::Export => &[Self::Game],
            Self::Minimise => &[Self::Weakly],
            Self::Show => &[Self::Nnf],
            Self::Stages => &[Self::Of],
            Self::Move | Self::Reply => &[Self::Part],
            _ => &[],
        }
    }
}
