//! Names for the agents of a term. Each is called after the definition that it starts as, with a number if there
//! are several: `Fork1`, `Fork2` and `Waiter`.

use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexSet;

/// The agents of a run so far, numbered from 0. None is ever renamed.
#[derive(Clone, Default)]
pub struct Roster {
    names: IndexSet<Rc<str>>,
    /// The last number that each definition has given.
    numbers: HashMap<Rc<str>, usize>,
}

impl Roster {
    /// The agents that a run starts with, each by its definition.
    pub fn new(definitions: &[&str]) -> Self {
        let (mut roster, mut copies) = (Self::default(), HashMap::<&str, usize>::default());
        definitions.iter().for_each(|definition| *copies.entry(definition).or_default() += 1);
        for &definition in definitions {
            if copies[definition] == 1 {
                roster.numbers.insert(definition.into(), 1);
                roster.names.insert(definition.into());
            } else {
                roster.add(definition, |name| copies.contains_key(name));
            }
        }
        roster
    }

    /// Adds an agent that a fork starts. More may follow, so its name has a number.
    pub fn join(&mut self, definition: &str) -> usize {
        self.add(definition, |_| false)
    }

    fn add(&mut self, definition: &str, is_reserved: impl Fn(&str) -> bool) -> usize {
        let gap = if definition.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let number = self.numbers.entry(definition.into()).or_default();
        loop {
            *number += 1;
            let name = format!("{definition}{gap}{number}");
            if !is_reserved(&name) && self.names.insert(name.into()) {
                return self.names.len() - 1;
            }
        }
    }

    pub fn name(&self, agent: usize) -> Rc<str> {
        Rc::clone(&self.names[agent])
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }
}
