//! Cuts a text into statements.

use std::rc::Rc;

use super::cursor::Cursor;
use super::formula::too_long;
use super::lexer::{Lexer, has_prompt};
use super::parse_error::complain;
use super::phrase::{self, ParseError};
use super::recovery::next_statement;
use super::{Formula, Keyword, Statement, Token};
use crate::diagnostic::{Diagnostic, Place, Result, Source, Span};
use crate::limits::MAX_TOKENS;

/// Reads a text that is one formula and nothing else, on however many lines.
pub fn parse_formula(source: &Rc<Source>) -> Result<Formula> {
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

/// The statements of a source, in order. After an error it goes on with the next statement.
#[derive(Clone)]
pub struct Reader {
    source: Rc<Source>,
    offset: usize,
    reads_ahead: bool,
    ran_out: bool,
    pub(super) transcript: Transcript,
}

/// Where a reader is in a text that was copied from the shell's screen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Transcript {
    Outside,
    AfterPrompt,
    InAnswer,
}

impl Reader {
    /// For a text that is all there, such as a file: a line that starts with an operator continues the last.
    pub fn new(source: &Rc<Source>) -> Self {
        Self {
            source: Rc::clone(source),
            offset: 0,
            reads_ahead: true,
            ran_out: false,
            transcript: Transcript::Outside,
        }
    }

    /// As a reader that has got to `offset`, if that is a place in the text.
    pub fn resumed(source: &Rc<Source>, offset: usize) -> Option<Self> {
        source.text.is_char_boundary(offset).then(|| Self { offset, ..Self::new(source) })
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

    /// The command that the next statement starts with, if it starts with one.
    pub fn next_keyword(&self) -> Option<Keyword> {
        self.cursor().skip_separators().and_then(|(first, _)| keyword_of(first))
    }

    /// The move that the text at `error` is, if it only lacks its `move`.
    pub fn bare_move(error: &Diagnostic) -> Option<Statement> {
        Self::move_at(error.place().filter(|_| error.command.is_none())?)
    }

    /// The same for what was `read` as a command whose word may also be a tag.
    pub fn command_as_move(read: &Result<Statement>) -> Option<Statement> {
        let (keyword, place) = match read {
            Ok(statement) => (statement.keyword, statement.place.clone()),
            Err(error) => {
                let (word, Place { source, span }) = (error.command?, error.place()?);
                let start = source.text.get(..span.end as usize)?.rfind(word)?;
                (Keyword::command(word)?, Place::new(&source, Span::new(start, start)))
            }
        };
        keyword.may_be_a_tag().then(|| Self::move_at(place))?
    }

    fn move_at(Place { source, span }: Place) -> Option<Statement> {
        let reader = Self::streaming(&source, span.start as usize);
        let mut cursor = reader.cursor();
        let command = cursor.bare_move()?;
        Some(Statement {
            command,
            keyword: Keyword::Move,
            place: Place::new(&source, Span { end: cursor.end, ..span }),
        })
    }

    fn cursor(&self) -> Cursor<'_> {
        let (text, reads_ahead) = (&self.source.text, self.reads_ahead);
        Cursor { text, lexer: Lexer::starting_at(text, self.offset), reads_ahead, ran_out: false, end: 0 }
    }
}

fn keyword_of(first: Token<'_>) -> Option<Keyword> {
    match first {
        Token::Word(word) => Keyword::command(word),
        Token::Number(_) => Some(Keyword::Move),
        _ => None,
    }
}

/// These commands came after scripts that may have their words as moves, and none is whole without more.
const LATER_COMMANDS: [&str; 5] = ["system", "equations", "ccs", "minimise", "minimize"];

/// Reads such a word if it stands as a move would, and gives the error for where it is none.
fn may_be_a_move(first: Token<'_>, span: Span, cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
    let word = LATER_COMMANDS.into_iter().find(|&word| first == Token::Word(word))?;
    let next = cursor.lexer.clone().skip(1).find(|(token, _)| !token.is_layout());
    next.is_none_or(|(token, _)| token != Token::OpenBrace).then(|| cursor.bare_move())??;
    Some(
        Diagnostic::new(format!("`{word}` needs more after it"))
            .at(span)
            .help(format!("`help {word}` has an example")),
    )
}

impl Iterator for Reader {
    type Item = Result<Statement>;

    /// After a statement that has a prompt, a line that is no statement starts the shell's answer, which is
    /// passed over up to the next prompt.
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let start = self.cursor().skip_separators()?.1.start as usize;
            let (before, gap) = self.source.text[..start].split_at(self.offset);
            let starts_line = gap.contains('\n') || before.is_empty() || before.ends_with('\n');
            if starts_line && has_prompt(gap.rsplit('\n').next().unwrap_or_default()) {
                self.transcript = Transcript::AfterPrompt;
                return self.read();
            }
            if !starts_line || self.transcript == Transcript::Outside {
                return self.read();
            }
            if self.transcript == Transcript::AfterPrompt {
                let read = self.read()?;
                if read.is_ok() || self.ran_out && !self.reads_ahead {
                    self.transcript = if read.is_ok() { Transcript::Outside } else { self.transcript };
                    return Some(read);
                }
            }
            let line_end =
                self.source.text[start..].find('\n').map_or(self.source.text.len(), |end| start + end + 1);
            (self.offset, self.ran_out, self.transcript) = (line_end, false, Transcript::InAnswer);
        }
    }
}

impl Reader {
    fn read(&mut self) -> Option<Result<Statement>> {
        let (text, mut cursor) = (&self.source.text, self.cursor());
        let (first, start) = cursor.skip_separators()?;
        let keyword = keyword_of(first);
        if let Some(error) = may_be_a_move(first, start, &mut cursor) {
            (self.offset, self.ran_out) = (cursor.lexer.offset(), false);
            return Some(Err(error.within(&self.source)));
        }
        let result = match keyword {
            Some(keyword) => cursor.command(keyword).map(|command| {
                let place = Place::new(&self.source, Span { start: start.start, end: cursor.end });
                Statement { command, keyword, place }
            }),
            None => {
                if cursor.bare_move().is_none() {
                    cursor.skip_line();
                }
                Err(super::parse_error::unknown_command(first, start, text))
            }
        };
        let (start, mut end) = (start.start as usize, cursor.lexer.offset());
        if result.is_err() && (self.reads_ahead || !cursor.ran_out) {
            end = next_statement(&text[start..end]).map_or(end, |line| start + line);
        }
        (self.offset, self.ran_out) = (end, cursor.ran_out);
        Some(result.map_err(|error| error.within(&self.source).reading(keyword.map(Keyword::text))))
    }
}

/// What `text` lacks, if it ends in the middle of a statement.
pub fn unfinished(text: &str) -> Option<Diagnostic> {
    let mut reader = Reader::new(&Source::new("", format!("{text}\n")));
    while let Some(read) = reader.next() {
        if reader.ran_out() && read.is_err() {
            return read.err();
        }
    }
    None
}

/// Whether `text` ends inside a block.
pub fn is_in_braces(text: &str) -> bool {
    let count = |wanted| Lexer::new(text).filter(|(token, _)| *token == wanted).count();
    count(Token::OpenBrace) > count(Token::CloseBrace)
}
