//! From the text of a CCS program to its items, and what to say if it is in another dialect.

use lalrpop_util::ParseError;

use super::lexer::{CcsToken, tokens};
use super::tree::{CcsItem, CcsParts};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_TOKENS;
use crate::syntax::formula::too_long;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/ccs.rs"
);

pub fn parse_program(text: &str) -> Result<Vec<CcsItem>> {
    parse(tokens(text, 0), text)
}

/// Reads the block whose `{` ends at `start`, and gives the span of its `}`. `None` if there is none.
pub fn parse_block(text: &str, start: usize) -> Option<(Result<Vec<CcsItem>>, Span)> {
    // Sets do not nest, so one that is left open does not swallow the rest of the script.
    let mut is_in_set = false;
    let (_, close) = tokens(text, start).find(|(token, _)| match token {
        CcsToken::Symbol(symbol @ ('{' | '}' | ';')) => {
            !std::mem::replace(&mut is_in_set, *symbol == '{') && *symbol == '}'
        }
        _ => false,
    })?;
    Some((parse(tokens(&text[..close.start as usize], start), text), close))
}

fn parse<'s>(tokens: impl Iterator<Item = (CcsToken<'s>, Span)>, text: &str) -> Result<Vec<CcsItem>> {
    let tokens = Vec::from_iter(tokens.take(MAX_TOKENS + 1));
    if tokens.len() > MAX_TOKENS {
        return Err(too_long(tokens[0].1, MAX_TOKENS));
    }
    let triples = tokens.iter().map(|&(token, span)| Ok((span.start as usize, token, span.end as usize)));
    grammar::ItemsParser::new().parse(&mut CcsParts::default(), triples).map_err(|error| {
        let at = match error {
            ParseError::UnrecognizedToken { token: (start, ..), .. } => start,
            _ => usize::MAX,
        };
        let (before, rest) = tokens.split_at(tokens.partition_point(|(_, span)| (span.start as usize) < at));
        complain(before, rest, text)
    })
}

/// The error for a program that makes sense only up to the first token of `rest`.
fn complain(before: &[(CcsToken<'_>, Span)], rest: &[(CcsToken<'_>, Span)], text: &str) -> Diagnostic {
    use CcsToken::*;
    let token = |found: Option<&(_, Span)>| found.map(|&(token, _)| token);
    let (last, found, next) = (token(before.last()), token(rest.first()), token(rest.get(1)));
    let end = before.last().map_or(0, |(_, span)| span.end);
    let span = rest.first().map_or(Span { start: end, end }, |&(_, span)| span);
    let dialect = |name: &str, instead: &str| {
        Diagnostic::new(format!("this is {name}, which cannot be read")).at(span).help(instead)
    };
    let is_item_start = before.is_empty() || last == Some(Symbol(';'));
    let help = match (last, found, next) {
        (_, Some(Number(_)), Some(Symbol('.'))) => {
            return dialect(
                "timed CCS",
                "the logic has no clocks; leave the delays out, or write a `tick` for each",
            );
        }
        (Some(Name(_) | Label(_)), Some(Symbol('(' | '<')), _) => {
            let instead = "write a definition for each value, or pass names in a `process` or a `system`";
            return dialect("CCS with values or parameters", instead);
        }
        (_, Some(Label("proc" | "bi")), Some(Name(_))) if is_item_start => {
            return dialect(
                "the CCS of the Concurrency Workbench of the New Century",
                "write `P = a.0;` for `proc P = a.nil`",
            );
        }
        (_, Some(Label(_)), Some(Symbol('='))) if is_item_start => {
            "the name of a process starts with a capital"
        }
        (Some(Name(_)), Some(Symbol('.')), _) => {
            "only an action, which starts with a small letter, can come before a dot"
        }
        (Some(Symbol(')')), Some(Symbol('.')), _) => {
            "CCS cannot run one process after another; put the rest behind each last action"
        }
        (Some(Label("nil" | "stop")), ..) => "the process that does nothing is `0`",
        (Some(Symbol('|')), Some(Symbol('|')), _) => "one bar puts processes side by side: `P | Q`",
        (_, Some(Name(_)), Some(Symbol('='))) | (_, Some(Label("agent" | "set")), Some(Name(_))) => {
            "end the definition before this one with `;`"
        }
        (Some(Symbol('{' | ',')), Some(Symbol('\'')), _) => {
            "write the label without its quote; both directions are meant"
        }
        (Some(Label(_)), Some(Symbol(';' | '+' | '|' | ')')) | None, _) => {
            "an action is followed by a dot and a process, as in `a.0`; the name of a process starts with a capital"
        }
        _ => "a definition looks like `P = a.'b.P + tau.0;`, and `help ccs` has the rest",
    };
    let message = match found {
        Some(_) => format!("`{}` cannot stand here", &text[span.range()]),
        None => "this definition is not complete".to_owned(),
    };
    Diagnostic::new(message).at(span).help(help)
}
