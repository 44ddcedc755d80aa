//! Reads a student's file so that a fault in one statement costs no other.

use std::path::Path;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::host::Host;
use crate::import::lenient_text;
use crate::limits::MAX_FILE_BYTES;
use crate::session::files::read_script;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Keyword, Reader, Statement, Token, Word, saved};

/// A statement, or what could be made out of a faulty one.
pub struct FileStatement {
    pub read: Result<Statement>,
    pub keyword: Option<Keyword>,
    /// The word after the command's: what a definition defines, or the NAME of `answer NAME: …`.
    pub subject: Option<Word>,
    /// Whether a colon follows that word.
    pub has_colon: bool,
}

/// Unlike a script, a file of answers is read even if some of its bytes make no sense.
pub fn read_answers(host: &dyn Host, path: &Path) -> Result<Rc<Source>> {
    read_script(host, path).or_else(|error| match error.place() {
        Some(place) if place.text().starts_with(char::REPLACEMENT_CHARACTER) => {
            saved::unless_newer(place.source)
        }
        _ => with_zeros_marked(host, path).ok_or(error).and_then(saved::unless_newer),
    })
}

/// A file that has answers in it is no binary file, whatever zero bytes a crash or an editor has left there.
fn with_zeros_marked(host: &dyn Host, path: &Path) -> Option<Rc<Source>> {
    let text = lenient_text(host.read(path, MAX_FILE_BYTES).ok()?);
    let has_answer = text.lines().any(|line| Keyword::starting(line.trim_start()) == Some(Keyword::Answer));
    let (name, marked) = (path.display().to_string(), text.replace('\0', "\u{fffd}"));
    (has_answer && marked != text).then(|| Rc::new(Source { name, text: marked, path: None, first_line: 1 }))
}

pub fn entries(answers: &Source) -> impl Iterator<Item = FileStatement> {
    pieces(answers).flat_map(|piece| {
        let mut reader = Reader::new(&piece);
        std::iter::from_fn(move || {
            let (start, read) = (reader.offset(), reader.next()?);
            let keyword = match &read {
                Ok(statement) => Some(statement.keyword),
                Err(error) => error.command.and_then(Keyword::command),
            };
            let damage = damage(&piece, start..reader.offset());
            let (subject, has_colon) = second_word(&piece.text, start).unzip();
            Some(FileStatement {
                read: damage.map_or(read, Err),
                keyword,
                subject,
                has_colon: has_colon == Some(true),
            })
        })
    })
}

/// The error for the first bytes in `range` that were no text, unless they are in a comment.
fn damage(piece: &Rc<Source>, range: std::ops::Range<usize>) -> Option<Diagnostic> {
    piece.text.get(range.clone())?.find(char::REPLACEMENT_CHARACTER)?;
    let tokens = Lexer::starting_at(&piece.text, range.start)
        .take_while(|(_, span)| (span.start as usize) < range.end);
    let mut places =
        tokens.filter(|(token, _)| *token != Token::Comment).map(|(_, span)| Place::new(piece, span));
    let place = places.find(|place| place.text().contains(char::REPLACEMENT_CHARACTER))?;
    let error = Diagnostic::new("this character is not UTF-8, and nothing says which encoding it is in");
    Some(error.during(&place).help("save the file as UTF-8, or use words such as `mu` for the symbols"))
}

/// The second word of the statement at `start`, however faulty the rest is, and whether a colon follows it.
fn second_word(text: &str, start: usize) -> Option<(Word, bool)> {
    let mut tokens = Lexer::starting_at(text, start).filter(|(token, _)| !token.is_separator());
    let word = match tokens.nth(1)? {
        (Token::Word(name) | Token::Number(name), span) => Word::bare(name, span),
        (Token::Quoted(raw), span) => Word::unescaped(raw, span),
        _ => return None,
    };
    Some((word, matches!(tokens.next(), Some((Token::Colon, _)))))
}

/// Cuts the file before each line that starts a statement which counts, so that a bracket left open in one
/// answer does not swallow the next.
fn pieces(answers: &Source) -> impl Iterator<Item = Rc<Source>> {
    let mut lines = answers.text.split_inclusive('\n').zip(answers.first_line..).peekable();
    std::iter::from_fn(move || {
        let (first, first_line) = lines.next()?;
        let mut text = first.to_owned();
        while let Some((line, _)) = lines.next_if(|(line, _)| !starts_statement(line)) {
            text.push_str(line);
        }
        Some(Rc::new(Source { name: answers.name.clone(), text, path: None, first_line }))
    })
}

/// The same words can be tags or states, but then an operator, their arguments or a transition follows.
fn starts_statement(line: &str) -> bool {
    use Token::*;
    let mut tokens = Lexer::new(line);
    let (Some((Word(first), word)), Some((next, span))) = (tokens.next(), tokens.next()) else {
        return false;
    };
    if matches!(first, "automaton" | "fra" | "process") {
        return matches!((next, tokens.next()), (Word(_) | Quoted(_), Some((OpenBrace, _))));
    }
    let goes_on = next.is_binary_operator()
        || matches!(next, Dashes | Dot | Bar | Star | Plus | Comma | Equal | CloseAngle | CloseBracket)
        || next == OpenParen && span.start == word.end;
    matches!(first, "answer" | "formula" | "exercise") && !goes_on && tokens.all(|(token, _)| token != Dashes)
}
