//! A file that holds one formula: ours, RAM-C's or mCRL2's. CADP's look like ours, but are grouped differently.

use std::rc::Rc;

use super::format::{ending, tokens};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::syntax::{Formula, FormulaKind, Token, mcf, parse_formula, ram_c};

/// The formula, and warnings.
pub fn read(source: &Rc<Source>) -> Result<(Formula, Vec<Diagnostic>)> {
    let ours = parse_formula(source);
    let ending = ending(source);
    let (formula, warning) = match ram_c::parse(&source.text, 0) {
        Ok(theirs) if ending == "fla" || ours.is_err() => {
            (theirs.formula, theirs.cut_short.map(|places| grouped_as_in("RAM-C", source, places)))
        }
        Ok(theirs) => (ours?, theirs.cut_short.map(|places| grouped_unlike_ram_c(source, places))),
        Err(_) => {
            let formula = ours?;
            let warning = unlike_cadp(&formula, source, ending == "mcl");
            (formula, warning)
        }
    };
    Ok((formula, Vec::from_iter(warning.map(|warning| warning.within(source)))))
}

/// As [`read`], for an `.mcf` file.
pub fn read_mcf(source: &Rc<Source>) -> Result<(Formula, Vec<Diagnostic>)> {
    let reading = mcf::parse(&source.text, 0)?;
    let help =
        "before mCRL2 202507 it could reach further; brackets around it mean the same in every release";
    let warning =
        reading.cut_short.map(|places| grouped_as_in("mCRL2", source, places).help(help).within(source));
    Ok((reading.formula, Vec::from_iter(warning)))
}

fn grouped_as_in(tool: &str, source: &Source, (binder, operator): (Span, Span)) -> Diagnostic {
    let is_fixpoint = matches!(tokens(source.slice(binder)).next(), Some((Token::Mu | Token::Nu, _)));
    let (what, operator) = (if is_fixpoint { "fixpoint" } else { "quantifier" }, source.slice(operator));
    Diagnostic::new(format!("this {what} ends at the `{operator}` after it, as in {tool}"))
        .at(binder)
        .help("typed at the prompt it would reach further; brackets around it mean the same in both")
}

fn grouped_unlike_ram_c(source: &Source, (quantifier, operator): (Span, Span)) -> Diagnostic {
    let operator = source.slice(operator);
    Diagnostic::new(format!(
        "this quantifier reaches past the `{operator}` after it, but in RAM-C it ends there"
    ))
    .at(quantifier)
    .help("add brackets to settle it, or end the file's name in `.fla` to have it read as in RAM-C")
}

/// In CADP's MCL a fixpoint binds tighter than `and` and `or`, which it spells as words.
fn unlike_cadp(formula: &Formula, source: &Source, is_mcl: bool) -> Option<Diagnostic> {
    let is_spelt_so = |(token, span): (Token<'_>, Span)| match token {
        Token::And | Token::Or | Token::Not | Token::Mu | Token::Nu => {
            source.slice(span).starts_with(char::is_alphabetic)
        }
        Token::Underscore | Token::Name(_) | Token::Fresh | Token::Implies | Token::Hash => false,
        _ => source.slice(span).is_ascii(),
    };
    let has_quoted_label = || tokens(&source.text).any(|(token, _)| matches!(token, Token::Quoted(_)));
    let may_be_mcl = is_mcl || has_quoted_label() && tokens(&source.text).all(is_spelt_so);
    if !may_be_mcl {
        return None;
    }
    match fixpoint_over_junction(formula) {
        Some(span) => Some(
            Diagnostic::new(
                "this fixpoint reaches past the `and` or `or` in it, but in CADP's MCL it ends there",
            )
            .at(span)
            .help("put brackets around the fixpoint, as in `(mu X . F) and G`, or around all of its body"),
        ),
        None => is_mcl.then(|| {
            Diagnostic::new("this file is read as a formula of fhml, not by the grammar of CADP's MCL")
                .at(formula.span)
                .help(
                    "`show` prints it with brackets, so that you can see whether it is grouped as you meant",
                )
        }),
    }
}

/// A fixpoint whose body is a conjunction or a disjunction without brackets around it.
fn fixpoint_over_junction(formula: &Formula) -> Option<Span> {
    match &*formula.kind {
        FormulaKind::Fixpoint { body, .. }
            if matches!(*body.kind, FormulaKind::And(_) | FormulaKind::Or(_))
                && body.span.end == formula.span.end =>
        {
            Some(formula.span)
        }
        FormulaKind::And(parts) | FormulaKind::Or(parts) => parts.iter().find_map(fixpoint_over_junction),
        FormulaKind::Not(body)
        | FormulaKind::Modal { body, .. }
        | FormulaKind::Quantified { body, .. }
        | FormulaKind::Fixpoint { body, .. } => fixpoint_over_junction(body),
        _ => None,
    }
}
