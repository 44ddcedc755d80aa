//! Marks a student's file against the exercises of a session.
//!
//! Only the file's `formula`, `exercise NAME` and `answer` statements are run, so it can change neither the
//! exercises nor the limits, and reaches no other file.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Fault, Source};
use crate::outcome::Outcome;
use crate::session::state::Session;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Command, Keyword, Reader, Statement, Token, Word};
use crate::teaching::{Mark, Marks, Standing};

/// How many faults outside the answers are reported.
const MOST_REMARKS: usize = 20;

impl Session {
    pub fn mark(&mut self, answers: &Source) -> Result<Marks, Diagnostic> {
        let exercises = &mut self.workspace.exercises;
        if exercises.all.is_empty() {
            return Err(Diagnostic::new("the sheet has no exercise")
                .help("the sheet comes first: `fhml mark SHEET ANSWERS`"));
        }
        exercises.current = None;
        exercises.all.values_mut().for_each(|standing| *standing = Standing::new(standing.exercise.clone()));
        let unanswered = exercises.names().map(|name| (Rc::clone(name), Mark::Unanswered));
        let mut marks = Marks { marks: unanswered.collect(), remarks: Vec::new() };
        for piece in pieces(answers) {
            let mut reader = Reader::new(&piece);
            while let (start, Some(read)) = (reader.offset(), reader.next()) {
                self.budget().poll()?;
                let keyword = read
                    .as_ref()
                    .map_or_else(|error| error.command.and_then(Keyword::command), |read| Some(read.keyword));
                let is_answer = keyword == Some(Keyword::Answer);
                let find = || self.workspace.exercises.find(exercise_named(&piece.text, start).as_ref()).ok();
                let answered = is_answer.then(find).flatten();
                let result = read.and_then(|statement| self.run_for_marks(&statement));
                // Whatever goes wrong here, a later answer must not land on an earlier exercise.
                if is_answer || keyword == Some(Keyword::Exercise) && result.is_err() {
                    self.workspace.exercises.current = answered.map(|index| Rc::clone(&marks.marks[index].0));
                }
                match (result, answered) {
                    (Err(error), _) if error.fault == Fault::Interrupted => return Err(error),
                    (Err(error), Some(index)) => marks.marks[index].1 = Mark::Error(error),
                    (Err(error), None) if marks.remarks.len() < MOST_REMARKS => marks.remarks.push(error),
                    (Ok(Some(mark)), Some(index)) => marks.marks[index].1 = mark,
                    _ => {}
                }
            }
        }
        Ok(marks)
    }

    /// Runs a statement if it bears on the answers, and gives its mark if it is one.
    fn run_for_marks(&mut self, statement: &Statement) -> Result<Option<Mark>, Diagnostic> {
        let mut mark = None;
        match statement.command {
            Command::Formula { .. } | Command::PoseExercise(_) | Command::Answer { .. } => {
                self.run(statement, &mut |report, _| {
                    if let Outcome::Answered(answered) = report.outcome {
                        mark = Some(Mark::Answered(answered, report.warnings));
                    }
                })?;
            }
            Command::Load { .. } | Command::Replay { .. } | Command::Set(_) => {
                let message = format!("`{}` is not run in a file of answers", statement.keyword.text());
                return Err(Diagnostic::new(message).during(&statement.place));
            }
            _ => {}
        }
        Ok(mark)
    }
}

/// The NAME of an `answer NAME: …` at `start`, however faulty the rest of it is.
fn exercise_named(text: &str, start: usize) -> Option<Word> {
    let mut tokens = Lexer::starting_at(text, start).filter(|(token, _)| !token.is_separator());
    match (tokens.nth(1)?, tokens.next()?.0) {
        ((Token::Word(name) | Token::Number(name), span), Token::Colon) => Some(Word::bare(name, span)),
        ((Token::Quoted(raw), span), Token::Colon) => Some(Word::unescaped(raw, span)),
        _ => None,
    }
}

/// Cuts the file before each line that starts a statement which counts, so that a bracket left open in one
/// answer does not swallow the next.
fn pieces(answers: &Source) -> Vec<Rc<Source>> {
    let mut pieces: Vec<Source> = Vec::new();
    for (line, first_line) in answers.text.split_inclusive('\n').zip(answers.first_line..) {
        match pieces.last_mut() {
            Some(piece) if !starts_statement(line) => piece.text.push_str(line),
            _ => {
                pieces.push(Source { name: answers.name.clone(), text: line.into(), path: None, first_line })
            }
        }
    }
    pieces.into_iter().map(Rc::new).collect()
}

/// The same words can be tags or states, but then an operator, their arguments or a transition follows.
fn starts_statement(line: &str) -> bool {
    use Token::*;
    let mut tokens = Lexer::new(line);
    let (Some((Word("answer" | "formula" | "exercise"), word)), Some((next, span))) =
        (tokens.next(), tokens.next())
    else {
        return false;
    };
    let goes_on = next.is_binary_operator()
        || matches!(next, Dashes | Dot | Bar | Star | Plus | Comma | Equal | CloseAngle | CloseBracket)
        || next == OpenParen && span.start == word.end;
    !goes_on && tokens.all(|(token, _)| token != Dashes)
}
