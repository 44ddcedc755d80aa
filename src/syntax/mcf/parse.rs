//! From the text of an `.mcf` file to a formula.

use super::declarations::split;
use super::lexer::{symbols, without_comments};
use super::meaning::Meaning;
use super::reach::cut_short;
use super::refusal::explain;
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::limits::{MAX_TOKENS, with_deep_stack};
use crate::syntax::formula::{Dialect, Formula, FormulaKind, too_long};
use crate::syntax::reading::Reading;
use crate::words::joined;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/mcf.rs"
);

/// Such a file is told by its name alone, since much that is in it would also be a formula of ours.
pub fn is_file(source: &Source) -> bool {
    source.name.rsplit_once('.').is_some_and(|(_, ending)| ending.eq_ignore_ascii_case("mcf"))
}

/// Reads `text`, which is at the offset `start` of its source.
pub fn parse(text: &str, start: usize) -> Result<Reading, Diagnostic> {
    let text = without_comments(text);
    let symbols = symbols(&text, start, MAX_TOKENS + 1);
    if symbols.len() > MAX_TOKENS {
        return Err(too_long(symbols[0].1, MAX_TOKENS));
    }
    let (declarations, symbols) = split(&symbols)?;
    if symbols.is_empty() {
        return Err(Diagnostic::new("there is no formula here").at(Span::new(start, start)));
    }
    with_deep_stack(|| {
        let triples =
            symbols.iter().map(|&(symbol, span)| Ok((span.start as usize, symbol, span.end as usize)));
        let tree = grammar::StateParser::new().parse(triples).map_err(|error| explain(error, symbols))?;
        let cut_short = cut_short(&tree, symbols)?;
        let body = Meaning::new(&declarations, &text, start).formula(&tree)?;
        let (span, text) = (body.span, joined(text.split_whitespace(), " ").into());
        let formula = Formula::new(FormulaKind::Foreign { dialect: Dialect::Mcrl2, text, body }, span)?;
        Ok(Reading { formula, cut_short })
    })
}
