//! Statements and comments, shown as if someone were typing and talking.

use super::{Screen, Style};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Keyword, Token};
use crate::words::count;

/// Of a longer statement, only the start is shown.
const MOST_LINES: usize = 40;

/// `text` in pieces, each with the style of its token.
pub fn highlighted(text: &str) -> Vec<(Style, &str)> {
    use Token::*;
    let (mut pieces, mut end) = (Vec::new(), 0);
    let (mut previous, mut braces) = (Newline, 0usize);
    for (token, span) in Lexer::new(text) {
        let starts_statement = braces == 0 && matches!(previous, Newline | Semicolon);
        let style = match token {
            Word(word) if starts_statement && self::Keyword::command(word).is_some() => Style::Command,
            Name(_) | Quoted(_) | Unterminated => Style::Name,
            Comment => Style::Faint,
            True | False | Exists | Forall | BigOr | BigAnd | Fresh | Mu | Nu => Style::Strong,
            When | Initial | Satisfies | Violates => Style::Strong,
            _ => Style::Code,
        };
        match token {
            OpenBrace => braces += 1,
            CloseBrace => braces = braces.saturating_sub(1),
            _ => {}
        }
        pieces.extend([(Style::Faint, &text[end..span.start as usize]), (style, &text[span.range()])]);
        (previous, end) = (token, span.end as usize);
    }
    pieces.push((Style::Faint, &text[end..]));
    pieces
}

/// Adds the lines of `text`, highlighted, the first after `lead` and the others after `indent`.
pub fn code(screen: &mut Screen, lead: &str, indent: &str, text: &str) {
    let mut line = vec![(Style::Strong, lead)];
    for piece in highlighted(text) {
        if piece.1 == "\n" {
            screen.line(std::mem::replace(&mut line, vec![(Style::Code, indent)]));
        } else {
            line.push(piece);
        }
    }
    screen.line(line);
}

/// A statement after its prompt.
pub fn typed(screen: &mut Screen, prompt: &str, text: &str) {
    let shown = text.match_indices('\n').nth(MOST_LINES - 1).map_or(text, |(end, _)| &text[..end]);
    let respelled = |line: &str| {
        let code = line.trim_start();
        format!("{}{}", &line[..line.len() - code.len()], screen.formula(code))
    };
    let lines = Vec::from_iter(shown.lines().map(respelled));
    code(screen, &format!("{prompt}> "), "", &lines.join("\n"));
    if shown.len() < text.len() {
        let left_out = text[shown.len()..].matches('\n').count();
        screen.line([(Style::Faint, format!("  ... and {}", count(left_out, "more line")))]);
    }
}

/// Comments without their marks, as paragraphs that fit the screen. Indented lines and lists stay as they are.
pub fn narration(screen: &mut Screen, comments: &[impl AsRef<str>]) {
    let mut paragraph: Vec<&str> = Vec::new();
    let flush = |screen: &mut Screen, paragraph: &mut Vec<&str>| {
        if !paragraph.is_empty() {
            screen.prose(&std::mem::take(paragraph).join(" "));
        }
    };
    for comment in comments {
        let text = comment.as_ref().trim_start_matches(['/', '#']);
        let text = text.strip_prefix(' ').unwrap_or(text);
        if text.is_empty() || text.starts_with([' ', '\t', '-', '*']) {
            flush(screen, &mut paragraph);
            screen.line([(Style::Plain, text)]);
        } else {
            paragraph.push(text);
        }
    }
    flush(screen, &mut paragraph);
}
