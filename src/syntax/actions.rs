//! The grammar's actions that are more than one expression.

use super::word::one_of;
use super::{
    Actual, Application, AutomatonItem, Destination, Equation, ExerciseItem, Extremum, FairTo, Formula,
    FormulaKind, Nested, Nests, Path, PathKind, Quantifier, Sort, StateTerm, Subject, Term, Word,
};
use crate::diagnostic::{Diagnostic, Result, Span};

/// Puts `last` after `earlier` under an n-ary operator.
pub fn chain<T: Nests>(
    operator: fn(Vec<Nested<T>>) -> T,
    mut earlier: Vec<Nested<T>>,
    last: Nested<T>,
    span: Span,
) -> Result<Nested<T>> {
    earlier.push(last);
    Nested::new(operator(earlier), span)
}

/// `holds on M`, `fails on M` or `hint on M`, with the text after its colon.
pub fn exercise_case(
    word: &Word,
    on: &Word,
    subject: Box<Subject>,
    text: Option<Word>,
) -> Result<ExerciseItem> {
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

pub fn number(digits: &str, span: Span) -> Result<u32> {
    digits.parse().map_err(|_| {
        Diagnostic::new("this number is too large")
            .at(span)
            .help(format!("the largest allowed is {}", u32::MAX))
    })
}

/// `state s(x)`, or `labels aldebaran`.
pub fn state_or_labels(word: &Word, state: StateTerm) -> Result<AutomatonItem> {
    if *word.text == *"labels" && state.arguments.is_empty() {
        return one_of(&state.location, &["aldebaran"]).map(|_| AutomatonItem::AldebaranLabels);
    }
    one_of(word, &["state"]).map(|_| AutomatonItem::State(state))
}

/// A variable, perhaps with its sort.
pub type Declared = (Word, Option<Word>);

fn sort(name: Word) -> Sort {
    Sort { name, values: None }
}

/// As in mCRL2, the sort in `forall x, y: D.` is that of both.
pub fn quantified(
    quantifier: Quantifier,
    declared: Vec<Declared>,
    body: Formula,
    span: Span,
) -> Result<Formula> {
    let (variables, written): (Vec<_>, Vec<_>) = declared.into_iter().unzip();
    if let (Quantifier::Fresh, Some(name)) = (quantifier, written.iter().flatten().next()) {
        return Err(Diagnostic::new("`fresh` takes no sort")
            .at(name.span)
            .help("a fresh name is in no finite sort"));
    }
    let mut sorts = Vec::from_iter(written.into_iter().map(|name| name.map(sort)));
    for index in (1..sorts.len()).rev() {
        sorts[index - 1] = sorts[index - 1].take().or_else(|| sorts[index].clone());
    }
    Formula::new(FormulaKind::Quantified { quantifier, variables, sorts, body }, span)
}

pub fn fixpoint(
    extremum: Extremum,
    variable: Word,
    bindings: Vec<(Declared, Option<Term>)>,
    body: Formula,
    span: Span,
) -> Result<Formula> {
    if bindings.iter().any(|(_, value)| value.is_some())
        && let Some(((bare, _), _)) = bindings.iter().find(|(_, value)| value.is_none())
    {
        return Err(Diagnostic::new(format!(
            "`{}` has no first value, though other parameters do",
            bare.text
        ))
        .at(bare.span)
        .help(format!("write `{} = u`, where u is a variable or a name", bare.text)));
    }
    let arguments = bindings.iter().filter_map(|(_, value)| value.clone()).collect();
    let (parameters, sorts) =
        bindings.into_iter().map(|((parameter, name), _)| (parameter, name.map(sort))).unzip();
    Formula::new(FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body }, span)
}

/// A word alone may be a variable or a formula, which only the definition that it is passed to can tell.
pub fn given(formula: Formula) -> Actual {
    match &*formula.kind {
        FormulaKind::Call { callee, arguments }
            if arguments.is_empty() && super::label(&callee.text) == *callee.text =>
        {
            Actual::Term(Term::Variable(callee.clone()))
        }
        _ => Actual::Formula(formula),
    }
}

pub fn call(callee: Word, paths: Vec<Path>, arguments: Vec<Actual>, fairness: Vec<FairTo>) -> FormulaKind {
    let term = |given: &Actual| if let Actual::Term(term) = given { Some(term.clone()) } else { None };
    match arguments.iter().map(term).collect() {
        Some(arguments) if paths.is_empty() && fairness.is_empty() => FormulaKind::Call { callee, arguments },
        _ => FormulaKind::Apply(Application { callee, paths, arguments, fairness }),
    }
}

pub fn weak(step: Path, span: Span) -> Result<Path> {
    Path::new(PathKind::Weak(step), span)
}

pub fn equation(name: Word, parameters: Vec<Word>, sign: &Word, body: Formula) -> Result<Equation> {
    let extremum = [Extremum::Least, Extremum::Greatest][one_of(sign, &["min", "max"])?];
    Ok(Equation { name, parameters, extremum, body })
}

/// A file to write, with options that must be among `known`.
pub fn destination(path: Word, options: Vec<Word>, known: &[&str]) -> Result<Destination> {
    options.iter().try_for_each(|option| one_of(option, known).map(drop))?;
    Ok(Destination { path, options })
}
