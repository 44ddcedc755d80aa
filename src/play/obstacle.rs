//! Why a state does not have the step that the user asked for.

use crate::diagnostic::Diagnostic;
use crate::explain::{OpenLabel, Standing};
use crate::limits::Budget;
use crate::model::{Configuration, Filter, Freshness, Model, Origin, Transition};
use crate::name::Name;
use crate::syntax::label;
use crate::words::{count, listed, nearest};

/// Why no step has this tag and these names.
pub fn obstacle(
    model: &dyn Model,
    source: &Configuration,
    tag: &str,
    names: &[Option<Name>],
    budget: &Budget,
) -> Result<String, Diagnostic> {
    let alphabet = model.alphabet();
    if alphabet.find(tag).is_none()
        && let Some(meant) = nearest(tag, alphabet.tags().map(|tag| alphabet.text(tag)))
    {
        return Ok(format!("did you mean `{}`?", label(meant)));
    }
    let steps = |tag| source.first_transitions(model, &Filter { tag, ..Filter::default() }, 1, budget);
    let mut alike = steps(Some(tag))?;
    alike.dedup_by(|a, b| a.step == b.step);
    let instead = |transitions: &[Transition]| {
        format!("here you can take {}", listed(OpenLabel::all(model, transitions), "or"))
    };
    Ok(match alike.as_slice() {
        [] => match steps(None)?.as_slice() {
            [] => "it has no steps at all".to_owned(),
            others => instead(others),
        },
        [first, ..]
            if names.len() != first.names.len()
                && alike.iter().all(|other| other.names.len() == first.names.len()) =>
        {
            format!("that step has {}", count(first.names.len(), "name"))
        }
        [only] => wrong_name(model, source, only, names).unwrap_or_else(|| instead(&alike)),
        _ => instead(&alike),
    })
}

/// The first of `names` that cannot stand in its place on the label of `transition`.
fn wrong_name(
    model: &dyn Model,
    source: &Configuration,
    transition: &Transition,
    names: &[Option<Name>],
) -> Option<String> {
    let Transition { step, names: expected, .. } = transition;
    step.label.iter().zip(names.iter().flatten()).zip(expected).find_map(|((origin, name), expected)| {
        let wanted = match *origin {
            Origin::New(index) if step.new[index as usize] == Freshness::Global => {
                source.history.contains(name).then_some("a name never seen")?
            }
            Origin::New(_) => source.holds(model, name).then_some("a name that is not held")?,
            _ => return (name != expected).then(|| format!("it takes {expected} where you gave {name}")),
        };
        Some(format!("it needs {wanted}, and {name} is {}", Standing::of(model, source, name, |_| false)))
    })
}
