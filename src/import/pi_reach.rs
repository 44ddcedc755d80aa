//! How far a prefix or a match reaches. Here it ends at the next `+` or `|`, as in RABiT's Java grammar. In pifra
//! a match goes on past them, and in RABiT's Python grammar, whose files have no `TEST`, so does every prefix.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::{Operator, Prefix, ProcessItem, ProcessKind, ProcessTerm};

/// A warning at the first place that the file's own tool would read differently.
pub fn reach_warning(
    definitions: &[ProcessItem],
    mains: &[Vec<ProcessTerm>],
    tighter: Operator,
    text: &str,
) -> Option<Diagnostic> {
    if mains.iter().any(|test| test.len() > 1) {
        return None;
    }
    let bodies =
        definitions.iter().map(|(ProcessItem::Definition { body, .. } | ProcessItem::Initial(body))| body);
    let processes = Vec::from_iter(bodies.chain(mains.iter().flatten()));
    let first = |is_cut: fn(&ProcessKind) -> bool| {
        processes.iter().find_map(|process| cut_short(process, is_cut, text))
    };
    let may_be_python = tighter == Operator::Parallel
        && !definitions.is_empty()
        && definitions.iter().all(is_python_definition)
        && !processes.iter().any(|process| has_tau(process));
    let (span, message) = if let Some(span) = first(|kind| matches!(kind, ProcessKind::Match { .. })) {
        let tools = if may_be_python { "pifra and RABiT's Python grammar let" } else { "pifra lets" };
        (span, format!("this match ends at the `+` or `|` after it, but {tools} it cover the rest"))
    } else {
        let span = first(|_| true).filter(|_| may_be_python)?;
        (
            span,
            "this prefix ends at the `+` or `|` after it, but RABiT's Python grammar lets it cover the rest"
                .to_owned(),
        )
    };
    Some(
        Diagnostic::new(message)
            .at(span)
            .help("put brackets around what it is to cover, itself included, to settle it"),
    )
}

fn is_python_definition(item: &ProcessItem) -> bool {
    matches!(item, ProcessItem::Definition { name, parameters, .. }
        if !parameters.is_empty() && !name.text.contains(char::is_lowercase))
}

fn parts(process: &ProcessTerm) -> &[ProcessTerm] {
    match &*process.kind {
        ProcessKind::Nil | ProcessKind::Call { .. } => &[],
        ProcessKind::Prefixed { next, .. } => next.as_slice(),
        ProcessKind::Match { body, .. } | ProcessKind::Restrict { body, .. } => std::slice::from_ref(body),
        ProcessKind::Sum(parts) | ProcessKind::Parallel(parts) => parts,
    }
}

fn has_tau(process: &ProcessTerm) -> bool {
    matches!(*process.kind, ProcessKind::Prefixed { prefix: Prefix::Silent, .. })
        || parts(process).iter().any(has_tau)
}

fn is_infix(process: &ProcessTerm) -> bool {
    matches!(*process.kind, ProcessKind::Sum(_) | ProcessKind::Parallel(_))
}

/// The first part of the wanted kind that an operator ends, and no bracket.
fn cut_short(process: &ProcessTerm, is_wanted: fn(&ProcessKind) -> bool, text: &str) -> Option<Span> {
    let before_operators =
        parts(process).split_last().filter(|_| is_infix(process)).map_or(&[][..], |(_, rest)| rest);
    let here = before_operators.iter().find_map(|part| open_at_its_end(part, is_wanted, text));
    here.or_else(|| parts(process).iter().find_map(|part| cut_short(part, is_wanted, text)))
}

fn open_at_its_end(process: &ProcessTerm, is_wanted: fn(&ProcessKind) -> bool, text: &str) -> Option<Span> {
    let last = parts(process).last()?;
    let is_bracketed = match is_infix(process) {
        true => last.span.end < process.span.end,
        false => text[process.span.range()].starts_with('('),
    };
    if is_bracketed {
        None
    } else if !is_infix(process) && is_wanted(&process.kind) {
        Some(process.span)
    } else {
        open_at_its_end(last, is_wanted, text)
    }
}
