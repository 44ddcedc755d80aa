//! A formula in another tool's notation, quoted inside one of ours: `mcf "[true*] <true> true"`.

use super::formula::Formula;
use super::word::Word;
use super::{mcf, ram_c};
use crate::diagnostic::{Diagnostic, Span};

/// Reads `text`, which is between the quote marks at `span`.
pub fn quotation(dialect: &Word, text: &str, span: Span) -> Result<Formula, Diagnostic> {
    let start = span.start as usize + opening_mark(text, span);
    let formula = match &*dialect.text {
        "mcf" => mcf::parse(text, start)?,
        "fla" => ram_c::parse(text, start)?.formula,
        _ => {
            return Err(Diagnostic::new("expected an operator such as `&&` before this text")
                .at(span)
                .help("a formula of mCRL2 is quoted as `mcf \"...\"`, and one of RAM-C as `fla \"...\"`"));
        }
    };
    Ok(Formula { span: dialect.span.to(span), ..formula })
}

/// The length in bytes of the mark before `text`. A plain one is closed by a plain one.
fn opening_mark(text: &str, span: Span) -> usize {
    if span.range().len() == text.len() + 2 { 1 } else { '“'.len_utf8() }
}
