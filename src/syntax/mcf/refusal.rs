//! Why a text is not read: it uses a part of mCRL2 that is outside the logic, or it has a mistake.

use lalrpop_util::ParseError;

use super::lexer::Symbol::{Fixed, Identifier};
use super::lexer::{Symbol, Symbols};
use crate::diagnostic::{Diagnostic, Span};
use crate::words::{listed, shortened};

pub fn outside_the_logic(what: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("{what}, which is outside the logic"))
        .at(span)
        .help("fhml compares data with `==` and `!=`, orders a variable only against a number, and has no time or probabilities; check this formula with mCRL2")
}

pub fn explain(error: ParseError<usize, Symbol<'_>, Diagnostic>, symbols: &Symbols<'_>) -> Diagnostic {
    let (offset, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedEof { expected, .. } => (usize::MAX, expected),
        ParseError::UnrecognizedToken { token: (start, ..), expected } => (start, expected),
        ParseError::ExtraToken { token: (location, ..) } | ParseError::InvalidToken { location } => {
            (location, vec![])
        }
    };
    let expected = Vec::from_iter(expected.iter().map(|terminal| terminal.trim_matches('"')));
    let (before, after) =
        symbols.split_at(symbols.partition_point(|(_, span)| (span.start as usize) < offset));
    if let Some(&(_, span)) = open_brackets(symbols).last().map(|&index| &symbols[index]) {
        return Diagnostic::new("this `(` is never closed").at(span).help("add the missing `)`");
    }
    let Some(&(found, span)) = after.first() else {
        let (last, span) = symbols[symbols.len() - 1];
        return Diagnostic::new(format!("expected {} after `{}`", wanted(&expected), last.text())).at(span);
    };
    match feature(before, after, &expected) {
        Some(what) => outside_the_logic(&what, span),
        None => Diagnostic::new(format!(
            "expected {}, found `{}`",
            wanted(&expected),
            shortened(found.text(), 40)
        ))
        .at(span)
        .help(advice(found, &expected)),
    }
}

/// The index of each `(` that is still open at the end.
fn open_brackets(symbols: &Symbols<'_>) -> Vec<usize> {
    let mut open = Vec::new();
    for (index, (symbol, _)) in symbols.iter().enumerate() {
        match symbol {
            Fixed("(") => open.push(index),
            Fixed(")") => _ = open.pop(),
            _ => {}
        }
    }
    open
}

/// What the first symbol `after` the mistake does in mCRL2, if it has a meaning there.
fn feature(before: &Symbols<'_>, after: &Symbols<'_>, expected: &[&str]) -> Option<String> {
    let opens_data =
        |&index: &usize| index > 0 && matches!(before[index - 1].0, Identifier(_) | Fixed("val"));
    let is_in_data = open_brackets(before).iter().any(opens_data);
    let is_after_sort = matches!(before, [.., (Fixed(":"), _), (Identifier(_), _)]);
    let is_in_modality = expected.contains(&"tau") || expected.contains(&"*");
    let found = match (after[0].0.text(), after.get(1)) {
        ("+", Some(&(next, _))) if next.text() == "+" && is_in_data => "++",
        (found, _) => found,
    };
    let does = match found {
        "@" | "delay" | "yaled" => "is about time",
        "inf" | "sup" | "sum" => "gives a quantity, such as a probability, and no verdict",
        "List" => "makes a sort of lists",
        "Set" | "FSet" | "Bag" | "FBag" => "makes a sort of sets or bags",
        "struct" => "declares a sort in the middle of a formula",
        "->" | "#" if is_after_sort => "makes a sort of functions",
        "+" | "-" | "*" if !is_in_data && !is_in_modality => "computes a quantity, such as a probability",
        _ if !is_in_data => return None,
        "+" | "-" | "*" | "/" | "div" | "mod" => "does arithmetic",
        "#" | "|>" | "<|" | "++" | "." => "works on a list",
        "in" => "looks into a list, a set or a bag",
        "{" => "makes a set or a bag",
        "lambda" | "whr" => "defines a function or a local value",
        "[" | "(" => "updates or applies a function",
        _ => return None,
    };
    Some(format!("`{found}` {does}"))
}

fn wanted(expected: &[&str]) -> String {
    let expects = |terminal| expected.contains(&terminal);
    if expects("true") {
        let kinds = [("mu", "a formula"), ("tau", "an action formula")];
        return kinds
            .iter()
            .find(|(sign, _)| expects(sign))
            .map_or("a data expression", |(_, kind)| kind)
            .to_owned();
    }
    if expects("&&") || expects("*") {
        return "an operator or a closing bracket".to_owned();
    }
    let named = |terminal: &&str| {
        if *terminal == "identifier" { "an identifier".to_owned() } else { format!("`{terminal}`") }
    };
    if expected.is_empty() {
        "the end of the formula".to_owned()
    } else {
        listed(expected.iter().map(named), "or")
    }
}

fn advice(found: Symbol<'_>, expected: &[&str]) -> &'static str {
    match found {
        Fixed("==" | "!=" | "=") if expected.contains(&"&&") => {
            "in mCRL2 a comparison is written `val(x == y)`"
        }
        Fixed("<" | "<=" | ">=") if expected.contains(&"&&") => {
            "in mCRL2 a comparison is written `val(n < 2)`"
        }
        Fixed(".") if expected.contains(&":") => {
            "in mCRL2 each variable has a sort, as in `forall d: D. ...`"
        }
        Fixed("/") => "in mCRL2 a comment starts with `%`",
        Fixed(";") => "in mCRL2 a `;` ends only a formula that starts with `form`",
        _ => "this is read by mCRL2's grammar, as in `[true*] forall d: D. [get(d)] <true*.put(d)> true`",
    }
}
