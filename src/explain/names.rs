//! What there is to know about a name at a position: which variables have it, and what the model can tell.

use std::fmt;
use std::rc::Rc;

use crate::game::{Position, Setup};
use crate::logic::Slot;
use crate::model::{Configuration, Model, RegisterName};
use crate::name::Name;
use crate::words::listed;

/// A variable of the formula, with its value.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub variable: Rc<str>,
    /// Whether an inner variable is spelled the same.
    pub is_hidden: bool,
    pub slot: Slot,
    pub name: Name,
}

impl Binding {
    /// `x`, or `the outer x`.
    pub fn called(&self) -> String {
        format!("{}{}", if self.is_hidden { "the outer " } else { "" }, self.variable)
    }
}

/// The variables in scope at `position`, outermost first.
pub fn in_scope(setup: &Setup, position: &Position) -> impl Iterator<Item = Binding> {
    let binding = |(variable, slot, is_hidden)| Binding {
        variable,
        is_hidden,
        slot,
        name: setup.name(position, slot).clone(),
    };
    setup.nnf.variables(position.node).into_iter().map(binding)
}

/// The variables that can still be read at `position`.
pub fn bindings(setup: &Setup, position: &Position) -> Vec<Binding> {
    let live = &setup.nnf.node(position.node).live;
    in_scope(setup, position).filter(|binding| live.binary_search(&binding.slot).is_ok()).collect()
}

/// What a model can tell about a name.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Held {
        register: Option<RegisterName>,
        /// Whether the state's variable is spelled like one of the formula's.
        has_namesake: bool,
    },
    Constant,
    Seen,
    Unseen,
}

impl Standing {
    /// `is_variable` says which words are variables of the formula here.
    pub fn of(
        model: &dyn Model,
        configuration: &Configuration,
        name: &Name,
        is_variable: impl Fn(&str) -> bool,
    ) -> Self {
        let Configuration { state, history, .. } = configuration;
        match state.registers.iter().position(|held| held == name) {
            Some(index) => {
                let register = model.register_name(state.orbit, index);
                let has_namesake = matches!(&register, Some(RegisterName::Variables { names, .. })
                    if names.iter().any(|name| is_variable(name)));
                Self::Held { register, has_namesake }
            }
            None if model.constants().contains(name) => Self::Constant,
            None if history.contains(name) => Self::Seen,
            None => Self::Unseen,
        }
    }
}

/// Worded here, and not in `render`, because the error for an illegal move says it too.
impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Held { register: None, .. } => write!(f, "held"),
            Self::Held { register: Some(RegisterName::Numbered(number)), .. } => {
                write!(f, "held in register {number}")
            }
            Self::Held { register: Some(RegisterName::Variables { names, has_others }), has_namesake } => {
                let whose = if *has_namesake { "the state's " } else { "" };
                write!(f, "held as {whose}{}{}", listed(names, "and"), if *has_others { " only" } else { "" })
            }
            Self::Constant => write!(f, "a constant of the model"),
            Self::Seen => write!(f, "seen before but not held"),
            Self::Unseen => write!(f, "never seen"),
        }
    }
}

/// A name that is being chosen, with all that matters about it.
#[derive(Clone)]
pub struct ChosenName {
    pub name: Name,
    /// The variables that have it already.
    pub same_as: Vec<Binding>,
    pub standing: Standing,
}

impl ChosenName {
    pub fn new(name: &Name, bindings: &[Binding], standing: Standing) -> Self {
        let same_as = bindings.iter().filter(|binding| binding.name == *name).cloned().collect();
        Self { name: name.clone(), same_as, standing }
    }
}
