//! π-calculus processes, as pifra and RABiT write them.

use std::rc::Rc;

use super::Content;
use crate::model::{Model, Process};
use crate::syntax::lexer::Lexer;
use crate::syntax::{
    Diagnostic, Fault, Operator, Place, Precedence, ProcessFile, ProcessItem, ProcessKind, ProcessTerm,
    Source, Span, Term, Token, parse_formula, parse_process_file,
};

/// Whether `text` is a process rather than a formula. If it is neither, the one that it is for longer.
pub fn recognises(text: &str) -> bool {
    let source = Source::new("", text);
    let Err(as_formula) = parse_formula(&source) else { return false };
    let reach = |error: Diagnostic| match error.fault {
        Fault::Limit => u32::MAX,
        _ => error.within(&source).place().map_or(0, |place| place.span.start),
    };
    match parse_process_file(text) {
        Ok(file) => !file.definitions.is_empty() || !file.mains.is_empty(),
        Err(as_process) => has_process_symbol(text) || reach(as_process) > reach(as_formula),
    }
}

/// A restriction `$x`, or pifra's output `a'<`.
fn has_process_symbol(text: &str) -> bool {
    Lexer::new(text).zip(Lexer::new(text).skip(1)).any(|((first, _), (second, _))| {
        matches!((first, second), (Token::Dollar, Token::Word(_)) | (Token::Prime, Token::OpenAngle))
    })
}

pub fn read(source: &Rc<Source>) -> Result<Content, Diagnostic> {
    let ProcessFile { definitions, mut mains, precedence } =
        parse_process_file(&source.text).map_err(|error| error.within(source))?;
    if let Some(second) = mains.get(1) {
        return Err(Diagnostic::new("this file already has a main process")
            .at(second[0].span)
            .help("keep one, or put `|` between them to run both")
            .within(source));
    }
    let place = Place::new(source, Span::default());
    let model = |main| {
        let items: Vec<_> = definitions.iter().cloned().chain([ProcessItem::Initial(main)]).collect();
        Ok(Rc::new(Process::new(&items, &place)?) as Rc<dyn Model>)
    };
    let mains = mains.pop().or_else(|| Some(vec![own_call(definitions.first()?)?]));
    let mains = mains.ok_or_else(|| Diagnostic::new("this file holds no process").during(&place))?;
    Ok(Content::Models {
        models: mains.into_iter().map(model).collect::<Result<_, Diagnostic>>()?,
        warnings: ambiguity(&precedence).map(|warning| warning.within(source)).into_iter().collect(),
    })
}

/// A definition applied to its own parameters, as names.
fn own_call(definition: &ProcessItem) -> Option<ProcessTerm> {
    let ProcessItem::Definition { name, parameters, .. } = definition else { return None };
    let arguments = parameters.iter().cloned().map(Term::Name).collect();
    ProcessTerm::new(ProcessKind::Call { callee: name.clone(), arguments }, name.span).ok()
}

fn ambiguity(precedence: &Precedence) -> Option<Diagnostic> {
    let (reading, cause) = match precedence.tighter {
        Operator::Sum => ("`+` binds tighter than `|` here, as in pifra", "a"),
        Operator::Parallel => ("`|` binds tighter than `+` here, as in RABiT", "no"),
    };
    let warning = Diagnostic::new(format!("{reading}, because the file has {cause} `'`"));
    Some(
        warning
            .at(precedence.mattered?)
            .help("pifra and RABiT read this differently; add brackets to settle it"),
    )
}
