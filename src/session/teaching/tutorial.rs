//! Runs the lessons a page at a time, and goes on when the student has done what a page asks.
//!
//! A lesson's statements run in the user's own session, like those of any script. Where the user has taken
//! one of its names the lesson uses another, and it puts back the settings that it changes.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::host::Isolated;
use crate::outcome::{Block, Ending, Outcome, Page, Report, Verdict};
use crate::play::Activity;
use crate::session::commands::{Role, row};
use crate::session::course::{CourseProgress, Waiting};
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::{Ask, Command, Keyword, Statement};
use crate::teaching::lesson::{self, LESSONS, Lesson, Part, Renaming};

impl Session {
    pub fn list_lessons(&mut self) -> Outcome {
        self.recall_progress();
        self.workspace.course.contents()
    }

    pub fn tutorial(&mut self, lesson: Option<usize>) -> Result<Outcome> {
        if let Some(number) = lesson.filter(|number| !(1..=LESSONS).contains(number)) {
            return Err(Diagnostic::new(format!("there is no lesson {number}"))
                .help(format!("they are numbered from 1 to {LESSONS}; `tutorial list` shows them")));
        }
        self.recall_progress();
        match lesson.map(|number| (number, 0)).or(self.workspace.course.next()) {
            Some((lesson, page)) => Ok(Outcome::Page(self.turn_to(lesson, page)?)),
            None => Ok(self.workspace.course.contents()),
        }
    }

    /// Adds to `report` the mark for a play that it ends, and the lesson's response if it is what that waits for.
    pub fn respond(&mut self, statement: &Statement, report: &mut Report) {
        self.workspace.follow_duel(statement, report);
        self.workspace.follow_lessons_play(statement);
        let is_done = self.workspace.is_awaited(report);
        let course = &mut self.workspace.course;
        let Some((lesson, page)) = course.progress.bookmark.as_mut().filter(|_| is_done) else { return };
        *page += 1;
        let (lesson, page) = (*lesson, *page);
        course.waiting = None;
        if let Outcome::Answered(answered) = &mut report.outcome {
            answered.next = None;
        }
        // A play that was part of the task would leave its prompt on the pages that follow.
        let is_playing = self.workspace.activity.as_ref().is_some_and(|activity| activity.user().is_some());
        match self.run_quietly(if is_playing { "stop" } else { "" }).and_then(|()| self.turn_to(lesson, page))
        {
            Ok(page) => report.response = Some(page),
            Err(error) => report.warnings.push(error),
        }
    }

    fn turn_to(&mut self, lesson: usize, page: usize) -> Result<Box<Page>> {
        let before = self.workspace.clone();
        // `hint` must not be about the exercise of an earlier page.
        (self.workspace.course.waiting, self.workspace.exercises.current) = (None, None);
        let page = self.run_page(lesson, page).inspect_err(|_| self.workspace = before)?;
        self.remember_progress();
        Ok(Box::new(page))
    }

    fn run_page(&mut self, number: usize, index: usize) -> Result<Page> {
        let lesson = Lesson::read(number, &self.workspace.renaming(number)?)?;
        // A bookmark may come from another edition of the lesson.
        let index = if index < lesson.pages.len() { index } else { 0 };
        let reductions = self.workspace.settings.reductions;
        if index == 0 {
            // The prompt of a play that is over would be the lesson's too.
            if self.workspace.activity.as_ref().is_some_and(Activity::is_over) {
                self.run_quietly("stop")?;
            }
            self.workspace.record.add_comments([
                "",
                &format!("// Lesson {number}: {}", lesson::title(number)),
                "",
            ]);
        }
        // A page can be the first that this session sees, so what earlier ones set up may be missing.
        for statement in lesson.statements_before(index) {
            let is_missing = match &statement.command {
                Command::Fra { name, .. }
                | Command::Automaton { name, .. }
                | Command::System { name, .. } => !self.workspace.models.contains_key(&name.text),
                _ => false,
            };
            if is_missing {
                self.run_without_comments(statement, &mut |_, _| {})?;
            }
        }
        let mut blocks = Vec::new();
        for part in &lesson.pages[index].parts {
            match part {
                Part::Paragraph(lines) => {
                    // The script's own comments would bring its page marks into a saved session.
                    self.workspace
                        .record
                        .add_comments([""].into_iter().chain(lines.iter().map(String::as_str)));
                    blocks.push(Block::Paragraph(lines.clone()));
                }
                Part::Statement(statement) => self.run_without_comments(statement, &mut |report, _| {
                    // An exercise is shown when it is posed. Its definition would give the hints away.
                    if !matches!(report.outcome, Outcome::ExerciseDefined(_)) {
                        blocks.push(Block::Ran(statement.place.text().to_owned(), Box::new(report)));
                    }
                })?,
            }
        }
        if self.workspace.settings.reductions != reductions {
            self.run_quietly(if reductions { "set reductions on" } else { "set reductions off" })?;
        }
        let ending = self.workspace.end_page(number, index, &lesson);
        let (title, pages) = (lesson::title(number), lesson.turns_before(lesson.pages.len()));
        Ok(Page { lesson: number, title, number: lesson.turns_before(index) + 1, pages, blocks, ending })
    }
}

impl Workspace {
    fn is_awaited(&self, report: &Report) -> bool {
        match (&self.course.waiting, &report.outcome) {
            (Some(Waiting::Answer(name)), Outcome::Answered(answered)) => {
                answered.exercise.name == *name && answered.mistake.is_none()
            }
            (Some(Waiting::Command(keyword, title)), _) => {
                report.keyword == *keyword && self.last_verdict().is_some_and(|last| last.title == *title)
            }
            (Some(Waiting::Play { winner, has_begun: true, .. }), Outcome::Played(view)) => {
                view.winner() == Some(*winner)
            }
            _ => false,
        }
    }

    /// Notes whether the play that `statement` leaves going on is the one that the lesson asks for.
    fn follow_lessons_play(&mut self, Statement { command, keyword, .. }: &Statement) {
        let role = row(*keyword).role;
        if let Some(Waiting::Play { title, user, winner, has_begun }) = &mut self.course.waiting
            && (matches!(role, Role::Plays | Role::Simulates | Role::Stops) || command.is_answer_by_play())
        {
            let asked = self.last_query.as_ref().map(|asked| asked.verdict());
            *has_begun = asked.is_some_and(|asked| asked.title == *title && asked.winner == *winner)
                && self.activity.as_ref().and_then(Activity::user) == Some(*user);
        }
    }

    /// What to wait for when the student is to type `task` about the last query.
    fn task(&self, task: &Statement) -> Option<Waiting> {
        let Verdict { title, winner, .. } = self.last_verdict()?;
        let Command::About(Ask::Play(side), _) = task.command else {
            return Some(Waiting::Command(task.keyword, title));
        };
        let user = side.unwrap_or(winner.opponent());
        Some(Waiting::Play { title, user, winner, has_begun: false })
    }

    /// Moves the bookmark, and notes what the page waits for.
    fn end_page(&mut self, number: usize, index: usize, lesson: &Lesson) -> Ending {
        let (bookmark, waiting, ending) = match &lesson.pages[index].task {
            Some(Statement { keyword: Keyword::Answer, .. }) => {
                (index, self.exercises.current.clone().map(Waiting::Answer), Ending::Answer)
            }
            Some(task) => (index, self.task(task), Ending::Command(task.place.text().to_owned())),
            None if index + 1 < lesson.pages.len() => (index + 1, Some(Waiting::Reader), Ending::More),
            None => {
                let course = &mut self.course;
                let CourseProgress { finished, bookmark } = &mut course.progress;
                finished.insert(number);
                let next = (number + 1..=LESSONS).chain(1..number).find(|next| !finished.contains(next));
                *bookmark = next.map(|next| (next, 0));
                course.waiting = next.map(|_| Waiting::Reader);
                return Ending::Finished(next.map(|next| (next, lesson::title(next))));
            }
        };
        (self.course.progress.bookmark, self.course.waiting) = (Some((number, bookmark)), waiting);
        ending
    }

    /// Other names for those of the lesson's that stand for something else in this session.
    fn renaming(&self, number: usize) -> Result<Renaming> {
        let lesson = Lesson::read(number, &Renaming::new())?;
        let (mut alone, mut renaming) = (Session::new(Rc::new(Isolated)), Renaming::new());
        for statement in lesson.statements_before(lesson.pages.len()) {
            let (Command::Fra { name, .. }
            | Command::Automaton { name, .. }
            | Command::System { name, .. }
            | Command::Exercise { name, .. }) = &statement.command
            else {
                continue;
            };
            alone.run(statement, &mut |_, _| {})?;
            let meaning = |workspace: &Self, name: &str| match statement.keyword {
                Keyword::Exercise => workspace.exercises.all.get(name).map(|it| it.exercise.text.to_string()),
                _ => workspace.models.get(name).map(|named| named.model.script("")),
            };
            let own = meaning(&alone.workspace, &name.text);
            let is_usable = |name: &str| meaning(self, name).is_none_or(|taken| Some(taken) == own);
            if !is_usable(&name.text) {
                let other = (2..).map(|suffix| format!("{}_{suffix}", name.text)).find(|it| is_usable(it));
                renaming.extend(other.map(|other| (Rc::clone(&name.text), other)));
            }
        }
        Ok(renaming)
    }
}
