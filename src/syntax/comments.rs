//! The comments around a statement, which are shown as narration and kept in a saved session.

use super::Token;
use super::lexer::Lexer;
use super::saved;
use crate::diagnostic::{Place, Source};

/// The comment that is all of `line`; an empty one for a blank line.
fn alone(line: &str) -> Option<&str> {
    match Lexer::new(line).next() {
        None => Some(""),
        Some((Token::Comment, span)) => Some(line[span.range()].trim_end()),
        Some(_) => None,
    }
}

/// Results, notes and the version line are written by fhml, and are no comments of the user's.
fn is_users(comment: &&str) -> bool {
    saved::result(comment).is_none() && saved::version(comment).is_none() && !saved::is_note(comment)
}

/// The user's comment that is all of `line`.
pub fn of_line(line: &str) -> Option<&str> {
    alone(line).filter(is_users).filter(|comment| !comment.is_empty())
}

/// The comments and blank lines that `text` ends with.
fn ending(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().rev().map_while(alone).filter(is_users).collect();
    lines.reverse();
    lines.dedup_by(|line, previous| line.is_empty() && previous.is_empty());
    lines
}

/// The comments and blank lines straight above a statement, if it is the first on its line.
pub fn before(place: &Place) -> Vec<&str> {
    let text = place.source.text.get(..place.span.start as usize).unwrap_or_default();
    let above = text.trim_end_matches(|character| !matches!(character, '\n' | ';' | '}'));
    if above.ends_with('\n') { ending(above) } else { Vec::new() }
}

/// The comments after the last statement.
pub fn closing(source: &Source) -> Vec<&str> {
    let mut lines = ending(&source.text);
    lines.pop_if(|line| line.is_empty());
    lines
}

/// The comment that follows a statement on its last line.
pub fn trailing(place: &Place) -> Option<&str> {
    let mut after = Lexer::starting_at(&place.source.text, place.span.end as usize);
    match after.find(|(token, _)| *token != Token::Semicolon)? {
        (Token::Comment, span) => Some(place.source.slice(span).trim_end()).filter(is_users),
        _ => None,
    }
}

/// `text`, which stands for the statement at `place`, with that comment.
pub fn with_trailing(text: &str, place: &Place) -> String {
    trailing(place).map_or_else(|| text.to_owned(), |comment| format!("{text}  {comment}"))
}
