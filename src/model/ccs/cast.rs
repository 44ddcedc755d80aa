//! The agents of a CCS term, as they follow a run. No law of a state reorders them, so each is known by its place.

use std::rc::Rc;

use indexmap::IndexSet;

use super::program::CcsProgram;
use super::rules::{CcsOffer, CcsRules, CcsStep, Mover};
use super::terms::{CcsAction, CcsTerm, LabelId, TermId};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::limits::Budget;
use crate::model::{Cast, Followed, Hindrance, Member, Orbit, Origin, Roster, Status, Transition, Wait};

/// One of a state's sequential parts.
#[derive(Clone)]
struct Seat {
    agent: usize,
    /// The definition that the agent is called after.
    origin: usize,
    /// How far the agent has got in the text.
    from: Place,
}

#[derive(Clone)]
pub struct CcsCast {
    program: Rc<CcsProgram>,
    hidden: Rc<[LabelId]>,
    state: TermId,
    seats: Vec<Seat>,
    roster: Roster,
}

/// The definition that each agent of `state` is a call of, or else `otherwise`.
fn origins(program: &CcsProgram, state: TermId, otherwise: usize) -> Vec<usize> {
    let terms = &program.rules.borrow().terms;
    let origin =
        |agent| if let CcsTerm::Call(definition) = *terms.get(agent) { definition } else { otherwise };
    terms.agents(state).into_iter().map(origin).collect()
}

/// For the agents that `definition` starts with. One that is written out is called after the definition around it,
/// and in `Left = Cell[a/b]` it is `Left`.
fn written_origins(program: &CcsProgram, definition: usize) -> Vec<usize> {
    let (rules, mut origins) = (program.rules.borrow(), Vec::new());
    let mut ahead = vec![(CcsTerm::Call(definition), definition)];
    while let Some((term, around)) = ahead.pop() {
        let agents = rules.known_state(term.clone()).map_or(0, |state| rules.terms.agent_count(state));
        let mut go_into = |id: TermId, around| ahead.push((rules.terms.get(id).clone(), around));
        match term {
            _ if agents == 0 => {}
            CcsTerm::Call(called) if agents == 1 => origins.push(called),
            CcsTerm::Call(called) => go_into(rules.bodies[called], called),
            CcsTerm::Parallel(parts) => parts.iter().rev().for_each(|&part| go_into(part, around)),
            CcsTerm::Under(inner, _) => go_into(inner, around),
            _ => origins.push(around),
        }
    }
    origins
}

/// For each agent of `state`, the one of those that `definition` starts with which it can have been, in their order.
/// So a cast that begins in the middle of a run has the names of one that began at its start.
fn places_among_the_first(program: &CcsProgram, definition: usize, state: TermId) -> Option<Vec<usize>> {
    let rules = program.rules.borrow();
    let (first, now) =
        (rules.terms.agents(rules.known_state(CcsTerm::Call(definition))?), rules.terms.agents(state));
    let mut unclaimed = first.iter().enumerate();
    let claim =
        |agent: &TermId| unclaimed.find(|&(_, it)| it == agent || futures(&rules, *it).contains(agent));
    now.iter().map(claim).map(|found| Some(found?.0)).collect()
}

impl CcsCast {
    pub fn new(program: Rc<CcsProgram>, hidden: Rc<[LabelId]>, definition: usize, start: Orbit) -> Self {
        let state = program.term(start);
        let (origins, agents) = match places_among_the_first(&program, definition, state) {
            Some(places) => (written_origins(&program, definition), places),
            None => {
                let origins = origins(&program, state, definition);
                let agents = Vec::from_iter(0..origins.len());
                (origins, agents)
            }
        };
        let roster = Roster::new(&Vec::from_iter(origins.iter().map(|&origin| &**program.name(origin))));
        let seat = |agent: usize| {
            let origin = origins[agent];
            Seat { agent, origin, from: program.definitions[origin].place.clone() }
        };
        let seats = agents.into_iter().map(seat).collect();
        Self { program, hidden, state, seats, roster }
    }

    fn place(&self, (seat, offer): Mover) -> Place {
        let from = offer.through.map_or(&self.seats[seat].from, |definition| {
            &self.program.definitions[definition as usize].place
        });
        self.program.place(offer.prefix, Some(from)).unwrap_or_else(|| from.clone())
    }

    /// The seats that a mover becomes. It goes on as the one that comes round again, or else as the first.
    fn successors(&self, mover @ (seat, offer): Mover, roster: &mut Roster) -> Vec<Seat> {
        let (Seat { agent, origin: own, .. }, mut from) = (self.seats[seat].clone(), self.place(mover));
        from.span.start = from.span.end;
        let origins = origins(&self.program, offer.next, own);
        let terms = &self.program.rules.borrow().terms;
        let heir =
            terms.agents(offer.next).iter().position(|&it| *terms.get(it) == CcsTerm::Call(own)).unwrap_or(0);
        let seat = |(place, origin)| match place == heir {
            true => Seat { agent, origin: own, from: from.clone() },
            false => Seat { agent: roster.join(self.program.name(origin)), origin, from: from.clone() },
        };
        origins.into_iter().enumerate().map(seat).collect()
    }

    fn has_label(&self, step: CcsStep, transition: &Transition) -> bool {
        let is_hidden = step.action.label().is_some_and(|label| self.hidden.contains(&label));
        match if is_hidden { CcsAction::Tau } else { step.action } {
            CcsAction::Output(label) => transition.step.label == [Origin::Constant(label)],
            action => transition.step.tag == CcsProgram::tag(action),
        }
    }
}

/// Each written term that `agent` may ever come to.
fn futures(rules: &CcsRules, agent: TermId) -> IndexSet<TermId> {
    let (mut met, mut done) = (IndexSet::from([agent]), 0);
    while let Some(&id) = met.get_index(done) {
        match rules.terms.get(id) {
            CcsTerm::Nil => {}
            CcsTerm::Call(definition) => _ = met.insert(rules.bodies[*definition]),
            CcsTerm::Prefix(_, inner) | CcsTerm::Under(inner, _) => _ = met.insert(*inner),
            CcsTerm::Sum(operands) | CcsTerm::Parallel(operands) => met.extend(operands.iter()),
        }
        done += 1;
    }
    met
}

/// An offer for each action of those.
fn future_offers(rules: &CcsRules, agent: TermId) -> Rc<[CcsOffer]> {
    let action = |id| if let CcsTerm::Prefix(action, _) = *rules.terms.get(id) { Some(action) } else { None };
    let actions = IndexSet::<_>::from_iter(futures(rules, agent).into_iter().filter_map(action));
    actions.into_iter().map(|action| CcsOffer { action, prefix: agent, next: agent, through: None }).collect()
}

impl Cast for CcsCast {
    fn members(&self) -> Vec<Member> {
        let finished =
            |agent| Member { name: self.roster.name(agent), state: "0".to_owned(), status: Status::Finished };
        let mut members = Vec::from_iter((0..self.roster.count()).map(finished));
        for (seat, term) in self.seats.iter().zip(self.program.rules.borrow().terms.agents(self.state)) {
            (members[seat.agent].state, members[seat.agent].status) =
                (self.program.text(term), Status::Active);
        }
        members
    }

    /// Only the restrictions around the whole state hold for all its agents.
    fn private_names(&self) -> Vec<String> {
        let (terms, mut id, mut names) = (&self.program.rules.borrow().terms, self.state, Vec::new());
        while let CcsTerm::Under(inner, filter) = *terms.get(id) {
            let blocked = terms.filters[filter].images.iter().filter(|(_, image)| image.is_none());
            names.extend(blocked.map(|&(label, _)| self.program.labels[label as usize].to_string()));
            id = inner;
        }
        names
    }

    fn follow(&self, transition: &Transition, budget: &Budget) -> Result<Followed> {
        let (state, mut fitting) = (self.program.term(transition.target.state.orbit), Vec::new());
        let steps = self.program.rules.borrow_mut().steps(self.state, budget)?;
        for step in steps.into_iter().filter(|&step| self.has_label(step, transition)) {
            if self.program.rules.borrow_mut().target(self.state, step, budget)? == state {
                fitting.push(step);
            }
        }
        let step = *fitting.first().ok_or_else(|| Diagnostic::bug("no agent takes this step"))?;
        let (mut seats, mut roster) = (self.seats.clone(), self.roster.clone());
        let mut movers = Vec::from_iter(step.movers());
        let successors =
            Vec::from_iter(movers.iter().map(|&mover| (mover.0, self.successors(mover, &mut roster))));
        successors.into_iter().rev().for_each(|(seat, after)| _ = seats.splice(seat..=seat, after));
        // A handshake goes by its label's plain name, and a silent step of one agent by what the agent wrote.
        let told = match (step.partner, step.action) {
            (Some((_, sent @ CcsAction::Output(_))), _) => {
                movers.reverse();
                sent.complement()
            }
            (Some((_, received)), _) => received,
            (None, CcsAction::Tau) => step.mover.1.action,
            (None, visible) => visible,
        };
        let others = fitting[1..].iter().flat_map(|other| other.movers());
        let mut rules = Vec::from_iter(movers.iter().map(|&mover| self.place(mover)));
        for place in others.map(|mover| self.place(mover)) {
            rules.extend(rules.iter().all(|known| known.span != place.span).then_some(place));
        }
        Ok(Followed {
            movers: movers.iter().map(|&(seat, _)| self.roster.name(self.seats[seat].agent)).collect(),
            message: self.program.action_text(told),
            rules,
            next: Rc::new(Self { state, seats, roster, ..self.clone() }),
        })
    }

    fn waits(&self, budget: &Budget) -> Result<Vec<Wait>> {
        let rules = &mut *self.program.rules.borrow_mut();
        let (agents, name) =
            (rules.terms.agents(self.state), |seat: usize| self.roster.name(self.seats[seat].agent));
        let moving = IndexSet::<Mover>::from_iter(
            rules.steps(self.state, budget)?.into_iter().flat_map(CcsStep::movers),
        );
        // Who could ever answer whom follows from the same rules, if each agent offered all that it ever may.
        let futures = Vec::from_iter(agents.iter().map(|&agent| future_offers(rules, agent)));
        let mut answers = foldhash::HashMap::<_, IndexSet<_>>::default();
        for CcsStep { mover, partner, .. } in rules.steps_from(self.state, &futures, budget)? {
            for (one, other) in
                partner.into_iter().flat_map(|(partner, _)| [(mover, partner), (partner, mover)])
            {
                answers.entry((one.0, one.1.action)).or_default().insert(name(other.0));
            }
        }
        let mut waits = Vec::new();
        for (seat, &agent) in agents.iter().enumerate() {
            for &offer in
                rules.offers(agent, budget)?.iter().filter(|&&offer| !moving.contains(&(seat, offer)))
            {
                let action = rules.terms.as_relabelled(self.state, seat, offer.action);
                let channel =
                    action.label().map_or("", |label| &self.program.labels[label as usize]).to_owned();
                waits.push(Wait {
                    agent: name(seat),
                    tag: self.program.alphabet.text(CcsProgram::tag(action)).into(),
                    action: self.program.action_text(action),
                    rule: self.place((seat, offer)),
                    hindrance: match offer.action {
                        CcsAction::Output(_) => Hindrance::NoReceiver(channel),
                        _ => Hindrance::NoSender(channel),
                    },
                    awaited: answers.get(&(seat, offer.action)).into_iter().flatten().cloned().collect(),
                });
            }
        }
        Ok(waits)
    }
}
