//! π-calculus processes, as pifra and RABiT write them.

use std::rc::Rc;

use super::pi_reach::reach_warning;
use crate::diagnostic::{Diagnostic, Place, Result, Source, Span};
use crate::model::{Model, Process};
use crate::syntax::{
    Operator, Precedence, ProcessFile, ProcessItem, ProcessKind, ProcessTerm, Term, Token, parse_process_file,
};

/// How far into a faulty text to look for a sign that it is a process.
const TOKENS_SEARCHED: usize = 100_000;

/// Parses a text that is not a formula, if it is meant as a process, even one with a mistake.
pub fn parse(text: &str) -> Option<Result<ProcessFile>> {
    Some(parse_process_file(text)).filter(|parsed| match parsed {
        Ok(file) => !file.definitions.is_empty() || !file.mains.is_empty(),
        Err(_) => has_process_phrase(text),
    })
}

/// Looks for a few tokens in a row that are common in processes, and that a formula has no use for.
fn has_process_phrase(text: &str) -> bool {
    use Token::*;
    // The latest tokens, with `Newline` for those before the first.
    let mut latest = [Newline; 6];
    super::format::tokens(text).take(TOKENS_SEARCHED).any(|(token, _)| {
        latest.rotate_left(1);
        latest[5] = token;
        matches!(
            latest,
            [.., Dollar, Word(_)]
                | [.., Prime, OpenAngle]
                | [.., CloseAngle, Dot]
                | [.., Dot, Number("0")]
                | [.., CloseParen, Equal]
                | [.., Newline, Word(_), Equal, OpenParen | OpenBracket | Not]
                | [.., Newline, Word(_), Equal, Word(_), OpenParen | OpenAngle | Dot | Bar | Plus]
                | [.., Newline, Word("tau" | "_t"), Dot]
                | [.., Newline, Word("TEST"), Word(_)]
                | [Newline, Word(_), OpenParen, Word(_), CloseParen, Dot]
        )
    })
}

type Processes = Vec<Rc<dyn Model>>;

/// The main process, or the two of a `TEST`, and warnings.
pub fn read(file: ProcessFile, source: &Rc<Source>) -> Result<(Processes, Vec<Diagnostic>)> {
    let ProcessFile { definitions, mut mains, precedence } = file;
    if let Some(second) = mains.get(1) {
        return Err(Diagnostic::new("this file already has a main process")
            .at(second[0].span)
            .help("keep one, or put `|` between them to run both")
            .within(source));
    }
    let grouping = ambiguity(&precedence);
    let reach = reach_warning(&definitions, &mains, precedence.tighter, &source.text);
    let place = Place::new(source, Span::default());
    let model = |main| {
        let items: Vec<_> = definitions.iter().cloned().chain([ProcessItem::Initial(main)]).collect();
        Process::new(&items, &place)
    };
    let mains = mains.pop().or_else(|| Some(vec![own_call(definitions.first()?)?]));
    let mains = mains.ok_or_else(|| Diagnostic::new("this file holds no process").during(&place))?;
    let items = definitions.iter().cloned().chain(mains.iter().cloned().map(ProcessItem::Initial));
    let missed = Process::missed_names(&Vec::from_iter(items));
    let processes = mains.into_iter().map(model).collect::<Result<Vec<_>, _>>()?;
    let mut warnings =
        Vec::from_iter(grouping.into_iter().chain(reach).chain(missed).map(|it| it.within(source)));
    // The two sides of a `TEST` share their definitions.
    let mut said = foldhash::HashSet::default();
    let mistakes = processes.iter().flat_map(Process::warnings);
    warnings.extend(mistakes.filter(|warning| said.insert(warning.place().map(|place| place.span))));
    Ok((processes.into_iter().map(|process| Rc::new(process) as Rc<dyn Model>).collect(), warnings))
}

/// A definition applied to its own parameters, as names.
fn own_call(definition: &ProcessItem) -> Option<ProcessTerm> {
    let ProcessItem::Definition { name, parameters, .. } = definition else { return None };
    let arguments = parameters.iter().cloned().map(Term::Name).collect();
    ProcessTerm::new(ProcessKind::Call { callee: name.clone(), arguments }, name.span).ok()
}

fn ambiguity(precedence: &Precedence) -> Option<Diagnostic> {
    let (reading, cause) = match precedence.tighter {
        Operator::Sum => ("`+` binds tighter than `|` here, as in pifra", "a `'` or a `!=`"),
        Operator::Parallel => ("`|` binds tighter than `+` here, as in RABiT", "no `'`"),
    };
    let warning = Diagnostic::new(format!("{reading}, because the file has {cause}"));
    Some(
        warning
            .at(precedence.mattered?)
            .help("pifra and RABiT read this differently; add brackets to settle it"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse_formula;

    fn recognises(text: &str) -> bool {
        parse_formula(&Source::new("", text)).is_err() && parse(text).is_some()
    }

    #[test]
    fn processes_are_told_from_formulas_even_with_a_mistake() {
        let processes =
            ["a<b>", "P = Q\nQ = tau.P", "P = a(x", "P = !a(x).P", "P(a) =", "a(x).", "$x", "a'<b", "TEST P"];
        for text in processes {
            assert!(recognises(text), "{text}");
        }
        let formulas =
            ["x = y", "all", "f('a)", "(mu X. <a> X", "[a(x).b] false &&", "⋀x <x>", "mu X(x = y).", ""];
        for text in formulas {
            assert!(!recognises(text), "{text}");
        }
    }
}
