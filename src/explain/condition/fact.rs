//! Conditions, and their truth.

use super::class::{Class, NamePlace};
use super::term::{NameGroup, Referent};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// The name is in the history.
    Seen(Referent),
    /// The two are one name. A variable comes before a name, and both before what is held.
    Same(Referent, Referent),
    Among(Referent, Vec<NameGroup>),
    /// The history has so many names outside the groups, which are all that the class knows.
    OldNames {
        at_least: u32,
        besides: Vec<NameGroup>,
    },
}

/// A test, or its negation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub test: Test,
    pub is_so: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    All(Vec<Fact>),
    /// None of the other cases applies.
    Otherwise(Vec<Vec<Fact>>),
}

impl Test {
    pub fn holds(&self, class: &Class) -> bool {
        match self {
            Self::Seen(term) => !matches!(
                class.place(term),
                Some(NamePlace::Loose { is_seen: false, .. } | NamePlace::Private(_))
            ),
            Self::Same(left, right) => {
                class.place(left).is_some_and(|place| class.place(right) == Some(place))
            }
            Self::Among(term, groups) => {
                class.place(term).is_some_and(|place| groups.iter().any(|group| class.contains(group, place)))
            }
            Self::OldNames { at_least, .. } => class.old_names.least >= *at_least,
        }
    }

    /// What this test finds in `class`.
    pub fn fact_in(&self, class: &Class) -> Fact {
        Fact { test: self.clone(), is_so: self.holds(class) }
    }
}

impl Fact {
    pub fn holds(&self, class: &Class) -> bool {
        self.test.holds(class) == self.is_so
    }
}

impl Condition {
    pub const ALWAYS: Self = Self::All(Vec::new());

    pub fn holds(&self, class: &Class) -> bool {
        let all_hold = |facts: &Vec<Fact>| facts.iter().all(|fact| fact.holds(class));
        match self {
            Self::All(facts) => all_hold(facts),
            Self::Otherwise(others) => !others.iter().any(all_hold),
        }
    }
}
