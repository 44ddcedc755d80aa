//! Which query a picture or a button is about. That need not be the last one: a play goes on after another
//! `check`, and the `why` under an earlier verdict is still on the screen.

use std::rc::Rc;

use serde_json::{from_str, json};

use super::asked::Asked;
use super::commands::{Role, row};
use super::workspace::Workspace;
use crate::diagnostic::Source;
use crate::outcome::Outcome;
use crate::syntax::{Keyword, Reader, Statement, label};

/// Why the query of a button cannot be asked again.
pub struct Bygone {
    pub title: String,
    pub redefined: Option<String>,
}

/// The query's title, its revision if it can be asked again, the names that it uses, and its sequels.
type NotedQuery = (String, Option<u64>, Vec<String>, Vec<String>);

/// A button's topic has no more of them, so a long session's replies stay short.
const MOST_SEQUELS: usize = 60;

impl Workspace {
    /// Moves the spotlight to what `statement` has shown, and notes which query that is about.
    pub(super) fn follow_topic(&mut self, statement: &Statement, outcome: &Outcome) {
        let (Statement { command, keyword, place }, earlier) = (statement, self.spotlight.clone());
        self.follow(statement, outcome);
        let (role, topics) = (row(*keyword).role, &mut self.topics);
        if role.sets_query(command) {
            topics.sequels = rpds::Vector::new();
        }
        if role == Role::Explains && *keyword != Keyword::Draw && topics.sequels.len() < MOST_SEQUELS {
            topics.sequels.push_back_mut(place.text().to_owned());
        }
        if role == Role::Plays || command.is_answer_by_play() {
            topics.played = self.last_query.clone();
        } else if matches!(role, Role::Simulates | Role::Stops) {
            topics.played = None;
        }
        if self.spotlight.as_ref().map(Rc::as_ptr) != earlier.as_ref().map(Rc::as_ptr) {
            topics.shown = match outcome {
                Outcome::Played(_) => topics.played.clone(),
                _ => self.last_query.clone().filter(|_| role.sets_query(command) || command.reads_query()),
            };
        }
    }

    /// What the buttons of a reply are about, as a text for [`Self::meant`].
    pub(super) fn topic(&self) -> String {
        let query = self.last_query.as_ref().map(|Asked { title, revision, uses, .. }| {
            let uses = Vec::from_iter(uses.iter().map(|name| &**name));
            json!([title, revision, uses, Vec::from_iter(&self.topics.sequels)])
        });
        json!([query, self.exercises.current.as_deref()]).to_string()
    }

    /// The statements that do what `clicked` would have done when its `topic` was the latest.
    pub fn meant(&self, clicked: &str, topic: &str) -> Result<String, Bygone> {
        let (query, exercise): (Option<NotedQuery>, Option<String>) = from_str(topic).unwrap_or_default();
        let Some(Ok(statement)) = Reader::new(&Source::new("", clicked)).next() else {
            return Ok(clicked.to_owned());
        };
        let mut before = Vec::new();
        if statement.keyword == Keyword::Answer && exercise.as_deref() != self.exercises.current.as_deref() {
            before.extend(exercise.map(|name| format!("exercise {}", label(&name))));
        }
        if let Some((title, revision, uses, sequels)) = query.filter(|_| statement.command.reads_query()) {
            // A number, as in `proof at 7`, means what earlier statements of its command have shown.
            let is_numbered = clicked.contains(|it: char| it.is_ascii_digit());
            let is_basis = |text: &&String| is_numbered && Keyword::starting(text) == Some(statement.keyword);
            let basis = Vec::from_iter(sequels.iter().filter(is_basis));
            let is_last =
                self.last_query.as_ref().is_some_and(|it| it.title == title && it.revision == revision);
            if !is_last || !self.topics.sequels.iter().filter(is_basis).take(basis.len()).eq(basis.clone()) {
                let is_newer = |name: &String| self.topics.defined.get(name.as_str()).copied() > revision;
                let redefined = uses.into_iter().find(is_newer).filter(|_| revision.is_some());
                if revision.is_none() || redefined.is_some() {
                    return Err(Bygone { title, redefined });
                }
                before.push(format!("check {title}"));
                before.extend(basis.into_iter().cloned());
            }
        }
        Ok(before.into_iter().map(|text| text + "; ").collect::<String>() + clicked)
    }
}
