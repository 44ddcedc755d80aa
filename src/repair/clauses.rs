//! Where the clauses of a rule stand in its text, which its tree does not say.

use crate::diagnostic::Span;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Rule, Token};

/// Of `SOURCE -- LABEL when GUARD do UPDATES --> TARGET`. Each clause starts where the one before it ends, so one
/// that is missing is the empty place for it.
pub struct Clauses {
    pub label: Span,
    pub arguments: Vec<Span>,
    pub guard: Span,
    pub updates: Span,
    pub target: Span,
}

impl Clauses {
    pub fn of(rule: &Rule, text: &str) -> Option<Self> {
        let lexer = Lexer::starting_at(&text[..rule.span.end as usize], rule.span.start as usize);
        let tokens = Vec::from_iter(lexer.filter(|(token, _)| !token.is_layout()));
        let find = |wanted| tokens.iter().position(|(token, _)| *token == wanted);
        let (first, arrow) = (find(Token::Dashes)? + 1, find(Token::Arrow)?);
        let updates = match rule.updates.first() {
            Some(update) => tokens.iter().position(|(_, span)| *span == update.variable.span)? - 1,
            None => arrow,
        };
        let guard = find(Token::When).unwrap_or(updates);
        let clause =
            |from: usize, to: usize| Span { start: tokens[from - 1].1.end, end: tokens[to - 1].1.end };
        let is_mark = |(token, _): &(Token<'_>, Span)| {
            matches!(token, Token::OpenParen | Token::Comma | Token::CloseParen)
        };
        let arguments = tokens[first..guard].split(is_mark).skip(1);
        Some(Self {
            label: tokens[first].1.to(tokens[guard - 1].1),
            arguments: arguments.filter_map(|it| Some(it.first()?.1.to(it.last()?.1))).collect(),
            guard: clause(guard, updates),
            updates: clause(updates, arrow),
            target: tokens.get(arrow + 1)?.1.to(rule.span),
        })
    }

    /// All that is on the arrow.
    pub fn step(&self) -> Span {
        self.label.to(self.updates)
    }
}
