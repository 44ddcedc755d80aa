//! What a session is about, and what a script would do to its definitions.

use std::rc::Rc;

use super::commands::{Role, row};
use super::footprint::words_of;
use super::record::Script;
use super::state::Session;
use crate::diagnostic::Source;
use crate::outcome::SessionSubject;
use crate::syntax::{Reader, Statement, Word};

/// So many names tell one session from another.
const MOST_NAMES: usize = 8;

impl Session {
    pub fn subject(&self) -> SessionSubject {
        let workspace = &self.workspace;
        let names = workspace.models.keys().chain(workspace.formulas.iter().map(|(name, _)| name));
        let lesson = workspace.course.progress.bookmark.filter(|_| workspace.course.waiting.is_some());
        SessionSubject {
            lecture: self.lecture.as_ref().filter(|it| !it.is_over).map(|it| it.replay.source.name.clone()),
            lesson: lesson.map(|(lesson, _)| lesson),
            names: names.take(MOST_NAMES).map(ToString::to_string).collect(),
        }
    }

    /// The text of the last statement that was typed, or run from a script.
    pub fn latest_statement(&self) -> Option<String> {
        self.workspace.record.statements(0).next_back().map(|(_, script, _)| match script {
            Script::Loaded(name, _) => format!("load {name}"),
            script => script.text().into_owned(),
        })
    }

    /// The name of the model, formula or sort that is written out in `statement`.
    pub fn name_defined_by(&self, Statement { keyword, place, .. }: &Statement) -> Option<Rc<str>> {
        let is_definition = matches!(row(*keyword).role, Role::WritesModel | Role::WritesFormula);
        words_of(place.text()).nth(1).filter(|_| is_definition)
    }

    /// The definitions that `script` would replace by others, each with its name and its text.
    pub fn replaced_by(&self, script: &Rc<Source>) -> Vec<(String, String)> {
        let replaced = |statement: Statement| {
            let name = Word { text: self.name_defined_by(&statement)?, span: statement.place.span };
            let entry = self.workspace.entries_called(&name).ok()?.into_iter().next()?;
            let text = self.workspace.record.typed_definition(&entry).unwrap_or_else(|| entry.script());
            (text != statement.place.text()).then(|| (name.text.to_string(), text))
        };
        Reader::new(script).filter_map(Result::ok).filter_map(replaced).collect()
    }
}
