//! What sets a saved session apart from any other script: its first line and its results.
//!
//! `docs/saved-sessions.md` describes the format. Every later release must read it.

use std::rc::Rc;

use super::lexer::Lexer;
use crate::diagnostic::{Diagnostic, Place, Result, Source, Span};

pub const VERSION: u64 = 1;
const HEADING: &str = "// fhml session, format ";
pub const RESULT_MARK: &str = "//=";
/// Only a journal has notes. Each is this mark, a word for its kind, and JSON.
pub const NOTE_MARK: &str = "//@";

pub fn first_line() -> String {
    format!("{HEADING}{VERSION}\n")
}

/// The format that `text` says it is in, if it starts as a saved session does.
pub fn version(text: &str) -> Option<u64> {
    let rest = text.trim_start().strip_prefix(HEADING)?;
    let digits = rest.split(|character: char| !character.is_ascii_digit()).next()?;
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
}

pub fn unless_newer(source: Rc<Source>) -> Result<Rc<Source>> {
    let Some(version) = version(&source.text).filter(|version| *version > VERSION) else { return Ok(source) };
    let start = source.text.len() - source.text.trim_start().len();
    let line = source.text[start..].lines().next().unwrap_or_default();
    Err(Diagnostic::new(format!("`{}` was saved by a newer fhml, in format {version}", source.name))
        .at(Span::new(start, start + line.len()))
        .within(&source)
        .help(format!("this one knows no format after {VERSION}; install a newer release")))
}

/// The result that `comment` records, if it does. A ruled line such as `//=====` is an ordinary comment.
pub fn result(comment: &str) -> Option<&str> {
    comment.strip_prefix(RESULT_MARK).filter(|rest| !rest.starts_with('=')).map(str::trim)
}

/// The JSON of `line`, if that is a journal's note of some `kind`.
pub fn note<'a>(line: &'a str, kind: &str) -> Option<&'a str> {
    line.strip_prefix(NOTE_MARK)?.strip_prefix(' ')?.strip_prefix(kind)?.strip_prefix(' ')
}

pub fn is_note(line: &str) -> bool {
    let after_kind = note(line, line.split(' ').nth(1).unwrap_or_default());
    after_kind.is_some_and(|json| json.starts_with(['[', '{']))
}

/// The results that are recorded between a statement and the next.
pub fn results_after(statement: &Place) -> impl Iterator<Item = &str> {
    Lexer::starting_at(&statement.source.text, statement.span.end as usize)
        .take_while(|(token, _)| token.is_separator())
        .filter_map(|(_, span)| result(statement.source.slice(span)))
        .filter(|result| !result.is_empty())
}
