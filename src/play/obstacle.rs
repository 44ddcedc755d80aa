//! Why a state does not have the step that the user asked for.

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::explain::{Impasse, OpenLabel, Standing};
use crate::limits::Budget;
use crate::model::{Configuration, Filter, Freshness, Model, Origin, Transition, WantedStep};
use crate::name::Name;
use crate::words::nearest;

/// A move that cannot be made.
pub struct Refusal {
    pub error: Diagnostic,
    /// If the model has no such step, why not.
    pub missing: Option<Box<MissingStep>>,
}

pub struct MissingStep {
    pub wanted: WantedStep,
    pub lack: Lack,
    pub impasse: Impasse,
}

pub enum Lack {
    /// The model has no such tag, but one that is spelt much like it.
    Misspelt(String),
    /// Every step with the tag has so many names.
    Arity(usize),
    /// The only step with the tag takes the first name where the user gave the second.
    OtherName(Name, Name),
    /// It needs a name that is this fresh, and the one that was given is not.
    NotFresh(Freshness, Name, Standing),
    /// The steps with the tag or, if there are none, all that there are.
    OnlyThese(Vec<OpenLabel>),
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self { error, missing: None }
    }
}

impl Refusal {
    pub(super) fn at(self, span: Span) -> Self {
        Self { error: self.error.at(span), ..self }
    }
}

impl MissingStep {
    /// No step from `source` has this tag and these names.
    pub(super) fn new(
        model: &dyn Model,
        source: &Configuration,
        tag: &str,
        names: &[Option<Name>],
        budget: &Budget,
    ) -> Result<Self> {
        let wanted = WantedStep { tag: Some(tag.into()), names: Some(names.to_vec()) };
        Ok(Self { wanted, lack: lack(model, source, tag, names, budget)?, impasse: Impasse::default() })
    }
}

fn lack(
    model: &dyn Model,
    source: &Configuration,
    tag: &str,
    names: &[Option<Name>],
    budget: &Budget,
) -> Result<Lack> {
    let alphabet = model.alphabet();
    if alphabet.find(tag).is_none()
        && let Some(meant) = nearest(tag, alphabet.tags().map(|tag| alphabet.text(tag)))
    {
        return Ok(Lack::Misspelt(meant.to_owned()));
    }
    let steps = |tag| source.first_transitions(model, &Filter { tag, ..Filter::default() }, 1, budget);
    let mut alike = steps(Some(tag))?;
    alike.dedup_by(|a, b| a.step == b.step);
    let only = |transitions: &[Transition]| Lack::OnlyThese(OpenLabel::all(model, transitions));
    Ok(match alike.as_slice() {
        [] => only(&steps(None)?),
        [first, ..]
            if names.len() != first.names.len()
                && alike.iter().all(|other| other.names.len() == first.names.len()) =>
        {
            Lack::Arity(first.names.len())
        }
        [single] => wrong_name(model, source, single, names).unwrap_or_else(|| only(&alike)),
        _ => only(&alike),
    })
}

/// The first of `names` that cannot stand in its place on the label of `transition`.
fn wrong_name(
    model: &dyn Model,
    source: &Configuration,
    transition: &Transition,
    names: &[Option<Name>],
) -> Option<Lack> {
    let Transition { step, names: expected, .. } = transition;
    step.label.iter().zip(names.iter().flatten()).zip(expected).find_map(|((origin, name), expected)| {
        let Origin::New(index) = *origin else {
            return (name != expected).then(|| Lack::OtherName(expected.clone(), name.clone()));
        };
        let needed = step.new[index as usize];
        let is_old = if needed == Freshness::Global {
            source.history.contains(name)
        } else {
            source.holds(model, name)
        };
        is_old.then(|| Lack::NotFresh(needed, name.clone(), Standing::of(model, source, name, |_| false)))
    })
}
