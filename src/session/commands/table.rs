//! The one table of commands.
//!
//! A command that has no row here does not compile, and one that has no help topic fails a test.

use super::columns::{Button, CommandRow, InReplay, Role, Saved, Takes};
use crate::diagnostic::Result;
use crate::outcome::Outcome;
use crate::play::Action;
use crate::session::run::{Reports, Run};
use crate::session::state::Session;
use crate::syntax::{Ask, Command, Keyword};
use crate::teaching::topics::topic;

/// A row is a keyword, its [`CommandRow`], and the handler of each of its forms.
macro_rules! table {
    (
        |$session:ident, $workspace:ident, $run:ident, $reports:ident|
        $($keyword:ident: $role:ident, $saved:ident, $in_replay:ident, $takes:tt, $button:ident { $($form:pat => $handler:expr),+ })*
    ) => {
        pub const ROWS: &[Keyword] = &[$(Keyword::$keyword),*];

        pub fn row(keyword: Keyword) -> CommandRow {
            use Takes::*;
            match keyword {
                $(Keyword::$keyword => {
                    CommandRow { role: Role::$role, saved: Saved::$saved, in_replay: InReplay::$in_replay, takes: &$takes, button: Button::$button }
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
            ) -> Result<Outcome> {
                use Command::*;
                let $session = self;
                let $workspace = &mut $session.workspace;
                match command { $($($form => $handler,)+)* }
            }
        }
    };
}

table! {
    |session, workspace, run, reports|

    Fra: WritesModel, AsTyped, Run, [Nothing], No { Fra { name, items } => workspace.define_fra(name, items, run) }
    Automaton: WritesModel, AsTyped, Run, [Nothing], No { Automaton { name, items } => workspace.define_automaton(name, items, run) }
    System: WritesModel, AsTyped, Run, [Nothing], No { System { name, items } => workspace.define_system(name, items, run) }
    Process: WritesModel, AsTyped, Run, [Nothing], No { Process { name, items } => workspace.define_process(name, items, run) }
    Ccs: WritesModels, AsTyped, Run, [Nothing], No { Ccs(items) => workspace.define_ccs(items, run) }
    Formula: WritesFormula, AsTyped, Run, [Nothing, Formula], No {
        Formula { name, parameters, body } => workspace.define_formula(name, parameters, body, &run.place.source)
    }
    Equations: WritesFormula, AsTyped, Run, [Formula], No { Equations(equations) => workspace.define_equations(equations, run) }
    Sort: WritesFormula, AsTyped, Run, [Nothing], No { Sort { name, values } => workspace.declare_sort(name, values) }
    Load: Defines, AsWhatItRuns, Run, [Path, Words(&["as", "hiding"]), Nothing, Words(&["hiding"]), Nothing], No {
        Load { path, names, hidden } => session.load(path, names, hidden, run, reports)
    }
    Minimise: Defines, AsTyped, Run, [Model, ModelAndName], No {
        Minimise { subject, strength, name } => workspace.minimise(subject, *strength, name.as_ref(), run)
    }
    Forget: Defines, AsTyped, Run, [Definition], No { Forget(names) => workspace.forget(names) }
    Edit: Looks, Never, Skipped, [Definition, Nothing], No { Edit(name) => workspace.edit(name) }
    Show: Looks, AsTyped, Run, [Definition, Formula], No {
        Show(name) => workspace.show(name),
        ShowNnf(formula) => workspace.show_negation_free(formula, run)
    }
    List: Looks, AsTyped, Run, [Nothing], No { List => Ok(Outcome::Listed(workspace.entries())) }

    Check: Asks, WithVerdict, Run, [Query], No {
        Check(query) => workspace.check(query, None, run),
        Compare(query) => workspace.compare_briefly(query, run)
    }
    Assert: Asks, WithVerdict, Run, [Query], No { Assert { query, holds } => workspace.check(query, Some(*holds), run) }
    Stats: Explains, WithVerdict, Run, [Query], No { About(Ask::Stats, query) => workspace.stats(query.as_ref(), run) }
    States: Explains, WithStates, Run, [Query], AfterCheck { About(Ask::States, query) => workspace.states(query.as_ref(), run) }
    Stages: Explains, WithStates, Run, [FixpointAndQuery], AfterFixpoint {
        About(Ask::Stages(of), query) => workspace.stages(of.as_ref(), query.as_ref(), run)
    }
    Why: Explains, WithVerdict, Run, [Query], AfterQuery { About(Ask::Why, query) => workspace.why(query.as_ref(), run) }
    Repair: Explains, WithVerdict, Run, [Query], AfterFailure {
        About(Ask::Repairs, query) => session.list_repairs(query.as_ref(), run),
        About(Ask::Repair(number), _) => session.make_repair(*number, run)
    }
    Play: Plays, WithVerdict, Run, [Query], AfterGame { About(Ask::Play(side), query) => workspace.play(*side, query.as_ref(), run) }
    Proof: Explains, WithVerdict, Run, [Words(&["at"]), Nothing], AfterGame {
        About(Ask::Proof { at, depth }, _) => workspace.proof(*at, *depth, run)
    }
    Strategy: Explains, WithVerdict, Run, [Words(&["at"]), Nothing], No {
        About(Ask::Strategy { at }, _) => workspace.strategy(at.as_ref(), run)
    }
    Draw: Explains, AsTyped, Skipped, [Model, Path, Words(&["all", "unsolved", "bare", "product", "force"])], No { Draw { what, to } => workspace.draw(what, to, run) }
    Export: Explains, AsTyped, Skipped, [Nothing, Path, Words(&["force"])], No { About(Ask::Export(to), _) => workspace.export(to, run) }

    Simulate: Simulates, AsTyped, Run, [Query], No {
        Simulate(subject) => workspace.simulate(subject, run),
        About(Ask::SimulateFrom(steps), _) => workspace.simulate_from(steps, run)
    }
    Move: Moves, AsMoves, Run, [Move], No { Move(choice, span) => workspace.act(Action::Move(choice, *span), run) }
    Reply: Moves, AsMoves, Run, [Move], No { Reply(at, choice, span) => workspace.act(Action::Reply(*at, choice, *span), run) }
    Auto: Moves, AsMoves, Run, [Nothing], IfSolverMayMove {
        Auto(times) => workspace.exercises.unless_in_duel().and_then(|()| workspace.act(Action::Auto(times.unwrap_or(1)), run))
    }
    Undo: Moves, AsTyped, Run, [Nothing], InWalk { Undo(times) => workspace.act(Action::Undo(times.unwrap_or(1)), run) }
    Redo: Moves, AsTyped, Run, [Nothing], InWalk { Redo => workspace.act(Action::Redo, run) }
    Position: Watches, AsTyped, Run, [Nothing], No { Position => workspace.act(Action::Position, run) }
    Hint: Watches, AsTyped, Run, [Nothing], IfHintLeft { Hint => workspace.exercises.hint_in_duel().map_or_else(|| workspace.hint(run), Ok) }
    Log: Watches, AsTyped, Run, [Nothing], No { Log => workspace.log(run) }
    Eval: Evaluates, WithVerdict, Run, [Formula], No { Eval(formula) => workspace.eval(formula, run) }
    Stop: Stops, AsTyped, Run, [Nothing], ToLeaveWalk { Stop => Ok(workspace.stop()) }

    Tutorial: Looks, AsWhatItRuns, Run, [Words(&["list"]), Nothing], IfLessonWaits {
        Tutorial(lesson) => session.tutorial(*lesson),
        ListLessons => Ok(session.list_lessons())
    }
    Exercise: Defines, AsTyped, Run, [Exercise], IfExercises {
        Exercise { name, text, items } => workspace.define_exercise(name, text, items, run),
        PoseExercise(name) => workspace.pose(name.as_ref(), run)
    }
    Answer: Asks, WithResult, Run, [Answer], No { Answer { exercise, answer } => workspace.answer(exercise.as_ref(), answer, run) }
    Example: Asks, WithResult, Run, [Formula], No { Example { formula, name } => workspace.find_model(formula, None, name.as_ref(), run) }
    Separate: Asks, WithResult, Run, [Formula], No {
        Separate { first, second, name } => workspace.find_model(first, Some(second), name.as_ref(), run)
    }
    Handout: Looks, Never, Skipped, [Path], No { Handout { sheet, page, to } => session.hand_out(sheet, page.as_ref(), to, run) }
    Submit: Looks, Never, Skipped, [Path, Words(&["force"])], No { Submit(to) => session.submit(to.as_ref(), run) }

    Save: Looks, Never, Skipped, [DefinitionOrPath, Words(&["tidy", "force"])], No { Save { name, to } => session.save(name.as_ref(), to, run) }
    Replay: Looks, AsWhatItRuns, Run, [Path, Words(&["step"]), Nothing], No {
        Replay { path, step } => session.replay(path, *step, run, reports)
    }
    Continue: Looks, AsWhatItRuns, Skipped, [Nothing], IfLectureLeft { Continue => session.continue_lecture(reports) }
    Resume: Looks, AsWhatItRuns, Skipped, [Words(&["force"]), Nothing], No { Resume { force } => session.resume(*force, run) }

    Set: Sets, AsTyped, Run, [Setting], No { Set(words) => workspace.settings.set(words) }
    Help: Looks, Never, Run, [Topic, Nothing], No { Help(words) => words.first().map(topic).transpose().map(Outcome::Help) }
    Quit: Looks, Never, Run, [Nothing], No { Quit => Ok(Outcome::Quit) }
}
