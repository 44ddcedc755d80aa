//! `submit`: a student's answers, as one file to hand in.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::outcome::{Outcome, Submission};
use crate::session::files::{self, Acquaintance};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::syntax::{Destination, Word, saved};

const USUAL_FILE: &str = "answers.fhml";
const PREFACE: &str = "// Answers to hand in. To go on with them, `load` the sheet and then this file.";

impl Session {
    pub fn submit(&mut self, to: Option<&Destination>, run: &Run<'_>) -> Result<Outcome, Diagnostic> {
        let usual = Destination { path: Word::new(USUAL_FILE, run.place.span), options: Vec::new() };
        let (to, exercises) = (to.unwrap_or(&usual), &self.workspace.exercises.all);
        let answers =
            exercises.iter().filter_map(|(name, standing)| Some(standing.given.as_ref()?.script(name)));
        let answers = Vec::from_iter(answers);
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
