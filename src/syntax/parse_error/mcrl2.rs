//! Notices a formula in mCRL2's notation where one of ours is needed.

use crate::diagnostic::Span;
use crate::syntax::{FormulaKind, Keyword, Token, mcf};

/// A longer formula is not repeated in the advice.
const LONGEST_REPEATED: usize = 60;

/// `help`, and how to have the formula read as it stands, if the token number `wrong` is in it and mCRL2's
/// grammar accepts it.
pub fn quoting_advice(
    tokens: &[(Token<'_>, Span)],
    wrong: usize,
    text: &str,
    help: Option<&str>,
) -> Option<String> {
    let after =
        |wanted: &[Token<'_>]| tokens.iter().position(|(token, _)| wanted.contains(token)).map(|it| it + 1);
    let start = match tokens.first()?.0 {
        Token::Keyword(Keyword::Formula) => after(&[Token::Equal])?,
        Token::Keyword(Keyword::Eval) => 1,
        Token::Keyword(_) => after(&[Token::Satisfies, Token::Violates])?,
        _ => 0,
    };
    let span = tokens.get(start).filter(|_| start <= wrong)?.1.to(tokens.last()?.1);
    let formula = mcf::parse(&text[span.range()], 0).ok()?.formula;
    let FormulaKind::Foreign { text, .. } = &*formula.kind else { return None };
    let quoted = format!("`mcf \"{}\"`", if text.len() > LONGEST_REPEATED { "..." } else { text });
    let advice = format!("to keep mCRL2's notation, write {quoted}, or load it from an `.mcf` file");
    Some(match help.filter(|help| !help.ends_with("has an example")) {
        Some(help) => format!("{help}; {advice}"),
        None => advice,
    })
}
