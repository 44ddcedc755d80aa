//! The one table of commands.
//!
//! A command that has no row here does not compile, and one that has no help topic fails a test.

use super::columns::{InReplay, Role, Row, Saved, Takes};
use crate::diagnostic::Diagnostic;
use crate::outcome::Outcome;
use crate::play::Action;
use crate::session::run::{Reports, Run};
use crate::session::state::Session;
use crate::syntax::{Ask, Command, Keyword};
use crate::teaching::topics::topic;

/// A row is a keyword, its [`Row`], and the handler of each of its forms.
macro_rules! table {
    (
        |$session:ident, $workspace:ident, $run:ident, $reports:ident|
        $($keyword:ident: $role:ident, $saved:ident, $in_replay:ident, $takes:tt { $($form:pat $(if $guard:expr)? => $handler:expr),+ })*
    ) => {
        pub fn row(keyword: Keyword) -> Row {
            use Takes::*;
            match keyword {
                $(Keyword::$keyword => {
                    Row { role: Role::$role, saved: Saved::$saved, in_replay: InReplay::$in_replay, takes: &$takes }
                })*
                option => unreachable!("no statement starts with `{}`", option.text()),
            }
        }

        impl Session {
            pub(in crate::session) fn dispatch(
                &mut self,
                command: &Command,
                $run: &mut Run<'_>,
                $reports: &mut Reports<'_>,
            ) -> Result<Outcome, Diagnostic> {
                use Command::*;
                let $session = self;
                let $workspace = &mut $session.workspace;
                match command { $($($form $(if $guard)? => $handler,)+)* }
            }
        }
    };
}

table! {
    |session, workspace, run, reports|

    Fra: Defines, AsTyped, Run, [Nothing] { Fra { name, items } => workspace.define_fra(name, items) }
    Automaton: Defines, AsTyped, Run, [Nothing] { Automaton { name, items } => workspace.define_automaton(name, items) }
    Process: Defines, AsTyped, Run, [Nothing] { Process { name, items } => workspace.define_process(name, items, run) }
    Formula: Defines, AsTyped, Run, [Nothing, Formula] {
        Formula { name, parameters, body } => workspace.define_formula(name, parameters, body, &run.place.source)
    }
    Sort: Defines, AsTyped, Run, [Nothing] { Sort { name, values } => workspace.declare_sort(name, values) }
    Load: Defines, AsWhatItRuns, Run, [Path, Words(&["as", "hiding"]), Nothing, Words(&["hiding"]), Nothing] {
        Load { path, names, hidden } => session.load(path, names, hidden, run, reports)
    }
    Forget: Defines, AsTyped, Run, [Definition] { Forget(names) => workspace.forget(names) }
    Edit: Looks, Never, Skipped, [Definition, Nothing] { Edit(name) => workspace.edit(name) }
    Show: Looks, AsTyped, Run, [Definition, Formula] {
        Show(name) => workspace.show(name),
        ShowNnf(formula) => workspace.show_negation_free(formula, run)
    }
    List: Looks, AsTyped, Run, [Nothing] { List => Ok(Outcome::Listed(workspace.entries())) }

    Check: Asks, WithVerdict, Run, [Query] {
        Compare(ask @ (Ask::Check | Ask::Briefly), it) => workspace.compare(*ask, Some(it), run),
        Check(query) => workspace.check(query, None, run)
    }
    Assert: Asks, WithVerdict, Run, [Query] {
        Compare(ask @ Ask::Assert(_), it) => workspace.compare(*ask, Some(it), run),
        Assert { query, holds } => workspace.check(query, Some(*holds), run)
    }
    Stats: Explains, WithVerdict, Run, [Query] {
        Compare(ask @ Ask::Stats, it) => workspace.compare(*ask, Some(it), run),
        Stats(None) if workspace.is_comparing() => workspace.compare(Ask::Stats, None, run),
        Stats(query) => workspace.stats(query.as_ref(), run)
    }
    States: Explains, WithVerdict, Run, [Query] { States(query) => workspace.states(query.as_ref(), run) }
    Stages: Explains, WithVerdict, Run, [Query] { Stages { of, query } => workspace.stages(of.as_ref(), query.as_ref(), run) }
    Why: Explains, WithVerdict, Run, [Query] {
        Compare(ask @ Ask::Why, it) => workspace.compare(*ask, Some(it), run),
        Why(None) if workspace.is_comparing() => workspace.compare(Ask::Why, None, run),
        Why(query) => workspace.why(query.as_ref(), run)
    }
    Proof: Explains, WithVerdict, Run, [Words(&["at"]), Nothing] {
        Proof { at, depth } if workspace.is_comparing() => workspace.comparison_proof(*at, *depth, run),
        Proof { at, depth } => workspace.proof(*at, *depth, run)
    }
    Strategy: Explains, WithVerdict, Run, [Words(&["at"]), Nothing] {
        Strategy { at } if workspace.is_comparing() => workspace.comparison_strategy(at.as_ref(), run),
        Strategy { at } => workspace.strategy(at.as_ref(), run)
    }
    Draw: Explains, AsTyped, Skipped, [Model, Path, Words(&["all", "unsolved", "bare", "force"])] { Draw { what, to } => workspace.draw(what, to, run) }
    Export: Explains, AsTyped, Skipped, [Nothing, Path, Words(&["force"])] { Export(to) => workspace.export(to, run) }

    Play: Plays, WithVerdict, Run, [Query] {
        Compare(ask @ Ask::Play(_), it) => workspace.compare(*ask, Some(it), run),
        Play { side, query: None } if workspace.is_comparing() => workspace.compare(Ask::Play(*side), None, run),
        Play { side, query } => workspace.play(*side, query.as_ref(), run)
    }
    Simulate: Simulates, AsTyped, Run, [Query] { Simulate(subject) => workspace.simulate(subject, run) }
    Move: Moves, AsMoves, Run, [Move] { Move(choice, span) => workspace.act(Action::Move(choice, *span), run) }
    Reply: Moves, AsMoves, Run, [Move] { Reply(at, choice, span) => workspace.act(Action::Reply(*at, choice, *span), run) }
    Auto: Moves, AsMoves, Run, [Nothing] {
        Auto(times) => workspace.exercises.unless_in_duel().and_then(|()| workspace.act(Action::Auto(times.unwrap_or(1)), run))
    }
    Undo: Moves, AsTyped, Run, [Nothing] { Undo(times) => workspace.act(Action::Undo(times.unwrap_or(1)), run) }
    Redo: Moves, AsTyped, Run, [Nothing] { Redo => workspace.act(Action::Redo, run) }
    Position: Watches, AsTyped, Run, [Nothing] { Position => workspace.act(Action::Position, run) }
    Hint: Watches, AsTyped, Run, [Nothing] { Hint => workspace.exercises.hint_in_duel().map_or_else(|| workspace.hint(run), Ok) }
    Log: Watches, AsTyped, Run, [Nothing] { Log => workspace.log(run) }
    Eval: Evaluates, WithVerdict, Run, [Formula] { Eval(formula) => workspace.eval(formula, run) }
    Stop: Stops, AsTyped, Run, [Nothing] { Stop => Ok(workspace.stop()) }

    Tutorial: Looks, AsWhatItRuns, Run, [Words(&["list"]), Nothing] {
        Tutorial(lesson) => session.tutorial(*lesson),
        ListLessons => Ok(session.list_lessons())
    }
    Exercise: Defines, AsTyped, Run, [Exercise] {
        Exercise { name, text, items } => workspace.define_exercise(name, text, items, run),
        PoseExercise(name) => workspace.pose(name.as_ref(), run)
    }
    Answer: Asks, AsTyped, Run, [Answer] { Answer { exercise, answer } => workspace.answer(exercise.as_ref(), answer, run) }
    Example: Asks, AsTyped, Run, [Formula] { Example { formula, name } => workspace.find_model(formula, None, name.as_ref(), run) }
    Separate: Asks, AsTyped, Run, [Formula] {
        Separate { first, second, name } => workspace.find_model(first, Some(second), name.as_ref(), run)
    }
    Handout: Looks, Never, Skipped, [Path] { Handout { sheet, page, to } => session.hand_out(sheet, page.as_ref(), to, run) }
    Submit: Looks, Never, Skipped, [Path, Words(&["force"])] { Submit(to) => session.submit(to.as_ref(), run) }

    Save: Looks, Never, Skipped, [Definition, Words(&["tidy", "force"])] { Save { name, to } => session.save(name.as_ref(), to, run) }
    Replay: Looks, AsWhatItRuns, Run, [Path, Words(&["step"]), Nothing] {
        Replay { path, step } => session.replay(path, *step, run, reports)
    }
    Continue: Looks, AsWhatItRuns, Skipped, [Nothing] { Continue => session.continue_lecture(reports) }
    Resume: Looks, AsWhatItRuns, Skipped, [Words(&["force"]), Nothing] { Resume { force } => session.resume(*force, run) }

    Set: Sets, AsTyped, Run, [Setting] { Set(words) => workspace.settings.set(words) }
    Help: Looks, Never, Run, [Topic, Nothing] { Help(words) => words.first().map(topic).transpose().map(Outcome::Help) }
    Quit: Looks, Never, Run, [Nothing] { Quit => Ok(Outcome::Quit) }
}
