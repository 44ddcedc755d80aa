//! `replay`: runs a script, and compares what it finds with what was recorded.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Fault, Place, Result, Source, Span};
use crate::import::{self, Content};
use crate::limits::Budget;
use crate::outcome::{Difference, DifferenceKind, Outcome, Remark, Replayed, Report, Results, StateResult};
use crate::session::commands::{Role, row};
use crate::session::files;
use crate::session::lecture::Replay;
use crate::session::run::{Reports, Run};
use crate::session::state::Session;
use crate::syntax::{Ask, Command, Keyword, Reader, Statement, Word, comments, quoted, saved};

impl Replay {
    /// Says whether `statement` builds on what is lost, and follows what running or skipping it does.
    fn is_undermined(&mut self, Statement { command, keyword, .. }: &Statement) -> bool {
        let role = row(*keyword).role;
        let is_lost = command.reads_query() && self.has_lost_query
            || role.reads_play() && role != Role::Stops && self.has_lost_play;
        if role.sets_query(command) {
            self.has_lost_query = is_lost;
        }
        if matches!(role, Role::Plays | Role::Simulates | Role::Stops) || command.is_answer_by_play() {
            self.has_lost_play = is_lost;
        }
        is_lost
    }

    /// The solver's answers belong to the move before them.
    fn is_at_reply(&self) -> bool {
        let is_reply = || {
            matches!(
                self.reader.clone().next(),
                Some(Ok(Statement { command: Command::Reply(None, ..), .. }))
            )
        };
        !self.has_lost_play && self.reader.next_keyword() == Some(Keyword::Reply) && is_reply()
    }

    fn differs(&mut self, place: &Place, kind: DifferenceKind) {
        // Counted on from the last, since a long file may differ all the way through.
        let line = self.found.differences.last().map_or_else(
            || place.line(),
            |last| {
                let between = Span { start: last.place.span.start, end: place.span.start };
                last.line + place.source.slice(between).matches('\n').count()
            },
        );
        self.found.differences.push(Difference { place: place.clone(), line, kind });
    }

    fn compare_states(&mut self, place: &Place, recorded: &[&str], found: &[StateResult]) {
        self.found.compared += recorded.len();
        for &line in recorded {
            let now = found.iter().find(|state| state.is_subject_of(line)).map(ToString::to_string);
            if now.as_deref() != Some(line) {
                self.differs(place, DifferenceKind::Result { recorded: line.to_owned(), now });
            }
        }
        for state in found.iter().filter(|state| !recorded.iter().any(|line| state.is_subject_of(line))) {
            self.differs(place, DifferenceKind::NewState(state.to_string()));
        }
    }

    /// A failed assertion or a wrong answer is a difference too, unless it was recorded so.
    pub(super) fn compare(
        &mut self,
        Statement { keyword, place, .. }: &Statement,
        found: &Results,
        is_failure: bool,
    ) {
        let (compared, differences) = (self.found.compared, self.found.differences.len());
        let (of_states, others): (Vec<_>, Vec<_>) =
            saved::results_after(place).partition(|recorded| recorded.starts_with(StateResult::MARK));
        for recorded in others {
            self.found.compared += 1;
            let is_ending = recorded.ends_with(" wins");
            let kind = match if is_ending { found.ending } else { found.verdict } {
                Some(now) if now == recorded => continue,
                None if is_ending => DifferenceKind::PlayGoesOn { recorded: recorded.to_owned() },
                now => DifferenceKind::Result { recorded: recorded.to_owned(), now: now.map(str::to_owned) },
            };
            self.differs(place, kind);
        }
        // Sessions of the first release have only the verdict at the initial state.
        if !of_states.is_empty() {
            self.compare_states(place, &of_states, &found.states);
        }
        if is_failure && self.found.differences.len() == differences {
            match keyword {
                Keyword::Assert => self.differs(place, DifferenceKind::FailedAssertion),
                _ if self.found.compared == compared => self.differs(place, DifferenceKind::WrongAnswer),
                _ => {}
            }
        }
    }
}

impl Session {
    pub fn replay(
        &mut self,
        path: &Word,
        step: bool,
        run: &Run<'_>,
        reports: &mut Reports<'_>,
    ) -> Result<Outcome> {
        let (_, source) = files::read_named(path, run)?;
        if let Ok(Content::Models { .. }) = import::import(&source)
            && let Some(Err(_)) = Reader::new(&source).next()
        {
            return Err(Diagnostic::new("this file is a model, not a saved session")
                .at(path.span)
                .help(format!("read it with `load {} as m`", quoted(&path.text))));
        }
        // A script that loaded this one would go on while the lecture waits.
        if step && self.is_attended && self.running.is_empty() {
            return self.start_lecture(self.begin_replay(source), reports);
        }
        self.replay_whole(source, reports).map(Outcome::Replayed)
    }

    pub(super) fn begin_replay(&self, source: Rc<Source>) -> Replay {
        Replay {
            reader: Reader::new(&source),
            limits: self.replaying.unwrap_or(self.workspace.settings.limits),
            found: Replayed { file: source.name.clone(), ..Replayed::default() },
            source,
            last: None,
            has_lost_play: false,
            has_lost_query: false,
        }
    }

    fn replay_whole(&mut self, source: Rc<Source>, reports: &mut Reports<'_>) -> Result<Replayed> {
        let (before, mut replay) = (self.workspace.clone(), self.begin_replay(source));
        self.replay_rest(&mut replay, reports).inspect_err(|_| self.workspace = before)?;
        Ok(replay.found)
    }

    pub(super) fn replay_rest(&mut self, replay: &mut Replay, reports: &mut Reports<'_>) -> Result<()> {
        while let Some(statement) = self.next_to_replay(replay)? {
            self.announce(&statement, reports);
            self.replay_with_replies(replay, &statement, reports)?;
        }
        if replay.reader.next_keyword().is_none() {
            self.close_script(&replay.source, true, reports);
        }
        Ok(())
    }

    /// `None` at the script's end, or at its `quit`.
    pub(super) fn next_to_replay(&self, replay: &mut Replay) -> Result<Option<Statement>> {
        while replay.reader.next_keyword() != Some(Keyword::Quit)
            && let Some(read) = replay.reader.next()
        {
            let statement =
                Budget::new(replay.limits, Rc::clone(&self.host)).poll().and(self.understood(read))?;
            if !replay.is_undermined(&statement) {
                return Ok(Some(statement));
            }
            replay.found.skipped += 1;
        }
        Ok(None)
    }

    /// A reply is only shown once it turns out not to be the solver's own.
    pub(super) fn announce(&self, statement: &Statement, reports: &mut Reports<'_>) {
        let shown = Some(statement).filter(|statement| statement.keyword != Keyword::Reply);
        reports(self.cue(&comments::before(&statement.place), shown), &self.workspace.settings);
    }

    pub(super) fn replay_with_replies(
        &mut self,
        replay: &mut Replay,
        statement: &Statement,
        reports: &mut Reports<'_>,
    ) -> Result<()> {
        let (outer, source) = (self.replaying.replace(replay.limits), Rc::clone(&replay.source));
        let result = self.inside(&source, |session| {
            session.replay_statement(replay, statement, reports)?;
            while replay.is_at_reply()
                && let Some(reply) = session.next_to_replay(replay)?
            {
                session.announce(&reply, reports);
                session.replay_statement(replay, &reply, reports)?;
            }
            Ok(())
        });
        self.replaying = outer;
        result
    }

    fn replay_statement(
        &mut self,
        replay: &mut Replay,
        statement: &Statement,
        reports: &mut Reports<'_>,
    ) -> Result<()> {
        let Statement { command, keyword, place } = statement;
        let mut found = (Results::default(), false);
        let mut reply = (*keyword == Keyword::Reply).then(|| self.cue(&[], Some(statement)));
        let result = self.run(statement, &mut |report, settings| {
            found = (report.results.clone(), report.outcome.is_failure());
            let is_repeat = matches!(&report.outcome, Outcome::Played(view) if view.is_repeat);
            reply.take().filter(|_| !is_repeat).into_iter().for_each(|cue| reports(cue, settings));
            reports(Report { is_replayed: true, ..report }, settings);
        });
        (replay.found.commands, replay.last) = (replay.found.commands + 1, Some(place.clone()));
        match (result, command) {
            (Ok(()), _) => replay.compare(statement, &found.0, found.1),
            (Err(error), _) if error.fault != Fault::BadInput => return Err(error),
            (Err(error), Command::Move(..) | Command::Reply(..)) => {
                replay.differs(place, DifferenceKind::IllegalMove(error.message.clone()));
                replay.has_lost_play = true;
            }
            // Claims are numbered as the solver's strategy has them, so another may have no such branch.
            (Err(error), Command::About(Ask::Proof { at: Some(_), .. }, _))
                if self.workspace.last_query.is_some() =>
            {
                let report = Report::new(*keyword, Outcome::Remark(Remark::ProofHasOtherNumbers));
                reports(Report { warnings: vec![error], ..report }, &self.workspace.settings);
            }
            (Err(error), _) => return Err(error),
        }
        Ok(())
    }
}
