//! Statements from input that arrives a line at a time and is never read ahead.

use std::rc::Rc;

use super::boundary::Boundary;
use super::lexer::Lexer;
use super::reader::Transcript;
use super::{Reader, Statement, Token};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::limits::MAX_FILE_BYTES;

/// Up to this size a statement is parsed anew after each line, so that a mistake is reported at once.
const EAGER_BYTES: usize = 4096;

pub struct LineFeed {
    name: String,
    /// The lines from the one on which the unfinished statement starts.
    pending: String,
    /// Where in `pending` that statement starts.
    offset: usize,
    first_line: usize,
    boundary: Boundary,
    transcript: Transcript,
}

impl LineFeed {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            pending: String::new(),
            offset: 0,
            first_line: 1,
            boundary: Boundary::default(),
            transcript: Transcript::Outside,
        }
    }

    /// Takes a line, without its line end, and gives the statements that it completes.
    pub fn push(&mut self, line: &str) -> Vec<Result<Statement>> {
        let start = self.pending.len();
        self.pending.extend([line, "\n"]);
        let has_semicolon = self.follow(start);
        if self.pending.len() as u64 > MAX_FILE_BYTES {
            self.discard(self.pending.len());
            let message =
                format!("this statement is longer than {} MiB, which is the limit", MAX_FILE_BYTES >> 20);
            return vec![Err(Diagnostic::limit(message))];
        }
        let is_eager = self.pending.len() < EAGER_BYTES
            && (!self.boundary.in_braces() || self.transcript != Transcript::Outside);
        if is_eager || has_semicolon || self.boundary.may_end() { self.read(false) } else { Vec::new() }
    }

    /// Whether no statement has been begun.
    pub fn is_idle(&self) -> bool {
        self.pending.is_empty()
    }

    /// At the end of input, gives the error for a statement left unfinished.
    pub fn finish(&mut self) -> Vec<Result<Statement>> {
        self.read(true)
    }

    /// Follows the tokens from `start`, and says whether a statement ends among them with `;`.
    fn follow(&mut self, start: usize) -> bool {
        let mut has_semicolon = false;
        for (token, _) in Lexer::starting_at(&self.pending, start) {
            has_semicolon |= token == Token::Semicolon && !self.boundary.in_braces();
            if !token.is_layout() {
                self.boundary.feed(token);
            }
        }
        has_semicolon
    }

    fn read(&mut self, is_last: bool) -> Vec<Result<Statement>> {
        let (name, text) = (self.name.clone(), self.pending.clone());
        let source = Rc::new(Source { name, text, path: None, first_line: self.first_line });
        let mut reader = Reader::streaming(&source, self.offset);
        reader.transcript = self.transcript;
        let mut statements = Vec::new();
        let done = loop {
            let start = reader.offset();
            match reader.next() {
                None => break self.pending.len(),
                Some(Err(_)) if reader.ran_out() && !is_last => break start,
                Some(statement) => statements.push(statement),
            }
        };
        self.transcript = reader.transcript;
        self.discard(done);
        statements
    }

    /// Forgets the whole lines before `done`.
    fn discard(&mut self, done: usize) {
        let line_start = self.pending[..done].rfind('\n').map_or(0, |index| index + 1);
        self.first_line += self.pending.drain(..line_start).filter(|&character| character == '\n').count();
        self.offset = done - line_start;
        self.boundary = Boundary::default();
        self.follow(self.offset);
    }
}
