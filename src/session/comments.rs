//! The comments around a statement, which are shown as narration and kept in a saved session.

use crate::syntax::lexer::Lexer;
use crate::syntax::{Place, Source, Token};

/// The comment that is all of `line`; an empty one for a blank line.
fn alone(line: &str) -> Option<&str> {
    match Lexer::new(line).next() {
        None => Some(""),
        Some((Token::Comment, span)) => Some(line[span.range()].trim_end()),
        Some(_) => None,
    }
}

/// The comments and blank lines that `text` ends with.
fn ending(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().rev().map_while(alone).collect();
    lines.reverse();
    lines.dedup_by(|line, previous| line.is_empty() && previous.is_empty());
    lines
}

/// The comments and blank lines straight above the statement at `offset`, if it is the first on its line.
pub fn before(source: &Source, offset: usize) -> Vec<&str> {
    let text = source.text.get(..offset).unwrap_or_default();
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
        (Token::Comment, span) => Some(place.source.slice(span).trim_end()),
        _ => None,
    }
}

/// A statement's text with that comment.
pub fn with_trailing(place: &Place) -> String {
    trailing(place).map_or_else(|| place.text().to_owned(), |comment| format!("{}  {comment}", place.text()))
}
