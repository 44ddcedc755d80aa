//! What a move of the model-checking game does, and what the player who must make one is asked.

use std::rc::Rc;

use super::names::{Binding, ChosenName, Standing, bindings, in_scope};
use super::part::chooser_claims;
use super::steps::ShownStep;
use crate::game::{Choice, Position, Setup};
use crate::logic::{Action, Form, Kind};
use crate::name::Name;

#[derive(Clone)]
pub enum Act {
    /// A fixpoint unfolds. That of a repetition has no variable, and the user never wrote it.
    Unfold {
        variable: Option<Rc<str>>,
        arguments: Vec<Binding>,
    },
    /// И gives its variable a name.
    Fresh {
        variable: Rc<str>,
        name: ChosenName,
    },
    Pick {
        variable: Rc<str>,
        name: ChosenName,
        /// The sort that the name is a value of.
        sort: Option<Rc<str>>,
    },
    Step(ShownStep),
    /// The play goes on with `formula`, a part of a junction.
    Part {
        formula: String,
        role: PartRole,
    },
}

/// What choosing a part of a junction amounts to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PartRole {
    Claimed,
    Doubted,
    /// The negated left side of `=>`.
    DeniedPremise,
    Conclusion,
    StopsRepeating,
    Repeats,
    /// One side of `|` in a regular modality.
    Branch,
}

impl Act {
    pub fn of(setup: &Setup, position: &Position, choice: &Choice) -> Self {
        let (model, configuration) = (&*setup.model, &position.configuration);
        match (setup.kind(position), choice) {
            (Kind::Pick { owner, variable, range, .. }, Choice::Name(name)) => {
                let bindings = bindings(setup, position);
                let is_variable =
                    |word: &str| **variable == *word || bindings.iter().any(|other| *other.variable == *word);
                let name =
                    ChosenName::new(name, &bindings, Standing::of(model, configuration, name, is_variable));
                let (variable, sort) =
                    (Rc::clone(variable), range.as_ref().map(|range| Rc::clone(&range.sort)));
                match owner {
                    Some(_) => Self::Pick { variable, name, sort },
                    None => Self::Fresh { variable, name },
                }
            }
            (Kind::Modal { action, .. }, Choice::Step(transition)) => {
                let slots = if let Action::Is(_) = action { action.slots() } else { Vec::new() };
                let fixed: Vec<&Name> = slots.into_iter().map(|slot| setup.name(position, slot)).collect();
                let bindings = bindings(setup, position);
                Self::Step(ShownStep::under(model, configuration, transition, &bindings, &fixed))
            }
            (Kind::Junction { .. }, &Choice::Part(index)) => {
                let (formula, role) = chosen_part(setup, position, index);
                Self::Part { formula, role }
            }
            (Kind::Unfold { fixpoint, .. }, Choice::Unfold) => {
                let fixpoint = &setup.nnf.fixpoints[*fixpoint];
                let arguments =
                    in_scope(setup, position).filter(|bound| bound.slot >= fixpoint.first_parameter);
                Self::Unfold { variable: fixpoint.variable.clone(), arguments: arguments.collect() }
            }
            _ => unreachable!("a choice is of the kind that its position asks for"),
        }
    }
}

/// The text of a part of the junction at `position`, and what choosing it amounts to.
pub fn chosen_part(setup: &Setup, position: &Position, index: usize) -> (String, PartRole) {
    let (node, written) = (setup.nnf.node(position.node), || setup.nnf.part_text(position.node, index));
    match (node.written.form, index) {
        (Form::Implication, 0) => (format!("!({})", written()), PartRole::DeniedPremise),
        (Form::Implication, _) => (written(), PartRole::Conclusion),
        (Form::Path { repeats: true, .. }, 0) => {
            (setup.nnf.text(node.kind.parts()[0]), PartRole::StopsRepeating)
        }
        (Form::Path { repeats: true, .. }, _) => (written(), PartRole::Repeats),
        (Form::Path { .. }, _) => (written(), PartRole::Branch),
        _ if chooser_claims(setup, position) => (written(), PartRole::Claimed),
        _ => (written(), PartRole::Doubted),
    }
}

pub struct Question {
    pub about: Subject,
    /// Whether the player wants the part, as it is written, to be true.
    pub claims: bool,
    pub is_negated: bool,
}

/// What is to be chosen.
pub enum Subject {
    Name {
        variable: Rc<str>,
    },
    Step,
    /// Whether to go round a repetition once more.
    Rounds,
    Branch,
    Implication,
    Direction,
    Part,
}

impl Question {
    pub fn at(setup: &Setup, position: &Position) -> Self {
        let node = setup.nnf.node(position.node);
        let about = match (&node.kind, node.written.form) {
            (Kind::Pick { variable, .. }, _) => Subject::Name { variable: Rc::clone(variable) },
            (Kind::Modal { .. }, _) => Subject::Step,
            (_, Form::Path { repeats: true, .. }) => Subject::Rounds,
            (_, Form::Path { .. }) => Subject::Branch,
            (_, Form::Implication) => Subject::Implication,
            (_, Form::Equivalence) => Subject::Direction,
            _ => Subject::Part,
        };
        Self { about, claims: chooser_claims(setup, position), is_negated: node.written.negated }
    }
}
