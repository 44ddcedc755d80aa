//! Cuts a text into statements.

use std::rc::Rc;

use super::cursor::Cursor;
use super::lexer::Lexer;
use super::parse_error::complain;
use super::phrase::{self, ParseError};
use super::{Formula, Keyword, Statement, Token};
use crate::diagnostic::{Diagnostic, Place, Source, Span};
use crate::limits::MAX_TOKENS;
use crate::words::grouped;

/// Reads a text that is one formula and nothing else, on however many lines.
pub fn parse_formula(source: &Rc<Source>) -> Result<Formula, Diagnostic> {
    /// Enough to see that a huge text is something else.
    const START: usize = 1_000;
    let mut significant = Lexer::new(&source.text).filter(|(token, _)| !token.is_layout());
    let mut tokens: Vec<_> = significant.by_ref().take(START).collect();
    if tokens.len() == START
        && let Err(error @ ParseError::UnrecognizedToken { .. }) = phrase::formula(&tokens)
    {
        return Err(complain(error, &tokens, &source.text).within(source));
    }
    tokens.extend(significant.take(MAX_TOKENS + 1 - START));
    if tokens.len() > MAX_TOKENS {
        return Err(too_long(tokens[0].1, MAX_TOKENS).within(source));
    }
    let parsed = phrase::formula(&tokens);
    parsed.map_err(|error| complain(error, &tokens, &source.text).within(source))
}

pub fn too_long(start: Span, most: usize) -> Diagnostic {
    Diagnostic::limit(format!("this has more than {} words and symbols, which is the limit", grouped(most)))
        .at(start)
}

/// The statements of a source, in order. After an error it goes on with the next line.
pub struct Reader {
    source: Rc<Source>,
    offset: usize,
    reads_ahead: bool,
    ran_out: bool,
}

impl Reader {
    /// For a text that is all there, such as a file: a line that starts with an operator continues the last.
    pub fn new(source: &Rc<Source>) -> Self {
        Self { source: Rc::clone(source), offset: 0, reads_ahead: true, ran_out: false }
    }

    /// For a text that may go on, from `offset`.
    pub(super) fn streaming(source: &Rc<Source>, offset: usize) -> Self {
        Self { offset, reads_ahead: false, ..Self::new(source) }
    }

    /// Where the next statement will be looked for.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the last error was only that the text ended in the middle of a statement.
    pub fn ran_out(&self) -> bool {
        self.ran_out
    }
}

impl Iterator for Reader {
    type Item = Result<Statement, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let text = &self.source.text;
        let lexer = Lexer::starting_at(text, self.offset);
        let mut cursor = Cursor { text, lexer, reads_ahead: self.reads_ahead, ran_out: false, end: 0 };
        let (first, start) = cursor.skip_separators()?;
        let keyword = match first {
            Token::Word(word) => Keyword::command(word),
            Token::Number(_) => Some(Keyword::Move),
            _ => None,
        };
        let result = match keyword {
            Some(keyword) => cursor.command(keyword).map(|command| {
                let place = Place::new(&self.source, Span { start: start.start, end: cursor.end });
                Statement { command, keyword, place }
            }),
            None => {
                cursor.skip_line();
                Err(super::parse_error::unknown_command(first, start, text))
            }
        };
        (self.offset, self.ran_out) = (cursor.lexer.offset(), cursor.ran_out);
        Some(result.map_err(|error| error.within(&self.source).reading(keyword.map(Keyword::text))))
    }
}
