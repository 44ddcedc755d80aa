//! Ways to speak of a name without giving it.

use std::rc::Rc;

use crate::model::Holder;
use crate::name::Name;

/// A variable of the formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: Rc<str>,
    /// How many inner variables of the same name hide it.
    pub hidden_by: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    Variable(Variable),
    /// A name that the formula or the model spells out.
    Name(Name),
    /// What the state has in one of its registers or variables.
    Held(Holder),
}

/// Several names at once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NameGroup {
    /// All that the state holds, the model's constants included.
    Held,
    Constants,
    /// All the names that the formula spells out.
    Formula,
    Only(Referent),
}
