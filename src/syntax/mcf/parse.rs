//! From the text of an `.mcf` file to a formula.

use super::declarations::{Declarations, Sections, split};
use super::keywords;
use super::lexer::{Symbol, Symbols, symbols, without_comments};
use super::meaning::Meaning;
use super::reach::cut_short;
use super::refusal::explain;
use super::terms::DataScope;
use super::tree::{Mcf, McfKind};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::limits::{MAX_TOKENS, with_deep_stack};
use crate::syntax::formula::{Dialect, Formula, FormulaKind, too_long};
use crate::syntax::reading::Reading;
use crate::words::joined;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/mcf.rs"
);

/// How deeply constants may be defined by one another, and how long a value may be.
const MOST_LEVELS: usize = 16;
const LONGEST_VALUE: usize = 200;

/// Such a file is told by its name alone, since much that is in it would also be a formula of ours.
pub fn is_file(source: &Source) -> bool {
    source.name.rsplit_once('.').is_some_and(|(_, ending)| ending.eq_ignore_ascii_case("mcf"))
}

/// Reads `text`, which is at the offset `start` of its source.
pub fn parse(text: &str, start: usize) -> Result<Reading> {
    let text = without_comments(text);
    let mut symbols = symbols(&text, start, MAX_TOKENS + 1);
    keywords::mark(&mut symbols);
    if symbols.len() > MAX_TOKENS {
        return Err(too_long(symbols[0].1, MAX_TOKENS));
    }
    let Sections { mut declarations, equations, formula: symbols } = split(&symbols)?;
    if symbols.is_empty() {
        return Err(Diagnostic::new("there is no formula here").at(Span::new(start, start)));
    }
    with_deep_stack(|| {
        evaluate(equations, &mut declarations);
        let tree =
            grammar::StateParser::new().parse(triples(symbols)).map_err(|error| explain(error, symbols))?;
        let cut_short = cut_short(&tree, symbols)?;
        let body = Meaning::new(&declarations, &text, start).formula(&tree)?;
        let (span, text) = (body.span, joined(text.split_whitespace(), " ").into());
        let formula = Formula::new(FormulaKind::Foreign { dialect: Dialect::Mcrl2, text, body }, span)?;
        Ok(Reading { formula, cut_short })
    })
}

fn triples<'s>(symbols: &Symbols<'s>) -> impl Iterator<Item = Result<(usize, Symbol<'s>, usize)>> {
    symbols.iter().map(|&(symbol, span)| Ok((span.start as usize, symbol, span.end as usize)))
}

/// A data expression, read as `val(…)`, since LALRPOP would write a whole parser for a second entry.
fn data(symbols: &Symbols<'_>) -> Option<Mcf> {
    let fixed = |text| Ok((0, Symbol::Fixed(text), 0));
    let wrapped = ["val", "("].map(fixed).into_iter().chain(triples(symbols)).chain([fixed(")")]);
    let McfKind::Val(data) = &*grammar::StateParser::new().parse(wrapped).ok()?.kind else { return None };
    Some(data.clone())
}

/// Finds the constants. One that has several equations, or a value to be computed, stays a function.
fn evaluate<'s>(mut equations: Vec<(&'s str, &Symbols<'s>)>, declarations: &mut Declarations<'s>) {
    equations.sort_by_key(|(constant, _)| *constant);
    let sole = equations.chunk_by(|one, next| one.0 == next.0).filter_map(|equations| match equations {
        [(constant, value)] => Some((*constant, data(value)?)),
        _ => None,
    });
    let mut pending = Vec::from_iter(sole);
    declarations.functions.extend(equations.iter().map(|(constant, _)| *constant));
    for _ in 0..MOST_LEVELS {
        pending.retain(|(constant, value)| {
            let term = DataScope { declarations, variables: Vec::new() }.term(value).ok();
            let text =
                term.map(|term| term.word().text.to_string()).filter(|text| text.len() <= LONGEST_VALUE);
            text.map(|text| declarations.constants.insert(constant, text)).is_none()
        });
    }
}
