//! The meanings within code, as the lexer sees them.

use super::text::{Piece, Style, Text};
use crate::syntax::lexer::Lexer;
use crate::syntax::{Keyword, Token};

/// A script in pieces, each with the style of its token.
pub fn highlighted(script: &str) -> Vec<(Style, &str)> {
    use Token::*;
    let (mut pieces, mut end) = (Vec::new(), 0);
    let (mut previous, mut braces) = (Newline, 0usize);
    for (token, span) in Lexer::new(script) {
        let starts_statement = braces == 0 && matches!(previous, Newline | Semicolon);
        let style = match token {
            Word(word) if starts_statement && self::Keyword::command(word).is_some() => Style::Command,
            Name(_) | Quoted(_) | Unterminated => Style::Name,
            Comment => Style::Comment,
            True | False | Exists | Forall | BigOr | BigAnd | Fresh | Mu | Nu => Style::Keyword,
            When | Initial | Satisfies | Violates => Style::Keyword,
            _ => Style::Code,
        };
        match token {
            OpenBrace => braces += 1,
            CloseBrace => braces = braces.saturating_sub(1),
            _ => {}
        }
        pieces.extend([(Style::Comment, &script[end..span.start as usize]), (style, &script[span.range()])]);
        (previous, end) = (token, span.end as usize);
    }
    pieces.push((Style::Comment, &script[end..]));
    pieces
}

/// `piece`, with the names marked if it is code, and the keywords too if it is a formula.
pub fn refined(piece: &Piece) -> Text {
    if !matches!(piece.style, Style::Formula | Style::State | Style::Code) {
        return piece.clone().into();
    }
    let mut parts = highlighted(&piece.text);
    for (style, _) in &mut parts {
        let is_marked = *style == Style::Name || *style == Style::Keyword && piece.style == Style::Formula;
        *style = if is_marked { *style } else { piece.style };
    }
    let joined = |alike: &[(Style, &str)]| {
        let text = alike.iter().map(|(_, text)| *text).collect();
        Piece { style: alike[0].0, text, runs: piece.runs.clone() }
    };
    parts.chunk_by(|one, next| one.0 == next.0).map(joined).collect()
}
