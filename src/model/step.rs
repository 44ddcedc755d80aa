//! Steps in symbolic form: each stands for all the transitions that differ only in their new names.

use std::rc::Rc;

use super::state::{Configuration, Orbit};
use crate::name::Name;

/// An index into an alphabet. A label without a tag has the tag `""`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag(pub u32);

/// Where a name on a label, or in a target's register, comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    Constant(u32),
    /// A register of the source.
    Register(u32),
    /// An index into [`Step::new`].
    New(u32),
}

impl Origin {
    /// The name that it stands for, given the names of each kind.
    pub fn name<'a>(self, constants: &'a [Name], registers: &'a [Name], new: &'a [Name]) -> Option<&'a Name> {
        match self {
            Self::Constant(index) => constants.get(index as usize),
            Self::Register(index) => registers.get(index as usize),
            Self::New(index) => new.get(index as usize),
        }
    }

    pub fn register(self) -> Option<u32> {
        if let Self::Register(index) = self { Some(index) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Freshness {
    /// Neither held by the source nor a constant.
    Local,
    /// Not in the history either.
    Global,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Step {
    pub tag: Tag,
    pub label: Vec<Origin>,
    /// The names that the source does not hold. They differ from each other, and each is on the label.
    pub new: Vec<Freshness>,
    pub target: Orbit,
    /// What each register of the target holds. These differ from each other, and none is a constant.
    pub registers: Vec<Origin>,
    /// The model's own number for the transition that this comes from.
    pub rule: u32,
}

/// A step with real names.
#[derive(Clone, Debug, PartialEq)]
pub struct Transition {
    pub step: Rc<Step>,
    pub names: Vec<Name>,
    pub target: Configuration,
}

impl Transition {
    /// About how much memory it takes, in 4-byte words. Each new name copies a path in the history's tree.
    pub fn words(&self) -> usize {
        let depth = self.target.history.size().max(1).ilog2() as usize + 1;
        48 + 4 * (self.names.len() + self.target.state.registers.len()) + 24 * depth * self.step.new.len()
    }
}
