//! The rules of CCS: which steps a state has, which agents take each, and where it leads.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::terms::{CcsAction, CcsTerm, TermId, Terms};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedSet;

/// Something that an agent can do, whatever is around it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CcsOffer {
    pub action: CcsAction,
    pub prefix: TermId,
    /// The state that the agent becomes.
    pub next: TermId,
    /// The last definition that is unfolded to get to the prefix.
    pub through: Option<u32>,
}

/// An agent, counted from the left, and its part in a step.
pub type Mover = (usize, CcsOffer);

#[derive(Clone, Copy)]
pub struct CcsStep {
    pub action: CcsAction,
    pub mover: Mover,
    /// In a handshake, the agent further to the right, and its action as it reaches the bar.
    pub partner: Option<(Mover, CcsAction)>,
}

impl CcsStep {
    fn has_mover_in(&self, agents: Range<usize>) -> bool {
        agents.contains(&self.mover.0)
            || self.partner.as_ref().is_some_and(|((agent, _), _)| agents.contains(agent))
    }

    pub fn movers(self) -> impl Iterator<Item = Mover> {
        [self.mover].into_iter().chain(self.partner.map(|(partner, _)| partner))
    }
}

#[derive(Default)]
pub struct CcsRules {
    pub terms: Terms,
    /// Each definition's body, as it is written.
    pub bodies: Vec<TermId>,
    states: HashMap<TermId, TermId>,
    offers: HashMap<TermId, Rc<[CcsOffer]>>,
}

impl CcsRules {
    /// The state that a written term stands for. A call stays a call if it is one agent.
    pub fn state(&mut self, written: TermId, budget: &Budget) -> Result<TermId> {
        if let Some(&state) = self.states.get(&written) {
            return Ok(state);
        }
        let state = match self.terms.get(written).clone() {
            CcsTerm::Parallel(parts) => {
                let parts =
                    parts.iter().map(|&part| self.state(part, budget)).collect::<Result<Vec<_>, _>>()?;
                self.terms.parallel(parts, budget)?
            }
            CcsTerm::Under(inner, filter) => {
                let inner = self.state(inner, budget)?;
                self.terms.under(inner, filter, budget)?
            }
            CcsTerm::Call(definition) => {
                let body = self.state(self.bodies[definition], budget)?;
                let is_agent =
                    matches!(self.terms.get(body), CcsTerm::Call(_) | CcsTerm::Prefix(..) | CcsTerm::Sum(_));
                if is_agent { written } else { body }
            }
            _ => written,
        };
        self.states.insert(written, state);
        Ok(state)
    }

    /// The same, if it has been worked out.
    pub fn known_state(&self, written: CcsTerm) -> Option<TermId> {
        self.states.get(&self.terms.find(&written)?).copied()
    }

    /// The rules for a prefix, a sum and a call.
    pub fn offers(&mut self, agent: TermId, budget: &Budget) -> Result<Rc<[CcsOffer]>> {
        if let Some(offers) = self.offers.get(&agent) {
            return Ok(Rc::clone(offers));
        }
        let mut offers = OrderedSet::default();
        let (alternatives, through) = match self.terms.get(agent).clone() {
            CcsTerm::Prefix(action, next) => {
                offers.insert(CcsOffer {
                    action,
                    prefix: agent,
                    next: self.state(next, budget)?,
                    through: None,
                });
                (Box::default(), None)
            }
            CcsTerm::Sum(summands) => (summands, None),
            CcsTerm::Call(definition) => (Box::from([self.bodies[definition]]), Some(definition as u32)),
            _ => unreachable!("an agent is sequential"),
        };
        for &alternative in alternatives.iter() {
            let state = self.state(alternative, budget)?;
            for step in self.steps(state, budget)? {
                let (next, (_, offer)) = (self.target(state, step, budget)?, step.mover);
                offers.insert(CcsOffer {
                    action: step.action,
                    next,
                    through: offer.through.or(through),
                    ..offer
                });
            }
        }
        budget.new_orbit(8 * offers.len())?;
        Ok(Rc::clone(self.offers.entry(agent).or_insert(offers.into_iter().collect())))
    }

    pub fn steps(&mut self, state: TermId, budget: &Budget) -> Result<Vec<CcsStep>> {
        let agents = self.terms.agents(state);
        let offers =
            agents.into_iter().map(|agent| self.offers(agent, budget)).collect::<Result<Vec<_>, _>>()?;
        self.steps_from(state, &offers, budget)
    }

    /// The steps that `state` has if its agents make these `offers`.
    pub fn steps_from(
        &self,
        state: TermId,
        offers: &[Rc<[CcsOffer]>],
        budget: &Budget,
    ) -> Result<Vec<CcsStep>> {
        let mut steps = Vec::with_capacity(32);
        self.combine(state, 0, offers, &mut steps, budget).map(|()| steps)
    }

    /// The rules for a bar, a restriction and a relabelling. `first` is the number of the first agent of `state`.
    fn combine(
        &self,
        state: TermId,
        mut first: usize,
        offers: &[Rc<[CcsOffer]>],
        steps: &mut Vec<CcsStep>,
        budget: &Budget,
    ) -> Result<()> {
        let start = steps.len();
        match self.terms.get(state) {
            CcsTerm::Nil => {}
            CcsTerm::Parallel(parts) => {
                let mut handshakes = Vec::new();
                for &part in parts.iter() {
                    let middle = steps.len();
                    self.combine(part, first, offers, steps, budget)?;
                    first += self.terms.agent_count(part);
                    for right in steps[middle..].iter().filter(|step| step.action != CcsAction::Tau) {
                        let (wanted, partner) =
                            (right.action.complement(), Some((right.mover, right.action)));
                        for left in steps[start..middle].iter().filter(|left| left.action == wanted) {
                            handshakes.push(CcsStep { action: CcsAction::Tau, partner, ..*left });
                        }
                        budget.tick()?;
                    }
                    budget.table_size(32 * (steps.len() + handshakes.len()), "moves")?;
                }
                steps.append(&mut handshakes);
            }
            &CcsTerm::Under(inner, filter) => {
                self.combine(inner, first, offers, steps, budget)?;
                let filter = &self.terms.filters[filter];
                let mut kept = start;
                for index in start..steps.len() {
                    if let Some(action) = filter.apply(steps[index].action) {
                        steps[kept] = CcsStep { action, ..steps[index] };
                        kept += 1;
                    }
                }
                steps.truncate(kept);
            }
            _ => {
                let alone = |&offer: &CcsOffer| CcsStep {
                    action: offer.action,
                    mover: (first, offer),
                    partner: None,
                };
                steps.extend(offers[first].iter().map(alone));
            }
        }
        Ok(())
    }

    /// `state` with each mover replaced by what it becomes. The operators around them stay.
    pub fn target(&mut self, state: TermId, step: CcsStep, budget: &Budget) -> Result<TermId> {
        self.replace(state, 0, &step, budget)
    }

    /// `state` must have a mover in it.
    fn replace(
        &mut self,
        state: TermId,
        mut first: usize,
        step: &CcsStep,
        budget: &Budget,
    ) -> Result<TermId> {
        match self.terms.get(state) {
            CcsTerm::Parallel(parts) => {
                let mut parts = parts.to_vec();
                for part in &mut parts {
                    let count = self.terms.agent_count(*part);
                    if step.has_mover_in(first..first + count) {
                        *part = self.replace(*part, first, step, budget)?;
                    }
                    first += count;
                }
                self.terms.parallel(parts, budget)
            }
            &CcsTerm::Under(inner, filter) => {
                let inner = self.replace(inner, first, step, budget)?;
                self.terms.under(inner, filter, budget)
            }
            _ => Ok(step.movers().find(|(agent, _)| *agent == first).expect("a mover is in it").1.next),
        }
    }
}
