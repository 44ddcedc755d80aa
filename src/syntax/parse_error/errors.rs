//! The errors for a statement that does not parse, and for one that starts with no command.

use super::mcrl2::quoting_advice;
use super::mistake::Mistake;
use super::systems::composition_advice;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::phrase::ParseError;
use crate::syntax::{Keyword, Token};
use crate::words::{nearest, shortened};

/// Explains `error`, which arose in `tokens`, a part of `text`.
pub fn complain(error: ParseError<'_>, tokens: &[(Token<'_>, Span)], text: &str) -> Diagnostic {
    let (offset, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedEof { expected, .. } => (usize::MAX, expected),
        ParseError::UnrecognizedToken { token: (start, ..), expected } => (start, expected),
        ParseError::ExtraToken { token: (location, ..) } | ParseError::InvalidToken { location } => {
            (location, vec![])
        }
    };
    let (before, after) = tokens.split_at(tokens.partition_point(|(_, span)| (span.start as usize) < offset));
    let expected: Vec<&str> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let mistake = Mistake { before, found: after.first().copied(), expected, text };
    let error = mistake.unreadable().or_else(|| mistake.unclosed()).unwrap_or_else(|| mistake.unexpected());
    match quoting_advice(tokens, before.len(), text, error.help.as_deref()) {
        Some(help) => error.help(help),
        None => error,
    }
}

pub fn unknown_command(first: Token<'_>, span: Span, text: &str) -> Diagnostic {
    let is_equation = text[span.end as usize..].trim_start_matches(' ').starts_with("= ");
    let written = shortened(&text[span.range()], 40);
    let error = Diagnostic::new(format!("`{written}` is not a command")).at(span);
    let commands = Keyword::COMMANDS.iter().map(|command| command.text());
    let near = Keyword::meant_by(&written).map(Keyword::text).or_else(|| nearest(&written, commands));
    if let Some(advice) = composition_advice(&text[span.end as usize..]).filter(|_| !is_equation) {
        return error.help(advice);
    }
    match (first, near) {
        (Token::Word(_), _) if ["max=", "min="].iter().any(|sign| text[span.end as usize..].trim_start().starts_with(sign)) => {
            error.help(format!("equations stand in a block: `equations {{ {written} max= ... }}`"))
        }
        (Token::Word(_), _) if is_equation => error.help(format!("to name a formula, write `formula {written} = ...`")),
        (Token::Word(_), Some(near)) => error.help(format!("did you mean `{near}`?")),
        (Token::Name(_), _) => error.help("a name alone is a move, but no play is going on; `play` starts one"),
        _ if first.is_binary_operator() => error.help(
            "the line before was complete as it stood; to go on over lines, put the operator at the end of a line",
        ),
        _ => error.help("`help` lists the commands; to ask about a formula, write `check MODEL |= FORMULA`"),
    }
}
