//! A state as terms again, and what the labels of its steps leave unsaid.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::meter::Meter;
use super::names::Value;
use super::normalise::Normaliser;
use super::offers::{Action, Offers};
use super::program::Program;
use super::steps::{Steps, Tags};
use super::threads::{Thread, Threads};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::{Orbit, Step};

#[derive(Clone, Copy)]
pub enum Detail {
    Nothing,
    Communication { channel: Value, name: Value },
    Revealed(Value),
}

pub struct Details {
    /// Each step, without its rule.
    pub steps: IndexMap<Step, Detail, RandomState>,
    /// The state's private names, then those that are restricted within its threads.
    pub privates: Vec<Value>,
}

pub struct Unfolded {
    pub threads: Threads,
    pub parts: Vec<Thread>,
    /// In the order in which they first occur.
    pub privates: Vec<Value>,
}

impl Unfolded {
    pub fn new(normaliser: &mut Normaliser, orbit: Orbit) -> Self {
        normaliser.load(orbit);
        let (Normaliser { soup, components, .. }, mut threads) = (&*normaliser, Threads::default());
        let parts = soup.parts.iter();
        let parts = parts
            .map(|&part| {
                threads.add(components.pattern(part.component).subterm, soup.values(components, part))
            })
            .collect();
        let privates: IndexSet<Value, RandomState> =
            threads.values.iter().copied().filter(|value| !value.atom.is_public()).collect();
        threads.restrict_from(soup.privates);
        Self { threads, parts, privates: privates.into_iter().collect() }
    }

    /// For the `steps` of this state.
    pub fn details(
        mut self,
        program: &Program,
        steps: &Steps,
        tags: Tags,
        budget: &Budget,
    ) -> Result<Details, Diagnostic> {
        let (mut offers, mut first_offers, meter) = (Offers::default(), Vec::new(), &mut Meter::free(budget));
        for (place, &part) in self.parts.iter().enumerate() {
            first_offers.push(offers.list.len());
            // Copies are adjacent, and no step needs a third.
            let is_same = |other: Thread| {
                other.subterm == part.subterm && self.threads.names(other) == self.threads.names(part)
            };
            if place < 2 || !is_same(self.parts[place - 2]) {
                offers.open(program, &mut self.threads, part, meter, |_| false)?;
            }
        }
        let steps = steps.list.iter().map(|found| {
            let mut step = Step::default();
            steps.write(found, tags, &mut step);
            let offer = offers.list[first_offers[found.cause.part as usize] + found.cause.offer as usize];
            let detail = match offer.action {
                Action::Output { channel, name } if step.label.is_empty() => {
                    Detail::Communication { channel, name }
                }
                Action::Output { name, .. } if !name.atom.is_public() => Detail::Revealed(name),
                _ => Detail::Nothing,
            };
            (Step { rule: 0, ..step }, detail)
        });
        self.privates.append(&mut self.threads.restricted);
        Ok(Details { steps: steps.collect(), privates: self.privates })
    }
}
