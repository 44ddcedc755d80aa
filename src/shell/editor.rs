//! What the line editor needs to know of the language: where a statement ends, its colours and its brackets.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::paint::painted;
use crate::api::{Piece, Session};
use crate::render::Style;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Token, is_in_braces};

/// A longer text, which was pasted, is not coloured again at each key.
const LONGEST_HIGHLIGHTED: usize = 16 << 10;

pub struct Assistant {
    pub session: Session,
    pub is_colored: bool,
    /// The line has been accepted, and is drawn a last time without its cursor.
    is_final: Cell<bool>,
}

impl Assistant {
    pub fn new(session: Session, is_colored: bool) -> Self {
        Self { session, is_colored, is_final: Cell::new(false) }
    }
}

/// Where the bracket starts that matches the one under the cursor, or else the one before it.
fn partner(text: &str, cursor: usize) -> Option<usize> {
    use Token::*;
    let (mut open, mut found) = (Vec::new(), None);
    for (token, span) in Lexer::new(text) {
        let opener = match token {
            OpenParen | OpenBracket | OpenAngle | OpenBrace => {
                open.push((token, span));
                continue;
            }
            CloseParen => OpenParen,
            CloseBracket => OpenBracket,
            CloseAngle => OpenAngle,
            CloseBrace => OpenBrace,
            _ => continue,
        };
        let Some((_, first)) = open.pop_if(|(token, _)| *token == opener) else { continue };
        for (near, far) in [(first, span), (span, first)] {
            if near.start as usize == cursor {
                return Some(far.start as usize);
            }
            if near.end as usize == cursor {
                found = Some(far.start as usize);
            }
        }
    }
    found
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.session.complete(&line[..cursor]))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let goes_on = Session::wants_more(context.input());
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

/// A remark after the cursor, which no key accepts as input.
pub struct Reminder(String);

impl Hint for Reminder {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<Reminder> {
        if cursor < line.len() || !line.ends_with('\n') {
            return None;
        }
        let missing = Session::missing(line)?;
        Some(Reminder(match is_in_braces(line) {
            true => "... (go on, and end with `}`; Ctrl-C gives up)".to_owned(),
            false => format!("... ({missing}; go on, or give up with Ctrl-C)"),
        }))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if !self.is_colored || line.len() > LONGEST_HIGHLIGHTED {
            return line.into();
        }
        let partner = partner(line, cursor).filter(|_| !self.is_final.get());
        let mut offset = 0;
        let paint = |piece: &Piece| {
            let (style, text) = (piece.style, piece.text());
            let start = offset;
            offset += text.len();
            painted(if partner == Some(start) { Style::Mark } else { style }, text)
        };
        Session::highlight(line).iter().map(paint).collect::<String>().into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.is_colored { painted(Style::Strong, prompt).into() } else { prompt.into() }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        if self.is_colored { painted(Style::Faint, hint).into() } else { hint.into() }
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.is_colored && line.len() <= LONGEST_HIGHLIGHTED
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_match_by_token_and_not_by_character() {
        let text = "⟨a(x)> (\")\" => b)";
        assert_eq!(partner(text, 0), text.find('>'));
        assert_eq!(partner(text, text.len()), text.find(" (").map(|space| space + 1));
        assert_eq!(partner("(a]", 3), None);
    }
}
