//! The grammar's actions that are more than one expression.

use super::{Destination, ExerciseItem, Extremum, Formula, FormulaKind, Nested, Nests, Subject, Term, Word};
use crate::diagnostic::{Diagnostic, Span};

/// Puts `last` after `earlier` under an n-ary operator.
pub fn chain<T: Nests>(
    operator: fn(Vec<Nested<T>>) -> T,
    mut earlier: Vec<Nested<T>>,
    last: Nested<T>,
    span: Span,
) -> Result<Nested<T>, Diagnostic> {
    earlier.push(last);
    Nested::new(operator(earlier), span)
}

/// Checks a word that is a keyword only in its place, and gives its index among `choices`.
pub fn one_of(word: &Word, choices: &[&str]) -> Result<usize, Diagnostic> {
    choices.iter().position(|choice| **choice == *word.text).ok_or_else(|| {
        let wanted = crate::words::listed(choices.iter().map(|choice| format!("`{choice}`")), "or");
        let error = Diagnostic::new(format!("expected {wanted}, found `{}`", word.text)).at(word.span);
        match crate::words::nearest(&word.text, choices.iter().chain(&["initial"])) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    })
}

/// `holds on M`, `fails on M` or `hint on M`, with the text after its colon.
pub fn exercise_case(
    word: &Word,
    on: &Word,
    subject: Subject,
    text: Option<Word>,
) -> Result<ExerciseItem, Diagnostic> {
    let kind = one_of(word, &["holds", "fails", "hint"])?;
    one_of(on, &["on"])?;
    match (kind, text) {
        (2, Some(text)) => Ok(ExerciseItem::Hint { text, case: Some(subject) }),
        (2, None) => Err(Diagnostic::new("this hint has no text")
            .at(subject.span)
            .help("write `hint on MODEL: \"TEXT\"`")),
        (_, reason) => Ok(ExerciseItem::Case { holds: kind == 0, subject, reason }),
    }
}

pub fn number(digits: &str, span: Span) -> Result<u32, Diagnostic> {
    digits.parse().map_err(|_| {
        Diagnostic::new("this number is too large")
            .at(span)
            .help(format!("the largest allowed is {}", u32::MAX))
    })
}

pub fn fixpoint(
    extremum: Extremum,
    variable: Word,
    bindings: Vec<(Word, Option<Term>)>,
    body: Formula,
    span: Span,
) -> Result<Formula, Diagnostic> {
    if bindings.iter().any(|(_, value)| value.is_some())
        && let Some((bare, _)) = bindings.iter().find(|(_, value)| value.is_none())
    {
        return Err(Diagnostic::new(format!(
            "`{}` has no first value, though other parameters do",
            bare.text
        ))
        .at(bare.span)
        .help(format!("write `{} = u`, where u is a variable or a name", bare.text)));
    }
    let arguments = bindings.iter().filter_map(|(_, value)| value.clone()).collect();
    let parameters = bindings.into_iter().map(|(parameter, _)| parameter).collect();
    Formula::new(FormulaKind::Fixpoint { extremum, variable, parameters, arguments, body }, span)
}

/// A file to write, with options that must be among `known`.
pub fn destination(path: Word, options: Vec<Word>, known: &[&str]) -> Result<Destination, Diagnostic> {
    options.iter().try_for_each(|option| one_of(option, known).map(drop))?;
    Ok(Destination { path, options })
}
