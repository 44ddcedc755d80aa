//! Checks on the states that users write, which the kinds of model share.

use super::interface::Model;
use super::state::Location;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::name::Name;
use crate::syntax::{StateTerm, Term, Word};
use crate::words::count;

/// The error for a state that `model` does not have.
pub fn unknown_location(model: &dyn Model, written: &Word) -> Diagnostic {
    let locations = 0..model.locations().listed().unwrap_or(0) as u32;
    Diagnostic::new(format!("this model has no state `{}`", written.text)).at(written.span).suggest(
        &written.text,
        locations.map(|location| model.location_name(Location(location))),
        "states",
    )
}

/// The arguments of a written state, which must be `arity` names.
pub fn written_names(written: &StateTerm, arity: usize) -> Result<Vec<Name>> {
    let StateTerm { location, arguments, .. } = written;
    if arguments.len() != arity {
        let example = StateTerm::new(location.clone(), Vec::new());
        let example = crate::words::applied(example, (0..arity.min(26) as u32).map(Name::generated));
        let message = format!("`{}` holds {}, not {}", location.text, count(arity, "name"), arguments.len());
        return Err(Diagnostic::new(message).at(location.span).help(format!("write `{example}`")));
    }
    arguments.iter().map(written_name).collect()
}

pub fn written_name(term: &Term) -> Result<Name> {
    term.name().ok_or_else(|| {
        Diagnostic::new(format!("`{term}` is a variable, but a name is needed here"))
            .at(term.word().span)
            .help(format!("a name starts with a quote mark: `'{term}`"))
    })
}

pub fn missing_initial(model: Span) -> Diagnostic {
    Diagnostic::new("this model has no initial state").at(model).help("add a line such as `initial q0`")
}

pub fn second_initial(state: Span) -> Diagnostic {
    Diagnostic::new("this model already has an initial state")
        .at(state)
        .help("keep one; `check M at STATE |= ...` starts from any other")
}
