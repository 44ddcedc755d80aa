//! `submit`: a student's answers, as one file to hand in.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::outcome::{Outcome, Submission};
use crate::session::dependencies::{Dependencies, forgetting};
use crate::session::files::{self, Acquaintance};
use crate::session::footprint::{Defined, words_of};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::{Destination, Keyword, Word, saved};

const USUAL_FILE: &str = "answers.fhml";
const PREFACE: &str = "// Answers to hand in. To go on with them, `load` the sheet and then this file.";

impl Workspace {
    /// Each answer that counts, after the statements that make its names mean what they did when it was given.
    fn answers(&self) -> Vec<String> {
        let (dependencies, mut answers) = (Dependencies::of(&self.record), Vec::new());
        let mut handed_in: foldhash::HashSet<&Defined> = Default::default();
        for (name, standing) in &self.exercises.all {
            let Some(answer) = standing.given.as_ref().map(|given| given.script(name)) else { continue };
            let exercise = Defined::new(Keyword::Exercise, name);
            let statement = (self.record.statements(0))
                .rfind(|(.., it)| it.keyword == Keyword::Answer && it.used.contains(&exercise));
            let used = statement.iter().flat_map(|(index, ..)| dependencies.used(*index));
            let used = Vec::from_iter(used.map(|&index| (index, dependencies.statement(index))));
            let writing = |keyword| used.iter().filter(move |(_, (_, it))| it.keyword == keyword);
            // The answer's own script has its formulas and models, however they were made.
            let sorts = writing(Keyword::Sort).map(|(_, (script, _))| script.text().into_owned());
            let is_definition = |index: &usize| {
                !matches!(dependencies.statement(*index).1.keyword, Keyword::Exercise | Keyword::Answer)
            };
            let own = dependencies.closure(used.iter().map(|(index, _)| *index).filter(is_definition));
            let own =
                Vec::from_iter(own.into_iter().flat_map(|index| &dependencies.statement(index).1.defined));
            // A name that had no meaning then must not get that of another answer.
            let words: foldhash::HashSet<_> = words_of(&answer).collect();
            let foreign = handed_in
                .extract_if(|it| words.contains(&it.name) && !own.iter().any(|own| own.name == it.name));
            let lines = Vec::from_iter(forgetting(foreign).into_iter().chain(sorts).chain([answer]));
            handed_in.extend(
                own.into_iter().filter(|it| it.kind != Keyword::Automaton && words.contains(&it.name)),
            );
            answers.push(lines.join("\n"));
        }
        answers
    }
}

impl Session {
    pub fn submit(&mut self, to: Option<&Destination>, run: &Run<'_>) -> Result<Outcome> {
        let usual = Destination { path: Word::new(USUAL_FILE, run.place.span), options: Vec::new() };
        let (to, exercises) = (to.unwrap_or(&usual), &self.workspace.exercises.all);
        let answers = self.workspace.answers();
        if answers.is_empty() {
            return Err(Diagnostic::new("there is no answer to hand in yet")
                .help("`exercise` lists the exercises, and `answer` answers one"));
        }
        let open = exercises.iter().filter(|(_, standing)| standing.given.is_none());
        let unanswered = open.map(|(name, _)| Rc::clone(name)).collect();
        let text = format!("{}{PREFACE}\n\n{}\n", saved::first_line(), answers.join("\n\n"));
        let file = files::resolve(run.host, &to.path.text, &run.place.source);
        let backup = self.make_way(&file, &text, Acquaintance::Submitted, to, run)?;
        files::write(run.host, &file, |out| out.write_all(text.as_bytes()))
            .map_err(|it| it.at(to.path.span))?;
        self.known_files.note(run.host, &file, &text, Acquaintance::Submitted);
        Ok(Outcome::Submitted(Submission { file, answers: answers.len(), unanswered, backup }))
    }
}
