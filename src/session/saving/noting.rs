//! Works out the footprint of a statement that has just run.
//!
//! A statement can reach a definition only by naming it, so what it uses is read off its words. That holds for
//! any command, and at worst takes a tag for the formula of the same name. What it defines is noted as it runs.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::logic::Library;
use crate::outcome::Outcome;
use crate::session::asked::Decision;
use crate::session::commands::{Role, row};
use crate::session::footprint::{Context, Defined, Footprint, Turn, words_of};
use crate::session::workspace::Workspace;
use crate::syntax::{Ask, Command, Keyword, Statement};

/// Enough of a workspace to tell afterwards what a statement has set.
pub struct Bearings {
    query: Option<*const ()>,
    exercise: Option<Rc<str>>,
}

impl Workspace {
    pub fn bearings(&self) -> Bearings {
        let query = self.last_query.as_ref().map(|asked| match &asked.decision {
            Decision::Check(solved) => Rc::as_ptr(&solved.game).cast(),
            Decision::Comparison(solved) => Rc::as_ptr(&solved.comparison).cast(),
        });
        Bearings { query, exercise: self.exercises.current.clone() }
    }

    /// For a statement that is recorded as `text`. It is all that can be told without running it.
    pub(super) fn footprint(&self, statement: &Statement, text: &str, defined: Vec<Defined>) -> Footprint {
        let Statement { command, keyword, .. } = statement;
        let role = row(*keyword).role;
        let when = |pairs: &[(Context, bool)]| pairs.iter().filter(|it| it.1).map(|it| it.0).collect();
        // A proof's claims are numbered as they are shown, so `proof at` goes on from the last `proof`.
        let sets_query = matches!(command, Command::About(Ask::Proof { .. }, _)) || role.sets_query(command);
        let names_exercise =
            matches!(command, Command::PoseExercise(Some(_)) | Command::Answer { exercise: Some(_), .. });
        Footprint {
            used: self.used_by(text, role, &defined),
            reads: when(&[
                (Context::Query, command.reads_query()),
                (Context::Play, role.reads_play()),
                (Context::Exercise, matches!(command, Command::Answer { exercise: None, .. })),
            ]),
            sets: when(&[(Context::Query, sets_query), (Context::Exercise, names_exercise)]),
            is_written_out: role.writes(),
            is_dead_end: matches!(command, Command::Set(words) if words.len() < 2),
            ..Footprint::new(*keyword, defined)
        }
    }

    /// Adds to `footprint` what running its statement has shown.
    pub(super) fn complete(
        &self,
        footprint: &mut Footprint,
        command: &Command,
        outcome: &Outcome,
        before: &Bearings,
    ) {
        let (now, role) = (self.bearings(), row(footprint.keyword).role);
        // A search that finds no model leaves the last query as it was.
        footprint.sets.retain(|it| *it != Context::Query || role != Role::Asks);
        footprint.sets.extend((now.query != before.query).then_some(Context::Query));
        footprint.sets.extend((now.exercise != before.exercise).then_some(Context::Exercise));
        if matches!(command, Command::PoseExercise(Some(_)) | Command::Answer { .. }) {
            footprint.used.extend(now.exercise.map(|name| Defined::new(Keyword::Exercise, &name)));
        }
        match outcome {
            Outcome::Forgotten(entries) => footprint.used = entries.iter().map(Defined::of).collect(),
            Outcome::ExerciseDefined(standing) => {
                let sorts = standing.exercise.solution().map(|it| Library::sorts_in(&it.definition));
                footprint.used.extend(sorts.iter().flatten().map(|name| Defined::new(Keyword::Sort, name)));
            }
            _ => {}
        }
        footprint.is_dead_end |= footprint.keyword == Keyword::Answer && outcome.is_failure();
        footprint.turn = match (command, role) {
            // An exercise's game that was won stays won, so none of its moves is a dead end.
            (Command::Undo(_) | Command::Redo, _) if self.exercises.duel.is_some() => Some(Turn::Move),
            (Command::Undo(times), _) => Some(Turn::Undo(times.unwrap_or(1))),
            (Command::Redo, _) => Some(Turn::Redo),
            (_, Role::Stops) => Some(Turn::Stop),
            _ => (matches!(outcome, Outcome::Played(_)) && !role.reads_play()).then_some(Turn::Start),
        };
    }

    fn used_by(&self, text: &str, role: Role, defined: &[Defined]) -> Vec<Defined> {
        if role == Role::WritesModel {
            return Vec::new();
        }
        // The name that is being defined is no use of what it meant before.
        let mut unwritten: foldhash::HashSet<_> = defined.iter().map(|it| Rc::clone(&it.name)).collect();
        let mut names: IndexSet<_> = words_of(text).skip(1).filter(|word| !unwritten.remove(word)).collect();
        if role == Role::WritesModels {
            let called = names
                .iter()
                .filter(|&name| self.models.contains_key(name))
                .map(|it| Defined::new(Keyword::Automaton, it));
            let own = foldhash::HashSet::from_iter(defined);
            return called.filter(|it| !own.contains(it)).collect();
        }
        let formula = |name: &Rc<str>| self.formulas.get(name);
        if role == Role::WritesFormula {
            // The equations of one block all have the same parts.
            let made = defined.iter().filter_map(|it| formula(&it.name)).take(1);
            let parts: foldhash::HashSet<_> = made.flat_map(|it| it.parts()).collect();
            names.retain(|name| parts.contains(name));
            return names.iter().map(|name| Defined::new(Keyword::Formula, name)).collect();
        }
        names.extend(unwritten.iter().flat_map(|name| passed_over(name)));
        // Sorts are taken as they are now, also for a formula that was defined before.
        let sorts: foldhash::HashSet<_> =
            names.iter().filter_map(formula).flat_map(|it| Library::sorts_in(it)).collect();
        let is_used = |sort: &&Rc<str>| names.contains(*sort) || sorts.contains(*sort);
        let sorts = self.formulas.sorts().map(|(name, _)| name).filter(is_used);
        let models = names.iter().filter(|name| self.models.contains_key(*name));
        let formulas = names.iter().filter(|name| formula(name).is_some());
        (sorts.map(|name| Defined::new(Keyword::Sort, name)))
            .chain(models.map(|name| Defined::new(Keyword::Automaton, name)))
            .chain(formulas.map(|name| Defined::new(Keyword::Formula, name)))
            .collect()
    }
}

/// A name that nobody wrote is `difference3` only because of what `difference` up to `difference3` were.
fn passed_over(name: &str) -> Vec<Rc<str>> {
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let number: u16 = name[stem.len()..].parse().unwrap_or(0);
    let numbered = (2..=number).map(|number| format!("{stem}{number}").into());
    (number > 1).then(|| stem.into()).into_iter().chain(numbered).collect()
}

/// Of a move as it is recorded, which is a `move` or a `reply`.
pub fn of_move(text: &str) -> Footprint {
    let (keyword, turn) = match Keyword::starting(text) {
        Some(Keyword::Reply) => (Keyword::Reply, Turn::Reply),
        _ => (Keyword::Move, Turn::Move),
    };
    Footprint { reads: vec![Context::Play], turn: Some(turn), ..Footprint::new(keyword, Vec::new()) }
}
